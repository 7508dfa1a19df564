#include "synth/flow/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/io/formats/formats.h"
#include "netlist/physics/runs.h"
#include "netlist/verify.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/output.h"
#include "synth/limits.h"
#include "synth/text/source.h"

namespace synth {
namespace {

namespace fs = std::filesystem;
using netlist::Writer;

std::vector<std::string_view> names_of_formats(bool needing_routes) {
  std::vector<std::string_view> names;
  for (const Writer& writer : netlist::writers()) {
    if (writer.needs_routes == needing_routes && (names.empty() || names.back() != writer.format)) {
      names.push_back(writer.format);
    }
  }
  return names;
}

std::vector<Writer> writers_of(const std::vector<std::string>& formats, bool routed) {
  for (const std::string& format : formats) {
    if (format != "all" && std::ranges::count(netlist::writers(), format, &Writer::format) == 0) {
      throw std::invalid_argument("there is no format " + format);
    }
  }
  const bool all = std::ranges::count(formats, "all") > 0;
  std::vector<Writer> chosen;
  for (const Writer& writer : netlist::writers()) {
    if (std::ranges::count(formats, writer.format) > 0 ||
        (all && (routed || !writer.needs_routes))) {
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

Written deliver(const std::vector<Output>& outputs, const Destination& destination) {
  Written written;
  if (destination.stream != nullptr) {
    for (const Output& output : outputs) write_to_stream(output, *destination.stream);
    return written;
  }
  written.backups = write_all(outputs);
  for (const Output& output : outputs) written.files.push_back(output.path);
  return written;
}

}  // namespace

std::vector<std::string_view> format_names() { return names_of_formats(false); }
std::vector<std::string_view> routed_format_names() { return names_of_formats(true); }

std::string_view routed_format_in(const std::vector<std::string>& formats) {
  for (const Writer& writer : writers_of(formats, false)) {
    if (writer.needs_routes) return writer.format;
  }
  return "";
}

FileSizes sizes_of(const std::vector<std::string>& formats, bool routed) {
  FileSizes sizes;
  for (const Writer& writer : writers_of(formats, routed)) {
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

void check_destination(const Destination& destination, bool routed) {
  validate(destination.options);
  const std::size_t files = writers_of(destination.formats, routed).size();
  if (destination.stream == nullptr) {
    check_folder(destination.folder);
  } else if (files != 1) {
    throw BadInput("", fmt::format("a stream takes one file, and these formats come to {}; name "
                                   "one format, or a folder with -o",
                                   files));
  }
}

void check_files_of(const Spec& spec, const Destination& destination, bool routed) {
  for (const Writer& writer : writers_of(destination.formats, routed)) {
    const fs::path path =
        path_in(destination.folder, stem_of(spec.name) + std::string(writer.ending));
    for (const fs::path& input : spec.files) {
      if (destination.stream != nullptr || !is_same_file(path, input)) continue;
      throw BadInput(input.string(),
                     fmt::format("the output '{}' would replace this input; choose another folder "
                                 "with -o, or give the spec another 'name'",
                                 path.string()));
    }
  }
  require_workable_size(spec, sizes_of(destination.formats, routed));
  check_destination(destination, routed);
}

Written write_checked(const netlist::Netlist& chip, const Destination& destination,
                      const FilePlan& plan) {
  std::vector<Output> outputs;
  std::vector<std::string> notices;
  bool writes_masks = false;
  for (const Writer& writer : writers_of(destination.formats, is_routed(chip))) {
    const fs::path path = path_in(destination.folder, plan.stem + std::string(writer.ending));
    if (!writer.applies_to(chip)) {
      if (std::error_code ignored; !exists(path, ignored)) continue;
      notices.push_back(fmt::format(
          "'{}' is left from an earlier run; this chip has no upper layer.", path.string()));
      continue;
    }
    writes_masks = writes_masks || writer.needs_routes;
    Output& output = outputs.emplace_back(Output{path, [&, writer](std::ostream& stream) {
                                                   writer.write(chip, stream, destination.options);
                                                 }});
    const bool is_netlist = writer.ending == netlist_ending;
    const auto is_this = [&](const fs::path& input) { return is_same_file(path, input); };
    if (is_netlist) output.most_bytes = most_netlist_bytes;
    output.backs_up = plan.backs_up && (is_netlist || std::ranges::any_of(plan.inputs, is_this));
  }
  if (destination.options.shrinkage != 0 && !writes_masks) {
    notices.emplace_back("The shrinkage changes only masks and moulds, and none was asked for.");
  }
  try {
    Written written = deliver(outputs, destination);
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
  check_destination(destination, is_routed(chip));
  if (!is_routed(chip)) return write_checked(chip, destination, {stem_of(chip.name)});
  // The caller may have changed the chip since it was simulated.
  netlist::Netlist simulated = chip;
  keep_runs(simulated);
  return write_checked(simulated, destination, {stem_of(chip.name)});
}

std::vector<fs::path> write_chip(const netlist::Netlist& chip,
                                 const std::vector<std::string>& formats, const fs::path& folder) {
  return write_files(chip, {folder, formats}).files;
}

}  // namespace synth
