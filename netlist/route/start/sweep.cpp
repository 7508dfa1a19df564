#include "netlist/route/start/sketch.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace netlist::routing {
namespace {

class Sweeper {
 public:
  Sweeper(const NetGraph& graph, const Forest& forest) : graph_(graph), forest_(forest) {
    sweep_.stems.resize(graph.mixers());
    sweep_.first_lanes.resize(graph.nets.size(), none);
  }

  LaneSweep run() {
    for (const std::uint32_t root : forest_.roots) hang(root, {}, forest_.nodes[root].level);
    add_direct_lanes();
    int deepest = 0;
    for (const Lane& lane : sweep_.lanes) deepest = std::max(deepest, lane.ended);
    std::vector<std::vector<std::uint32_t>> born(deepest + 1);
    for (std::uint32_t lane = 0; lane < sweep_.lanes.size(); ++lane) {
      born[sweep_.lanes[lane].born].push_back(lane);
    }
    for (int level = 0; level <= deepest; ++level) pass(level, born[level]);
    if (!open_.empty()) throw std::logic_error("chords cross that may not");
    return std::move(sweep_);
  }

 private:
  std::uint32_t add(const Lane& lane) {
    const auto index = static_cast<std::uint32_t>(sweep_.lanes.size());
    sweep_.lanes.push_back(lane);
    if (lane.end.net == none) return index;
    if (const std::uint32_t first = sweep_.first_lanes[lane.end.net]; first != none) {
      sweep_.lanes[first].partner = index;
      sweep_.lanes[index].partner = first;
    } else {
      sweep_.first_lanes[lane.end.net] = index;
    }
    return index;
  }

  /// The lane that leaves `mixer` at a place: 0 and 1 at the top, 2 and 3 at the bottom.
  std::uint32_t leave(std::uint32_t mixer, int place) {
    const Forest::Node& node = forest_.nodes[mixer];
    const int pin = node.upside_down ? 3 - place : place;
    const NetEnd end = *std::ranges::find_if(
        graph_.ends[mixer], [&](NetEnd own) { return forest_.pins[own.net][own.end] == pin; });
    if (end.net == node.parent) return none;
    const std::uint32_t other = graph_.across(end);
    if (other != none && forest_.nodes[other].parent == end.net) {
      return hang(other, end, node.level);
    }
    return add({end, node.level, node.level});
  }

  /// Adds the lanes of a subtree from left to right, and returns its stem.
  std::uint32_t hang(std::uint32_t mixer, NetEnd from, int born) {
    std::array<std::uint32_t, 4> below = {leave(mixer, 0), leave(mixer, 2)};
    const std::uint32_t stem = add({from, born, forest_.nodes[mixer].level});
    below[2] = leave(mixer, 3);
    below[3] = leave(mixer, 1);
    sweep_.lanes[stem].below = below;
    sweep_.lanes[stem].junction_offset = below[3] == none ? -1 : 1;
    return sweep_.stems[mixer] = stem;
  }

  /// They stand in columns, each two levels tall, which together are about square.
  void add_direct_lanes() {
    const auto count = std::ranges::count(graph_.nets, Role::direct, &Net::role);
    const int stacked = 1 + static_cast<int>(std::sqrt(static_cast<double>(count)) / 3);
    for (std::uint32_t net = 0, index = 0; net < graph_.nets.size(); ++net) {
      if (graph_.nets[net].role != Role::direct) continue;
      const int born = 2 * (static_cast<int>(index++) % stacked);
      add({{net, 0}, born, born + 1});
    }
  }

  void pass(int number, const std::vector<std::uint32_t>& born) {
    Level& level = sweep_.levels.emplace_back();
    level.above = open_;
    for (const std::uint32_t lane : born) {
      if (sweep_.lanes[lane].end.net == none) level.above.push_back(lane);
    }
    std::ranges::sort(level.above);
    open_.insert(open_.end(), born.begin(), born.end());
    std::ranges::sort(open_);
    std::erase_if(open_, [&](std::uint32_t lane) {
      return sweep_.lanes[lane].junction_offset != 0 && sweep_.lanes[lane].ended == number;
    });
    level.below = open_;
    std::ranges::copy_if(open_, std::back_inserter(level.ports), [&](std::uint32_t lane) {
      return graph_.nets[sweep_.lanes[lane].end.net].role != Role::link;
    });
    std::erase_if(open_, [&](std::uint32_t lane) {
      return sweep_.lanes[lane].ended == number && std::ranges::binary_search(level.ports, lane);
    });
    close_crossings(number, level);
    close_neighbours(number, level);
  }

  void close(std::uint32_t lane, int level, int track, bool crosses) {
    for (const std::uint32_t index : {lane, sweep_.lanes[lane].partner}) {
      sweep_.lanes[index].ended = level;
      sweep_.lanes[index].track = track;
      sweep_.lanes[index].crosses = crosses;
    }
  }

  /// Gives each the first track that is free from its left lane on.
  void close_crossings(int number, Level& level) {
    std::vector<std::uint32_t> taken_until;
    for (std::size_t i = 0; i + 1 < open_.size(); ++i) {
      const std::uint32_t left = open_[i];
      const std::uint32_t right = sweep_.lanes[left].partner;
      if (right == none || right <= open_[i + 1] || sweep_.lanes[right].born > number ||
          !forest_.may_cross[sweep_.lanes[left].end.net]) {
        continue;
      }
      auto track = std::ranges::find_if(taken_until, [&](std::uint32_t end) { return end < left; });
      if (track == taken_until.end()) track = taken_until.insert(track, 0);
      *track = right;
      close(left, number, static_cast<int>(track - taken_until.begin()), true);
    }
    level.crossing_tracks = static_cast<int>(taken_until.size());
    std::erase_if(open_, [&](std::uint32_t lane) { return sweep_.lanes[lane].crosses; });
  }

  /// Matches lanes as brackets are matched. A chord passes below those that it encloses.
  void close_neighbours(int number, Level& level) {
    std::vector<std::uint32_t> left;
    std::vector<int> enclosed;
    for (const std::uint32_t lane : open_) {
      if (left.empty() || sweep_.lanes[lane].partner != left.back()) {
        left.push_back(lane);
        enclosed.push_back(0);
        continue;
      }
      const int tracks = enclosed.back() + 1;
      close(lane, number, tracks - 1, false);
      level.chord_tracks = std::max(level.chord_tracks, tracks);
      left.pop_back();
      enclosed.pop_back();
      if (!left.empty()) enclosed.back() = std::max(enclosed.back(), tracks);
    }
    open_ = std::move(left);
  }

  const NetGraph& graph_;
  const Forest& forest_;
  LaneSweep sweep_;
  /// The lanes that the sweep line cuts, from left to right.
  std::vector<std::uint32_t> open_;
};

}  // namespace

LaneSweep sweep_of(const NetGraph& graph, const Forest& forest) {
  return Sweeper(graph, forest).run();
}

}  // namespace netlist::routing
