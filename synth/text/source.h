// From a file to its text.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace synth {

/// The bytes of a file, or of standard input for "-". Throws `std::runtime_error` with the cause.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// The same for a file that a spec names, which must not be a folder, a pipe or a device.
std::string read_regular_file(const std::filesystem::path& path, std::size_t most_bytes);

/// `read_file` for a file named on the command line. Throws `BadInput`.
std::string read_input(const std::filesystem::path& path, std::size_t most_bytes);

/// As messages name it.
inline std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "<stdin>" : path.string();
}

/// By iconv. At bytes that are no character the text ends with a NUL, which no reader accepts.
std::string to_utf8(std::string bytes, const char* encoding);

/// True for a zip archive, as .xlsx is, and for the format of .xls.
bool is_workbook(std::string_view bytes);

struct Decoded {
  std::string text;
  /// True if it was not UTF-8, and was read as Windows-1252.
  bool guessed = false;
};

/// UTF-8 with line feeds from UTF-8, UTF-16 or Windows-1252.
Decoded decode(std::string bytes);

/// Turns no-break and other typographic spaces into plain ones, and drops those of no width.
std::string with_plain_spaces(std::string text);

/// False if `text` has a control character or is not UTF-8.
bool is_printable(std::string_view text);

}  // namespace synth
