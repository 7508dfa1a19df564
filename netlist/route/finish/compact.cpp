#include "netlist/route/finish/compact.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "netlist/route/finish/editor.h"

namespace netlist::routing {
namespace {

/// In cells of cost, at the start and at the end. It starts warm, so that mixers pass each other.
constexpr double first_temperature = 5;
constexpr double last_temperature = 0.5;
/// It ends strict, so that the last missing cells are found.
constexpr Penalties first_penalties = {0.5, 0.7};
constexpr Penalties last_penalties = {2, 2};
/// A via is punched by hand, and is worth so many mixers' cells.
constexpr double mixers_per_via = 2;
/// In a round that only mends, for each net in trouble.
constexpr std::size_t edits_per_trouble = 20;

/// Until this share of the work, meanders look for room without new vias.
constexpr double adds_vias_from = 0.4;

/// Between two solutions of the pressures, for each net.
constexpr std::size_t edits_per_round = 4;
/// The percentage of edits that go to nets which lack room or lie outside.
constexpr int urgent_edits = 35;
/// A net that lacks room round after round gets more urgent, until its neighbours give way.
constexpr double most_urgency = 4;
/// In the end it may outweigh a longer way out.
constexpr double most_mending_urgency = 40;
/// For each round that it lacks room, and that it does not.
constexpr double urgency_rise = 0.1;
constexpr double urgency_fall = 0.02;

/// The frame closes in while no more cells are missing or outside than so many times its side. That
/// falls to nothing by the time that the share of the work is done.
constexpr double first_tolerated = 1.3;
constexpr double tolerant_until = 0.75;
/// It gives way after so many rounds at twice that, or at once if so many sides more lie outside.
constexpr int patience = 30;
constexpr double hopeless = 1;
/// What a round that only mends counts as.
constexpr double mending_round = 0.2;

/// No side is moved to make the frame thinner than this.
constexpr double most_aspect = 1.8;
/// Sides whose crowding differs by less than this take turns.
constexpr double crowding_noise = 0.2;
/// A side moves by a cell, and by one more for each so many cells of the frame's extent.
constexpr int cells_per_extra_step = 150;

/// Left, top, right or bottom.
int& side_of(Block& block, int side) {
  return *std::array{&block.left, &block.top, &block.right, &block.bottom}[side];
}

/// The share of the cells along one side of a block that hold more than a meander.
double crowding(const Grid& grid, Block block, int side) {
  side_of(block, side ^ 2) = side_of(block, side);
  double taken = 0;
  grid.for_each(block, false, [&](Site site) { taken += grid[site].gives_way() ? 0 : 1; });
  return taken / static_cast<double>(block.area());
}

/// Moves in the side that has least lying on it, or moves out the one that has most beyond it.
void move_side(Grid& grid, bool inward, const SizeLimit& fits, mixgraph::Random& random) {
  std::optional<Block> chosen;
  double best = 0;
  for (int side = 0; side < 4; ++side) {
    Block frame = grid.frame;
    const auto extent = [&](int axis) { return axis % 2 == 0 ? frame.width() : frame.height(); };
    const int step = 1 + extent(side) / cells_per_extra_step;
    side_of(frame, side) += (side < 2) == inward ? step : -step;
    const bool too_thin = inward ? extent(side + 1) > most_aspect * extent(side)
                                 : extent(side) > most_aspect * extent(side + 1);
    if (extent(side) < 1 || !grid.holds(frame) || (fits && !fits(frame.width(), frame.height()))) {
      continue;
    }
    const double score =
        (inward ? -crowding(grid, grid.frame, side) : crowding(grid, frame, side)) +
        crowding_noise * random.unit() - (too_thin && !fits ? 1 : 0);
    if (chosen && score <= best) continue;
    chosen = frame;
    best = score;
  }
  grid.frame = chosen.value_or(grid.frame);
}

class Annealer {
 public:
  Annealer(const Job& job, Start& start, const CompactOptions& options)
      : job_(job), options_(options), editor_(job, start, options.seed) {}

