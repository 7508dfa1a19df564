#include "synth/flow/netlist_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "netlist/checks/checks.h"
#include "netlist/model/technology_keys.h"
#include "synth/limits.h"
#include "synth/text/diagnostics.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using netlist::Technology;
using netlist::TechnologyKey;

netlist::NetlistFile read_source(const Source& source, const Technology& fallback,
                                 bool wants_chip) {
  return read_within(source,
                     [&] { return netlist::read_netlist(source.text, fallback, wants_chip); });
}

}  // namespace

bool ReadNetlist::is_well_formed() const {
  return file.faults.empty() && structure_faults(file.chip).empty();
}

Diagnostic ReadNetlist::error_at(std::string_view key, std::string message) const {
  if (given.states(key) && !key.empty()) return given.error_at(key, std::move(message));
  if (key.empty()) return {source.name, 1, 1, std::move(message), ""};
  message += "; --technology takes a file of keys to route with";
  std::size_t offset = source.text.find("\"technology\":");
  for (const std::string_view name : split(key, '.')) {
    offset = source.text.find(fmt::format("\"{}\":", name), offset);
  }
  if (offset == std::string::npos) return {source.name, 1, 1, std::move(message), ""};
  return diagnostic_at({&source, offset}, std::move(message));
}

ReadNetlist parse_netlist(std::string name, std::string bytes, const Technology& fallback,
                          bool wants_chip) {
  ReadNetlist read{{std::move(name), decode(std::move(bytes)).text}, {}};
  read.file = read_source(read.source, fallback, wants_chip);
  return read;
}

ReadNetlist read_netlist(const std::filesystem::path& path, const Technology& fallback,
                         bool wants_chip) {
  return parse_netlist(input_name(path), read_input(path, most_netlist_bytes), fallback,
                       wants_chip);
}

std::vector<std::string> apply_technology(ReadNetlist& read, const std::filesystem::path& path,
                                          bool overrides) {
  netlist::Netlist& chip = read.file.chip;
  TechnologyFile file = read_technology(path, chip.technology());
  const bool is_whole = assumed_keys(chip).empty();
  if (!is_whole) read.file = read_source(read.source, file.technology, true);
  const Technology& wanted = file.technology;
  Technology& technology = chip.layout().technology;
  // A period that the router chose is chosen again.
  if (overrides) technology = with_defaults(without_defaults(technology));
  std::string changed;
  std::string kept;
  for (const TechnologyKey& key : netlist::technology_keys()) {
    const std::string own = key.text(technology);
    const bool is_stated = file.places.states(key.path());
    const bool is_missing = own.empty() || std::ranges::count(assumed_keys(chip), key.path()) > 0;
    const bool is_cell = key.section == "cells";
    const bool is_taken = is_whole || is_cell ? overrides : is_missing && is_stated;
    if (is_stated && is_taken) read.given.stated[key.path()] = file.places.stated.at(key.path());
    if (own == key.text(wanted) || (!is_taken && !is_stated)) continue;
    if (is_taken) key.copy(wanted, technology);
    std::string& list = is_taken ? changed : kept;
    std::string value = key.text(technology);
    if (is_cell) value = is_taken ? "of the file" : "of its own";
    if (own.empty() && !is_taken) value = "none";
    list += fmt::format("{}{} {}", list.empty() ? "" : ", ", key.path(), value);
  }
  if ((overrides || !is_whole) && technology.period_ms == wanted.period_ms) {
    technology.period_factor = wanted.period_factor;
  }
  if (!changed.empty()) file.notices.push_back(fmt::format("The chip now has {}.", changed));
  if (!kept.empty()) {
    file.notices.push_back(fmt::format("The netlist keeps what it states, whatever '{}' says: {}.",
                                       path.string(), kept));
  }
  return std::move(file.notices);
}

}  // namespace synth
