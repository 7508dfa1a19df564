#include "synth/text/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "synth/error.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using namespace std::string_view_literals;

void append(std::string& text, char32_t c) {
  if (c > 0x10FFFF || (c >= 0xD800 && c < 0xE000)) c = 0xFFFD;
  const int more = (c >= 0x80 ? 1 : 0) + (c >= 0x800 ? 1 : 0) + (c >= 0x10000 ? 1 : 0);
  text += static_cast<char>(more == 0 ? c : (0xFF80U >> more) | (c >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3F));
}

/// The bytes of the UTF-8 character that starts `text`; zero if none does.
std::size_t character_size(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return 1;
  const std::size_t size = 2U + (first >= 0xE0 ? 1 : 0) + (first >= 0xF0 ? 1 : 0);
  if (first < 0xC2 || first > 0xF4 || text.size() < size) return 0;
  if (!std::ranges::all_of(text.substr(1, size - 1), is_continuation)) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (first == 0xE0 && second < 0xA0) || (first == 0xF0 && second < 0x90);
  const bool no_character = (first == 0xED && second >= 0xA0) || (first == 0xF4 && second >= 0x90);
  return overlong || no_character ? 0 : size;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    char32_t value = 0;
    for (std::size_t i = 0; i < width && at + width <= bytes.size(); ++i) {
      value = value << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return value;  // half a unit at the end becomes a NUL, which no reader accepts
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    char32_t c = unit(at);
    if (c >> 10 == 0x36 && unit(at + width) >> 10 == 0x37) {
      at += width;
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    append(text, c);
  }
  return text;
}

/// Keeps what is UTF-8, since a file may have been pasted together from both.
std::string from_windows(std::string_view bytes) {
  constexpr std::u16string_view from_0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  while (!bytes.empty()) {
    const std::size_t size = character_size(bytes);
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (size == 0) append(text, byte < 0xA0 ? from_0x80[byte - 0x80U] : byte);
    text += bytes.substr(0, size);
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  const auto close = [](std::FILE* file) { static_cast<void>(file == stdin || std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) throw std::runtime_error(std::generic_category().message(errno));
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  std::string bytes;
  const bool too_large = !no_size && size > most_bytes;
  if (!no_size && !too_large) bytes.reserve(size);
  std::array<char, 1 << 16> chunk;
  while (!too_large && bytes.size() <= most_bytes) {
    const std::size_t got = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (std::ferror(file.get()) != 0) {
      throw std::runtime_error(std::generic_category().message(errno));
    }
    bytes.append(chunk.data(), got);
    if (got < chunk.size()) break;
  }
  if (too_large || bytes.size() > most_bytes) {
    throw std::runtime_error(fmt::format("it is over the limit of {} MB", most_bytes >> 20));
  }
  return bytes;
}

std::string read_input(const std::filesystem::path& path, std::size_t most_bytes) {
  try {
    return read_file(path, most_bytes);
  } catch (const std::runtime_error& error) {
    throw BadInput(path.string(), fmt::format("cannot read '{}': {}", path.string(), error.what()));
  }
}

Decoded decode(std::string bytes) {
  const std::string_view start = std::string_view(bytes).substr(0, 4);
  const auto zero = [&](std::size_t at) { return at < start.size() && start[at] == '\0'; };
  Decoded decoded;
  if (start == "\xFF\xFE\0\0"sv || start == "\0\0\xFE\xFF"sv) {
    decoded.text = from_wide(bytes, 4, zero(0));
  } else if (start.starts_with("\xFF\xFE") || (!zero(0) && zero(1) && zero(3))) {
    decoded.text = from_wide(bytes, 2, false);
  } else if (start.starts_with("\xFE\xFF") || (zero(0) && !zero(1) && zero(2))) {
    decoded.text = from_wide(bytes, 2, true);
  } else {
    decoded.guessed = !is_utf8(bytes);
    decoded.text = decoded.guessed ? from_windows(bytes) : std::move(bytes);
  }
  std::string& text = decoded.text;
  if (text.starts_with("\uFEFF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
  return decoded;
}

std::string with_plain_spaces(std::string text) {
  if (is_ascii(text)) return text;
  for (const auto* space :
       {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200A", "\u202F", "\u3000"}) {
    text = replaced(text, space, " ");
  }
  for (const auto* unseen : {"\u200B", "\u2060", "\uFEFF", "\u00AD"}) {
    text = replaced(text, unseen, "");
  }
  return text;
}

bool is_printable(std::string_view text) {
  return is_utf8(text) &&
         std::ranges::none_of(text, [](unsigned char c) { return c < ' ' || c == 0x7F; });
}

}  // namespace synth