  std::optional<Layout> run(const mixgraph::Control& control) {
    double done = 0;
    while ((done - 1) * options_.work < options_.mending_work) {
      const auto between = [&](double from, double to) {
        return std::lerp(from, to, std::min(1.0, done));
      };
      editor_.grid.work = 0;
      editor_.penalties = {between(first_penalties.outside, last_penalties.outside),
                           between(first_penalties.missing, last_penalties.missing)};
      editor_.may_add_vias = options_.may_add_vias && done >= adds_vias_from;
      editor_.rebalance();
      list_troubles(done >= 1);
      keep_if_best();
      if (control.stopped() || (done >= 1 && troubled_.empty())) break;
      if (!editor_.sites.floor) adjust_frame(done);
      edit_round(between(first_temperature, last_temperature), done >= 1);
      done += static_cast<double>(editor_.grid.work) / static_cast<double>(options_.work);
    }
    return std::move(best_);
  }

 private:
  void list_troubles(bool only_mends) {
    troubled_.clear();
    missing_ = outside_ = 0;
    for (std::uint32_t net = 0; net < job_.graph.nets.size(); ++net) {
      const Wire& wire = editor_.wires[net];
      if (wire.missing > 0 || wire.outside > 0) troubled_.push_back(net);
      missing_ += wire.missing;
      outside_ += wire.outside;
      const double change = wire.missing > 0 ? urgency_rise : -urgency_fall;
      editor_.urgency[net] = std::clamp(editor_.urgency[net] + change, 1.0,
                                        only_mends ? most_mending_urgency : most_urgency);
    }
    for (std::uint32_t mixer = 0; mixer < job_.graph.mixers(); ++mixer) {
      const int steps = editor_.outside(editor_.poses[mixer]);
      if (steps > 0) troubled_.push_back(job_.graph.ends[mixer][editor_.random.below(4)].net);
      outside_ += steps;
    }
  }

  void keep_if_best() {
    if (missing_ > 0) return;
    Layout layout = editor_.layout();
    if (!layout.frame && job_.fits && !job_.fits(layout.bounds.width(), layout.bounds.height())) {
      return;
    }
    const Tiles& tiles = job_.tiles;
    const Point size = layout.frame ? layout.frame->size : Point();
    layout.merit = layout.frame ? 1.0 * size.x * size.y / tiles.pitch / tiles.pitch
                                : static_cast<double>(layout.bounds.area());
    for (const Route& route : layout.routes) {
      layout.merit += mixers_per_via * tiles.mixer_cells() * route.vias;
    }
    if (!best_ || layout.merit <= best_->merit) best_ = std::move(layout);
  }

  void adjust_frame(double done) {
    const double side = std::sqrt(static_cast<double>(editor_.grid.frame.area()));
    const double trouble = (missing_ + outside_) / side;
    const double tolerated = first_tolerated * std::max(0.0, 1 - done / tolerant_until);
    rounds_in_trouble_ =
        trouble <= 2 * tolerated ? 0 : rounds_in_trouble_ + (done < 1 ? 1 : mending_round);
    const bool gives_way =
        rounds_in_trouble_ >= patience || outside_ / side > 2 * tolerated + hopeless;
    if (trouble > tolerated && !gives_way) return;
    rounds_in_trouble_ = 0;
    move_side(editor_.grid, !gives_way, job_.fits, editor_.random);
    editor_.rebalance();
  }

  void edit_round(double temperature, bool only_mends) {
    mixgraph::Random& random = editor_.random;
    const auto nets = static_cast<std::uint32_t>(job_.graph.nets.size());
    const std::size_t edits =
        only_mends ? std::min(edits_per_round * nets, edits_per_trouble * troubled_.size())
                   : edits_per_round * nets;
    for (std::size_t i = 0; i < edits; ++i) {
      const bool urgent = only_mends || (!troubled_.empty() && random.percent(urgent_edits));
      const std::uint32_t net =
          urgent ? troubled_[random.below(troubled_.size())] : random.below(nets);
      try_move(editor_, net, temperature * random.exponential());
    }
  }

  const Job& job_;
  const CompactOptions& options_;
  LayoutEditor editor_;
  std::optional<Layout> best_;
  /// As of the last round: the nets in trouble, the cells that meanders miss, the steps outside.
  std::vector<std::uint32_t> troubled_;
  double missing_ = 0;
  double outside_ = 0;
  double rounds_in_trouble_ = 0;
};

}  // namespace

std::optional<Layout> compact(const Job& job, Start start, const CompactOptions& options,
                              const mixgraph::Control& control) {
  return Annealer(job, start, options).run(control);
}

}  // namespace netlist::routing
