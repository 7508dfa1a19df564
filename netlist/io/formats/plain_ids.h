// A netlist's ids may be any text. These are their names in formats that take only plain words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// Identifiers that differ in any letter case, from each other and from the `reserved` words. An id
/// that is one already is kept. A writer may put "port_" before one, or one of `part_suffixes` and
/// a number after it, and still get no name twice.
struct PlainIds {
  explicit PlainIds(const Netlist& chip, std::vector<std::string_view> reserved = {});

  std::vector<std::string> components;
  std::vector<std::string> channels;
};

inline constexpr std::array<std::string_view, 11> part_suffixes = {
    "_join", "_joined", "_mix", "_mixed", "_split", "_from", "_down", "_up", "_to", "_on", "_step"};

}  // namespace netlist
