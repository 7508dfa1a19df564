#include "netlist/route/finish/compact.h"

#include <algorithm>
#include <vector>

#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// A grid takes about 30 bytes for each cell, and 80 with two layers. Its rows may be padded to
/// twice their length.
constexpr std::int64_t most_grid_cells = 2'000'000;
/// Shares of a chip's estimated cells. The first frame has room to spare, and no chip has been seen
/// to do with less than the second.
constexpr double first_room = 1.6;
constexpr double least_room = 0.85;

struct Stage {
  /// The share of the work at which it is reached.
  double done;
  /// In cells of cost.
  double temperature;
  Penalties penalties;
};

/// Gathering is warm, so that mixers pass each other, and its pull is gentle, so that they do not
/// jam. Packing ends cold and strict, so that the last missing cells are found.
constexpr std::array<Stage, 4> stages = {
    {{0, 6, {0.1, 0}}, {0.15, 3, {0.3, 0}}, {0.15, 5, {0.5, 0.7}}, {1, 0.5, {2, 2}}}};
/// An annealer that has met no balanced state, but misses only so many cells for each net, may go
/// on to the second share of its work.
constexpr double nearly_balanced = 0.25;
constexpr double overtime = 1.5;
/// Spreading doubles what meanders need too, so it cannot help if they miss more than this share of
/// the estimate.
constexpr double most_missing_to_spread = 0.25;
/// A layout that has been spread has its room, and needs only the last part of packing.
constexpr double done_when_spread = 0.6;
/// Its frame then only closes in, so its grid needs little room around it.
constexpr int sides_per_spread_rim = 8;

/// Between two solutions of the pressures, for each net.
constexpr std::size_t edits_per_round = 4;
/// The percentage of edits that go to nets which lack room or lie outside.
constexpr int urgent_edits = 35;
/// A net that lacks room round after round gets more urgent, until its neighbours give way.
constexpr double most_urgency = 4;
constexpr double urgency_rise = 0.1;
constexpr double urgency_fall = 0.02;

/// The frame closes in while no more than this share of its cells is missing or outside. The share
/// falls to nothing by the time that the second share of the work is done.
constexpr double first_tolerated = 0.035;
constexpr double tolerant_until = 0.75;
/// It gives way after so many rounds at twice that, or at once if this share more is in trouble.
constexpr int patience = 30;
constexpr double hopeless = 0.03;

Stage stage_at(double done) {
  const auto* const next = std::ranges::upper_bound(stages, done, {}, &Stage::done);
  if (next == stages.end()) return stages.back();
  const Stage& last = next[-1];
  const double share = (done - last.done) / (next->done - last.done);
  const auto between = [&](double from, double to) { return from + share * (to - from); };
  return {done,
          between(last.temperature, next->temperature),
          {between(last.penalties.outside, next->penalties.outside),
           between(last.penalties.missing, next->penalties.missing)}};
}

class Annealer {
 public:
  Annealer(const NetGraph& graph, const Tiles& tiles, const Layout& first, const Block& frame,
           const Block& extent, CompactOptions options)
      : graph_(graph),
        tiles_(tiles),
        options_(std::move(options)),
        editor_(graph, tiles, first, extent, options_.seed) {
    editor_.spare_crossings = options_.spare_crossings;
    editor_.grid.frame = {frame.left - extent.left, frame.top - extent.top,
                          frame.right - extent.left, frame.bottom - extent.top};
  }

  /// From a share of the work to its end; and on, if a balanced state has not been met but is near.
  void run(double done, const mixgraph::Control& control) {
    const auto hurried = static_cast<double>(options_.hurried_work);
    while (done < 1 ||
           (!best && done < overtime && missing_ <= nearly_balanced * graph_.nets.size())) {
      editor_.grid.work = 0;
      const Stage stage = stage_at(done);
      editor_.penalties = stage.penalties;
      editor_.rebalance();
      list_troubles();
      if (stage.penalties.missing > 0) {
        keep_if_best();
        adjust_frame(done);
      }
      edit_round(stage.temperature);
      const auto work = static_cast<double>(options_.work);
      done += static_cast<double>(editor_.grid.work) /
              (control.stopped() ? std::min(work, hurried) : work);
    }
  }

