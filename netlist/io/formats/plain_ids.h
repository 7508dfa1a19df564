// A netlist's ids may be any text. These are their names in formats that take only plain words.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// The nearest thing to `name` that matches `[a-z_][a-z0-9_]*`.
std::string identifier_of(std::string_view name);

/// Maps names to such identifiers. No two are equal in any letter case.
class Identifiers {
 public:
  explicit Identifiers(const std::vector<std::string_view>& reserved = {});
  std::string make(std::string_view name);
  [[nodiscard]] bool is_taken(const std::string& identifier) const {
    return taken_.contains(identifier);
  }

 private:
  /// Each identifier in use, and the last number that was tried after it.
  std::unordered_map<std::string, std::size_t> taken_;
};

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
