#include "synth/saved.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/figures/figures.h"
#include "netlist/figures/phrases.h"
#include "netlist/io/reading/reader.h"
#include "netlist/model/cells.h"
#include "netlist/physics/network.h"
#include "netlist/retime.h"
#include "netlist/route.h"
#include "netlist/schedule.h"
#include "synth/flow/design.h"
#include "synth/flow/files.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/netlist_file.h"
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

/// A netlist that is not well formed is left to its checks.
ReadNetlist with_routes(ReadNetlist read, const Routes& routes) {
  if (!routes || !read.is_well_formed()) return read;
  append(read.file.stated.notices, take_routes(*routes, read.file.chip));
  return read;
}

/// Runs every check. The chip moves into the review.
Review review_of(ReadNetlist read, std::vector<std::string> notices = {}) {
  std::string().swap(read.source.text);
  netlist::NetlistFile& file = read.file;
  netlist::Inspection found = check(file);
  Review review{read.source.name, {}, std::move(notices)};
  if (file.stated_summary && found.faults.empty()) {
    review.figures = std::make_shared<netlist::Figures>(figures_of(file.chip));
    note_stale_runs(file, *review.figures, found);
  }
  review.faults = std::move(found.faults);
  append(review.notices, std::move(found.notices));
  if (review.faults.empty() || read.is_well_formed()) review.chip = std::move(file.chip);
  return review;
}

/// A netlist may come from anywhere, so its name makes no hidden file either.
bool can_name_files(const std::string& name) {
  return can_start_file_name(name) && !name.starts_with('.');
}

/// Files are named after the chip, or else after the input.
std::string stem_for(Review& review, const fs::path& input) {
  const std::string& name = review.chip->name;
  if (can_name_files(name)) return name;
  const std::string file = input.filename().string();
  std::string stem = file.ends_with(netlist_ending)
                         ? file.substr(0, file.size() - netlist_ending.size())
                         : input.stem().string();
  if (input == "-" || !can_name_files(stem)) stem = "chip";
  review.notices.push_back(fmt::format(
      "The name {} cannot start a file's, so the files are named {}.", quote(name), quote(stem)));
  return stem;
}

/// `other` is a further input.
void write_reviewed(Review& review, const fs::path& input, const std::optional<fs::path>& other,
                    const Destination& destination, bool is_changed,
                    std::optional<std::string_view> text = std::nullopt) {
  if (!review.faults.empty()) return;
  const Netlist& chip = *review.chip;
  if (!review.figures) review.figures = std::make_shared<netlist::Figures>(figures_of(chip));
  const FilePlan plan{
      stem_for(review, input), {input, other.value_or(input)}, true, is_changed, text};
  review.written = write_checked(chip, *review.figures, destination, plan);
  append(review.notices, review.written.notices);
}

