// Lets one piece of code run on machine words where the values fit, and on GMP where they do not.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/number.h"

namespace mixgraph {

using Word = std::int64_t;

inline bool is_odd(Word value) { return (value & 1) != 0; }
inline bool is_odd(const Integer& value) { return mpz_tstbit(value.get_mpz_t(), 0) != 0; }

/// The remainder from 0 to `modulus` - 1.
inline std::size_t residue(Word value, std::size_t modulus) {
  const Word rest = value % static_cast<Word>(modulus);
  return static_cast<std::size_t>(rest < 0 ? rest + static_cast<Word>(modulus) : rest);
}
inline std::size_t residue(const Integer& value, std::size_t modulus) {
  return mpz_fdiv_ui(value.get_mpz_t(), modulus);
}

/// The most bits of any magnitude.
inline std::size_t bit_length(const std::vector<Integer>& values) {
  std::size_t most = 0;
  for (const Integer& value : values) most = std::max(most, bit_length(value));
  return most;
}

/// Every value must fit.
inline std::vector<Word> as_words(const std::vector<Integer>& values) {
  std::vector<Word> words;
  words.reserve(values.size());
  for (const Integer& value : values) words.push_back(value.get_si());
  return words;
}

}  // namespace mixgraph
