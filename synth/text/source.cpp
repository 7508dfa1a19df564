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

bool is_utf8(std::string_view text) {
  return is_ascii(text) ||
         utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                            std::ssize(text), nullptr, 0, UTF8PROC_STABLE) >= 0;
}

}  // namespace

std::string to_utf8(std::string bytes, const char* encoding) {
  // No byte of these encodings takes more in UTF-8.
  constexpr std::size_t most_growth = 3;
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (std::bit_cast<std::intptr_t>(opened) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(most_growth * bytes.size(), 0);
  char* in = bytes.data();
  char* out = text.data();
  std::size_t left = bytes.size();
  std::size_t room = text.size();
  iconv(converter.get(), &in, &left, &out, &room);
  text.resize(text.size() - room + (left > 0 ? 1 : 0));
  return text;
}

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  const auto close = [](std::FILE* file) { static_cast<void>(file == stdin || std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) throw std::runtime_error(std::generic_category().message(errno));
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  const std::string too_large = fmt::format("it is over the limit of {} MB", most_bytes >> 20);
  if (!no_size && size > most_bytes) throw std::runtime_error(too_large);
  std::string bytes;
  bytes.reserve(no_size ? 0 : size);
  for (std::array<char, 1 << 16> chunk; std::feof(file.get()) == 0;) {
    bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
    if (std::ferror(file.get()) != 0) {
      throw std::runtime_error(std::generic_category().message(errno));
    }
    if (bytes.size() > most_bytes) throw std::runtime_error(too_large);
  }
  return bytes;
}

std::string read_regular_file(const std::filesystem::path& path, std::size_t most_bytes) {
  if (std::error_code ignored; exists(path, ignored) && !is_regular_file(path, ignored)) {
    throw std::runtime_error("it is not a file");
  }
  return read_file("." / path, most_bytes);
}

std::string read_input(const std::filesystem::path& path, std::size_t most_bytes) {
  try {
    return read_file(path, most_bytes);
  } catch (const std::runtime_error& error) {
    throw BadInput(path.string(), fmt::format("cannot read '{}': {}", path.string(), error.what()));
  }
}

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

Decoded decode(std::string bytes) {
  // UTF-16 with no byte order mark shows its order by the zero half of its first character.
  const std::size_t zero = bytes.substr(0, 2).find('\0');
  const char* const wide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ? "UTF-16"
                           : zero == 0 ? "UTF-16BE"
                           : zero == 1 ? "UTF-16LE"
                                       : nullptr;
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  Decoded decoded{"", wide == nullptr && !is_utf8(bytes)};
  const char* const encoding = decoded.guessed ? "CP1252" : wide;
  std::string& text = decoded.text;
  text = encoding != nullptr ? to_utf8(std::move(bytes), encoding) : std::move(bytes);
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
  return is_utf8(text) && std::ranges::none_of(text, is_unprintable);
}

}  // namespace synth
