// The annealer's moves. Most edits of a mixing graph ruin some target, and finding that out takes a
// walk of the graph. So a move first tries many candidates against the slack of the inlets that it
// changes, which takes a few operations each, and makes only one that fits.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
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
  Mover(Circuit& circuit, Gauge& gauge, Random& random, bool keep_inputs)
      : circuit_(circuit), gauge_(gauge), random_(random), keep_inputs_(keep_inputs) {}

  /// Edits and settles the circuit. If it fails, the caller must still undo.
  bool propose() {
    made_.clear();
    return (circuit_.room() < max_added ? bypass() : any_move()) && circuit_.settle();
  }

  /// The candidates tried since the last call.
  std::int64_t take_tries() { return std::exchange(tries_, 0); }

 private:
  /// A recipe's number of ingredients is drawn from these. Long ones fit more often and cost more.
  static constexpr std::array<std::size_t, 8> recipe_sizes = {1, 1, 2, 2, 2, 3, 3, 4};
  /// The share of the product that each ingredient is, by the recipe's size.
  static constexpr std::array<std::array<double, 4>, 4> recipe_weights = {
      {{1, 0, 0, 0}, {0.5, 0.5, 0, 0}, {0.5, 0.25, 0.25, 0}, {0.5, 0.25, 0.125, 0.125}}};
  /// Up to so many values, testing them all is quicker than a branch that is hard to predict.
  static constexpr std::size_t lanes_at_once = 3;
  /// Candidates to try for each ingredient of a recipe, or for a port to pair with.
  static constexpr int tries_each = 8;
  /// How many fluids, spare halves and other ports' droplets the list of candidates gets at most.
  static constexpr std::size_t listed_fluids = 4;
  static constexpr std::size_t shelved_spares = 6;
  static constexpr std::size_t shelved_loans = 3;
  /// The most mixers that a move adds: two recipes.
  static constexpr std::size_t max_added = 6;
  /// The percentage of moves that ignore the slack, so that every graph can be reached.
  static constexpr int blind_percent = 5;
  static constexpr double unbounded = 1e30;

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

  bool any_move() {
    int roll = random_.below(100);
    // The percentage of each move: in general, and where the inputs are fixed.
    const auto odds = [&](int usual, int fixed) {
      return (roll -= keep_inputs_ ? fixed : usual) < 0;
    };
    if (odds(12, 0)) return remake_any(false);
    if (odds(14, 0)) return remake_any(true);
    if (odds(32, 0)) return kick();
    if (odds(6, 0)) return mend(circuit_.first_reservoir() + random_.below(circuit_.reservoirs()));
    if (odds(12, 40)) return pair_up(false);
    if (odds(6, 15)) return pair_up(true);
    if (odds(8, 15)) return pair_at_equal_depth(false);
    if (odds(2, 5)) return pair_at_equal_depth(true);
    return bypass();
  }

  bool remake_any(bool may_borrow) {
    // Drawn before the call, since compilers differ in the order in which they work out arguments.
    const double stretch = random_.percent(blind_percent) ? unbounded : 1;
    return remake(random_port(), stretch, may_borrow);
  }

  Port random_port() {
    const std::vector<PartId>& mixers = circuit_.live_mixers();
    const std::size_t roll = random_.below(2 * mixers.size() + circuit_.reservoirs());
    if (roll < 2 * mixers.size()) return 2 * mixers[roll / 2] + static_cast<Port>(roll % 2);
    return 2 * (circuit_.first_reservoir() + static_cast<PartId>(roll - 2 * mixers.size()));
  }

  PartId random_mixer() {
    return circuit_.live_mixers()[random_.below(circuit_.live_mixers().size())];
  }

  /// Whether the mean of two parts is within a port's slack.
  bool fits(Port port, PartId first, PartId second) {
    const Window* slack = gauge_.slack(port / 2);
    const double* now = gauge_.values(circuit_.source(port));
    for (std::size_t v = 0; v < gauge_.width(); ++v) {
      const double change = (gauge_.values(first)[v] + gauge_.values(second)[v]) / 2 - now[v];
      if (std::abs(change - slack[v].centre) > slack[v].radius) return false;
    }
    return true;
  }

  void aim_at_slack(Port port, double stretch) {
    const Window* slack = gauge_.slack(port / 2);
    const double* now = gauge_.values(circuit_.source(port));
    for (std::size_t v = 0; v < aim_.size(); ++v) {
      aim_[v] = {now[v] + slack[v].centre, stretch * slack[v].radius};
    }
  }

  void mark_below(PartId part) {
    if (!circuit_.is_mixer(part) || std::exchange(marks_[part], walk_) == walk_) return;
    ++tries_;
    for (const Port port : circuit_.takers(part)) mark_below(port / 2);
  }

  void shelve_made_of(PartId part, int levels) {
    if (!circuit_.is_mixer(part)) return;
    candidates_.push_back({part});
    if (levels == 0 || !circuit_.has_spare(part)) return;
    for (const PartId from : circuit_.sources(part)) shelve_made_of(from, levels - 1);
  }

  void list_candidates(Port port, bool may_borrow) {
    ++walk_;
    mark_below(port / 2);
    candidates_.clear();
    const PartId fluids = circuit_.first_reservoir();
    const PartId old = circuit_.source(port);
    for (PartId f = 0; f < std::min<PartId>(fluids, listed_fluids); ++f) {
      candidates_.push_back({fluids > listed_fluids ? random_.below(fluids) : f});
    }
    if (fluids > listed_fluids) {
      const bool is_mixed = circuit_.is_mixer(old);
      for (const PartId near : is_mixed ? circuit_.sources(old) : std::array{old, old}) {
        if (circuit_.is_fluid(near)) candidates_.push_back({near});
      }
    }
    shelve_made_of(old, 2);
    const std::vector<PartId>& spares = circuit_.spares();
    std::size_t at = random_.below(spares.size());
    for (std::size_t i = 0; i < std::min(spares.size(), shelved_spares); ++i) {
      const PartId spare = spares[at];
      if (marks_[spare] != walk_ && spare != old) candidates_.push_back({spare});
      if (++at == spares.size()) at = 0;
    }
    for (std::size_t i = 0; may_borrow && i < shelved_loans; ++i) {
      const Port lender = random_port();
      const PartId loan = circuit_.source(lender);
      if (circuit_.is_mixer(loan) && marks_[loan] != walk_ && lender != port) {
        candidates_.push_back({loan, lender});
      }
    }
    tries_ += std::ssize(candidates_) / 2;
  }

  [[nodiscard]] bool is_idle(const Recipe& recipe, Port port) const {
    const PartId old = circuit_.source(port);
    const PartId last = recipe.ingredients[recipe.size - 1].source;
    if (recipe.size == 1) return last == old;
    const PartId other = recipe.ingredients[recipe.size - 2].source;
    if (last == other) return true;
    // It may only build again what it would drop.
    PartId same = old;
    for (std::size_t i = 0; i + 1 < recipe.size; ++i) {
      if (!circuit_.is_mixer(same) || !circuit_.has_spare(same)) return false;
      const auto [first, second] = circuit_.sources(same);
      const PartId wanted = recipe.ingredients[i].source;
      if (first != wanted && second != wanted) return false;
      same = first == wanted ? second : first;
    }
    return same == last;
  }

  /// A recipe from the candidates whose values are within `aim_`.
  std::optional<Recipe> find_recipe(Port port) {
    Recipe recipe;
    recipe.size = recipe_sizes[random_.below(recipe_sizes.size())];
    // Ingredients past the recipe's size weigh nothing, so that no branch depends on the size.
    const std::array<double, 4>& weights = recipe_weights[recipe.size - 1];
    const std::size_t width = aim_.size();
    for (std::size_t left = tries_each * recipe.size; left > 0; --left) {
      ++tries_;
      // One random word gives sixteen bits to each ingredient.
      const std::uint64_t bits = random_.word();
      const auto pick = [&](std::size_t i) -> const Ingredient& {
        return candidates_[(bits >> 16 * i & 0xFFFF) * candidates_.size() >> 16];
      };
      const std::array<const double*, 4> values = {
          gauge_.values(pick(0).source), gauge_.values(pick(1).source),
          gauge_.values(pick(2).source), gauge_.values(pick(3).source)};
      double outside = 0;
      for (std::size_t v = 0; v < width && (v < lanes_at_once || outside == 0); ++v) {
        const double value = (weights[0] * values[0][v] + weights[1] * values[1][v]) +
                             (weights[2] * values[2][v] + weights[3] * values[3][v]);
        const double beyond = std::abs(value - aim_[v].centre) - aim_[v].radius;
        outside += beyond + std::abs(beyond);
      }
      if (outside > 0) continue;
      recipe.ingredients = {pick(0), pick(1), pick(2), pick(3)};
      if (!is_idle(recipe, port)) return recipe;
    }
    return std::nullopt;
  }

  /// The mixers that it adds are left in `made_`.
  void follow(const Recipe& recipe, Port port) {
    PartId product = recipe.ingredients[recipe.size - 1].source;
    for (std::size_t i = recipe.size - 1; i-- > 0;) {
      product = circuit_.add(recipe.ingredients[i].source, product);
      gauge_.fill(product);
      made_.push_back(product);
    }
    circuit_.reconnect(port, product);
  }

  /// Makes a port's droplet anew, from fluids, spare halves and what it is made of now.
  bool remake(Port port, double stretch, bool may_borrow) {
    aim_at_slack(port, stretch);
    list_candidates(port, may_borrow);
    const std::optional<Recipe> recipe = find_recipe(port);
    if (!recipe) return false;
    Port lender = no_port;
    for (std::size_t i = 0; i < recipe->size; ++i) {
      if (recipe->ingredients[i].lender == no_port) continue;
      if (std::exchange(lender, recipe->ingredients[i].lender) != no_port) return false;
    }
    follow(*recipe, port);
    if (lender == no_port) return true;
    // The lender may have what the borrower had, and the halves that the new mixers leave over.
    aim_at_slack(lender, 1);
    list_candidates(lender, false);
    const PartId loan = circuit_.source(lender);
    std::erase_if(candidates_, [&](const Ingredient& item) { return item.source == loan; });
    candidates_.push_back({circuit_.source(port)});
    for (const PartId mixer : made_) candidates_.push_back({mixer});
    const std::optional<Recipe> repayment = find_recipe(lender);
    if (repayment) follow(*repayment, lender);
    return repayment.has_value();
  }

  /// Remakes one droplet out of its slack, and another to make up for it.
  bool kick() {
    const double stretch = 2 << random_.below(5);
    if (!remake(random_port(), stretch, false) || !circuit_.settle() || !gauge_.propagate()) {
      return false;
    }
    PartId worst = 0;
    double most = 1;
    for (const PartId reservoir : gauge_.affected()) {
      const double usage = gauge_.measure_nominal(reservoir).usage;
      if (usage > most) {
        most = usage;
        worst = reservoir;
      }
    }
    return worst == 0 || mend(worst);
  }

  /// Remakes a droplet above a reservoir so as to bring that one to its target.
  bool mend(PartId reservoir) {
    constexpr int ports_to_try = 3;
    const std::vector<PartId>& cone = gauge_.trace(reservoir);
    const double* made = gauge_.values(circuit_.source(2 * reservoir));
    const Window* windows = gauge_.windows(reservoir);
    for (int attempt = 0; attempt < ports_to_try; ++attempt) {
      const std::size_t roll = random_.below(2 * cone.size() + 1);
      const Port port = roll == 2 * cone.size() ? 2 * reservoir
                                                : 2 * cone[roll / 2] + static_cast<Port>(roll % 2);
      const double* now = gauge_.values(circuit_.source(port));
      const double gain = 1 / gauge_.reach(port / 2);
      bool is_possible = true;
      for (std::size_t v = 0; v < aim_.size(); ++v) {
        const double wanted = now[v] + (windows[v].centre - made[v]) * gain;
        aim_[v] = {wanted, windows[v].radius * gain};
        is_possible &= std::abs(wanted - 0.5) <= 0.5 + aim_[v].radius;
      }
      if (!is_possible) continue;
      list_candidates(port, false);
      if (const std::optional<Recipe> recipe = find_recipe(port)) {
        follow(*recipe, port);
        return true;
      }
    }
    return false;
  }

  void pair(Port first, Port second, bool joins) {
    const PartId one = circuit_.source(first);
    const PartId two = circuit_.source(second);
    const PartId joint = joins ? circuit_.add(one, two) : 0;
    circuit_.reconnect(first, joins ? joint : two);
    circuit_.reconnect(second, joins ? joint : one);
  }

  /// Two ports swap their droplets, or get the halves of a new mixer of both.
  bool pair_up(bool joins) {
    const Port first = random_port();
    const PartId one = circuit_.source(first);
    const bool is_blind = random_.percent(blind_percent);
    for (int attempt = 0; attempt < 2 * tries_each; ++attempt) {
      ++tries_;
      const Port second = random_port();
      const PartId two = circuit_.source(second);
      if (one == two || first / 2 == second / 2) continue;
      if (is_blind ||
          (fits(first, two, joins ? one : two) && fits(second, one, joins ? two : one))) {
        pair(first, second, joins);
        return true;
      }
    }
    return false;
  }

  /// The same for two ports equally far above one mixer, where the two changes cancel.
  bool pair_at_equal_depth(bool joins) {
    if (circuit_.mixers() == 0) return false;
    const PartId root = random_mixer();
    std::array<Port, 2> ports = {2 * root, 2 * root + 1};
    for (int levels = 1 + random_.below(3); levels > 0; --levels) {
      const std::array<PartId, 2> above = {circuit_.source(ports[0]), circuit_.source(ports[1])};
      if (!circuit_.is_mixer(above[0]) || !circuit_.is_mixer(above[1])) break;
      ports = {2 * above[0] + random_.below(2U), 2 * above[1] + random_.below(2U)};
    }
    if (ports[0] / 2 == ports[1] / 2 || circuit_.source(ports[0]) == circuit_.source(ports[1])) {
      return false;
    }
    pair(ports[0], ports[1], joins);
    return true;
  }

  /// Takes a mixer out, and lets its droplets pass.
  bool bypass() {
    if (circuit_.mixers() == 0) return false;
    const PartId mixer = random_mixer();
    const std::uint32_t crossed = random_.below(2U);
    for (std::uint32_t half = 0; half < 2; ++half) {
      const Port port = circuit_.takers(mixer)[half];
      if (port != no_port) circuit_.reconnect(port, circuit_.sources(mixer)[half ^ crossed]);
    }
    return true;
  }

  Circuit& circuit_;
  Gauge& gauge_;
  Random& random_;
  bool keep_inputs_;
  std::vector<Window> aim_{gauge_.width()};
  std::vector<Ingredient> candidates_;
  std::vector<PartId> made_;
  /// The parts below the port that is being remade have `walk_`.
  std::vector<std::uint64_t> marks_ = std::vector<std::uint64_t>(circuit_.parts());
  std::uint64_t walk_ = 0;
  std::int64_t tries_ = 0;
};

}  // namespace mixgraph::robust
