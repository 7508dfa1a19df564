#include "synth/flow/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/io/formats/formats.h"
#include "netlist/physics/runs.h"
#include "netlist/schedule.h"
#include "netlist/verify.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/output.h"
#include "synth/limits.h"
#include "synth/text/source.h"

namespace synth {
namespace {

namespace fs = std::filesystem;
using netlist::Needs;
using netlist::Writer;

std::vector<std::string_view> names_of_formats(bool needing_routes, bool needing_board) {
  std::vector<std::string_view> names;
  for (const Writer& writer : netlist::writers()) {
    if (writer.needs_routes() != needing_routes || writer.needs_board() != needing_board) continue;
    if (names.empty() || names.back() != writer.format) names.push_back(writer.format);
  }
  return names;
}

/// What a chip of this form lacks for a writer's file. Empty if nothing, or only routes.
std::string_view lack_for(const Writer& writer, ChipForm form) {
  if (form.board == nullptr) {
    return writer.needs_board() ? "needs a board; add '--board opendrop', or a 'board' to the spec"
                                : "";
  }
  if (writer.needs_routes()) return "is of a chip with channels, and this is a run on a board";
  if (writer.needs >= Needs::opendrop && form.board->preset.empty()) {
    return "needs the board's 'preset: opendrop'";
  }
  if (writer.needs == Needs::device && form.board->device.empty()) {
    return "needs the board's 'device', which is MicroDrop's SVG file of it";
  }
  return "";
}

std::vector<Writer> writers_of(const std::vector<std::string>& formats, ChipForm form) {
  for (const std::string& format : formats) {
    if (format != "all" && format != "default" &&
        std::ranges::count(netlist::writers(), format, &Writer::format) == 0) {
      throw std::invalid_argument("there is no format " + format);
    }
  }
  const auto names = [&](std::string_view format) {
    return std::ranges::count(formats, format) > 0;
  };
  std::vector<Writer> chosen;
  for (const Writer& writer : netlist::writers()) {
    const bool suits = lack_for(writer, form).empty() &&
                       (form.is_routed || !writer.needs_routes()) &&
                       (form.board == nullptr || writer.needs != Needs::layout);
    const bool is_default = writer.format == "netlist" || writer.format == "frames";
    if (names(writer.format) || (suits && (names("all") || (is_default && names("default"))))) {
      chosen.push_back(writer);
    }
  }
  return chosen;
}

fs::path path_in(const fs::path& folder, const std::string& file) {
  return folder == "." ? fs::path(file) : folder / file;
}

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return equivalent(a, b, ignored);
}

/// A stream cannot take anything back, so the file is made whole first.
void write_to_stream(const Output& output, std::ostream& stream) {
  std::ostringstream whole;
  output.write(whole);
  require_size(output, whole.view().size());
  if (!(stream << whole.view() << std::flush)) {
    throw WriteError("cannot write to the output stream");
  }
}

void require_one_file(std::size_t files) {
  if (files == 1) return;
  throw BadInput("", fmt::format("a stream takes one file, and these formats come to {}; name one "
                                 "format, or a folder with -o",
                                 files));
}

Written deliver(const std::vector<Output>& outputs, const Destination& destination,
                const std::vector<fs::path>& stale = {}) {
  Written written;
  if (destination.stream != nullptr) {
    require_one_file(outputs.size());
    for (const Output& output : outputs) write_to_stream(output, *destination.stream);
    return written;
  }
  written.backups = write_all(outputs, stale);
  for (const Output& output : outputs) written.files.push_back(output.path);
  return written;
}

}  // namespace

std::vector<std::string_view> format_names() { return names_of_formats(false, false); }
std::vector<std::string_view> routed_format_names() { return names_of_formats(true, false); }
std::vector<std::string_view> board_format_names() { return names_of_formats(false, true); }

ChipForm form_of(const netlist::Netlist& chip) {
  return {is_routed(chip), chip.board ? &*chip.board : nullptr};
}

std::string_view routed_format_in(const std::vector<std::string>& formats) {
  for (const Writer& writer : writers_of(formats, {})) {
    if (writer.needs_routes()) return writer.format;
  }
  return "";
}

FileSizes sizes_of(const std::vector<std::string>& formats, ChipForm form) {
  FileSizes sizes;
  for (const Writer& writer : writers_of(formats, form)) {
    sizes.all += writer.bytes_per_mixer;
    if (writer.ending == netlist_ending) sizes.netlist = writer.bytes_per_mixer;
  }
  return sizes;
}

bool can_start_file_name(std::string_view name) {
  return !name.empty() && name.size() <= most_name_bytes && is_printable(name) &&
         name.find('/') == std::string_view::npos;
}

std::string stem_of(const std::string& name) { return can_start_file_name(name) ? name : "chip"; }

