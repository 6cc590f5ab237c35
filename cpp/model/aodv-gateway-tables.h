// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_TABLES_H
#define AODV_GATEWAY_TABLES_H

// The rows of a node's tables, as RoutingProtocol hands them out and shows them to cost hooks.

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"

#include <cstdint>
#include <optional>

namespace ns3
{
namespace aodvgw
{

/// A route to a node of the MANET.
struct RouteInfo
{
    Ipv4Address destination;
    Ipv4Address nextHop;
    uint32_t interface = 0;
    uint32_t hops{0};
    double cost{0};              //!< by PathMetric, in hops; `hops` if the route has none
    bool valid{false};           //!< false for one that has broken or expired, until DeletePeriod
    Time lifetime;               //!< how long it stays valid unless it is used
    std::optional<uint32_t> seq; //!< the destination's sequence number
};

/// The link to a neighbour.
struct LinkInfo
{
    Ipv4Address neighbour;
    uint32_t interface = 0;
    Time lastHeard;          //!< the simulation time of its last frame
    bool blacklisted{false}; //!< it does not hear this node, or passes nothing on

    // Links are measured from the start under PathMetric=Etx, Airtime and Custom, and otherwise
    // from the first call of GetNeighbours.

    double delivery{1};         //!< the chance that a frame and its acknowledgement get through
    std::optional<double> rate; //!< of data frames, in bit/s; Wi-Fi only
    std::optional<double> signalDbm; //!< of its last frame; Wi-Fi only
};

/// A gateway that the node has a route to.
struct GatewayInfo
{
    Ipv4Address address; //!< in the MANET
    Ipv4Address nextHop;
    uint32_t interface = 0;
    uint32_t hops{0};
    double pathCost{0};  //!< by PathMetric, in hops; `hops` if the route has none
    bool current{false}; //!< the node has chosen it

    // What its last offer said. Selection=Custom asks for all of it; what another does not is 0.

    uint32_t queue{0};      //!< packets in the interface queues from there to here
    uint32_t neighbours{0}; //!< the neighbour counts of the same nodes, summed
    uint32_t registered{0}; //!< other nodes whose traffic passes the gateway
    uint32_t nodes{0};      //!< nodes that the gateway knows of
    double airtime{0};      //!< expected transmissions plus the uplink's price, in hops
};

/// A way to the Internet that a node could take: by a gateway, or under Adaptive by a neighbour.
struct WayInfo
{
    Ipv4Address gateway; //!< in the MANET
    Ipv4Address nextHop;
    uint32_t interface = 0;
    uint32_t hops{0};
    double cost{0};      //!< what the node compares; the lowest wins
    bool current{false}; //!< the node has chosen it
    bool usable{true};   //!< false while taking it could close a loop
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_TABLES_H
