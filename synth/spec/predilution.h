// Stocks that the user dilutes in the buffer by hand, before they go on the chip.
//
// The factors are chosen by an estimate and not by a search, so that a spec always reads as the
// same problem. A target costs about as many mixers as its shares have binary ones, which is what
// Min-Mix would spend. Each stock in turn takes the factor that is best beside the others'.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "synth/spec/stock.h"

namespace synth {

/// Dilutes each of `stocks` that asks for it, in the problem and in `Spec::blended`, and advises it
/// for any other that would gain much. `stocks` are the problem's fluids, and `buffer` is one.
void predilute(std::vector<Stock> stocks, std::size_t buffer, Context& context);

}  // namespace synth
