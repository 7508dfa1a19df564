// Stocks and buffers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/spec/context.h"

namespace synth {

/// A fluid that a spec draws on: a stock or a buffer.
struct Stock {
  const Node* node = nullptr;
  std::string name;
  const Node* concentration = nullptr;
  std::optional<Rational> molecular_weight;
  std::optional<std::size_t> supply;
  Rational cost = 1;
};

/// From a map, or from text that is its concentration or its name. `node` may be null.
Stock read_stock(const Node* node, const std::string& default_name, Diagnostics& diagnostics);

/// The scale on which the stock's own concentration is read, and then holds it.
Scale scale_of(const Stock& stock, const Context& context);

/// Gives the problem's fluids whole weights in proportion to `costs`.
void set_weights(const std::vector<Rational>& costs, Spec& spec);

}  // namespace synth
