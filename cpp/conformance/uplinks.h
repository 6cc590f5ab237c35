// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_UPLINKS_H
#define AODV_GATEWAY_CONFORMANCE_UPLINKS_H

#include "case.h"

#include "ns3/ipv4-address.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/node-container.h"

namespace conformance
{

/**
 * Gives each gateway one more IP interface, which leads to \p router. It adds no route to them.
 *
 * \return what must be kept alive during the run, if anything
 */
ns3::Ptr<ns3::Object> InstallUplinks(Uplink uplink,
                                     ns3::Ptr<ns3::Node> router,
                                     const ns3::NodeContainer& gateways);

/// As InstallUplinks: the gateways are terminals of one cell, whose core is wired to the router.
ns3::Ptr<ns3::Object> InstallLte(ns3::Ptr<ns3::Node> router, const ns3::NodeContainer& gateways);

/// Joins two nodes by a point-to-point link, in the /24 of \p subnet.
ns3::Ipv4InterfaceContainer Wire(ns3::Ptr<ns3::Node> a,
                                 ns3::Ptr<ns3::Node> b,
                                 ns3::Ipv4Address subnet);

/// Adds a static route by way of a neighbour.
void AddRoute(ns3::Ptr<ns3::Node> node,
              ns3::Ipv4Address prefix,
              ns3::Ipv4Mask mask,
              ns3::Ipv4Address nextHop);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_UPLINKS_H
