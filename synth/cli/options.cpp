#include "synth/cli/options.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <climits>
#include <iostream>

#include "mixgraph/synthesize.h"
#include "netlist/io/writers.h"
#include "synth/quantity/quantity.h"
#include "synth/saved.h"
#include "synth/spec/rewrite.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

/// Eleven days. Past that, floating point could no longer tell the times of two events apart.
constexpr long longest_period_ms = 1'000'000'000;

struct Command {
  const char* name;
  const char* input;
  const char* help;
};

constexpr auto all_commands = std::to_array<Command>({
    {"synth", "SPEC", "Find a mixing graph for a spec, and write its chip"},
    {"check", "SPEC", "Say whether a spec can be made, and why not; write no file"},
    {"choices", "SPEC", "Show what more parts would buy: accuracy, or less stock"},
    {"compare", "SPEC", "Run every algorithm that applies, side by side"},
    {"route", "NETLIST", "Place, route and balance a saved chip"},
    {"export", "NETLIST", "Check a saved chip, and write it in other formats"},
    {"simulate", "NETLIST", "Run droplets through a chip, and say what each target collects"},
    {"verify", "NETLIST", "Check a netlist's wiring, contents, geometry, flows and timing"},
    {"retime", "NETLIST", "Balance a chip again after a router has changed its channels"},
    {"play", "FRAMES", "Play a run on an OpenDrop V4, over its cable"},
});

/// Adds options to the commands of `names`, which stand between spaces.
struct Commands {
  CLI::App& app;
  std::string_view names;

  void flag(const std::string& name, bool& is_set, const std::string& help) const {
    for (const std::string_view command : split(names, ' ')) {
      app.get_subcommand(std::string(command))->add_flag(name, is_set, help);
    }
  }

  /// Its value is read as a spec's would be, with the same messages. If it is given again, a LIST
  /// goes on and any other value is replaced.
  void option(const std::string& name, const std::string& value, const std::string& help,
              const std::function<void(const Node&)>& read) const {
    const auto take = [=](const std::vector<std::string>& texts) {
      std::string all;
      for (const std::string& text : texts) {
        if (value != "LIST") all.clear();
        all += (all.empty() ? "" : ",") + text;
      }
      read_argument(name, all, read);
    };
    for (const std::string_view command : split(names, ' ')) {
      app.get_subcommand(std::string(command))
          ->add_option_function<std::vector<std::string>>(name, take, help)
          ->option_text(value)
          ->allow_extra_args(false);
    }
  }
};

/// For an option whose value is a file's name.
template <class Path>
auto path_into(Path& path) {
  return [&path](const Node& node) { path = node.text; };
}

/// For `--format`.
auto formats_into(Destination& destination, const Words& known) {
  return [&destination, known](const Node& node) {
    destination.formats.clear();
    for (const std::string_view name : split(node.text, ',')) {
      const Node one{node.type, node.mark, node.place, std::string(name)};
      destination.formats.emplace_back(known[choice(one, "format", known)]);
    }
  };
}

void add_commands(CLI::App& app, Options& options) {
  for (const auto& [name, input, help] : all_commands) {
    CLI::App& command = *app.add_subcommand(name, help);
    command.add_option(input, options.input, "A file, or - for standard input")
        ->required()
        ->type_name("");
    command.add_flag("--json", options.json, "Print one JSON object, whatever the exit status");
    command.add_flag("-v,--verbose", options.verbose,
                     "Log each stage with its time, and what each search spent and found");
  }
  CLI::App& compare = *app.get_subcommand("compare");
  compare
      .add_option("MORE", options.more_inputs, "Further specs; each algorithm then gets its totals")
      ->type_name("");
  compare.add_flag("--csv", options.csv, "Print the figures and totals as CSV")->excludes("--json");
  app.get_subcommand("verify")
      ->add_option("FRAMES", options.frames,
                   "A run on a board, to replay and hold to the netlist. Given alone, its netlist "
                   "is the one beside it")
      ->type_name("");
  const Commands play{app, "play"};
  play.option("--port", "PORT", "The board's serial port, such as /dev/ttyACM0",
              path_into(options.port));
  play.option(
      "--from", "FRAME", "Go on with a run that was halted, from the frame that it named",
      [&](const Node& node) { options.first_frame = read_whole(node, "FRAME", 1, INT_MAX); });
  app.get_subcommand("play")->get_option("--port")->required();
  app.get_subcommand("play")->get_option("FRAMES")->description("The run's NAME.frames.json");
}

