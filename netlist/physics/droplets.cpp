#include "netlist/physics/droplets.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <queue>
#include <utility>

#include "netlist/model/topology.h"
#include "netlist/physics/flows.h"

namespace netlist {
namespace {

/// Events this near each other are one step, and all happen at the flows from before it.
constexpr double tie_ms = 1e-6;
/// Of a dispensed droplet. A fork loses a part that is smaller.
constexpr double speck = 1e-9;
/// The pressure that a droplet's caps take goes as their speed to this power, by Bretherton's law.
constexpr double cap_exponent = 2.0 / 3;
/// What floating point may add to a value that is just at the end of its tolerance.
constexpr double rounding = 1e-9;
constexpr double nl_per_ul = 1000;
constexpr double never = HUGE_VAL;

double worse(double a, double b) { return std::abs(b) > std::abs(a) ? b : a; }

void merge(Droplet& droplet, const Droplet& other) {
  droplet.volume += other.volume;
  const double share = other.volume / droplet.volume;
  for (std::size_t v = 0; double& value : droplet.holds) {
    value += share * (other.holds[v++] - value);
  }
}

std::vector<double> values_of(const Netlist& chip, const Mixture& mixture) {
  std::vector<double> values(mixture.size());
  for (std::size_t v = 0; double& value : values) {
    value = with_dissolved(chip, mixture, v++).get_d();
  }
  return values;
}

/// All that the reservoirs of one well get, pooled. A blend's buffer is held to nothing.
struct Pool {
  const Netlist& chip;
  std::uint32_t target;
  std::vector<double> asked = values_of(chip, chip.targets[target].requested);
  Droplet pooled = {0, std::vector<double>(asked.size())};
  double worst_droplet = 0;

  [[nodiscard]] bool is_held(std::size_t v) const {
    return !chip.in_shares || !chip.fluids[v].is_buffer;
  }

  [[nodiscard]] double error_of(const Droplet& droplet) const {
    double worst = 0;
    for (std::size_t v = 0; v < asked.size(); ++v) {
      if (asked[v] != 0 && is_held(v)) worst = worse(worst, droplet.holds[v] / asked[v] - 1);
    }
    return worst;
  }

  [[nodiscard]] Collected judge() const {
    const bool is_empty = pooled.volume == 0;
    Collected result{pooled.volume * (chip.technology().droplet_nl.get_d() / nl_per_ul),
                     is_empty ? -1 : error_of(pooled),
                     is_empty ? -1 : worst_droplet,
                     std::nullopt,
                     pooled.holds,
                     std::vector<bool>(asked.size())};
    if (chip.targets[target].low == chip.targets[target].high) return result;
    const std::vector<double> low = values_of(chip, chip.targets[target].low);
    const std::vector<double> high = values_of(chip, chip.targets[target].high);
    for (std::size_t v = 0; v < asked.size(); ++v) {
      const double slack = rounding * std::abs(asked[v]);
      const bool is_off = pooled.holds[v] < low[v] - slack || high[v] + slack < pooled.holds[v];
      result.is_out[v] = is_held(v) && (is_empty || is_off);
    }
    result.holds = std::ranges::count(result.is_out, true) == 0;
    return result;
  }
};

/// A stretch, with the droplets in it.
struct Queue {
  /// Volumes that flow are counted in milliseconds of one pump.
  double volume = 0;
  double empty_resistance = 0;
  /// What it gains for each unit of droplet volume, and for each droplet.
  double per_volume = 0;
  double per_droplet = 0;
  /// Each with its duct's throughput at which it leaves.
  std::deque<std::pair<double, Droplet>> inside = {};
  double filled = 0;

  [[nodiscard]] double due() const { return inside.empty() ? never : inside.front().first; }
  [[nodiscard]] double resistance() const {
    return empty_resistance + per_volume * filled + per_droplet * inside.size();
  }
};

/// The first droplet at a joint, which adds no resistance while it waits.
struct Waiting {
  double since = 0;
  std::size_t side = 0;
  Droplet droplet;
};

struct Pump {
  std::uint32_t component = 0;
  Droplet droplet;
  double first_ms = 0;
  std::int64_t released = 0;
};

class Simulator {
 public:
  Simulator(const Netlist& chip, const HydraulicNetwork& network, const SimulateOptions& options,
            Trace* trace)
      : chip_(chip), network_(network), trace_(trace), solver_(network) {
    well_of_.resize(chip.components.size());
    leaving_.resize(network.nodes.size());
    waiting_.resize(network.nodes.size());
    flows_ = throughputs_ = dues_ = waits_ = std::vector<double>(network.ducts.size());
    result_.options = options;
    result_.peak_pressures_pa.resize(chip.components.size());
    mixgraph::Random random(options.seed);
    for (std::size_t d = 0; d < network.ducts.size(); ++d) {
      add_duct(d, scatter_factor(options.scatter, random));
    }
    for (const Well& well : wells_of(chip)) {
      for (const std::uint32_t outlet : well.outlets) well_of_[outlet] = pools_.size();
      pools_.push_back({chip, well.target});
    }
    if (trace != nullptr) {
      trace->entries = trace->exits = std::vector<std::vector<double>>(network.ducts.size());
      trace->pools.resize(pools_.size());
    }
    for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
      const Component& part = chip.components[c];
      if (part.kind != Kind::dispenser) continue;
      const double first_ms = chip.footprint(part).release_ms.get_d();
      releases_.emplace(first_ms, pumps_.size());
      pumps_.push_back({c, {1, values_of(chip, part.holds)}, first_ms});
    }
  }

