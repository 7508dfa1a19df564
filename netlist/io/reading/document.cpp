#include "netlist/io/reading/document.h"

#include <fmt/core.h>

namespace netlist {
namespace {

const JsonValue* member_of(const JsonValue& value, std::string_view key) {
  return value.type == JsonValue::Type::object ? value.find(key) : nullptr;
}

bool has_pieces(const JsonValue& channel) {
  const JsonValue* route = member_of(channel, "route");
  return route != nullptr && route->type == JsonValue::Type::list && !route->items.empty() &&
         member_of(route->items[0], "points") != nullptr;
}

void require_header(const JsonValue& root) {
  const JsonValue* format = root.find("format");
  if (format == nullptr || format->text != "mixsynth-netlist") {
    throw ReadError((format == nullptr ? root : *format).span.offset,
                    R"(this is not a mixsynth netlist: its "format" must be "mixsynth-netlist")");
  }
  const JsonValue& version = root.at("version");
  if (version.whole() != 1) {
    throw ReadError(
        version.span.offset,
        fmt::format("this netlist is of version {}, and this mixsynth reads version 1{}",
                    version.whole(), version.whole() > 1 ? "; use a newer mixsynth" : ""));
  }
  for (const std::string_view key : {"components", "channels"}) {
    static_cast<void>(root.at(key).list());
  }
}

}  // namespace

Document::Document(std::string_view text) : text_(text) {
  root = parse_json(
      text, [&](std::string_view section, const JsonValue& item) { return note(section, item); });
  require_header(root);
}

bool Document::note(std::string_view section, const JsonValue& item) {
  Items* items = section == "summary" && item.key == results.key ? &results : nullptr;
  for (Items* list : {&components, &channels, &targets}) {
    if (section.empty() && item.key == list->key) items = list;
  }
  if (items == nullptr) return false;
  items->spans.push_back(item.span);
  is_blend = is_blend || (items == &components && member_of(item, "shares") != nullptr);
  has_routes = has_routes || (items == &channels && has_pieces(item));
  return true;
}

}  // namespace netlist
