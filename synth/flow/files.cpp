#include "synth/flow/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/writers.h"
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

/// What a chip of this form lacks for a writer's file. Empty if nothing, or only routes.
std::string_view lack_for(const Writer& writer, ChipForm form) {
  if (form.board == nullptr && form.has_cells && writer.is_mould()) {
    return "is a mould, which cannot hold the technology's 'cells'; make one from the gds file";
  }
  if (form.board == nullptr) {
    return writer.needs_board() ? "needs a board; add '--board opendrop', or a 'board' to the spec"
                                : "";
  }
  if (writer.needs_channels()) {
    return "is of a chip with channels, and this is a run on a board";
  }
  if (writer.needs == Needs::opendrop && form.board->preset.empty()) {
    return "needs the board's 'preset: opendrop'";
  }
  if (writer.needs == Needs::opendrop && !controller_rate(*form.board)) {
    return "needs a 'frame_ms' that OpenDrop's controller can be set to, which is from 5 to 600 "
           "frames a minute in steps of 5: such as 100, 200, 250, 300, 400, 500, 600, 750 or 1000";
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
    const bool suits = lack_for(writer, form).empty() && (form.is_routed || !writer.needs_routes());
    const bool is_default = writer.format == "netlist" || writer.format == "frames";
    if (names(writer.format) || (suits && (names("all") || (is_default && names("default"))))) {
      chosen.push_back(writer);
    }
  }
  return chosen;
}

void check_formats(const Destination& destination, ChipForm form) {
  for (const Writer& writer : writers_of(destination.formats, form)) {
    const std::string_view lack = lack_for(writer, form);
    if (!lack.empty()) throw BadInput("", fmt::format("the format {} {}", writer.format, lack));
  }
}

ChipForm form_of(const netlist::Netlist& chip) {
  return {chip.is<netlist::Routed>(), chip.is<netlist::OnBoard>() ? &chip.board() : nullptr,
          !chip.is<netlist::OnBoard>() && chip.technology().has_cells()};
}

void require_one_file(std::size_t files) {
  if (files == 1) return;
  throw BadInput("", fmt::format("a stream takes one file, and these formats come to {}; name one "
                                 "format, or a folder with -o",
                                 files));
}

}  // namespace

fs::path path_in(const fs::path& folder, const std::string& file) {
  return folder == "." ? fs::path(file) : folder / file;
}

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return equivalent(a, b, ignored);
}

std::string_view routed_format_in(const std::vector<std::string>& formats) {
  for (const Writer& writer : writers_of(formats, {})) {
    if (writer.needs_routes()) return writer.format;
  }
  return "";
}

bool needs_channels(const std::vector<std::string>& formats) {
  return std::ranges::any_of(netlist::writers(), [&](const Writer& writer) {
    return writer.needs_channels() && std::ranges::count(formats, writer.format) > 0;
  });
}

bool can_start_file_name(std::string_view name) {
  return !name.empty() && name.size() <= most_name_bytes && is_printable(name) &&
         name.find('/') == std::string_view::npos;
}

std::string stem_of(const std::string& name) { return can_start_file_name(name) ? name : "chip"; }

void check_destination(const Destination& destination, ChipForm form) {
  validate(destination.options);
  check_formats(destination, form);
  destination.stream == nullptr ? check_folder(destination.folder)
                                : require_one_file(writers_of(destination.formats, form).size());
}

void check_files_of(const Spec& spec, const Destination& destination, bool routed) {
  const ChipForm form{routed, spec.board ? &*spec.board : nullptr, spec.technology.has_cells()};
  const std::vector<Writer> writers = writers_of(destination.formats, form);
  for (const Writer& writer : writers) {
    const fs::path path = path_in(destination.folder, stem_of(spec.name) + writer.ending_of(0));
    for (const fs::path& input : spec.files) {
      if (destination.stream != nullptr || !is_same_file(path, input)) continue;
      throw BadInput(input.string(),
                     fmt::format("the output '{}' would replace this input; choose another folder "
                                 "with -o, or give the spec another 'name'",
                                 path.string()));
    }
  }
  require_workable_size(spec, writers);
  check_destination(destination, form);
}

