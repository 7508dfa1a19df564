// The key `graph`: mixers by name, each with its two sources, and a source for each droplet of a
// target. Only its form is checked here. Whether it does the job is for the checker to say.
#include <algorithm>
#include <array>

#include "synth/spec/context.h"

namespace synth {
namespace {

using mixgraph::NodeId;

/// One mention of a fluid or a mixer.
struct Feed {
  const Node* node = nullptr;
  bool is_mixer = false;
  std::uint32_t index = 0;
};

struct Mixer {
  enum class State : std::uint8_t { waiting, open, added };

  Entry entry;
  std::array<Feed, 2> feeds = {};
  std::size_t halves_taken = 0;
  State state = State::waiting;
  NodeId id = 0;
};

struct Delivery {
  std::uint32_t target;
  Feed feed;
};

class GraphReader {
 public:
  explicit GraphReader(const mixgraph::Problem& problem) : problem_(problem) {}

  GivenGraph read(const Node& node) {
    const Fields fields(node, "a graph", {"mixers", "targets", "predilution"});
    fields.read("mixers", [&](const Node& mixers) { name_mixers(mixers); });
    if (node.place.diagnostics().has_errors()) throw Refusal::already_reported();
    for (Mixer& mixer : mixers_) attempt([&] { read_feeds(mixer); });
    read_deliveries(fields.at("targets", "{t1: half}"));
    if (node.place.diagnostics().has_errors()) throw Refusal::already_reported();

    for (std::uint32_t m = 0; m < mixers_.size(); ++m) add_with_upstream(m);
    for (const auto& [target, feed] : deliveries_) {
      given_.graph.collect(droplet_of(feed), target);
      label(problem_.targets[target].name, *feed.node);
    }
    for (const Mixer& mixer : mixers_) discard_rest(mixer);
    given_.places = diagnostics_at(places_);
    given_.place = diagnostic_at(node.place);
    return std::move(given_);
  }

 private:
  void name_mixers(const Node& map) {
    if (!map.is_map()) {
      map.refuse("'mixers' must be a map of names to two sources each, as {half: [stock, buffer]}");
    }
    attempt_each(map.entries, [&](const Entry& entry) {
      const std::string& name = name_in(*entry.key);
      if (fluids_.contains(name)) {
        entry.key->refuse_text("is the name of a fluid; give the mixer another");
      }
      if (mixer_names_.emplace(name, mixers_.size()).second) {
        mixers_.push_back({entry});
      } else if (!entry.inherited) {
        entry.key->refuse("two mixers are named {}; rename one", quote(name));
      }
    });
  }

  Feed take(const Node& node) {
    const std::string& name = text_of(node, "source");
    if (const auto fluid = fluids_.find(name); fluid != fluids_.end()) {
      return {&node, false, fluid->second};
    }
    const auto mixer = mixer_names_.find(name);
    if (mixer == mixer_names_.end()) {
      Words known = names_of(problem_.fluids);
      for (const Mixer& other : mixers_) known.push_back(other.entry.key->text);
      refuse_unknown(node, "fluid or mixer", known);
    }
    if (++mixers_[mixer->second].halves_taken > 2) {
      node.refuse("the mixer {} gives two halves, and both are taken; add another mixer like it",
                  quote(name));
    }
    return {&node, true, mixer->second};
  }

  void read_feeds(Mixer& mixer) {
    const Node& list = *mixer.entry.value;
    if (list.items.size() != 2) {
      list.refuse("the mixer {} needs a list of two sources, as [stock, buffer]",
                  quote(mixer.entry.key->text));
    }
    for (std::size_t i = 0; i < 2; ++i) attempt([&] { mixer.feeds[i] = take(*list.items[i]); });
  }

  void read_deliveries(const Node& map) {
    if (map.entries.empty()) {
      map.refuse("'targets' of a graph must be a map of targets to their sources, as {t1: half}");
    }
    const Index targets = by_name(problem_.targets);
    std::vector<bool> seen(problem_.targets.size());
    attempt_each(map.entries, [&](const Entry& entry) {
      const std::string& name = name_in(*entry.key);
      const auto target = targets.find(name);
      if (target == targets.end()) refuse_unknown(*entry.key, "target", names_of(problem_.targets));
      if (seen[target->second]) {
        if (entry.inherited) return;
        entry.key->refuse_text("is given twice; list its sources together, as [a, b]");
      }
      seen[target->second] = true;
      attempt_each(entry.value->as_list(), [&](const Node* source) {
        deliveries_.push_back({target->second, take(*source)});
      });
    });
    std::ranges::stable_sort(deliveries_, {}, &Delivery::target);
  }

  /// Names the node that was added last.
  void label(const std::string& name, const Node& node) {
    given_.names.push_back(name);
    places_.push_back(node.place);
  }

  NodeId droplet_of(const Feed& feed) {
    if (feed.is_mixer) return mixers_[feed.index].id;
    const NodeId dispenser = given_.graph.dispense(feed.index);
    label(feed.node->text, *feed.node);
    return dispenser;
  }

  /// A depth-first search with a stack of its own, since a chain may be very long.
  void add_with_upstream(std::uint32_t first) {
    using State = Mixer::State;
    if (mixers_[first].state == State::added) return;
    for (std::vector path = {first}; !path.empty();) {
      Mixer& mixer = mixers_[path.back()];
      mixer.state = State::open;
      const auto* const pending = std::ranges::find_if(mixer.feeds, [&](const Feed& feed) {
        return feed.is_mixer && mixers_[feed.index].state != State::added;
      });
      if (pending != mixer.feeds.end()) {
        if (mixers_[pending->index].state == State::open) {
          pending->node->refuse(
              "the mixer {} feeds itself through this, in a cycle; take the droplet from further "
              "upstream",
              quote(pending->node->text));
        }
        path.push_back(pending->index);
        continue;
      }
      const NodeId left = droplet_of(mixer.feeds[0]);
      mixer.id = given_.graph.mix(left, droplet_of(mixer.feeds[1]));
      label(mixer.entry.key->text, *mixer.entry.key);
      mixer.state = State::added;
      path.pop_back();
    }
  }

  void discard_rest(const Mixer& mixer) {
    const Node& key = *mixer.entry.key;
    if (mixer.halves_taken == 0) {
      key.place.notice("graph",
                       "Nothing takes from the mixer {}, so both of its halves go to waste.",
                       quote(key.text));
    }
    for (std::size_t half = mixer.halves_taken; half < 2; ++half) {
      given_.graph.discard(mixer.id);
      label(key.text, key);
    }
  }

  const mixgraph::Problem& problem_;
  Index fluids_ = by_name(problem_.fluids);
  Index mixer_names_;
  std::vector<Mixer> mixers_;
  std::vector<Delivery> deliveries_;
  GivenGraph given_;
  std::vector<Place> places_;
};

}  // namespace

GivenGraph read_graph(const Node& node, const mixgraph::Problem& problem) {
  return GraphReader(problem).read(node);
}

}  // namespace synth
