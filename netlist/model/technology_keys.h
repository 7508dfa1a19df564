// The keys of a technology file, and the member of `Technology` that each one sets. The netlist's
// reader and writer, and `validate`, all go by this table.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "netlist/technology.h"

namespace netlist {

struct TechnologyKey {
  struct Whole {
    Length Technology::* member;
    Length min;
    Length max;
  };
  struct Decimal {
    Rational& (*member)(Technology&);
    bool may_be_zero;
  };
  struct OptionalLength {
    std::optional<Length> Technology::* member;
  };
  struct Percentage {
    Rational mixgraph::DeviceErrors::* member;
  };
  struct Places {};
  struct KeepOuts {};
  struct CellOf {
    mixgraph::Kind kind;
  };
  /// An optional enumerator, by its number.
  struct Choice {
    std::vector<std::string_view> (*names)();
    std::optional<std::size_t> (*get)(const Technology&);
    void (*set)(Technology&, std::optional<std::size_t>);
  };

  std::string_view section;
  std::string_view name;
  std::variant<Whole, Decimal, OptionalLength, Percentage, Choice, Places, KeepOuts, CellOf> kind;

  /// Netlists of releases 1.1 and 1.2 lack it, and no chip's layout rests on it.
  bool is_newer = false;

  /// As "channel.width".
  [[nodiscard]] std::string path() const;
  [[nodiscard]] bool is_optional() const;
  /// True if a file has the value as it stands, and false if as a string.
  [[nodiscard]] bool is_raw() const;
  /// The value as a file has it. Empty for an optional key that is not set.
  [[nodiscard]] std::string text(Technology technology) const;
  /// What the value must be, if it is not that; and otherwise empty.
  [[nodiscard]] std::string unmet_range(Technology technology) const;
  void copy(Technology from, Technology& to) const;
};

/// The keys of one section stand together.
std::span<const TechnologyKey> technology_keys();

/// Exact, as a decimal where there is one: "2.5%".
std::string percent_text(const Rational& fraction);

}  // namespace netlist
