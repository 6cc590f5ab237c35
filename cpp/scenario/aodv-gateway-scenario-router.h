// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_ROUTER_H
#define AODV_GATEWAY_SCENARIO_ROUTER_H

#include "ns3/ipv4-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

/**
 * A wired router whose cost for a packet does not grow with its links.
 *
 * ns-3's static routing goes through all routes and all addresses for each packet, and a node
 * through the handlers of all devices. With a thousand gateways that outweighs the radios.
 */
namespace ns3::aodvgw::scenario::router
{

/// Gives \p node its stack.
void Install(Ptr<Node> node);

/// Call it once a router's \p device has its address.
void Attach(Ptr<NetDevice> device);

/// Replaces the route that the router of \p device has for a prefix.
void SetRoute(Ptr<NetDevice> device, Ipv4Address network, Ipv4Mask mask, Ipv4Address nextHop);

} // namespace ns3::aodvgw::scenario::router

#endif
