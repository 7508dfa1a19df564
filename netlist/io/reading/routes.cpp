#include "netlist/io/reading/routes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/formats/primitives.h"
#include "netlist/io/reading/json_value.h"
#include "netlist/model/plane.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

constexpr double longest_route_um = 1e12;
constexpr double widest_route_um = 1e5;
/// In pitches beyond a stub's tip. A router on a grid ends a wire at the track nearest to its pin.
constexpr Length pin_reach_pitches = 2;

std::string word_text(std::string_view word) { return "'" + printable(shortened(word, 40)) + "'"; }

/// A net's wiring, in micrometres with y upward.
struct Wires {
  std::size_t offset = 0;
  std::vector<Vec> points = {};
  double length = 0;
  /// Length times width.
  double face = 0;
  Length vias = 0;
};

/// Reads a DEF file's nets, and passes over all else.
class DefReader {
 public:
  DefReader(std::string_view text, double plain_width) : text_(text), plain_width_(plain_width) {}

  /// By name. A net that has ordinary wires takes none of its special ones, which only patch pins.
  std::map<std::string_view, Wires> run() {
    std::map<std::string_view, Wires> nets;
    std::map<std::string_view, Wires> special;
    for (next(); word_ != "END" || next() != "DESIGN"; next()) {
      if (word_ == "UNITS") {
        expect("DISTANCE");
        expect("MICRONS");
        next();
        units_ = number();
        if (units_ <= 0) refuse("the units must be above 0");
      } else if (word_ == "NONDEFAULTRULES" && !is_after_end()) {
        for_each_item([&](std::string_view name) { read_rule(name); });
      } else if ((word_ == "NETS" || word_ == "SPECIALNETS") && !is_after_end()) {
        auto& list = word_ == "NETS" ? nets : special;
        for_each_item([&](std::string_view name) {
          if (&list == &nets && nets.contains(name)) refuse("this net comes twice");
          read_net(list.try_emplace(name, Wires{offset()}).first->second);
        });
      }
    }
    for (auto& [name, wires] : special) {
      if (nets[name].points.empty()) nets[name] = std::move(wires);
    }
    return nets;
  }

 private:
  [[nodiscard]] std::size_t offset() const {
    return static_cast<std::size_t>(word_.data() - text_.data());
  }
  [[nodiscard]] bool is_after_end() const { return last_ == "END"; }
  [[noreturn]] void refuse(const std::string& message) const { throw ReadError(offset(), message); }

  std::string_view next() {
    constexpr std::string_view spaces = " \t\r\n";
    for (at_ = text_.find_first_not_of(spaces, at_); at_ < text_.size() && text_[at_] == '#';) {
      at_ = text_.find_first_not_of(spaces, text_.find('\n', at_));
    }
    if (at_ >= text_.size()) {
      throw ReadError(text_.size(), "this DEF file is cut short: it ends before 'END DESIGN'");
    }
    const std::size_t from = text_[at_] == '"' ? text_.find('"', at_ + 1) : at_;
    const std::size_t end = std::min(text_.find_first_of(spaces, from), text_.size());
    last_ = std::exchange(word_, text_.substr(at_, end - at_));
    at_ = end;
    return word_;
  }

  void expect(std::string_view word) {
    if (next() != word) refuse(fmt::format("'{}' must stand here, not {}", word, word_text(word_)));
  }

  [[nodiscard]] double number() const {
    const std::optional<Rational> value = read_exact(word_);
    if (!value || abs(*value) > 1'000'000'000'000'000) {
      refuse("a number must stand here, not " + word_text(word_));
    }
    return value->get_d();
  }

  [[nodiscard]] double micrometres() const {
    if (units_ == 0) refuse("'UNITS DISTANCE MICRONS' must come before any length");
    return number() / units_;
  }

  /// `read` takes all up to an item's semicolon.
  template <class Read>
  void for_each_item(const Read& read) {
    const std::string_view section = word_;
    next();
    expect(";");
    while (next() != "END") {
      if (word_ != "-") refuse("'-' or 'END' must stand here, not " + word_text(word_));
      read(next());
    }
    expect(section);
  }

