// How wires gain and lose their turns.
#include "netlist/route/finish/wires.h"

#include <algorithm>
#include <cmath>

#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// What a meander counts as missing if it is long enough but cannot be made exact.
constexpr double inexact_cells = 0.7;

class Grower {
 public:
  Grower(Grid& grid, const Tiles& tiles, std::uint16_t net, double lack, int deepest)
      : grid_(grid), tiles_(tiles), net_(net), lack_(lack), deepest_(deepest) {}

  double run(SitePath& path) {
    trimmable_ = can_be_trimmed(path, grid_);
    for (int least = deepest_; lack_ > negligible_um;) {
      most_room_ = 0;
      const bool grew = pass(path, least);
      if (!grew && (least == 1 || most_room_ == 0)) break;
      least = std::min((least + 1) / 2, grew ? least : most_room_);
    }
    return lack_;
  }

 private:
  /// Tries a turn of at least `least` cells on each step of the path but the first and the last.
  bool pass(SitePath& path, int least) {
    static thread_local SitePath longer;
    longer.assign(1, path[0]);
    for (std::size_t i = 1; i < path.size(); ++i) {
      longer.push_back(path[i]);
      if (i + 2 >= path.size() || lack_ <= negligible_um) continue;
      const Site along = std::abs(path[i + 1] - path[i]);
      if (along != 1 && along != grid_.row()) continue;
      const Site aside = 1 + grid_.row() - along;
      const int one = room(path[i], path[i + 1], aside);
      const int other = room(path[i], path[i + 1], -aside);
      if (one + other == 0) continue;
      most_room_ = std::max({most_room_, one, other});
      push_turn(longer, path[i + 1], path[i + 2], one >= other ? aside : -aside,
                std::max(one, other), least);
    }
    grid_.work += 2 * std::ssize(path);
    path.swap(longer);
    return path.size() > longer.size();
  }

  [[nodiscard]] int room(Site a, Site b, Site out) const {
    const auto is_free = [&](Site site) {
      return grid_[site].use == Use::free && grid_.frame.holds(grid_.cell(site));
    };
    int depth = 0;
    while (depth < deepest_ && is_free(a += out) && is_free(b += out)) ++depth;
    return depth;
  }

  /// On the step from the end of `path` to `to`, which goes on to `after`.
  void push_turn(SitePath& path, Site to, Site after, Site out, int room, int least) {
    const Site from = path.back();
    const Site arriving = grid_.heading(path.end()[-2], from);
    const Site leaving = grid_.heading(to, after);
    const auto bend = [](Site a, Site b) { return a == b ? 0 : 1; };
    const int bends = 2 + bend(arriving, out) + bend(-out, leaving) - bend(arriving, to - from) -
                      bend(to - from, leaving);
    const double saved = bends * tiles_.bend_saving();
    const auto needed =
        static_cast<int>(std::ceil((lack_ - negligible_um + saved) / 2 / tiles_.pitch));
    const int depth = std::min(room, needed);
    const bool trimmable = trimmable_ || depth > 1 || (arriving == out && leaving == -out);
    if (depth < std::min(least, needed) || (depth == needed && !trimmable)) return;
    for (int step = 1; step <= depth; ++step) path.push_back(from + step * out);
    for (int step = depth; step >= 1; --step) path.push_back(to + step * out);
    std::for_each(path.end() - 2 * depth, path.end(),
                  [&](Site site) { grid_.set(site, {Use::meander, net_}); });
    lack_ -= 2.0 * depth * tiles_.pitch - saved;
    trimmable_ = trimmable;
  }

  Grid& grid_;
  const Tiles& tiles_;
  std::uint16_t net_;
  double lack_;
  int deepest_;
  bool trimmable_ = false;
  /// The deepest turn that had room in this pass.
  int most_room_ = 0;
};

}  // namespace

void Wires::fit_meander(std::uint32_t net, mixgraph::Random& random) {
  Wire& wire = wires_[net];
  const auto pitch = static_cast<double>(tiles_.pitch);
  wire.lack = wire.missing = 0;
  if (wire.wanted == 0 && wire.has_meander()) strip(net);
  if (wire.wanted == 0) return;
  // It has a surplus that cannot be drawn back.
  const auto is_too_long = [&] {
    return wire.has_meander() && wire.lack < -negligible_um &&
           (wire.lack < -2 * pitch || !can_be_trimmed(wire.path, grid_));
  };
  const auto is_meander = [&](Site site) { return grid_[site].use == Use::meander; };
  while (true) {
    wire.lack = wire.wanted - drop_of(net, tally_of(wire.path, grid_, tiles_.via_reach));
    grid_.work += std::ssize(wire.path);
    if (!is_too_long()) break;
    const auto later = std::find_if(wire.path.begin() + random.below(wire.path.size()),
                                    wire.path.end(), is_meander);
    cut_meander(later != wire.path.end() ? *later : *std::ranges::find_if(wire.path, is_meander));
  }
  if (wire.lack > negligible_um) {
    // A square meander, give or take half.
    const double side = std::sqrt(std::max(0.0, wire.wanted - drop_of(net, wire.tally)) / pitch);
    const int deepest = 2 + static_cast<int>(side * (0.5 + random.unit()));
    wire.lack =
        Grower(grid_, tiles_, static_cast<std::uint16_t>(net), wire.lack, deepest).run(wire.path);
  }
  if (wire.lack > negligible_um || is_too_long()) {
    wire.missing = inexact_cells + std::max(0.0, wire.lack) / pitch;
  }
}

void Wires::strip(std::uint32_t net) {
  touch(net);
  Wire& wire = wires_[net];
  for (const Site site : wire.path) {
    if (grid_[site].use == Use::meander) grid_.set(site, {});
  }
  wire.path = wire.trunk;
}

void Wires::cut_meander(Site site) {
  const Occupant meander = grid_[site];
  touch(meander.index);
  SitePath& path = wires_[meander.index].path;
  const auto is_trunk = [&](Site each) { return grid_[each] != meander; };
  const auto at = static_cast<std::uint32_t>(std::ranges::find(path, site) - path.begin());
  std::uint32_t first = at;
  do {
    --first;
    places_[path[first]] = first;
  } while (!is_trunk(path[first]));
  // The first site after it that lies beside one before it. At the latest, those are the trunk's.
  for (std::uint32_t end = at + 1;; ++end) {
    std::uint32_t begin = 0;
    for (const Site step : {1, grid_.row(), -1, -grid_.row()}) {
      const std::uint32_t place = places_[path[end] + step];
      if (place >= first && place < at && path[place] == path[end] + step) {
        begin = std::max(begin, place + 1);
      }
    }
    if (begin == 0) continue;
    for (std::uint32_t i = begin; i < end; ++i) grid_.set(path[i], {});
    path.erase(path.begin() + begin, path.begin() + end);
    return;
  }
}

}  // namespace netlist::routing
