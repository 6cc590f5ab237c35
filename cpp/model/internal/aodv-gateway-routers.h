// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_ROUTERS_H
#define AODV_GATEWAY_INTERNAL_ROUTERS_H

#include "ns3/ipv4.h"

#include <vector>

namespace ns3
{
namespace aodvgw
{

/**
 * Does what DHCP would: finds the router on a gateway's uplink.
 *
 * \return the addresses of the likeliest candidates, if there are any
 */
std::vector<Ipv4Address> FindRouters(Ptr<Ipv4> gateway, uint32_t uplink);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_ROUTERS_H
