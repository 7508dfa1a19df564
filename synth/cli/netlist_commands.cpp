// The commands `verify` and `retime`.
#include <fmt/format.h>

#include <algorithm>

#include "netlist/formats/text.h"
#include "netlist/retime.h"
#include "netlist/timing.h"
#include "synth/audit.h"
#include "synth/cli/commands.h"
#include "synth/limits.h"
#include "synth/output.h"
#include "synth/text/diagnostics.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using netlist::Faults;
using netlist::json_string;

std::string sentence(const netlist::Fault& fault) {
  return netlist::shortened(fault.id.empty() ? fault.message : fault.id + ": " + fault.message,
                            400);
}

Answer verdict(const std::string& name, const Faults& faults,
               const std::vector<std::string>& notices) {
  Answer answer = faults.empty()
                      ? make_answer(Exit::done, "valid", "", notices)
                      : make_answer(Exit::negative, "invalid", sentence(faults[0]), notices);
  answer.text = fmt::format("{}: {}\n", name, faults.empty() ? "valid" : "invalid");
  std::vector<std::string> items;
  for (const netlist::Fault& fault : faults) {
    items.push_back(fmt::format(R"({{"id": {}, "message": {}}})", json_string(fault.id),
                                json_string(fault.message)));
    if (items.size() <= most_errors) answer.text += "  " + sentence(fault) + '\n';
  }
  if (items.size() > most_errors) {
    answer.text +=
        fmt::format("  and {} more; --json lists them all\n", items.size() - most_errors);
  }
  answer.add("faults", fmt::format("[{}]", fmt::join(items, ", ")));
  return answer;
}

void add_spreads(const netlist::Netlist& chip, const std::vector<netlist::Spread>& spreads,
                 Answer& answer) {
  std::vector<std::vector<std::string>> rows = {
      {"target", "nominal", "stays within", "at worst", "in samples", "mixers that matter most"}};
  std::vector<std::string> items;
  for (const netlist::Spread& spread : spreads) {
    const netlist::SpreadText text = spread_text(chip, spread);
    const std::string& target = chip.targets[spread.target].name;
    rows.push_back({netlist::shortened(target + (chip.in_shares ? ": " + text.fluid : ""), 40),
                    text.nominal + " " + text.unit, text.low + " to " + text.high, text.worst,
                    text.sampled_low + " to " + text.sampled_high,
                    fmt::format("{}", fmt::join(text.culprits, ", "))});
    items.push_back(fmt::format(
        R"({{"target": {}, {}"unit": {}, "nominal": {}, "low": {}, "high": {}, "sampled_low": {}, "sampled_high": {}, "deviation": {}, "mixers": {}}})",
        json_string(target), chip.in_shares ? R"("fluid": )" + json_string(text.fluid) + ", " : "",
        json_string(text.unit), text.nominal, text.low, text.high, text.sampled_low,
        text.sampled_high, text.deviation, netlist::json_strings(text.culprits)));
  }
  answer.text += '\n' + table_text(rows);
  answer.add("ranges", fmt::format("[{}]", fmt::join(items, ", ")));
}

Faults wiring_faults(const netlist::NetlistFile& file) {
  return file.faults.empty() ? check_wiring(file.chip) : file.faults;
}

/// The chip's name if that can start a file's, and else the input's own.
std::string file_name(const ReadNetlist& read) {
  const std::string& name = read.file.chip.name;
  if (!name.empty() && name.size() <= most_name_bytes && is_printable(name) &&
      !name.starts_with('.') && name.find('/') == std::string::npos) {
    return name + ".netlist.json";
  }
  return read.source.name == "<stdin>"
             ? "chip.netlist.json"
             : std::filesystem::path(read.source.name).filename().string();
}

}  // namespace

Answer run_verify(const Options& options, Console& console) {
  if (options.input == "-" && options.spec == "-") {
    throw BadInput("", "standard input can give the netlist or the spec, not both");
  }
  console.stage("reading");
  const std::optional<Spec> spec =
      options.spec ? std::optional(read_spec(*options.spec)) : std::nullopt;
  const std::vector<std::string> notices = spec ? spec->notices : std::vector<std::string>();
  console.notices(notices);
  ReadNetlist read = read_netlist(options.input);
  std::string().swap(read.source.text);
  const netlist::Netlist& chip = read.file.chip;
  console.stage("checking");
  Faults faults = wiring_faults(read.file);
  if (!faults.empty()) return verdict(read.source.name, faults, notices);
  faults = verify(chip);
  const Faults departures = spec ? check_against(chip, *spec) : Faults();
  faults.insert(faults.end(), departures.begin(), departures.end());
  if (!options.split_error) return verdict(read.source.name, faults, notices);
  const std::vector<netlist::Spread> ranges = spreads(chip, *options.split_error);
  if (spec && departures.empty()) {
    std::ranges::move(check_spreads(chip, ranges, *spec), std::back_inserter(faults));
  }
  Answer answer = verdict(read.source.name, faults, notices);
  add_spreads(chip, ranges, answer);
  return answer;
}

Answer run_retime(const Options& options, Console& console) {
  console.stage("reading");
  ReadNetlist read = read_netlist(options.input);
  netlist::Netlist& chip = read.file.chip;
  Faults faults = wiring_faults(read.file);
  if (faults.empty()) faults = check_contents(chip);
  if (!faults.empty()) return verdict(read.source.name, faults, {});
  if (!can_meet_window(chip.technology.timing) && !check_timing(chip).empty()) {
    throw BadInput({diagnostic_at({&read.source, read.file.timing.offset},
                                  "at this speed, channels of whole micrometres cannot bring two "
                                  "droplets within 'window_ms'; widen the window")});
  }
  check_folder(options.folder);
  console.stage("retiming");
  const netlist::Length before = totals_of(chip).channel_um;
  retime(chip);
  if (const Faults late = check_timing(chip); !late.empty()) {
    throw std::logic_error("retiming left a fault: " + sentence(late[0]));
  }
  faults = check_geometry(chip);
  if (!faults.empty()) return verdict(read.source.name, faults, {});
  const std::string path =
      (std::filesystem::path(options.folder == "." ? "" : options.folder) / file_name(read))
          .string();
  write_all(
      {{path, [&](std::ostream& stream) { write_retimed(read.source.text, read.file, stream); }}});
  const netlist::Totals totals = totals_of(chip);
  Answer answer = make_answer(Exit::done, "valid", "", {});
  answer.add("added_um", std::to_string(totals.channel_um - before));
  answer.add("run_ms", mixgraph::plain_text(totals.run_ms));
  answer.add("files", netlist::json_strings({path}));
  answer.text =
      fmt::format("{}: droplets meet with {} um of channel added; one cycle takes {} s\nwrote {}\n",
                  read.source.name, totals.channel_um - before,
                  mixgraph::decimal_text(totals.run_ms / 1000, 4), path);
  return answer;
}

}  // namespace synth
