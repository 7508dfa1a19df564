// Holds the figures that a netlist file states against those that its chip gives.
#include "netlist/io/reading/sections.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "netlist/checks/checks.h"
#include "netlist/io/formats/summary.h"
#include "netlist/io/reading/reader.h"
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
    const std::optional<Rational> number = read_exact(stated.text);
    return number && agree(*number, found.number(), double_digits);
  }
  if (found.type == JsonValue::Type::object) {
    return std::ranges::all_of(found.members(), [&](const JsonValue& member) {
      return !stated[member.key] || agree(stated[member.key], member);
    });
  }
  if (found.type != JsonValue::Type::list) return stated.text == found.text;
  return std::ranges::equal(stated.list(), found.list(),
                            [](const auto& a, const auto& b) { return agree(a, b); });
}

/// Holds the members of one object of the file, where it has them, against what they should be.
struct Claims {
  const JsonValue& object;
  std::string owner;
  Faults& faults;

  void exact(std::string_view key, const Rational& found) const {
    const JsonValue& value = object[key];
    if (value && value.exact() != found) refute(key, short_text(value.exact()), short_text(found));
  }

  /// A figure that is unknown is null.
  void rounded(std::string_view key, const std::optional<Rational>& found, int digits) const {
    const JsonValue& value = object[key];
    if (!value || (value.is_null() ? !found : found && agree(value.number(), *found, digits))) {
      return;
    }
    refute(key, value.is_null() ? "null" : decimal_text(value.number(), digits),
           found ? decimal_text(*found, digits) : "null");
  }

  void text(std::string_view key, std::string_view found) const {
    const JsonValue& value = object[key];
    if (value && value.string() != found) refute(key, json_string(value.text), json_string(found));
  }

  void share_holding(const std::optional<Rational>& found) const {
    const JsonValue& share = object["share_holding"];
    if (!share || share.is_null()) return;
    if (found && abs(share.number() - *found) * 100 <= share_allowance_percent) return;
    Claims{object, "the summary", faults}.refute(share.key, share.text,
                                                 found ? decimal_text(*found) : "null");
  }

  void refute(std::string_view key, const std::string& stated, const std::string& found) const {
    faults.push_back(
        {"", fmt::format("{} states {} {}, but the chip gives {}", owner, key, stated, found),
         "figure"});
  }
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
    if (!item["name"]) return;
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
    const Claims claims{item, subject(name), inspection_.faults};
    claims.exact("droplets", accuracy_.targets[target].droplets);
    claims.exact("requested", reading->requested);
    claims.exact("achieved", reading->achieved);
    claims.rounded("error", reading->error(), error_digits);
    claims.text("unit", reading->unit);
    claims.text("asked_unit", reading->asked.name);
    claims.exact("asked_scale", reading->asked.per_stock_unit);
    if (!has_margins_) return;
    const bool is_of_target = is_earlier_ || reading->is_buffer;
    check_margin(claims, is_of_target ? accuracy_.targets[target].margin : reading->margin);
    const std::string& grade = item["grade"].string();
    const std::string_view found_grade = name_of(accuracy_.targets[target].grade);
    // A chip may fail by its simulated run too, and other ports give other samples.
    if (!item["grade"] || grade == found_grade || (has_run_ && grade == "fails") ||
        (chip_.is<OnBoard>() && grade == "likely" && found_grade == "proved")) {
      return;
    }
    if (grade == "proved") return claims.text("grade", found_grade);
    inspection_.notices.push_back(
        fmt::format("The grade of {} is now {}.", subject(name), found_grade));
  }

  void check_whole(const Claims& summary) {
    for (const auto& [name, target] : unlisted_) fault("the summary leaves out " + subject(name));
    if (has_margins_) summary.share_holding(accuracy_.share_holding);
  }

 private:
  /// Of the target and of the fluid.
  using Name = std::pair<std::string_view, std::string_view>;

  [[nodiscard]] std::string subject(const Name& name) const {
    return chip_.in_shares ? fmt::format("{} of target {}", name.second, name.first)
                           : fmt::format("target {}", name.first);
  }

  /// A worst error is a bound, and a router that swaps a mixer's ports may change how tight a loose
  /// one is. So it is a fault only to promise more than the chip is found to keep.
  void check_margin(const Claims& claims, const Margin& margin) {
    claims.rounded("tolerance", margin.tolerance, error_digits);
    claims.share_holding(margin.share_holding);
    const JsonValue& worst = claims.object["worst_error"];
    const JsonValue& holds = claims.object["holds"];
    const JsonValue& loose = claims.object["loose"];
    const bool is_loose = margin.loose || loose.boolean();
    if (loose && loose.boolean() != margin.loose) {
      inspection_.notices.push_back(fmt::format("The worst error of target {} is {} loose.",
                                                claims.object["name"].text,
                                                margin.loose ? "in fact" : "not"));
    }
    const std::string found = !margin.holds ? "null" : (*margin.holds ? "true" : "false");
    if (holds && holds.text != found && !(is_loose && holds.text == "false")) {
      claims.refute("holds", holds.text, found);
    }
    if (is_loose && worst.number() > margin.worst_error) return;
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

void note_stale(const Stale& stale, Inspection& inspection) {
  for (const auto& [stated, value] : stale) {
    const std::string now = value.starts_with('{') ? "" : ": it is now " + value;
    inspection.notices.push_back(fmt::format("The summary's {} is stale{}.", stated->key, now));
  }
}

}  // namespace

Stale stale_figures(const JsonValue& summary, const Netlist& chip, const Figures& figures) {
  const std::string json = json_text([&](JsonWriter& out) {
    write_layout_figures(chip, figures, out.begin_object());
    out.end();
  });
  const JsonValue written(json);
  Stale stale;
  for (const JsonValue& figure : written.members()) {
    const JsonValue& stated = summary[figure.key];
    if (stated && !agree(stated, figure)) stale.emplace_back(&stated, figure.json);
  }
  return stale;
}

void check_stated_figures(const JsonValue& root, const Netlist& chip, Inspection& inspection) {
  if (!structure_faults(chip).empty()) return;
  const JsonValue& summary = root["summary"];
  const Claims claims{summary, "the summary", inspection.faults};
  claims.rounded("split_error", errors_of(chip).split, error_digits);
  claims.rounded("dispense_error", errors_of(chip).dispense, error_digits);
  if (const JsonValue& list = summary["targets"]) {
    Results results(chip, !summary["dispense_error"], inspection);
    list.for_each([&](const JsonValue& item) { results.check(item); });
    results.check_whole(claims);
  }
  if (chip.is<OnBoard>()) return;
  claims.exact("cycles", chip.layout().cycles);
  Figures figures;
  add_layout_figures(chip, figures);
  for (std::size_t f = 0; f < figures.loads.size(); ++f) {
    const Claims fluid{root["fluids"].list()[f], "fluid " + chip.fluids[f].name, inspection.faults};
    fluid.rounded("load_ul", figures.loads[f].load_ul, double_digits);
    fluid.rounded("used_ul", figures.loads[f].used_ul, double_digits);
  }
  note_stale(stale_figures(summary, chip, figures), inspection);
}

void note_stale_runs(const NetlistFile& file, const Figures& figures, Inspection& inspection) {
  const JsonValue summary(*file.stated_summary);
  Figures only_runs;
  only_runs.runs = figures.runs;
  note_stale(stale_figures(summary, file.chip, only_runs), inspection);
}

}  // namespace netlist