  void read_rule(std::string_view name) {
    for (std::string_view layer; next() != ";";) {
      if (last_ == "LAYER") layer = word_;
      if (last_ == "WIDTH") rules_[name][layer] = micrometres();
    }
  }

  [[nodiscard]] const std::map<std::string_view, double>& rule_named() {
    const auto rule = rules_.find(next());
    if (rule == rules_.end()) {
      refuse(fmt::format("the file defines no rule {}, so this net's width is not known",
                         word_text(word_)));
    }
    return rule->second;
  }

  void read_net(Wires& wires) {
    // A net's rule may come after its wires.
    std::map<std::string_view, double> unruled;
    std::map<std::string_view, double> rule;
    for (next(); word_ != ";";) {
      if (word_ == "NEW" || (last_ == "+" && (word_ == "ROUTED" || word_ == "FIXED" ||
                                              word_ == "COVER" || word_ == "NOSHIELD"))) {
        read_wire(wires, unruled);
        continue;
      }
      if (last_ == "+" && word_ == "NONDEFAULTRULE") rule = rule_named();
      next();
    }
    for (const auto& [layer, length] : unruled) {
      wires.face += length * (rule.contains(layer) ? rule[layer] : plain_width_);
    }
  }

  /// One layer's name, perhaps a width, and points with vias between them.
  void read_wire(Wires& wires, std::map<std::string_view, double>& unruled) {
    const std::string_view layer = next();
    std::optional<double> width;
    if (read_exact(next())) {
      width = micrometres();
      next();
    }
    std::optional<Vec> at;
    for (bool follows_via = false; word_ != ";" && word_ != "NEW"; next()) {
      if (word_ == "+" && next() != "SHAPE" && word_ != "STYLE" && word_ != "MASK") return;
      if (word_ == "SHAPE" || word_ == "STYLE" || word_ == "MASK") {
        next();
      } else if (word_ == "TAPER") {
        width = plain_width_;
      } else if (word_ == "TAPERRULE") {
        const auto& rule = rule_named();
        width = rule.contains(layer) ? rule.at(layer) : plain_width_;
      } else if (word_ == "RECT") {
        while (next() != ")") continue;
      } else if (word_ == "(") {
        const bool is_drawn = at && last_ != "VIRTUAL";
        const Vec to = read_point(at);
        const double length = is_drawn ? (to - *at).length() : 0;
        wires.length += length;
        (width ? wires.face : unruled[layer]) += length * width.value_or(1);
        wires.points.push_back(*(at = to));
        follows_via = false;
      } else if (!at) {
        refuse("a wire must start with a point, not with " + word_text(word_));
      } else if (word_ != "VIRTUAL" && !std::exchange(follows_via, true)) {
        ++wires.vias;  // and what follows is its orientation
      }
    }
  }

  Vec read_point(const std::optional<Vec>& last) {
    Vec point = last.value_or(Vec());
    for (double* value : {&point.x, &point.y}) {
      if (next() != "*" || !last) *value = micrometres();
    }
    if (next() != ")") expect(")");  // after how far the wire overhangs
    return point;
  }

  std::string_view text_;
  double plain_width_;
  std::size_t at_ = 0;
  std::string_view word_ = text_.substr(0, 0);
  std::string_view last_;
  double units_ = 0;
  /// For each rule, the width on each layer.
  std::map<std::string_view, std::map<std::string_view, double>> rules_;
};

std::optional<double> length_of_paths(const JsonValue& connection) {
  std::optional<double> length;
  for (const JsonValue& path : connection["paths"].list()) {
    std::optional<Vec> at;
    for (const JsonValue& point : path.at("wayPoints").list()) {
      const Vec to = {point.list(2)[0].number().get_d(), point.list(2)[1].number().get_d()};
      if (at) length = length.value_or(0) + (to - *at).length();
      at = to;
    }
  }
  return length;
}

}  // namespace

RouteTaker::RouteTaker(Netlist& chip) : chip_(chip), is_taken_(chip.channels.size()) {
  for (const Channel& channel : chip.channels) named_.emplace(channel.id, chip.index_of(channel));
  const PlainIds ids(chip, mint_words());
  for (std::size_t c = 0; c < ids.channels.size(); ++c) named_.emplace(ids.channels[c], c);
}

