#include "synth/cli/console.h"

#include <fmt/core.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <functional>
#include <utility>

#include "synth/cli/text.h"
#include "synth/flow/output.h"

namespace synth {
namespace {

std::atomic<bool> stop_requested = false;

extern "C" void request_stop(int /*signal*/) { stop_requested = true; }

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made("mixsynth", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%v");
    return made;
  }();
  return instance;
}

}  // namespace

void log_error(const std::string& text) { logger().error(text); }

Console::Console(const Options& options)
    : options_(options), on_terminal_(isatty(STDERR_FILENO) == 1 && !options.verbose) {
  if (options.verbose) logger().set_level(spdlog::level::debug);
  if (options.time_limit == 0) stop_requested = true;
  // Signals must go to the main thread, which puts them off while it names its files.
  const HeldSignals held;
  if (on_terminal_ || options.time_limit) {
    watcher_ = std::jthread(std::bind_front(&Console::watch, this));
  }
}

double Console::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Console::wipe() {
  if (std::exchange(shown_, false)) std::fputs("\r\033[K", stderr);
}

void Console::notices(const std::vector<std::string>& sentences) {
  const std::lock_guard lock(mutex_);
  wipe();
  for (const std::string& sentence : sentences) logger().info("notice: " + visible(sentence));
}

void Console::stage(std::string_view what) {
  const std::lock_guard lock(mutex_);
  stage_ = visible(what);
  logger().debug(fmt::format("{:8.3f} s  {}", seconds(), stage_));
}

void Console::say(const std::string& lines) {
  const std::lock_guard lock(mutex_);
  wipe();
  std::fputs(lines.c_str(), stderr);
}

mixgraph::Control Console::search_control() {
  struct sigaction action = {};
  sigaction(SIGINT, nullptr, &action);
  if (action.sa_handler != SIG_IGN) {
    action.sa_handler = request_stop;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, nullptr);
  }
  return {options_.effort, options_.threads, &stop_requested,
          [this](std::string_view what) { stage(what); }};
}

void Console::watch(const std::stop_token& finished) {
  std::unique_lock lock(mutex_);
  std::condition_variable_any wake;
  for (int tick = 1; !finished.stop_requested(); ++tick) {
    wake.wait_for(lock, finished, std::chrono::milliseconds(10), [] { return false; });
    if (options_.time_limit && seconds() >= *options_.time_limit) stop_requested = true;
    if (!on_terminal_ || seconds() < 1 || tick % 10 != 0) continue;
    std::fputs(fmt::format("\r\033[K{:.1f} s  {:.68}", seconds(), stage_).c_str(), stderr);
    shown_ = true;
  }
  wipe();
}

}  // namespace synth
