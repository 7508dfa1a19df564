// What a caller may choose about a chip's files.
#pragma once

#include <stdexcept>

#include "mixgraph/number.h"

namespace netlist {

/// PDMS shrinks by a few percent at most, so more than a tenth is taken for a slip.
inline const mixgraph::Rational most_shrinkage{1, 10};

struct WriteOptions {
  /// The fraction of each length that the cast loses as it cures. Masks and moulds are drawn
  /// 1 / (1 - shrinkage) times as long and as wide, so that the cast comes out true.
  mixgraph::Rational shrinkage = 0;
};

/// Throws `std::invalid_argument` if an option is out of range.
inline void validate(const WriteOptions& options) {
  if (options.shrinkage < 0 || options.shrinkage > most_shrinkage) {
    throw std::invalid_argument("the shrinkage must be from 0 to 10%");
  }
}

/// The chip is sound, but the format cannot hold it.
class Unwritable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace netlist
