// The chip as a foam. A mixer is two hard beads, and a net is a string of beads under tension. A
// net that needs a meander has fat, soft beads, which cover as much as it will. The box closes in
// on them, so that room is shared out by need over the whole chip, which moves on a grid are far
// too short to do.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "mixgraph/core/random.h"
#include "netlist/route/model/balance.h"
#include "netlist/route/model/criticality.h"
#include "netlist/route/start/foam.h"

namespace netlist::routing {
namespace {

// Lengths in cells.
/// Half the width of a plain line, with a little to spare for the steps of the grid.
constexpr double thin = 0.6;
/// Ports keep this many times their pitch, since they are pressed together.
constexpr double pitch_reserve = 1.08;
/// Of a lane, the share that counts in the radius of a port.
constexpr double port_lane = 0.5;
// Lengths in radii of a mixer's bead.
constexpr double pace = 0.14;
constexpr double growth_per_round = 0.05;
/// A string gets a bead for each so much of its length, so that it can bend around things.
constexpr double longest_wall = 4;
/// The beads of a meander are about as large as this, unless nets would have over so many each.
constexpr double room_radius = 1.2;
constexpr double most_beads_per_net = 3;
/// A wall that is shorter pulls less, in proportion.
constexpr double slack_length = 1;
/// The first box has so many times the side of the chip.
constexpr double first_side = 1.5;

/// Rooms give way before mixers and ports do.
constexpr double room_hardness = 0.25;
/// A squeezed room swells, by this share of its overlaps in all, up to the second share of its
/// radius. So it keeps its area where taut links press on it.
constexpr double swelling_per_overlap = 0.06;
constexpr double most_swelling = 0.5;
constexpr double swelling_renewal = 0.05;
/// The share of the box that the beads would cover. Over 0.84, they press on each other.
constexpr double packing = 0.88;
/// The beads of a meander cover from so little to so much of its cells.
constexpr double least_inflation = 0.5;
constexpr double most_inflation = 2;

/// Of a lifted net, the share that lies on layer 0 after all.
constexpr double lower_share = 0.15;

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
/// Until `grown`, a net to a port that is squeezed so much harder than the rest may start afresh on
/// another side of its mixer, with this chance in percent.
constexpr double cramped = 1.6;
constexpr int sprouts_again = 5;

double disc_area(double radius) { return std::numbers::pi * radius * radius; }

class Relaxer {
 public:
  Relaxer(const Job& job, Drawing drawing, const RelaxOptions& options)
      : job_(job),
        graph_(job.graph),
        tiles_(job.tiles),
        options_(options),
        drawing_(std::move(drawing)),
        random_(options.seed),
        mixer_radius_((std::min(mixer_size(tiles_).x, mixer_size(tiles_).y) + options.lane) / 2),
        port_radius_(
            (std::max(2 * tiles_.port_reach + 1, tiles_.port_length) + port_lane * options.lane) /
            2),
        unit_(std::max(mixer_radius_, port_radius_)),
        foam_(pace * unit_),
        strings_(graph_.nets.size()) {
    drawing_.rules = job.rules;
    const Vec size = mixer_size(tiles_);
    body_length_ = std::max(std::abs(size.x - size.y), mixer_radius_ * 0.75);
    foam_.size = {std::max(1.0, drawing_.size.x), std::max(1.0, drawing_.size.y)};
    for (std::uint32_t junction = 0; junction < drawing_.junctions.size(); ++junction) {
      foam_.beads.push_back({drawing_.junctions[junction], thin, 1, 0, junction ^ 1});
    }
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      if (graph_.nets[net].role != Role::link) continue;
      std::vector<std::uint32_t>& beads = strings_[net].beads;
      beads = {junction_of(graph_.nets[net], 0)};
      for (const Vec point : drawing_.points[net]) beads.push_back(add(point));
      beads.push_back(junction_of(graph_.nets[net], 1));
    }
    const Vec first = size_for(2 * estimated_cells(graph_, tiles_)) * first_side;
    foam_.resize({std::max(first.x, 2 * foam_.size.x), std::max(first.y, 2 * foam_.size.y)});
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
      foam_.resize({toward(foam_.size.x, wanted_size_.x), toward(foam_.size.y, wanted_size_.y)});
      restring();
      for (int step = 0; step < Foam::steps_per_round; ++step) {
        pull();
        foam_.step();
      }
    }
    if (job_.floor || job_.fits) foam_.resize(wanted_size_);
    drawing_.size = foam_.size;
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
    /// The cells that its meander needs.
    double room = 0;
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

