#include "netlist/io/reading/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/formats.h"
#include "netlist/io/reading/document.h"
#include "netlist/io/reading/frames.h"
#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

using Index = std::unordered_map<std::string, std::uint32_t>;

Point read_point(const JsonValue& value) {
  return {value.list(2)[0].whole(), value.items[1].whole()};
}

std::int64_t read_count(const JsonValue& value) {
  if (value.whole() < 1) value.refuse("at least 1");
  return value.whole();
}

std::string optional_string(const JsonValue& object, std::string_view key) {
  const JsonValue* value = object.find(key);
  return value == nullptr ? "" : value->string();
}

std::vector<std::string> optional_strings(const JsonValue& object, std::string_view key) {
  std::vector<std::string> strings;
  if (const JsonValue* value = object.find(key)) {
    for (const JsonValue& item : value->list()) strings.push_back(item.string());
  }
  return strings;
}

template <class Choices>
auto read_choice(const JsonValue& value, const Choices& choices, std::string_view names) {
  for (const auto choice : choices) {
    if (name_of(choice) == value.string()) return choice;
  }
  value.refuse(names);
}

Path read_path(const JsonValue& value) {
  Path path;
  for (const JsonValue& item : value.list()) {
    const JsonValue* radius = item.find("radius");
    Piece piece{item.at("layer").whole(),
                item.at("width").whole(),
                radius == nullptr ? 0 : radius->whole(),
                {}};
    for (const JsonValue& point : item.at("points").list()) {
      piece.points.push_back(read_point(point));
    }
    path.push_back(std::move(piece));
  }
  return path;
}

MixerPaths read_paths(const JsonValue& value) {
  const auto path = [&](std::string_view key) { return read_path(value.at(key)); };
  return {{path("in1"), path("in2")}, path("body"), {path("out1"), path("out2")}};
}

TableReading read_table(const JsonValue& value) {
  TableReading table{value.at("file").string(),
                     value.at("shape").string(),
                     {},
                     static_cast<std::size_t>(std::max<std::int64_t>(0, value.at("items").whole())),
                     optional_strings(value, "first_items")};
  for (const JsonValue& column : value.at("columns").list()) {
    table.columns.push_back(
        {column.at("heading").string(), column.at("role").string(), column.at("unit").string()});
  }
  return table;
}

// Our own keys of each object, with a space on both sides.
constexpr std::string_view root_keys =
    " format version generator name unit summary chip timing technology board assumed fluids "
    "targets components channels ";
constexpr std::string_view summary_keys =
    " status notices remarks routing_notices algorithm minimize mixers waste reactant depth "
    "components reactant_cost lower_bound chip_um channel_um layer_1_channels run_ms total_ms "
    "carrier_ul vias pump_ul_per_min imbalance fragility simulation other_models cycles "
    "split_error dispense_error share_holding remedies tables targets ";
constexpr std::string_view chip_keys = " size channel_depth droplet_nl cycles period_factor ";
constexpr std::string_view timing_keys = " speed_um_per_ms mixer_ms mixer_resistance_um window_ms ";
constexpr std::string_view fluid_keys =
    " name concentration unit predilution solvent buffer cost load_ul used_ul ";
constexpr std::string_view target_keys = " name requested low high replicates exact units ";
constexpr std::string_view component_keys =
    " id kind fluid target concentration shares release_ms  pressure_pa box ports paths ";
constexpr std::string_view channel_keys = " id from to width layer length stubs ";

bool is_among(std::string_view key, std::string_view words) {
  return key.find(' ') == std::string_view::npos &&
         words.find(' ' + std::string(key) + ' ') != std::string_view::npos;
}

class Reader {
 public:
  Reader(std::string_view text, bool wants_chip) : text_(text), document_(text) {
    const JsonValue& root = document_.root;
    const JsonValue* board = root.find("board");
    const bool has_board = board != nullptr && is_board(*board);
    const bool has_chip = !has_board || root.find("chip") != nullptr;
    is_whole_ = has_technology(root) || !has_chip;
    has_cells_ = has_technology(root) && root.at("technology").find("cells") != nullptr;
    if (is_whole_ && has_board && !(wants_chip && has_chip)) {
      chip_.form = OnBoard{read_board(*board)};
    } else if (is_whole_ && document_.has_routes) {
      chip_.form = Routed();
    }
  }

