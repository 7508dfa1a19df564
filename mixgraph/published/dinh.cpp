// Dinh, Yamashita and Ho, "A network-flow-based optimal sample preparation algorithm for digital
// microfluidic biochips", ASP-DAC 2014.
//
// Level l of a network holds the multiples of 2^-l. An integer variable counts the mixers of each
// pair of a level, and another the droplets that pass down unmixed. The program minimizes the
// droplets dispensed, and so the waste. Its depth is that of the finest target, so its answer need
// not be the least waste of any graph. Departures: a tie goes to fewer mixers; a first cost of
// reactant or mixers takes the place of waste; and Cbc has a budget of nodes, and at most 8 levels.
#include "mixgraph/published/published.h"
#include "mixgraph/synthesize.h"

#ifdef MIXSYNTH_CBC
#include <fmt/core.h>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <mutex>
#include <string>

namespace mixgraph {
namespace {

constexpr std::size_t max_levels = 8;

/// Cbc keeps its state in global variables, so one program is solved at a time. The lock is not
/// held if `control` stops the wait for it.
std::unique_lock<std::timed_mutex> turn_with_cbc(const Control& control) {
  static std::timed_mutex in_use;
  constexpr std::chrono::milliseconds between_looks(20);
  std::unique_lock turn(in_use, std::defer_lock);
  while (!control.stopped() && !turn.try_lock_for(between_looks)) {
  }
  return turn;
}

/// Ends the simplex method and the branching once the control says so. Clp and Cbc own their
/// copies.
class Stopper : public ClpEventHandler, public CbcEventHandler {
 public:
  explicit Stopper(const Control& control) : control_(&control) {}
  using CbcEventHandler::event;
  int event(Event which) override {
    return which == endOfIteration && control_->stopped() ? 0 : -1;
  }
  CbcAction event(CbcEvent which) override {
    const bool may_stop = which == CbcEvent::node || which == CbcEvent::treeStatus;
    return may_stop && control_->stopped() ? stop : noAction;
  }
  [[nodiscard]] Stopper* clone() const override { return new Stopper(*this); }

 private:
  const Control* control_;
};

class FlowProgram {
 public:
  FlowProgram(const Problem& problem, const std::vector<Ratio>& ratios, int levels)
      : problem_(problem), ratios_(ratios), levels_(levels) {
    const Cost first = problem.minimize[0];
    const double tie =
        1 / (4.0 * static_cast<double>(problem.target_droplets()) * (levels + 1) + 100);
    const bool by_mixers = first == Cost::mixers;
    add({0, 1, 1}, {{row(0, 1), 1}}, by_mixers ? tie : 1, problem.fluids[0].supply);
    add({0, 0, 0}, {{row(0, 0), 1}}, by_mixers || first == Cost::reactant ? tie : 1,
        problem.fluids[1].supply);
    for (int level = 1; level <= levels; ++level) {
      for (int a = 0; a <= 1 << (level - 1); ++a) {
        add({level, a, a}, {{row(level - 1, a), -1}, {row(level, 2 * a), 1}}, 0);
        for (int b = a + 1; b <= 1 << (level - 1); ++b) {
          add({level, a, b},
              {{row(level - 1, a), -1}, {row(level - 1, b), -1}, {row(level, a + b), 2}},
              by_mixers ? 1 : tie);
        }
      }
    }
  }

  /// Nothing if Cbc finds no flow within its budget.
  std::optional<MixingGraph> solve(int max_nodes, const Control& control) {
    const auto turn = turn_with_cbc(control);
    if (!turn) return std::nullopt;
    std::vector<double> least(static_cast<std::size_t>(row(levels_ + 1, 0)));
    for (std::size_t t = 0; t < ratios_.size(); ++t) {
      least[last_row(t)] += static_cast<double>(problem_.targets[t].droplets);
    }
    OsiClpSolverInterface solver;
    const auto columns = static_cast<int>(arcs_.size());
    solver.loadProblem(columns, static_cast<int>(least.size()), starts_.data(), rows_.data(),
                       factors_.data(), nullptr, most_.data(), costs_.data(), least.data(),
                       nullptr);
    for (int column = 0; column < columns; ++column) solver.setInteger(column);
    // Both Clp and Cbc would otherwise take Ctrl-C for themselves.
    constexpr int interrupt_handling = 2;
    ClpSolve how;
    how.setSpecialOption(interrupt_handling, 1);
    solver.setSolveOptions(how);
    CbcSolverUsefulData settings;
    settings.useSignalHandler_ = false;
    const Stopper stopper(control);
    solver.getModelPtr()->passInEventHandler(&stopper);
    CbcModel model(solver);
    CbcMain0(model, settings);
    model.passInEventHandler(&stopper);
    model.setLogLevel(0);
    model.setMaximumNodes(max_nodes);
    auto arguments = std::to_array<const char*>({"mixsynth", "-log", "0", "-slogLevel", "0",
                                                 "-cuts", "off", "-strongBranching", "0",
                                                 "-trustPseudoCosts", "0", "-solve", "-quit"});
    CbcMain1(arguments.size(), arguments.data(), model, [](CbcModel*, int) { return 0; }, settings);
    proved_ = !control.stopped() && (model.isProvenOptimal() || model.isProvenInfeasible());
    const double* const flow = model.bestSolution();
    if (flow == nullptr) return std::nullopt;
    try {
      return graph_of(flow);
    } catch (const std::logic_error&) {
      // A stop can leave the best flow half translated from Cbc's reduced program.
      if (control.stopped()) return std::nullopt;
      throw;
    }
  }

