// What many tests need.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "mixgraph/core/random.h"
#include "mixgraph/synthesize.h"
#include "synth/error.h"

namespace support {

using mixgraph::Rational;

inline const mixgraph::Control fast{mixgraph::Effort::fast};

/// Reads "1/8 7/8*2" as 1/8, 7/8, 7/8.
std::vector<Rational> values(const std::string& text);

/// A pool that can be mixed, with a whole mean.
std::vector<Rational> mixable_pool(mixgraph::Random& random, std::size_t size, std::size_t bits);

/// The problem of making one droplet of each of `shares` from a stock of 1 and a buffer of 0,
/// each to within `tolerance` times its value.
mixgraph::Problem dilute_problem(const std::vector<Rational>& shares,
                                 const Rational& tolerance = 0);

mixgraph::Problem reach_problem(const std::vector<Rational>& inputs,
                                const std::vector<Rational>& targets);

/// Reads "1:2:5 4:3:1*2" as one droplet of the first blend and two of the second.
mixgraph::Problem blend_problem(const std::string& ratios);

/// The same where the last part is a buffer, and the others may be off by `tolerance` of their
/// share.
mixgraph::Problem plate_problem(const std::string& ratios, const Rational& tolerance);

std::string contents_of(const std::filesystem::path& path);

/// The rows of a table in tests/data, without its header.
std::vector<std::vector<std::string>> table(const std::string& name);

/// Empty if the spec is sound.
std::vector<synth::Diagnostic> errors_of(const std::string& spec,
                                         const std::filesystem::path& path = "job.yaml");

bool has(const std::string& text, const std::string& part);

/// A folder that is removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  void write(const std::string& name, const std::string& bytes) const;

  std::filesystem::path path;
};

}  // namespace support