  NetlistFile run(const Technology& fallback) {
    read_header(document_.root);
    read_fluids(document_.root.at("fluids"));
    read_summary(document_.root.at("summary"));
    if (is_whole_ && !document_.targets.spans.empty()) {
      document_.for_each(document_.targets, [&](const JsonValue& item) { read_target(item); });
    } else {
      document_.for_each(document_.results, [&](const JsonValue& item) { read_request(item); });
    }
    chip_.components.reserve(document_.components.spans.size());
    if (!chip_.is<OnBoard>()) {
      chip_.layout().footprints.reserve(document_.components.spans.size());
      chip_.layout().tracks.reserve(document_.channels.spans.size());
    }
    document_.for_each(document_.components, [&](const JsonValue& item) { read_component(item); });
    chip_.channels.reserve(document_.channels.spans.size());
    document_.for_each(document_.channels, [&](const JsonValue& item) { read_channel(item); });
    components_ = Index();  // what follows needs the memory more
    document_.components = {};
    document_.channels = {};
    if (chip_.is<OnBoard>()) {
      read_board_errors(document_.root, std::get<OnBoard>(chip_.form).board);
    } else {
      read_technology(document_.root, fallback, chip_, file_.stated);
      check_cell_names();
    }
    keep_added_sections(document_.root);
    if (document_.has_routes && !is_whole_) {
      notice("The netlist's routes are ignored, as it does not state its technology.");
    }
    if (file_.faults.empty()) {
      weigh_reactant();
      check_stated_figures(document_, chip_, file_.stated);
    }
    return std::move(file_);
  }

 private:
  void fault(const std::string& id, std::string message) {
    file_.faults.push_back({id, std::move(message), "names"});
  }

  void notice(std::string text) { file_.stated.notices.push_back(std::move(text)); }

  /// Keeps the members of `object` that are not among our own `keys`.
  void keep_added(const JsonValue& object, std::string_view keys, std::string_view path,
                  std::string_view item = "") {
    for (const JsonValue& member : object.members()) {
      // Another tool may have a `route` of its own form, or a `cell` where we have none.
      const bool is_route = path == "channels" && member.key == "route" && document_.has_routes;
      const bool is_cell = path == "components" && member.key == "cell" && has_cells_;
      if (is_cell) cell_names_.emplace_back(chip_.components.size(), member.string());
      if (is_route || is_cell || is_among(member.key, keys)) continue;
      chip_.added_keys[added_keys_path(path, item)].push_back(
          {member.key, std::string(text_.substr(member.span.offset, member.span.size))});
    }
  }

  void keep_added_sections(const JsonValue& root) {
    keep_added(root, root_keys, "");
    keep_added(root.at("summary"), summary_keys, "summary");
    if (chip_.is<OnBoard>()) return;
    keep_added(root.at("chip"), chip_keys, "chip");
    keep_added(root.at("timing"), timing_keys, "timing");
    if (!has_technology(root)) return;
    std::map<std::string_view, std::string> keys_of;
    for (const TechnologyKey& key : technology_keys()) {
      keys_of[key.section] += fmt::format(" {} ", key.name);
    }
    std::string sections;
    for (const auto& [section, keys] : keys_of) {
      sections += fmt::format(" {} ", section);
      if (const JsonValue* own = root.at("technology").find(section)) {
        keep_added(*own, keys, "technology", section);
      }
    }
    keep_added(root.at("technology"), sections, "technology");
  }

  void check_cell_names() {
    for (const auto& [index, name] : cell_names_) {
      const Component& part = chip_.components[index];
      const auto& cell = chip_.technology().cell(part.kind);
      if (cell && cell->name == name) continue;
      fault(part.id, fmt::format("names the cell {}, which is not the technology's {}", name,
                                 name_of(part.kind)));
    }
  }

  /// In a netlist from before release 1.2, the keys that it added belong to other tools.
  [[nodiscard]] bool is_ours() const { return chip_.generator.starts_with("mixsynth "); }

  [[nodiscard]] Mixture empty_mixture() const {
    return Mixture(chip_.in_shares ? std::max<std::size_t>(1, chip_.fluids.size()) : 1);
  }

