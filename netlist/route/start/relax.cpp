// The chip as a foam. A mixer is two hard beads, and a net is a string of beads under tension. A
// net that needs a meander has fat, soft beads, which cover as much as it will. The box closes in
// on them, so that room is shared out by need over the whole chip, which moves on a grid are far
// too short to do.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <ranges>

#include "mixgraph/core/random.h"
#include "netlist/route/model/balance.h"
#include "netlist/route/start/demand.h"
#include "netlist/route/start/foam.h"

namespace netlist::routing {
namespace {

/// In cells: half the width of a plain line, with a little to spare for the steps of the grid.
constexpr double thin = 0.6;
/// Of a mixer's beads, the share that the wall between them has of their thickness.
constexpr double waist = 0.8;

// Lengths in radii of a mixer's or a port's bead.
/// The most that a bead moves in a step, and grows in a round. With more, strings get tangled.
constexpr double pace = 0.14;
constexpr double growth_per_round = 0.05;
/// A string gets a bead for each so much of its length, so that it can bend around things. A
/// wall that has been stretched past the second figure is halved.
constexpr double usual_wall = 4;
constexpr double longest_wall = 6;
/// The beads of a meander are about as large as this, unless nets would have over so many each.
constexpr double room_radius = 1.2;
constexpr double most_beads_per_net = 3;
/// A wall that is shorter pulls less, in proportion.
constexpr double slack_length = 1;

/// The first box has so many times the cells that the chip would fill, so that all can move, and
/// so many cells for each column and row of the drawing at least.
constexpr double first_box = 4.5;
constexpr double first_stretch = 2;

/// Rooms give way before mixers and ports do.
constexpr double room_hardness = 0.25;
/// A squeezed room swells, by this share of its overlaps in all, up to the second share of its
/// radius. So it keeps its area where taut links press on it.
constexpr double swelling_per_overlap = 0.06;
constexpr double most_swelling = 0.5;
constexpr double swelling_renewal = 0.05;

// Forces, in cells of overlap of hard beads with a radius of one.
/// A link's tension grows with the droplets that it holds up, until it would crush mixers.
constexpr double least_tension = 0.02;
constexpr double droplet_tension = 0.01;
constexpr double most_tension = 0.3;
/// Toward a port's place. It drags the mixers along.
constexpr double anchor_pull = 0.5;
/// Of a link's tension at each weighing, the share that is new.
constexpr double tension_renewal = 0.2;
constexpr int rounds_between_weighings = 4;

// Shares of the rounds.
/// The links pull the mixers together first. Ports and rooms then grow until the second share.
constexpr double gathered = 0.3;
constexpr double grown = 0.6;
/// The box could shrink by a factor of e in this share.
constexpr double shrinking = 0.15;

class Relaxer {
 public:
  Relaxer(const Job& job, Drawing drawing, const RelaxOptions& options)
      : job_(job),
        graph_(job.graph),
        options_(options),
        drawing_(std::move(drawing)),
        random_(options.seed),
        sizes_(job.tiles, options.lane),
        unit_(std::max(sizes_.mixer, sizes_.port)),
        foam_(pace * unit_),
        strings_(graph_.nets.size()) {
    drawing_.rules = job.rules;
    foam_.size = {std::max(1.0, drawing_.size.x), std::max(1.0, drawing_.size.y)};
    for (std::uint32_t junction = 0; junction < drawing_.junctions.size(); ++junction) {
      foam_.beads.push_back({drawing_.junctions[junction], thin, 1, 0, junction ^ 1});
    }
    for (const std::uint32_t net : graph_.links()) {
      std::vector<std::uint32_t>& beads = strings_[net].beads;
      beads = {junction_of(graph_.nets[net], 0)};
      for (const Vec point : drawing_.points[net]) beads.push_back(add(point));
      beads.push_back(junction_of(graph_.nets[net], 1));
    }
    const Vec first = box_for({graph_, job.tiles, job.technology},
                              first_box * estimated_cells(graph_, job.tiles));
    foam_.resize({std::max(first.x, first_stretch * foam_.size.x),
                  std::max(first.y, first_stretch * foam_.size.y)});
  }

