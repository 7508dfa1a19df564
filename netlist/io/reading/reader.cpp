#include "netlist/io/reading/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/formats.h"
#include "netlist/io/reading/sections.h"
#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

using Index = std::unordered_map<std::string, std::uint32_t>;

Point read_point(const JsonValue& value) {
  const auto [x, y] = value.pair();
  return {x, y};
}

std::int64_t read_count(const JsonValue& value) {
  if (value.whole() < 1) value.refuse("at least 1");
  return value.whole();
}

Path read_path(const JsonValue& value) {
  return value.each([](const JsonValue& piece) {
    return Piece{piece.at("layer").whole(), piece.at("width").whole(), piece["radius"].whole(),
                 piece.at("points").each(read_point)};
  });
}

MixerPaths read_paths(const JsonValue& value) {
  const auto path = [&](std::string_view key) { return read_path(value.at(key)); };
  return {{path("in1"), path("in2")}, path("body"), {path("out1"), path("out2")}};
}

TableReading read_table(const JsonValue& value) {
  const auto read_column = [](const JsonValue& column) -> TableReading::Column {
    return {column.at("heading").string(), column.at("role").string(), column.at("unit").string()};
  };
  return {value.at("file").string(), value.at("shape").string(),
          value.at("columns").each(read_column),
          static_cast<std::size_t>(std::max<std::int64_t>(0, value.at("items").whole())),
          value["first_items"].each(&JsonValue::string)};
}

void require_header(const JsonValue& root) {
  if (const JsonValue& format = root["format"]; format.text != "mixsynth-netlist") {
    throw ReadError((format ? format : root).offset,
                    R"(this is not a mixsynth netlist: its "format" must be "mixsynth-netlist")");
  }
  const JsonValue& version = root.at("version");
  if (version.whole() != 1) {
    throw ReadError(
        version.offset,
        fmt::format("this netlist is of version {}, and this mixsynth reads version 1{}",
                    version.whole(), version.whole() > 1 ? "; use a newer mixsynth" : ""));
  }
}

