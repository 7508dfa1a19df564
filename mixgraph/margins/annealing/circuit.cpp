#include "mixgraph/margins/annealing/circuit.h"

#include <algorithm>

namespace mixgraph::robust {

void PartSet::put(PartId part, bool is_member) {
  if (is_member == (place_[part] != absent)) return;
  if (is_member) {
    place_[part] = static_cast<std::uint32_t>(members_.size());
    members_.push_back(part);
    return;
  }
  members_[place_[part]] = members_.back();
  place_[members_.back()] = place_[part];
  members_.pop_back();
  place_[part] = absent;
}

Circuit::Circuit(const MixingGraph& graph, std::size_t fluids, std::size_t extra)
    : dispensed_(fluids) {
  const auto count = [&](Kind kind) {
    return static_cast<std::size_t>(std::ranges::count(graph.nodes, kind, &Node::kind));
  };
  first_mixer_ = static_cast<PartId>(fluids + count(Kind::reservoir));
  links_.resize(first_mixer_ + count(Kind::mixer) + extra);
  live_ = spares_ = PartSet(links_.size());
  for (PartId part = static_cast<PartId>(links_.size()); part-- > first_mixer_;) {
    links_[part].is_live = 0;
    unused_.push_back(part);
  }
  std::vector<PartId> part_of(graph.nodes.size());
  for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.kind == Kind::dispenser) {
      part_of[id] = node.label;
    } else if (node.kind == Kind::mixer) {
      part_of[id] = add(part_of[node.from[0]], part_of[node.from[1]]);
    } else if (node.kind == Kind::reservoir) {
      // A reservoir starts on a dispenser, so that it can be reconnected like any other port.
      ++dispensed_[0];
      ++inputs_;
      reconnect(2 * static_cast<PartId>(fluids + targets_.size()), part_of[node.from[0]]);
      targets_.push_back(node.label);
    }
  }
  settle();
}

PartId Circuit::add(PartId first, PartId second) {
  const PartId mixer = unused_[unused_.size() - ++added_];
  links_[mixer].from = {first, second};
  return mixer;
}

void Circuit::unhook(Port port) {
  const PartId from = source(port);
  if (is_fluid(from)) {
    set(dispensed_[from], dispensed_[from] - 1);
    set(inputs_, inputs_ - 1);
    return;
  }
  set(links_[from].to[takers(from)[0] == port ? 0 : 1], no_port);
  touched_.push_back(from);
}

bool Circuit::hook(Port port, PartId source) {
  if (is_fluid(source)) {
    set(dispensed_[source], dispensed_[source] + 1);
    set(inputs_, inputs_ + 1);
  } else {
    if (!is_live(source) || !has_spare(source)) return false;
    set(links_[source].to[takers(source)[0] == no_port ? 0 : 1], port);
    touched_.push_back(source);
  }
  set(links_[port / 2].from[port % 2], source);
  changed_.push_back(port / 2);
  return true;
}

void Circuit::drop_if_unused(PartId mixer) {
  if (!is_live(mixer) || takers(mixer)[0] != no_port || takers(mixer)[1] != no_port) return;
  set(links_[mixer].is_live, 0);
  set(mixers_, mixers_ - 1);
  dropped_.push_back(mixer);
  for (const Port port : {2 * mixer, 2 * mixer + 1}) {
    // An inlet that is still waiting for its source has nothing to let go of.
    const auto waiting = std::ranges::find(wanted_, port, &std::pair<Port, PartId>::first);
    if (waiting == wanted_.end()) {
      unhook(port);
    } else {
      wanted_.erase(waiting);
    }
  }
}

bool Circuit::settle() {
  std::size_t next = touched_.size();
  for (const auto& [port, source] : wanted_) unhook(port);
  while (settled_ < added_) {
    const PartId mixer = unused_[unused_.size() - ++settled_];
    set(links_[mixer].is_live, 1);
    set(mixers_, mixers_ + 1);
    touched_.push_back(mixer);
    reconnect(2 * mixer, sources(mixer)[0]);
    reconnect(2 * mixer + 1, sources(mixer)[1]);
  }
  // A source that has no half to give may get one back from a mixer that is dropped.
  const auto connect = [&](const auto& wish) { return hook(wish.first, wish.second); };
  std::erase_if(wanted_, connect);
  for (; next < touched_.size(); ++next) drop_if_unused(touched_[next]);
  std::erase_if(wanted_, connect);
  return wanted_.empty();
}

void Circuit::undo() {
  for (; !log_.empty(); log_.pop_back()) *log_.back().first = log_.back().second;
  added_ = settled_ = 0;
  wanted_.clear();
  changed_.clear();
  touched_.clear();
  dropped_.clear();
}

void Circuit::commit() {
  unused_.resize(unused_.size() - added_);
  unused_.insert(unused_.end(), dropped_.begin(), dropped_.end());
  for (const PartId mixer : touched_) {
    live_.put(mixer, is_live(mixer));
    spares_.put(mixer, is_live(mixer) && has_spare(mixer));
  }
  log_.clear();
  undo();
}

bool Circuit::is_planar(PlanarityTest& test) const {
  auto end = static_cast<PartId>(parts());
  while (end > first_mixer_ && !is_live(end - 1)) --end;
  test.start(end - first_mixer_);
  for (PartId mixer = first_mixer_; mixer < end; ++mixer) {
    if (!is_live(mixer)) continue;
    for (const PartId from : sources(mixer)) {
      if (is_mixer(from)) test.link(from - first_mixer_, mixer - first_mixer_);
    }
  }
  return test.is_planar();
}

MixingGraph Circuit::graph() const {
  constexpr NodeId unmade = UINT32_MAX;
  MixingGraph graph;
  std::vector<NodeId> node_of(parts(), unmade);
  const auto make = [&](const auto& self, PartId part) -> NodeId {
    if (is_fluid(part)) return graph.dispense(part);
    if (node_of[part] != unmade) return node_of[part];
    const NodeId first = self(self, sources(part)[0]);
    const NodeId second = self(self, sources(part)[1]);
    return node_of[part] = graph.mix(first, second);
  };
  for (PartId reservoir = first_reservoir(); reservoir < first_mixer_; ++reservoir) {
    graph.collect(make(make, source(2 * reservoir)), target_of(reservoir));
  }
  graph.finish();
  return graph;
}

}  // namespace mixgraph::robust