  Drawing run(const mixgraph::Control& control) {
    for (int round = 0; round < options_.rounds && !control.stopped(); ++round) {
      const double done = 1.0 * round / options_.rounds;
      growth_ = std::clamp((done - gathered) / (grown - gathered), 0.0, 1.0);
      if (round % rounds_between_weighings == 0) weigh();
      const double rate = 1 + 1 / (shrinking * options_.rounds);
      const auto toward = [&](double now, double wanted) {
        return std::clamp(wanted, now / rate, growth_ > 0 ? now * rate : now);
      };
      foam_.resize({toward(foam_.size.x, demand_.box.x), toward(foam_.size.y, demand_.box.y)});
      restring();
      for (int step = 0; step < Foam::steps_per_round; ++step) {
        pull();
        foam_.step();
      }
    }
    if (job_.floor || job_.fits) foam_.resize(demand_.box);
    drawing_.size = foam_.size;
    drawing_.filled = demand_.filled;
    for (std::uint32_t i = 0; i < drawing_.junctions.size(); ++i) drawing_.junctions[i] = at(i);
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      drawing_.points[net].clear();
      for (const std::uint32_t bead : strings_[net].beads) {
        if (bead >= drawing_.junctions.size()) drawing_.points[net].push_back(at(bead));
      }
    }
    return std::move(drawing_);
  }

 private:
  struct String {
    /// From end to end. Empty for a net to a port until it sprouts.
    std::vector<std::uint32_t> beads;
    double tension = 0;
    /// By how much its beads are larger, to make up for being squeezed.
    double swelling = 0;
  };

  [[nodiscard]] Vec at(std::uint32_t bead) const { return foam_.beads[bead].at; }

  [[nodiscard]] double length_of(const String& string) const {
    double length = 0;
    for (std::size_t i = 1; i < string.beads.size(); ++i) {
      length += (at(string.beads[i]) - at(string.beads[i - 1])).length();
    }
    return length;
  }

