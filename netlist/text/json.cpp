#include "netlist/text/json.h"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "netlist/text/unicode.h"

namespace netlist {

std::string json_string(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  const auto escaped = [](char32_t code) -> std::string {
    const std::size_t special = std::u32string_view(U"\"\\\b\f\n\r\t").find(code);
    if (special != std::string::npos) return {'\\', "\"\\bfnrt"[special]};
    return code < ' ' ? escape_of(code) : "";
  };
  return '"' +
         (std::ranges::all_of(text, is_plain) ? std::string(text) : rewritten(text, escaped)) + '"';
}

JsonWriter& JsonWriter::begin(char opener, char closer, Wrap wrap) {
  raw({&opener, 1});
  open_.push_back({closer, wrap});
  return *this;
}

JsonWriter& JsonWriter::end() {
  if (open_.empty() || after_key_) throw std::logic_error("JSON is closed where it cannot be");
  const Container closed = open_.back();
  open_.pop_back();
  if (closed.wrap == Wrap::lines && !closed.is_empty) break_line();
  out_.write({&closed.closer, 1});
  if (closed.wrap == Wrap::lines && open_.empty()) out_.write("\n");
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  if (open_.empty() || open_.back().closer != '}' || after_key_) {
    throw std::logic_error("a JSON key stands where a value must");
  }
  start_item();
  out_.write(json_string(name));
  out_.write(": ");
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  if (!std::exchange(after_key_, false) && !open_.empty()) {
    if (open_.back().closer == '}') throw std::logic_error("a JSON value lacks its key");
    start_item();
  }
  out_.write(json);
  return *this;
}

void JsonWriter::start_item() {
  const bool is_first = std::exchange(open_.back().is_empty, false);
  const bool wraps = open_.back().wrap == Wrap::lines;
  if (!is_first) out_.write(wraps ? "," : ", ");
  if (wraps) break_line();
}

void JsonWriter::break_line() {
  out_.write("\n");
  for (const Container& container : open_) {
    if (container.wrap == Wrap::lines) out_.write("  ");
  }
}

std::string json_text(const std::function<void(JsonWriter&)>& write) {
  std::ostringstream text;
  {
    JsonWriter out(text);
    write(out);
  }
  return std::move(text).str();
}

}  // namespace netlist
