#include "synth/cli/options.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "mixgraph/synthesize.h"
#include "synth/flow.h"
#include "synth/quantity/quantity.h"
#include "synth/spec/costs.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

/// Adds an option whose value is read as a spec's would be, with the same messages.
void add_read(CLI::App& command, const std::string& flag, const std::string& value,
              const std::string& help, const std::function<void(const Node&)>& read) {
  const auto take = [flag, read](const std::vector<std::string>& texts) {
    Node node;
    node.type = Node::Type::text;
    for (const std::string& text : texts) node.text += (node.text.empty() ? "" : ",") + text;
    try {
      read(node);
    } catch (const Refusal& refusal) {
      throw BadInput("", flag + ": " + refusal.what());
    }
  };
  command.add_option_function<std::vector<std::string>>(flag, take, help)
      ->option_text(value)
      ->allow_extra_args(false);
}

std::vector<std::string> read_formats(const Node& node) {
  Words known = format_names();
  known.emplace_back("all");
  std::vector<std::string> formats;
  for (const std::string_view name : split(node.text, ',')) {
    Node one = node;
    one.text = name;
    formats.emplace_back(known[choice(one, "format", known)]);
  }
  return formats;
}

void add_search_options(CLI::App& command, Options& options) {
  add_read(command, "--minimize", "LIST",
           "Costs in order of priority: components (default), waste, reactant, mixers, depth",
           [&](const Node& node) { options.minimize = read_costs(node); });
  add_read(command, "--effort", "LEVEL", "fast, default (seconds) or max (about a minute)",
           [&](const Node& node) {
             options.effort =
                 static_cast<mixgraph::Effort>(choice(node, "effort", {"fast", "default", "max"}));
           });
  add_read(command, "--time-limit", "SECONDS",
           "End the search then and keep the best chip so far. Only this option makes the result "
           "depend on the machine",
           [&](const Node& node) {
             Diagnostics unheard;
             options.time_limit =
                 std::min<Rational>(read_number(node, "SECONDS", unheard), 1'000'000'000).get_d();
           });
  add_read(
      command, "--threads", "N",
      "Threads to search with (default: one for each core). The result is the same for any number",
      [&](const Node& node) {
        Diagnostics unheard;
        options.threads = static_cast<unsigned>(read_whole(node, "N", 1, 1024, unheard));
      });
}

void describe(CLI::App& app, Options& options) {
  const auto add = [&](const std::string& name, const std::string& input, const std::string& help) {
    CLI::App* command = app.add_subcommand(name, help);
    command->add_option(input, options.input, "A file, or - for standard input")
        ->required()
        ->type_name("");
    command->add_flag("--json", options.json, "Print one JSON object, whatever the exit status");
    command->add_flag("-v,--verbose", options.verbose, "Log each stage, with its time");
    return command;
  };
  const auto add_folder = [&](CLI::App* command) {
    command->add_option("-o,--output", options.folder, "The folder to write to (default: .)")
        ->option_text("DIR");
  };
  CLI::App* synth = add("synth", "SPEC", "Find a mixing graph for a spec, and write its chip");
  add_folder(synth);
  add_read(*synth, "--format", "LIST",
           "Some of " + either(format_names()) + ", or all (default: netlist)",
           [&](const Node& node) { options.formats = read_formats(node); });
  add_read(
      *synth, "--algorithm", "NAME", either(mixgraph::algorithm_names()) + " (default: auto)",
      [&](const Node& node) {
        options.algorithm =
            mixgraph::algorithm_names()[choice(node, "algorithm", mixgraph::algorithm_names())];
      });
  add_search_options(*synth, options);
  add_search_options(
      *add("check", "SPEC", "Say whether a spec can be made, and why not; write no file"), options);
  CLI::App* verify =
      add("verify", "NETLIST", "Check a netlist's wiring, concentrations, geometry and timing");
  verify
      ->add_option_function<std::string>(
          "--spec", [&](const std::string& path) { options.spec = path; },
          "Hold it to this spec too")
      ->option_text("SPEC");
  add_read(*verify, "--split-error", "PERCENT",
           "Give each target's range if every split is off by up to this, as 2%",
           [&](const Node& node) {
             Diagnostics unheard;
             options.split_error = read_percentage(node, "split error", unheard);
           });
  add_folder(
      add("retime", "NETLIST", "Make droplets meet again after a router has lengthened channels"));
  add_search_options(*add("compare", "SPEC", "Run every algorithm that applies, side by side"),
                     options);
}

}  // namespace

Options parse_options(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Exact mixing graphs and netlists for droplet biochips.", "mixsynth");
  app.set_version_flag("--version", "mixsynth " MIXSYNTH_VERSION);
  app.footer(
      "Exit status: 0 done, 1 impossible or invalid, 2 bad input, 3 undecided, 4 write or internal "
      "error.");
  app.require_subcommand(1);
  describe(app, options);
  Words commands;
  for (const CLI::App* command : std::as_const(app).get_subcommands({})) {
    commands.push_back(command->get_name());
  }
  if (argc > 1 && argv[1][0] != '-' && std::ranges::count(commands, argv[1]) == 0) {
    throw BadInput("", fmt::format("there is no command {}; {}", quote(argv[1]),
                                   suggestion(argv[1], commands)));
  }
  try {
    app.parse(argc, argv);
    options.command = app.get_subcommands()[0]->get_name();
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty()) {
      throw BadInput("", "start with a command: " + either(commands) + "; see 'mixsynth --help'");
    }
    throw BadInput("", fmt::format("{}; see 'mixsynth {} --help'", error.what(),
                                   app.get_subcommands()[0]->get_name()));
  }
  if (options.folder.empty()) {
    throw BadInput("", "-o: the folder's name is empty; use . for this one");
  }
  return options;
}

}  // namespace synth
