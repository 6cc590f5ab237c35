// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_REFUSALS_H
#define AODV_GATEWAY_STATS_REFUSALS_H

#include "ns3/callback.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/packet.h"

namespace ns3::aodvgw
{

/// Takes what Ipv4RoutingProtocol::RouteOutput was given.
using RefusalCallback = Callback<void, Ptr<const Packet>, const Ipv4Header&>;

/**
 * Reports each packet of the node's own for which its routing has no route.
 *
 * A UDP socket then fails without firing any trace, so that the routing would seem to deliver more
 * than it does. Even an on-demand protocol refuses while its interfaces are down. Unless it has a
 * trace source "Refusal", the routing is put inside a list that passes every call through.
 */
void WatchRefusals(Ptr<Ipv4> ipv4, RefusalCallback refused);

} // namespace ns3::aodvgw

#endif
