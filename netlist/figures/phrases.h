// A chip's figures as people read them, in the terminal and in reports.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"

namespace netlist {

/// What turns a droplet's value `index` into a concentration, and the unit of that.
std::pair<Rational, std::string> measure_of(const Wiring& chip, std::size_t index);

/// As "5 mM", or the number alone.
std::string with_unit(const std::string& number, const std::string& unit);
/// As "2.5%", with every digit.
std::string percent(const Rational& share);
/// As "2.4%", or with its sign. One under a ten-thousandth is "0%".
std::string error_text(double fraction, bool with_sign = false);
/// As "4.09%", rounded up so that it is still a bound.
std::string bound_text(const Rational& fraction);
/// As "97.2%", rounded down so that only all is "100%".
std::string share_text(const Rational& share);
/// As "2.5 µL".
std::string volume_text(const Rational& ul, int digits = 6);
/// What ends in targets, as "1 µL (8%)".
std::string used_text(const Load& load);
/// As "a, b and c", or "a, b, c, d, e and 7 more".
std::string some_of(std::span<const std::string> names);
/// As "each split is off by up to 1% and each dispense by up to 2%".
std::string errors_text(const mixgraph::DeviceErrors& errors);

/// The target's name, and its replicate if it has several.
std::string name_of(const Wiring& chip, const Well& well);
/// The components' ids, with commas between them.
std::string ids_of(const Wiring& chip, std::span<const std::uint32_t> parts);

/// The cells of a table, in the unit that was asked. What does not apply is empty.
struct ReadingText {
  std::string requested;
  std::string achieved;
  /// "exact", or a signed percentage.
  std::string error;
  /// As "±1%"; or "0", "none" or "not known".
  std::string tolerance;
  /// As "4.9 to 5.1 µM", rounded outward; and the same over the samples.
  std::string range;
  std::string sampled;
  /// As "±1.25%" or "±12% (loose)".
  std::string worst;
  std::string share;
  /// A signed percentage: its error in the simulated run, or on a board what residue alone does.
  std::string in_run;
  std::string grade;
};

ReadingText text_of(const Wiring& chip, const Reading& reading);

/// The counts and totals, each after its name.
std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip,
                                                                       const Figures& all);

/// What a component holds, in a few words: "0.25 mg/mL", or "salt 5 mM, water 75% of the volume".
/// `units` are a target's.
std::string contents_text(const Wiring& chip, const Mixture& holds,
                          const std::vector<AskedUnit>& units = {});

/// "proved optimal", or how far the bound is.
std::string proof_text(const Summary& summary);

bool has_predilution(const Wiring& chip);
/// The fluid in which stocks are diluted by hand.
const Fluid& diluent_of(const Wiring& chip);
/// As "first dilute it 200-fold in broth". Empty for a fluid that is loaded as it is.
std::string predilution_text(const Wiring& chip, const Fluid& fluid);

/// How far the device's errors can take the wells, in a few sentences.
std::string errors_sentences(const Wiring& chip, const Accuracy& accuracy);
/// What the wells collected in a run, and whether droplets went astray.
std::string run_text(const Wiring& chip, const Simulation& run);
/// How chips fare whose resistances scatter.
std::string scatter_text(const SimulatedRuns& runs);

/// One way in which a routed chip's balance can be upset.
struct FragilityText {
  std::string effect;
  std::string as_routed;
  /// Where it is worst.
  std::vector<std::uint32_t> parts;
  std::string with_double_ballast;
};

std::vector<FragilityText> text_of(const Fragility& fragility);

}  // namespace netlist
