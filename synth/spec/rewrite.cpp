#include "synth/spec/rewrite.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "netlist/text/json.h"
#include "synth/limits.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using netlist::JsonWriter;

Spec read_again(const Spec& spec, const SpecOverrides& overrides) {
  Spec again = parse_spec(spec.source->bytes, spec.source->path, overrides);
  again.problem.minimize = spec.problem.minimize;
  again.minimizes_area = spec.minimizes_area;
  again.minimizes_load = spec.minimizes_load;
  return again;
}

/// Whether a reader of JSON gives this very text back, if it has no quotes.
bool is_bare_in_json(const std::string& text) {
  constexpr std::size_t exact_digits = 15;
  return text == "true" || text == "false" || text == "0" ||
         (!text.empty() && text.size() <= exact_digits && text[0] != '0' &&
          std::ranges::all_of(text, is_digit));
}

/// Copies the values of one file.
struct Copier {
  std::filesystem::path folder;
  JsonWriter& out;

  /// `at` is the path of keys to `map` or to the list that it stands in, each after a dot.
  void members(const Node& map, const std::string& at, const Words& left_out) const {
    std::set<std::string> seen;
    for (const auto& [name, node, is_inherited] : map.entries) {
      const std::string key = key_form(name->text);
      const bool is_overridden = !seen.insert(key).second && is_inherited;
      if (is_overridden || std::ranges::count(left_out, key) > 0) continue;
      out.key(name->text);
      value(*node, fmt::format("{}.{}", at, key));
    }
  }

  void value(const Node& node, const std::string& at) const {
    const bool is_path = is_one_of(at, ".technology .board.device .targets.file .inputs.file") ||
                         (at.starts_with(".technology.cells.") && at.ends_with(".gds"));
    if (node.is_map()) {
      out.begin_object();
      members(node, at, at.starts_with(".stock") ? Words{"predilute"} : Words());
      out.end();
    } else if (node.is_list()) {
      out.begin_list();
      for (const Node* item : node.items) value(*item, at);
      out.end();
    } else if (node.is_text() && is_path) {
      out.value(absolute(folder / node.text).string());
    } else if (node.is_text()) {
      out.raw(is_bare_in_json(node.text) ? node.text : netlist::json_string(node.text));
    } else {
      out.value(nullptr);
    }
  }
};

void write_graph(const Spec& spec, const mixgraph::MixingGraph& graph, JsonWriter& out) {
  const std::vector<netlist::Fluid> fluids = fluids_of(spec);
  std::string prefix = "m";
  const auto is_alike = [&](const netlist::Fluid& fluid) { return fluid.name.starts_with(prefix); };
  while (std::ranges::any_of(fluids, is_alike)) prefix += '_';
  std::vector<std::string> names;
  std::vector<std::vector<std::string>> sources(spec.problem.targets.size());
  out.begin_object(JsonWriter::Wrap::lines).key("mixers").begin_object();
  for (int mixers = 0; const auto& [kind, label, from] : graph.nodes) {
    names.push_back(kind == mixgraph::Kind::dispenser ? fluids[label].name : "");
    if (kind == mixgraph::Kind::reservoir) sources[label].push_back(names[from[0]]);
    if (kind != mixgraph::Kind::mixer) continue;
    names.back() = prefix + std::to_string(++mixers);
    out.key(names.back()).tuple(names[from[0]], names[from[1]]);
  }
  out.end().key("targets").begin_object();
  for (std::size_t t = 0; t < sources.size(); ++t) {
    out.member(spec.problem.targets[t].name, sources[t]);
  }
  out.end();
  if (std::ranges::max(fluids, {}, &netlist::Fluid::predilution).predilution > 1) {
    out.key("predilution").begin_object();
    for (const netlist::Fluid& fluid : fluids) {
      if (fluid.predilution > 1) out.member(fluid.name, fluid.predilution);
    }
    out.end();
  }
  out.end();
}

}  // namespace

std::vector<mixgraph::Cost> read_costs(const Node& node) {
  Words names;
  for (const mixgraph::Cost cost : netlist::all_costs) names.push_back(name_of(cost));
  std::vector<mixgraph::Cost> costs;
  for (const Node* item : node.as_list()) {
    for (const std::string_view name : split(text_of(*item, "cost"), ',')) {
      const Node word{Node::Type::text, DecimalMark::unknown, item->place, std::string(name)};
      const mixgraph::Cost cost = netlist::all_costs[choice(word, "cost", names)];
      if (std::ranges::count(costs, cost) > 0) {
        item->refuse(quote(name) + " is to be minimized twice; keep one");
      }
      if (cost == mixgraph::Cost::area && !costs.empty()) {
        item->refuse("'area' cannot break ties; put it first, or leave it out");
      }
      costs.push_back(cost);
    }
  }
  if (costs.empty()) node.refuse("'minimize' is empty; list some of " + either(names));
  return costs;
}

Spec with_least_tolerance(const Spec& spec, const mixgraph::Rational& tolerance) {
  SpecOverrides wider = spec.source->overrides;
  wider.least_tolerance = tolerance;
  return read_again(spec, wider);
}

Spec with_predilution(const Spec& spec) {
  SpecOverrides diluted = spec.source->overrides;
  diluted.predilute = true;
  return read_again(spec, diluted);
}

std::string spec_json(const Spec& spec, const std::string& name,
                      const mixgraph::MixingGraph& graph) {
  const SpecOverrides& overrides = spec.source->overrides;
  return netlist::json_text([&](JsonWriter& out) {
    Documents documents;
    Words replaced = {"name", "minimize", "graph"};
    out.begin_object(JsonWriter::Wrap::lines).member("name", name);
    for (const auto& [key, error] : {std::pair("split_error", overrides.split_error),
                                     std::pair("dispense_error", overrides.dispense_error)}) {
      if (error) out.member(replaced.emplace_back(key), mixgraph::plain_text(*error * 100) + "%");
    }
    if (const std::filesystem::path board = overrides.board_name; !board.empty()) {
      out.key(replaced.emplace_back("board"));
      if (key_form(overrides.board_name) == "opendrop") {
        out.value("opendrop");
      } else {
        Copier{board.parent_path(), out}.value(
            parse_yaml(board.string(), read_input(board, most_spec_bytes), documents), ".board");
      }
    }
    Copier{spec.source->path.parent_path(), out}.members(
        parse_yaml(name, spec.source->bytes, documents), "", replaced);
    write_graph(spec, graph, out.key("graph"));
    out.end();
  });
}

}  // namespace synth
