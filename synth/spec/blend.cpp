// The job `blend`.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "synth/limits.h"
#include "synth/spec/shares.h"
#include "synth/spec/steps.h"
#include "synth/spec/stock.h"

namespace synth {
namespace {

class BlendReader {
 public:
  BlendReader(const Fields& job, Context& context) : job_(job), context_(context) {}

  void run() {
    context_.spec.problem.in_shares = true;
    buffer_ = read_buffer(job_, context_);
    if (buffer_.concentration != nullptr &&
        read_quantity(*buffer_.concentration, "concentration").value != 0) {
      buffer_.concentration->place.report(
          "the buffer of a blend only fills, and has no concentration; list a fluid that has one "
          "under 'stocks'");
    }
    buffer_.concentration = nullptr;
    if (job_.is_excused("stocks")) throw Refusal::already_reported();
    if (const Node* stocks = job_.find("stocks")) read_stocks(*stocks);
    if (buffer_.node != nullptr) buffer_index();
    for (std::size_t f = 0; f < listed_; ++f) {
      if (const Node* name = stocks_[f].solvent) attempt([&] { dissolve(f, *name); });
    }

    TableUse use{{"concentrations", "parts"}, false, false, true};
    use.in_parts = std::ranges::none_of(stocks_, &Stock::concentration);
    for (const Stock& stock : stocks_) {
      use.fluids.push_back(stock.name);
      if (stock.concentration != nullptr) use.strengths[stock.name] = stock.concentration->text;
    }
    if (filler_) use.buffer = stocks_[*filler_].name;
    Items targets(job_, std::move(use), context_);
    StepNames steps(targets.all(), [&](const Item& item) { return read_item(item); });
    steps_ = &steps;
    targets.each([&](const Item& item) {
      const Points points = steps.points_of(item);
      const std::vector<std::string> names = targets.admit(item, points.count);
      steps.add_given_names(item, names);
      for (std::size_t i = 0; i < points.count; ++i) {
        asked_[listed_order_.emplace_back(points.first + i)].name = names[i];
      }
    });
    require_sound_steps();
    finish();
  }

 private:
  struct Composition {
    /// Among concentrations, a solvent's counts every source, and the buffer's is not yet known.
    Shares shares;
    /// By fluid, each that is not its stock's.
    std::map<std::size_t, netlist::AskedUnit> units = {};
    /// The shares of other targets, by their index in `asked_`.
    Shares steps = {};
    /// The most steps in a row that come before it.
    std::size_t level = 0;
  };

  struct Asked {
    const Item* item;
    std::string name;
    Composition composition;
    /// A key of some other target's parts that names it.
    const Node* used_at = nullptr;
    /// If so, its index in `Problem::steps`.
    std::uint32_t step = 0;
    /// A share that 1:1 mixing cannot measure exactly, of its own or of a step before it.
    std::optional<Rational> odd_share = std::nullopt;
  };

  /// Each of `grid` together with each point of `axis`, which changes fastest.
  static std::vector<Composition> crossed(const std::vector<Composition>& grid,
                                          const std::vector<Composition>& axis) {
    std::vector<Composition> all;
    for (const Composition& first : grid) {
      for (const Composition& point : axis) {
        Composition& both = all.emplace_back(first);
        both.shares.insert(point.shares.begin(), point.shares.end());
        both.units.insert(point.units.begin(), point.units.end());
        for (const auto& [step, share] : point.steps) both.steps[step] += share;
        both.level = std::max(both.level, point.level);
      }
    }
    return all;
  }

