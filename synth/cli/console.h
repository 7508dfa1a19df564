// Standard error and the keyboard: logs, progress, the time limit and Ctrl-C.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "mixgraph/control.h"
#include "synth/cli/options.h"

namespace synth {

void log_error(const std::string& text);

class Console {
 public:
  explicit Console(const Options& options);

  void notices(const std::vector<std::string>& sentences);

  /// Says what is being done: in the log if that is verbose, and on a terminal after a second.
  void stage(std::string_view what);

  /// Lines for standard error.
  void say(const std::string& lines);

  /// From now on a first Ctrl-C, like the time limit, ends the search and not the program.
  mixgraph::Control search_control();

 private:
  void watch(const std::stop_token& finished);
  void wipe();
  [[nodiscard]] double seconds() const;

  const Options& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool on_terminal_;
  std::mutex mutex_;
  std::string stage_;
  bool shown_ = false;
  std::jthread watcher_;
};

}  // namespace synth