  [[nodiscard]] bool proved() const { return proved_; }

 private:
  /// Into `level`, from the values `a` and `b` of the level above. Level 0 dispenses.
  struct Arc {
    int level;
    int a;
    int b;
  };

  static int row(int level, int value) { return (1 << level) - 1 + level + value; }

  [[nodiscard]] std::size_t last_row(std::size_t target) const {
    const Ratio& ratio = ratios_[target];
    return static_cast<std::size_t>(row(levels_, static_cast<int>(ratio.parts[0].get_si())
                                                     << (levels_ - static_cast<int>(ratio.bits))));
  }

  void add(Arc arc, std::initializer_list<std::pair<int, double>> terms, double cost,
           std::optional<std::size_t> most = std::nullopt) {
    arcs_.push_back(arc);
    for (const auto& [at, factor] : terms) {
      rows_.push_back(at);
      factors_.push_back(factor);
    }
    starts_.push_back(static_cast<int>(rows_.size()));
    costs_.push_back(cost);
    most_.push_back(most ? static_cast<double>(*most) : 1e30);
  }

  [[nodiscard]] MixingGraph graph_of(const double* flow) const {
    MixingGraph graph;
    std::vector<std::vector<NodeId>> ready(static_cast<std::size_t>(row(levels_ + 1, 0)));
    const auto at = [&](int level, int value) -> std::vector<NodeId>& {
      return ready[static_cast<std::size_t>(row(level, value))];
    };
    const auto take = [](std::vector<NodeId>& droplets) {
      if (droplets.empty()) throw std::logic_error("Cbc's flow does not balance");
      const NodeId node = droplets.back();
      droplets.pop_back();
      return node;
    };
    for (std::size_t column = 0; column < arcs_.size(); ++column) {
      const auto [level, a, b] = arcs_[column];
      for (long n = std::lround(flow[column]); n > 0; --n) {
        if (level == 0) {
          at(0, a).push_back(graph.dispense(a == 1 ? 0 : 1));
          continue;
        }
        const NodeId first = take(at(level - 1, a));
        const NodeId made = a == b ? first : graph.mix(first, take(at(level - 1, b)));
        at(level, a + b).insert(at(level, a + b).end(), a == b ? 1 : 2, made);
      }
    }
    for (std::uint32_t t = 0; t < ratios_.size(); ++t) {
      for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
        graph.collect(take(ready[last_row(t)]), t);
      }
    }
    graph.finish();
    return graph;
  }

  const Problem& problem_;
  const std::vector<Ratio>& ratios_;
  int levels_;
  bool proved_ = false;
  std::vector<Arc> arcs_;
  std::vector<int> starts_ = {0};
  std::vector<int> rows_;
  std::vector<double> factors_;
  std::vector<double> costs_;
  std::vector<double> most_;
};

}  // namespace

void run_dinh(Search& search) {
  const std::vector<Ratio> ratios = simplest_ratios(search.problem);
  const std::size_t levels = std::ranges::max(ratios, {}, &Ratio::bits).bits;
  search.out_of_budget = true;
  if (levels > max_levels || search.control.stopped()) {
    search.remarks.push_back(
        fmt::format("The integer program needs {} levels, and its budget allows {}.", levels,
                    search.control.stopped() ? 0 : max_levels));
    return;
  }
  // A node takes about four times as long with each level.
  const int max_nodes = std::min(
      static_cast<int>(PerEffort{1 << 19, 1 << 22, 1 << 26}.at(search.effort) >> (2 * levels)),
      20'000);
  FlowProgram network(search.problem, ratios, static_cast<int>(levels));
  if (std::optional<MixingGraph> graph = network.solve(max_nodes, search.control)) {
    search.offer(std::move(*graph));
  }
  search.out_of_budget = !network.proved();
  if (search.control.stopped()) return;
  search.remarks.push_back(
      network.proved()
          ? fmt::format("The integer program covers graphs of depth up to {}.", levels)
          : fmt::format("The integer program ran out of its budget of {} nodes.", max_nodes));
}

}  // namespace mixgraph
#else
void mixgraph::run_dinh(Search& /*search*/) {
  throw NotApplicable(
      "dinh needs the solver Cbc, which this mixsynth was built without, as the manylinux wheel "
      "is. Build mixsynth from source to use it");
}
#endif
