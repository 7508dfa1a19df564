// A mould as binary STL in millimetres: a base, with one layer's channels raised on it.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <string>

#include "netlist/io/formats/formats.h"
#include "netlist/io/masks/artwork.h"
#include "netlist/io/masks/region.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

/// Thick enough that a printed slide stays flat in an oven.
constexpr double base_mm = 3;
/// A channel must not reach the edge of the base, even with the few micrometres by which a check
/// lets it enter the margin.
constexpr double least_rim_um = 10;
constexpr int float_bits = 24;

/// A power of two, at which every point of the grid is exactly a float. Rounding then cannot merge
/// two corners or fold a triangle over, so the surface stays closed.
double steps_per_mm(const Netlist& chip, const WriteOptions& options) {
  int bits = 0;
  std::frexp(drawn_extent(chip, options) / 1000, &bits);
  const double steps = std::ldexp(1, float_bits - bits);
  if (steps / 1000 * static_cast<double>(chip.technology().min_width) < 100) {
    throw Unwritable("the chip is too large for STL, whose numbers cannot hold its channels to 1%");
  }
  return steps;
}

class Facets {
 public:
  Facets(double steps_per_mm, std::size_t count, std::ostream& stream)
      : step_(1 / steps_per_mm), out_(stream) {
    std::string header = "mixsynth mould, in millimetres";
    header.resize(80);
    out_.write(header);
    write_word(static_cast<std::uint32_t>(count));
  }

  /// A level face, which looks up if `facing` is 1 and down if it is -1.
  void write_face(const Mesh& mesh, double z, double facing) {
    for (auto [a, b, c] : mesh.triangles) {
      if (facing < 0) std::swap(b, c);
      write({0, 0, facing}, {at(mesh.points[a], z), at(mesh.points[b], z), at(mesh.points[c], z)});
    }
  }

  /// Two facets for each edge.
  void write_walls(const Region& region, double low, double high) {
    for (const auto& [from, to] : region) {
      const Vec outward =
          Vec{static_cast<double>(to.y - from.y), static_cast<double>(from.x - to.x)}.unit();
      write({outward.x, outward.y, 0}, {at(from, low), at(to, low), at(to, high)});
      write({outward.x, outward.y, 0}, {at(from, low), at(to, high), at(from, high)});
    }
  }

 private:
  using Triple = std::array<double, 3>;

  [[nodiscard]] Triple at(GridPoint point, double z) const {
    return {static_cast<double>(point.x) * step_, static_cast<double>(point.y) * step_, z};
  }

  void write_word(std::uint32_t word) {
    std::array<char, 4> bytes = {};
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      bytes[i] = static_cast<char>(word >> (8 * i) & 0xFF);
    }
    out_.write({bytes.data(), bytes.size()});
  }

  void write(const Triple& normal, const std::array<Triple, 3>& corners) {
    for (const Triple& triple : {normal, corners[0], corners[1], corners[2]}) {
      for (const double value : triple) {
        write_word(std::bit_cast<std::uint32_t>(static_cast<float>(value)));
      }
    }
    out_.write(std::string(2, '\0'));  // no attributes
  }

  double step_;
  Printer out_;
};

}  // namespace

void write_mould(const Netlist& chip, Length layer, const WriteOptions& options,
                 std::ostream& stream) {
  const double steps = steps_per_mm(chip, options);
  const Artwork artwork(chip, options, steps / 1000);
  std::vector<Ring> rings = artwork.flow(layer);
  std::ranges::move(artwork.marks(), std::back_inserter(rings));
  const Region raised = merged(rings);
  const Region base = region_of(artwork.outline(least_rim_um));
  Region between = base;
  for (const auto& [from, to] : raised) between.push_back({to, from});

  const Mesh bottom = triangulate(base);
  const Mesh floor = triangulate(between);
  const Mesh top = triangulate(raised);
  const double top_mm = base_mm + static_cast<double>(chip.technology().channel_depth) / 1000;
  Facets facets(
      steps,
      bottom.triangles.size() + floor.triangles.size() + top.triangles.size() + 2 * between.size(),
      stream);
  facets.write_face(bottom, 0, -1);
  facets.write_walls(base, 0, base_mm);
  facets.write_face(floor, base_mm, 1);
  facets.write_walls(raised, base_mm, top_mm);
  facets.write_face(top, top_mm, 1);
}

}  // namespace netlist
