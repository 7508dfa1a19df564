// What more parts would buy. Each graph is judged through the spec that the user will get.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <tuple>

#include "netlist/figures/figures.h"
#include "synth/flow.h"
#include "synth/flow/answers.h"
#include "synth/flow/design.h"
#include "synth/flow/files.h"
#include "synth/solve/aims.h"
#include "synth/solve/solve.h"
#include "synth/spec/rewrite.h"

namespace synth {
namespace {

using mixgraph::Rational;

/// The sizes that are searched, in percent of the smallest chip's components. A search for stock
/// takes a few times as long as one for accuracy.
const std::vector<std::size_t> sizes_for_accuracy = {100, 141, 200, 283, 400};
const std::vector<std::size_t> sizes_for_stock = {141, 200, 350};
const std::vector<std::size_t> sizes_when_prediluted = {100, 200};
/// Where a search for stock ends a little over the largest size, its graph is still shown.
constexpr std::size_t largest_size = 440;
/// A larger chip must gain so many percent in error or in stock, and more if that leaves too many.
constexpr int least_gain = 5;

std::vector<std::size_t> in_components(std::vector<std::size_t> sizes,
                                       const mixgraph::Outcome& of) {
  for (std::size_t& size : sizes) size = size * of.counts.components / 100;
  return sizes;
}

/// All searches, at one effort.
class Survey {
 public:
  Survey(const Spec& spec, const mixgraph::Control& control, std::string round)
      : spec_(spec), control_(control) {
    if (!control.progress) return;
    control_.progress = [this, &control, round = std::move(round)](std::string_view what) {
      control.progress(fmt::format("{}, {} chips; for {}: {}", round, found.size(), aim_, what));
    };
  }

  /// `batches` are those of an earlier survey, or else it fills them in.
  mixgraph::Outcome run(std::vector<Batch>& batches) {
    Spec plain = spec_;
    plain.graph.reset();
    plain.problem.minimize = mixgraph::Problem().minimize;
    plain.minimizes_area = plain.minimizes_load = false;
    const Batch smallest{plain, design_unjudged(plain, control_).outcome};
    add(plain, smallest.outcome.graph);
    if (spec_.graph) add(spec_, spec_.graph->graph);
    if (!smallest.outcome.has_graph()) return smallest.outcome;
    most_components_ = largest_size * smallest.outcome.counts.components / 100;
    aim_ = "accuracy";
    add_tightened(plain, smallest.outcome, sizes_for_accuracy);
    aim_ = "stock";
    add_thrifty(smallest, batches);
    aim_ = "predilution";
    if (!control_.stopped()) add_prediluted(plain);
    return smallest.outcome;
  }

  std::vector<Choice> found;

 private:
  void add_tightened(const Spec& spec, const mixgraph::Outcome& start,
                     const std::vector<std::size_t>& sizes) {
    tighten(spec, start.graph, in_components(sizes, start), control_,
            [&](const mixgraph::MixingGraph& graph) { add(spec, graph); });
  }

  /// Each size takes the largest batch that a quick search has brought near it.
  void add_thrifty(const Batch& smallest, std::vector<Batch>& batches) {
    const std::vector<std::size_t> sizes = in_components(sizes_for_stock, smallest.outcome);
    if (batches.empty()) batches = scan_batches(smallest, sizes.back(), control_);
    const Batch* last = nullptr;
    for (const std::size_t size : sizes) {
      const Batch* batch = &largest_near(batches, size);
      if (std::exchange(last, batch) == batch || control_.stopped()) continue;
      add(smallest.spec, batch->outcome.graph);
      Spec thrifty = by_reactant(batch->spec);
      thrifty.problem.room_for_device = most_components_;
      add(smallest.spec, solve(thrifty, control_).graph);
    }
  }

  /// A quick search will do for the smallest graph, since the annealer goes over it again.
  void add_prediluted(const Spec& plain) {
    const Spec diluted = with_predilution(plain);
    if (predilutions_of(diluted).empty()) return;
    const mixgraph::Outcome smallest = solve(diluted, quickly(control_));
    add(diluted, smallest.graph);
    if (smallest.has_graph()) add_tightened(diluted, smallest, sizes_when_prediluted);
  }

  [[nodiscard]] std::vector<std::string> predilutions_of(const Spec& spec) const {
    const std::vector<netlist::Fluid> own = fluids_of(spec_);
    std::vector<std::string> changed;
    for (std::size_t f = 0; const netlist::Fluid& fluid : fluids_of(spec)) {
      if (fluid.predilution == own[f++].predilution) continue;
      changed.push_back(fmt::format("{} 1 in {}", fluid.name, fluid.predilution));
    }
    return changed;
  }

