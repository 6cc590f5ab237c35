// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_SIBLINGS_H
#define AODV_GATEWAY_INTERNAL_SIBLINGS_H

// Living with other routing protocols in an Ipv4ListRouting.

#include "aodv-gateway-ip.h"

namespace ns3
{
namespace aodvgw
{

/// \return the first route that \p accept takes among those of the other protocols in the list
Ptr<Ipv4Route> AskSiblings(Ptr<Ipv4> ip,
                           const Ipv4RoutingProtocol* self,
                           const Ipv4Header& header,
                           Ptr<NetDevice> oif,
                           const std::function<bool(const Ipv4Route&)>& accept);

/**
 * Lets \p self be asked first, if the list has protocols above it.
 *
 * Static and global routing take every node of the wireless subnet for adjacent, and a static
 * default route would take the MANET's packets to the wired side. A static route above us that
 * names a next hop in the MANET was meant by the user, and still wins.
 */
void MoveToFront(Ptr<Ipv4> ip,
                 Ipv4RoutingProtocol* self,
                 std::function<bool(Ptr<NetDevice>)> isManet);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_SIBLINGS_H
