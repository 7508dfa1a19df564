// The job `dilute`.
#include <fmt/core.h>

#include "synth/spec/items.h"
#include "synth/spec/predilution.h"
#include "synth/spec/stock.h"

namespace synth {
namespace {

Scale read_fluids(const Fields& job, Stock& stock, Stock& buffer, Context& context) {
  Diagnostics& diagnostics = context.diagnostics;
  buffer = read_stock(nullptr, StockUse::buffer, context);
  diagnostics.attempt([&] { buffer = read_buffer(job, context); });
  if (job.is_excused("stock")) throw Refusal::already_reported();
  stock = read_stock(job.find("stock"), StockUse::dilute, context);
  Scale scale = scale_of(stock, context);
  const Rational strength = scale.stock.value_or(1);
  if (stock.concentration == nullptr && context.unit) {
    diagnostics.notice("stock",
                       fmt::format("The stock has no concentration, and was taken to be 1 {}.",
                                   context.unit->symbol));
  }
  if (buffer.concentration != nullptr) {
    diagnostics.attempt([&] { scale.buffer = scale.read(*buffer.concentration, diagnostics); });
  }
  if (const Node* blamed = stock.node != nullptr ? stock.node : buffer.node) {
    if (strength <= scale.buffer) {
      blamed->refuse("the stock must be stronger than the buffer; mend the concentration of one");
    }
    if (stock.name == buffer.name) {
      blamed->refuse(
          fmt::format("the stock and the buffer are both named {}; rename one", quote(stock.name)));
    }
  }
  context.spec.problem.fluids = {{stock.name, {strength}, stock.supply},
                                 {buffer.name, {scale.buffer}, buffer.supply}};
  set_weights({stock.cost, 0}, context.spec);
  if (scale.unit) context.spec.unit = scale.unit->symbol;
  return scale;
}

}  // namespace

void read_dilute(const Fields& job, Context& context) {
  Diagnostics& diagnostics = context.diagnostics;
  std::optional<Scale> scale;
  Stock stock;
  Stock buffer;
  diagnostics.attempt([&] { scale = read_fluids(job, stock, buffer, context); });
  TableUse use{{"concentration", "series"}};
  if (lower(stock.name) != "stock") use.fluids = {stock.name};
  if (stock.concentration != nullptr) use.strengths[stock.name] = stock.concentration->text;
  Items targets(job, std::move(use), context);
  targets.each([&](const Item& item) {
    if (!scale) {  // the spelling can still be checked
      if (const Node* value = item.first_concentration()) {
        read_quantity(*value, "concentration", diagnostics);
      }
      return;
    }
    const std::vector<Rational> points = item.points(*scale, diagnostics);
    std::vector<std::string> names = targets.admit(item, points.size());
    // A spec that names its `unit` wants every value shown in that.
    const Node* first = context.unit ? nullptr : item.first_concentration();
    const netlist::AskedUnit asked =
        first != nullptr ? scale->asked_unit(*first) : netlist::AskedUnit();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Rational share =
          (points[i] - scale->buffer) / (scale->stock.value_or(1) - scale->buffer);
      const Tolerance tolerance =
          item.tolerance ? *item.tolerance
                         : assumed_tolerance(names[i], {share}, context.spec.problem, diagnostics);
      const Rational width = tolerance.width(points[i], *scale, diagnostics);
      add_target(target_around(std::move(names[i]), points[i], share == 0 ? 0 : width), item,
                 context);
      context.spec.asked_units.emplace_back(asked.name.empty() ? 0 : 1, asked);
    }
  });
  if (scale) predilute({stock, buffer}, 1, context);
}

}  // namespace synth
