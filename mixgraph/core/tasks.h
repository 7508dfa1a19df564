// Work on several threads, whose result does not depend on their number.
#pragma once

#include <cstddef>
#include <functional>

#include "mixgraph/control.h"

namespace mixgraph {

/// Calls `task` with each number under `count`, on the control's threads. Tasks must share nothing
/// that they change, so that the result does not depend on the order in which they run.
void run_tasks(std::size_t count, const Control& control,
               const std::function<void(std::size_t)>& task);

}  // namespace mixgraph