  void remove(std::uint32_t bead) {
    foam_.beads[bead] = {};
    unused_.push_back(bead);
  }

  [[nodiscard]] Vec size_for(double cells) const {
    if (job_.floor) return {job_.floor->columns - 1.0, job_.floor->rows - 1.0};
    const Block frame = frame_of(cells, job_.fits);
    return {1.0 * frame.width(), 1.0 * frame.height()};
  }

  /// From the strings as they lie: each one's tension and room, and the size of the box.
  void weigh() {
    // A line at a slant takes this many steps for each cell of its length, in the mean.
    constexpr double steps_per_cell = 4 / std::numbers::pi;
    std::vector<int> steps(strings_.size());
    double cells = 1.0 * tiles_.mixer_cells() * graph_.mixers();
    double solid = (disc_area(mixer_radius_) + 2 * mixer_radius_ * body_length_) * graph_.mixers();
    double spaced = 0;
    const Vec body = mixer_size(tiles_);
    for (std::uint32_t net = 0; net < steps.size(); ++net) {
      const auto ports = static_cast<double>(std::ranges::count(graph_.nets[net].mixers, none));
      // A string starts inside its mixer, and ends inside its port.
      const double inside = body.length() / 2 + port_radius_ * ports - body_length_ / 2;
      steps[net] =
          static_cast<int>(std::max(3.0, steps_per_cell * (length_of(strings_[net]) - inside)));
      cells += ports * tiles_.port_cells();
      solid += ports * disc_area(port_radius_);
      spaced += ports * disc_area(port_keeps());
    }
    const std::vector<double> filled = balanced_cells(graph_, tiles_, steps);
    const std::vector<double> critical = criticalities(graph_, tiles_, steps);
    double rooms = 1;
    for (std::uint32_t net = 0; net < steps.size(); ++net) {
      String& string = strings_[net];
      const double tension =
          growth_ == 0 ? most_tension
                       : std::min(most_tension, least_tension + droplet_tension * critical[net]);
      string.tension += tension_renewal * (unit_ * tension - string.tension);
      if (drawing_.lifted[net]) {
        cells += 2.0 * static_cast<double>(tiles_.via_block({}).area()) + lower_share * filled[net];
        solid += 2 * disc_area(via_radius());
        continue;
      }
      // A link with little to spare lies along its own line, which has no beads to speak of.
      string.room = std::clamp(2 * (filled[net] - steps[net]), 0.0, filled[net]);
      rooms += string.room;
      cells += std::max<double>(filled[net], steps[net]);
      if (graph_.nets[net].role == Role::link) solid += std::max(0.0, steps[net] - 3 - string.room);
    }
    drawing_.filled = cells;
    wanted_size_ =
        size_for(std::max({options_.room * cells, (solid + least_inflation * rooms) / packing,
                           options_.room * spaced}));
    inflation_ = std::clamp((packing * wanted_size_.x * wanted_size_.y - solid) / rooms,
                            least_inflation, most_inflation);
    bead_area_ = std::max(disc_area(room_radius * unit_),
                          inflation_ * rooms / most_beads_per_net / strings_.size());
    if (growth_ > 0 && job_.floor) {
      trade_centres(drawing_.rules, *job_.floor, [&](const PortRule& rule) {
        const std::vector<std::uint32_t>& beads = strings_[rule.end.net].beads;
        return on_floor(beads.empty() ? Vec() : at(beads[0]));
      });
    }
  }

  [[nodiscard]] double port_keeps() const {
    return pitch_reserve * (tiles_.port_spacing() + options_.lane) / 2;
  }
  [[nodiscard]] double via_radius() const { return tiles_.via_reach + 1.0; }
  [[nodiscard]] Vec on_floor(Vec point) const {
    return {point.x * wanted_size_.x / foam_.size.x, point.y * wanted_size_.y / foam_.size.y};
  }

