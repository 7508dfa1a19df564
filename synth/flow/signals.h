// Puts off the signals that ask a program to end.
#pragma once

#include <csignal>
#include <initializer_list>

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

}  // namespace synth