  /// Until every droplet is in a well or a joint, or stuck against a backward flow.
  Simulation run() {
    for (const std::atomic<bool>* stop = result_.options.stop; stop == nullptr || !*stop;) {
      double step = solve();
      if (!releases_.empty()) step = std::min(step, releases_.top().first - now_);
      if (step == never) break;
      advance(step);
      release();
      for (const auto& [duct, stretch] : arriving_) leave(duct, stretch);
    }
    return finish();
  }

 private:
  void add_duct(std::size_t d, double factor) {
    const SimulateOptions& options = result_.options;
    const Duct& duct = network_.ducts[d];
    const double droplets = network_.nodes[duct.from].role == Node::Role::joint ? 2 : 1;
    const double drag = factor * options.drag;
    std::vector<Queue>& queues = queues_.emplace_back(duct.stretches.size());
    for (std::size_t s = 0; const auto& [width, resistance, transit_ms] : duct.stretches) {
      Queue& queue = queues[s++] = {transit_ms, factor * resistance};
      const double speed = droplets * chip_.technology().channel_width / width;
      if (options.law == DragLaw::volume) {
        queue.per_volume = drag * resistance * network_.droplet_ms / transit_ms;
      } else {
        queue.per_droplet = drag * network_.droplet_um * network_.plain_resistance *
                            std::pow(speed, cap_exponent) / droplets;
      }
    }
    leaving_[duct.from].push_back(d);
    changed_.push_back(d);
  }

  /// Solves the flows, and returns how long it is until a droplet leaves its stretch.
  double solve() {
    for (const std::size_t duct : changed_) {
      double resistance = 0;
      dues_[duct] = never;
      for (const Queue& queue : queues_[duct]) {
        resistance += queue.resistance();
        dues_[duct] = std::min(dues_[duct], queue.due());
      }
      solver_.set_resistance(duct, resistance);
    }
    changed_.clear();
    solver_.solve();
    for (const Pump& pump : pumps_) {
      double& peak = result_.peak_pressures_pa[pump.component];
      peak = std::max(peak, solver_.pressure_leaving(pump.component));
    }
    double soonest = never;
    for (std::size_t duct = 0; duct < flows_.size(); ++duct) {
      flows_[duct] = solver_.flow(duct);
      waits_[duct] = wait_for(duct, dues_[duct]);
      soonest = std::min(soonest, waits_[duct]);
    }
    return soonest;
  }

  /// A droplet never goes back.
  [[nodiscard]] double wait_for(std::size_t duct, double due) const {
    return flows_[duct] > 0 ? std::max(0.0, due - throughputs_[duct]) / flows_[duct] : never;
  }

  /// Moves the time on, and lists the stretches whose foremost droplet has then arrived.
  void advance(double step) {
    arriving_.clear();
    for (std::size_t duct = 0; duct < flows_.size(); ++duct) {
      for (std::size_t s = 0; waits_[duct] <= step + tie_ms && s < queues_[duct].size(); ++s) {
        if (wait_for(duct, queues_[duct][s].due()) <= step + tie_ms) {
          arriving_.emplace_back(duct, s);
        }
      }
      throughputs_[duct] += step * flows_[duct];
    }
    now_ += step;
  }

  void release() {
    while (!releases_.empty() && releases_.top().first <= now_ + tie_ms) {
      const std::size_t index = releases_.top().second;
      releases_.pop();
      Pump& pump = pumps_[index];
      enter(leaving_[network_.last_node[pump.component]][0], 0, pump.droplet);
      if (++pump.released == *result_.options.cycles) continue;
      releases_.emplace(pump.first_ms + pump.released * *result_.options.period_ms, index);
    }
  }

  void enter(std::size_t duct, std::size_t stretch, Droplet droplet) {
    Queue& queue = queues_[duct][stretch];
    if (trace_ != nullptr && stretch == 0) trace_->entries[duct].push_back(now_);
    queue.filled += droplet.volume;
    queue.inside.emplace_back(throughputs_[duct] + queue.volume, std::move(droplet));
    changed_.push_back(duct);
  }

