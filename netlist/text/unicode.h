// Users' names as characters. A name may hold any bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace netlist {

/// Takes the first character off `text`, which must not be empty. A byte that does not start a
/// character of UTF-8 gives U+FFFD.
char32_t take_character(std::string_view& text);

/// `text` with what `change` gives in place of each character, unless that is empty. A byte that
/// does not start a character becomes U+FFFD.
std::string rewritten(std::string_view text, std::string (*change)(char32_t));

/// As JSON escapes it: "\u001b".
std::string escape_of(char32_t code);

/// In columns of a terminal, where an accent takes none and an ideograph takes two.
std::size_t width_of(std::string_view text);

/// `text` as sound UTF-8 on one line: control characters become spaces, and what is no character,
/// such as U+FFFE, becomes U+FFFD.
std::string printable(std::string_view text);

/// At most `most` characters, the last of which is an ellipsis if some were cut.
std::string shortened(std::string_view text, std::size_t most);

/// At most `most` characters, cut in the middle: long names mostly differ at an end.
std::string abridged(std::string_view text, std::size_t most);

/// A JSON string in ASCII alone, with its quotes, for a comment in a format that allows no more.
std::string ascii_string(std::string_view text);

/// An element's text or an attribute's value. It is well formed whatever bytes `text` holds.
std::string xml_text(std::string_view text);

}  // namespace netlist
