// Users' names in formats that take only plain words.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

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

}  // namespace netlist