  /// A new bead so near to another that no wall lies between them, in about this direction.
  std::uint32_t sprout(std::uint32_t from, Vec direction) {
    const Vec shake = {random_.unit() - 0.5, random_.unit() - 0.5};
    return add(at(from) + (direction + shake * 0.5).unit() * (Foam::least_gap / 2));
  }

  /// Away from all that a junction is tied to.
  [[nodiscard]] Vec open_side(std::uint32_t junction) const {
    Vec away = (at(junction) - at(junction ^ 1)).unit();
    for (const std::uint32_t pin : {0, 1}) {
      const auto [net, end] = graph_.ends[junction / 2][2 * (junction % 2) + pin];
      const std::vector<std::uint32_t>& beads = strings_[net].beads;
      if (!beads.empty())
        away = away + (at(junction) - at(end == 0 ? beads[1] : beads.end()[-2])).unit();
    }
    return away;
  }

  void sprout_port(std::uint32_t net, bool is_again) {
    std::vector<std::uint32_t>& beads = strings_[net].beads;
    if (is_again) std::for_each(beads.begin() + 1, beads.end(), [&](auto bead) { remove(bead); });
    beads.clear();
    std::uint32_t first = 0;
    Vec direction;
    if (graph_.nets[net].role == Role::direct) {
      first = add({random_.unit() * foam_.size.x, random_.unit() * foam_.size.y});
    } else {
      first = junction_of(graph_.nets[net], 0);
      if (!is_again) direction = open_side(first);
    }
    const auto rule =
        std::ranges::find(drawing_.rules, net, [](const auto& each) { return each.end.net; });
    if (rule != drawing_.rules.end()) {
      const Vec way = rule->place_near(on_floor(at(first)), *job_.floor) - on_floor(at(first));
      direction = way * (1 / (1 + way.length()));
    }
    beads = {first, sprout(first, direction)};
  }

  /// Gives a string one bead more or less, if it should have another number.
  void recount(std::uint32_t net, bool removes) {
    auto& [beads, tension, room, swelling] = strings_[net];
    // Two links between the same junctions must not come to lie on each other.
    const double fewest = graph_.nets[net].role == Role::link ? 1 : 0;
    const double wanted = std::max({fewest, length_of(strings_[net]) / (longest_wall * unit_) - 1,
                                    growth_ * inflation_ * room / bead_area_});
    const auto span = [&](std::size_t from, std::size_t to) {
      return (at(beads[to]) - at(beads[from])).length();
    };
    for (std::size_t i = 1; removes && i + 1 < beads.size() && beads.size() - 3.0 >= wanted; ++i) {
      if (span(i - 1, i + 1) > longest_wall * unit_ ||
          !foam_.is_empty(beads[i - 1], beads[i], beads[i + 1])) {
        continue;
      }
      remove(beads[i]);
      beads.erase(beads.begin() + i);
    }
    while (!removes) {
      std::size_t longest = 1;
      for (std::size_t i = 2; i < beads.size(); ++i) {
        if (span(i - 1, i) > span(longest - 1, longest)) longest = i;
      }
      const double length = span(longest - 1, longest);
      const bool lacks =
          beads.size() - 2.0 < wanted && (length > thin || beads.size() < 2 + fewest);
      if (!lacks && length <= 1.5 * longest_wall * unit_) return;
      const std::uint32_t bead = add((at(beads[longest - 1]) + at(beads[longest])) * 0.5);
      foam_.beads[bead].speed =
          (foam_.beads[beads[longest - 1]].speed + foam_.beads[beads[longest]].speed) * 0.5;
      beads.insert(beads.begin() + longest, bead);
    }
  }

  void grow(std::uint32_t index, double radius, double hardness) {
    Bead& bead = foam_.beads[index];
    bead.radius = std::min(std::max(thin, radius), bead.radius + growth_per_round * unit_);
    bead.hardness = hardness;
  }

