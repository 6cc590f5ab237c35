// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_COMMAND_H
#define AODV_GATEWAY_COMMAND_H

#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

/// What src/scenario/bridge/cli.rs calls.
namespace ns3::aodvgw::cli
{

struct Progress;

rust::Vec<rust::String> AttributeNames();
scenario::Verdict CheckAttributes(rust::Slice<const scenario::Setting> attributes);
scenario::Outcome Simulate(const scenario::Plan& plan, Progress& progress);

} // namespace ns3::aodvgw::cli

#endif
