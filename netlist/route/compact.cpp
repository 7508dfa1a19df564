#include "netlist/route/compact.h"

#include <algorithm>
#include <cmath>

#include "netlist/route/balance.h"
#include "netlist/route/canvas.h"

namespace netlist::routing {
namespace {

/// The share of the work that draws the mixers in.
const double gathering = 0.2;
/// The share of the first frame that a chip with short links would fill.
const double first_fill = 0.62;
/// Of the frame, at first and at most. Slides and plates are about 1.5 times as long as wide.
constexpr double first_aspect = 1.3;
constexpr double most_aspect = 1.8;
/// An annealer that has met no balanced state may take so many times its work.
constexpr int overtime = 2;
/// No chip has been met that fills less than this share of its estimate.
constexpr double hopeless_share = 0.85;
constexpr int short_link_steps = 5;

struct Stage {
  double temperature;
  Pressure pressure;
};
const Stage gathering_start = {6, {0.1, 0}};
const Stage gathering_end = {3, {0.3, 0}};
const Stage packing_start = {3, {0.5, 0.7}};
const Stage packing_end = {0.5, {2, 2}};

Stage between(const Stage& a, const Stage& b, double share) {
  const auto mix = [&](double from, double to) { return from + share * (to - from); };
  return {
      mix(a.temperature, b.temperature),
      {mix(a.pressure.outside, b.pressure.outside), mix(a.pressure.missing, b.pressure.missing)}};
}

/// The cells that the chip would fill if every link could be short.
double least_cells(const Network& network, const Tiles& tiles) {
  std::vector<double> least;
  least.reserve(network.nets.size());
  for (const Net& net : network.nets)
    least.push_back(tiles.drop(net.role, {0, 2}, {short_link_steps}));
  const Balance balanced = balance(network, tiles, least);
  double cells = (tiles.body.columns * tiles.body.rows + 6.0) * network.mixers();
  for (std::size_t net = 0; net < least.size(); ++net) {
    const auto [role, mixers] = network.nets[net];
    cells += tiles.port_cells() * static_cast<double>(std::ranges::count(mixers, none));
    if (!network.nets[net].has_set_length()) continue;
    cells += balanced.drops[net] / tiles.drop_per_um(role) / static_cast<double>(tiles.pitch);
  }
  return cells;
}

/// The sides of a frame of about so many cells, longer first. If none that large fits, the largest.
std::pair<int, int> first_frame(double cells, const CompactOptions& options) {
  std::pair<int, int> best = {1, 1};
  for (int down = static_cast<int>(std::sqrt(cells / first_aspect)) + 1; down > 0; --down) {
    const int wanted = static_cast<int>(cells / down) + 1;
    int across = wanted;
    while (across > 0 && options.fits && !options.fits(across, down)) --across;
    if (across == wanted) return {across, down};
    if (across * down > best.first * best.second) best = {across, down};
  }
  return best;
}

class Annealer {
 public:
  Annealer(const Network& network, const Tiles& tiles, const Layout& first, const Block& extent,
           const CompactOptions& options)
      : network_(network),
        tiles_(tiles),
        options_(options),
        canvas_(network, tiles, first, extent, options.seed),
        board_(canvas_.board),
        random_(canvas_.random) {}

  std::optional<Layout> run(const Block& frame, const mixgraph::Control& control) {
    board_.frame = frame;
    for (board_.work = 0;
         board_.work < (best_ ? 1 : overtime) * options_.work && !control.stopped();) {
      const double done = static_cast<double>(board_.work) / static_cast<double>(options_.work);
      const double packed = std::min(1.0, (done - gathering) / (1 - gathering));
      const Stage stage = packed < 0 ? between(gathering_start, gathering_end, done / gathering)
                                     : between(packing_start, packing_end, packed);
      canvas_.pressure = stage.pressure;
      canvas_.rebalance();
      list_troubles();
      if (packed >= 0) {
        keep_if_best();
        if (move_frame(packed)) canvas_.rebalance();
      }
      for (std::size_t i = 0; i < 4 * network_.nets.size(); ++i) {
        kept_ += edit(stage.temperature * random_.exponential());
        ++tried_;
      }
    }
    return best_;
  }

 private:
  void list_troubles() {
    troubled_.clear();
    missing_ = outside_ = 0;
    for (std::uint32_t net = 0; net < network_.nets.size(); ++net) {
      const Wire& wire = canvas_.wires()[net];
      if (wire.missing > 0 || wire.outside > 0) troubled_.push_back(net);
      missing_ += wire.missing;
      outside_ += wire.outside;
      double& urgency = canvas_.urgency[net];
      urgency = wire.missing > 0 ? std::min(4.0, urgency + 0.1) : std::max(1.0, urgency - 0.02);
    }
    for (std::uint32_t mixer = 0; mixer < network_.mixers(); ++mixer) {
      const int steps = canvas_.outside(canvas_.poses()[mixer]);
      if (steps > 0) troubled_.push_back(network_.ends[mixer][random_.below(4)].net);
      outside_ += steps;
    }
  }

