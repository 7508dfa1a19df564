// The wiring that the annealer edits. An edit costs only what it touches, and can be taken back.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "mixgraph/core/planarity.h"
#include "mixgraph/graph.h"

namespace mixgraph::robust {

/// The fluids come first, then the reservoirs, then the mixers. Mixers stand in no order.
using PartId = std::uint32_t;
/// Inlet `side` of a part is port `2 * part + side`. A reservoir has only side 0.
using Port = std::uint32_t;

/// PartId 0 is a fluid, which has no inlet.
inline constexpr Port no_port = 0;

/// Parts that can be added, removed and drawn at random in constant time.
class PartSet {
 public:
  explicit PartSet(std::size_t parts) : place_(parts, absent) {}

  void put(PartId part, bool is_member);
  [[nodiscard]] const std::vector<PartId>& members() const { return members_; }

 private:
  static constexpr std::uint32_t absent = UINT32_MAX;

  std::vector<PartId> members_;
  std::vector<std::uint32_t> place_;
};

class Circuit {
 public:
  /// With room for `extra` more mixers than `graph` has.
  Circuit(const MixingGraph& graph, std::size_t fluids, std::size_t extra);

  [[nodiscard]] std::size_t parts() const { return links_.size(); }
  [[nodiscard]] PartId first_reservoir() const { return static_cast<PartId>(dispensed_.size()); }
  [[nodiscard]] PartId first_mixer() const { return first_mixer_; }
  [[nodiscard]] std::uint32_t reservoirs() const { return first_mixer_ - first_reservoir(); }
  [[nodiscard]] bool is_fluid(PartId part) const { return part < first_reservoir(); }
  [[nodiscard]] bool is_mixer(PartId part) const { return part >= first_mixer_; }
  [[nodiscard]] std::uint32_t target_of(PartId reservoir) const {
    return targets_[reservoir - first_reservoir()];
  }

  [[nodiscard]] PartId source(Port port) const { return links_[port / 2].from[port % 2]; }
  [[nodiscard]] const std::array<PartId, 2>& sources(PartId mixer) const {
    return links_[mixer].from;
  }
  /// A half that goes to waste has `no_port`.
  [[nodiscard]] const std::array<Port, 2>& takers(PartId mixer) const { return links_[mixer].to; }
  [[nodiscard]] bool has_spare(PartId mixer) const {
    return takers(mixer)[0] == no_port || takers(mixer)[1] == no_port;
  }
  [[nodiscard]] bool is_live(PartId part) const { return links_[part].is_live != 0; }

  [[nodiscard]] std::uint32_t mixers() const { return mixers_; }
  [[nodiscard]] std::uint32_t inputs() const { return inputs_; }
  [[nodiscard]] std::span<const std::uint32_t> dispensed() const { return dispensed_; }

  /// As of the last commit: all mixers, and those with a half to spare.
  [[nodiscard]] const std::vector<PartId>& live_mixers() const { return live_.members(); }
  [[nodiscard]] const std::vector<PartId>& spares() const { return spares_.members(); }

  /// An edit is some calls of `add` and `reconnect`, which change nothing yet, and then `settle`.
  /// A port may be reconnected once in each. There must be `room` for the mixers that are added.
  [[nodiscard]] std::size_t room() const { return unused_.size() - added_; }
  PartId add(PartId first, PartId second);
  void reconnect(Port port, PartId source) { wanted_.emplace_back(port, source); }
  /// Makes the connections, and drops the mixers that feed nothing any more. False if some mixer
  /// would have to give three droplets. It does not look for cycles.
  bool settle();

  /// The parts whose inlets the edits since the last commit have changed.
  [[nodiscard]] const std::vector<PartId>& changed() const { return changed_; }
  void undo();
  void commit();

  /// With the edits so far.
  [[nodiscard]] bool is_planar(PlanarityTest& test) const;
  [[nodiscard]] MixingGraph graph() const;

 private:
  struct Links {
    std::array<PartId, 2> from = {};
    std::array<Port, 2> to = {};
    std::uint32_t is_live = 1;
  };

  void set(std::uint32_t& field, std::uint32_t value) {
    log_.emplace_back(&field, std::exchange(field, value));
  }
  void unhook(Port port);
  bool hook(Port port, PartId source);
  void drop_if_unused(PartId mixer);

  std::vector<Links> links_;
  std::vector<std::uint32_t> targets_;
  std::vector<std::uint32_t> dispensed_;
  PartId first_mixer_ = 0;
  std::uint32_t mixers_ = 0;
  std::uint32_t inputs_ = 0;
  PartSet live_{0};
  PartSet spares_{0};
  std::vector<PartId> unused_;

  /// The edits since the last commit.
  std::size_t added_ = 0;
  std::size_t settled_ = 0;
  std::vector<std::pair<Port, PartId>> wanted_;
  std::vector<std::pair<std::uint32_t*, std::uint32_t>> log_;
  std::vector<PartId> changed_;
  /// The mixers whose takers have changed.
  std::vector<PartId> touched_;
  std::vector<PartId> dropped_;
};

}  // namespace mixgraph::robust
