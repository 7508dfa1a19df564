// What must stay apart on a routed chip: ducts from each other, from themselves and from the edge,
// and ports from ports.
#include <fmt/core.h>

#include <map>
#include <set>
#include <tuple>

#include "netlist/checks/checks.h"
#include "netlist/checks/strokes.h"

namespace netlist {
namespace {

using namespace checks;

/// Past this many thin walls the search stops, as parts that all lie on one spot make its time grow
/// with their square.
constexpr std::size_t max_wall_faults = 1000;
constexpr double pitch_allowance_um = 1;

std::string duct_name(const DrawnDuct& duct) {
  return (duct.is_body ? "the body of " : "") + *duct.id;
}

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
  Walls(const Subject& subject, const Drawing& drawing)
      : drawing_(drawing),
        width_(static_cast<double>(subject.technology.channel_width)),
        wall_(static_cast<double>(subject.technology.channel_spacing)),
        inner_wall_(wall_within_mixer(subject.technology)) {}

  void check(Findings& findings) {
    for (const std::uint8_t layer : {0, 1}) check_layer(layer);
    for (const auto& [key, nearest] : found_) report(key, nearest, findings);
  }

 private:
  enum class Rule : std::uint8_t { own, between, junction };
  /// The two ducts, the rule and the layer. Each such is reported once, at its thinnest.
  using Key = std::tuple<std::uint32_t, std::uint32_t, Rule, std::uint8_t>;

