// Stocks and buffers, and their dilution by hand.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/spec/context.h"

namespace synth {

/// More is past what one step with a pipette does well.
inline constexpr std::int64_t default_max_predilution = 1000;
inline constexpr std::int64_t most_predilution = 1'000'000;

enum class StockUse : std::uint8_t { buffer, dilute, blend };

/// A fluid that a spec draws on: a stock or a buffer.
struct Stock {
  const Node* node = nullptr;
  std::string name;
  const Node* concentration = nullptr;
  std::optional<Rational> molecular_weight = {};
  std::optional<std::size_t> supply = {};
  Rational cost = 1;
  /// The name of the stock that it is dissolved in.
  const Node* solvent = nullptr;
  /// The most times that the user will dilute it by hand.
  std::int64_t max_predilution = 1;
  bool states_predilution = false;
};

/// From a map, or from text that is its concentration or its name. `node` may be null.
Stock read_stock(const Node* node, StockUse use, Context& context);

/// The job's `buffer` or `diluent`.
Stock read_buffer(const Fields& job, Context& context);

/// The scale on which the stock's own concentration is read, and then holds it.
Scale scale_of(const Stock& stock, const Context& context);

/// Gives the problem's fluids whole weights in proportion to `costs`.
void set_weights(const std::vector<Rational>& costs, Spec& spec);

/// Dilutes each of `stocks` that asks for it, in the problem and in `Spec::blended`, and advises it
/// for any other that would gain much. `stocks` are the problem's fluids, and `buffer` is one.
void predilute(std::vector<Stock> stocks, std::size_t buffer, Context& context);

}  // namespace synth
