// The most that mixsynth takes. docs/limits.md states each of these.
#pragma once

#include <cstddef>

namespace synth {

inline constexpr std::size_t most_droplets = 100'000;
inline constexpr std::size_t most_spec_bytes = 16 << 20;
inline constexpr std::size_t most_netlist_bytes = 600 << 20;
inline constexpr std::size_t most_frames_bytes = 32 << 20;
inline constexpr std::size_t most_gds_bytes = 256 << 20;
inline constexpr std::size_t most_digits = 1000;
/// What `most_digits` come to.
inline constexpr std::size_t most_bits = 3326;
inline constexpr std::size_t most_nesting = 32;
/// Keys, values and table cells, with each alias counted as what it stands for.
inline constexpr std::size_t most_values = 1'000'000;
inline constexpr std::size_t most_name_bytes = 200;
inline constexpr std::size_t most_steps_in_a_row = 100;
inline constexpr std::size_t most_errors = 100;
inline constexpr std::size_t most_mixers = 1'000'000;
inline constexpr std::size_t most_chip_bytes = 1500 << 20;
inline constexpr std::size_t most_output_bytes = std::size_t{2} << 30;

}  // namespace synth