  /// Sets the sizes of a string's beads, and adds its walls.
  void fatten(std::uint32_t net) {
    auto& [beads, tension, room, swelling] = strings_[net];
    const double each = growth_ * inflation_ * room / std::max(1.0, beads.size() - 2.0);
    const double bare = std::sqrt(each / std::numbers::pi);
    double squeeze = 0;
    for (std::size_t i = 1; i + 1 < beads.size(); ++i)
      squeeze += foam_.beads[beads[i]].squeeze / (beads.size() - 2.0);
    swelling +=
        swelling_renewal *
        (std::min(most_swelling * bare, swelling_per_overlap * squeeze / room_hardness) - swelling);
    const double radius = drawing_.lifted[net] ? via_radius() : bare + swelling;
    for (std::size_t i = 0; i < beads.size(); ++i) {
      if (i > 0 && i + 1 < beads.size()) {
        grow(beads[i], radius, drawing_.lifted[net] || radius < 2 * thin ? 1 : room_hardness);
      } else if (beads[i] >= drawing_.junctions.size()) {
        grow(beads[i], port_radius_, 1);
        Bead& port = foam_.beads[beads[i]];
        port.keeps = port_keeps() * port.radius / port_radius_;
      }
      if (i > 0 && !(drawing_.lifted[net] && i == 2))
        foam_.walls.push_back({beads[i - 1], beads[i], thin});
    }
  }

  /// A lifted net has a bead for the via at each end, and no wall between those.
  void sprout_vias(std::vector<std::uint32_t>& beads) {
    const Vec way = (at(beads[1]) - at(beads[0])).unit();
    beads = {beads[0], sprout(beads[0], way), sprout(beads[1], way * -1), beads[1]};
  }

  void restring() {
    double mean = 0;
    for (const Bead& bead : foam_.beads) mean += bead.keeps > 0 ? bead.squeeze : 0;
    mean /= static_cast<double>(std::ranges::count_if(foam_.beads, &Bead::keeps) + 1);
    foam_.sort();
    for (const bool removes : {true, false}) {
      for (std::uint32_t net = 0; net < strings_.size(); ++net) {
        if (!drawing_.lifted[net] && !strings_[net].beads.empty()) recount(net, removes);
      }
    }
    foam_.walls.clear();
    for (std::uint32_t net = 0; net < strings_.size(); ++net) {
      std::vector<std::uint32_t>& beads = strings_[net].beads;
      const Role role = graph_.nets[net].role;
      if (growth_ > 0 && beads.empty()) sprout_port(net, false);
      if (growth_ > 0 && growth_ < 1 && role != Role::link && role != Role::direct) {
        const Bead& port = foam_.beads[beads.back()];
        if (port.radius == port_radius_ && port.squeeze > cramped * mean &&
            random_.percent(sprouts_again)) {
          sprout_port(net, true);
        }
      }
      if (growth_ > 0 && drawing_.lifted[net] && beads.size() == 2) sprout_vias(beads);
      if (!drawing_.lifted[net] || growth_ > 0) fatten(net);
    }
    for (std::uint32_t joint = 0; joint < drawing_.junctions.size(); joint += 2) {
      for (const std::uint32_t junction : {joint, joint + 1}) grow(junction, mixer_radius_, 1);
      foam_.walls.push_back({joint, joint + 1, 0.8 * foam_.beads[joint].radius});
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
      tie(joint, joint + 1, body * (1 - body_length_ / body.length()));
    }
    const double slack = slack_length * unit_;
    for (const auto& [beads, tension, room, swelling] : strings_) {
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
      draw(port, rule.place_near(on_floor(port.at), *job_.floor) - on_floor(port.at));
    }
    for (Bead& bead : foam_.beads)
      draw(bead, job_.floor->way_clear(on_floor(bead.at), bead.radius));
  }

  const Job& job_;
  const NetGraph& graph_;
  const Tiles& tiles_;
  const RelaxOptions& options_;
  Drawing drawing_;
  mixgraph::Random random_;
  double mixer_radius_;
  double port_radius_;
  double unit_;
  /// Between a mixer's two beads.
  double body_length_ = 0;
  /// The junctions are its first beads.
  Foam foam_;
  std::vector<std::uint32_t> unused_;
  /// For each net.
  std::vector<String> strings_;
  /// How far the ports and rooms have grown, from 0 to 1.
  double growth_ = 0;
  // As of the last weighing.
  Vec wanted_size_;
  double inflation_ = 1;
  double bead_area_ = 1;
};

}  // namespace

Drawing relax(const Job& job, Drawing drawing, const RelaxOptions& options,
              const mixgraph::Control& control) {
  return Relaxer(job, std::move(drawing), options).run(control);
}

}  // namespace netlist::routing
