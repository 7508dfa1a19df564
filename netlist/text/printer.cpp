#include "netlist/text/printer.h"

#include <fmt/format.h>

#include <ostream>

namespace netlist {

void Printer::write(std::string_view text) {
  constexpr std::size_t chunk = 1 << 16;
  buffer_ += text;
  if (buffer_.size() > chunk) flush();
}

void Printer::print_packed(fmt::string_view format, fmt::format_args args) {
  fmt::memory_buffer text;
  fmt::vformat_to(fmt::appender(text), format, args);
  write({text.data(), text.size()});
}

void Printer::flush() {
  stream_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
  buffer_.clear();
}

}  // namespace netlist
