// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_SIMULATION_H
#define AODV_GATEWAY_SCENARIO_SIMULATION_H

#include "aodv-gateway-scenario-plan.h"

#include <functional>

namespace ns3::aodvgw::scenario
{

/// Builds, runs and destroys a simulation, telling \p progress the simulated seconds now and then.
Outcome Simulate(const Plan& plan, const std::function<void(double)>& progress);

} // namespace ns3::aodvgw::scenario

#endif
