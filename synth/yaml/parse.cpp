// YAML to nodes, through yaml-cpp's event API. Its node API drops data without a word: a key given
// twice, a second document, and the keys after an indented first line.
#include "synth/yaml/node.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>

#include "synth/limits.h"
#include "synth/text/words.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using Type = Node::Type;

/// Builds nodes from events. An alias shares its anchor's node, and counts as all that it holds.
class Builder : public YAML::EventHandler {
 public:
  Builder(const Source& source, Documents& documents) : source_(source), documents_(documents) {}

  [[nodiscard]] const Node* root() const { return root_; }
  [[nodiscard]] Place start() const { return start_; }
  [[nodiscard]] Place place(const YAML::Mark& mark) const {
    return {&source_,
            std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), source_.text.size())};
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    start_ = place(mark);
    anchors_.clear();
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The mark of a missing value is that of whatever follows it.
    Place at = place(mark);
    if (!open_.empty() && open_.back().key != nullptr) {
      at = open_.back().key->place;
    } else if (!open_.empty() && at.offset > 0) {
      at.offset = std::min(at.offset, source_.text.find_last_of("-,[", at.offset - 1));
    }
    attach({&documents_.add(Type::empty, at), 1}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      place(mark).fatal("this alias stands inside the value that it names; write the value out");
    }
    alias_ = place(mark);
    attach(found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org")) {
      place(mark).report("YAML reads {} as a tag; put the value in quotes", quote(tag));
    }
    attach(
        {&documents_.add(Type::text, place(mark), std::string(trimmed(with_plain_spaces(value)))),
         1 + value.size() / 64},
        anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Type::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Type::map, mark, anchor);
  }
  void OnSequenceEnd() override {
    check_commas(*open_.back().node);
    close();
  }
  void OnMapEnd() override {
    merge(*open_.back().node);
    close();
  }

 private:
  struct Value {
    const Node* node;
    std::size_t size;
  };
  struct Open {
    Node* node;
    YAML::anchor_t anchor;
    std::size_t values_before;
    const Node* key = nullptr;
  };

  void open(Type type, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() == most_nesting) {
      place(mark).fatal("lists and maps are nested deeper than the limit of {}", most_nesting);
    }
    open_.push_back({&documents_.add(type, place(mark)), anchor, values_});
  }

  void close() {
    const Open done = open_.back();
    open_.pop_back();
    attach({done.node, 1 + std::exchange(values_, done.values_before) - done.values_before},
           done.anchor);
  }

  void attach(Value value, YAML::anchor_t anchor) {
    const Place at = std::exchange(alias_, std::nullopt).value_or(value.node->place);
    values_ += value.size;
    if (values_ > most_values) {
      at.fatal("with its aliases written out, this file passes the limit of {} values",
               most_values);
    }
    if (anchor != YAML::NullAnchor) anchors_.insert_or_assign(anchor, value);
    if (open_.empty()) {
      root_ = value.node;
    } else if (Open& parent = open_.back(); parent.node->is_list()) {
      if (parent.node->items.size() == most_droplets) {
        at.fatal("this list is longer than the limit of {} droplets", most_droplets);
      }
      parent.node->items.push_back(value.node);
    } else if (parent.key == nullptr) {
      parent.key = value.node;
    } else {
      add_entry(*parent.node, {std::exchange(parent.key, nullptr), value.node});
    }
  }

  /// True for "1/8", "1:4" and "1 in 4", which end in a whole number but are more than one.
  static bool is_ratio(const Node& node) {
    const std::size_t before = node.text.find_last_not_of("0123456789");
    return before != std::string::npos && is_digit(node.text[0]) &&
           is_any_of(node.text[before], "/:+ n");
  }

  static bool has_leading_zero(const Node& node) {
    return leading(node.text) > 1 && node.text[0] == '0';
  }

  /// True if only a comma stands between a whole number and `next`, which starts like the rest of
  /// it.
  [[nodiscard]] bool cuts_a_number(const Node& before, const Node& next) const {
    const std::size_t at = next.place.offset;
    if (at < 2 || at >= source_.text.size() || source_.text[at - 1] != ',' ||
        !is_digit(source_.text[at - 2]) || !is_digit(source_.text[at])) {
      return false;
    }
    const std::size_t digits = leading(next.text);
    const bool starts_ratio = next.text[digits] == '/' || next.text[digits] == ':' ||
                              lower(next.text).find(" in ") == digits;
    if (starts_ratio && !has_leading_zero(next)) return false;
    if (leading(before.text) == before.text.size()) return true;
    // After a ratio, 0 and 1 are the blank and the stock, and 0.5 is a share.
    return is_ratio(before) &&
           (digits == 3 || (next.text != "0" && next.text != "1" && next.text[digits] != '.'));
  }

  void refuse_comma(const Node& before, const Node& next) {
    before.place.report(
        "within brackets a comma ends a value, so {} is two; for one number use a decimal point "
        "and no thousands comma, and for two put a space after the comma",
        quote(before.text + "," + next.text));
  }

  void add_entry(Node& map, Entry entry) {
    if (!map.entries.empty() && entry.value->type == Type::empty &&
        cuts_a_number(*map.entries.back().value, *entry.key)) {
      refuse_comma(*map.entries.back().value, *entry.key);
    } else {
      map.entries.push_back(entry);
    }
  }

  /// [0,0,3] is a list of three, but [0,5, 0,25] is more likely a list of two.
  void check_commas(const Node& list) {
    const auto& items = list.items;
    std::vector<std::size_t> cuts;
    bool suspect = false;
    for (std::size_t i = 1; i < items.size(); ++i) {
      const std::string& text = items[i]->text;
      const std::size_t at = items[i]->place.offset;
      if (cuts_a_number(*items[i - 1], *items[i])) {
        cuts.push_back(i);
        suspect |= has_leading_zero(*items[i]) || (is_ratio(*items[i - 1]) && leading(text) == 3) ||
                   std::ranges::any_of(text, [](char c) { return is_letter(c) && c != 'e'; });
      }
      suspect |= at >= 2 && source_.text.compare(at - 2, 2, ", ") == 0;
    }
    for (const std::size_t i : cuts) {
      if (suspect) refuse_comma(*items[i - 1], *items[i]);
    }
    // Elsewhere a pair is what is asked for, as in the cell [0,1] of a board.
    const std::string key = open_[0].key != nullptr ? key_form(open_[0].key->text) : "";
    if (key != "targets" && key != "inputs") return;
    if (!cuts.empty() && (is_ratio(*items[cuts[0] - 1]) ||
                          (items.size() % 2 == 0 && cuts.size() + 1 == items.size()))) {
      list.place.notice("comma",
                        "{} in brackets was read as two values, not as one with a comma in it.",
                        quote(items[cuts[0] - 1]->text + "," + items[cuts[0]]->text));
    }
  }

  void merge(Node& map) {
    const auto is_merge = [](const Entry& entry) { return entry.key->text == "<<"; };
    std::vector<Entry> inherited;
    for (const Entry& entry : map.entries) {
      if (!is_merge(entry)) continue;
      for (const Node* other : entry.value->as_list()) {
        if (!other->is_map()) {
          entry.key->place.report("'<<' merges maps; give it an alias of a map");
        }
        for (const Entry& theirs : other->entries) {
          inherited.push_back({theirs.key, theirs.value, true});
        }
      }
    }
    std::erase_if(map.entries, is_merge);
    map.entries.insert(map.entries.end(), inherited.begin(), inherited.end());
  }

  const Source& source_;
  Documents& documents_;
  const Node* root_ = nullptr;
  Place start_;
  std::optional<Place> alias_;
  std::vector<Open> open_;
  std::unordered_map<YAML::anchor_t, Value> anchors_;
  std::size_t values_ = 0;
};

