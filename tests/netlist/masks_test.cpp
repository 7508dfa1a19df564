// The polygons of masks. tests/e2e/test_masks.py reads the files with other people's tools.
#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <set>

#include "netlist/io/masks/artwork.h"
#include "netlist/io/masks/markings.h"
#include "netlist/io/masks/region.h"
#include "netlist/model/shapes.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace netlist;
using mixgraph::Random;

namespace {

/// How often the boundary winds round a point that lies on none of its edges.
int winding(const Region& region, double x, double y) {
  int turns = 0;
  for (const auto& [from, to] : region) {
    const Vec a = {static_cast<double>(from.x) - x, static_cast<double>(from.y) - y};
    const Vec b = {static_cast<double>(to.x) - x, static_cast<double>(to.y) - y};
    if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > 0)) turns += b.y > 0 ? 1 : -1;
  }
  return turns;
}

/// The edges that are left when each cancels its reverse.
std::map<std::pair<GridPoint, GridPoint>, int> net_edges(const std::vector<Region>& regions) {
  std::map<std::pair<GridPoint, GridPoint>, int> edges;
  for (const Region& region : regions) {
    for (const auto& [from, to] : region) edges[std::minmax(from, to)] += from < to ? 1 : -1;
  }
  std::erase_if(edges, [](const auto& edge) { return edge.second == 0; });
  return edges;
}

/// Triangles that all run anticlockwise, and whose sides add up to the boundary, tile the region.
void check_cuts(const Region& region, std::size_t most_points) {
  const Mesh mesh = triangulate(region);
  std::vector<Region> triangles;
  std::size_t flat = 0;
  for (const auto [a, b, c] : mesh.triangles) {
    flat += side_of(mesh.points[a], mesh.points[b], mesh.points[c]) <= 0 ? 1 : 0;
    triangles.push_back(region_of({mesh.points[a], mesh.points[b], mesh.points[c]}));
  }
  CHECK(flat == 0);
  CHECK((net_edges(triangles) == net_edges({region})));

  std::vector<Region> polygons;
  for (const Ring& ring : fracture(region, most_points)) {
    CHECK(ring.size() <= most_points);
    CHECK(std::set(ring.begin(), ring.end()).size() == ring.size());
    polygons.push_back(region_of(ring));
  }
  CHECK((net_edges(polygons) == net_edges({region})));
}

/// Channels from port to port that wander at any angle and width, and run over each other.
Netlist tangle(Random& random, std::uint32_t channels) {
  Netlist chip{{}, Routed{{synth::default_technology()}}};
  chip.layout().size = {120'000, 120'000};
  chip.fluids = {{"water", 0, ""}};
  for (std::uint32_t c = 0; c < channels; ++c) {
    Vec at = {45'000 + 30'000 * random.unit(), 45'000 + 30'000 * random.unit()};
    Vec heading = Vec{1, 0}.turned(random.percent(50) ? 0 : 7 * random.unit());
    const auto add_port = [&](Kind kind) {
      const Point centre = nearest_point(at);
      chip.components.push_back({"p" + std::to_string(chip.components.size()), kind, 0, {}});
      chip.layout().footprints.push_back({{centre.x - 700, centre.y - 700, 1400, 1400}, {}, 0});
    };
    add_port(Kind::dispenser);
    at = at + heading * 700;
    chip.channels.push_back({"c", {2 * c, 0}, {2 * c + 1, 0}});
    chip.layout().tracks.emplace_back();
    Path& route = chip.routed().routes.emplace_back();
    for (int pieces = 0; pieces < 3; ++pieces) {
      const Length width = 200 + 2 * random.below(250);
      Piece piece{0, width, random.percent(50) ? width / 2 : 500, {nearest_point(at)}};
      for (int corner = 0; corner < 4; ++corner) {
        if (corner > 0) heading = heading.turned((random.below(5) - 2) * std::atan(1));
        at = at + heading * (1100 + 2000 * random.unit());
        piece.points.push_back(nearest_point(at));
      }
      route.push_back(piece);
    }
    at = at + heading.turned(random.percent(50) ? 0 : 1) * 700;
    add_port(Kind::waste);
  }
  return chip;
}

/// From the wall of the nearest channel or port, and negative inside it. Ends count as round.
double gap_to_flow(const Netlist& chip, Vec point) {
  double least = 1e9;
  for (const Component& part : chip.components) {
    least = std::min(least, (vec_of(chip.footprint(part).box.centre()) - point).length() - 700);
  }
  for (const Channel& channel : chip.channels) {
    for (const Piece& piece : chip.route(channel)) {
      const std::vector<Station> line = stations_of(piece, 0.5);
      for (std::size_t i = 1; i < line.size(); ++i) {
        const Vec way = line[i].at - line[i - 1].at;
        const double along = std::clamp(dot(point - line[i - 1].at, way) / dot(way, way), 0.0, 1.0);
        least = std::min(least, (line[i - 1].at + way * along - point).length() -
                                    static_cast<double>(piece.width) / 2);
      }
    }
  }
  return least;
}

}  // namespace

