#include "netlist/physics/figures/verdict.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/plausibility.h"
#include "netlist/physics/runs.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using Tone = PlainAnswer::Tone;

std::string even_splits_text(const Netlist& chip) {
  Rational furthest;
  bool is_exact = true;
  for (const Delivery& delivery : deliveries(chip)) {
    for (const Reading& reading : delivery.readings) {
      if (chip.in_shares && chip.fluids[reading.index].is_buffer) continue;
      furthest = std::max<Rational>(furthest, abs(reading.error()));
      is_exact = is_exact && reading.achieved == reading.requested;
    }
  }
  if (is_exact) return "With even splits, every target is exactly what was asked.";
  return fmt::format("With even splits, the furthest target is {}% from what was asked.",
                     decimal_text(furthest * 100, 2));
}

/// As "2 of 9 targets can leave their tolerance".
std::string some_targets(const Netlist& chip, std::size_t count, std::string_view one,
                         std::string_view many) {
  if (chip.targets.size() == 1) return fmt::format("The target {} its tolerance", one);
  return fmt::format("{} of {} targets {} {} tolerance", count, chip.targets.size(),
                     count == 1 ? one : many, count == 1 ? "its" : "their");
}

std::vector<std::size_t> failing_in(const Simulation& run) {
  std::vector<std::size_t> failing;
  for (std::size_t t = 0; t < run.targets.size(); ++t) {
    if (run.targets[t].holds == false) failing.push_back(t);
  }
  return failing;
}

PlainAnswer splits_answer(const Netlist& chip, const Margins& margins) {
  const auto count = [&](auto is_counted) {
    return static_cast<std::size_t>(std::ranges::count_if(margins.targets, is_counted));
  };
  if (const std::size_t failing =
          inexact_targets(chip, margins).size() +
          count([](const Margin& m) { return m.holds == false && m.can_fail; });
      failing > 0) {
    return {Tone::bad, some_targets(chip, failing, "can leave", "can leave"), ""};
  }
  if (const std::size_t open = count([](const Margin& m) { return m.holds == false; }); open > 0) {
    return {Tone::bad, some_targets(chip, open, "is not proved to hold", "are not proved to hold"),
            ""};
  }
  if (count([](const Margin& m) { return m.holds.has_value(); }) > 0) {
    const bool is_all = count([](const Margin& m) { return !m.holds && m.worst_error > 0; }) == 0;
    return {
        Tone::good,
        is_all ? "Every target holds its tolerance" : "Every target that has a tolerance holds it",
        ""};
  }
  const bool is_known = count([](const Margin& m) { return m.tolerance.has_value(); }) > 0;
  return {Tone::plain,
          is_known ? "No tolerance was given" : "The netlist does not state a tolerance", ""};
}

void heed_simulation(const Netlist& chip, PlainAnswer& answer) {
  const auto runs = runs_of(chip);
  const Simulation& run = runs->own;
  const bool is_cut = *run.options.cycles < chip.cycles;
  answer.detail += " " + run_text(chip, run);
  if (is_cut) {
    answer.detail += fmt::format(
        " That run was cut to a budget of work; 'mixsynth simulate' runs all {} cycles.",
        chip.cycles);
  }
  if (run.holds == false) {
    answer.tone = Tone::bad;
    answer.headline =
        some_targets(chip, failing_in(run).size(), "leaves", "leave") + " in the simulated run";
    if (chip.technology.outlets != Outlets::timed) {
      answer.detail +=
          " This chip has narrow outlets, which droplets unbalance; route it with 'channel: "
          "{outlets: timed}'.";
    }
  } else if (answer.tone == Tone::good) {
    answer.headline += is_cut ? ", under uneven splits and in a shortened simulation"
                              : ", under uneven splits and in simulation";
  } else if (answer.tone == Tone::bad) {
    answer.headline += " under uneven splits";
  }
}

/// Says so if a run has fewer cycles than the chip's own.
std::string over_cycles(const Netlist& chip, const Simulation& run) {
  return *run.options.cycles == chip.cycles ? ""
                                            : fmt::format(" over {} cycles", *run.options.cycles);
}

std::string milliseconds(double value) { return decimal_text(rounded(value, 6)) + " ms"; }

}  // namespace

