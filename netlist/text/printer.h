// Streams formatted text, and joins lists into text.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <iterator>
#include <ostream>
#include <string>
#include <string_view>

namespace netlist {

/// Buffers text on its way to a stream. A large file is never held whole.
class Printer {
 public:
  explicit Printer(std::ostream& stream) : stream_(stream) {}
  Printer(const Printer&) = delete;
  Printer& operator=(const Printer&) = delete;
  ~Printer() { flush(); }

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(buffer_), format, std::forward<Args>(args)...);
    if (buffer_.size() > chunk) flush();
  }

  void write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() > chunk) flush();
  }

 private:
  static constexpr std::size_t chunk = 1 << 16;

  void flush() {
    stream_ << buffer_;
    buffer_.clear();
  }

  std::ostream& stream_;
  std::string buffer_;
};

/// The text of each item, with `between` between them.
template <class Items, class TextOf = std::identity>
std::string joined(const Items& items, std::string_view between, const TextOf& text_of = {}) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : between).append(text_of(item));
  return text;
}

}  // namespace netlist