TEST_CASE("merged rectangles cover the cells that any of them does, and can be cut up") {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    constexpr std::int64_t side = 24;
    std::vector<Ring> rings;
    std::set<GridPoint> cells;
    for (int count = 0; count < 25; ++count) {
      const GridPoint low = {random.below(side - 6), random.below(side - 6)};
      const GridPoint high = {low.x + 1 + random.below(6), low.y + 1 + random.below(6)};
      rings.push_back({low, {high.x, low.y}, high, {low.x, high.y}});
      for (auto x = low.x; x < high.x; ++x) {
        for (auto y = low.y; y < high.y; ++y) cells.insert({x, y});
      }
    }
    const Region region = merged(rings);
    std::set<GridPoint> covered;
    for (std::int64_t cell = 0; cell < side * side; ++cell) {
      const GridPoint at = {cell % side, cell / side};
      if (winding(region, static_cast<double>(at.x) + 0.5, static_cast<double>(at.y) + 0.5) == 1) {
        covered.insert(at);
      }
    }
    CHECK((covered == cells));
    check_cuts(region, 3 + static_cast<std::size_t>(round));
  }
}

TEST_CASE("long strokes that all but coincide merge into what they cover") {
  Random random(4);
  constexpr std::int64_t step = 250'000'000;
  const auto place = [&] { return step * (2 + random.below(5)) + random.below(3); };
  for (int round = 0; round < 1000; ++round) {
    std::vector<std::vector<GridPoint>> lines(3, std::vector<GridPoint>(4));
    for (GridPoint& point : lines | std::views::join) point = {place(), place()};
    const Region region = merged(stroked(lines, step * (0.2 + 0.7 * random.unit())));
    CAPTURE(round);
    CHECK_NOTHROW(triangulate(region));
    for (const auto [x, y] : lines | std::views::join) {
      CHECK(winding(region, static_cast<double>(x), static_cast<double>(y)) == 1);
    }
  }
}

TEST_CASE("a boundary that is open or crosses itself is refused") {
  CHECK_THROWS_AS(triangulate({{{0, 0}, {5, 0}}, {{5, 0}, {5, 5}}}), std::logic_error);
  CHECK_THROWS_AS(triangulate(region_of({{0, 0}, {9, 9}, {9, 0}, {0, 9}})), std::logic_error);
}

TEST_CASE("a mask covers its channels and no more, at any angle and on any grid") {
  Random random(2);
  for (int round = 0; round < 12; ++round) {
    const Netlist chip = tangle(random, 4);
    const Artwork artwork(chip, {mixgraph::fraction(round % 3, 50)},
                          round % 2 == 0 ? 1000 : 131.072);
    const Region region = merged(artwork.flow(0));
    check_cuts(region, 198);
    const auto covers = [&](Vec at) {
      const GridPoint point = artwork.on_grid(at);
      return winding(region, static_cast<double>(point.x) + 0.3,
                     static_cast<double>(point.y) + 0.3) == 1;
    };
    for (const Piece& piece : chip.routed().routes[0]) {
      const std::vector<Station> line = stations_of(piece, 20);
      const double half = static_cast<double>(piece.width) / 2;
      for (std::size_t i = 1; i + 1 < line.size(); ++i) {
        const Vec side = line[i].heading.normal() * (i % 2 == 0 ? 1 : -1);
        CHECK(covers(line[i].at + side * (half - 3)));
        const Vec outside = line[i].at + side * (half + 4);
        if (gap_to_flow(chip, outside) > 3) CHECK_FALSE(covers(outside));
      }
    }
  }
}

TEST_CASE("every port gets a label that is near it and touches nothing") {
  Random random(3);
  for (int round = 0; round < 4; ++round) {
    const Netlist chip = tangle(random, 5);
    const std::vector<Marking> labels = labels_of(chip, "tangle");
    REQUIRE(labels.size() == chip.components.size() + 1);
    for (std::size_t c = 0; c < chip.components.size(); ++c) {
      const Marking& label = labels[c + 1];
      double nearest = 1e9;
      for (const std::vector<Vec>& stroke : label.strokes) {
        CHECK(gap_to_flow(chip, stroke.back()) > label.pen_width);
        nearest = std::min(nearest,
                           (stroke[0] - vec_of(chip.layout().footprints[c].box.centre())).length());
      }
      CHECK(nearest < 3000);
    }
  }
}

TEST_CASE("each character has its own glyph, which can be cut up at any size") {
  std::set<std::vector<Ring>> drawn;
  std::size_t known = 0;
  for (char c = '!'; c <= '~'; ++c) {
    if (!can_letter(std::string(1, c))) continue;
    ++known;
    for (const double scale : {700.0, 13'107.2, 100'000.0}) {
      std::vector<std::vector<GridPoint>> lines;
      for (const std::vector<Vec>& stroke : lettering_of({std::string(1, c)}).strokes) {
        lines.emplace_back();
        for (const Vec point : stroke) {
          lines.back().push_back({std::llround(point.x * scale), std::llround(point.y * scale)});
        }
      }
      const std::vector<Ring> rings = stroked(lines, Lettering::pen_width * scale);
      check_cuts(merged(rings), 198);
      drawn.insert(rings);
    }
  }
  CHECK(known > 62);
  CHECK(drawn.size() == 3 * known);
  CHECK_FALSE(can_letter("緩衝液"));
}

TEST_CASE("a chip that is too large for nanometres gets a coarser grid, and then a refusal") {
  Netlist chip;
  chip.layout().size = {2'100'000, 1000};
  CHECK(decimal_grid(chip, {}) == 1000);
  CHECK(decimal_grid(chip, {mixgraph::fraction(1, 20)}) == 100);
  chip.layout().size.x = 1'000'000'000;
  CHECK_THROWS_AS(static_cast<void>(decimal_grid(chip, {})), Unwritable);
}
