// The keys that every job has.
#include "synth/spec.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "netlist/model/technology_keys.h"
#include "synth/limits.h"
#include "synth/spec/context.h"
#include "synth/spec/rewrite.h"

namespace synth {
namespace {

struct JobReader {
  std::string_view name;
  /// Its own keys, between spaces.
  std::string_view keys;
  void (*read)(const Fields&, Context&);
};

/// In the order of `mixgraph::Job`.
constexpr auto jobs =
    std::to_array<JobReader>({{"mix", "inputs", read_mix},
                              {"dilute", "targets stock buffer diluent replicates", read_dilute},
                              {"blend", "targets stocks buffer diluent replicates", read_blend},
                              {"reach", "inputs targets replicates", read_reach}});

/// Without a job that is known, the keys of all.
Words keys_of(std::optional<std::size_t> job) {
  Words keys = {"job"};
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    for (const std::string_view key : job.value_or(j) == j ? split(jobs[j].keys, ' ') : Words()) {
      if (std::ranges::count(keys, key) == 0) keys.push_back(key);
    }
  }
  keys.insert(keys.end(), {"name", "unit", "tolerance", "volume", "split_error", "dispense_error",
                           "dead_volume", "ideal", "minimize", "limits", "technology", "board",
                           "graph", "version"});
  return keys;
}

void read_name(const Node& node, Spec& spec) {
  spec.name = name_in(node);
  if (spec.name.find_first_of("/\\") != std::string::npos || spec.name.starts_with('.')) {
    node.refuse(
        "the name starts each output file's, so it cannot have a slash or start with a dot; choose "
        "a folder with -o");
  }
}

void read_limits(const Node& node, mixgraph::Limits& limits) {
  const Fields fields(node, "'limits'", {"depth", "mixers", "waste"});
  constexpr std::size_t most = 1'000'000'000;
  fields.set("depth", limits.depth, read_whole, 0, most);
  fields.set("mixers", limits.mixers, read_whole, 0, most);
  fields.set("waste", limits.waste, read_whole, 0, most);
}

/// The key `technology`: a file's name, or its keys in place.
void read_process(const Node& node, Context& context) {
  Spec& spec = context.spec;
  const Node* root = &node;
  std::filesystem::path folder = context.folder;
  if (node.is_text()) {
    auto [name, bytes] = context.open(node, "technology");
    folder = std::filesystem::path(name).parent_path();
    root = &parse_yaml(std::move(name), std::move(bytes), context.documents);
  }
  spec.technology_places = read_technology(*root, spec.technology, folder, spec.files);
  spec.problem.limits.planar = spec.technology.layers == 1;
}

/// A spec that was written for a chip may state errors that no board keeps to.
void warn_of_chip_errors(const Spec& spec, Diagnostics& diagnostics) {
  const auto warn = [&](const std::string& key, const std::optional<Rational>& stated,
                        const Rational& own) {
    if (stated.value_or(own) < own) {
      diagnostics.notice(
          key,
          "Warning: the {} of {} replaces the board's own {}, so the verdict is too kind unless "
          "your board is that even. Leave it out if it was meant for a chip.",
          key, netlist::percent_text(*stated), netlist::percent_text(own));
    } else if (!stated && spec.technology_places.states("droplet." + key)) {
      diagnostics.notice(key,
                         "The technology's {0} is that of a chip. The board has its own {1}; set "
                         "that as 'board: {{{0}: ...}}'.",
                         key, netlist::percent_text(own));
    }
  };
  warn("split_error", spec.problem.split_error, spec.board->errors.split);
  warn("dispense_error", spec.problem.dispense_error, spec.board->errors.dispense);
}

void read_errors(const Fields& job, Context& context) {
  Spec& spec = context.spec;
  const auto read = [&](std::string_view key, const char* what, std::optional<Rational>& error) {
    job.read(key, [&](const Node& node) { error = error.value_or(read_percentage(node, what)); });
  };
  read("split_error", "split error", spec.problem.split_error);
  read("dispense_error", "dispense error", spec.problem.dispense_error);
  if (spec.board) warn_of_chip_errors(spec, context.diagnostics);
  mixgraph::DeviceErrors& device = spec.board ? spec.board->errors : spec.technology.errors;
  device = {spec.problem.split_error.value_or(device.split),
            spec.problem.dispense_error.value_or(device.dispense)};
  job.read("ideal", [&](const Node& node) {
    const std::optional<bool> ideal = truth_of(node, "ideal");
    if (!ideal) node.refuse("'ideal' is true or false");
    context.overrides.ideal |= *ideal;
  });
  if (!context.overrides.ideal) spec.problem.device = device;
}

void read_job_tolerance(const Node& node, const Fields& job, Context& context) {
  mixgraph::Problem& problem = context.spec.problem;
  context.tolerance = read_tolerance(node);
  problem.tightest = context.tolerance->tightest;
  if (!problem.tightest) return;
  if (!problem.split_error && job.find("split_error") == nullptr && !problem.dispense_error &&
      job.find("dispense_error") == nullptr) {
    node.refuse(
        "the tightest tolerance depends on how unevenly droplets split; add a key such as "
        "'split_error: 1%'");
  }
  if (!problem.limits.mixers && job.find("graph") == nullptr) {
    node.refuse("a larger chip can always be more accurate; add a size, as 'limits: {mixers: 12}'");
  }
}

/// `area` and `load` go to the spec, and the others to its problem.
void set_costs(Spec& spec, std::vector<mixgraph::Cost> costs) {
  spec.minimizes_load = costs[0] == mixgraph::Cost::load;
  // Behind another cost it cannot choose the droplets of a cycle, and is then just the reactant.
  if (!spec.minimizes_load && std::ranges::count(costs, mixgraph::Cost::reactant) == 0) {
    std::ranges::replace(costs, mixgraph::Cost::load, mixgraph::Cost::reactant);
  }
  std::erase(costs, mixgraph::Cost::load);
  spec.minimizes_area = std::erase(costs, mixgraph::Cost::area) > 0;
  spec.problem.minimize = costs.empty() ? mixgraph::Problem().minimize : std::move(costs);
}

void read_common(const Fields& job, Context& context) {
  Spec& spec = context.spec;
  job.read("version", [](const Node& node) { text_of(node, "version"); });
  job.read("name", [&](const Node& node) { read_name(node, spec); });
  job.read("technology", [&](const Node& node) { read_process(node, context); });
  job.read("board", [&](const Node& node) {
    spec.board = spec.board.value_or(read_board(node, context));
    spec.technology_places.stated["board"] = diagnostic_at(node.place);
  });
  // What limits a chip with channels does not limit a run.
  if (spec.board) spec.problem.limits.planar = false;
  job.read("dead_volume",
           [&](const Node& node) { spec.technology.dead_volume_ul = read_dead_volume(node); });
  job.read("limits", [&](const Node& node) { read_limits(node, spec.problem.limits); });
  read_errors(job, context);
  job.read("tolerance", [&](const Node& node) { read_job_tolerance(node, job, context); });
  if (const auto& least = context.overrides.least_tolerance) context.tolerance = {*least};
  job.read("volume", [&](const Node& node) {
    read_volume(node);
    context.volume = &node;
  });
  job.set("replicates", context.replicates, read_whole, 1, most_droplets);
  job.read("minimize", [&](const Node& node) {
    set_costs(spec, read_costs(node));
    spec.technology_places.stated["minimize"] = diagnostic_at(node.place);
  });
  job.read("unit", [&](const Node& node) { context.unit = read_concentration_unit(node); });
  // Without the unit, every bare number would get an error of its own.
  if (job.find("unit") != nullptr && !context.unit) throw Refusal::already_reported();
}

void read_root(const Node& root, Context& context) {
  if (root.type == Node::Type::empty) {
    root.refuse("this spec is empty; start it with a line such as 'job: dilute'");
  }
  require_version(root);
  std::optional<std::size_t> kind;
  if (const Node* node = peek(root, "job"); node != nullptr && node->type != Node::Type::empty) {
    attempt([&] { kind = choice(*node, "job", names_of(jobs)); });
    context.spec.job_place = diagnostic_at(node->place);
    context.spec.technology_places.stated[""] = context.spec.job_place;
  }
  const Fields job(root, kind ? fmt::format("a {} job", jobs[*kind].name) : "a spec",
                   keys_of(kind));
  context.has_graph = job.find("graph") != nullptr;
  if (context.has_graph) context.predilution = peek(*job.find("graph"), "predilution");
  read_common(job, context);
  static_cast<void>(job.at("job", "dilute"));
  if (!kind) return;
  context.spec.problem.job = static_cast<mixgraph::Job>(*kind);
  jobs[*kind].read(job, context);
  // A graph names fluids and targets, and one that could not be read would seem unknown.
  if (context.diagnostics.has_errors()) return;
  job.read("graph", [&](const Node& node) {
    if (context.predilution != nullptr) {
      context.predilution->refuse("a stock is diluted in the buffer, and this job has none");
    }
    Spec& spec = context.spec;
    spec.graph = read_graph(node, spec.problem);
    if (!fit_cycles(spec, spec.graph->graph)) {
      context.diagnostics.notice(
          "volume", "A board makes each droplet of the spec's graph once, so 'volume' is not met.");
    }
  });
}

/// The file's stem, short enough to take an ending.
std::string default_name(const std::filesystem::path& path) {
  std::string name = path == "-" ? "chip" : path.stem().string();
  while (name.size() > most_name_bytes) {
    while (name.size() > 1 && is_continuation(name.back())) name.pop_back();
    name.pop_back();
  }
  name = decode(std::move(name)).text;
  std::ranges::replace_if(name, is_unprintable, '_');
  return name.empty() ? "chip" : name;
}

}  // namespace