  void read_header(const JsonValue& root) {
    chip_.name = root.at("name").string();
    chip_.unit = optional_string(root, "unit");
    // Another tool may have used this key for something else.
    if (const JsonValue* maker = root.find("generator");
        maker != nullptr && maker->type == JsonValue::Type::string) {
      chip_.generator = maker->text;
    }
    chip_.in_shares = document_.is_blend;
    if (chip_.is<OnBoard>()) return;
    chip_.layout().size = read_point(root.at("chip").at("size"));
    file_.timing = root.at("timing").span;
    const JsonValue* resistance = root.at("timing").find("mixer_resistance_um");
    file_.lacks_resistance = resistance == nullptr;
    file_.may_get_technology = !document_.has_routes && root.find("technology") == nullptr &&
                               root.find("targets") == nullptr && root.find("assumed") == nullptr;
    if (resistance != nullptr && chip_.is<Placed>()) {
      if (resistance->number() < 1 || resistance->number() > 1'000'000'000'000) {
        resistance->refuse("from 1 to 10^12");
      }
      std::get<Placed>(chip_.form).mixer_resistance =
          mixgraph::round_to_nearest(resistance->number()).get_si();
    }
    for (const std::string_view section : {"summary", "chip"}) {
      if (const JsonValue* cycles = root.at(section).find("cycles")) {
        chip_.layout().cycles = read_count(*cycles);
      }
    }
  }

  void read_summary(const JsonValue& value) {
    using mixgraph::Status;
    file_.summary = value;
    if (!chip_.is<OnBoard>() && value.find("simulation") != nullptr) file_.stated_summary = value;
    Summary& summary = chip_.summary;
    const auto count = [&](std::string_view key) {
      if (value.at(key).whole() < 0) value.at(key).refuse("at least 0");
      return static_cast<std::size_t>(value.at(key).whole());
    };
    summary.counts = {count("mixers"), count("waste"), count("reactant"), count("depth"),
                      count("components")};
    if (const JsonValue* costs = value.find("minimize")) {
      for (const JsonValue& cost : costs->list()) {
        summary.minimize.push_back(read_choice(
            cost, all_costs, "components, waste, reactant, mixers, depth, area or load"));
      }
    }
    if (const JsonValue* cost = value.find("reactant_cost")) summary.reactant_cost = cost->number();
    if (const JsonValue* bound = value.find("lower_bound")) {
      summary.lower_bound = bound->number();
      // Without its bound, a claim to be optimal is dropped.
      if (const JsonValue* status = value.find("status")) {
        summary.status = read_choice(*status, std::array{Status::optimal, Status::feasible},
                                     "optimal or feasible");
      }
    }
    summary.algorithm = optional_string(value, "algorithm");
    summary.notices = optional_strings(value, "notices");
    summary.routing_notices = optional_strings(value, "routing_notices");
    summary.remarks = optional_strings(value, "remarks");
    if (const JsonValue* remedies = value.find("remedies"); remedies != nullptr && is_ours()) {
      if (const JsonValue* tolerance = remedies->find("tolerance")) {
        summary.remedies.tolerance = tolerance->number();
      }
      summary.remedies.predilution = remedies->at("predilution").boolean();
    }
    if (const JsonValue* tables = value.find("tables"); tables != nullptr && is_ours()) {
      for (const JsonValue& table : tables->list()) summary.tables.push_back(read_table(table));
    }
  }

  /// The searches count the reactant's cost in the largest unit that every fluid's is a multiple
  /// of.
  void weigh_reactant() {
    Summary& summary = chip_.summary;
    Rational unit;
    for (const Fluid& fluid : chip_.fluids) {
      unit = mixgraph::common_measure(unit, fluid.cost.value_or(0));
    }
    summary.counts.weighted_reactant =
        summary.reactant_cost && unit != 0
            ? mixgraph::round_to_nearest(*summary.reactant_cost / unit).get_si()
            : static_cast<std::int64_t>(summary.counts.reactant);
  }

  void read_fluids(const JsonValue& list) {
    if (chip_.in_shares && list.list().size() > most_blended_fluids) {
      list.refuse(fmt::format("a list of at most {} in a blend", most_blended_fluids));
    }
    for (const JsonValue& value : list.list()) {
      Fluid fluid{value.at("name").string(), std::nullopt, optional_string(value, "unit")};
      const JsonValue* concentration =
          chip_.in_shares ? value.find("concentration") : &value.at("concentration");
      if (concentration != nullptr) fluid.concentration = concentration->exact();
      if (is_whole_) read_stock(value, fluid);
      if (!fluids_.emplace(fluid.name, chip_.fluids.size()).second) {
        fault("", "two fluids are named " + fluid.name);
      }
      keep_added(value, fluid_keys, "fluids", fluid.name);
      chip_.fluids.push_back(std::move(fluid));
    }
  }

