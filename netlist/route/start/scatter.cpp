// Mixers swap places on a lattice, by simulated annealing as in VPR. A link weighs as much as the
// droplets that it would hold up.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mixgraph/core/random.h"
#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// Empty slots let a mixer move without moving another.
constexpr double slots_per_mixer = 1.15;
/// Temperatures are in slots of a link of mean weight. It starts molten, at this share of the side.
constexpr double molten_share_of_side = 0.5;
constexpr double frozen = 0.05;
constexpr double cooling = 0.92;
/// At each temperature. Time grows in proportion.
constexpr int swaps_per_mixer = 200;
/// The reach of a move follows this share of accepted moves, which Lam found best.
constexpr double best_acceptance = 0.44;
/// Of a link's weight at each temperature, the share that is new.
constexpr double weight_renewal = 0.2;
/// What a link weighs that holds nothing up, in droplets. Every long link crosses others.
constexpr double least_weight = 3;
/// In slots: how far a mixer stands off its slot, so that no three lie on a line; and its length.
constexpr double jitter = 0.3;
constexpr double body_length = 0.02;

bool cross_each_other(Vec a, Vec b, Vec c, Vec d) {
  return cross(b - a, c - a) * cross(b - a, d - a) < 0 &&
         cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

class Scatterer {
 public:
  Scatterer(const Job& job, std::uint64_t seed)
      : job_(job),
        graph_(job.graph),
        random_(seed),
        frame_(job.floor ? Block{0, 0, job.floor->columns - 1, job.floor->rows - 1}
                         : frame_of(2 * estimated_cells(graph_, job.tiles), job.fits)),
        step_(std::sqrt(frame_.area() / slots_per_mixer / (graph_.mixers() + 1))),
        columns_(static_cast<int>(std::ceil(frame_.width() / step_))),
        rows_(static_cast<int>(std::ceil(frame_.height() / step_))),
        mixers_(static_cast<std::size_t>(columns_) * rows_, none),
        slots_(graph_.mixers()),
        rule_of_(graph_.nets.size()),
        weights_(graph_.nets.size(), least_weight) {
    for (const PortRule& rule : job.rules) rule_of_[rule.end.net] = &rule;
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      put(mixer, {static_cast<int>(mixer) % columns_, static_cast<int>(mixer) / columns_});
    }
  }

  void anneal() {
    const double widest = std::max(columns_, rows_);
    const double swaps = swaps_per_mixer * graph_.mixers();
    double reach = widest;
    double heat = molten_share_of_side * widest;
    while (heat > frozen && swaps > 0) {
      const double temperature = heat * step_ * weigh();
      double kept = 0;
      for (int swap = 0; swap < swaps; ++swap) {
        kept += try_swap(static_cast<int>(reach), temperature) ? 1 : 0;
      }
      reach = std::clamp(reach * (1 - best_acceptance + kept / swaps), 1.0, widest);
      heat *= cooling;
    }
  }

  /// Each mixer faces from its sources to its sinks.
  Drawing drawing() {
    Drawing drawn = {{columns_ * step_, rows_ * step_}, {}, {}, std::vector<bool>(weights_.size())};
    drawn.points.resize(graph_.nets.size());
    const auto shaken = [&] { return Vec{random_.unit() - 0.5, random_.unit() - 0.5} * jitter; };
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      Vec flow = shaken();
      for (int pin = 0; pin < 4; ++pin) {
        const std::uint32_t other = graph_.across(graph_.ends[mixer][pin]);
        if (other != none) {
          flow = flow + (centre(other) - centre(mixer)).unit() * (pin < 2 ? -1 : 1);
        }
      }
      const Vec joint = centre(mixer) + shaken() * step_;
      drawn.junctions.insert(drawn.junctions.end(),
                             {joint, joint + flow.unit() * (body_length * step_)});
    }
    for (const PortRule& rule : job_.rules) drawn.lifted[rule.end.net] = true;
    return drawn;
  }

 private:
  [[nodiscard]] Vec centre(std::uint32_t mixer) const {
    return Vec{slots_[mixer].x + 0.5, slots_[mixer].y + 0.5} * step_;
  }

  [[nodiscard]] double steps_of(std::uint32_t net) const {
    const auto [from, to] = graph_.nets[net].mixers;
    if (to != none) return step_ * distance(slots_[from], slots_[to]);
    if (from == none || rule_of_[net] == nullptr) return 0;
    const Vec way = way_to(rule_of_[net]->goal, centre(from));
    return std::abs(way.x) + std::abs(way.y);
  }

  /// Returns the mean weight.
  double weigh() {
    std::vector<double> steps(graph_.nets.size());
    for (std::uint32_t net = 0; net < steps.size(); ++net) {
      steps[net] = static_cast<int>(steps_of(net));
    }
    const std::vector<double> critical = criticalities(graph_, steps, job_.tiles.delays());
    for (std::size_t net = 0; net < critical.size(); ++net) {
      weights_[net] += weight_renewal * (least_weight + critical[net] - weights_[net]);
    }
    return std::accumulate(weights_.begin(), weights_.end(), 0.0) / weights_.size();
  }

  void put(std::uint32_t mixer, GridCell slot) {
    mixers_[slot.y * columns_ + slot.x] = mixer;
    if (mixer != none) slots_[mixer] = slot;
  }

  [[nodiscard]] double cost_of(std::uint32_t mixer) const {
    if (mixer == none) return 0;
    double cost = 0;
    for (const NetEnd end : graph_.ends[mixer]) cost += weights_[end.net] * steps_of(end.net);
    return cost;
  }

  /// Returns whether it was kept.
  bool try_swap(int reach, double temperature) {
    const std::uint32_t mixer = random_.below(graph_.mixers());
    const GridCell from = slots_[mixer];
    const GridCell wish = cell_near(from, reach, random_);
    const GridCell to = {std::clamp(wish.x, 0, columns_ - 1), std::clamp(wish.y, 0, rows_ - 1)};
    if (to == from) return false;
    const std::uint32_t other = mixers_[to.y * columns_ + to.x];
    const double allowed = cost_of(mixer) + cost_of(other) + temperature * random_.exponential();
    put(mixer, to);
    put(other, from);
    if (cost_of(mixer) + cost_of(other) <= allowed) return true;
    put(mixer, from);
    put(other, to);
    return false;
  }

  const Job& job_;
  const NetGraph& graph_;
  mixgraph::Random random_;
  Block frame_;
  /// Cells from slot to slot.
  double step_;
  int columns_;
  int rows_;
  /// For each slot.
  std::vector<std::uint32_t> mixers_;
  /// For each mixer.
  std::vector<GridCell> slots_;
  // For each net.
  std::vector<const PortRule*> rule_of_;
  std::vector<double> weights_;
};