Context::File Context::open(const Node& node, std::string_view what) {
  const std::string& name = text_of(node, what);
  if (!is_printable(name)) {
    node.refuse(
        "this file name has a control character; write '/' between folders, or use single quotes");
  }
  std::filesystem::path path = folder / name;
  std::error_code ignored;
  if (!exists(path, ignored)) path = folder / replaced(name, "\\", "/");
  if (path == "-") path = "./-";
  if (spec.files.size() > 100) {
    node.refuse("this spec names more than the limit of 100 files; join some");
  }
  try {
    File file{path.string(), read_regular_file(path, most_spec_bytes)};
    spec.files.push_back(path);
    return file;
  } catch (const std::runtime_error& error) {
    node.refuse("cannot read {}: {}; a path is relative to the spec", quote(name), error.what());
  }
}

void require_version(const Node& root) {
  const Node* version = peek(root, "version");
  if (version == nullptr || !version->is_text() || version->text == "1" || version->text == "1.0") {
    return;
  }
  version->place.fatal(
      "this file is of version {}, and this mixsynth reads version 1; use a newer mixsynth, or "
      "write 'version: 1'",
      quote(version->text));
}

Spec parse_spec(std::string bytes, const std::filesystem::path& path,
                const SpecOverrides& overrides) {
  for (const std::optional<Rational>& error : {overrides.split_error, overrides.dispense_error}) {
    if (error && (*error < 0 || *error >= 1)) {
      throw std::invalid_argument("a split or dispense error must be from 0 to under 1");
    }
  }
  Documents documents;
  Spec spec;
  spec.name = default_name(path);
  spec.technology = default_technology();
  spec.problem.split_error = overrides.split_error;
  spec.problem.dispense_error = overrides.dispense_error;
  spec.board = overrides.board;
  if (path != "-") spec.files.push_back(path);
  Context context{documents, documents.diagnostics, spec, path.parent_path(), overrides};
  spec.source = std::make_shared<const SpecSource>(SpecSource{bytes, path, overrides});
  const Node& root = parse_yaml(input_name(path), std::move(bytes), documents);
  attempt([&] { read_root(root, context); });
  documents.diagnostics.stop_on_errors();
  if (!overrides.minimize.empty()) set_costs(spec, overrides.minimize);
  spec.notices = documents.diagnostics.notices();
  return spec;
}

Spec read_spec(const std::filesystem::path& path, const SpecOverrides& overrides) {
  return parse_spec(read_input(path, most_spec_bytes), path, overrides);
}

std::vector<netlist::Fluid> fluids_of(const Spec& spec) {
  if (spec.problem.in_shares) return spec.blended;
  std::vector<netlist::Fluid> fluids;
  fluids.reserve(spec.problem.fluids.size());
  for (const mixgraph::Fluid& fluid : spec.problem.fluids) {
    fluids.push_back({fluid.name, fluid.value.at(0), "", fluids.empty() ? spec.predilution : 1});
  }
  return fluids;
}

}  // namespace synth