void add_file_options(CLI::App& app, Destination& destination) {
  Commands{app, "synth choices route export retime"}.option(
      "-o,--output", "DIR",
      "The folder to write to (default: .), or - to send one file to standard output",
      [&](const Node& node) {
        if (node.text.empty()) {
          throw BadInput("", "-o: the folder's name is empty; use . for this one");
        }
        if (node.text == "-") destination.stream = &std::cout;
        if (node.text != "-") destination.folder = node.text;
      });
  Commands{app, "choices"}.option("--format", "LIST",
                                  "html, a page with a plot; or spec, a file for each choice",
                                  formats_into(destination, {"html", "spec"}));
  const Commands writers{app, "synth route export"};
  Words formats = netlist::format_names();
  const std::string help =
      fmt::format("Some of {}; or all that the chip has (default: netlist, and on a board frames)",
                  either(formats));
  formats.emplace_back("all");
  writers.option("--format", "LIST", help, formats_into(destination, formats));
  writers.option("--shrinkage", "PERCENT",
                 "Draw masks and moulds larger, for a cast that shrinks by this, as 1.5%",
                 [&](const Node& node) {
                   destination.options.shrinkage = read_percentage(node, "shrinkage");
                   if (destination.options.shrinkage <= netlist::most_shrinkage) return;
                   node.refuse("the shrinkage can be at most {}%",
                               mixgraph::plain_text(netlist::most_shrinkage * 100));
                 });
}

void add_device_options(CLI::App& app, Options& options) {
  const Commands synth{app, "synth"};
  synth.flag("--route", options.design.route,
             "Route and balance the chip. A format that needs routes implies it");
  Commands{app, "check"}.flag("--route", options.design.route, "Answer for a routed chip");
  const Words names = mixgraph::algorithm_names();
  synth.option("--algorithm", "NAME", either(names) + " (default: auto)",
               [&, names](const Node& node) {
                 options.design.algorithm = names[choice(node, "algorithm", names)];
               });
  Commands{app, "route"}.option(
      "--technology", "FILE",
      "Keys to route with in place of the netlist's; for one of release 1.0, its missing keys",
      path_into(options.technology));
  Commands{app, "export"}.option("--technology", "FILE",
                                 "The keys that a netlist of release 1.0 lacks",
                                 path_into(options.technology));
  Commands{app, "synth check choices export"}.option(
      "--board", "BOARD",
      "Run the job on an electrowetting board: opendrop, or a file with a board's keys",
      [&](const Node& name) {
        options.overrides.board = read_board(options.overrides.board_name = name.text);
      });
  Commands{app, "verify"}.option("--spec", "SPEC", "Hold it to this spec too",
                                 path_into(options.spec));
}

/// `help` has {} for "split" or "dispense".
void add_errors(const Commands& commands, SpecOverrides& overrides, std::string_view help) {
  const auto add = [&](const std::string& kind, std::optional<Rational>& error) {
    commands.option(
        "--" + kind + "-error", "PERCENT", fmt::format(fmt::runtime(help), kind),
        [&error, kind](const Node& node) { error = read_percentage(node, kind + " error"); });
  };
  add("split", overrides.split_error);
  add("dispense", overrides.dispense_error);
}

