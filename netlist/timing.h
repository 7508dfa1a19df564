// Forwards to netlist/timing/ until its users have moved.
#pragma once

#include "netlist/timing/arrivals.h"
#include "netlist/timing/schedule.h"