std::string explained(const std::string& cause) {
  namespace said = YAML::ErrorMsg;
  if (cause == said::END_OF_MAP || cause == said::END_OF_SEQ || cause == said::BLOCK_ENTRY) {
    return "this does not line up with the lines before it; check its indent, and put each '- ' "
           "item on a line of its own";
  }
  if (cause == said::MAP_VALUE) {
    return "a ':' cannot stand here; check the indent and the space after the ':' on the line "
           "before, or put the value in quotes";
  }
  if (cause == said::END_OF_SEQ_FLOW || cause == said::END_OF_MAP_FLOW) {
    return fmt::format("a ',' or '{}' is missing before this; add it, or put the value in quotes",
                       cause == said::END_OF_SEQ_FLOW ? ']' : '}');
  }
  if (cause.starts_with(said::UNKNOWN_ANCHOR)) {
    return "no anchor before this alias has its name; define it with '&', or put the value in "
           "quotes";
  }
  const std::string shown = is_printable(cause) ? cause.substr(0, 80) : "bad escape";
  return "this is not valid YAML (" + shown +
         "); a value with special characters needs single quotes";
}

}  // namespace

Node& Documents::add(Node::Type type, Place place, std::string text) {
  if (!is_ascii(text)) text = spellings.try_emplace(composed(text), text).first->second;
  return nodes.emplace_back(Node{type, DecimalMark::unknown, place, std::move(text)});
}

const Node& parse_yaml(std::string name, std::string bytes, Documents& documents) {
  Diagnostics& diagnostics = documents.diagnostics;
  Source& source =
      documents.sources.emplace_back(text_source(std::move(name), std::move(bytes), diagnostics));
  const std::optional<Place> unclosed = proofread(source);
  std::istringstream stream(source.text + "\n# end\n");
  Builder builder(source, documents);
  const Node* root = nullptr;
  try {
    YAML::Parser parser(stream);
    // Stray text can make the parser report empty documents without end.
    for (int empty = 0; parser.HandleNextDocument(builder);) {
      const bool is_empty = builder.root()->type == Type::empty;
      if (is_empty && ++empty > 8) {
        builder.start().fatal("this stands outside the document; remove it");
      }
      if (is_empty) continue;
      if (root != nullptr) {
        const bool marked = source.text.compare(builder.start().offset, 3, "---") == 0;
        diagnostics.fatal(
            builder.start(),
            marked ? "a second document starts here; put each job in a file of its own"
                   : "this stands outside the document; give all top-level keys the same indent");
      }
      root = builder.root();
    }
  } catch (const YAML::Exception& error) {
    if (!unclosed) diagnostics.fatal(builder.place(error.mark), explained(error.msg));
    unclosed->fatal("this bracket is not closed; add a '{}' after its last item",
                    source.text[unclosed->offset] == '[' ? ']' : '}');
  }
  return root != nullptr ? *root : documents.add(Type::empty, {&source, 0});
}

}  // namespace synth
