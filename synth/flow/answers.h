// What each command answers to a program: one JSON object, on a line. `--json` prints these, and
// the Python package reads them.
#pragma once

#include <string>
#include <vector>

#include "netlist/figures/figures.h"
#include "synth/flow/compare.h"
#include "synth/play.h"
#include "synth/saved.h"

namespace synth {

/// For a chip that has been written. `notices` are added to its own.
std::string chip_json(const netlist::Netlist& chip, const netlist::Figures& figures,
                      const Written& written, const std::vector<std::string>& notices);

/// For an outcome without a chip.
std::string outcome_json(const mixgraph::Outcome& outcome, const Spec& spec);

std::string undecided_json(const std::string& reason);
std::string errors_json(const std::vector<Diagnostic>& errors);

/// With `accuracy`, which is of the review's chip, it has each target's range.
std::string review_json(const Review& review, const netlist::Accuracy* accuracy = nullptr);
std::string export_json(const Review& review);
std::string played_json(const Played& played);
std::string retiming_json(const Retimed& retimed);
std::string simulation_json(const netlist::Netlist& chip, const netlist::Simulation& run,
                            const std::vector<std::string>& notices);

std::string choices_json(const Choices& choices, const Spec& spec, const Written& written);
std::string comparison_json(const Comparison& comparison);
/// Of many specs, with their totals.
std::string comparisons_json(const std::vector<Comparison>& comparisons);

// What the terminal's answers share with these.

/// A fault of the spec's own graph, at its place in the spec.
struct GraphFault : Diagnostic {
  std::string id;
};
std::vector<GraphFault> graph_faults(const Spec& spec, const mixgraph::Outcome& outcome);
std::string_view status_of(const Review& review);
std::string short_sentence(const netlist::Fault& fault);

inline constexpr std::size_t most_choices = 12;

/// The headings, and then a row for each choice. There must be one.
std::vector<std::vector<std::string>> choice_rows(const std::vector<Choice>& choices);

inline constexpr const char* choices_note =
    "The worst error is the furthest that the device's errors can take any target. The weakest "
    "target holds its tolerance on the given share of sampled devices. Stock is all that the whole "
    "run loads, without the buffer.";

}  // namespace synth
