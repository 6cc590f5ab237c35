// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_READERS_H
#define AODV_GATEWAY_INTERNAL_READERS_H

// Copies of the core's tables. Reading them changes nothing that the node does.

#include "../aodv-gateway-tables.h"

#include <vector>

namespace ns3
{
namespace aodvgw
{

class Adapter;

std::vector<RouteInfo> ReadRoutes(const Adapter& adapter);
std::vector<LinkInfo> ReadNeighbours(Adapter& adapter);
/// \return the link to a node, which need not count as a neighbour yet
LinkInfo ReadLink(Adapter& adapter, uint32_t interface, Ipv4Address neighbour);
std::vector<GatewayInfo> ReadGateways(const Adapter& adapter);
std::vector<WayInfo> ReadWays(Adapter& adapter);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_READERS_H
