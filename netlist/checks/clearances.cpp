// What must stay apart on a routed chip: ducts from each other, from themselves and from the edge,
// and ports from ports.
#include <map>
#include <set>
#include <tuple>

#include "netlist/checks/strokes.h"

namespace netlist {
namespace {

using namespace checks;

/// Past this many thin walls the search stops, as parts that all lie on one spot make its time grow
/// with their square.
constexpr std::size_t max_wall_faults = 1000;
constexpr double pitch_allowance_um = 1;

/// The same for strokes that are only moved, and differ by well under a micrometre.
std::vector<Length> signature_of(std::span<const Stroke> strokes, std::uint8_t layer, double wall) {
  constexpr double steps_per_um = 4;
  std::vector<Length> signature = {std::llround(wall)};
  for (const Stroke& stroke : strokes) {
    if (stroke.layer != layer) continue;
    const Point start = nearest_point((stroke.start - strokes[0].start) * steps_per_um);
    const Point end = nearest_point((stroke.end - strokes[0].start) * steps_per_um);
    signature.insert(signature.end(),
                     {start.x, start.y, end.x, end.y, std::llround(2 * stroke.half),
                      stroke.stretch - strokes[0].stretch});
  }
  return signature;
}

class Walls {
 public:
  Walls(Audit& audit, const Drawing& drawing) : audit_(audit), drawing_(drawing) {}

  void check() {
    for (const std::uint8_t layer : {0, 1}) check_layer(layer);
    for (const auto& [key, nearest] : found_) report(key, nearest);
  }

 private:
  enum class Rule : std::uint8_t { own, between, junction };
  /// The two ducts, the rule and the layer. Each such is reported once, at its thinnest.
  using Key = std::tuple<std::uint32_t, std::uint32_t, Rule, std::uint8_t>;

  void check_layer(std::uint8_t layer) {
    const std::vector<Stroke>& strokes = drawing_.strokes;
    std::vector<Boxed> items;
    for (std::uint32_t s = 0; s < strokes.size(); ++s) {
      if (strokes[s].layer == layer) items.push_back({strokes[s].bounds(), s});
    }
    std::vector<std::uint32_t> pinched_with(strokes.size());
    BoxTree(items).for_each_near_pair(wall_, [&](std::uint32_t i, std::uint32_t j) {
      const Stroke& a = strokes[i];
      const Stroke& b = strokes[j];
      const double wall = drawing_.ducts[a.duct].wall;
      if (a.duct != b.duct) {
        check_two_ducts(a, b);
      } else if (const std::optional<Vec> place = crowded_turn(a, b, wall)) {
        note(a, a, Rule::own, {0, *place});
      } else if (j > pinched_with[i] && may_pinch(a, b, wall)) {
        pinched_with[i] = j;
      }
      return found_.size() < max_wall_faults;
    });
    check_pinches(pinched_with, layer);
  }

  /// Filling gaps is slow, so it is done only from each stroke that may pinch to the last that it
  /// may pinch with, and a wall beyond; and only once for each shape.
  void check_pinches(const std::vector<std::uint32_t>& pinched_with, std::uint8_t layer) {
    const std::vector<Stroke>& strokes = drawing_.strokes;
    std::set<std::vector<Length>> cleared;
    for (std::size_t i = 0; i < strokes.size(); ++i) {
      const Stroke& stroke = strokes[i];
      if (pinched_with[i] == 0 || found_.contains({stroke.duct, stroke.duct, Rule::own, layer})) {
        continue;
      }
      const double wall = drawing_.ducts[stroke.duct].wall;
      const auto is_near = [&](std::size_t before, std::size_t after) {
        const Stroke& early = strokes[before];
        return early.duct == strokes[after].duct &&
               strokes[after].along - early.along - early.length() <= wall;
      };
      std::size_t first = i;
      while (first > 0 && is_near(first - 1, i)) --first;
      std::size_t last = pinched_with[i];
      for (; i + 1 < strokes.size() && (i < last || is_near(last, i + 1)); ++i) {
        last = std::max<std::size_t>(last, pinched_with[i + 1]);
      }
      const auto window = std::span(strokes).subspan(first, i + 1 - first);
      std::vector<Length> signature = signature_of(window, layer, wall);
      if (cleared.contains(signature)) continue;
      if (const std::optional<Vec> place = thin_wall(window, layer, wall)) {
        note(stroke, stroke, Rule::own, {0, *place});
      } else {
        cleared.insert(std::move(signature));
      }
    }
  }

  void check_two_ducts(const Stroke& a, const Stroke& b) {
    bool share_a_mixer = false;
    // Cells are drawn after channels, so it is `b`.
    bool is_own_cell = false;
    std::array<Zone, 2> beyond_junctions;
    std::size_t junctions = 0;
    for (const DuctEnd& one : drawing_.ducts[a.duct].ends) {
      for (const DuctEnd& other : drawing_.ducts[b.duct].ends) {
        if (one.part != other.part) continue;
        if (one.is_cell) {
          is_own_cell = is_own_cell || b.form == Stroke::Form::cell;
          continue;
        }
        share_a_mixer = true;
        if (a.layer != 0 || one.is_outlet != other.is_outlet) continue;
        beyond_junctions[junctions++] = {one.place, 2 * width_ + wall_, false};
      }
    }
    if (is_own_cell && a.form == Stroke::Form::join) return;
    // With round ends the strokes could only be nearer.
    const double bound = approach_of(a.start, a.end, b.start, b.end).distance - a.half - b.half;
    const auto require = [&](Rule rule, double wall, std::span<const Zone> zones) {
      // However thin a wall may be, ducts must not touch.
      const double least = std::max(wall - wall_allowance_um, 0.01);
      if (bound >= least) return;
      const Approach gap = gap_between(a, b, zones);
      if (gap.distance < least) note(a, b, rule, gap);
    };
    const double between = share_a_mixer ? inner_wall_ : wall_;
    require(Rule::between, is_own_cell ? 0 : between, std::span(beyond_junctions).first(junctions));
    if (junctions != 1) return;
    const Zone& beyond = beyond_junctions[0];
    require(Rule::junction, std::min(inner_wall_, width_) / 2,
            std::array{Zone{beyond.centre, 2 * width_, false},
                       Zone{beyond.centre, beyond.radius, true}});
  }

