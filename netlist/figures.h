// Forwards to netlist/figures/ until its users have moved.
#pragma once

#include "netlist/figures/deliveries.h"
#include "netlist/figures/loading.h"
#include "netlist/figures/phrases.h"
#include "netlist/figures/totals.h"