  static void read_stock(const JsonValue& value, Fluid& fluid) {
    if (const JsonValue* times = value.find("predilution")) fluid.predilution = read_count(*times);
    if (const JsonValue* buffer = value.find("buffer")) fluid.is_buffer = buffer->boolean();
    if (const JsonValue* cost = value.find("cost")) fluid.cost = cost->exact();
    fluid.solvent = optional_string(value, "solvent");
  }

  std::uint32_t fluid_named(const std::string& name, const std::string& id) {
    const auto found = fluids_.find(name);
    if (found != fluids_.end()) return found->second;
    fault(id, "names the unknown fluid " + name);
    return 0;
  }

  Mixture read_mixture(const JsonValue& value, const std::string& id) {
    if (!chip_.in_shares) return {value.exact()};
    Mixture shares = empty_mixture();
    for (const JsonValue& share : value.members()) {
      shares[fluid_named(share.key, id)] = share.exact();
    }
    return shares;
  }

  void read_target(const JsonValue& value) {
    const std::string& name = value.at("name").string();
    Target target{name, read_mixture(value.at("requested"), name)};
    if (value.find("low") != nullptr || value.find("high") != nullptr) {
      target.low = read_mixture(value.at("low"), name);
      target.high = read_mixture(value.at("high"), name);
    }
    if (const JsonValue* count = value.find("replicates"); count != nullptr && is_ours()) {
      target.replicates = read_count(*count);
    }
    if (const JsonValue* exact = value.find("exact"); exact != nullptr && is_ours()) {
      target.must_be_exact = exact->boolean();
    }
    if (const JsonValue* units = value.find("units")) {
      target.units.resize(target.requested.size());
      for (const JsonValue& unit : units->members()) {
        target.units[chip_.in_shares ? fluid_named(unit.key, name) : 0] = {unit.list(2)[0].string(),
                                                                           unit.items[1].exact()};
      }
    }
    if (!targets_.emplace(name, chip_.targets.size()).second) {
      fault("", "two targets are named " + name);
    }
    keep_added(value, target_keys, "targets", name);
    chip_.targets.push_back(std::move(target));
  }

  /// Release 1.0 has what was asked only in the summary, and there as concentrations.
  void read_request(const JsonValue& value) {
    const JsonValue* requested = value.find("requested");
    if (requested == nullptr || value.find("name") == nullptr) return;
    const std::string& name = value.at("name").string();
    const auto [entry, is_new] = targets_.emplace(name, chip_.targets.size());
    if (is_new) chip_.targets.push_back({name, empty_mixture()});
    const std::size_t index = chip_.in_shares ? fluid_named(value.at("fluid").string(), name) : 0;
    if (!file_.faults.empty()) return;
    chip_.targets[entry->second].requested[index] =
        requested->exact() / measure_of(chip_, index).first;
  }

  std::uint32_t target_of(const JsonValue& value, const Component& reservoir) {
    const std::string& name = value.at("target").string();
    const auto [entry, is_new] = targets_.emplace(name, chip_.targets.size());
    if (!is_new) return entry->second;
    chip_.targets.push_back({name, reservoir.holds});
    if (!std::exchange(lacks_a_request_, true)) {
      notice("The netlist does not say what every target asked for, such as " + name +
             ", so that is taken to be what it gets.");
    }
    return entry->second;
  }

  void read_dispenser(const JsonValue& value, Component& part) {
    part.label = fluid_named(value.at("fluid").string(), part.id);
    if (file_.faults.empty() && chip_.in_shares) {
      part.holds[part.label] = 1;
    } else if (file_.faults.empty()) {
      part.holds[0] = *chip_.fluids[part.label].concentration;
    }
  }