  void check_layer(std::uint8_t layer) {
    const std::vector<Stroke>& strokes = drawing_.strokes;
    std::vector<BoxTree::Item> items;
    for (std::uint32_t s = 0; s < strokes.size(); ++s) {
      if (strokes[s].layer == layer) items.push_back({strokes[s].bounds(), s});
    }
    std::vector<std::uint32_t> pinched_with(strokes.size());
    BoxTree(std::move(items)).for_each_near_pair(wall_, [&](std::uint32_t i, std::uint32_t j) {
      const Stroke& a = strokes[i];
      const Stroke& b = strokes[j];
      if (a.duct != b.duct) {
        check_two_ducts(a, b);
      } else if (const std::optional<Vec> place = crowded_turn(drawing_, a, b)) {
        note(a, a, Rule::own, {0, *place});
      } else if (j > pinched_with[i] && may_pinch(drawing_, a, b)) {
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
        if (one.component != other.component) continue;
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
    const auto require = [&](Rule rule, double least, std::span<const Zone> zones) {
      if (bound >= least) return;
      if (const Approach gap = gap_between(a, b, zones); gap.distance < least) {
        note(a, b, rule, gap);
      }
    };
    require(Rule::between,
            least_gap(is_own_cell     ? 0
                      : share_a_mixer ? inner_wall_
                                      : wall_),
            std::span(beyond_junctions).first(junctions));
    if (junctions != 1) return;
    const Zone& beyond = beyond_junctions[0];
    require(Rule::junction, least_gap(std::min(inner_wall_, width_) / 2),
            std::array{Zone{beyond.centre, 2 * width_, false},
                       Zone{beyond.centre, beyond.radius, true}});
  }

  /// However thin a wall may be, ducts must not touch.
  static double least_gap(double wall) { return std::max(wall - wall_allowance_um, 0.01); }

  void note(const Stroke& a, const Stroke& b, Rule rule, const Approach& gap) {
    found_[{a.duct, b.duct, rule, a.layer}].keep_nearer(gap);
  }

  void report(const Key& key, const Approach& gap, Findings& findings) const {
    const auto [first, second, rule, layer] = key;
    const DrawnDuct& duct = drawing_.ducts[first];
    const std::string other = duct_name(drawing_.ducts[second]);
    std::string message;
    if (rule == Rule::own) {
      message = fmt::format("leaves a wall of under {} um between two parts of {} on layer {}",
                            duct.wall, duct.is_body ? "its body" : "itself", layer);
    } else if (rule == Rule::junction) {
      message = fmt::format("runs together with {} near their joint or fork", other);
    } else if (gap.distance == 0) {
      message = fmt::format("touches {} on layer {}", other, layer);
    } else {
      message = fmt::format("leaves a wall of only {:.0f} um to {} on layer {}", gap.distance,
                            other, layer);
    }
    findings.fault(rule == Rule::junction ? "junction" : "wall", *duct.id, nearest_point(gap.place),
                   std::move(message));
  }

  const Drawing& drawing_;
  double width_;
  double wall_;
  double inner_wall_;
  std::map<Key, Approach> found_;
};

/// How far the stroke stays from the chip's edge, and its point that comes nearest.
Approach from_edge(const Stroke& stroke, Vec size, bool is_round) {
  Approach nearest;
  const auto consider = [&](Vec point, double radius) {
    const double inside = is_round
                              ? size.x / 2 - (point - size * 0.5).length()
                              : std::min({point.x, point.y, size.x - point.x, size.y - point.y});
    nearest.keep_nearer({inside - radius, point});
  };
  if (stroke.is_disc()) {
    consider(stroke.start, stroke.half);
  } else {
    for (const Vec corner : stroke.corners()) consider(corner, 0);
  }
  return nearest;
}

void check_margin(const Subject& subject, const Drawing& drawing, Findings& findings) {
  const std::optional<SubstrateArea> area = substrate_area(subject.technology);
  const Length margin = area ? area->rim : subject.technology.margin;
  std::vector<Approach> nearest(drawing.ducts.size());
  for (const Stroke& stroke : drawing.strokes) {
    nearest[stroke.duct].keep_nearer(
        from_edge(stroke, vec_of(subject.chip.layout().size), area && area->is_round));
  }
  for (std::size_t d = 0; d < nearest.size(); ++d) {
    if (nearest[d].distance >= static_cast<double>(margin) - wall_allowance_um) continue;
    findings.fault("margin", *drawing.ducts[d].id, nearest_point(nearest[d].place),
                   fmt::format("comes within {:.0f} um of the chip's edge, and must keep {}",
                               std::max(0.0, nearest[d].distance), margin));
  }
}

/// A channel ends on its well's rim, and comes no further in on either layer.
void check_wells_stay_clear(const Netlist& chip, const Drawing& drawing, Findings& findings) {
  const DrawnDuct* reported = nullptr;
  for (const Stroke& stroke : drawing.strokes) {
    const DrawnDuct& duct = drawing.ducts[stroke.duct];
    for (const DuctEnd& end : duct.ends) {
      const Component& well = chip.components[end.component];
      if (stroke.form != Stroke::Form::strip || well.kind == Kind::mixer || end.is_cell ||
          &duct == reported) {
        continue;
      }
      const Vec nearest = nearest_on(stroke.start, stroke.end, end.place);
      const double radius = static_cast<double>(chip.footprint(well).box.width) / 2;
      if ((nearest - end.place).length() >= radius - wall_allowance_um) continue;
      findings.fault("well", *duct.id, nearest_point(nearest), "runs through " + well.id);
      reported = &duct;
    }
  }
}

}  // namespace

void check_port_pitch(const Subject& subject, Findings& findings) {
  const std::vector<Component>& parts = subject.chip.components;
  const auto centre = [&](std::uint32_t c) {
    return vec_of(subject.chip.footprint(parts[c]).box.centre());
  };
  std::vector<BoxTree::Item> centres;
  for (std::uint32_t c = 0; c < parts.size(); ++c) {
    if (parts[c].kind != Kind::mixer) centres.push_back({{centre(c), centre(c)}, c});
  }
  const double least = static_cast<double>(subject.technology.port_pitch) - pitch_allowance_um;
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> too_near;
  BoxTree(std::move(centres)).for_each_near_pair(least, [&](std::uint32_t a, std::uint32_t b) {
    const double apart = (centre(a) - centre(b)).length();
    if (apart < least) too_near[{a, b}] = apart;
    return too_near.size() < max_wall_faults;
  });
  for (const auto& [pair, apart] : too_near) {
    findings.fault("pitch", parts[pair.first],
                   fmt::format("is {:.0f} um from {}, and the punch needs {}", apart,
                               parts[pair.second].id, subject.technology.port_pitch));
  }
}

void check_clearances(const Subject& subject, Findings& findings) {
  const Drawing drawing = draw(subject);
  check_wells_stay_clear(subject.chip, drawing, findings);
  Walls(subject, drawing).check(findings);
  check_margin(subject, drawing, findings);
  check_port_pitch(subject, findings);
}

}  // namespace netlist
