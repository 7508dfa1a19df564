#include "synth/cli/options.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <iostream>

#include "mixgraph/synthesize.h"
#include "netlist/io/writers.h"
#include "synth/flow.h"
#include "synth/quantity/quantity.h"
#include "synth/saved.h"
#include "synth/spec/costs.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

/// Eleven days. Past that, floating point could no longer tell the times of two events apart.
constexpr long longest_period_ms = 1'000'000'000;

/// Adds an option whose value is read as a spec's would be, with the same messages. If it is given
/// again, a LIST goes on and any other value is replaced.
void add_read(CLI::App& command, const std::string& flag, const std::string& value,
              const std::string& help, const std::function<void(const Node&)>& read) {
  const auto take = [flag, read, is_list = value == "LIST"](const std::vector<std::string>& texts) {
    Node node;
    node.type = Node::Type::text;
    for (const std::string& text : texts) {
      node.text = is_list && !node.text.empty() ? node.text + "," + text : text;
    }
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

std::vector<std::string> read_formats(const Node& node, const Words& known) {
  std::vector<std::string> formats;
  for (const std::string_view name : split(node.text, ',')) {
    Node one = node;
    one.text = name;
    formats.emplace_back(known[choice(one, "format", known)]);
  }
  return formats;
}

void add_effort_options(CLI::App& command, Options& options) {
  add_read(command, "--effort", "LEVEL", "fast, default (seconds) or max (about a minute)",
           [&](const Node& node) {
             options.effort =
                 static_cast<mixgraph::Effort>(choice(node, "effort", {"fast", "default", "max"}));
           });
  add_read(command, "--time-limit", "SECONDS",
           "End the search then and keep the best chip so far. Only this option makes the result "
           "depend on the machine",
           [&](const Node& node) {
             options.time_limit =
                 std::min<Rational>(read_number(node, "SECONDS"), 1'000'000'000).get_d();
           });
  add_read(
      command, "--threads", "N",
      "Threads to search with (default: one for each core). The result is the same for any number",
      [&](const Node& node) {
        options.threads = static_cast<unsigned>(read_whole(node, "N", 1, 1024));
      });
}

/// `help` has {} for "split" or "dispense".
void add_errors(CLI::App& command, Options& options, std::string_view help) {
  for (const auto& [kind, error] :
       {std::pair("split", &options.split_error), std::pair("dispense", &options.dispense_error)}) {
    add_read(command, fmt::format("--{}-error", kind), "PERCENT",
             fmt::format(fmt::runtime(help), kind),
             [error = error, what = fmt::format("{} error", kind)](const Node& node) {
               *error = read_percentage(node, what);
             });
  }
}

void add_search_options(CLI::App& command, Options& options, bool has_costs = true) {
  add_errors(command, options, "Tolerances must hold even if every {} is off by up to this, as 1%");
  command.add_flag("--ideal", options.ideal,
                   "Find the smallest graph, as if the device had only the errors that are stated");
  add_effort_options(command, options);
  if (!has_costs) return;
  add_read(command, "--minimize", "LIST",
           "Costs in order of priority: components (default), waste, reactant, mixers, depth, "
           "area, load",
           [&](const Node& node) { options.minimize = read_costs(node); });
}

void add_path(CLI::App& command, const std::string& flag, const std::string& value,
              const std::string& help, const std::function<void(const std::string&)>& take) {
  command.add_option_function<std::string>(flag, take, help)->option_text(value);
}

void add_board(CLI::App& command, Options& options) {
  add_path(command, "--board", "BOARD",
           "Run the job on an electrowetting board: opendrop, or a file with a board's keys",
           [&](const std::string& name) { options.board = read_board(options.board_name = name); });
}

void add_folder(CLI::App& command, Destination& destination) {
  add_path(command, "-o,--output", "DIR",
           "The folder to write to (default: .), or - to send one file to standard output",
           [&](const std::string& folder) {
             if (folder.empty()) {
               throw BadInput("", "-o: the folder's name is empty; use . for this one");
             }
             if (folder == "-") {
               destination.stream = &std::cout;
             } else {
               destination.folder = folder;
             }
           });
}

void add_file_options(CLI::App& command, Destination& destination) {
  add_folder(command, destination);
  add_read(
      command, "--format", "LIST",
      fmt::format("Some of {}; or all that the chip has (default: netlist, and on a board frames)",
                  either(netlist::format_names())),
      [&](const Node& node) {
        Words known = netlist::format_names();
        known.emplace_back("all");
        destination.formats = read_formats(node, known);
      });
  add_read(command, "--shrinkage", "PERCENT",
           "Draw masks and moulds larger, for a cast that shrinks by this, as 1.5%",
           [&](const Node& node) {
             destination.options.shrinkage = read_percentage(node, "shrinkage");
             if (destination.options.shrinkage > netlist::most_shrinkage) {
               node.refuse("the shrinkage can be at most {}%",
                           mixgraph::plain_text(netlist::most_shrinkage * 100));
             }
           });
}

CLI::App& add_command(CLI::App& app, Options& options, const std::string& name,
                      const std::string& input, const std::string& help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option(input, options.input, "A file, or - for standard input")
      ->required()
      ->type_name("");
  command.add_flag("--json", options.json, "Print one JSON object, whatever the exit status");
  command.add_flag("-v,--verbose", options.verbose,
                   "Log each stage with its time, and what each search spent and found");
  return command;
}

void add_spec_commands(CLI::App& app, Options& options) {
  CLI::App& synth = add_command(app, options, "synth", "SPEC",
                                "Find a mixing graph for a spec, and write its chip");
  add_file_options(synth, options.destination);
  synth.add_flag("--route", options.design.route,
                 "Route and balance the chip. A format that needs routes implies it");
  add_read(synth, "--algorithm", "NAME", either(mixgraph::algorithm_names()) + " (default: auto)",
           [&](const Node& node) {
             const Words names = mixgraph::algorithm_names();
             options.design.algorithm = names[choice(node, "algorithm", names)];
           });
  add_board(synth, options);
  add_search_options(synth, options);

  CLI::App& check = add_command(app, options, "check", "SPEC",
                                "Say whether a spec can be made, and why not; write no file");
  check.add_flag("--route", options.design.route, "Answer for a routed chip");
  add_board(check, options);
  add_search_options(check, options);

  CLI::App& choices = add_command(app, options, "choices", "SPEC",
                                  "Show what more parts would buy: accuracy, or less stock");
  add_folder(choices, options.destination);
  add_read(choices, "--format", "LIST", "html, a page with a plot; or spec, a file for each choice",
           [&](const Node& node) {
             options.destination.formats = read_formats(node, {"html", "spec"});
           });
  add_board(choices, options);
  add_search_options(choices, options, false);

  CLI::App& compare = add_command(app, options, "compare", "SPEC",
                                  "Run every algorithm that applies, side by side");
  compare
      .add_option("MORE", options.more_inputs, "Further specs; each algorithm then gets its totals")
      ->type_name("");
  compare.add_flag("--csv", options.csv, "Print the figures and totals as CSV")->excludes("--json");
  add_search_options(compare, options);
}

void add_simulation_options(CLI::App& command, netlist::SimulateOptions& options) {
  add_read(command, "--cycles", "N", "Droplets from each inlet (default: the netlist's)",
           [&](const Node& node) {
             options.cycles = read_whole(node, "N", 1, netlist::most_simulated_cycles);
           });
  add_read(command, "--period-ms", "T", "From one cycle to the next (default: the netlist's)",
           [&](const Node& node) {
             const Rational period = read_measure(node, "T", Dimension::time_ms);
             if (period * longest_period_ms < 1 || period > longest_period_ms) {
               node.refuse("the period must be above 0 and at most {} ms", longest_period_ms);
             }
             options.period_ms = period.get_d();
           });
  add_read(command, "--drag", "N",
           "How many of its own lengths a droplet adds to its channel (default: 3)",
           [&](const Node& node) {
             const Rational drag = read_number(node, "N");
             if (drag > netlist::most_drag) {
               node.refuse("the drag can be at most {}", netlist::most_drag);
             }
             options.drag = drag.get_d();
           });
  add_read(command, "--law", "NAME",
           "volume (default): a droplet resists by its length; or ends: only by its two caps",
           [&](const Node& node) {
             options.law = static_cast<netlist::DragLaw>(choice(node, "law", {"volume", "ends"}));
           });
  add_read(command, "--scatter", "PERCENT",
           "Give each channel's resistance a random error of about this, as 1%",
           [&](const Node& node) {
             options.scatter = read_percentage(node, "scatter").get_d();
             if (options.scatter > netlist::most_scatter) {
               node.refuse("the scatter can be at most {:g}%", 100 * netlist::most_scatter);
             }
           });
  add_read(command, "--seed", "N", "Which of the chips with that scatter to run (default: 1)",
           [&](const Node& node) {
             options.seed = read_whole(node, "N", 0, std::numeric_limits<std::uint32_t>::max());
           });
}

void add_netlist_commands(CLI::App& app, Options& options) {
  const auto take_technology = [&](const std::string& path) { options.technology = path; };

  CLI::App& route =
      add_command(app, options, "route", "NETLIST", "Place, route and balance a saved chip");
  add_file_options(route, options.destination);
  add_path(route, "--technology", "FILE",
           "Keys to route with in place of the netlist's; for one of release 1.0, its missing keys",
           take_technology);
  add_effort_options(route, options);

  CLI::App& exporting = add_command(app, options, "export", "NETLIST",
                                    "Check a saved chip, and write it in other formats");
  add_file_options(exporting, options.destination);
  add_path(exporting, "--technology", "FILE", "The keys that a netlist of release 1.0 lacks",
           take_technology);
  add_board(exporting, options);
  add_effort_options(exporting, options);

  CLI::App& simulate =
      add_command(app, options, "simulate", "NETLIST",
                  "Run droplets through a chip, and say what each target collects");
  add_simulation_options(simulate, options.simulation);

  CLI::App& verify = add_command(app, options, "verify", "NETLIST",
                                 "Check a netlist's wiring, contents, geometry, flows and timing");
  verify
      .add_option_function<std::string>(
          "FRAMES", [&](const std::string& path) { options.frames = path; },
          "A run on a board, to replay and hold to the netlist. Given alone, its netlist is the "
          "one beside it")
      ->type_name("");
  add_path(verify, "--spec", "SPEC", "Hold it to this spec too",
           [&](const std::string& path) { options.spec = path; });
  add_errors(verify, options, "Give each target's range if every {} is off by up to this, as 2%");

  CLI::App& retime = add_command(app, options, "retime", "NETLIST",
                                 "Balance a chip again after a router has changed its channels");
  add_folder(retime, options.destination);
  for (CLI::App* command : {&simulate, &verify, &retime}) {
    add_path(*command, "--routes", "FILE",
             "Take the channels' lengths and widths from a routed DEF, ParchMint or CSV file",
             [&](const std::string& path) { options.routes = path; });
  }

  CLI::App& play =
      add_command(app, options, "play", "FRAMES", "Play a run on an OpenDrop V4, over its cable");
  play.get_option("FRAMES")->description("The run's NAME.frames.json");
  play.add_option("--port", options.port, "The board's serial port, such as /dev/ttyACM0")
      ->required()
      ->option_text("PORT");
  add_read(play, "--from", "FRAME",
           "Go on with a run that was halted, from the frame that it named", [&](const Node& node) {
             options.first_frame = read_whole(node, "FRAME", 1, std::numeric_limits<int>::max());
           });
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
  add_spec_commands(app, options);
  add_netlist_commands(app, options);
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
  sort_out_frames(options);
  refuse_shared_streams(options);
  return options;
}

}  // namespace synth
