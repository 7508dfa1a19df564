// A netlist file as JSON. Its long lists are parsed one item at a time.
#pragma once

#include <string_view>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/io/reading/json_value.h"
#include "netlist/netlist.h"
#include "netlist/text/json.h"
#include "netlist/verify.h"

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

/// True if the file has a `technology` of ours. Release 1.0 left that key free for other tools.
bool has_technology(const JsonValue& root);

/// Sets the technology and the assumed keys of `chip`, whose components and channels are read.
/// It is a fault if `chip` or `timing` contradicts `technology`.
void read_technology(const JsonValue& root, const Technology& fallback, Netlist& chip,
                     Inspection& verdict);

/// A fraction, or a percentage in a string.
Rational read_percentage(const JsonValue& value);

/// Sets the errors of a netlist's board. Release 1.2 kept its split error in the technology.
void read_board_errors(const JsonValue& root, Board& board);

/// Works out each figure again. One that differs is a fault; but if a router's work changes it, it
/// is only stale, and gets a notice. A chip too broken to have figures is left to `check`.
void check_stated_figures(const Document& document, const Netlist& chip, Inspection& inspection);

/// Keys of a summary, each with the JSON that it should now have.
using Stale = std::vector<std::pair<std::string, std::string>>;
using WriteFigures = void (*)(const Netlist&, const Figures&, JsonWriter&);

/// Those of the members that `write` gives which `summary` states otherwise.
Stale stale_figures(const JsonValue& summary, const Netlist& chip, const Figures& figures,
                    WriteFigures write);

/// A stale figure gets a notice, and is no fault.
void note_stale(const Stale& stale, Inspection& inspection);

}  // namespace netlist