std::string error_text(double fraction, bool with_sign) {
  const Rational percent = rounded(100 * fraction, 2);
  return (with_sign && percent > 0 ? "+" : "") + decimal_text(percent, 3) + "%";
}

PlainAnswer verdict_on(const Netlist& chip, const Margins& margins) {
  PlainAnswer answer = splits_answer(chip, margins);
  answer.detail = even_splits_text(chip);
  if (const std::string splits = splits_text(chip, margins); !splits.empty()) {
    answer.detail += " " + splits;
  }
  if (chip.board) {
    if (answer.tone != Tone::plain) {
      answer.headline +=
          fmt::format(" at a split error of {}%", decimal_text(margins.split_error * 100));
    }
    return answer;
  }
  if (is_routed(chip)) {
    heed_simulation(chip, answer);
  } else if (answer.tone == Tone::good) {
    answer.tone = Tone::plain;
    answer.headline += " under uneven splits";
    answer.detail += " No droplets have been simulated, since the chip is not routed.";
  }
  if (answer.tone != Tone::bad && !doubts_about(chip.technology).empty()) {
    answer.tone = Tone::bad;
    answer.headline = "The technology is not plausible, so these figures cannot be trusted";
  }
  return answer;
}

std::string run_text(const Netlist& chip, const Simulation& run) {
  const std::int64_t cycles = *run.options.cycles;
  std::string text =
      fmt::format("In a simulated run of {} {}, the furthest target is {} off", cycles,
                  cycles == 1 ? "cycle" : "cycles", error_text(run.worst_error()));
  if (const std::vector<std::size_t> failing = failing_in(run); !failing.empty()) {
    text += fmt::format(", and {} {} tolerance", names_of(chip, failing),
                        failing.size() == 1 ? "leaves its" : "leave their");
  }
  text += '.';
  if (run.mispairings > 0) {
    text += fmt::format(" Two droplets from the same side merge {}.",
                        run.mispairings == 1 ? "once" : fmt::format("{} times", run.mispairings));
  }
  if (run.stranded > 0) {
    text += fmt::format(" {} {} an outlet.", run.stranded,
                        run.stranded == 1 ? "droplet never reaches" : "droplets never reach");
  }
  return text;
}

std::vector<std::string> model_sentences(const Netlist& chip, const SimulatedRuns& runs) {
  if (!runs.by_ends) {
    return {
        "The chip is too large to try other models before it is written. 'mixsynth simulate' does "
        "so with '--law ends' or '--scatter 1%'."};
  }
  const Simulation& ends = *runs.by_ends;
  const std::vector<std::size_t> failing = failing_in(ends);
  std::vector<std::string> sentences = {
      fmt::format("If only a droplet's two ends resist, the furthest target is {} off{}{}.",
                  error_text(ends.worst_error()), over_cycles(chip, ends),
                  !failing.empty() ? fmt::format(", and {} {} tolerance", names_of(chip, failing),
                                                 failing.size() == 1 ? "leaves its" : "leave their")
                  : ends.holds     ? ", and all hold"
                                   : "")};
  const auto holding = std::ranges::count(runs.scattered, std::optional(true), &Simulation::holds);
  sentences.push_back(fmt::format(
      "If each channel's resistance is off by about {}%, the furthest target is typically {} "
      "off{}{}.",
      scatter_percent, error_text(runs.scattered[runs.scattered.size() / 2].worst_error()),
      over_cycles(chip, ends),
      ends.holds ? fmt::format(", and {} of {} such chips hold", holding, runs.scattered.size())
                 : ""));
  if (!ends.holds || runs.holding_period_ms == runs.own.options.period_ms) return sentences;
  sentences.push_back(
      runs.holding_period_ms
          ? fmt::format("With a period of {} in place of {}, every target holds by both laws of "
                        "drag. Set it as 'droplet: {{period_ms: {}}}'.",
                        milliseconds(*runs.holding_period_ms),
                        milliseconds(*runs.own.options.period_ms),
                        decimal_text(rounded(*runs.holding_period_ms, 6), 12))
          : fmt::format(
                "No period that was tried, up to {}, makes every target hold by both laws of drag.",
                milliseconds(runs.longest_period_tried_ms)));
  return sentences;
}

}  // namespace netlist
