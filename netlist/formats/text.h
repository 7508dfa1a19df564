// Streams text, and keeps users' names text in each syntax.
#pragma once

#include <fmt/format.h>

#include <iosfwd>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netlist {

/// Buffers formatted text on its way to a stream. A large netlist is never held whole.
class Text {
 public:
  explicit Text(std::ostream& stream) : stream_(stream) {}
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;
  ~Text() { flush(); }

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Args>(args)...);
    if (buffer_.size() > chunk) flush();
  }

  void write(std::string_view text) { buffer_.append(text); }

 private:
  static constexpr std::size_t chunk = 1 << 16;

  void flush();

  std::ostream& stream_;
  fmt::memory_buffer buffer_;
};

/// Gives nothing the first time, and a comma after that.
class Comma {
 public:
  std::string_view operator()() { return std::exchange(first_, false) ? "" : ","; }

 private:
  bool first_ = true;
};

/// A JSON string with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

/// The same in ASCII alone, for a comment in a format that allows no more.
std::string ascii_string(std::string_view text);

/// A JSON list of strings.
std::string json_strings(const std::vector<std::string>& texts);

/// Text or an attribute's value, in XML or HTML.
std::string xml_text(std::string_view text);

/// At most `most` characters, the last of which is an ellipsis if some were cut.
std::string shortened(std::string_view text, std::size_t most);

/// Maps names to identifiers that match `[a-z_][a-z0-9_]*`. No two are equal in any letter case.
class Identifiers {
 public:
  explicit Identifiers(const std::vector<std::string_view>& reserved = {});
  std::string make(std::string_view name);

 private:
  /// Each identifier in use, and the last number that was tried after it.
  std::unordered_map<std::string, std::size_t> taken_;
};

}  // namespace netlist
