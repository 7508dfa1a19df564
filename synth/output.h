// Writes files whole or not at all.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <vector>

namespace synth {

struct Output {
  std::filesystem::path path;
  std::function<void(std::ostream&)> write;
};

/// Throws `WriteError` if `folder` plainly cannot take files, so that no search is done in vain.
void check_folder(const std::filesystem::path& folder);

/// No file takes its name until all are on the disk, so a failure leaves earlier ones as they were.
/// Throws `WriteError`.
void write_all(const std::vector<Output>& outputs);

}  // namespace synth
