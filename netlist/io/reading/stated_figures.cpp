#include "netlist/io/reading/document.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "netlist/checks/checks.h"
#include "netlist/io/formats/summary.h"
#include "netlist/physics/droplets.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using mixgraph::short_text;

/// A tool that loads and saves the file may round a number to a double.
constexpr int double_digits = 12;
/// Errors are written with six digits, of which the last is rounded.
constexpr int error_digits = 5;
/// A bound that is not loose is within a few percent of the true worst case.
constexpr int bound_digits = 2;
/// The share of chips that hold comes from samples, and other ports give other samples.
constexpr int share_allowance_percent = 25;

bool agree(const Rational& stated, const Rational& found, int digits) {
  return stated == found || abs(stated - found) * mixgraph::power(10, digits) <= abs(found);
}

bool agree(const JsonValue& stated, const JsonValue& found) {
  if (stated.type != found.type) return false;
  if (found.type == JsonValue::Type::number) {
    return agree(stated.number(), found.number(), double_digits);
  }
  if (found.type == JsonValue::Type::object) {
    return std::ranges::all_of(found.items, [&](const JsonValue& member) {
      return stated.find(member.key) == nullptr || agree(stated.at(member.key), member);
    });
  }
  return stated.text == found.text &&
         std::ranges::equal(stated.items, found.items,
                            [](const auto& a, const auto& b) { return agree(a, b); });
}

/// Holds the members of one object of the file against what they should be.
class Claims {
 public:
  Claims(const JsonValue& object, std::string owner, Inspection& inspection)
      : object_(object), owner_(std::move(owner)), inspection_(inspection) {}

  void exact(std::string_view key, const Rational& found) const {
    const JsonValue* value = object_.find(key);
    if (value == nullptr || value->exact() == found) return;
    refute(key, short_text(value->exact()), short_text(found));
  }

  /// A figure that is unknown is null.
  void rounded(std::string_view key, const std::optional<Rational>& found, int digits) const {
    const JsonValue* value = object_.find(key);
    if (value == nullptr) return;
    const bool is_null = value->type == JsonValue::Type::null;
    if (found ? !is_null && agree(value->number(), *found, digits) : is_null) return;
    refute(key, is_null ? "null" : decimal_text(value->number(), digits),
           found ? decimal_text(*found, digits) : "null");
  }

  void text(std::string_view key, const std::string& found) const {
    const JsonValue* value = object_.find(key);
    if (value == nullptr || value->string() == found) return;
    refute(key, json_string(value->string()), json_string(found));
  }

  void refute(std::string_view key, const std::string& stated, const std::string& found) const {
    inspection_.faults.push_back(
        {"", fmt::format("{} states {} {}, but the chip gives {}", owner_, key, stated, found),
         "figure"});
  }

 private:
  const JsonValue& object_;
  std::string owner_;
  Inspection& inspection_;
};

/// The summary has an item for each target, and in a blend for each fluid in it.
class Results {
 public:
  /// Before release 1.3 a summary took dispenses to be exact, gave each fluid the margin of its
  /// whole target, and judged a solvent by each of its sources.
  Results(const Netlist& chip, bool is_earlier, Inspection& inspection)
      : chip_(chip),
        inspection_(inspection),
        is_earlier_(is_earlier),
        has_margins_(!is_earlier || std::ranges::count(chip.fluids, "", &Fluid::solvent) ==
                                        std::ssize(chip.fluids)),
        accuracy_(
            accuracy_of(chip, {errors_of(chip).split, is_earlier ? 0 : errors_of(chip).dispense})) {
    for (std::size_t t = 0; t < chip.targets.size(); ++t) {
      for (const Reading& reading : accuracy_.readings_of(chip, t)) {
        unlisted_[{chip.targets[t].name,
                   chip.in_shares ? chip.fluids[reading.index()].name : std::string_view()}] = t;
      }
    }
  }

  void check(const JsonValue& item) {
    if (item.find("name") == nullptr) return;
    const Name name = {item.at("name").string(),
                       chip_.in_shares ? item.at("fluid").string() : std::string_view()};
    const auto found = unlisted_.find(name);
    if (found == unlisted_.end()) {
      fault(fmt::format("the summary lists {} once too often", subject(name)));
      return;
    }
    const std::size_t target = found->second;
    if (std::exchange(last_target_, target) != target) {
      readings_ = accuracy_.readings_of(chip_, target);
    }
    const auto reading = std::ranges::find(readings_, name.second, &Reading::fluid);
    unlisted_.erase(found);
    const Claims claims(item, subject(name), inspection_);
    claims.exact("droplets", accuracy_.targets[target].droplets);
    claims.exact("requested", reading->requested);
    claims.exact("achieved", reading->achieved);
    claims.rounded("error", reading->error(), error_digits);
    claims.text("unit", reading->unit);
    claims.text("asked_unit", reading->asked.name);
    claims.exact("asked_scale", reading->asked.per_stock_unit);
    if (!has_margins_) return;
    const bool is_of_target = is_earlier_ || reading->is_buffer;
    check_margin(item, claims, is_of_target ? accuracy_.targets[target].margin : reading->margin);
    const JsonValue* grade = item.find("grade");
    const Grade found_grade = accuracy_.targets[target].grade;
    // A chip may fail by its simulated run too, and other ports give other samples.
    if (grade == nullptr || grade->string() == name_of(found_grade) ||
        (has_run_ && grade->string() == "fails") ||
        (chip_.is<OnBoard>() && grade->string() == "likely" && found_grade == Grade::proved)) {
      return;
    }
    if (grade->string() == "proved") return claims.text("grade", std::string(name_of(found_grade)));
    inspection_.notices.push_back(
        fmt::format("The grade of {} is now {}.", subject(name), name_of(found_grade)));
  }

