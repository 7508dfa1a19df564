// Targets that are each within their tolerance, and yet do not differ as they were asked to.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "mixgraph/margins/range.h"
#include "netlist/figures/figures.h"

namespace netlist {
namespace {

/// Under this relative tolerance, the two targets' ranges do not meet. Zero if they are the same.
Rational parting_tolerance(const Wiring& chip, const Target& one, const Target& other) {
  Rational widest;
  for (std::size_t v = 0; v < one.requested.size(); ++v) {
    const Rational sum = abs(one.requested[v]) + abs(other.requested[v]);
    if (sum == 0 || (chip.in_shares && chip.fluids[v].is_buffer)) continue;
    widest = std::max<Rational>(widest, abs(one.requested[v] - other.requested[v]) / sum);
  }
  return widest;
}

/// They ask for the same of every fluid but one, and get that one the wrong way round.
bool is_reversed(const Wiring& chip, const Component& one, const Component& other) {
  std::size_t differences = 0;
  bool reversed = false;
  for (std::size_t v = 0; v < one.holds.size(); ++v) {
    const int asked =
        cmp(chip.targets[one.label].requested[v], chip.targets[other.label].requested[v]);
    if (asked == 0 || (chip.in_shares && chip.fluids[v].is_buffer)) continue;
    ++differences;
    reversed = asked < 0 ? one.holds[v] > other.holds[v] : one.holds[v] < other.holds[v];
  }
  return differences == 1 && reversed;
}

struct Pairs {
  std::size_t count = 0;
  std::string first;

  [[nodiscard]] std::string text(std::string_view what) const {
    return count == 1 ? fmt::format("{} {}", first, what)
                      : fmt::format("{} pairs of targets, such as {}, {}", count, first, what);
  }
};

}  // namespace

std::optional<std::string> lookalike_notice(const Wiring& chip) {
  std::vector<const Component*> wells(chip.targets.size());
  for (const Component& part : chip.components) {
    if (part.kind == Kind::reservoir && wells[part.label] == nullptr) wells[part.label] = &part;
  }
  std::erase(wells, nullptr);
  std::ranges::stable_sort(wells, {}, [&](const Component* well) -> const Mixture& {
    return chip.targets[well->label].requested;
  });
  Pairs same;
  Pairs reversed;
  Rational tolerance = 1;
  const auto weigh = [&](const Component& one, const Component& other, Pairs* pairs) {
    const Rational parting =
        parting_tolerance(chip, chip.targets[one.label], chip.targets[other.label]);
    if (parting == 0) return;
    tolerance = std::min(tolerance, parting);
    if (pairs != nullptr && pairs->count++ == 0) {
      pairs->first = chip.targets[one.label].name + " and " + chip.targets[other.label].name;
    }
  };
  std::map<Mixture, const Component*> last_with;
  for (std::size_t w = 0; w < wells.size(); ++w) {
    if (const Component* twin = std::exchange(last_with[wells[w]->holds], wells[w])) {
      weigh(*twin, *wells[w], &same);
    }
    if (w > 0) {
      weigh(*wells[w - 1], *wells[w],
            is_reversed(chip, *wells[w - 1], *wells[w]) ? &reversed : nullptr);
    }
  }
  if (same.count + reversed.count == 0) return std::nullopt;
  std::string text = same.count > 0 ? same.text("get the same liquid") : "";
  if (reversed.count > 0) {
    text += (text.empty() ? "" : ", and ") + reversed.text("are in reverse order");
  }
  // Just under the bound, at which two ranges would still touch.
  const Rational advised = mixgraph::rounded_outward(tolerance * 999 / 1000, 2, false);
  return fmt::format(
      "Although each target is within its tolerance, {}. A tolerance of {}% would part them.", text,
      mixgraph::plain_text(advised * 100));
}

}  // namespace netlist
