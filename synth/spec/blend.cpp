// The job `blend`.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "synth/limits.h"
#include "synth/spec/series.h"
#include "synth/spec/shares.h"
#include "synth/spec/stock.h"

namespace synth {
namespace {

class BlendReader {
 public:
  BlendReader(const Fields& job, Context& context)
      : job_(job), context_(context), diagnostics_(context.diagnostics) {}

  void run() {
    context_.spec.problem.in_shares = true;
    buffer_ = read_stock(job_.find("buffer"), "buffer", diagnostics_);
    if (buffer_.concentration != nullptr &&
        read_quantity(*buffer_.concentration, "concentration", diagnostics_).value != 0) {
      diagnostics_.error(buffer_.concentration->place,
                         "the buffer of a blend only fills, and has no concentration; list a fluid "
                         "that has one under 'stocks'");
    }
    buffer_.concentration = nullptr;
    if (job_.is_excused("stocks")) throw Refusal::already_reported();
    if (const Node* stocks = job_.find("stocks")) read_stocks(*stocks);
    if (buffer_.node != nullptr) buffer_index();

    BlendColumns columns{{}, std::ranges::none_of(stocks_, &Stock::concentration)};
    for (const Stock& stock : stocks_) columns.fluids.push_back(stock.name);
    Items targets(job_, "targets", "t", {"concentrations", "parts", "tolerance", "volume"},
                  context_, &columns);
    targets.each([&](const Item& item) {
      std::vector<Shares> points = read_target(item);
      std::vector<std::string> names = targets.admit(item, points.size());
      for (std::size_t i = 0; i < points.size(); ++i) {
        asked_.push_back({&item, std::move(names[i]), std::move(points[i])});
      }
      context_.collect(item.find("volume"), item.droplets);
      if (asked_.size() * stocks_.size() > most_values) {
        diagnostics_.fatal(
            item.node->place,
            fmt::format("with this, the targets times the fluids pass the limit of {} values",
                        most_values));
      }
    });
    finish();
  }

 private:
  struct Asked {
    const Item* item;
    std::string name;
    Shares shares;
  };

  std::size_t add(const Stock& stock) {
    if (stocks_.size() == netlist::most_blended_fluids) {
      diagnostics_.fatal(stock.node != nullptr ? stock.node->place : stocks_.back().node->place,
                         fmt::format("this job blends more than the limit of {} fluids",
                                     netlist::most_blended_fluids));
    }
    Scale scale{std::nullopt, std::nullopt, 1};
    if (stock.concentration != nullptr &&
        !diagnostics_.attempt([&] { scale = scale_of(stock, context_); })) {
      unread_.insert(stock.name);
    }
    stocks_.push_back(stock);
    scales_.push_back(std::move(scale));
    return stocks_.size() - 1;
  }

  /// A spec of parts alone has no buffer unless it names one.
  std::size_t buffer_index() {
    if (!filler_) filler_ = add(buffer_);
    return *filler_;
  }

  void read_stocks(const Node& list) {
    if (!list.is_list()) {
      list.refuse("'stocks' must be a list, as [{name: dntp, concentration: 10 mM}]");
    }
    bool sound = true;
    for (const Node* node : list.items) {
      sound &= diagnostics_.attempt([&] {
        const Stock stock = read_stock(node, "", diagnostics_);
        if (stock.name.empty()) {
          node->refuse(
              "a stock of a blend needs a name; write it as {name: dntp, concentration: 10 mM}");
        }
        if (std::ranges::count(stocks_, stock.name, &Stock::name) > 0 ||
            (buffer_.node != nullptr && stock.name == buffer_.name)) {
          node->refuse(fmt::format("two fluids are named {}; rename one", quote(stock.name)));
        }
        if (stock.name == buffer_.name) buffer_.name = "diluent";
        add(stock);
      });
    }
    if (!sound) throw Refusal::already_reported();
    listed_ = stocks_.size();
  }

  /// The fluid of this name, or else the one whose name differs only in letter case.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
    auto found = std::ranges::find(stocks_, name, &Stock::name);
    const auto alike = [&](const Stock& stock) { return lower(stock.name) == lower(name); };
    const auto listed = std::span(stocks_).first(
        std::min(stocks_.size(), listed_ + (buffer_.node != nullptr ? 1 : 0)));
    if (found == stocks_.end() && std::ranges::count_if(listed, alike) == 1) {
      found = std::ranges::find_if(stocks_, alike);
    }
    return found == stocks_.end() ? std::nullopt
                                  : std::optional<std::size_t>(found - stocks_.begin());
  }

  [[nodiscard]] Words names() const {
    Words all;
    for (const Stock& stock : stocks_) all.push_back(stock.name);
    return all;
  }

  std::size_t part_named(const Node& key) {
    if (const auto known = find(key.text)) return *known;
    if (key.text == buffer_.name) return buffer_index();
    const auto near = nearest(key.text, names());
    if (near && (listed_ > 0 || lower(*near) == lower(key.text))) {
      diagnostics_.notice("fluid", fmt::format("{} was taken to be a fluid of its own, and not {}.",
                                               quote(key.text), quote(*near)));
    }
    return add({&key, key.text, nullptr, std::nullopt, std::nullopt, 1});
  }