  void check_whole(const JsonValue& summary) {
    for (const auto& [name, target] : unlisted_) fault("the summary leaves out " + subject(name));
    if (has_margins_) check_share(summary, accuracy_.share_holding);
  }

 private:
  void check_share(const JsonValue& object, const std::optional<Rational>& found) {
    const JsonValue* share = object.find("share_holding");
    if (share == nullptr || share->type == JsonValue::Type::null) return;
    if (found && abs(share->number() - *found) * 100 <= share_allowance_percent) return;
    Claims(object, "the summary", inspection_)
        .refute("share_holding", share->text, found ? decimal_text(*found) : "null");
  }

  /// Of the target and of the fluid.
  using Name = std::pair<std::string_view, std::string_view>;

  [[nodiscard]] std::string subject(const Name& name) const {
    return chip_.in_shares ? fmt::format("{} of target {}", name.second, name.first)
                           : fmt::format("target {}", name.first);
  }

  /// A worst error is a bound, and a router that swaps a mixer's ports may change how tight a loose
  /// one is. So it is a fault only to promise more than the chip is found to keep.
  void check_margin(const JsonValue& item, const Claims& claims, const Margin& margin) {
    claims.rounded("tolerance", margin.tolerance, error_digits);
    check_share(item, margin.share_holding);
    const JsonValue* worst = item.find("worst_error");
    const JsonValue* holds = item.find("holds");
    const JsonValue* loose = item.find("loose");
    const bool is_loose = margin.loose || (loose != nullptr && loose->boolean());
    if (loose != nullptr && loose->boolean() != margin.loose) {
      inspection_.notices.push_back(fmt::format("The worst error of target {} is {} loose.",
                                                item.at("name").string(),
                                                margin.loose ? "in fact" : "not"));
    }
    const std::string found = !margin.holds ? "null" : (*margin.holds ? "true" : "false");
    if (holds != nullptr && holds->text != found && !(is_loose && holds->text == "false")) {
      claims.refute("holds", holds->text, found);
    }
    if (worst == nullptr || (is_loose && worst->number() > margin.worst_error)) return;
    claims.rounded("worst_error", margin.worst_error, is_loose ? 1 : bound_digits);
  }

  void fault(std::string message) {
    inspection_.faults.push_back({"", std::move(message), "figure"});
  }

  const Netlist& chip_;
  Inspection& inspection_;
  bool is_earlier_;
  bool has_margins_;
  bool has_run_ = chip_.is<OnBoard>() || is_simulated(chip_);
  Accuracy accuracy_;
  /// The target of each item that is still to come.
  std::map<Name, std::size_t> unlisted_;
  std::optional<std::size_t> last_target_;
  std::vector<Reading> readings_;
};

}  // namespace

Stale stale_figures(const JsonValue& summary, const Netlist& chip, const Figures& figures,
                    WriteFigures write) {
  const std::string json = json_text([&](JsonWriter& out) {
    write(chip, figures, out.begin_object());
    out.end();
  });
  const JsonValue written = parse_json(json);
  Stale stale;
  for (const JsonValue& figure : written.items) {
    const JsonValue* stated = summary.find(figure.key);
    if (stated == nullptr || agree(*stated, figure)) continue;
    stale.emplace_back(figure.key, json.substr(figure.span.offset, figure.span.size));
  }
  return stale;
}

void check_stated_figures(const Document& document, const Netlist& chip, Inspection& inspection) {
  if (!structure_faults(chip).empty()) return;
  const JsonValue& summary = document.root.at("summary");
  const Claims claims(summary, "the summary", inspection);
  claims.rounded("split_error", errors_of(chip).split, error_digits);
  claims.rounded("dispense_error", errors_of(chip).dispense, error_digits);
  if (const JsonValue* list = summary.find("targets")) {
    static_cast<void>(list->list());
    Results results(chip, summary.find("dispense_error") == nullptr, inspection);
    document.for_each(document.results, [&](const JsonValue& item) { results.check(item); });
    results.check_whole(summary);
  }
  if (chip.is<OnBoard>()) return;
  claims.exact("cycles", chip.layout().cycles);
  Figures figures;
  add_layout_figures(chip, figures);
  for (std::size_t f = 0; f < figures.loads.size(); ++f) {
    const Claims fluid(document.root.at("fluids").items[f], "fluid " + chip.fluids[f].name,
                       inspection);
    fluid.rounded("load_ul", figures.loads[f].load_ul, double_digits);
    fluid.rounded("used_ul", figures.loads[f].used_ul, double_digits);
  }
  note_stale(stale_figures(summary, chip, figures, write_layout_figures), inspection);
}

void note_stale(const Stale& stale, Inspection& inspection) {
  for (const auto& [key, value] : stale) {
    const std::string now = value.starts_with('{') ? "" : ": it is now " + value;
    inspection.notices.push_back(fmt::format("The summary's {} is stale{}.", key, now));
  }
}

}  // namespace netlist
