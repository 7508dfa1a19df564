// A spanning forest of the embedding hangs down from its roots, with a column for each leaf. Every
// other link is a chord, which drops from both its ends and closes below all that lies between, as
// brackets do. This cannot fail, but takes many times the room that the chip needs.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "mixgraph/core/random.h"
#include "netlist/model/graphs.h"

namespace netlist::routing {
namespace {

/// The pin that follows each, clockwise around a mixer.
constexpr std::array<std::uint8_t, 4> next_pin = {1, 3, 0, 2};

class Hanger {
 public:
  /// Puts each mixer's nets at the pins that they have in a plane drawing.
  Hanger(const Job& job, mixgraph::Random& random)
      : graph_(job.graph),
        at_pins_(graph_.ends),
        is_reached_(graph_.mixers()),
        is_stem_(graph_.nets.size()) {
    drawing.junctions.resize(2UL * graph_.mixers());
    drawing.points.resize(graph_.nets.size());
    drawing.lifted = job.crossing;
    std::vector<std::uint32_t> nets = graph_.links();
    std::erase_if(nets, [&](std::uint32_t net) { return job.crossing[net]; });
    random.shuffle(nets);
    std::vector<Link> links;
    links.reserve(nets.size());
    for (const std::uint32_t net : nets) {
      links.push_back({graph_.nets[net].mixers[0], graph_.nets[net].mixers[1]});
    }
    const std::vector<RightPorts> ports = planar_embedding(graph_.mixers(), links);
    for (std::size_t i = 0; i < nets.size(); ++i) {
      for (const std::size_t end : {0U, 1U}) {
        const std::uint32_t mixer = graph_.nets[nets[i]].mixers[end];
        const int pin = pin_of(mixer, nets[i]);
        if ((pin % 2 == 1) != ports[i][end]) {
          std::swap(at_pins_[mixer][pin], at_pins_[mixer][pin ^ 1]);
        }
      }
    }
  }

  /// For each mixer's each pin, the links around the face that lies just before it, clockwise.
  [[nodiscard]] std::vector<int> face_lengths() const {
    std::vector<int> lengths(4UL * graph_.mixers(), -1);
    for (std::uint32_t start = 0; start < lengths.size(); ++start) {
      std::vector<int*> corners;
      int links = 0;
      for (std::uint32_t mixer = start / 4, pin = start % 4; lengths[4 * mixer + pin] < 0;) {
        *corners.emplace_back(&lengths[4 * mixer + pin]) = 0;
        if (const NetEnd end = at_pins_[mixer][pin]; is_flat(end.net)) {
          mixer = graph_.across(end);
          pin = pin_of(mixer, end.net);
          ++links;
        }
        pin = next_pin[pin];
      }
      for (int* corner : corners) *corner = links;
    }
    return lengths;
  }

  /// Hangs all that a mixer reaches, unless that hangs already. The face before `pin` is outside.
  void hang_from(std::uint32_t root, int pin) {
    if (is_reached_[root]) return;
    is_reached_[root] = true;
    // Breadth first, so that the tree is shallow and its chords are short.
    std::vector<std::uint32_t> queue = {root};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const NetEnd end : graph_.ends[queue[i]]) {
        if (!is_flat(end.net) || is_reached_[graph_.across(end)]) continue;
        is_stem_[end.net] = is_reached_[graph_.across(end)] = true;
        queue.push_back(graph_.across(end));
      }
    }
    hang(root, pin, true, 1);
    drawing.size = {static_cast<double>(depths_.size()) + 1, std::ranges::max(depths_) + 1};
  }

  Drawing drawing;

 private:
  [[nodiscard]] bool is_flat(std::uint32_t net) const {
    return graph_.nets[net].role == Role::link && !drawing.lifted[net];
  }

  [[nodiscard]] int pin_of(std::uint32_t mixer, std::uint32_t net) const {
    return static_cast<int>(std::ranges::find(at_pins_[mixer], net, &NetEnd::net) -
                            at_pins_[mixer].begin());
  }

  double add_column(double depth) {
    depths_.push_back(depth);
    return static_cast<double>(depths_.size());
  }

  /// Draws what leaves at a pin, from this depth down, and returns its column.
  double leave(std::uint32_t mixer, int pin, double depth) {
    const NetEnd end = at_pins_[mixer][pin];
    if (!is_flat(end.net)) return 0;
    const std::uint32_t next = graph_.across(end);
    if (is_stem_[end.net]) return hang(next, pin_of(next, end.net), false, depth);
    std::vector<Vec>& points = drawing.points[end.net];
    const Vec top = {add_column(depth), depth};
    if (!points.empty()) {
      const auto first = depths_.begin() + static_cast<int>(points[0].x) - 1;
      const double bottom = *std::max_element(first, depths_.end()) + 1;
      std::fill(first, depths_.end(), bottom);
      points.insert(points.end(), {{points[0].x, bottom}, {top.x, bottom}});
    }
    points.push_back(top);
    if (end.end == 0) std::ranges::reverse(points);
    return top.x;
  }

  /// Above the middle of the columns below it, of which 0 is none.
  double put(std::uint32_t junction, std::vector<double> columns, double depth) {
    std::erase(columns, 0);
    const double x = columns.empty() ? add_column(depth) : (columns.front() + columns.back()) / 2;
    drawing.junctions[junction] = {x, depth};
    return x;
  }

  /// The junction that has `pin` is uppermost. Unless the mixer is a root, it hangs by that pin.
  double hang(std::uint32_t mixer, int pin, bool is_root, double depth) {
    const bool body_is_next = next_pin[pin] / 2 != pin / 2;
    const int far = body_is_next ? next_pin[pin] : next_pin[pin ^ 1];
    std::vector<double> columns;
    if (is_root) columns.push_back(leave(mixer, pin, depth + 1));
    if (!body_is_next) columns.push_back(leave(mixer, pin ^ 1, depth + 1));
    columns.push_back(put(2 * mixer + far / 2,
                          {leave(mixer, far, depth + 2), leave(mixer, far ^ 1, depth + 2)},
                          depth + 1));
    if (body_is_next) columns.push_back(leave(mixer, pin ^ 1, depth + 1));
    return put(2 * mixer + pin / 2, columns, depth);
  }

  const NetGraph& graph_;
  std::vector<std::array<NetEnd, 4>> at_pins_;
  std::vector<bool> is_reached_;
  /// For each net, whether a mixer hangs by it.
  std::vector<bool> is_stem_;
  /// For each column, how far down it is taken.
  std::vector<double> depths_;
};

}  // namespace

Drawing planar_drawing(const Job& job, std::uint64_t seed) {
  mixgraph::Random random(seed);
  Hanger hanger(job, random);
  const std::vector<int> faces = hanger.face_lengths();
  std::vector<std::uint32_t> corners(faces.size());
  std::iota(corners.begin(), corners.end(), 0);
  random.shuffle(corners);
  std::ranges::stable_sort(corners, std::greater(), [&](std::uint32_t i) { return faces[i]; });
  for (const std::uint32_t corner : corners) {
    hanger.hang_from(corner / 4, static_cast<int>(corner % 4));
  }
  return std::move(hanger.drawing);
}

}  // namespace netlist::routing