const Channel& RouteTaker::channel_named(std::string_view name, std::size_t offset) const {
  const auto found = named_.find(std::string(name));
  if (found != named_.end()) return chip_.channels[found->second];
  throw ReadError(offset,
                  fmt::format("the netlist has no channel {}; give the routes of this very chip",
                              word_text(name)));
}

void RouteTaker::take(const Channel& channel, std::size_t offset, double length,
                      std::optional<double> width) {
  const std::size_t c = chip_.index_of(channel);
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) throw ReadError(offset, fmt::format("channel {} {}", word_text(channel.id), what));
  };
  require(!is_taken_[c], "comes twice");
  require(1 <= length && length <= longest_route_um, "must have a length from 1 to 10^12 um");
  require(!width || (1 <= *width && *width <= widest_route_um),
          "must have a width from 1 to 100000 um");
  is_taken_[c] = true;
  chip_.channels[c].length = std::llround(length);
  if (width) chip_.layout().tracks[c].width = std::llround(*width);
}

void RouteTaker::take_def(std::string_view text) {
  const Technology& technology = chip_.technology();
  const Length reach =
      technology.stub + pin_reach_pitches * (technology.channel_width + technology.channel_spacing);
  for (const auto& [name, wires] :
       DefReader(text, static_cast<double>(technology.channel_width)).run()) {
    const Channel& channel = channel_named(name, wires.offset);
    if (wires.points.empty()) continue;
    double length = wires.length + static_cast<double>(wires.vias * technology.via_length);
    for (const End end : {channel.from, channel.to}) {
      const Point port = chip_.layout().footprints[end.component].ports.at(end.port);
      double nearest = HUGE_VAL;
      for (const Vec point : wires.points) {
        const Vec way = point - vec_of({port.x, chip_.layout().size.y - port.y});
        nearest = std::min(nearest, std::abs(way.x) + std::abs(way.y));
      }
      if (nearest > static_cast<double>(reach)) {
        const Component& part = chip_.components[end.component];
        throw ReadError(wires.offset,
                        fmt::format("this net ends {:.0f} um from port {} of {}; route it whole, "
                                    "with the parts where the netlist has them",
                                    nearest, port_names(part.kind)[end.port], word_text(part.id)));
      }
      length += nearest;
    }
    take(channel, wires.offset, length,
         wires.length > 0 ? std::optional(wires.face / wires.length) : std::nullopt);
  }
}

void RouteTaker::take_parchmint(std::string_view text) {
  // A mixer's own connections, and the stubs below a via, are no router's to draw.
  std::unordered_map<std::string, bool> is_fixed;
  const PlainIds ids(chip_, mint_words());
  for_each_connection(chip_, ids,
                      [&](const Connection& ours) { is_fixed[ours.id] = !ours.length; });
  const JsonValue root(text);
  for (const JsonValue& connection : root.at("connections").list()) {
    const bool is_named = is_fixed.contains(connection["name"].text);
    const JsonValue& name = connection.at(is_named ? "name" : "id");
    if (is_fixed.contains(name.string()) && is_fixed[name.text]) continue;
    const Channel& channel = channel_named(name.text, name.offset);
    const auto parameter = [&](std::string_view key) {
      const JsonValue& value = connection["params"][key];
      return value ? std::optional(value.number().get_d()) : std::nullopt;
    };
    std::optional<double> length = length_of_paths(connection);
    if (!length) length = parameter("length");
    if (!length) continue;
    const auto& [from, to] = chip_.track(channel).stubs;
    const Length outside = chip_.track(channel).layer == 0
                               ? -length_within_parts(chip_, channel)
                               : distance(from.start, from.end) + distance(to.start, to.end);
    take(channel, connection.offset, *length + static_cast<double>(outside),
         parameter("channelWidth"));
  }
}

std::vector<std::string> RouteTaker::ids_left() const {
  std::vector<std::string> ids;
  for (const Channel& channel : chip_.channels) {
    if (!is_taken_[chip_.index_of(channel)]) ids.push_back(channel.id);
  }
  return ids;
}

}  // namespace netlist
