#include "netlist/figures/figures.h"

#include "netlist/physics/droplets.h"
#include "netlist/verify.h"

namespace netlist {

Figures figures_of(const Netlist& chip) {
  Figures figures;
  static_cast<Accuracy&>(figures) = accuracy_of(chip, errors_of(chip));
  const auto* on_board = std::get_if<OnBoard>(&chip.form);
  if (on_board == nullptr) add_layout_figures(chip, figures);
  if (on_board != nullptr) add_loads(chip, on_board->board.droplet_ul, 0, figures);
  if (on_board != nullptr && on_board->run) add_run_figures(chip, figures);
  if (is_simulated(chip)) heed_runs(figures.runs.emplace(runs_within_budget(chip)), figures);
  figures.verdict = verdict_on(chip, figures);
  return figures;
}

Verdict verdict_on(const Netlist& chip) {
  validate(chip);
  return figures_of(chip).verdict;
}

}  // namespace netlist
