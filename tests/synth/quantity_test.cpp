#include "synth/spec.h"
#include "tests/support/support.h"

using namespace support;

namespace {

std::string spec_of(const std::string& stock, const std::string& target) {
  return "job: dilute\nstock: " + stock + "\ntargets:\n  - " + target + "\ntolerance: 1%\n";
}

Rational share_of(const std::string& stock, const std::string& target) {
  const mixgraph::Problem problem = synth::parse_spec(spec_of(stock, target)).problem;
  return problem.targets[0].ideal[0] / problem.fluids[0].value[0];
}

std::string refusal_of(const std::string& stock, const std::string& target) {
  const std::vector<synth::Diagnostic> errors = errors_of(spec_of(stock, target));
  return errors.empty() ? "" : errors[0].message;
}

}  // namespace

TEST_CASE("each spelling of the table is read rightly, or refused where that is allowed") {
  for (const std::vector<std::string>& row : table("spellings.tsv")) {
    CAPTURE(row[1]);
    if (refusal_of(row[0], row[1]).empty()) {
      REQUIRE(row[2] != "-");
      CHECK(share_of(row[0], row[1]) == values(row[2])[0]);
      CHECK((row[3] == "-" || !synth::parse_spec(spec_of(row[0], row[1])).notices.empty()));
    } else {
      CHECK(row[3] != "-");
    }
  }
}

TEST_CASE("spellings that are in no table follow from the grammar") {
  const auto quarters = std::to_array<std::array<const char*, 2>>(
      {{"4 pM", "1000 fmol per litre"},
       {"4 kg/L", "1 g/cm³"},
       {"4 g/100 mL", "1% (m/v)"},
       {"40% v/v", "100 µL/mL"},
       {"4 kU/L", "1 units/mL"},
       {"4 MIU/l", "1,000,000 mIU/mL"},
       {"4 million cells/mL", "10^3 cell/µl"},
       {"400 copies/µL", "1e5 cp/mL"},
       {"6 mM", "1½ mM"},
       {"6 mM", "1 1/2 millimolar"},
       {"4 ppm", "1000 ppb"},
       {"1", "2^-2"},
       {"4938 nM", "1.234,5 nM"},
       {"4 mOsm/L", "1 mOsm"},
       {"4 g/L", "100 mg%"},
       {"4 mg/mL", "１０００ ㎍／㎖"},
       {"4 mg/mL", "1000 Âµg/mL"},
       {"4 IU/mL", "1 I.U./mL"},
       {"4e6 CFU/mL", "1e6 c.f.u./ml"},
       {"4 TCID50/mL", "1 TCID₅₀/mL"},
       {"4e6 /mL", "1000/µL"},
       {"4 mM", "1 milli-molar"},
       {"1", "1∶4 (v/v)"},
       {"4 beads/nL", "1 bead nL⁻¹"},
       {"{concentration: 4 mM, molecular_weight: 0.18 kDa}", "180 mg/L"},
       {"{concentration: 720 mg/L, molecular_weight: 180}", "1 mM"}});
  for (const auto& row : quarters) {
    CAPTURE(row[1]);
    CHECK(share_of(row[0], row[1]) == Rational(1, 4));
  }
}

TEST_CASE("a spelling with two readings is refused") {
  CHECK(has(refusal_of("2 mg/mL", "1,500 ug/mL"), "two readings"));
  CHECK(has(refusal_of("1", "1:1"), "1+1"));
  CHECK(has(refusal_of("2 U/mL", "5 MU/ML"), "milli or mega"));
  CHECK(has(refusal_of("2 M", "1 m"), "molal"));
  CHECK(has(refusal_of("2 U/mL", "1 IU/mL"), "does not convert"));
  CHECK(has(refusal_of("2 mg/mL", "1 mg"), "amount"));
  CHECK(has(refusal_of("2 mg/mL", "1 mM"), "molecular_weight"));
  CHECK(has(refusal_of("1", "0.1.2"), "not one number"));
  CHECK(has(refusal_of("1", "0.25 0.5"), "not a number"));
}

TEST_CASE("a mark that has one likely reading gets it, with a notice") {
  for (const auto& [target, share, said] : {std::tuple{"1:2,000", "1/2000", "thousands"},
                                            {"250,000 cells/mL", "1/4", "thousands"},
                                            {"1.500 cells/uL", "3/2000", "decimals"}}) {
    CAPTURE(target);
    CHECK(share_of("1e6 cells/mL", target) == values(share)[0]);
    CHECK(has(synth::parse_spec(spec_of("1e6 cells/mL", target)).notices.at(0), said));
  }
}

TEST_CASE("what is pasted with a concentration is refused by name") {
  CHECK(has(refusal_of("1×106 cells/mL", "2×105 cells/mL"), "superscript"));
  CHECK(has(refusal_of("2 mg/mL", "500 ± 5 ug/mL"), "tolerance"));
  CHECK(has(refusal_of("2 mg/mL", "500 ug/mL BSA"), "'BSA' after its unit"));
  CHECK(has(refusal_of("10 mM", "200 uM final"), "'final' after its unit"));
  CHECK(has(refusal_of("1", "10-fold"), "1 in 10"));
}

TEST_CASE("a dilution is by volume, even over a buffer that is not zero") {
  const synth::Spec spec = synth::parse_spec(
      "job: dilute\nstock: 1 M\nbuffer: 200 mM\ntargets: [1 in 4, 25% of stock]\n");
  CHECK(spec.problem.targets[0].ideal[0] == Rational(2, 5));
  CHECK(spec.problem.targets[1].ideal[0] == Rational(1, 4));
}