  [[nodiscard]] double missing() const { return missing_; }
  [[nodiscard]] Layout trunks() const { return editor_.layout(false); }

  std::optional<Layout> best;

 private:
  void list_troubles() {
    troubled_.clear();
    missing_ = outside_ = 0;
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
      const Wire& wire = editor_.wire(net);
      if (wire.missing > 0 || wire.outside > 0) troubled_.push_back(net);
      missing_ += wire.missing;
      outside_ += wire.outside;
      const double change = wire.missing > 0 ? urgency_rise : -urgency_fall;
      editor_.urgency[net] = std::clamp(editor_.urgency[net] + change, 1.0, most_urgency);
    }
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      const int steps = editor_.outside(editor_.pose(mixer));
      if (steps > 0) troubled_.push_back(graph_.ends[mixer][editor_.random.below(4)].net);
      outside_ += steps;
    }
  }

  void keep_if_best() {
    if (missing_ > 0) return;
    Layout layout = editor_.layout(true);
    const Block bounds = tiles_.bounds(graph_, layout);
    if (options_.fits && !options_.fits(bounds.width(), bounds.height())) return;
    if (best && bounds.area() >= least_area_) return;
    best = std::move(layout);
    least_area_ = bounds.area();
  }

  void adjust_frame(double done) {
    const double trouble = (missing_ + outside_) / static_cast<double>(editor_.grid.frame.area());
    const double tolerated = first_tolerated * std::max(0.0, 1 - done / tolerant_until);
    rounds_in_trouble_ = trouble <= 2 * tolerated ? 0 : rounds_in_trouble_ + 1;
    const bool gives_way = rounds_in_trouble_ >= patience || trouble > 2 * tolerated + hopeless;
    if (trouble > tolerated && !gives_way) return;
    rounds_in_trouble_ = 0;
    move_side(editor_.grid, !gives_way, options_.fits, editor_.random);
    editor_.rebalance();
  }

  void edit_round(double temperature) {
    mixgraph::Random& random = editor_.random;
    const auto nets = static_cast<std::uint32_t>(graph_.nets.size());
    for (std::size_t i = 0; i < edits_per_round * nets; ++i) {
      const bool urgent = !troubled_.empty() && random.percent(urgent_edits);
      const std::uint32_t net =
          urgent ? troubled_[random.below(troubled_.size())] : random.below(nets);
      try_move(editor_, graph_, tiles_, net, temperature * random.exponential());
    }
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  CompactOptions options_;
  LayoutEditor editor_;
  /// As of the last round: the nets in trouble, the cells that meanders miss, the steps outside.
  std::vector<std::uint32_t> troubled_;
  double missing_ = 0;
  double outside_ = 0;
  int rounds_in_trouble_ = 0;
  std::int64_t least_area_ = 0;
};

}  // namespace

std::optional<Layout> compact(const NetGraph& graph, const Tiles& tiles, const Layout& first,
                              const CompactOptions& options, const mixgraph::Control& control) {
  const double cells = estimated_cells(graph, tiles);
  const Block drawn = tiles.bounds(graph, first);
  const Block frame = frame_on(drawn, first_room * cells, options.fits);
  if (static_cast<double>(frame.area()) < least_room * cells) return std::nullopt;
  const int rim = 2 * tiles.port_spacing() + tiles.port_length;
  Block extent = frame.grown(std::min(frame.width(), frame.height()) / 2 + rim);
  extent.take(drawn.grown(rim));
  if (extent.area() > most_grid_cells) return std::nullopt;
  Annealer annealer(graph, tiles, first, frame, extent, options);
  annealer.run(0, control);
  if (annealer.best || options.fits || control.stopped()) return std::move(annealer.best);

  if (annealer.missing() > most_missing_to_spread * cells) return std::nullopt;
  const Layout roomy = spread(graph, tiles, annealer.trunks());
  const Block wider = tiles.bounds(graph, roomy).grown(rim);
  extent = wider.grown(std::min(wider.width(), wider.height()) / sides_per_spread_rim + 1);
  if (extent.area() > most_grid_cells) return std::nullopt;
  Annealer again(
      graph, tiles, roomy, wider, extent,
      {.work = options.work, .seed = options.seed, .hurried_work = options.hurried_work});
  again.run(done_when_spread, control);
  return std::move(again.best);
}

}  // namespace netlist::routing
