#include "mixgraph/core/tasks.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace mixgraph {

void run_tasks(std::size_t count, const Control& control,
               const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        task(i);
      } catch (...) {
        failures[i] = std::current_exception();  // thrown again on the caller's thread
      }
    }
  };
  {
    const std::size_t wanted =
        control.threads > 0 ? control.threads : std::thread::hardware_concurrency();
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < std::min(count, wanted)) helpers.emplace_back(work);
    } catch (const std::system_error&) {
      work();  // the threads that there are will do
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace mixgraph