  std::uint32_t add(Vec place) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<std::uint32_t>(foam_.beads.size()));
      foam_.beads.emplace_back();
    }
    const std::uint32_t bead = unused_.back();
    unused_.pop_back();
    foam_.beads[bead] = {place, thin, 1, 0, none};
    return bead;
  }

  /// From the strings as they lie: each one's tension and room, and the size of the box.
  void weigh() {
    std::vector<double> lengths;
    lengths.reserve(strings_.size());
    for (const String& string : strings_) lengths.push_back(length_of(string));
    demand_ = demand_of(job_, sizes_, lengths, drawing_.lifted, options_.room);
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      const double wanted = least_tension + droplet_tension * demand_.criticalities[net];
      const double tension = growth_ == 0 ? most_tension : std::min(most_tension, wanted);
      strings_[net].tension += tension_renewal * (unit_ * tension - strings_[net].tension);
    }
    const double rooms = std::accumulate(demand_.rooms.begin(), demand_.rooms.end(), 0.0);
    bead_area_ = std::max(std::numbers::pi * (room_radius * unit_) * (room_radius * unit_),
                          rooms / most_beads_per_net / strings_.size());
    if (growth_ > 0) trade_centres();
  }

  /// Ports that have their centres from one key trade them, wherever that shortens their ways.
  void trade_centres() {
    const auto length = [&](const PortRule& from, const PortRule& to) {
      const std::vector<std::uint32_t>& beads = strings_[from.end.net].beads;
      return way_to(to.goal, on_floor(beads.empty() ? Vec() : at(beads[0]))).length();
    };
    for (PortRule& a : drawing_.rules) {
      for (PortRule& b : drawing_.rules) {
        if (a.centre && a.key == b.key &&
            length(a, b) + length(b, a) < length(a, a) + length(b, b)) {
          std::swap(a.centre, b.centre);
          std::swap(a.goal, b.goal);
        }
      }
    }
  }

  [[nodiscard]] Vec on_floor(Vec point) const {
    return {point.x * demand_.box.x / foam_.size.x, point.y * demand_.box.y / foam_.size.y};
  }

  /// A new bead so near to another that no wall lies between them, in about this direction.
  std::uint32_t sprout(std::uint32_t from, Vec direction) {
    const Vec shake = {random_.unit() - 0.5, random_.unit() - 0.5};
    return add(at(from) + (direction * 2 + shake).unit() * (Foam::least_gap / 2));
  }

  /// Away from all that a junction is tied to.
  [[nodiscard]] Vec open_side(std::uint32_t junction) const {
    Vec away = (at(junction) - at(junction ^ 1)).unit();
    for (const std::uint32_t pin : {0, 1}) {
      const auto [net, end] = graph_.ends[junction / 2][2 * (junction % 2) + pin];
      const std::vector<std::uint32_t>& beads = strings_[net].beads;
      if (!beads.empty()) {
        away = away + (at(junction) - at(end == 0 ? beads[1] : beads.end()[-2])).unit();
      }
    }
    return away;
  }

  void sprout_port(std::uint32_t net) {
    const bool is_direct = graph_.nets[net].role == Role::direct;
    const std::uint32_t first =
        is_direct ? add({random_.unit() * foam_.size.x, random_.unit() * foam_.size.y})
                  : junction_of(graph_.nets[net], 0);
    Vec direction = is_direct ? Vec() : open_side(first);
    const auto rule =
        std::ranges::find(drawing_.rules, net, [](const auto& each) { return each.end.net; });
    if (rule != drawing_.rules.end()) {
      const Vec way = way_to(rule->goal, on_floor(at(first)));
      direction = way * (1 / (1 + way.length()));
    }
    strings_[net].beads = {first, sprout(first, direction)};
  }

  /// With its ends. A link has one between them, or two that join the same junctions would come to
  /// lie on each other.
  [[nodiscard]] double beads_wanted(std::uint32_t net) const {
    return 2 + std::max({graph_.nets[net].role == Role::link ? 1.0 : 0.0,
                         length_of(strings_[net]) / (usual_wall * unit_) - 1,
                         growth_ * demand_.rooms[net] / bead_area_});
  }

  void thin_out(std::uint32_t net) {
    std::vector<std::uint32_t>& beads = strings_[net].beads;
    const double wanted = beads_wanted(net);
    for (std::size_t i = 1; i + 1 < beads.size() && beads.size() - 1.0 >= wanted; ++i) {
      if ((at(beads[i + 1]) - at(beads[i - 1])).length() > usual_wall * unit_ ||
          !foam_.is_empty(beads[i - 1], beads[i], beads[i + 1])) {
        continue;
      }
      foam_.beads[beads[i]] = {};
      unused_.push_back(beads[i]);
      beads.erase(beads.begin() + i);
    }
  }

  /// Halves the longest wall, for as long as the string lacks beads and has any length.
  void fill_in(std::uint32_t net) {
    std::vector<std::uint32_t>& beads = strings_[net].beads;
    const auto span = [&](std::size_t to) { return (at(beads[to]) - at(beads[to - 1])).length(); };
    for (const double wanted = beads_wanted(net);;) {
      const std::size_t to = std::ranges::max(std::views::iota(1UL, beads.size()), {}, span);
      const bool lacks = 1.0 * beads.size() < wanted && (span(to) > thin || beads.size() == 2);
      if (!lacks && span(to) <= longest_wall * unit_) return;
      const std::uint32_t bead = add((at(beads[to - 1]) + at(beads[to])) * 0.5);
      foam_.beads[bead].speed =
          (foam_.beads[beads[to - 1]].speed + foam_.beads[beads[to]].speed) * 0.5;
      beads.insert(beads.begin() + to, bead);
    }
  }

  void grow(std::uint32_t index, double radius, double hardness) {
    Bead& bead = foam_.beads[index];
    bead.radius = std::min(std::max(thin, radius), bead.radius + growth_per_round * unit_);
    bead.hardness = hardness;
  }

  /// Sets the sizes of a string's beads, and adds its walls.
  void fatten(std::uint32_t net) {
    auto& [beads, tension, swelling] = strings_[net];
    const double each = growth_ * demand_.rooms[net] / std::max(1.0, beads.size() - 2.0);
    const double bare = std::sqrt(each / std::numbers::pi);
    double squeeze = 0;
    for (std::size_t i = 1; i + 1 < beads.size(); ++i) {
      squeeze += foam_.beads[beads[i]].squeeze / (beads.size() - 2.0);
    }
    swelling +=
        swelling_renewal *
        (std::min(most_swelling * bare, swelling_per_overlap * squeeze / room_hardness) - swelling);
    const double radius = drawing_.lifted[net] ? sizes_.via : bare + swelling;
    for (std::size_t i = 0; i < beads.size(); ++i) {
      if (i > 0 && i + 1 < beads.size()) {
        grow(beads[i], radius, drawing_.lifted[net] || radius < 2 * thin ? 1 : room_hardness);
      } else if (beads[i] >= drawing_.junctions.size()) {
        grow(beads[i], sizes_.port, 1);
        Bead& port = foam_.beads[beads[i]];
        port.keeps = sizes_.port_keeps * port.radius / sizes_.port;
      }
      if (i > 0 && drawing_.lies_flat(net, i)) {
        foam_.walls.push_back({beads[i - 1], beads[i], thin});
      }
    }
  }

  /// A lifted net has a bead for the via at each end.
  void sprout_vias(std::vector<std::uint32_t>& beads) {
    const Vec way = (at(beads[1]) - at(beads[0])).unit();
    beads = {beads[0], sprout(beads[0], way), sprout(beads[1], way * -1), beads[1]};
  }

  void restring() {
    // No bead is added until all are taken out, since `is_empty` would not see it.
    foam_.sort();
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      if (!drawing_.lifted[net]) thin_out(net);
    }
    foam_.walls.clear();
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      std::vector<std::uint32_t>& beads = strings_[net].beads;
      if (growth_ == 0 && (beads.empty() || drawing_.lifted[net])) continue;
      if (beads.empty()) {
        sprout_port(net);
      } else if (!drawing_.lifted[net]) {
        fill_in(net);
      }
      if (drawing_.lifted[net] && beads.size() == 2) sprout_vias(beads);
      fatten(net);
    }
    for (std::uint32_t joint = 0; joint < drawing_.junctions.size(); joint += 2) {
      for (const std::uint32_t junction : {joint, joint + 1}) grow(junction, sizes_.mixer, 1);
      foam_.walls.push_back({joint, joint + 1, waist * foam_.beads[joint].radius});
    }
    foam_.sort();
    foam_.find_neighbours();
  }

  void tie(std::uint32_t from, std::uint32_t to, Vec force) {
    foam_.beads[from].force = foam_.beads[from].force + force;
    foam_.beads[to].force = foam_.beads[to].force - force;
  }

  void pull() {
    for (std::uint32_t joint = 0; joint < drawing_.junctions.size(); joint += 2) {
      const Vec body = at(joint + 1) - at(joint);
      tie(joint, joint + 1, body * (1 - sizes_.body_length / body.length()));
    }
    const double slack = slack_length * unit_;
    for (const auto& [beads, tension, swelling] : strings_) {
      for (std::size_t i = 1; i < beads.size(); ++i) {
        const Vec way = at(beads[i]) - at(beads[i - 1]);
        tie(beads[i - 1], beads[i], way * (tension / std::sqrt(dot(way, way) + slack * slack)));
      }
    }
    if (!job_.floor) return;
    const auto draw = [&](Bead& bead, Vec way) {
      bead.force =
          bead.force + way * (anchor_pull * unit_ / std::sqrt(dot(way, way) + slack * slack));
    };
    for (const PortRule& rule : drawing_.rules) {
      const std::vector<std::uint32_t>& beads = strings_[rule.end.net].beads;
      if (beads.empty()) continue;
      Bead& port = foam_.beads[rule.end.end == 0 ? beads.front() : beads.back()];
      draw(port, way_to(rule.goal, on_floor(port.at)));
    }
    for (Bead& bead : foam_.beads) {
      draw(bead, job_.floor->way_clear(on_floor(bead.at), bead.radius));
    }
  }

  const Job& job_;
  const NetGraph& graph_;
  const RelaxOptions& options_;
  Drawing drawing_;
  mixgraph::Random random_;
  BeadSizes sizes_;
  double unit_;
  /// The junctions are its first beads.
  Foam foam_;
  std::vector<std::uint32_t> unused_;
  /// For each net.
  std::vector<String> strings_;
  /// How far the ports and rooms have grown, from 0 to 1.
  double growth_ = 0;
  // As of the last weighing.
  Demand demand_;
  double bead_area_ = 1;
};

}  // namespace

Drawing relax(const Job& job, Drawing drawing, const RelaxOptions& options,
              const mixgraph::Control& control) {
  return Relaxer(job, std::move(drawing), options).run(control);
}

}  // namespace netlist::routing