  [[nodiscard]] bool fits(const Block& block) const {
    return !options_.fits || options_.fits(block.width(), block.height());
  }

  void keep_if_best() {
    ++unbalanced_;
    std::optional<Layout> layout = canvas_.balanced_layout();
    if (!layout) return;
    unbalanced_ = 0;
    const Block bounds = tiles_.bounds(network_, *layout);
    if (!fits(bounds) || (best_ && bounds.area() >= least_area_)) return;
    best_ = std::move(layout);
    least_area_ = bounds.area();
  }

  /// The frame with one side moved out by `steps`.
  [[nodiscard]] Block moved(int side, int steps) const {
    Block frame = board_.frame;
    const std::array sides = {&frame.left, &frame.top, &frame.right, &frame.bottom};
    *sides[side] += side < 2 ? -steps : steps;
    return frame;
  }

  /// The share of the cells along one side of a frame that hold more than a meander.
  [[nodiscard]] double crowding(Block frame, int side) const {
    const std::array sides = {&frame.left, &frame.top, &frame.right, &frame.bottom};
    *sides[side ^ 2] = *sides[side];
    double taken = 0;
    board_.for_each(frame, false, [&](Site site) { taken += board_[site].gives_way() ? 0 : 1; });
    return taken / static_cast<double>(frame.area());
  }

  bool move_frame(double packed) {
    const double trouble = missing_ + outside_;
    const double borne =
        0.03 * static_cast<double>(board_.frame.area()) * std::max(0.0, 1 - packed / 0.7);
    const bool closes = trouble <= borne;
    stuck_ = trouble <= 2 * borne ? 0 : stuck_ + 1;
    const bool hopeless = trouble > 2 * borne + 0.03 * static_cast<double>(board_.frame.area());
    if (!closes && stuck_ < (hopeless ? 2 : 30)) return false;
    stuck_ = 0;
    std::optional<Block> chosen;
    double best = 0;
    for (int side = 0; side < 4; ++side) {
      const Block frame = moved(side, closes ? -1 : 1);
      const int changed = side % 2 == 0 ? frame.width() : frame.height();
      const int other = side % 2 == 0 ? frame.height() : frame.width();
      const bool too_thin = closes ? other > most_aspect * changed : changed > most_aspect * other;
      if (changed < 1 || !board_.holds(frame) || !fits(frame) || (too_thin && !options_.fits))
        continue;
      const double score =
          0.2 * random_.unit() + (closes ? -crowding(board_.frame, side) : crowding(frame, side));
      if (chosen && score <= best) continue;
      chosen = frame;
      best = score;
    }
    board_.frame = chosen.value_or(board_.frame);
    return chosen.has_value();
  }

  int around(int reach) { return random_.below(2 * reach + 1) - reach; }
  Cell near(Cell cell, int reach) {
    const int dx = around(reach);
    return {cell.x + dx, cell.y + around(reach)};
  }
  Cell somewhere_on(const Trail& trail) { return board_.cell(trail[random_.below(trail.size())]); }

  /// A site beside a trail.
  Site beside(const Trail& trail) {
    const Cell on = somewhere_on(trail);
    Cell cell = near(on, 2);
    cell.layer = on.layer;
    return board_.site(board_.inside().holds(cell) ? cell : on);
  }

  bool edit(double allowance) {
    const bool urgent = !troubled_.empty() && random_.percent(35);
    const auto count = static_cast<std::uint32_t>(network_.nets.size());
    const std::uint32_t net =
        urgent ? troubled_[random_.below(troubled_.size())] : random_.below(count);
    const auto [role, mixers] = network_.nets[net];
    const Wire& wire = canvas_.wires()[net];
    board_.work += 5;
    if (wire.missing > 0 && random_.percent(50)) {
      const Site site = beside(wire.trail);
      const Occupant rival = board_[site];
      if (rival.use == Use::mixer) return shift(rival.index, allowance);
      if (rival.use == Use::channel) return reroute(rival.index, allowance);
      return canvas_.regrow(net, random_.percent(20), site, allowance);
    }
    if (role == Role::direct || random_.percent(20)) return reroute(net, allowance);
    const std::uint32_t end = role == Role::link ? random_.below(2U) : 0;
    const int kind = random_.below(100);
    if (kind < 35) return shift(mixers[end], allowance);
    if (kind < 65 || role != Role::link) return turn(mixers[end], allowance);
    return slide({net, end}, allowance);
  }

