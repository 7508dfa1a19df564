// Numbers as people write them, read exactly.
//
//   number  = term [ "/" term ]  |  digits " " digits "/" digits
//   term    = decimal [ "e" whole  |  "x 10^" whole  |  "^" whole ]
//   decimal = digits with a decimal point or comma, perhaps in groups of three
#pragma once

#include <string>
#include <string_view>

#include "mixgraph/number.h"
#include "synth/yaml/node.h"

namespace synth {

using mixgraph::Rational;

/// The text of a value in the ASCII that the grammars read: µ as u, ½ as 1/2, 10⁻² as 10^-2.
std::string plain_spelling(std::string_view text);

struct Numeral {
  Rational value;
  /// It was written with a bar, as 1/4 or ¼.
  bool is_fraction = false;
};

/// Takes a number off the front of `text`, which is the plain spelling of some of `node`.
/// Refuses one that is missing, negative, too long or open to two readings.
Numeral take_number(std::string_view& text, const Node& node);

/// A node that holds a number and nothing else. `what` is its key.
Rational read_number(const Node& node, std::string_view what);

std::size_t read_whole(const Node& node, std::string_view what, std::size_t least,
                       std::size_t most);

bool has_few_digits(const Rational& value);

/// Refuses a value that is computed from `node` and has too many digits.
void require_few_digits(const Rational& value, const Node& node);

}  // namespace synth
