#include "synth/saved.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/io/reading/frames.h"
#include "netlist/physics/runs.h"
#include "netlist/retime.h"
#include "netlist/route.h"
#include "netlist/schedule.h"
#include "synth/flow/against_spec.h"
#include "synth/flow/design.h"
#include "synth/flow/files.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/netlist_file.h"
#include "synth/flow/on_board.h"
#include "synth/limits.h"
#include "synth/text/diagnostics.h"
#include "synth/text/words.h"

namespace synth {
namespace {

namespace fs = std::filesystem;
using netlist::Netlist;

template <class Item>
void append(std::vector<Item>& to, std::vector<Item> more) {
  std::ranges::move(more, std::back_inserter(to));
}

/// Runs every check. The chip moves into the review.
Review review_of(ReadNetlist read, std::vector<std::string> notices = {}) {
  std::string().swap(read.source.text);
  if (read.file.stated_summary && read.is_well_formed()) keep_runs(read.file.chip);
  netlist::Verdict verdict = check(read.file);
  append(notices, std::move(verdict.notices));
  Review review{read.source.name, std::move(verdict.faults), std::move(notices), std::nullopt, {}};
  if (review.faults.empty() || read.is_well_formed()) review.chip = std::move(read.file.chip);
  return review;
}

/// A netlist may come from anywhere, so its name makes no hidden file either.
bool can_name_files(const std::string& name) {
  return can_start_file_name(name) && !name.starts_with('.');
}

/// Files are named after the chip, or else after the input.
FilePlan plan_for(const Netlist& chip, const fs::path& input,
                  const std::optional<fs::path>& technology, std::vector<std::string>& notices) {
  FilePlan plan{chip.name, true, {input, technology.value_or(input)}};
  if (can_name_files(chip.name)) return plan;
  const std::string file = input.filename().string();
  plan.stem = file.ends_with(netlist_ending) ? file.substr(0, file.size() - netlist_ending.size())
                                             : input.stem().string();
  if (input == "-" || !can_name_files(plan.stem)) plan.stem = "chip";
  notices.push_back(fmt::format("The name {} cannot start a file's, so the files are named {}.",
                                quote(chip.name), quote(plan.stem)));
  return plan;
}

void write_reviewed(Review& review, const fs::path& input,
                    const std::optional<fs::path>& technology, const Destination& destination) {
  if (!review.faults.empty() || !review.chip) return;
  if (!review.chip->summary.runs) keep_runs(*review.chip);
  const FilePlan plan = plan_for(*review.chip, input, technology, review.notices);
  review.written = write_checked(*review.chip, destination, plan);
  append(review.notices, review.written.notices);
}

void forget_routes(netlist::NetlistFile& file) {
  Netlist& chip = file.chip;
  file.stated_summary.reset();
  for (netlist::Channel& channel : chip.channels) channel.route.clear();
  for (netlist::Component& part : chip.components) {
    part.paths.reset();
    part.pressure_pa.reset();
  }
}

/// Only wiring and contents count, since all else is drawn and worked out anew.
Review route_read(ReadNetlist read, std::vector<std::string> notices,
                  const mixgraph::Control& control) {
  Netlist& chip = read.file.chip;
  forget_routes(read.file);
  if (!read.is_well_formed()) return review_of(std::move(read), std::move(notices));
  append(notices, read.file.verdict.notices);
  Review review{read.source.name, check_contents(chip), std::move(notices), std::nullopt, {}};
  if (!review.faults.empty()) return review;
  if (const netlist::Faults& untrue = read.file.verdict.faults; !untrue.empty()) {
    review.notices.push_back(fmt::format("The netlist's figures were worked out anew. Before, {}.",
                                         sentence_of(untrue[0])));
  }
  if (chip.board) {
    review.notices.emplace_back("A routed chip has no board, so the netlist's is left out.");
  }
  if (control.progress) control.progress("routing the chip");
  try {
    review.chip = netlist::route(std::move(chip), control);
  } catch (const netlist::Unroutable& refusal) {
    throw BadInput({read.error_at(refusal.key(), refusal.what())});
  }
  if (control.progress) control.progress("checking the chip");
  require_sound(*review.chip);
  append(review.notices, review.chip->summary.routing_notices);
  return review;
}

/// `board` takes the place of any that the chip has.
void put_on_board(Review& review, const std::optional<netlist::Board>& board,
                  const mixgraph::Control& control) {
  Netlist& chip = *review.chip;
  if (!chip.board && chip.technology.split_error < netlist::board_split_error) {
    chip.technology.split_error = netlist::board_split_error;
    review.notices.push_back(fmt::format("The verdict is now at a board's split error of {}%.",
                                         mixgraph::plain_text(netlist::board_split_error * 100)));
  }
  if (std::exchange(chip.cycles, 1) > 1) {
    review.notices.emplace_back(
        "A run on a board makes each droplet once, so the netlist's volume is not used.");
  }
  if (board) chip.board = board;
  if (control.progress) control.progress("planning the run");
  try {
    plan_and_check_run(chip, control);
  } catch (const netlist::DoesNotFitBoard& refusal) {
    throw BadInput(review.name, refusal.what());
  }
}

}  // namespace

Netlist read_chip(const fs::path& path, const netlist::Technology& technology) {
  validate(technology);
  Review review = review_of(read_netlist(path, technology));
  if (review.faults.empty() && review.chip) return std::move(*review.chip);
  std::vector<Diagnostic> errors;
  for (std::size_t f = 0; f < std::min(review.faults.size(), most_errors); ++f) {
    errors.push_back({review.name, 1, 1, sentence_of(review.faults[f]), ""});
  }
  throw BadInput(std::move(errors));
}

Review verify_netlist(const fs::path& path) { return review_of(read_netlist(path)); }

Review verify_netlist(const fs::path& path, const Spec& spec) {
  require_well_formed(spec);
  Review review = review_of(read_netlist(path, spec.technology), spec.notices);
  if (!review.chip) return review;
  netlist::Verdict verdict = check_against(*review.chip, spec);
  // A chip that breaks its own technology mostly breaks the spec's in the same words.
  std::set<std::string> said;
  for (const netlist::Fault& fault : review.faults) said.insert(sentence_of(fault));
  std::erase_if(verdict.faults,
                [&](const netlist::Fault& fault) { return said.contains(sentence_of(fault)); });
  append(review.faults, std::move(verdict.faults));
  append(review.notices, std::move(verdict.notices));
  return review;
}

Review verify_frames(const fs::path& frames, Review review) {
  if (!review.faults.empty() || !review.chip) return review;
  const Source source{frames == "-" ? "<stdin>" : frames.string(),
                      decode(read_input(frames, most_frames_bytes)).text};
  review.name = source.name;
  Netlist& chip = *review.chip;
  netlist::FramesFile file;
  try {
    file = read_frames(source.text, chip);
  } catch (const netlist::ReadError& error) {
    throw BadInput({diagnostic_at({&source, error.offset()}, error.what())});
  }
  review.faults = file.faults.empty() ? check_run(chip, file.board, file.run) : file.faults;
  if (chip.board) file.board.device = chip.board->device;
  if (chip.board && chip.board != file.board) {
    review.notices.emplace_back(
        "The run is on another board than the netlist's, and was held to its own.");
  }
  return review;
}

Review export_netlist(const fs::path& path, const Destination& destination,
                      const std::optional<fs::path>& technology) {
  return export_netlist(path, destination, technology, {});
}

Review export_netlist(const fs::path& path, const Destination& destination,
                      const std::optional<fs::path>& technology, const mixgraph::Control& control,
                      const std::optional<netlist::Board>& board) {
  ReadNetlist read = read_netlist(path);
  std::vector<std::string> notices;
  if (technology) notices = apply_technology(read, *technology, false);
  if (board || read.file.chip.board) {
    check_destination(destination, {false, board ? &*board : &*read.file.chip.board});
    Review review = review_of(std::move(read), std::move(notices));
    if (review.faults.empty() && review.chip) put_on_board(review, board, control);
    write_reviewed(review, path, technology, destination);
    return review;
  }
  const std::string_view format = routed_format_in(destination.formats);
  const bool routes = !format.empty() && !is_routed(read.file.chip);
  if (routes) {
    notices.push_back(fmt::format(
        "The format {} needs a routed chip, so these files are of the chip that 'route' gives.",
        format));
  }
  check_destination(destination, {routes || is_routed(read.file.chip)});
  Review review = routes ? route_read(std::move(read), std::move(notices), control)
                         : review_of(std::move(read), std::move(notices));
  write_reviewed(review, path, technology, destination);
  return review;
}

Review route_netlist(const fs::path& path, const Destination& destination,
                     const mixgraph::Control& control, const std::optional<fs::path>& technology) {
  ReadNetlist read = read_netlist(path);
  std::vector<std::string> notices;
  if (technology) notices = apply_technology(read, *technology, true);
  check_destination(destination, {true});
  Review review = route_read(std::move(read), std::move(notices), control);
  write_reviewed(review, path, technology, destination);
  return review;
}

Simulated simulate_netlist(const fs::path& path, const netlist::SimulateOptions& options) {
  ReadNetlist read = read_netlist(path);
  // What the file states of an earlier simulation is of no concern to this one.
  read.file.stated_summary.reset();
  const bool is_well_formed = read.is_well_formed();
  Review review = review_of(std::move(read));
  if (!is_well_formed) return {std::move(review), std::nullopt};
  const Netlist& chip = *review.chip;
  if (!is_routed(chip)) {
    throw BadInput(review.name,
                   "this chip is not routed, so it has no channels to simulate; run 'mixsynth "
                   "route' on it first");
  }
  if (options.cycles.value_or(chip.cycles) > netlist::most_simulated_cycles) {
    throw BadInput(review.name,
                   fmt::format("at most {} cycles are simulated; give fewer with --cycles",
                               netlist::most_simulated_cycles));
  }
  netlist::Simulation run = simulate(chip, options);
  return {std::move(review), std::move(run)};
}

Retimed retime_netlist(const fs::path& path, const Destination& destination) {
  if (destination.formats != std::vector<std::string>{"netlist"}) {
    throw std::invalid_argument("retiming writes the netlist alone");
  }
  check_destination(destination, {});
  ReadNetlist read = read_netlist(path);
  if (!read.is_well_formed()) return {review_of(std::move(read)), {}};
  Netlist& chip = read.file.chip;
  Retimed retimed;
  try {
    for (const netlist::Lengthened& one : retime(chip)) {
      const netlist::Channel& channel = chip.channels[one.channel];
      retimed.lengthened.push_back({channel.id, one.added, channel.length});
    }
  } catch (const netlist::CannotRetime& refusal) {
    if (refusal.faults().empty() || !can_meet_window(chip.technology.timing)) {
      throw BadInput({diagnostic_at({&read.source, read.file.timing.offset}, refusal.what())});
    }
    return {{read.source.name,
             refusal.faults(),
             {fmt::format("Nothing was written: {}.", refusal.what())},
             std::move(chip),
             {}},
            {}};
  }
  std::string file_name = chip.name + std::string(netlist_ending);
  if (!can_name_files(chip.name)) {
    file_name = path == "-" ? "chip" + std::string(netlist_ending) : path.filename().string();
  }
  std::ostringstream text;
  write_retimed(read.source.text, read.file, text);
  std::string name = std::exchange(read, {}).source.name;
  // What is checked is the very text that is written.
  retimed.review = review_of(parse_netlist(std::move(name), text.str()));
  if (!retimed.review.faults.empty()) return {std::move(retimed.review), {}};
  retimed.review.written = write_netlist_text(text.view(), destination, file_name);
  return retimed;
}

}  // namespace synth