Written deliver(const std::vector<Output>& outputs, const std::vector<fs::path>& stale,
                const Destination& destination) {
  Written written;
  if (destination.stream == nullptr) {
    written.backups = write_all(outputs, stale);
    for (const Output& output : outputs) written.files.push_back(output.path);
    return written;
  }
  require_one_file(outputs.size());
  // A stream cannot take anything back, so the file is made whole first.
  std::ostringstream whole;
  outputs[0].write(whole);
  require_size(outputs[0], whole.view().size());
  if (*destination.stream << whole.view() << std::flush) return written;
  throw WriteError("cannot write to the output stream");
}

Written write_checked(const netlist::Netlist& chip, const netlist::Figures& figures,
                      const Destination& destination, const FilePlan& plan) try {
  check_formats(destination, form_of(chip));
  std::vector<Output> outputs;
  bool writes_masks = false;
  for (const Writer& writer : writers_of(destination.formats, form_of(chip))) {
    writes_masks = writes_masks || writer.needs_routes();
    for (std::size_t number = 0;
         netlist::ChipFile & file : writer.files(chip, figures, destination.options)) {
      Output& output = outputs.emplace_back(Output{
          path_in(destination.folder, plan.stem + writer.ending_of(number++)), std::move(file)});
      const bool is_netlist = writer.ending == netlist_ending;
      const auto is_this = [&](const fs::path& input) { return is_same_file(output.path, input); };
      if (is_netlist) output.most_bytes = most_netlist_bytes;
      if (is_netlist && plan.text) {
        output.write = [&](std::ostream& stream) { stream << *plan.text; };
      }
      output.backs_up = plan.is_saved && (is_netlist || std::ranges::any_of(plan.inputs, is_this));
    }
  }
  const std::vector<fs::path> leftovers = leftovers_of(chip, figures, destination, plan, outputs);
  Written written = deliver(outputs, leftovers, destination);
  if (destination.options.shrinkage != 0 && !writes_masks) {
    written.notices.emplace_back(
        "The shrinkage changes only masks and moulds, and none was asked for.");
  }
  if (leftovers.empty()) return written;
  std::vector<std::string> names(leftovers.size());
  std::ranges::transform(leftovers, names.begin(),
                         [](const fs::path& path) { return path.filename().string(); });
  written.notices.push_back(fmt::format(
      "Files of an earlier run were moved to .bak, so that none is taken for this one's: {}.",
      netlist::some_of(names)));
  return written;
} catch (const netlist::Unwritable& refusal) {
  throw BadInput("", refusal.what());
}

Written write_files(const netlist::Netlist& chip, const Destination& destination) {
  if (const netlist::Faults faults = check(chip).faults; !faults.empty()) {
    throw std::invalid_argument("the chip has a fault: " + sentence_of(faults[0]));
  }
  if (const std::string_view format = routed_format_in(destination.formats);
      !format.empty() && !chip.is<netlist::Routed>()) {
    throw std::invalid_argument(fmt::format("the format {} needs a routed chip", format));
  }
  check_destination(destination, form_of(chip));
  if (const auto* on_board = std::get_if<netlist::OnBoard>(&chip.form)) {
    const auto& [board, run] = *on_board;
    if (!run) {
      return write_files({chip, netlist::OnBoard{board, run_on_board(chip, board)}}, destination);
    }
    if (const netlist::Faults faults = check_run(chip, board, *run); !faults.empty()) {
      throw std::invalid_argument("the run has a fault: " + sentence_of(faults[0]));
    }
  }
  return write_checked(chip, figures_of(chip), destination, {stem_of(chip.name)});
}

std::vector<fs::path> write_chip(const netlist::Netlist& chip,
                                 const std::vector<std::string>& formats, const fs::path& folder) {
  return write_files(chip, {folder, formats}).files;
}

}  // namespace synth