  /// Unless the graph breaks the spec, or does not fit the device.
  void add(const Spec& spec, const mixgraph::MixingGraph& graph) {
    if (graph.nodes.empty() || count(graph, spec.problem).components > most_components_) return;
    Choice choice;
    choice.spec = spec_json(spec, stem_of(spec.name), graph);
    if (std::ranges::count(found, choice.spec, &Choice::spec) > 0) return;
    Design design;
    try {
      design = design_chip(parse_spec(choice.spec), control_);
    } catch (const BadInput&) {
      if (found.empty() && !spec.graph) throw;
    }
    if (!design.chip) return;
    const netlist::Figures& figures = *design.figures;
    choice.counts = design.outcome.counts;
    if (figures.run) choice.frames = design.chip->run().frames.size();
    for (const netlist::TargetFigures& target : figures.targets) {
      choice.worst_error = std::max(choice.worst_error, target.margin.worst_error);
      if (const std::optional<Rational>& share = target.margin.share_holding) {
        choice.share_holding = std::min(*share, choice.share_holding.value_or(1));
      }
    }
    choice.grade = figures.verdict.grade;
    // A lower worst error is no gain on a chip that fails, where the smallest holds.
    const auto fails = [](const Choice& one) { return one.grade == netlist::Grade::fails; };
    if (!found.empty() && fails(choice) && !fails(found[0])) return;
    choice.undiluted_ul = choice.stock_ul = figures.stock_ul;
    for (std::size_t f = 0; const netlist::Fluid& fluid : design.chip->fluids) {
      const Rational& load_ul = figures.loads[f++].load_ul;
      choice.undiluted_ul -= load_ul - load_ul / fluid.predilution;
    }
    choice.predilutions = predilutions_of(spec);
    found.push_back(std::move(choice));
  }

  const Spec& spec_;
  mixgraph::Control control_;
  std::string_view aim_ = "size";
  std::size_t most_components_ = SIZE_MAX;
};

/// Those that gain so many percent over every smaller one. One that is prediluted must gain over
/// those that are not, in the stock that it takes from the bottle.
std::vector<Choice> worthwhile(std::vector<Choice> all, int gain) {
  const auto stock_of = [](const Choice& choice, const Choice& judged) {
    return judged.predilutions.empty() ? choice.stock_ul : choice.undiluted_ul;
  };
  std::ranges::stable_sort(all, {}, [&](const Choice& choice) {
    return std::tuple(!choice.predilutions.empty(), choice.counts.components, choice.worst_error,
                      stock_of(choice, choice));
  });
  std::vector<Choice> kept;
  for (Choice& choice : all) {
    const auto is_as_good = [&](const Choice& other) {
      return other.counts.components <= choice.counts.components &&
             100 * other.worst_error <= (100 + gain) * choice.worst_error &&
             100 * stock_of(other, choice) <= (100 + gain) * stock_of(choice, choice);
    };
    if (std::ranges::none_of(kept, is_as_good)) kept.push_back(std::move(choice));
  }
  return kept;
}

}  // namespace

Choices find_choices(const Spec& spec, const mixgraph::Control& control) {
  if (!spec.source || (spec.source->overrides.board && spec.source->overrides.board_name.empty())) {
    throw std::invalid_argument("choices need a spec that was read, and the name of its board");
  }
  // A quick survey comes first, so that a search which is stopped has chips of every kind.
  const mixgraph::Control quick = quickly(control);
  std::vector<Batch> batches;
  Survey first(spec, quick, "quick round");
  Choices result{first.run(batches), {}, {}};
  std::vector<Choice> all = std::move(first.found);
  if (control.effort != quick.effort && !control.stopped()) {
    Survey second(spec, control, "full round");
    mixgraph::Outcome outcome = second.run(batches);
    if (all.empty()) result.outcome = std::move(outcome);
    // A board's run, and whether a chip fits, depend on the effort.
    if (!control.stopped() && (spec.board || has_floorplan(spec.technology))) all.clear();
    std::ranges::move(second.found, std::back_inserter(all));
  }
  for (int gain = least_gain; gain == least_gain || result.choices.size() > most_choices; ++gain) {
    result.choices = worthwhile(all, gain);
  }
  if (!all.empty()) {
    result.outcome = bare_outcome(mixgraph::Status::feasible);
  } else if (result.outcome.is_solvable()) {
    result.outcome =
        bare_outcome(mixgraph::Status::undecided, "The search was stopped before it had a chip.");
  }
  if (control.stopped()) {
    result.notices.emplace_back("The search was stopped early; these are the choices that it had.");
  }
  return result;
}

}  // namespace synth
