// The job `dilute`.
#include "synth/spec/items.h"
#include "synth/spec/stock.h"

namespace synth {
namespace {

Scale read_fluids(const Fields& job, Stock& stock, Stock& buffer, Context& context) {
  buffer = read_stock(nullptr, StockUse::buffer, context);
  attempt([&] { buffer = read_buffer(job, context); });
  if (job.is_excused("stock")) throw Refusal::already_reported();
  stock = read_stock(job.find("stock"), StockUse::dilute, context);
  Scale scale = scale_of(stock, context);
  const Rational strength = scale.stock.value_or(1);
  if (stock.concentration == nullptr && context.unit) {
    context.diagnostics.notice("stock", "The stock has no concentration, and was taken to be 1 {}.",
                               context.unit->symbol);
  }
  if (buffer.concentration != nullptr) {
    attempt([&] { scale.buffer = scale.read(*buffer.concentration); });
  }
  if (const Node* blamed = stock.node != nullptr ? stock.node : buffer.node) {
    if (strength <= scale.buffer) {
      blamed->refuse("the stock must be stronger than the buffer; mend the concentration of one");
    }
    if (stock.name == buffer.name) {
      blamed->refuse("the stock and the buffer are both named {}; rename one", quote(stock.name));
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
  std::optional<Scale> scale;
  Stock stock;
  Stock buffer;
  attempt([&] { scale = read_fluids(job, stock, buffer, context); });
  TableUse use{{"concentration", "series"}};
  if (lower(stock.name) != "stock") use.fluids = {stock.name};
  if (stock.concentration != nullptr) use.strengths[stock.name] = stock.concentration->text;
  Items targets(job, std::move(use), context);
  targets.each([&](const Item& item) {
    if (!scale) {  // the spelling can still be checked
      if (const Node* value = item.first_concentration()) read_quantity(*value, "concentration");
      return;
    }
    const std::vector<Rational> points = item.points(*scale);
    std::vector<std::string> names = targets.admit(item, points.size());
    // A spec that names its `unit` wants every value shown in that.
    const Node* first = context.unit ? nullptr : item.first_concentration();
    const netlist::AskedUnit asked =
        first != nullptr ? scale->asked_unit(*first) : netlist::AskedUnit();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Rational share =
          (points[i] - scale->buffer) / (scale->stock.value_or(1) - scale->buffer);
      const Tolerance tolerance = context.tolerance_of(item.tolerance, names[i], {share});
      const Rational width = tolerance.width(points[i], *scale);
      add_target(target_around(std::move(names[i]), points[i], share == 0 ? 0 : width), item,
                 context);
      context.spec.asked_units.emplace_back(asked.name.empty() ? 0 : 1, asked);
    }
  });
  if (scale) predilute({stock, buffer}, 1, context);
}

}  // namespace synth
