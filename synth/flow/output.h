// Writes files whole or not at all.
#pragma once

#include <csignal>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <iosfwd>
#include <optional>
#include <vector>

namespace synth {

/// While it lives, SIGTERM, SIGINT, SIGHUP and SIGQUIT do not reach this thread, nor one that it
/// starts. Any that came meanwhile take effect afterwards.
class HeldSignals {
 public:
  HeldSignals() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

struct Output {
  std::filesystem::path path;
  std::function<void(std::ostream&)> write;
  /// A file at `path` with other contents is kept, as `path` with ".bak".
  bool backs_up = false;
  /// More could not be read back.
  std::optional<std::size_t> most_bytes = std::nullopt;
};

/// Throws `BadInput` if `bytes` are too many for `output`.
void require_size(const Output& output, std::size_t bytes);

bool have_same_bytes(const std::filesystem::path& a, const std::filesystem::path& b);

/// Throws `WriteError` if `folder` plainly cannot take files, so that no search is done in vain.
void check_folder(const std::filesystem::path& folder);

/// No file takes its name until all are on the disk, so a failure leaves earlier ones as they were.
/// A file keeps its permissions, and a symbolic link stays one. The `stale` files then make way
/// too. Returns the backups that it made. Throws `WriteError`, or what `require_size` does.
std::vector<std::filesystem::path> write_all(const std::vector<Output>& outputs,
                                             const std::vector<std::filesystem::path>& stale = {});

}  // namespace synth
