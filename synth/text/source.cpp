#include "synth/text/source.h"

#include <fmt/core.h>
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "synth/error.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using namespace std::string_view_literals;

/// The bytes of the UTF-8 character that starts `text`; zero if none does.
std::size_t character_size(std::string_view text) {
  utf8proc_int32_t code = 0;
  return static_cast<std::size_t>(std::max<utf8proc_ssize_t>(
      0, utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                          &code)));
}

/// Of the longest start of `text` that is UTF-8.
std::size_t sound_bytes(std::string_view text) {
  std::size_t size = 0;
  while (const std::size_t more = character_size(text.substr(size))) size += more;
  return size;
}

bool is_utf8(std::string_view text) { return is_ascii(text) || sound_bytes(text) == text.size(); }

/// Keeps what is UTF-8, since a file may have been pasted together from both.
std::string from_windows(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t sound = sound_bytes(bytes);
    text += bytes.substr(0, sound);
    bytes.remove_prefix(sound);
    std::size_t other = 0;
    while (other < bytes.size() && character_size(bytes.substr(other)) == 0) ++other;
    text += to_utf8(bytes.substr(0, other), "CP1252", 1);
    bytes.remove_prefix(other);
  }
  return text;
}

}  // namespace

std::string to_utf8(std::string_view bytes, const char* encoding, std::size_t unit_bytes) {
  // No unit of these encodings takes more in UTF-8, and neither does U+FFFD.
  constexpr std::size_t most_growth = 3;
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (std::bit_cast<std::intptr_t>(opened) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string input(bytes);
  std::string text(most_growth * bytes.size(), 0);
  char* in = input.data();
  char* out = text.data();
  for (std::size_t left = input.size(), room = text.size(); left > 0;) {
    iconv(converter.get(), &in, &left, &out, &room);
    if (left == 0) break;
    // Half a unit at the end becomes a NUL, which no reader accepts.
    const std::string_view mark = left < unit_bytes ? "\0"sv : "\uFFFD"sv;
    out = std::ranges::copy(mark, out).out;
    room -= mark.size();
    in += std::min(left, unit_bytes);
    left -= std::min(left, unit_bytes);
  }
  text.resize(static_cast<std::size_t>(out - text.data()));
  return text;
}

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
    decoded.text = to_utf8(bytes, zero(0) ? "UTF-32BE" : "UTF-32LE", 4);
  } else if (start.starts_with("\xFF\xFE") || (!zero(0) && zero(1) && zero(3))) {
    decoded.text = to_utf8(bytes, "UTF-16LE", 2);
  } else if (start.starts_with("\xFE\xFF") || (zero(0) && !zero(1) && zero(2))) {
    decoded.text = to_utf8(bytes, "UTF-16BE", 2);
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
