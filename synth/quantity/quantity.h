// A number with its unit, or a share of a stock.
//
//   quantity = number [ unit ] [ "of stock" ]  |  number ( ":" | "in" | "+" ) number  |  "blank"
#pragma once

#include <cstdint>
#include <optional>

#include "synth/quantity/units.h"

namespace synth {

struct Quantity {
  enum class Form : std::uint8_t {
    decimal,   ///< 0.25
    fraction,  ///< 1/4
    measured,  ///< 0.25 mM, or 25%
    of_stock,  ///< 25% of stock
    dilution,  ///< 1:4, 1 in 4 or 1+3: the stock's share of the volume
  };

  Form form = Form::decimal;
  Rational value;
  /// Of a measured one.
  Unit unit;
};

/// `what` is the value's key.
Quantity read_quantity(const Node& node, std::string_view what);

/// Nothing if `text` is no quantity. A point in it marks decimals.
std::optional<Quantity> quantity_in(const std::string& text);

/// Each names the unit of a bare number, and of the result.
enum class Dimension : std::uint8_t {
  length_um,
  time_ms,
  volume_nl,
  speed_um_per_ms,
  viscosity_mpa_s
};

/// A number whose unit may be left out.
Rational read_measure(const Node& node, std::string_view what, Dimension dimension);

/// The value of a key such as `unit`, which must be a unit of concentration.
Unit read_concentration_unit(const Node& node);

/// A percentage under 100, as a fraction. It may start with ±, and 0 needs no sign.
Rational read_percentage(const Node& node, std::string_view what);

/// In nanolitres.
Rational read_volume(const Node& node);

/// In g/mol, which a bare number is.
Rational read_molecular_weight(const Node& node);

/// For a message, as "5 mM" or "0.5% v/v". `symbol` may be empty.
std::string with_symbol(const Rational& value, const std::string& symbol);

/// Refuses a unit of anything but concentration.
void require_concentration(const Unit& unit, const Node& node);

}  // namespace synth