  bool reroute(std::uint32_t net, double allowance) {
    const Wire& wire = canvas_.wires()[net];
    const Role role = network_.nets[net].role;
    Cell wish = board_.cell(wire.spine.end()[-2]);
    if (role == Role::direct && random_.percent(50)) {
      const Block& frame = board_.frame;
      const int x = frame.left + random_.below(frame.width());
      wish = {x, frame.top + random_.below(frame.height())};
    } else if (role != Role::link) {
      const int reach = 2 + (role == Role::outlet ? random_.below(8) : random_.below(3));
      wish = near(random_.percent(50) ? wish : somewhere_on(wire.spine), reach);
    }
    const std::size_t end = wire.spine.size() - 1;
    std::size_t first = random_.percent(30) ? 0 : random_.below(end);
    std::size_t last = end;
    if (role == Role::link && first > 0) {
      const std::size_t reach = 2 + random_.below(16U);
      last = std::min(end, first + reach);
      first -= std::min(first, reach);
    }
    return canvas_.reroute(net, role == Role::feed ? 0 : first, last, wish, allowance);
  }

  int some_swaps() { return random_.percent(20) ? 1 + random_.below(3) : 0; }

  bool shift(std::uint32_t mixer, double allowance) {
    Pose pose = canvas_.poses()[mixer];
    const Cell from = pose.origin;
    pose.origin = near(from, random_.percent(70) ? 1 : 3);
    return canvas_.move_mixer(mixer, pose,
                              pose.origin == from ? 1 + random_.below(3) : some_swaps(), allowance);
  }

  /// Any way round, with `local` of its tile at `cell`.
  Pose pose_with(Cell local, Cell cell) {
    Pose pose = {{}, random_.below(4)};
    pose.mirrored = random_.percent(50);
    const Cell offset = pose.turn(local);
    pose.origin = {cell.x - offset.x, cell.y - offset.y};
    return pose;
  }

  bool turn(std::uint32_t mixer, double allowance) {
    const Cell middle = {tiles_.body.columns / 2, tiles_.body.rows / 2};
    const Pose pose = pose_with(middle, near(canvas_.poses()[mixer].at(middle), 2));
    return canvas_.move_mixer(mixer, pose, some_swaps(), allowance);
  }

  /// Takes a mixer along one of its links.
  bool slide(NetEnd end, double allowance) {
    const Wire& wire = canvas_.wires()[end.net];
    const std::size_t along = random_.below(std::min<std::size_t>(wire.spine.size(), 24));
    const Cell cell =
        near(board_.cell(wire.spine[end.end == 0 ? along : wire.spine.size() - 1 - along]), 3);
    const Pose pose = pose_with(tiles_.junction(wire.pins[end.end]), cell);
    return canvas_.move_mixer(network_.nets[end.net].mixers[end.end], pose, some_swaps(),
                              allowance);
  }

  const Network& network_;
  const Tiles& tiles_;
  const CompactOptions& options_;
  Canvas canvas_;
  Board& board_;
  mixgraph::Random& random_;

  std::vector<std::uint32_t> troubled_;
  double missing_ = 0;
  double outside_ = 0;
  int stuck_ = 0;
  int unbalanced_ = 0;
  int kept_ = 0, tried_ = 0;
  std::optional<Layout> best_;
  std::int64_t least_area_ = 0;
};

}  // namespace

std::optional<Layout> compact(const Network& network, const Tiles& tiles, const Layout& first,
                              const CompactOptions& options, const mixgraph::Control& control) {
  const double cells = least_cells(network, tiles) / first_fill;
  const Block drawn = tiles.bounds(network, first);
  auto [across, down] = first_frame(cells, options);
  if (across * down < first_fill * cells * hopeless_share) return std::nullopt;
  if (drawn.height() > drawn.width()) std::swap(across, down);
  Block frame = {(drawn.left + drawn.right - across) / 2, (drawn.top + drawn.bottom - down) / 2};
  frame.right = frame.left + across - 1;
  frame.bottom = frame.top + down - 1;
  Block extent = frame.grown(std::max(across, down) / 2 + tiles.port_length);
  extent.take(drawn.grown(tiles.port_length + 4));
  const Block on_board = {frame.left - extent.left, frame.top - extent.top,
                          frame.right - extent.left, frame.bottom - extent.top};
  return Annealer(network, tiles, first, extent, options).run(on_board, control);
}

}  // namespace netlist::routing
