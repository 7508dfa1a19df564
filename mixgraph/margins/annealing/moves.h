// The annealer's moves. Most edits of a mixing graph ruin some target, and finding that out takes a
// walk of the graph. So a move first tries many candidates against the slack of the inlets that it
// changes, which takes a few operations each, and makes only one that fits.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/core/random.h"
#include "mixgraph/margins/annealing/circuit.h"
#include "mixgraph/margins/annealing/gauge.h"

namespace mixgraph::robust {

class Mover {
 public:
  /// With `keep_inputs`, it makes only moves that neither add a dispenser nor waste a droplet.
  Mover(Circuit& circuit, Gauge& gauge, Random& random, bool keep_inputs);

  /// Edits and settles the circuit. If it fails, the caller must still undo.
  bool propose();

  /// The candidates tried since the last call.
  std::int64_t take_tries() { return std::exchange(tries_, 0); }

 private:
  /// A droplet that a recipe may use. If it has a `lender`, that port will need another.
  struct Ingredient {
    PartId source = 0;
    Port lender = no_port;
  };
  /// The first ingredient mixed with what the others make, and so on.
  struct Recipe {
    std::array<Ingredient, 4> ingredients;
    std::size_t size = 0;
  };

  /// Makes a port's droplet anew, from fluids, spare halves and what it is made of now.
  bool remake(Port port, double stretch, bool may_borrow);
  /// Remakes one droplet out of its slack, and another to make up for it.
  bool kick();
  /// Remakes a droplet above a reservoir so as to bring that one to its target.
  bool mend(PartId reservoir);
  /// Two ports swap their droplets, or get the halves of a new mixer of both.
  bool pair_up(bool joins);
  /// The same for two ports equally far above one mixer, where the two changes cancel.
  bool pair_at_equal_depth(bool joins);
  void pair(Port first, Port second, bool joins);
  /// Takes a mixer out, and lets its droplets pass.
  bool bypass();

  Port random_port();
  PartId random_mixer();
  /// Whether the mean of two parts is within a port's slack.
  bool fits(Port port, PartId first, PartId second);
  void aim_at_slack(Port port, double stretch);
  void list_candidates(Port port, bool may_borrow);
  void shelve_made_of(PartId part, int levels);
  void mark_below(PartId part);
  /// A recipe from the candidates whose values are within `aim_`.
  std::optional<Recipe> find_recipe(Port port);
  [[nodiscard]] bool is_idle(const Recipe& recipe, Port port) const;
  /// The mixers that it adds are left in `made_`.
  void follow(const Recipe& recipe, Port port);

  Circuit& circuit_;
  Gauge& gauge_;
  Random& random_;
  bool keep_inputs_;
  std::vector<Window> aim_;
  std::vector<Ingredient> candidates_;
  std::vector<PartId> made_;
  /// The parts below the port that is being remade have `walk_`.
  std::vector<std::uint64_t> marks_;
  std::uint64_t walk_ = 0;
  std::int64_t tries_ = 0;
};

}  // namespace mixgraph::robust