  void leave(std::size_t duct, std::size_t stretch) {
    Queue& queue = queues_[duct][stretch];
    Droplet droplet = std::move(queue.inside.front().second);
    queue.inside.pop_front();
    queue.filled = queue.inside.empty() ? 0 : queue.filled - droplet.volume;
    if (stretch + 1 < queues_[duct].size()) return enter(duct, stretch + 1, std::move(droplet));
    changed_.push_back(duct);
    if (trace_ != nullptr) trace_->exits[duct].push_back(now_);
    const std::uint32_t node = network_.ducts[duct].to;
    const auto [role, component] = network_.nodes[node];
    if (role == Node::Role::joint) return join(node, duct, std::move(droplet));
    if (role == Node::Role::fork) return split(node, droplet);
    if (chip_.components[component].kind != Kind::reservoir) return;
    Pool& pool = pools_[well_of_[component]];
    merge(pool.pooled, droplet);
    pool.worst_droplet = worse(pool.worst_droplet, pool.error_of(droplet));
    if (trace_ != nullptr) trace_->pools[well_of_[component]].emplace_back(now_, pool.pooled);
  }

  void join(std::uint32_t joint, std::size_t side, Droplet droplet) {
    std::optional<Waiting>& first = waiting_[joint];
    if (!first) {
      first = Waiting{now_, side, std::move(droplet)};
      return;
    }
    result_.mispairings += side == first->side ? 1 : 0;
    result_.longest_wait_ms = std::max(result_.longest_wait_ms, now_ - first->since);
    merge(droplet, first->droplet);
    first.reset();
    enter(leaving_[joint][0], 0, std::move(droplet));
  }

  void split(std::uint32_t fork, const Droplet& droplet) {
    const auto forward = [&](std::size_t arm) { return std::max(0.0, flows_[arm]); };
    const std::vector<std::size_t>& arms = leaving_[fork];
    for (const std::size_t arm : arms) {
      const double share = forward(arm) / (forward(arms[0]) + forward(arms[1]));
      result_.worst_split = std::max(result_.worst_split, 2 * share - 1);
      if (share * droplet.volume >= speck) enter(arm, 0, {share * droplet.volume, droplet.holds});
    }
  }

  Simulation finish() {
    result_.targets.resize(chip_.targets.size());
    for (const Pool& pool : pools_) {
      const Collected& well = result_.wells.emplace_back(pool.judge());
      Collected& target = result_.targets[pool.target];
      target.volume_ul += well.volume_ul;
      target.error = worse(target.error, well.error);
      target.worst_droplet = worse(target.worst_droplet, well.worst_droplet);
      if (!well.holds) continue;
      target.holds = *well.holds && target.holds.value_or(true);
      result_.holds = *well.holds && result_.holds.value_or(true);
    }
    for (const std::optional<Waiting>& first : waiting_) result_.stranded += first ? 1 : 0;
    for (const std::vector<Queue>& queues : queues_) {
      for (const Queue& queue : queues) result_.stranded += std::ssize(queue.inside);
    }
    result_.pressure_pa = std::ranges::max(result_.peak_pressures_pa);
    result_.total_ms = now_;
    result_.options.stop = nullptr;
    return std::move(result_);
  }

  using Release = std::pair<double, std::size_t>;

  const Netlist& chip_;
  const HydraulicNetwork& network_;
  Trace* trace_;
  Flows solver_;
  Simulation result_;
  double now_ = 0;
  std::vector<Pump> pumps_;
  /// The time of each pump's next droplet.
  std::priority_queue<Release, std::vector<Release>, std::greater<>> releases_;
  /// For each well; and for each component that is a reservoir, its well.
  std::vector<Pool> pools_;
  std::vector<std::size_t> well_of_;

  // For each node.
  std::vector<std::vector<std::size_t>> leaving_;
  std::vector<std::optional<Waiting>> waiting_;

  // For each duct. It is due at the throughput at which a droplet next leaves one of its stretches.
  std::vector<std::vector<Queue>> queues_;
  std::vector<double> flows_;
  std::vector<double> throughputs_;
  std::vector<double> dues_;
  std::vector<double> waits_;

  // Of this step.
  std::vector<std::pair<std::size_t, std::size_t>> arriving_;
  std::vector<std::size_t> changed_;
};

}  // namespace

Simulation run_droplets(const Netlist& chip, const HydraulicNetwork& network,
                        SimulateOptions options, Trace* trace) {
  options.cycles = options.cycles.value_or(chip.layout().cycles);
  options.period_ms = options.period_ms.value_or(chip.technology().period_ms.get_d());
  return Simulator(chip, network, options, trace).run();
}

}  // namespace netlist