  std::size_t stock_named(const Node& key) {
    const std::optional<std::size_t> fluid = find(key.text);
    if (!fluid) {
      key.refuse(
          fmt::format("there is no stock {}; {}", quote(key.text),
                      listed_ == 0 ? "list it under 'stocks'" : suggestion(key.text, names())));
    }
    if (unread_.contains(stocks_[*fluid].name)) throw Refusal::already_reported();
    if (fluid == filler_) {
      key.refuse(
          quote(key.text) +
          " is the buffer, which fills what the stocks leave; remove it here, or use 'parts'");
    }
    if (scales_[*fluid].stock == 0) {
      key.refuse(quote(key.text) + " has concentration 0; give it one, or use 'parts'");
    }
    return *fluid;
  }

  /// The grid of the series, in which the last changes fastest.
  std::vector<Shares> read_concentrations(const Node& node) {
    std::vector<Shares> grid(1);
    for (const Entry& entry : named_entries(node, "concentrations", diagnostics_)) {
      diagnostics_.attempt([&] {
        const std::size_t fluid = stock_named(*entry.key);
        if (grid[0].contains(fluid)) {
          entry.key->refuse(quote(entry.key->text) + " is given twice; keep one");
        }
        const std::vector<Rational> points =
            read_points(*entry.value, scales_[fluid], diagnostics_);
        if (grid.size() * points.size() > std::min(most_droplets, most_values / stocks_.size())) {
          diagnostics_.fatal(
              entry.value->place,
              fmt::format(
                  "with this series the grid passes the limit of {} targets, or of {} values",
                  most_droplets, most_values));
        }
        for (const Shares& shares : std::exchange(grid, {})) {
          for (const Rational& point : points) {
            grid.emplace_back(shares)[fluid] = point / scales_[fluid].stock.value_or(1);
          }
        }
      });
    }
    for (Shares& shares : grid) {
      Rational rest = 1;
      for (const auto& [fluid, share] : shares) require_few_digits(rest -= share, node);
      shares[buffer_index()] = rest;
    }
    return grid;
  }

  std::vector<Shares> read_target(const Item& item) {
    if (!item.fields) {
      item.node->refuse(
          "a target of a blend is a map, as {concentrations: {dntp: 200 uM}} or {parts: {dye: 1, "
          "water: 3}}");
    }
    const Node* parts = item.find("parts");
    if (parts == nullptr) {
      if (item.fields->is_excused("parts")) throw Refusal::already_reported();
      return read_concentrations(
          item.fields->at("concentrations", "{dntp: 200 uM}', or else 'parts: {dye: 1, water: 3}"));
    }
    if (item.find("concentrations") != nullptr) {
      item.node->refuse("a target has 'concentrations' or 'parts', not both; remove one");
    }
    return {read_parts(*parts, [&](const Node& key) { return part_named(key); }, diagnostics_)};
  }

  void finish() {
    Spec& spec = context_.spec;
    std::vector<Rational> costs;
    for (std::size_t f = 0; f < stocks_.size(); ++f) {
      const Stock& stock = stocks_[f];
      const Scale& scale = scales_[f];
      spec.problem.fluids.push_back({stock.name, {}, stock.supply});
      spec.problem.fluids.back().is_buffer = f == filler_;
      spec.blended.push_back({stock.name,
                              stock.concentration != nullptr ? scale.stock : std::nullopt,
                              scale.unit ? scale.unit->symbol : ""});
      costs.push_back(f == filler_ || scale.stock == 0 ? Rational(0) : stock.cost);
    }
    make_fluids_pure(spec.problem, job_.at("targets", ""));
    set_weights(costs, spec);
    for (Asked& asked : asked_) {
      diagnostics_.attempt([&] {
        const mixgraph::Mixture shares = as_mixture(asked.shares, stocks_.size());
        const Tolerance tolerance =
            asked.item->tolerance
                ? *asked.item->tolerance
                : assumed_tolerance(asked.name, shares, spec.problem, diagnostics_);
        // Parts that leave the buffer out get none of it.
        const bool fills = filler_ && asked.shares.contains(*filler_) &&
                           (shares[*filler_] != 0 || asked.item->find("parts") == nullptr);
        spec.problem.targets.push_back(target_of_shares(std::move(asked.name), shares, tolerance,
                                                        scales_, fills ? filler_ : std::nullopt,
                                                        diagnostics_));
        spec.problem.targets.back().droplets = asked.item->droplets;
      });
    }
  }

  const Fields& job_;
  Context& context_;
  Diagnostics& diagnostics_;
  Stock buffer_;
  std::optional<std::size_t> filler_;
  /// Every fluid, with those of `stocks` first.
  std::vector<Stock> stocks_;
  std::size_t listed_ = 0;
  std::vector<Scale> scales_;
  /// Stocks whose concentration has an error.
  std::set<std::string> unread_;
  std::vector<Asked> asked_;
};

}  // namespace

void read_blend(const Fields& job, Context& context) { BlendReader(job, context).run(); }

}  // namespace synth