void add_search_options(CLI::App& app, Options& options) {
  const Commands searches{app, "synth check choices compare"};
  add_errors(searches, options.overrides,
             "Tolerances must hold even if every {} is off by up to this, as 1%");
  add_errors({app, "verify"}, options.overrides,
             "Give each target's range if every {} is off by up to this, as 2%");
  searches.flag("--ideal", options.overrides.ideal,
                "Find the smallest graph, as if the device had only the errors that are stated");
  const Commands slow{app, "synth check choices compare route export"};
  slow.option("--effort", "LEVEL", "fast, default (seconds) or max (about a minute)",
              [&](const Node& node) {
                options.effort = static_cast<mixgraph::Effort>(
                    choice(node, "effort", {"fast", "default", "max"}));
              });
  slow.option(
      "--time-limit", "SECONDS",
      "End the search then and keep the best chip so far. Only this option makes the result "
      "depend on the machine",
      [&](const Node& node) {
        options.time_limit =
            std::min<Rational>(read_number(node, "SECONDS"), 1'000'000'000).get_d();
      });
  slow.option(
      "--threads", "N",
      "Threads to search with (default: one for each core). The result is the same for any number",
      [&](const Node& node) { options.threads = read_whole(node, "N", 1, 1024); });
  Commands{app, "synth check compare"}.option(
      "--minimize", "LIST",
      "Costs in order of priority: components (default), waste, reactant, mixers, depth, area, "
      "load",
      [&](const Node& node) { options.overrides.minimize = read_costs(node); });
}

void add_simulation_options(const Commands& simulate, netlist::SimulateOptions& options) {
  simulate.option("--cycles", "N", "Droplets from each inlet (default: the netlist's)",
                  [&](const Node& node) {
                    options.cycles = read_whole(node, "N", 1, netlist::most_simulated_cycles);
                  });
  simulate.option("--period-ms", "T", "From one cycle to the next (default: the netlist's)",
                  [&](const Node& node) {
                    const Rational period = read_measure(node, "T", Dimension::time_ms);
                    if (period * longest_period_ms < 1 || period > longest_period_ms) {
                      node.refuse("the period must be above 0 and at most {} ms",
                                  longest_period_ms);
                    }
                    options.period_ms = period.get_d();
                  });
  simulate.option("--drag", "N",
                  "How many of its own lengths a droplet adds to its channel (default: 3)",
                  [&](const Node& node) {
                    const Rational drag = read_number(node, "N");
                    if (drag > netlist::most_drag) {
                      node.refuse("the drag can be at most {}", netlist::most_drag);
                    }
                    options.drag = drag.get_d();
                  });
  simulate.option(
      "--law", "NAME",
      "volume (default): a droplet resists by its length; or ends: only by its two caps",
      [&](const Node& node) {
        options.law = static_cast<netlist::DragLaw>(choice(node, "law", {"volume", "ends"}));
      });
  simulate.option("--scatter", "PERCENT",
                  "Give each channel's resistance a random error of about this, as 1%",
                  [&](const Node& node) {
                    options.scatter = read_percentage(node, "scatter").get_d();
                    if (options.scatter <= netlist::most_scatter) return;
                    node.refuse("the scatter can be at most {:g}%", 100 * netlist::most_scatter);
                  });
  simulate.option("--seed", "N", "Which of the chips with that scatter to run (default: 1)",
                  [&](const Node& node) { options.seed = read_whole(node, "N", 0, UINT32_MAX); });
}

/// `verify` takes a netlist and its frames in either order, or the frames alone.
void sort_out_frames(Options& options) {
  const std::string beside = netlist_beside(options.input).string();
  if (options.command != "verify" || beside.empty()) return;
  options.frames = std::exchange(options.input, options.frames.value_or(beside));
}

void refuse_shared_streams(const Options& options) {
  if (options.input == "-" && (options.spec == "-" || options.technology == "-")) {
    throw BadInput("", fmt::format("standard input can give the netlist or the {}, not both",
                                   options.spec ? "spec" : "technology"));
  }
  if (options.json && options.destination.stream != nullptr) {
    throw BadInput(
        "", "standard output can take the file of '-o -' or the answer of '--json', not both");
  }
}

}  // namespace

Options parse_options(int argc, const char* const* argv) {
  Options options;
  options.destination.formats = {"default"};
  CLI::App app("Exact mixing graphs and netlists for droplet biochips.", "mixsynth");
  app.set_version_flag("--version", netlist::own_generator());
  app.footer(
      "Exit status: 0 done, 1 impossible or invalid, 2 bad input, 3 undecided, 4 write or internal "
      "error.");
  app.require_subcommand(1);
  add_commands(app, options);
  add_file_options(app, options.destination);
  add_device_options(app, options);
  add_search_options(app, options);
  add_simulation_options({app, "simulate"}, options.simulation);
  Commands{app, "simulate verify retime"}.option(
      "--routes", "FILE",
      "Take the channels' lengths and widths from a routed DEF, ParchMint or CSV file",
      path_into(options.routes));
  const Words commands = names_of(all_commands);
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
  sort_out_frames(options);
  refuse_shared_streams(options);
  return options;
}

}  // namespace synth
