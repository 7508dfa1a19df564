#include "netlist/place/placer.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace netlist {
namespace {

class Folding {
 public:
  Folding(const CellGraph& graph, const RowStack& stack, const Technology& technology)
      : graph_(graph),
        stack_(stack),
        technology_(technology),
        size_(technology),
        band_(stack.rows.size()),
        gap_(stack.rows.size(), size_.clearance),
        inlets_(stack.rows.size()) {}

  std::set<Folds> cuts(const std::set<Length>& band_counts) {
    balance(0);
    std::set<Folds> result;
    for (const Length bands : band_counts) {
      result.insert(cut_into(std::min(bands, std::ssize(band_))));
    }
    return result;
  }

  Floorplan run(const Folds& folds, std::int64_t work) {
    for (const std::uint32_t row : folds) band_[row] = 1;
    std::partial_sum(band_.begin(), band_.end(), band_.begin());
    balance(work);
    Floorplan plan{.sides = stack_.sides};
    for (std::size_t i = 0; i < graph_.links.size(); ++i) {
      plan.lengths.push_back(way(i) + meanders_[i]);
    }
    place(plan);
    return plan;
  }

 private:
  [[nodiscard]] Length direction(std::uint32_t row) const { return band_[row] % 2 == 0 ? 1 : -1; }

  [[nodiscard]] Length x_of(std::uint32_t cell, int side) const {
    const std::uint32_t row = stack_.row_of[cell];
    const Length across = stack_.centre[cell] + side * size_.port_offset;
    return band_[row] * stack_.width + (direction(row) > 0 ? across : stack_.width - across);
  }

  /// The length of a link that has no meander.
  [[nodiscard]] Length way(std::size_t link) const {
    const auto [from, to] = graph_.links[link];
    const Sides sides = stack_.sides[link];
    return inlets_[stack_.row_of[to]] - inlets_[stack_.row_of[from]] - size_.mixer_height +
           std::abs(x_of(from, sides.from) - x_of(to, sides.to));
  }

  [[nodiscard]] Length bottom(std::size_t row) const {
    return inlets_[row] + size_.cell_height + stack_.rows[row].below;
  }

  void stack_rows() {
    for (std::size_t r = 0; r < inlets_.size(); ++r) {
      inlets_[r] = (r == 0 ? 0 : bottom(r - 1) + gap_[r - 1]) + stack_.rows[r].above;
    }
  }

  [[nodiscard]] Folds cut_into(Length bands) const {
    const Length share = bottom(inlets_.size() - 1) / bands + 1;
    const auto part = [&](std::size_t r) { return (inlets_[r] + size_.cell_height / 2) / share; };
    Folds folds;
    for (std::uint32_t r = 1; r < band_.size(); ++r) {
      if (part(r) != part(r - 1)) folds.push_back(r);
    }
    return folds;
  }

  void balance(std::int64_t work) {
    stack_rows();
    std::vector<Separation> gaps;
    gaps.reserve(graph_.links.size());
    for (const auto [from, to] : graph_.links) {
      gaps.push_back({from, to, size_.mixing + way(gaps.size())});
    }
    arrivals_ = potentials_for(graph_.cells.size(), gaps, work);
    meanders_.clear();
    for (const Separation& gap : gaps) {
      meanders_.push_back(arrivals_[gap.to] - arrivals_[gap.from] - gap.least);
    }
    const std::vector<Length> before = inlets_;
    size_gaps();
    stack_rows();
    for (std::size_t c = 0; c < arrivals_.size(); ++c) {
      arrivals_[c] += inlets_[stack_.row_of[c]] - before[stack_.row_of[c]];
    }
  }

  /// A link spreads its meander evenly over the gaps that it crosses.
  void size_gaps() {
    std::vector<Length> change(gap_.size());
    for (std::size_t i = 0; i < meanders_.size(); ++i) {
      const Length first = stack_.row_of[graph_.links[i].from];
      const Length last = stack_.row_of[graph_.links[i].to];
      const Length each = (meanders_[i] + last - first - 1) / (last - first);
      change[first] += each;
      change[last] -= each;
    }
    Length meander = 0;
    for (std::size_t r = 0; r + 1 < gap_.size(); ++r) {
      meander += change[r];
      const Length usable = stack_.width - technology_.chip_spacing;
      const Length runs = (meander + usable - 1) / usable;
      const StackedRow& row = stack_.rows[r];
      // At a fold every link turns in a track of its own, and both halves of the gap coincide.
      const Length tracks =
          band_[r] == band_[r + 1] ? row.tracks + runs : 2 * (row.crossing + row.tracks + runs);
      gap_[r] = size_.clearance + tracks * size_.pitch;
    }
  }

  void place(Floorplan& plan) const {
    std::vector<Length> y(inlets_.size());
    Length turn_along = 0;
    Length turn_y = 0;
    Length top = 0;
    Length end = 0;
    for (std::uint32_t r = 0; r < y.size(); ++r) {
      y[r] = turn_y + direction(r) * (inlets_[r] - turn_along);
      const bool last = r + 1 == y.size();
      if (!last && band_[r] == band_[r + 1]) continue;
      const Length along = bottom(r) + (last ? 0 : gap_[r] / 2);
      turn_y += direction(r) * (along - turn_along);
      turn_along = along;
      top = std::min(top, turn_y);
      end = std::max(end, turn_y);
    }
    const Length margin = std::max(technology_.chip_spacing, size_.inset);
    plan.size = {(band_.back() + 1) * stack_.width + margin, end - top + 2 * margin};
    for (std::uint32_t c = 0; c < graph_.cells.size(); ++c) {
      const std::uint32_t row = stack_.row_of[c];
      plan.sites.push_back(
          {{x_of(c, 0) + margin / 2, y[row] - top + margin}, direction(row), arrivals_[c]});
    }
  }

  const CellGraph& graph_;
  const RowStack& stack_;
  const Technology& technology_;
  Dimensions size_;
  // For each row: its band, the gap below it, and how far along the stack its inlets lie.
  std::vector<Length> band_;
  std::vector<Length> gap_;
  std::vector<Length> inlets_;
  std::vector<Length> arrivals_;
  std::vector<Length> meanders_;
};

}  // namespace

std::set<Folds> even_folds(const CellGraph& graph, const RowStack& stack,
                           const Technology& technology, const std::set<Length>& band_counts) {
  if (band_counts.empty()) return {};
  return Folding(graph, stack, technology).cuts(band_counts);
}

Floorplan fold(const CellGraph& graph, const RowStack& stack, const Technology& technology,
               const Folds& folds, std::int64_t work) {
  return Folding(graph, stack, technology).run(folds, work);
}

}  // namespace netlist
