// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_STACKS_H
#define AODV_GATEWAY_STATS_STACKS_H

#include "ns3/ipv4.h"

namespace ns3::aodvgw
{

/// Calls \p visit with the IPv4 stack of every node, and until Simulator::Destroy with each new
/// stack as it is constructed, which is before it belongs to a node.
void ForEachStack(void (*visit)(Ptr<Ipv4>));

} // namespace ns3::aodvgw

#endif
