// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_SAMPLES_H
#define AODV_GATEWAY_SCENARIO_SAMPLES_H

#include "aodv-gateway-scenario-routing.h"

namespace ns3::aodvgw::scenario
{

/// Adds a frame of the replay to \p outcome: each radio node's place, its way and its options.
void SampleNodes(const Stage& stage, const Routing& routing, Outcome& outcome);

} // namespace ns3::aodvgw::scenario

#endif
