// The lengths and widths that another tool's router gave a placed chip's channels.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// Gives a placed chip, which must be well formed, what a file says of its channels. Each call
/// throws `ReadError`; `offset` is where the file says it.
class RouteTaker {
 public:
  explicit RouteTaker(Netlist& chip);

  /// By its id, or by the plain name that our files give it.
  [[nodiscard]] const Channel& channel_named(std::string_view name, std::size_t offset) const;
  void take(const Channel& channel, std::size_t offset, double length, std::optional<double> width);

  /// A net's length is that of its wires and vias, and of the way from each port to the nearest
  /// point of a wire. Its width is the mean along them.
  void take_def(std::string_view text);
  /// A connection's length is that of its `paths`, or else its `length`.
  void take_parchmint(std::string_view text);

  /// Of those that have been given no route.
  [[nodiscard]] std::vector<std::string> ids_left() const;

 private:
  Netlist& chip_;
  std::unordered_map<std::string, std::size_t> named_;
  std::vector<bool> is_taken_;
};

}  // namespace netlist