  std::size_t add(const Stock& stock) {
    if (stocks_.size() == netlist::most_blended_fluids) {
      const Node* blamed = stock.node != nullptr ? stock.node : stocks_.back().node;
      blamed->place.fatal("this job blends more than the limit of {} fluids",
                          netlist::most_blended_fluids);
    }
    Scale scale{std::nullopt, std::nullopt, 1};
    if (stock.concentration != nullptr && !attempt([&] { scale = scale_of(stock, context_); })) {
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
    const bool sound = attempt_each(list.items, [&](const Node* node) {
      const Stock stock = read_stock(node, StockUse::blend, context_);
      if (stock.name.empty()) {
        node->refuse(
            "a stock of a blend needs a name; write it as {name: dntp, concentration: 10 mM}");
      }
      if (std::ranges::count(stocks_, stock.name, &Stock::name) > 0 ||
          (buffer_.node != nullptr && stock.name == buffer_.name)) {
        node->refuse("two fluids are named {}; rename one", quote(stock.name));
      }
      if (stock.name == buffer_.name) buffer_.name = "diluent";
      add(stock);
    });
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

  void dissolve(std::size_t solute, const Node& name) {
    const std::optional<std::size_t> fluid = find(name.text);
    // The buffer has no concentration to count it in.
    if (fluid ? fluid == filler_ : name.text == buffer_.name) return;
    if (!fluid) {
      refuse_unknown(name, "stock", names_of(stocks_),
                     "list the solvent under 'stocks', with a concentration such as 100% v/v");
    }
    const Node* further = stocks_[*fluid].solvent;
    if (further != nullptr && further->text != buffer_.name) {
      name.refuse_text("has a 'solvent' itself; a stock is dissolved in one that has none");
    }
    auto solvent = std::ranges::find(solvents_, *fluid, &Solvent::fluid);
    if (solvent == solvents_.end()) solvent = solvents_.insert(solvent, {*fluid, {}});
    solvent->solutes.push_back(solute);
  }

  std::size_t part_named(const Node& key) {
    if (const auto known = find(key.text)) return *known;
    if (key.text == buffer_.name) return buffer_index();
    Words known = names_of(stocks_);
    if (listed_ > 0) std::ranges::copy(steps_->names(), std::back_inserter(known));
    const auto near = nearest(key.text, known);
    if (near && (listed_ > 0 || lower(*near) == lower(key.text))) {
      diagnostics_.notice("fluid", "{} was taken to be a fluid of its own, and not {}.",
                          quote(key.text), quote(*near));
    }
    return add({&key, key.text});
  }

  std::size_t stock_named(const Node& key) {
    const std::optional<std::size_t> fluid = find(key.text);
    if (!fluid) {
      refuse_unknown(key, "stock", names_of(stocks_), listed_ == 0 ? "list it under 'stocks'" : "");
    }
    if (unread_.contains(stocks_[*fluid].name)) throw Refusal::already_reported();
    if (fluid == filler_) {
      key.refuse_text(
          "is the buffer, which fills what the stocks leave; remove it here, or use 'parts'");
    }
    if (scales_[*fluid].stock == 0) {
      key.refuse_text("has concentration 0; give it one, or use 'parts'");
    }
    return *fluid;
  }

  /// One concentration, a series, or a list of either.
  std::vector<Composition> read_axis(const Node& node, std::size_t fluid, std::size_t most) {
    if (node.is_list() && node.items.empty()) {
      node.refuse("this list is empty; give it a concentration, or remove it");
    }
    const Scale& scale = scales_[fluid];
    std::vector<Composition> axis;
    for (const Node* item : node.as_list()) {
      const std::vector<Rational> values = read_points(*item, scale);
      if (axis.size() + values.size() > most) {
        item->place.fatal("with this the grid passes the limit of {} targets, or of {} values",
                          most_droplets, most_values);
      }
      const Node* shown = item->is_map() ? telling_end(*peek(*item, "series")) : item;
      const auto asked = shown != nullptr ? scale.asked_unit(*shown) : netlist::AskedUnit();
      for (const Rational& value : values) {
        axis.push_back({{{fluid, value / scale.stock.value_or(1)}}});
        if (!asked.name.empty()) axis.back().units[fluid] = asked;
      }
    }
    return axis;
  }

  /// The grid of the axes, in which the last changes fastest.
  std::vector<Composition> read_concentrations(const Node& node) {
    std::vector<Composition> grid(1);
    attempt_each(named_entries(node, "concentrations"), [&](const Entry& entry) {
      const std::size_t fluid = stock_named(*entry.key);
      if (grid[0].shares.contains(fluid)) entry.key->refuse_twice();
      const std::size_t most = std::min(most_droplets, most_values / stocks_.size());
      grid = crossed(grid, read_axis(*entry.value, fluid, most / grid.size()));
    });
    for (const Composition& composition : grid) {
      Rational sum;
      for (const auto& [fluid, share] : composition.shares) require_few_digits(sum += share, node);
    }
    buffer_index();
    return grid;
  }

  std::vector<Composition> read_target(const Item& item) {
    if (lower(item.node->text) == "blank") {
      buffer_index();
      return {{}};
    }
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
    return read_recipe(*parts);
  }

  [[nodiscard]] Rational share_of(const Asked& asked, const std::string& name) const {
    const Shares& shares = asked.composition.shares;
    const std::optional<std::size_t> fluid = find(name);
    return fluid && shares.contains(*fluid) ? shares.at(*fluid) : 0;
  }

  /// The targets that a key of `parts` names, unless it names a fluid.
  std::optional<Points> steps_named(const Node& key) {
    const auto is_fluid = [&] { return find(key.text) || key.text == buffer_.name; };
    if (const std::optional<Points> points = steps_->named(key)) {
      // A control may be nothing but the fluid of its own name.
      return share_of(asked_[points->first], key.text) == 1 ? std::nullopt : points;
    }
    if (is_fluid()) return std::nullopt;
    if (const std::optional<Points> point = steps_->given(key)) return point;
    // Reading the other target may bring in a fluid of this name, as when it is named after one.
    if (const Item* other = steps_->read_alike(key); other != nullptr && !is_fluid()) {
      key.refuse_text("is no stock; write {} for that target, or list it under 'stocks'",
                      quote(other->name->text));
    }
    return std::nullopt;
  }

  /// A part that names a series gives a target for each of its points.
  std::vector<Composition> read_recipe(const Node& parts) {
    // `read_parts` knows a step by its place here, after every fluid that there could be.
    constexpr std::size_t first_step = netlist::most_blended_fluids;
    std::vector<std::pair<Points, const Node*>> steps;
    const auto index_of = [&](const Node& key) {
      const std::optional<Points> points = steps_named(key);
      if (points) steps.emplace_back(*points, &key);
      return points ? first_step + steps.size() - 1 : part_named(key);
    };
    std::vector<Composition> grid(1);
    for (const auto& [index, share] : read_parts(parts, index_of)) {
      if (index < first_step) grid[0].shares[index] = share;
      if (index < first_step || share == 0) continue;
      const auto [points, key] = steps[index - first_step];
      require_room(grid.size() * points.count, *key);
      std::vector<Composition> axis;
      for (std::size_t p = points.first; p < points.first + points.count; ++p) {
        const Composition& step = asked_[p].composition;
        if (step.level >= most_steps_in_a_row) refuse_long_chain(*key);
        asked_[p].used_at = key;
        axis.push_back({{}, step.units, {{p, share}}, step.level + 1});
      }
      grid = crossed(grid, axis);
    }
    return grid;
  }

  void require_room(std::size_t more_targets, const Node& blamed) {
    if ((asked_.size() + more_targets) * std::max<std::size_t>(stocks_.size(), 1) <= most_values) {
      return;
    }
    blamed.place.fatal("with this, the targets times the fluids pass the limit of {} values",
                       most_values);
  }

  Points read_item(const Item& item) {
    std::vector<Composition> compositions = read_target(item);
    require_room(compositions.size(), *item.node);
    const Points points{asked_.size(), compositions.size()};
    for (Composition& composition : compositions) {
      asked_.push_back({&item, "", std::move(composition)});
    }
    const Node* parts = item.find("parts");
    if (parts == nullptr || item.name == nullptr) return points;
    const auto own = std::ranges::find(parts->entries, item.name->text,
                                       [](const Entry& entry) { return entry.key->text; });
    if (const Rational share = share_of(asked_.back(), item.name->text);
        own != parts->entries.end() && 0 < share && share < 1) {
      refuse_shared_name(*own->key, item.name->text);
    }
    return points;
  }

  [[noreturn]] static void refuse_shared_name(const Node& part, const std::string& name) {
    part.refuse(
        "{} is the name of a target and of a fluid, so this part could mean either; rename one",
        quote(name));
  }

  void require_sound_steps() {
    if (diagnostics_.has_errors()) return;
    std::set<const Item*> used;
    for (const Asked& asked : asked_) {
      if (asked.used_at == nullptr) continue;
      const std::string& name = asked.used_at->text;
      if (used.insert(asked.item).second && std::ranges::count(stocks_, name, &Stock::name) > 0) {
        attempt([&] { refuse_shared_name(*asked.used_at, name); });
      } else if (context_.tolerance && context_.tolerance->tightest) {
        asked.used_at->refuse(
            "'tightest' cannot be shared out among steps; give the job a tolerance");
      }
    }
    for (const Asked& asked : asked_) {
      const Item& item = *asked.item;
      if (item.droplets > 0) continue;
      if (!used.contains(&item)) {
        item.find("droplets")
            ->refuse(
                "with 0 droplets a target is only a step, and no other has this one in its "
                "'parts'; name it there, or give it droplets");
      }
      if (const Node* volume = item.find("volume")) {
        volume->refuse(
            "a step of 0 droplets is not collected; remove its 'volume', or give it droplets");
      }
    }
  }

  void list_fluids() {
    Spec& spec = context_.spec;
    std::vector<Rational> costs;
    for (std::size_t f = 0; f < stocks_.size(); ++f) {
      const Stock& stock = stocks_[f];
      const Scale& scale = scales_[f];
      spec.problem.fluids.push_back({stock.name, {}, stock.supply});
      spec.blended.push_back({stock.name,
                              stock.concentration != nullptr ? scale.stock : std::nullopt,
                              scale.unit ? scale.unit->symbol : ""});
      spec.blended.back().is_buffer = spec.problem.fluids.back().is_buffer = f == filler_;
      costs.push_back(f == filler_ || scale.stock == 0 ? Rational(0) : stock.cost);
    }
    for (const Solvent& solvent : solvents_) {
      for (const std::size_t f : solvent.solutes) {
        spec.blended[f].solvent = stocks_[solvent.fluid].name;
        spec.problem.fluids[f].solvent = static_cast<std::uint32_t>(solvent.fluid);
      }
    }
    make_fluids_pure(spec.problem, job_.at("targets", ""));
    set_weights(costs, spec);
  }

  void share_out(const Solvent& solvent, mixgraph::Target& target) {
    Spec& spec = context_.spec;
    const Rational brought = solvent.brought(target.ideal);
    if (brought == 0) return;
    const Rational asked = target.ideal[solvent.fluid];
    const Scale& scale = scales_[solvent.fluid];
    const auto shown = [&](const Rational& share) {
      return with_symbol(share * scale.stock.value_or(1), scale.unit ? scale.unit->symbol : "");
    };
    const std::string excess =
        brought <= asked
            ? ""
            : fmt::format(
                  "The stocks of {} that are dissolved in {} bring {} of it, and it is to have {}",
                  target.name, stocks_[solvent.fluid].name, shown(brought), shown(asked));
    if (!target.is_exact()) spec.narrowing = "with each source of a solvent held to the tolerance";
    if (solvent.share_out(target)) {
      if (brought > asked) {
        diagnostics_.notice("solvent", excess + ", which its tolerance just allows.");
      }
    } else if (spec.refutation.empty()) {
      spec.refutation = excess + "; allow more of it, or use stronger stocks.";
    }
  }

  /// The steps that `asked` is made from must be in `problem.steps` already.
  mixgraph::Target target_of(Asked& asked) {
    const mixgraph::Problem& problem = context_.spec.problem;
    const Shares& stated = asked.composition.shares;
    const bool in_parts = asked.item->find("parts") != nullptr;
    mixgraph::Mixture shares = as_mixture(stated, stocks_.size());
    // It can be made exactly only if all of these are binary fractions.
    mixgraph::Mixture measured = in_parts ? shares : with_rest(stated);
    // Parts that leave the buffer out get none of it.
    bool has_buffer = filler_ && (!in_parts || shares[*filler_] != 0);
    std::vector<mixgraph::Portion> made_from;
    for (const auto& [index, share] : asked.composition.steps) {
      const mixgraph::Target& step = problem.steps[asked_[index].step];
      made_from.push_back({asked_[index].step, share});
      for (std::size_t f = 0; f < shares.size(); ++f) {
        require_few_digits(shares[f] += share * step.ideal[f], *asked.item->node);
      }
      measured.push_back(share);
      if (const std::optional<Rational>& odd = asked_[index].odd_share) measured.push_back(*odd);
      has_buffer =
          has_buffer || (filler_ && (step.ideal[*filler_] != 0 || step.high[*filler_] != 0));
    }
    if (const auto odd = std::ranges::find_if_not(measured, mixgraph::is_binary);
        odd != measured.end()) {
      asked.odd_share = *odd;
    }
    const Tolerance tolerance = context_.tolerance_of(asked.item->tolerance, asked.name, measured);
    const std::optional<std::size_t> filler = has_buffer ? filler_ : std::nullopt;
    mixgraph::Target target = target_of_shares(asked.name, shares, tolerance, scales_, filler);
    target.made_from = std::move(made_from);
    if (in_parts || !filler || solvents_.empty()) return target;
    for (const Solvent& solvent : solvents_) {
      if (stated.contains(solvent.fluid)) share_out(solvent, target);
    }
    fill_up(target, *filler);
    return target;
  }

  /// The stated shares, and last what they leave for the buffer.
  [[nodiscard]] mixgraph::Mixture with_rest(const Shares& stated) const {
    mixgraph::Mixture shares = as_mixture(stated, stocks_.size());
    Rational rest = 1;
    for (const auto& [fluid, share] : stated) rest -= share;
    for (const Solvent& solvent : solvents_) {
      rest += std::min(solvent.brought(shares), shares[solvent.fluid]);
    }
    shares.push_back(rest);
    return shares;
  }

  void finish() {
    list_fluids();
    std::vector<mixgraph::Target>& steps = context_.spec.problem.steps;
    // Nothing can be said of a target whose step has an error.
    for (Asked& asked : asked_) {
      if (asked.used_at == nullptr) continue;
      if (diagnostics_.has_errors()) throw Refusal::already_reported();
      asked.step = static_cast<std::uint32_t>(steps.size());
      steps.push_back(target_of(asked));
    }
    for (const std::size_t index : listed_order_) {
      Asked& asked = asked_[index];
      if (asked.item->droplets == 0) continue;
      attempt([&] {
        add_target(asked.used_at != nullptr ? steps[asked.step] : target_of(asked), *asked.item,
                   context_);
      });
      auto& units = context_.spec.asked_units.emplace_back(
          asked.composition.units.empty() ? 0 : stocks_.size());
      for (const auto& [fluid, unit] : asked.composition.units) units[fluid] = unit;
    }
    if (filler_) return predilute(stocks_, *filler_, context_);
    for (const Stock& stock : stocks_) {
      if (stock.max_predilution == 1) continue;
      stock.node->refuse(
          "a stock is diluted in the buffer, and this job has none; name the fluid that is, as "
          "'buffer: water'");
    }
  }

  const Fields& job_;
  Context& context_;
  Diagnostics& diagnostics_ = context_.diagnostics;
  Stock buffer_;
  std::optional<std::size_t> filler_;
  /// Every fluid, with those of `stocks` first.
  std::vector<Stock> stocks_;
  std::size_t listed_ = 0;
  std::vector<Scale> scales_;
  /// Stocks whose concentration has an error.
  std::set<std::string> unread_;
  std::vector<Solvent> solvents_;
  StepNames* steps_ = nullptr;
  /// Each stands after those that it is made from.
  std::vector<Asked> asked_;
  /// Their indices, as the spec lists them.
  std::vector<std::size_t> listed_order_;
};

}  // namespace

void read_blend(const Fields& job, Context& context) { BlendReader(job, context).run(); }

}  // namespace synth
