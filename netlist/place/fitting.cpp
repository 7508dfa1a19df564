#include "netlist/place/placer.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

namespace netlist {
namespace {

/// The room that a technology allows.
class Room {
 public:
  Room(const CellGraph& graph, const Technology& technology)
      : graph_(graph), technology_(technology), substrate_(substrate_area(technology)) {
    if (substrate_) {
      const double inscribed =
          static_cast<double>(substrate_->width - 2 * substrate_->rim) / std::numbers::sqrt2;
      const auto side = static_cast<Length>(inscribed);
      sides_ =
          substrate_->is_round ? Point{side, side} : Point{substrate_->width, substrate_->height};
      if (sides_.x > technology.max_width.value_or(sides_.x)) std::swap(sides_.x, sides_.y);
    }
    sides_ = {std::min(sides_.x, technology.max_width.value_or(any)),
              std::min(sides_.y, technology.max_height.value_or(any))};
  }

  [[nodiscard]] bool is_unlimited() const { return sides_ == Point{any, any}; }

  /// True if the cells alone take more.
  [[nodiscard]] bool is_hopeless() const {
    const Dimensions size(technology_);
    return area() < 1.0 * std::ssize(graph_.cells) * size.cell_width * size.mixer_height;
  }

  /// The technology with this room, or none, as the largest size that a plan should aim for.
  [[nodiscard]] Technology aim(bool turned) const {
    const auto limit = [](Length side) { return side == any ? std::nullopt : std::optional(side); };
    Technology technology = technology_;
    technology.max_width = limit(turned ? sides_.y : sides_.x);
    technology.max_height = limit(turned ? sides_.x : sides_.y);
    return technology;
  }

  /// By how many times a plan is too large: at most 1 if it fits.
  [[nodiscard]] double overshoot(const Floorplan& plan, bool turned) const {
    const Point size = turned ? Point{plan.size.y, plan.size.x} : plan.size;
    const double covered = 1.0 * std::reduce(plan.lengths.begin(), plan.lengths.end()) *
                           (technology_.channel_width + technology_.channel_spacing);
    const double sides = std::max(1.0 * size.x / sides_.x, 1.0 * size.y / sides_.y);
    const bool in_disc = substrate_ && substrate_->is_round && !technology_.max_width &&
                         !technology_.max_height && substrate_->has_room_for(size.x, size.y);
    return std::max(in_disc ? std::min(sides, 1.0) : sides, std::sqrt(covered / area()));
  }

  [[nodiscard]] Fit fit(Floorplan plan) const {
    const bool turned = overshoot(plan, false) > std::max(1.0, overshoot(plan, true));
    Point outline = turned ? Point{plan.size.y, plan.size.x} : plan.size;
    if (substrate_ && overshoot(plan, turned) <= 1) {
      Point whole = {substrate_->width, substrate_->height};
      if (sides_.x < sides_.y) std::swap(whole.x, whole.y);
      if (whole.x <= technology_.max_width.value_or(any) &&
          whole.y <= technology_.max_height.value_or(any)) {
        outline = whole;
      }
    }
    return {std::move(plan), turned, outline};
  }

  [[nodiscard]] double overshoot(const Floorplan& plan) const {
    return std::min(overshoot(plan, false), overshoot(plan, true));
  }

 private:
  static constexpr Length any = std::numeric_limits<Length>::max();

  [[nodiscard]] double area() const { return 1.0 * sides_.x * sides_.y; }

  const CellGraph& graph_;
  const Technology& technology_;
  std::optional<SubstrateArea> substrate_;
  /// Of the largest rectangle; of a wafer, the largest square.
  Point sides_ = {any, any};
};

}  // namespace

Fit fit_floor(const CellGraph& graph, const Technology& technology) {
  const Room room(graph, technology);
  Technology unlimited = technology;
  unlimited.max_width = unlimited.max_height = std::nullopt;
  if (room.is_unlimited() || room.is_hopeless()) return room.fit(plan_floor(graph, unlimited));
  for (const bool turned : {false, true}) {
    Floorplan plan = plan_floor(graph, room.aim(turned));
    if (room.overshoot(plan) <= 1) return room.fit(std::move(plan));
  }
  std::vector<Floorplan> plans = survey_floors(graph, unlimited);
  plans.push_back(plan_floor(graph, unlimited));
  return room.fit(std::move(*std::ranges::min_element(plans, {}, [&](const Floorplan& plan) {
    return std::tuple(std::max(1.0, room.overshoot(plan)), 1.0 * plan.size.x * plan.size.y);
  })));
}

}  // namespace netlist
