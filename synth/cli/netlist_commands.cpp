// The commands that take a netlist: `verify`, `simulate`, `retime`, `route` and `export`.
#include <fmt/core.h>

#include <algorithm>

#include "netlist/figures/figures.h"
#include "netlist/text/unicode.h"
#include "synth/cli/commands.h"
#include "synth/cli/text.h"
#include "synth/flow/answers.h"
#include "synth/limits.h"
#include "synth/saved.h"

namespace synth {
namespace {

Exit exit_of_review(const Review& review) {
  return review.faults.empty() ? Exit::done : Exit::negative;
}

std::string review_text(const Review& review) {
  std::string text = line(fmt::format("{}: {}", review.name, status_of(review)));
  for (std::size_t f = 0; f < std::min(review.faults.size(), most_errors); ++f) {
    const netlist::Fault& fault = review.faults[f];
    const std::string place =
        fault.place ? fmt::format(" at {}, {}", fault.place->x, fault.place->y) : "";
    text += line(fmt::format("  {} [{}{}]", short_sentence(fault), fault.rule, place));
  }
  if (review.faults.size() > most_errors) {
    text +=
        fmt::format("  and {} more; --json lists them all\n", review.faults.size() - most_errors);
  }
  if (review.figures && review.figures->run) {
    const netlist::Verdict& verdict = review.figures->verdict;
    text += paragraph(fmt::format("The run's grade is '{}'. {}. {}", name_of(verdict.grade),
                                  verdict.headline, verdict.detail));
  }
  return text;
}

Answer answer_of(const Review& review, bool json) {
  return {exit_of_review(review), json ? review_json(review) : review_text(review)};
}

std::string lengthened_text(const std::vector<Lengthening>& lengthened) {
  if (lengthened.empty()) return "";
  Rows rows = {{"channel", "added", "length now", ""}};
  for (const Lengthening& one : lengthened) {
    if (rows.size() > most_rows) {
      rows.push_back(
          {fmt::format("and {} more; --json lists them all", lengthened.size() - most_rows)});
      break;
    }
    rows.push_back({netlist::shortened(one.channel, most_name_bytes),
                    fmt::format("{} um", one.added_um), fmt::format("{} um", one.length_um),
                    one.width_um ? fmt::format("and {} um wide", *one.width_um) : ""});
  }
  return '\n' + table_text(std::move(rows)) + '\n';
}

}  // namespace

Answer run_verify(const Options& options, Console& console) {
  console.stage("reading and checking");
  Review review =
      options.spec
          ? verify_netlist(options.input,
                           read_spec(*options.spec, {.split_error = options.split_error,
                                                     .dispense_error = options.dispense_error}),
                           options.routes)
          : verify_netlist(options.input, options.routes);
  if (options.frames) review = verify_frames(*options.frames, std::move(review));
  console.notices(review.notices);
  if (!(options.split_error || options.dispense_error) || !review.chip) {
    return answer_of(review, options.json);
  }
  console.stage("finding each target's range");
  const netlist::Netlist& chip = *review.chip;
  const mixgraph::DeviceErrors own = errors_of(chip);
  const netlist::Accuracy accuracy = accuracy_of(
      chip,
      {options.split_error.value_or(own.split), options.dispense_error.value_or(own.dispense)});
  return {exit_of_review(review), options.json
                                      ? review_json(review, &accuracy)
                                      : review_text(review) + '\n' + ranges_text(chip, accuracy)};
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
  if (!review.faults.empty() || !review.chip) return answer_of(review, options.json);
  if (options.json) return {Exit::done, retiming_json(retimed)};
  const mixgraph::Rational run_ms = review.figures->totals->run_ms;
  netlist::Length added = 0;
  for (const Lengthening& one : retimed.lengthened) added += one.added_um;
  return {Exit::done,
          line(fmt::format("{}: it is balanced with {} um of channel added; one cycle takes {} s",
                           review.name, added, mixgraph::decimal_text(run_ms / 1000, 4))) +
              lengthened_text(retimed.lengthened) + paths_text(review.written)};
}

Answer run_route(const Options& options, Console& console) {
  console.stage("reading");
  Review review = route_netlist(options.input, options.destination, console.search_control(),
                                options.technology);
  console.notices(review.notices);
  if (!review.faults.empty() || !review.chip) return answer_of(review, options.json);
  return answer_of(*review.chip, *review.figures, review.written, review.notices, options.json);
}

Answer run_export(const Options& options, Console& console) {
  console.stage("checking and writing");
  const Review review = export_netlist(options.input, options.destination, options.technology,
                                       console.search_control(), options.board);
  console.notices(review.notices);
  if (!review.faults.empty()) return answer_of(review, options.json);
  const netlist::Netlist& chip = *review.chip;
  if (options.json) return {Exit::done, export_json(review)};
  return {Exit::done, (chip.is<netlist::OnBoard>() ? chip_text(chip, *review.figures) : "") +
                          paths_text(review.written)};
}

}  // namespace synth
