// A netlist file as JSON. Its long lists are parsed one item at a time.
#pragma once

#include <string_view>
#include <vector>

#include "netlist/io/reading/json_value.h"

namespace netlist {

class Document {
 public:
  /// The items of one long list.
  struct Items {
    std::string_view key;
    std::vector<Span> spans = {};
  };

  /// Throws `ReadError` unless `text`, which must outlive this, is JSON with a netlist's header.
  explicit Document(std::string_view text);

  template <class Visit>
  void for_each(const Items& items, const Visit& visit) const {
    for (const Span span : items.spans) visit(parse_item(text_, span, items.key));
  }

  Items components{"components"};
  Items channels{"channels"};
  Items targets{"targets"};
  /// The summary's `targets`.
  Items results{"targets"};
  /// True if a component has `shares`.
  bool is_blend = false;
  /// True if a channel's `route` is a list of pieces. A router written for release 1.0 may have
  /// put something of its own under that key.
  bool has_routes = false;
  /// All but the items of the long lists.
  JsonValue root;

 private:
  bool note(std::string_view section, const JsonValue& item);

  std::string_view text_;
};

}  // namespace netlist