/// Only wiring and contents count, since all else is drawn and worked out anew.
Review route_read(ReadNetlist read, const std::optional<fs::path>& technology, bool overrides,
                  std::vector<std::string> notices, const mixgraph::Control& control) {
  const Netlist& chip = read.file.chip;
  TechnologyFile for_board{default_technology(), {}, {}};
  if (chip.is<netlist::OnBoard>()) {
    if (technology) for_board = read_technology(*technology);
    read.given = for_board.places;
    append(notices, for_board.notices);
    notices.emplace_back("A routed chip has no board, so the netlist's is left out.");
  } else if (technology) {
    append(notices, apply_technology(read, *technology, overrides));
  }
  append(notices, read.file.stated.notices);
  Review review{read.source.name, read.file.faults.empty() ? check_wiring(chip) : read.file.faults,
                std::move(notices)};
  if (!review.faults.empty()) return review;
  if (const netlist::Faults& untrue = read.file.stated.faults; !untrue.empty()) {
    review.notices.push_back(fmt::format("The netlist's figures were worked out anew. Before, {}.",
                                         sentence_of(untrue[0])));
  }
  if (const auto fault =
          chip.is<netlist::OnBoard>() ? std::nullopt : misfit_of_cells(chip.technology())) {
    throw BadInput({read.error_at(fault->key, fault->message)});
  }
  if (control.progress) control.progress("routing the chip");
  try {
    review.chip = chip.is<netlist::OnBoard>()
                      ? netlist::route(netlist::Unplaced{chip, for_board.technology}, control)
                      : netlist::route(chip, control);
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
  if (!chip.is<netlist::OnBoard>() && chip.layout().cycles > 1) {
    review.notices.emplace_back(
        "A board makes each droplet of a saved graph once, so the netlist's volume is not used.");
  }
  if (board && errors_of(chip) != board->errors) {
    review.notices.push_back(fmt::format("The verdict is now at the board's errors: {}.",
                                         netlist::errors_text(board->errors)));
    chip.summary.remedies = {};
  }
  if (board) chip.form = netlist::OnBoard{*board};
  review.figures.reset();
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
  if (review.faults.empty()) return std::move(*review.chip);
  std::vector<Diagnostic> errors;
  for (std::size_t f = 0; f < std::min(review.faults.size(), most_errors); ++f) {
    errors.push_back({review.name, 1, 1, sentence_of(review.faults[f]), ""});
  }
  throw BadInput(std::move(errors));
}

Review verify_netlist(const fs::path& path, const Routes& routes) {
  return review_of(with_routes(read_netlist(path), routes));
}

Review verify_netlist(const fs::path& path, const Spec& spec, const Routes& routes) {
  require_well_formed(spec);
  Review review = review_of(with_routes(read_netlist(path, spec.technology), routes), spec.notices);
  if (!review.chip) return review;
  netlist::Inspection verdict = check_against(*review.chip, spec);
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
  const Source source{input_name(frames), decode(read_input(frames, most_frames_bytes)).text};
  review.name = source.name;
  Netlist& chip = *review.chip;
  netlist::FramesFile file = read_within(source, [&] { return read_frames(source.text, chip); });
  review.faults = file.faults.empty() ? check_run(chip, file.board, file.run) : file.faults;
  if (chip.is<netlist::OnBoard>()) {
    const netlist::Board& own = chip.board();
    file.board.device = own.device;
    file.board.cell_channels = own.cell_channels;
    file.board.reservoir_channels = own.reservoir_channels;
    file.board.errors = own.errors;
    if (own != file.board) {
      review.notices.emplace_back(
          "The run is on another board than the netlist's, and was held to its own.");
      file.board.device.clear();
    }
  }
  if (!review.faults.empty()) return review;
  chip.form = netlist::OnBoard{std::move(file.board), std::move(file.run)};
  review.figures = std::make_shared<netlist::Figures>(figures_of(chip));
  return review;
}

fs::path netlist_beside(const fs::path& frames) {
  constexpr std::string_view ending = ".frames.json";
  std::string name = frames.string();
  if (!name.ends_with(ending)) return {};
  return name.replace(name.size() - ending.size(), ending.size(), netlist_ending);
}

Review export_netlist(const fs::path& path, const Destination& destination,
                      const std::optional<fs::path>& technology, const mixgraph::Control& control,
                      const std::optional<netlist::Board>& board) {
  ReadNetlist read =
      read_netlist(path, default_technology(), !board && needs_channels(destination.formats));
  const Netlist& chip = read.file.chip;
  const bool is_run = board || chip.is<netlist::OnBoard>();
  const std::string_view format = routed_format_in(destination.formats);
  const bool routes = !is_run && !format.empty() && chip.is<netlist::Placed>();
  const netlist::Board* own_board = chip.is<netlist::OnBoard>() ? &chip.board() : nullptr;
  check_destination(destination,
                    {routes || (!is_run && chip.is<netlist::Routed>()), board ? &*board : own_board,
                     !is_run && chip.technology().has_cells()});
  const bool is_changed = routes || (board && (own_board == nullptr || *own_board != board));

  Review review;
  if (routes) {
    const std::string notice = fmt::format(
        "The format {} needs a routed chip, so these files are of the chip that 'route' gives.",
        format);
    review = route_read(std::move(read), technology, false, {notice}, control);
  } else {
    std::vector<std::string> notices;
    if (technology && !is_run) notices = apply_technology(read, *technology, false);
    review = review_of(std::move(read), std::move(notices));
    if (is_run && review.faults.empty()) put_on_board(review, board, control);
  }
  write_reviewed(review, path, technology, destination, is_changed);
  return review;
}

Review route_netlist(const fs::path& path, const Destination& destination,
                     const mixgraph::Control& control, const std::optional<fs::path>& technology) {
  ReadNetlist read = read_netlist(path, default_technology(), true);
  check_destination(destination, {true});
  Review review = route_read(std::move(read), technology, true, {}, control);
  write_reviewed(review, path, technology, destination, true);
  return review;
}

Simulated simulate_netlist(const fs::path& path, const netlist::SimulateOptions& options,
                           const Routes& routes) {
  ReadNetlist read = with_routes(read_netlist(path, default_technology(), true), routes);
  // What the file states of an earlier simulation is of no concern to this one.
  read.file.stated_summary.reset();
  const bool is_well_formed = read.is_well_formed();
  Review review = review_of(std::move(read));
  if (!is_well_formed) return {std::move(review)};
  const Netlist& chip = *review.chip;
  if (chip.is<netlist::OnBoard>()) {
    throw BadInput(review.name, "this is a run on a board, so it has no channels to simulate");
  }
  if (!has_network(chip)) return {std::move(review)};
  if (options.cycles.value_or(chip.layout().cycles) > netlist::most_simulated_cycles) {
    throw BadInput(review.name,
                   fmt::format("at most {} cycles are simulated; give fewer with --cycles",
                               netlist::most_simulated_cycles));
  }
  netlist::Simulation run = simulate(chip, options);
  return {std::move(review), std::move(run)};
}

Retimed retime_netlist(const fs::path& path, const Destination& destination, const Routes& routes) {
  if (destination.formats != std::vector<std::string>{"netlist"}) {
    throw std::invalid_argument("retiming writes the netlist alone");
  }
  check_destination(destination, {});
  ReadNetlist read = read_netlist(path, default_technology(), true);
  if (!read.is_well_formed()) return {review_of(std::move(read))};
  if (read.file.chip.is<netlist::OnBoard>()) {
    throw BadInput(read.source.name, "this is a run on a board, so it has no channels to retime");
  }
  Netlist& chip = read.file.chip;
  const std::vector<std::string> of_routes =
      routes ? take_routes(*routes, chip) : std::vector<std::string>();
  Retimed retimed;
  try {
    for (const netlist::Lengthened& one : retime(chip)) {
      const netlist::Channel& channel = chip.channels[one.channel];
      retimed.added_um += one.added;
      const netlist::Length width = chip.track(channel).width;
      retimed.lengthened.push_back({channel.id, one.added, channel.length,
                                    width == one.old_width ? std::nullopt : std::optional(width)});
    }
  } catch (const netlist::CannotRetime& refusal) {
    if (refusal.faults().empty() || !can_meet_window(chip.technology().timing)) {
      throw BadInput({diagnostic_at({&read.source, read.file.timing_offset}, refusal.what())});
    }
    const std::string notice = fmt::format("Nothing was written: {}.", refusal.what());
    return {{read.source.name, refusal.faults(), {notice}, std::move(chip)}};
  }
  std::ostringstream text;
  write_retimed(read.source.text, read.file, text);
  const bool is_changed = text.view() != read.source.text;
  std::string name = std::exchange(read, {}).source.name;
  // What is checked is the very text that is written.
  retimed.review =
      review_of(parse_netlist(std::move(name), text.str(), default_technology(), true), of_routes);
  if (!retimed.review.faults.empty()) return {std::move(retimed.review)};
  write_reviewed(retimed.review, path, routes, destination, is_changed, text.view());
  return retimed;
}

}  // namespace synth
