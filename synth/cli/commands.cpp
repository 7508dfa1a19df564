// Each command is a call into the library, and its answer as text or as JSON.
#include <fmt/core.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <map>
#include <ranges>
#include <utility>

#include "netlist/figures/figures.h"
#include "netlist/text/unicode.h"
#include "synth/cli/console.h"
#include "synth/cli/program.h"
#include "synth/cli/text.h"
#include "synth/flow/answers.h"
#include "synth/flow/output.h"
#include "synth/limits.h"

namespace synth {
namespace {

using mixgraph::Outcome;

constexpr std::size_t most_heading_characters = 40;
/// How long Ctrl-C may go unnoticed at a stop.
constexpr int keyboard_patience_ms = 50;
/// Where standard error is no terminal, progress is a line for so many frames.
constexpr std::size_t frames_per_line = 50;

/// A line for each file and each backup.
std::string paths_text(const Written& written) {
  std::string text;
  for (const auto& path : written.backups) {
    text += line("kept the earlier file as " + path.string());
  }
  for (const auto& path : written.files) text += line("wrote " + path.string());
  return text;
}

Exit exit_of(const mixgraph::Outcome& outcome) {
  if (outcome.is_solvable()) return Exit::done;
  return outcome.status == mixgraph::Status::undecided ? Exit::undecided : Exit::negative;
}

/// For a chip that has been written. `notices` are those that it does not hold itself.
Answer answer_of(const netlist::Netlist& chip, const netlist::Figures& figures,
                 const Written& written, const std::vector<std::string>& notices, bool json) {
  return {Exit::done, json ? chip_json(chip, figures, written, notices)
                           : chip_text(chip, figures) + paths_text(written)};
}

// The commands that take a spec.

Spec spec_of(const std::string& path, const Options& options, Console& console) {
  console.stage("reading the spec");
  Spec spec = read_spec(path, options.overrides);
  console.notices(spec.notices);
  return spec;
}

/// What stands under a list of the first of so many faults.
std::string more_faults_text(std::size_t faults) {
  if (faults <= most_errors) return "";
  return fmt::format("  and {} more; --json lists them all\n", faults - most_errors);
}

std::string readings_text(const std::vector<netlist::TableReading>& readings) {
  std::string text;
  for (const netlist::TableReading& reading : readings) {
    Rows rows = {{"heading", "read as", "unit"}};
    for (const auto& [heading, role, unit] : reading.columns) {
      rows.push_back({netlist::abridged(heading, most_heading_characters), role, unit});
    }
    text += '\n' + line(fmt::format("{} was read as {}:", reading.file, reading.shape)) +
            table_text(std::move(rows));
    text += fmt::format(
        "It gives {}, {}:\n", reading.items,
        reading.items > reading.first_items.size() ? "of which these are the first" : "as follows");
    for (const std::string& item : reading.first_items) text += line("  " + item);
  }
  return text;
}

/// For an outcome without a chip.
Answer answer_of(const Outcome& outcome, const Spec& spec, bool json) {
  if (json) return {exit_of(outcome), outcome_json(outcome, spec)};
  const std::vector<GraphFault> faults = graph_faults(spec, outcome);
  std::string reason = outcome.is_solvable() ? "A chip can make this." : outcome.reason;
  if (!faults.empty()) reason = "The spec's graph does not do the job.";
  std::string text =
      line(fmt::format("{}: {}. {}", spec.name, netlist::name_of(outcome.status), reason));
  for (const GraphFault& fault : faults | std::views::take(most_errors)) {
    text += line(fmt::format("  {}:{}:{}: {}{}{}", fault.file, fault.line, fault.column, fault.id,
                             fault.id.empty() ? "" : " ", fault.message));
  }
  return {exit_of(outcome), text + more_faults_text(faults.size()) + readings_text(spec.tables)};
}

void log_statistics(const Outcome& outcome, const Spec& spec, Console& console) {
  if (outcome.statistics.empty()) return;
  Rows rows = {{"search", "runs", "work (millions)", "improvements",
                fmt::format("least {}", name_of(spec.problem.minimize[0])), ""}};
  for (const mixgraph::SearchStatistics& search : outcome.statistics) {
    rows.push_back({search.name, std::to_string(search.runs),
                    mixgraph::decimal_text(mixgraph::fraction(search.work, 1'000'000), 3),
                    std::to_string(search.improvements),
                    search.best ? std::to_string(*search.best) : "", search.won ? "won" : ""});
  }
  console.say(table_text(std::move(rows)));
}

Answer run_synth(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  const Made made = make_chip(spec, options.destination, console.search_control(), options.design);
  if (options.verbose) log_statistics(made.design.outcome, spec, console);
  if (!made.design.chip) return answer_of(made.design.outcome, spec, options.json);
  // Those of the spec have been shown.
  const std::vector<std::string>& own = made.design.chip->summary.notices;
  console.notices({own.begin() + std::ssize(spec.notices), own.end()});
  std::vector<std::string> notices = made.written.notices;
  notices.insert(notices.end(), made.design.advice.begin(), made.design.advice.end());
  console.notices(notices);
  return answer_of(*made.design.chip, *made.design.figures, made.written, notices, options.json);
}

Answer run_check(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  console.stage("deciding");
  return answer_of(check_spec(spec, console.search_control(), options.design), spec, options.json);
}

Answer run_choices(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  Destination destination = options.destination;
  // A folder with no format gets the page.
  if (destination.formats[0] == "default") {
    destination.formats.assign(destination.folder != "." || destination.stream != nullptr ? 1 : 0,
                               "html");
  }
  if (!destination.formats.empty() && destination.stream == nullptr) {
    check_folder(destination.folder);
  }
  const Choices found = find_choices(spec, console.search_control());
  console.notices(found.notices);
  const Written written = write_choices(found, spec, destination);
  if (options.json) return {exit_of(found.outcome), choices_json(found, spec, written)};
  if (found.choices.empty()) return answer_of(found.outcome, spec, false);
  const std::string hint =
      line("Add --format spec to write each choice's spec, or --format html for a plot.");
  return {Exit::done, table_text(choice_rows(found.choices)) + '\n' + paragraph(choices_note) +
                          (destination.formats.empty() ? hint : paths_text(written))};
}

Answer run_compare(const Options& options, Console& console) {
  std::vector<Spec> specs = {spec_of(options.input, options, console)};
  for (const std::string& path : options.more_inputs) {
    specs.push_back(spec_of(path, options, console));
  }
  const mixgraph::Control control = console.search_control();
  std::vector<Comparison> comparisons;
  for (const Spec& spec : specs) {
    comparisons.push_back(compare_algorithms(spec, control));
    if (options.verbose) log_statistics(comparisons.back().contenders[0].outcome, spec, console);
  }
  const Exit exit = exit_of(verdict_on(comparisons));
  if (options.csv) return {exit, comparisons_csv(comparisons)};
  if (specs.size() > 1) {
    return {exit, options.json ? comparisons_json(comparisons) : comparisons_text(comparisons)};
  }
  if (exit == Exit::negative && !options.json) {
    return answer_of(comparisons[0].verdict(), specs[0], false);
  }
  return {exit, options.json ? comparison_json(comparisons[0])
                             : comparison_text(comparisons[0].contenders)};
}

// The commands that take a netlist.

std::string review_text(const Review& review) {
  std::string text = line(fmt::format("{}: {}", review.name, status_of(review)));
  for (const netlist::Fault& fault : review.faults | std::views::take(most_errors)) {
    const std::string place =
        fault.place ? fmt::format(" at {}, {}", fault.place->x, fault.place->y) : "";
    text += line(fmt::format("  {} [{}{}]", short_sentence(fault), fault.rule, place));
  }
  text += more_faults_text(review.faults.size());
  if (review.figures && review.figures->run) {
    const netlist::Verdict& verdict = review.figures->verdict;
    text += paragraph(fmt::format("The run's grade is '{}'. {}. {}", name_of(verdict.grade),
                                  verdict.headline, verdict.detail));
  }
  return text;
}

/// With each target's range, if there is an `accuracy`.
Answer answer_of(const Review& review, bool json, const netlist::Accuracy* accuracy = nullptr) {
  const Exit exit = review.faults.empty() ? Exit::done : Exit::negative;
  if (json) return {exit, review_json(review, accuracy)};
  return {exit, review_text(review) +
                    (accuracy != nullptr ? '\n' + ranges_text(*review.chip, *accuracy) : "")};
}

std::string lengthened_text(const std::vector<Lengthening>& lengthened) {
  if (lengthened.empty()) return "";
  Rows rows = {{"channel", "added", "length now", ""}};
  for (const Lengthening& one : lengthened) {
    if (!has_room(rows, lengthened.size() - most_rows, "--json")) break;
    rows.push_back({netlist::shortened(one.channel, most_name_bytes),
                    fmt::format("{} um", one.added_um), fmt::format("{} um", one.length_um),
                    one.width_um ? fmt::format("and {} um wide", *one.width_um) : ""});
  }
  return '\n' + table_text(std::move(rows)) + '\n';
}

Answer run_verify(const Options& options, Console& console) {
  console.stage("reading and checking");
  const SpecOverrides& asked = options.overrides;
  Review review =
      options.spec ? verify_netlist(options.input, read_spec(*options.spec, asked), options.routes)
                   : verify_netlist(options.input, options.routes);
  if (options.frames) review = verify_frames(*options.frames, std::move(review));
  console.notices(review.notices);
  if (!(asked.split_error || asked.dispense_error) || !review.chip) {
    return answer_of(review, options.json);
  }
  console.stage("finding each target's range");
  const netlist::Netlist& chip = *review.chip;
  const mixgraph::DeviceErrors own = errors_of(chip);
  const netlist::Accuracy accuracy = accuracy_of(
      chip, {asked.split_error.value_or(own.split), asked.dispense_error.value_or(own.dispense)});
  return answer_of(review, options.json, &accuracy);
}

Answer run_simulate(const Options& options, Console& console) {
  console.stage("simulating");
  auto [review, run] = simulate_netlist(options.input, options.simulation, options.routes);
  if (!run) return answer_of(review, options.json);
  if (!review.faults.empty()) {
    review.notices.push_back(
        fmt::format("The netlist has faults, which 'mixsynth verify' lists. The first is that {}.",
                    short_sentence(review.faults[0])));
  }
  console.notices(review.notices);
  const netlist::Netlist& chip = *review.chip;
  return {run->holds == false ? Exit::negative : Exit::done,
          options.json ? simulation_json(chip, *run, review.notices) : simulation_text(chip, *run)};
}

Answer run_retime(const Options& options, Console& console) {
  console.stage("retiming");
  const Retimed retimed = retime_netlist(
      options.input, {.folder = options.destination.folder, .stream = options.destination.stream},
      options.routes);
  const Review& review = retimed.review;
  console.notices(review.notices);
  if (!review.faults.empty()) return answer_of(review, options.json);
  if (options.json) return {Exit::done, retiming_json(retimed)};
  const mixgraph::Rational run_ms = review.figures->totals->run_ms;
  return {
      Exit::done,
      line(fmt::format("{}: it is balanced with {} um of channel added; one cycle takes {} s",
                       review.name, retimed.added_um, mixgraph::decimal_text(run_ms / 1000, 4))) +
          lengthened_text(retimed.lengthened) + paths_text(review.written)};
}

Answer run_route(const Options& options, Console& console) {
  console.stage("reading");
  Review review = route_netlist(options.input, options.destination, console.search_control(),
                                options.technology);
  console.notices(review.notices);
  if (!review.faults.empty()) return answer_of(review, options.json);
  return answer_of(*review.chip, *review.figures, review.written, review.notices, options.json);
}

Answer run_export(const Options& options, Console& console) {
  console.stage("checking and writing");
  const Review review = export_netlist(options.input, options.destination, options.technology,
                                       console.search_control(), options.overrides.board);
  console.notices(review.notices);
  if (!review.faults.empty()) return answer_of(review, options.json);
  const netlist::Netlist& chip = *review.chip;
  if (options.json) return {Exit::done, export_json(review)};
  return {Exit::done, (chip.is<netlist::OnBoard>() ? chip_text(chip, *review.figures) : "") +
                          paths_text(review.written)};
}

// The command `play`, whose attendant is at the keyboard.

/// False at the input's end, or on Ctrl-C.
bool wait_for_line(const mixgraph::Control& control) {
  for (char c = 0; c != '\n';) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const bool is_ready = poll(&input, 1, keyboard_patience_ms) > 0;
    if (control.stopped() || (is_ready && read(STDIN_FILENO, &c, 1) != 1)) return false;
  }
  return true;
}

Answer run_play(const Options& options, Console& console) {
  const mixgraph::Control control = console.search_control();
  console.notices(
      {"No run has been played on a real board yet, so watch this one and try it with dye first."});
  console.stage("checking the run and the board");
  const auto serve = [&](const std::vector<std::string>& steps) {
    // A key that was pressed while the run played must not skip this stop.
    tcflush(STDIN_FILENO, TCIFLUSH);
    console.stage("waiting for Enter");
    console.say(paragraphs(steps) + "Then press Enter.\n");
    return wait_for_line(control);
  };
  const auto watch = [&](std::size_t frame, std::size_t frames) {
    const std::string progress = fmt::format("frame {} of {}", frame, frames);
    console.stage(progress);
    if (isatty(STDERR_FILENO) == 0 && frame % frames_per_line == 0) console.say(line(progress));
    return !control.stopped();
  };
  const Played played =
      play_frames(options.input, options.port, {serve, watch}, options.first_frame);
  if (!played.next_frame) {
    const std::string text = line(fmt::format("All {} frames are played.", played.frames)) +
                             paragraphs(played.last_steps);
    if (options.json) console.say(text);
    return {Exit::done, options.json ? played_json(played) : text};
  }
  const char* state =
      played.is_lost
          ? "It holds the droplets only while it has power. Check that they are in place, and"
          : "The board holds the droplets. You can";
  console.say(paragraph(fmt::format("{} {} go on with:", played.reason, state)) +
              line(fmt::format("  mixsynth play {} --port {} --from {}", options.input,
                               options.port, *played.next_frame)));
  return {played.is_lost ? Exit::failed : Exit::undecided, options.json ? played_json(played) : ""};
}

}  // namespace

Answer run_command(const Options& options) {
  const std::map<std::string, decltype(&run_synth)> commands = {
      {"synth", run_synth},    {"check", run_check},       {"compare", run_compare},
      {"verify", run_verify},  {"retime", run_retime},     {"route", run_route},
      {"export", run_export},  {"simulate", run_simulate}, {"play", run_play},
      {"choices", run_choices}};
  Console console(options);
  Answer answer = commands.at(options.command)(options, console);
  // Standard output is the file's alone.
  if (options.destination.stream != nullptr) console.say(std::exchange(answer.output, ""));
  return answer;
}

}  // namespace synth
