// The many ways to type one sign.
#pragma once

#include <string>
#include <string_view>

namespace synth {

/// The text of a value in the ASCII that the grammars read: µ as u, ½ as 1/2, 10⁻² as 10^-2.
std::string plain_spelling(std::string_view text);

}  // namespace synth