void check_destination(const Destination& destination, ChipForm form) {
  validate(destination.options);
  const std::vector<Writer> writers = writers_of(destination.formats, form);
  for (const Writer& writer : writers) {
    const std::string_view lack = lack_for(writer, form);
    if (!lack.empty()) throw BadInput("", fmt::format("the format {} {}", writer.format, lack));
  }
  destination.stream == nullptr ? check_folder(destination.folder)
                                : require_one_file(writers.size());
}

void check_files_of(const Spec& spec, const Destination& destination, bool routed) {
  const ChipForm form{routed, spec.board ? &*spec.board : nullptr};
  for (const Writer& writer : writers_of(destination.formats, form)) {
    const fs::path path = path_in(destination.folder, stem_of(spec.name) + writer.ending_of(0));
    for (const fs::path& input : spec.files) {
      if (destination.stream != nullptr || !is_same_file(path, input)) continue;
      throw BadInput(input.string(),
                     fmt::format("the output '{}' would replace this input; choose another folder "
                                 "with -o, or give the spec another 'name'",
                                 path.string()));
    }
  }
  require_workable_size(spec, sizes_of(destination.formats, form));
  check_destination(destination, form);
}

Written write_checked(const netlist::Netlist& chip, const Destination& destination,
                      const FilePlan& plan) {
  std::vector<Output> outputs;
  std::vector<std::string> notices;
  bool writes_masks = false;
  std::vector<fs::path> stale;
  try {
    for (const Writer& writer : writers_of(destination.formats, form_of(chip))) {
      const auto path_of = [&](std::size_t file) {
        return path_in(destination.folder, plan.stem + writer.ending_of(file));
      };
      std::error_code ignored;
      if (!writer.applies_to(chip)) {
        if (!exists(path_of(0), ignored)) continue;
        notices.push_back(
            fmt::format("'{}' is left from an earlier run; this chip has no upper layer.",
                        path_of(0).string()));
        continue;
      }
      writes_masks = writes_masks || writer.needs_routes();
      std::size_t files = 0;
      for (netlist::ChipFile& file : writer.files(chip, destination.options)) {
        Output& output = outputs.emplace_back(Output{path_of(files++), std::move(file)});
        const bool is_netlist = writer.ending == netlist_ending;
        const auto is_this = [&](const fs::path& input) {
          return is_same_file(output.path, input);
        };
        if (is_netlist) output.most_bytes = most_netlist_bytes;
        output.backs_up =
            plan.backs_up && (is_netlist || std::ranges::any_of(plan.inputs, is_this));
      }
      // The further files of an earlier, longer run must not be played after these.
      while (writer.needs == Needs::opendrop && exists(path_of(files), ignored)) {
        stale.push_back(path_of(files++));
      }
    }
    if (destination.options.shrinkage != 0 && !writes_masks) {
      notices.emplace_back("The shrinkage changes only masks and moulds, and none was asked for.");
    }
    Written written = deliver(outputs, destination, stale);
    written.notices = std::move(notices);
    return written;
  } catch (const netlist::Unwritable& refusal) {
    throw BadInput("", refusal.what());
  }
}

Written write_netlist_text(std::string_view text, const Destination& destination,
                           const std::string& file_name) {
  return deliver({{path_in(destination.folder, file_name),
                   [&](std::ostream& stream) { stream << text; }, true, most_netlist_bytes}},
                 destination);
}

void check_output(const Spec& spec, const std::vector<std::string>& formats,
                  const fs::path& folder) {
  check_files_of(spec, {folder, formats}, !routed_format_in(formats).empty());
}

Written write_files(const netlist::Netlist& chip, const Destination& destination) {
  if (const netlist::Faults faults = verify(chip); !faults.empty()) {
    throw std::invalid_argument("the chip has a fault: " + sentence_of(faults[0]));
  }
  if (const std::string_view format = routed_format_in(destination.formats);
      !format.empty() && !is_routed(chip)) {
    throw std::invalid_argument(fmt::format("the format {} needs a routed chip", format));
  }
  check_destination(destination, form_of(chip));
  if (!is_routed(chip) && !chip.board) {
    return write_checked(chip, destination, {stem_of(chip.name)});
  }
  // The caller may have changed the chip since it was simulated, or its run since that was checked.
  netlist::Netlist whole = chip;
  keep_runs(whole);
  if (chip.board && !chip.run) whole.run = run_on_board(chip, *chip.board);
  if (const netlist::Faults faults =
          chip.board ? check_run(chip, *chip.board, *whole.run) : netlist::Faults();
      !faults.empty()) {
    throw std::invalid_argument("the run has a fault: " + sentence_of(faults[0]));
  }
  return write_checked(whole, destination, {stem_of(chip.name)});
}

std::vector<fs::path> write_chip(const netlist::Netlist& chip,
                                 const std::vector<std::string>& formats, const fs::path& folder) {
  return write_files(chip, {folder, formats}).files;
}

}  // namespace synth
