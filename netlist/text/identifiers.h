// Users' names in formats that take only plain words.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace netlist {

/// Maps names to identifiers that match `[a-z_][a-z0-9_]*`. No two are equal in any letter case.
class Identifiers {
 public:
  explicit Identifiers(const std::vector<std::string_view>& reserved = {});
  std::string make(std::string_view name);

 private:
  /// Each identifier in use, and the last number that was tried after it.
  std::unordered_map<std::string, std::size_t> taken_;
};

}  // namespace netlist
