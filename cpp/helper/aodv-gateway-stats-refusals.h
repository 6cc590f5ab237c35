// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_REFUSALS_H
#define AODV_GATEWAY_STATS_REFUSALS_H

#include "ns3/callback.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"

namespace ns3::aodvgw
{

/**
 * Reports each packet of the node's own for which its routing has no route.
 *
 * A UDP socket then fails without firing any trace, so that a protocol such as OLSR would seem to
 * deliver more than it does. To see it, the routing is put inside a list that passes every call
 * through. On-demand protocols accept every packet and are left as they are.
 */
void WatchRefusals(Ptr<Ipv4> ipv4, Callback<void, const Ipv4Header&> refused);

} // namespace ns3::aodvgw

#endif