  void note(const Stroke& a, const Stroke& b, Rule rule, const Approach& gap) {
    found_[{a.duct, b.duct, rule, a.layer}].keep_nearer(gap);
  }

  void report(const Key& key, const Approach& gap) const {
    const auto [first, second, rule, layer] = key;
    const Culprit culprit = drawing_.culprit(first, gap.place);
    const auto& [id, is_body, ends, wall] = drawing_.ducts[second];
    const std::string other = fmt::format("{}{}", is_body ? "the body of " : "", id);
    if (rule == Rule::own) {
      audit_.fault("wall", culprit,
                   "leaves a wall of under {} um between two parts of {} on layer {}", wall,
                   is_body ? "its body" : "itself", layer);
    } else if (rule == Rule::junction) {
      audit_.fault("junction", culprit, "runs together with {} near their joint or fork", other);
    } else if (gap.distance == 0) {
      audit_.fault("wall", culprit, "touches {} on layer {}", other, layer);
    } else {
      audit_.fault("wall", culprit, "leaves a wall of only {:.0f} um to {} on layer {}",
                   gap.distance, other, layer);
    }
  }

  Audit& audit_;
  const Drawing& drawing_;
  double width_ = audit_.technology.channel_width;
  double wall_ = audit_.technology.channel_spacing;
  double inner_wall_ = wall_within_mixer(audit_.technology);
  std::map<Key, Approach> found_;
};

void check_margin(Audit& audit, const Drawing& drawing) {
  const Length margin = audit.substrate ? audit.substrate->rim : audit.technology.margin;
  std::vector<Approach> nearest(drawing.ducts.size());
  for (const Stroke& stroke : drawing.strokes) {
    const double radius = stroke.is_disc() ? stroke.half : 0;
    for (const Vec point : stroke.is_disc() ? std::vector{stroke.start} : stroke.corners()) {
      nearest[stroke.duct].keep_nearer({to_edge(audit, point) - radius, point});
    }
  }
  for (std::size_t d = 0; d < nearest.size(); ++d) {
    if (nearest[d].distance >= margin - wall_allowance_um) continue;
    audit.fault("margin", drawing.culprit(d, nearest[d].place),
                "comes within {:.0f} um of the chip's edge, and must keep {}",
                std::max(0.0, nearest[d].distance), margin);
  }
}

/// A channel ends on its well's rim, and comes no further in on either layer.
void check_wells_stay_clear(Audit& audit, const Drawing& drawing) {
  std::set<std::uint32_t> reported;
  for (const Stroke& stroke : drawing.strokes) {
    for (const auto& [part, is_outlet, centre, is_cell] : drawing.ducts[stroke.duct].ends) {
      if (stroke.form != Stroke::Form::strip || part->kind == Kind::mixer || is_cell) continue;
      const Vec nearest = nearest_on(stroke.start, stroke.end, centre);
      const double least = audit.chip.footprint(*part).box.width / 2.0 - wall_allowance_um;
      if ((nearest - centre).length() >= least || !reported.insert(stroke.duct).second) continue;
      audit.fault("well", drawing.culprit(stroke.duct, nearest), "runs through {}", part->id);
    }
  }
}

}  // namespace

void check_port_pitch(Audit& audit) {
  const std::vector<Component>& parts = audit.chip.components;
  const auto centre = [&](std::uint32_t c) {
    return vec_of(audit.chip.footprint(parts[c]).box.centre());
  };
  std::vector<Boxed> centres;
  for (std::uint32_t c = 0; c < parts.size(); ++c) {
    if (parts[c].kind != Kind::mixer) centres.push_back({{centre(c), centre(c)}, c});
  }
  const double least = audit.technology.port_pitch - pitch_allowance_um;
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> too_near;
  BoxTree(centres).for_each_near_pair(least, [&](std::uint32_t a, std::uint32_t b) {
    const double apart = (centre(a) - centre(b)).length();
    if (apart < least) too_near[{a, b}] = apart;
    return too_near.size() < max_wall_faults;
  });
  for (const auto& [pair, apart] : too_near) {
    audit.fault("pitch", parts[pair.first], "is {:.0f} um from {}, and the punch needs {}", apart,
                parts[pair.second].id, audit.technology.port_pitch);
  }
}

void check_clearances(Audit& audit) {
  const Drawing drawing = draw(audit.chip);
  check_wells_stay_clear(audit, drawing);
  Walls(audit, drawing).check();
  check_margin(audit, drawing);
  check_port_pitch(audit);
}

}  // namespace netlist