/// Keeps the links that cross fewest others first, and lifts each that would cross one of those.
void lift_crossings(const NetGraph& graph, Drawing& drawing) {
  std::vector<std::uint32_t> links = graph.links();
  const auto end_of = [&](std::uint32_t net, std::size_t end) {
    return drawing.junctions[junction_of(graph.nets[net], end)];
  };
  std::vector<std::vector<std::uint32_t>> crossed(graph.nets.size());
  for (const std::uint32_t net : links) {
    const auto crosses = [&](Vec from, Vec to) {
      return cross_each_other(end_of(net, 0), end_of(net, 1), from, to);
    };
    std::ranges::copy_if(links, std::back_inserter(crossed[net]), [&](std::uint32_t other) {
      return crosses(end_of(other, 0), end_of(other, 1));
    });
    for (std::size_t joint = 0; joint < drawing.junctions.size(); joint += 2) {
      if (crosses(drawing.junctions[joint], drawing.junctions[joint + 1])) {
        drawing.lifted[net] = true;
      }
    }
  }
  std::ranges::stable_sort(links, {}, [&](std::uint32_t net) { return crossed[net].size(); });
  for (const std::uint32_t net : links) {
    if (drawing.lifted[net]) continue;
    for (const std::uint32_t other : crossed[net]) drawing.lifted[other] = true;
  }
}

}  // namespace

Drawing scattered_drawing(const Job& job, std::uint64_t seed) {
  Scatterer scatterer(job, seed);
  scatterer.anneal();
  Drawing drawing = scatterer.drawing();
  lift_crossings(job.graph, drawing);
  return drawing;
}

}  // namespace netlist::routing
