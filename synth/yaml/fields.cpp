#include "synth/yaml/fields.h"

#include <algorithm>
#include <set>

#include "synth/limits.h"

namespace synth {
namespace {

std::string unknown_key(const Entry& entry, std::string_view what, const Words& known) {
  const std::string& key = entry.key->text;
  if (!entry.key->is_text()) return "a key must be a word; use " + either(known);
  if (key.find(':') != std::string::npos) {
    return fmt::format("{} needs a space after its ':'", quote(key));
  }
  if (!key.empty() && std::ranges::all_of(key, is_digit) && entry.value->is_text()) {
    return fmt::format("YAML reads a ':' with a space after it as a key; write {}",
                       quote(key + ":" + entry.value->text));
  }
  return fmt::format("{} has no key {}; {}", what, quote(key), suggestion(key, known));
}

/// For a list or a map where one value belongs.
std::string remedy_for_many(const Node& node) {
  if (node.is_list()) {
    return node.items.size() == 1 ? "write it with no brackets or dash" : "give just one";
  }
  if (node.entries.size() == 1) {
    const auto& [key, value, inherited] = node.entries[0];
    if (!key->text.empty() && is_digit(key->text[0]) && value->is_text()) {
      return "YAML reads a ':' with a space after it as a key, so write " +
             quote(key->text + ":" + value->text);
    }
  }
  return "write the value alone, with no keys";
}

}  // namespace

std::string key_form(std::string_view key) {
  std::string form = lower(key);
  std::ranges::replace_if(form, [](char c) { return c == ' ' || c == '-'; }, '_');
  return form;
}

const Node* peek(const Node& map, std::string_view key) {
  const auto found = std::ranges::find(
      map.entries, key, [](const Entry& entry) { return key_form(entry.key->text); });
  return found == map.entries.end() ? nullptr : found->value;
}

Fields::Fields(const Node& map, std::string what, const Words& known)
    : map_(map), what_(std::move(what)) {
  if (!map.is_map()) {
    map.refuse("{} must be a map of 'key: value', with a space after each ':'; its keys are {}",
               what_, either(known));
  }
  for (const Entry& entry : map.entries) {
    const auto key = std::ranges::find(known, key_form(entry.key->text));
    if (key == known.end()) {
      entry.key->place.report("{}", unknown_key(entry, what_, known));
      const std::string_view typed = split(entry.key->text, ':')[0];
      excused_.push_back(!typed.empty() && is_digit(typed[0]) ? "concentration"
                                                              : nearest(typed, known).value_or(""));
    } else if (find(*key) != nullptr) {
      if (!entry.inherited) entry.key->place.report("'{}' is given twice; keep one", *key);
    } else if (entry.value->type == Node::Type::empty) {
      entry.key->place.report("'{}' is empty; give it a value, or remove it", *key);
      excused_.push_back(*key);
    } else {
      values_.emplace_back(*key, entry.value);
    }
  }
}

const Node* Fields::find(std::string_view key) const {
  const auto found = std::ranges::find(values_, key, [](const auto& value) { return value.first; });
  return found == values_.end() ? nullptr : found->second;
}

const Node* Fields::find_either(std::string_view key, std::string_view alias) const {
  const Node* other = find(alias);
  if (other == nullptr) return find(key);
  if (find(key) != nullptr) other->refuse("'{}' is the same as '{}'; keep one", alias, key);
  return other;
}

bool Fields::is_excused(std::string_view key) const {
  return find(key) == nullptr && std::ranges::count(excused_, key) > 0;
}

const Node& Fields::at(std::string_view key, std::string_view example) const {
  if (const Node* value = find(key)) return *value;
  if (is_excused(key)) throw Refusal::already_reported();
  map_.refuse("{0} needs '{1}'; add one such as '{1}: {2}'", what_, key, example);
}

std::vector<Entry> named_entries(const Node& map, std::string_view what) {
  if (map.entries.empty()) {
    map.refuse("'{}' must be a map of 'fluid: amount', with at least one", what);
  }
  std::vector<Entry> entries;
  std::set<std::string_view> seen;
  attempt_each(map.entries, [&](const Entry& entry) {
    if (entry.value->type == Node::Type::empty) {
      entry.key->refuse_text("has no amount; write 'fluid: amount', with a space after the ':'");
    }
    if (seen.insert(name_in(*entry.key)).second) {
      entries.push_back(entry);
    } else if (!entry.inherited) {
      entry.key->refuse_twice();
    }
  });
  return entries;
}

const std::string& text_of(const Node& node, std::string_view what) {
  if (node.type == Node::Type::empty || (node.is_text() && node.text.empty())) {
    node.refuse("this {} is empty; give it a value, or remove it", what);
  }
  if (!node.is_text()) {
    node.refuse("this {} must be a single value, not a {}; {}", what,
                node.is_list() ? "list" : "map", remedy_for_many(node));
  }
  return node.text;
}

const std::string& name_in(const Node& node) {
  const std::string& name = text_of(node, "name");
  if (name.size() > most_name_bytes) {
    node.refuse("this name is longer than the limit of {} bytes; shorten it", most_name_bytes);
  }
  if (!is_printable(name)) {
    node.refuse("this name has a line break or another control character; remove it");
  }
  return name;
}

std::optional<bool> truth_of(const Node& node, std::string_view what) {
  const std::string word = lower(text_of(node, what));
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  return std::nullopt;
}

void refuse_unknown(const Node& node, std::string_view what, const Words& known,
                    std::string_view remedy) {
  node.refuse("there is no {} {}; {}", what, quote(node.text),
              suggestion(node.text, known, remedy));
}

std::size_t choice(const Node& node, std::string_view what, const Words& choices) {
  const auto found = std::ranges::find(choices, key_form(text_of(node, what)), key_form);
  if (found == choices.end()) refuse_unknown(node, what, choices);
  return static_cast<std::size_t>(found - choices.begin());
}

}  // namespace synth