/// A router written for release 1.0 may have put something of its own under `route`.
bool has_pieces(const JsonValue& channel) {
  const JsonValue& route = channel["route"];
  return route.type == JsonValue::Type::list && !route.list().empty() &&
         route.list()[0].has("points");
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
  explicit Reader(const JsonValue& root) : root_(root) {}

  NetlistFile run(const Technology& fallback, bool wants_chip) {
    choose_form(wants_chip);
    read_header();
    read_fluids(root_.at("fluids"));
    read_summary(root_.at("summary"));
    if (const JsonValue& targets = root_["targets"];
        is_whole_ && targets.type == JsonValue::Type::list) {
      targets.for_each([&](const JsonValue& item) { read_target(item); });
    }
    if (chip_.targets.empty()) {
      root_["summary"]["targets"].for_each([&](const JsonValue& item) { read_request(item); });
    }
    root_["components"].for_each([&](const JsonValue& item) { read_component(item); });
    root_["channels"].for_each([&](const JsonValue& item) { read_channel(item); });
    components_ = Index();  // what follows needs the memory more
    if (chip_.is<OnBoard>()) {
      read_board_errors(root_, std::get<OnBoard>(chip_.form).board);
    } else {
      read_technology(root_, fallback, chip_, file_.stated);
      check_cell_names();
    }
    keep_added_sections();
    if (file_.has_routes && !is_whole_) {
      notice("The netlist's routes are ignored, as it does not state its technology.");
    }
    if (file_.faults.empty()) {
      weigh_reactant();
      check_stated_figures(root_, chip_, file_.stated);
    }
    return std::move(file_);
  }

 private:
  void choose_form(bool wants_chip) {
    std::size_t components = 0;
    std::size_t channels = 0;
    root_.at("components").for_each([&](const JsonValue& item) {
      ++components;
      chip_.in_shares = chip_.in_shares || item.has("shares");
    });
    root_.at("channels").for_each([&](const JsonValue& item) {
      ++channels;
      file_.has_routes = file_.has_routes || has_pieces(item);
    });
    chip_.components.reserve(components);
    chip_.channels.reserve(channels);
    // Earlier releases left the key of a board free for other tools.
    const bool has_board = root_["board"].has("mix_moves");
    const bool has_chip = !has_board || root_["chip"];
    is_whole_ = has_technology(root_) || !has_chip;
    if (is_whole_ && has_board && !(wants_chip && has_chip)) {
      chip_.form = OnBoard{read_board(root_["board"])};
      return;
    }
    if (is_whole_ && file_.has_routes) chip_.form = Routed();
    chip_.layout().footprints.reserve(components);
    chip_.layout().tracks.reserve(channels);
  }

  void fault(const std::string& id, std::string message) {
    file_.faults.push_back({id, std::move(message), "names"});
  }

  void notice(std::string text) { file_.stated.notices.push_back(std::move(text)); }

  /// Keeps the members of `object` that are not among our own `keys`.
  void keep_added(const JsonValue& object, std::string_view keys, std::string_view path,
                  std::string_view item = "") {
    for (const JsonValue& member : object.members()) {
      // Another tool may have a `route` of its own form, or a `cell` where we have none.
      const bool is_route = path == "channels" && member.key == "route" && file_.has_routes;
      const bool is_cell =
          path == "components" && member.key == "cell" && root_["technology"].has("cells");
      if (is_cell) cell_names_.emplace_back(chip_.components.size(), member.string());
      if (is_route || is_cell || is_among(member.key, keys)) continue;
      chip_.added_keys[added_keys_path(path, item)].push_back(
          {member.key, std::string(member.json)});
    }
  }

  void keep_added_sections() {
    keep_added(root_, root_keys, "");
    keep_added(root_["summary"], summary_keys, "summary");
    if (chip_.is<OnBoard>()) return;
    keep_added(root_["chip"], chip_keys, "chip");
    keep_added(root_["timing"], timing_keys, "timing");
    if (!has_technology(root_)) return;
    std::map<std::string_view, std::string> keys_of;
    for (const TechnologyKey& key : technology_keys()) {
      keys_of[key.section] += fmt::format(" {} ", key.name);
    }
    std::string sections;
    for (const auto& [section, keys] : keys_of) {
      sections += fmt::format(" {} ", section);
      keep_added(root_["technology"][section], keys, "technology", section);
    }
    keep_added(root_["technology"], sections, "technology");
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

  void read_header() {
    chip_.name = root_.at("name").string();
    chip_.unit = root_["unit"].string();
    // Another tool may have used this key for something else.
    if (root_["generator"].type == JsonValue::Type::string) {
      chip_.generator = root_["generator"].text;
    }
    if (chip_.is<OnBoard>()) return;
    chip_.layout().size = read_point(root_.at("chip").at("size"));
    file_.timing_offset = root_.at("timing").offset;
    if (const JsonValue& resistance = root_["timing"]["mixer_resistance_um"];
        resistance && chip_.is<Placed>()) {
      if (resistance.number() < 1 || resistance.number() > 1'000'000'000'000) {
        resistance.refuse("from 1 to 10^12");
      }
      std::get<Placed>(chip_.form).mixer_resistance =
          mixgraph::round_to_nearest(resistance.number()).get_si();
    }
    for (const std::string_view section : {"summary", "chip"}) {
      if (const JsonValue& cycles = root_.at(section)["cycles"]) {
        chip_.layout().cycles = read_count(cycles);
      }
    }
  }

  void read_summary(const JsonValue& value) {
    using mixgraph::Status;
    if (!chip_.is<OnBoard>() && value["simulation"]) file_.stated_summary = value.json;
    Summary& summary = chip_.summary;
    const auto count = [&](std::string_view key) {
      if (value.at(key).whole() < 0) value[key].refuse("at least 0");
      return static_cast<std::size_t>(value[key].whole());
    };
    summary.counts = {count("mixers"), count("waste"), count("reactant"), count("depth"),
                      count("components")};
    summary.minimize =
        value["minimize"].each([](const JsonValue& cost) { return cost.one_of(all_costs); });
    if (const JsonValue& cost = value["reactant_cost"]) summary.reactant_cost = cost.number();
    summary.lower_bound = value["lower_bound"].number();
    // Without its bound, a claim to be optimal is dropped.
    if (value["lower_bound"] && value["status"]) {
      summary.status = value["status"].one_of(std::array{Status::optimal, Status::feasible});
    }
    summary.algorithm = value["algorithm"].string();
    summary.notices = value["notices"].each(&JsonValue::string);
    summary.routing_notices = value["routing_notices"].each(&JsonValue::string);
    summary.remarks = value["remarks"].each(&JsonValue::string);
    if (!is_ours()) return;
    if (const JsonValue& remedies = value["remedies"]) {
      if (remedies["tolerance"]) summary.remedies.tolerance = remedies["tolerance"].number();
      summary.remedies.predilution = remedies.at("predilution").boolean();
    }
    summary.tables = value["tables"].each(read_table);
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
      Fluid fluid{value.at("name").string(), std::nullopt, value["unit"].string()};
      if (!chip_.in_shares || value["concentration"]) {
        fluid.concentration = value.at("concentration").exact();
      }
      if (is_whole_) {
        if (const JsonValue& times = value["predilution"]) fluid.predilution = read_count(times);
        fluid.is_buffer = value["buffer"].boolean();
        if (const JsonValue& cost = value["cost"]) fluid.cost = cost.exact();
        fluid.solvent = value["solvent"].string();
      }
      if (!fluids_.emplace(fluid.name, chip_.fluids.size()).second) {
        fault("", "two fluids are named " + fluid.name);
      }
      keep_added(value, fluid_keys, "fluids", fluid.name);
      chip_.fluids.push_back(std::move(fluid));
    }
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
    if (value["low"] || value["high"]) {
      target.low = read_mixture(value.at("low"), name);
      target.high = read_mixture(value.at("high"), name);
    }
    if (is_ours() && value["replicates"]) target.replicates = read_count(value["replicates"]);
    target.must_be_exact = is_ours() && value["exact"].boolean();
    if (value["units"]) target.units.resize(target.requested.size());
    for (const JsonValue& unit : value["units"].members()) {
      const std::size_t index = chip_.in_shares ? fluid_named(unit.key, name) : 0;
      target.units[index] = {unit.list(2)[0].string(), unit.list(2)[1].exact()};
    }
    if (!targets_.emplace(name, chip_.targets.size()).second) {
      fault("", "two targets are named " + name);
    }
    keep_added(value, target_keys, "targets", name);
    chip_.targets.push_back(std::move(target));
  }

  /// Release 1.0 has what was asked only in the summary, and there as concentrations.
  void read_request(const JsonValue& value) {
    if (!value["requested"] || !value["name"]) return;
    const std::string& name = value.at("name").string();
    const auto [entry, is_new] = targets_.emplace(name, chip_.targets.size());
    if (is_new) chip_.targets.push_back({name, empty_mixture()});
    const std::size_t index = chip_.in_shares ? fluid_named(value.at("fluid").string(), name) : 0;
    if (!file_.faults.empty()) return;
    chip_.targets[entry->second].requested[index] =
        value["requested"].exact() / measure_of(chip_, index).first;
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

  void read_footprint(const JsonValue& value, Kind kind) {
    Footprint& footprint = chip_.layout().footprints.emplace_back();
    const auto& box = value.at("box").list(4);
    footprint.box = {box[0].whole(), box[1].whole(), box[2].whole(), box[3].whole()};
    const auto names = port_names(kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      footprint.ports[port] = read_point(value.at("ports").at(names[port]));
    }
    const bool has_pump = kind == Kind::dispenser;
    if (has_pump) footprint.release_ms = value.at("release_ms").number();
    if (!chip_.is<Routed>()) return;
    chip_.routed().pressures_pa.push_back(has_pump ? value.at("pressure_pa").number() : 0);
    const bool has_paths = kind == Kind::mixer && value["paths"];
    chip_.routed().paths.push_back(has_paths ? read_paths(value["paths"]) : MixerPaths());
  }

  void read_track(const JsonValue& value, Channel& channel) {
    Track& track = chip_.layout().tracks.emplace_back();
    track.width = value.at("width").whole();
    track.layer = value.at("layer").whole();
    channel.length = value.at("length").whole();
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& ends = value.at("stubs").list(2)[side].list(2);
      track.stubs[side] = {read_point(ends[0]), read_point(ends[1])};
    }
    if (chip_.is<Routed>()) chip_.routed().routes.push_back(read_path(value["route"]));
  }

  void read_component(const JsonValue& value) {
    Component part;
    part.id = value.at("id").string();
    part.kind = value.at("kind").one_of(all_kinds);
    if (!chip_.is<OnBoard>()) read_footprint(value, part.kind);
    const bool states_contents = part.kind == Kind::mixer || part.kind == Kind::reservoir;
    part.holds = states_contents
                     ? read_mixture(value.at(chip_.in_shares ? "shares" : "concentration"), part.id)
                     : empty_mixture();
    if (part.kind == Kind::dispenser) part.label = fluid_named(value.at("fluid").string(), part.id);
    if (part.kind == Kind::dispenser && file_.faults.empty()) {
      part.holds[chip_.in_shares ? part.label : 0] =
          chip_.in_shares ? 1 : *chip_.fluids[part.label].concentration;
    }
    if (part.kind == Kind::reservoir) part.label = target_of(value, part);
    if (!components_.emplace(part.id, chip_.components.size()).second) {
      fault(part.id, "is the id of two components");
    }
    keep_added(value, component_keys, "components", part.id);
    chip_.components.push_back(std::move(part));
  }

  End read_end(const JsonValue& value, const std::string& id) {
    const std::string& name = value.list(2)[0].string();
    const std::string& port = value.list(2)[1].string();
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

  const JsonValue& root_;
  /// False for a netlist of release 1.0, in which the keys of later ones belong to other tools.
  bool is_whole_ = false;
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
  const JsonValue root(text);
  require_header(root);
  return Reader(root).run(fallback, wants_chip);
}

Inspection check(const NetlistFile& file) {
  Inspection all = file.faults.empty() ? check(file.chip) : Inspection{file.faults, {}};
  const auto& [faults, notices] = file.stated;
  all.faults.insert(all.faults.end(), faults.begin(), faults.end());
  all.notices.insert(all.notices.begin(), notices.begin(), notices.end());
  return all;
}

}  // namespace netlist
