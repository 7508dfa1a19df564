// Text for a terminal. Names come from files, so none of their control characters may reach it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "synth/error.h"

namespace synth {

using Rows = std::vector<std::vector<std::string>>;

/// A table shows no more than this, and says where the rest is.
inline constexpr std::size_t most_rows = 24;

/// `text` with each control character spelt out, as "\u001b".
std::string visible(std::string_view text);

/// The same with a line break at its end.
std::string line(std::string_view text);

/// The same in lines of at most 100 columns, where there are spaces to break at.
std::string paragraph(std::string_view text);

/// Columns that line up. The last cell of a row that is short runs on.
std::string table_text(Rows rows);

/// "file:line:column: error: message", and the line under it.
std::string error_text(const Diagnostic& error);

/// "a, b, c".
std::string listed(const std::vector<std::string>& items);

}  // namespace synth
