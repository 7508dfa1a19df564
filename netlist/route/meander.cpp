#include "netlist/route/meander.h"

#include <algorithm>
#include <cmath>

#include "netlist/route/balance.h"

namespace netlist::routing {
namespace {

class Grower {
 public:
  Grower(Board& board, const Tiles& tiles, std::uint16_t net, double lack, int deepest)
      : board_(board), tiles_(tiles), net_(net), lack_(lack), deepest_(deepest) {}

  double run(Trail& trail) {
    trimmable_ = can_be_trimmed(trail, board_);
    for (int least = deepest_; lack_ > negligible_um;) {
      const bool grew = pass(trail, least);
      if (!grew && least == 1) break;
      least = (least + 1) / 2;
    }
    return lack_;
  }

 private:
  /// Tries a turn of at least `least` cells on each step of the trail but the first and the last.
  bool pass(Trail& trail, int least) {
    static thread_local Trail longer;
    longer.assign(1, trail[0]);
    for (std::size_t i = 1; i < trail.size(); ++i) {
      longer.push_back(trail[i]);
      if (i + 2 >= trail.size() || lack_ <= negligible_um) continue;
      const Site along = std::abs(trail[i + 1] - trail[i]);
      if (along != 1 && along != board_.row()) continue;
      const Site aside = 1 + board_.row() - along;
      const int one = room(trail[i], trail[i + 1], aside);
      const int other = room(trail[i], trail[i + 1], -aside);
      if (one + other == 0) continue;
      push_turn(longer, trail[i + 1], trail[i + 2], one >= other ? aside : -aside,
                std::max(one, other), least);
    }
    board_.work += 2 * std::ssize(trail);
    trail.swap(longer);
    return trail.size() > longer.size();
  }

  [[nodiscard]] int room(Site a, Site b, Site out) const {
    const auto is_free = [&](Site site) {
      return board_[site].use == Use::free && board_.frame.holds(board_.cell(site));
    };
    int depth = 0;
    while (depth < deepest_ && is_free(a += out) && is_free(b += out)) ++depth;
    return depth;
  }

  /// On the step from the end of `trail` to `to`, which goes on to `after`.
  void push_turn(Trail& trail, Site to, Site after, Site out, int room, int least) {
    const Site from = trail.back();
    const Site arriving = board_.heading(trail.end()[-2], from);
    const Site leaving = board_.heading(to, after);
    const auto bend = [](Site a, Site b) { return a == b ? 0 : 1; };
    const int bends = 2 + bend(arriving, out) + bend(-out, leaving) - bend(arriving, to - from) -
                      bend(to - from, leaving);
    const double saved = bends * tiles_.bend_saving();
    const auto needed =
        static_cast<int>(std::ceil((lack_ - negligible_um + saved) / 2 / tiles_.pitch));
    const int depth = std::min(room, needed);
    const bool trimmable = trimmable_ || depth > 1 || (arriving == out && leaving == -out);
    if (depth < std::min(least, needed) || (depth == needed && !trimmable)) return;
    for (int step = 1; step <= depth; ++step) trail.push_back(from + step * out);
    for (int step = depth; step >= 1; --step) trail.push_back(to + step * out);
    std::for_each(trail.end() - 2 * depth, trail.end(),
                  [&](Site site) { board_.set(site, {Use::meander, net_}); });
    lack_ -= 2.0 * depth * tiles_.pitch - saved;
    trimmable_ = trimmable;
  }

  Board& board_;
  const Tiles& tiles_;
  std::uint16_t net_;
  double lack_;
  int deepest_;
  bool trimmable_ = false;
};

}  // namespace

double grow_meander(Board& board, const Tiles& tiles, std::uint16_t net, double lack, int deepest,
                    Trail& trail) {
  return Grower(board, tiles, net, lack, deepest).run(trail);
}

}  // namespace netlist::routing