  void read_footprint(const JsonValue& value, Kind kind) {
    Footprint& footprint = chip_.layout().footprints.emplace_back();
    const auto& box = value.at("box").list(4);
    footprint.box = {box[0].whole(), box[1].whole(), box[2].whole(), box[3].whole()};
    const auto names = port_names(kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      footprint.ports[port] = read_point(value.at("ports").at(names[port]));
    }
    const auto of_pump = [&](std::string_view key, std::vector<Span>& spans) -> Rational {
      spans.push_back(kind == Kind::dispenser ? value.at(key).span : Span());
      return kind == Kind::dispenser ? value.at(key).number() : 0;
    };
    footprint.release_ms = of_pump("release_ms", file_.releases);
    if (!chip_.is<Routed>()) return;
    chip_.routed().pressures_pa.push_back(of_pump("pressure_pa", file_.pressures));
    const JsonValue* paths = kind == Kind::mixer ? value.find("paths") : nullptr;
    chip_.routed().paths.push_back(paths != nullptr ? read_paths(*paths) : MixerPaths());
  }

  void read_track(const JsonValue& value, Channel& channel) {
    Track& track = chip_.layout().tracks.emplace_back();
    track.width = value.at("width").whole();
    track.layer = value.at("layer").whole();
    channel.length = value.at("length").whole();
    file_.lengths.push_back(value.at("length").span);
    file_.widths.push_back(value.at("width").span);
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& ends = value.at("stubs").list(2)[side].list(2);
      track.stubs[side] = {read_point(ends[0]), read_point(ends[1])};
    }
    if (!chip_.is<Routed>()) return;
    const JsonValue* route = value.find("route");
    chip_.routed().routes.push_back(route != nullptr ? read_path(*route) : Path());
  }

  void read_component(const JsonValue& value) {
    Component part;
    part.id = value.at("id").string();
    part.kind = read_choice(value.at("kind"), all_kinds, "dispenser, mixer, reservoir or waste");
    if (!chip_.is<OnBoard>()) read_footprint(value, part.kind);
    const bool states_contents = part.kind == Kind::mixer || part.kind == Kind::reservoir;
    part.holds = states_contents
                     ? read_mixture(value.at(chip_.in_shares ? "shares" : "concentration"), part.id)
                     : empty_mixture();
    if (part.kind == Kind::dispenser) read_dispenser(value, part);
    if (part.kind == Kind::reservoir) part.label = target_of(value, part);
    if (!components_.emplace(part.id, chip_.components.size()).second) {
      fault(part.id, "is the id of two components");
    }
    keep_added(value, component_keys, "components", part.id);
    chip_.components.push_back(std::move(part));
  }

  End read_end(const JsonValue& value, const std::string& id) {
    const std::string& name = value.list(2)[0].string();
    const std::string& port = value.items[1].string();
    const auto found = components_.find(name);
    if (found == components_.end()) {
      fault(id, "names the unknown component " + name);
      return {};
    }
    const auto names = port_names(chip_.components[found->second].kind);
    const auto at = std::ranges::find(names, port);
    if (at == names.end()) {
      fault(id, fmt::format("names port {}, which {} does not have", port, name));
    }
    return {found->second, static_cast<std::uint32_t>(at - names.begin())};
  }

  void read_channel(const JsonValue& value) {
    Channel channel;
    channel.id = value.at("id").string();
    channel.from = read_end(value.at("from"), channel.id);
    channel.to = read_end(value.at("to"), channel.id);
    if (!chip_.is<OnBoard>()) read_track(value, channel);
    if (file_.faults.empty() && chip_.components[channel.to.component].kind == Kind::waste) {
      chip_.components[channel.to.component].holds = chip_.components[channel.from.component].holds;
    }
    keep_added(value, channel_keys, "channels", channel.id);
    chip_.channels.push_back(std::move(channel));
  }

  std::string_view text_;
  Document document_;
  /// False for a netlist of release 1.0, in which the keys of later ones belong to other tools.
  bool is_whole_ = false;
  bool has_cells_ = false;
  bool lacks_a_request_ = false;
  NetlistFile file_;
  Netlist& chip_ = file_.chip;
  Index fluids_;
  Index targets_;
  Index components_;
  std::vector<std::pair<std::size_t, std::string>> cell_names_;
};

}  // namespace

NetlistFile read_netlist(std::string_view text, const Technology& fallback, bool wants_chip) {
  return Reader(text, wants_chip).run(fallback);
}

Inspection check(const NetlistFile& file) {
  Inspection all = file.faults.empty() ? check(file.chip) : Inspection{file.faults, {}};
  const auto& [faults, notices] = file.stated;
  all.faults.insert(all.faults.end(), faults.begin(), faults.end());
  all.notices.insert(all.notices.begin(), notices.begin(), notices.end());
  return all;
}

}  // namespace netlist
