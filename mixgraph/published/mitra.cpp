// Mitra, Roy, Chakrabarty and Bhattacharya, "On-chip sample preparation with multiple dilutions
// using digital microfluidics", ISVLSI 2012.
//
// One droplet is mixed again and again with stock or buffer, which shifts a bit into its d-bit
// value. A shortest path through the targets in that de Bruijn graph gives them all as spares, with
// no storage. The bits that are shifted out leave an error, so d rises until the exact replay is
// within every tolerance. Departure: the path is shortest for up to 12 droplets, and past that goes
// each time to the nearest target, for up to 2,000 droplets. The last mixer's other half is
// kept if a second droplet of that value is asked for.
#include <algorithm>
#include <limits>

#include "mixgraph/core/sorting.h"
#include "mixgraph/published/published.h"
#include "mixgraph/synthesize.h"

namespace mixgraph {
namespace {

using Code = std::uint64_t;
constexpr std::size_t max_bits = 63;
constexpr std::size_t max_droplets = 2000;

/// The fewest shifts, at least one, that turn `from` into `to`.
std::size_t distance(Code from, Code to, std::size_t bits) {
  std::size_t shifts = 1;
  while (from >> shifts != (to & ((Code{1} << (bits - shifts)) - 1))) ++shifts;
  return shifts;
}

/// By Held and Karp's recurrence, from pure buffer.
Indices shortest_path(const std::vector<Code>& codes, std::size_t bits) {
  const std::size_t n = codes.size();
  struct Way {
    std::size_t length = std::numeric_limits<std::size_t>::max() / 2;
    std::size_t before = 0;
  };
  std::vector<std::size_t> apart(n * n);
  for (std::size_t i = 0; i < n * n; ++i) apart[i] = distance(codes[i / n], codes[i % n], bits);
  std::vector<Way> ways(n << n);
  for (std::size_t set = 1; set < std::size_t{1} << n; ++set) {
    for (std::size_t last = 0; last < n; ++last) {
      const std::size_t rest = set & ~(std::size_t{1} << last);
      Way& way = ways[set * n + last];
      if (rest == 0) way.length = distance(0, codes[last], bits);
      for (std::size_t before = 0; rest != set && before < n; ++before) {
        const std::size_t length = ways[rest * n + before].length + apart[before * n + last];
        if (length < way.length) way = {length, before};
      }
    }
  }
  Indices path(n);
  std::size_t set = (std::size_t{1} << n) - 1;
  std::size_t last = 0;
  for (std::size_t i = 0; i < n; ++i) {
    last = ways[set * n + i].length < ways[set * n + last].length ? i : last;
  }
  for (std::size_t i = n; i-- > 0;) {
    path[i] = last;
    last = ways[set * n + path[i]].before;
    set ^= std::size_t{1} << path[i];
  }
  return path;
}

Indices greedy_path(const std::vector<Code>& codes, std::size_t bits) {
  Indices path = indices(codes.size());
  Code at = 0;
  for (auto next = path.begin(); next != path.end(); ++next) {
    std::iter_swap(next, std::ranges::min_element(next, path.end(), {}, [&](std::size_t i) {
                     return distance(at, codes[i], bits);
                   }));
    at = codes[*next];
  }
  return path;
}

/// `stops` has the target of each droplet that needs mixing. With `ends_in_twins`, the last two are
/// of one value, and are both halves of the last mixer.
std::optional<MixingGraph> walk(const std::vector<Window>& windows, const Indices& stops,
                                std::size_t bits, bool ends_in_twins) {
  std::vector<Code> codes;
  codes.reserve(stops.size());
  for (const std::uint32_t t : stops) {
    codes.push_back(round_down(windows[t].ideal[0] << bits).get_ui());
  }
  const std::vector<Code> free(codes.begin(), codes.end() - (ends_in_twins ? 2 : 0));
  Indices path =
      !free.empty() && free.size() <= 12 ? shortest_path(free, bits) : greedy_path(free, bits);
  if (ends_in_twins) path.push_back(free.size());
  MixingGraph graph;
  NodeId droplet = graph.dispense(1);
  Code at = 0;
  Rational exact;
  for (const std::size_t i : path) {
    for (std::size_t bit = bits - distance(at, codes[i], bits); bit < bits; ++bit) {
      const bool stock = (codes[i] >> bit & 1) != 0;
      droplet = graph.mix(droplet, graph.dispense(stock ? 0 : 1));
      exact = (exact + (stock ? 1 : 0)) >> 1;
    }
    if (exact < windows[stops[i]].low[0] || exact > windows[stops[i]].high[0]) return std::nullopt;
    graph.collect(droplet, stops[i]);
    at = codes[i];
  }
  if (ends_in_twins) graph.collect(droplet, stops.back());
  return graph;
}

/// Moves two stops that ask for the same to the end, if there are any.
bool put_twins_last(const Problem& problem, Indices& stops) {
  for (auto first = stops.begin(); first != stops.end(); ++first) {
    const Target& target = problem.targets[*first];
    const auto twin = std::find_if(first + 1, stops.end(), [&](std::uint32_t other) {
      return problem.targets[other].low == target.low && problem.targets[other].high == target.high;
    });
    if (twin == stops.end()) continue;
    std::rotate(twin, twin + 1, stops.end());
    std::rotate(first, first + 1, stops.end());
    return true;
  }
  return false;
}

std::optional<MixingGraph> path_graph(const Problem& problem, const std::vector<Ratio>& ratios,
                                      bool ends_in_twins) {
  std::vector<Window> windows;
  Indices stops;
  std::size_t exact_droplets = 0;
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    windows.push_back(window_of(problem.targets[t], problem));
    if (ratios[t].bits == 0) continue;
    stops.insert(stops.end(), problem.targets[t].droplets, t);
    exact_droplets += problem.targets[t].is_exact() ? problem.targets[t].droplets : 0;
  }
  const std::size_t least =
      std::max<std::size_t>(1, std::ranges::max(ratios, {}, &Ratio::bits).bits);
  // Each mix adds a bit to the exact value, so a path meets at most `least` exact targets.
  if (stops.size() > max_droplets || exact_droplets > least + (ends_in_twins ? 1 : 0) ||
      (ends_in_twins && !put_twins_last(problem, stops))) {
    return std::nullopt;
  }
  for (std::size_t bits = least; bits <= std::min(least + (exact_droplets > 0 ? 8 : 24), max_bits);
       ++bits) {
    std::optional<MixingGraph> graph =
        stops.empty() ? MixingGraph() : walk(windows, stops, bits, ends_in_twins);
    if (!graph) continue;
    for (std::uint32_t t = 0; t < ratios.size(); ++t) {
      for (std::size_t i = 0; ratios[t].bits == 0 && i < problem.targets[t].droplets; ++i) {
        graph->collect(graph->dispense(ratios[t].parts[0] == 1 ? 0 : 1), t);
      }
    }
    graph->finish();
    return graph;
  }
  return std::nullopt;
}

}  // namespace

MixingGraph mitra_graph(const Problem& problem, const std::vector<Ratio>& ratios) {
  const std::optional<MixingGraph> plain = path_graph(problem, ratios, false);
  const std::optional<MixingGraph> twinned = path_graph(problem, ratios, true);
  if (twinned && (!plain || twinned->nodes.size() < plain->nodes.size())) return *twinned;
  return plain.value_or(MixingGraph());
}

void run_mitra(Search& search) {
  if (search.offer(mitra_graph(search.problem, simplest_ratios(search.problem)))) return;
  if (search.problem.target_droplets() > max_droplets) {
    throw NotApplicable("mitra is for up to 2,000 droplets");
  }
  throw NotApplicable(
      "mitra leaves an error in every target after its first, and these targets' tolerance does "
      "not allow it");
}

}  // namespace mixgraph
