#include "tests/support/support.h"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "mixgraph/core/pool.h"
#include "synth/spec.h"
#include "synth/text/words.h"

namespace support {

std::vector<Rational> values(const std::string& text) {
  std::vector<Rational> result;
  for (const std::string_view word : synth::split(text, ' ')) {
    const synth::Words parts = synth::split(word, '*');
    Rational value{std::string(parts[0])};
    value.canonicalize();
    result.insert(result.end(), parts.size() > 1 ? std::stoul(std::string(parts[1])) : 1, value);
  }
  return result;
}

std::vector<Rational> mixable_pool(mixgraph::Random& random, std::size_t size, std::size_t bits) {
  for (;;) {
    std::vector<Rational> pool;
    mixgraph::Integer total;
    for (std::size_t i = 0; i < size; ++i) {
      mixgraph::Integer value;
      for (std::size_t bit = 0; bit < bits; ++bit) value = 2 * value + random.below(2);
      pool.emplace_back(value);
      total += value;
    }
    pool.back() += mixgraph::Integer(size - total % size);
    if (!mixgraph::why_unmixable(pool)) return pool;
  }
}

mixgraph::Problem dilute_problem(const std::vector<Rational>& shares, const Rational& tolerance) {
  if (tolerance < 0) throw std::invalid_argument("a tolerance cannot be negative");
  mixgraph::Problem problem;
  problem.job = mixgraph::Job::dilute;
  problem.fluids = {{"stock", {1}, std::nullopt, 1}, {"buffer", {0}, std::nullopt, 0}};
  for (const Rational& share : shares) {
    const std::string name = "t" + std::to_string(problem.targets.size() + 1);
    problem.targets.push_back(
        {name, {share}, {share * (1 - tolerance)}, {share * (1 + tolerance)}});
  }
  return problem;
}

mixgraph::Problem reach_problem(const std::vector<Rational>& inputs,
                                const std::vector<Rational>& targets) {
  mixgraph::Problem problem = mixgraph::mix_problem(inputs);
  problem.job = mixgraph::Job::reach;
  problem.targets = dilute_problem(targets).targets;
  return problem;
}

mixgraph::Problem blend_problem(const std::string& ratios) {
  using namespace mixgraph;
  Problem problem;
  problem.job = Job::blend;
  problem.in_shares = true;
  for (const std::string_view word : synth::split(ratios, ' ')) {
    const synth::Words counted = synth::split(word, '*');
    Mixture shares = values(synth::replaced(counted[0], ":", " "));
    Rational total;
    for (const Rational& part : shares) total += part;
    for (Rational& part : shares) part /= total;
    problem.targets.push_back(
        exact_target("t", shares, counted.size() > 1 ? std::stoul(std::string(counted[1])) : 1));
  }
  const std::size_t fluids = problem.targets[0].ideal.size();
  for (std::size_t f = 0; f < fluids; ++f) {
    problem.fluids.emplace_back(Fluid{"f", Mixture(fluids)}).value[f] = 1;
  }
  return problem;
}

mixgraph::Problem plate_problem(const std::string& ratios, const Rational& tolerance) {
  mixgraph::Problem problem = blend_problem(ratios);
  problem.fluids.back().weight = 0;
  problem.fluids.back().is_buffer = true;
  for (mixgraph::Target& target : problem.targets) {
    if (tolerance == 0) break;
    for (Rational& low : target.low) low *= 1 - tolerance;
    for (Rational& high : target.high) high *= 1 + tolerance;
    target.low.back() = 0;
    target.high.back() = 1;
  }
  return problem;
}

std::string contents_of(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::vector<std::vector<std::string>> table(const std::string& name) {
  const std::string text = contents_of(SOURCE_DIR "/tests/data/" + name);
  std::vector<std::vector<std::string>> rows;
  for (const std::string_view line : synth::split(synth::trimmed(text), '\n')) {
    const synth::Words cells = synth::split(line, '\t');
    rows.emplace_back(cells.begin(), cells.end());
  }
  REQUIRE(rows.size() > 1);
  rows.erase(rows.begin());
  return rows;
}

std::vector<synth::Diagnostic> errors_of(const std::string& spec,
                                         const std::filesystem::path& path) {
  try {
    synth::parse_spec(spec, path);
    return {};
  } catch (const synth::BadInput& bad) {
    return bad.errors();
  }
}

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "mixsynth-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  remove_all(path, ignored);
}

void Scratch::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path / name, std::ios::binary) << bytes;
}

}  // namespace support
