// Streams formatted text.
#pragma once

#include <fmt/core.h>

#include <iosfwd>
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

  /// Only packs its arguments: fmt's formatter takes seconds to compile, so one file holds it.
  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    print_packed(format, fmt::make_format_args(args...));
  }

  void write(std::string_view text);

 private:
  void print_packed(fmt::string_view format, fmt::format_args args);
  void flush();

  std::ostream& stream_;
  std::string buffer_;
};

}  // namespace netlist
