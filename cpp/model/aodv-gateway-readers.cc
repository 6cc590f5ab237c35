// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-readers.h"

#include "internal/aodv-gateway-adapter.h"
#include "ns3-aodv-gateway/src/bridge/tables.rs.h"

#include <cmath>

namespace ns3
{
namespace aodvgw
{
namespace
{

std::optional<double>
Known(double value)
{
    return std::isnan(value) ? std::nullopt : std::optional(value);
}

LinkInfo
ToLink(const ffi::LinkRow& row)
{
    LinkInfo link;
    link.neighbour.Set(row.neighbour);
    link.interface = row.interface;
    link.lastHeard = NanoSeconds(row.last_heard);
    link.blacklisted = row.is_blacklisted;
    link.delivery = row.delivery;
    link.rate = Known(row.rate);
    link.signalDbm = Known(row.signal_dbm);
    return link;
}

} // namespace

std::vector<RouteInfo>
ReadRoutes(const Adapter& adapter)
{
    std::vector<RouteInfo> routes;
    for (const ffi::RouteRow& row : ffi::routes(adapter.GetCore(), adapter.Now()))
    {
        RouteInfo& route = routes.emplace_back();
        route.destination.Set(row.destination);
        route.nextHop.Set(row.next_hop);
        route.interface = row.interface;
        route.hops = row.hops;
        route.cost = row.cost;
        route.valid = row.is_valid;
        route.lifetime = NanoSeconds(row.lifetime);
        route.seq = row.has_seq ? std::optional(row.seq) : std::nullopt;
    }
    return routes;
}

std::vector<LinkInfo>
ReadNeighbours(Adapter& adapter)
{
    std::vector<LinkInfo> links;
    for (const ffi::LinkRow& row : ffi::neighbours(adapter.GetCore(), adapter))
    {
        links.push_back(ToLink(row));
    }
    return links;
}

LinkInfo
ReadLink(Adapter& adapter, uint32_t interface, Ipv4Address neighbour)
{
    return ToLink(ffi::link(adapter.GetCore(), adapter, interface, neighbour.Get()));
}

std::vector<GatewayInfo>
ReadGateways(const Adapter& adapter)
{
    std::vector<GatewayInfo> gateways;
    for (const ffi::GatewayRow& row : ffi::gateways(adapter.GetCore(), adapter.Now()))
    {
        GatewayInfo& gateway = gateways.emplace_back();
        gateway.address.Set(row.address);
        gateway.nextHop.Set(row.next_hop);
        gateway.interface = row.interface;
        gateway.hops = row.hops;
        gateway.pathCost = row.path_cost;
        gateway.current = row.is_current;
        gateway.queue = row.queue;
        gateway.neighbours = row.neighbours;
        gateway.registered = row.registered;
        gateway.nodes = row.nodes;
        gateway.airtime = row.airtime;
    }
    return gateways;
}

std::vector<WayInfo>
ReadWays(Adapter& adapter)
{
    std::vector<WayInfo> ways;
    for (const ffi::WayRow& row : ffi::ways(adapter.GetCore(), adapter))
    {
        WayInfo& way = ways.emplace_back();
        way.gateway.Set(row.gateway);
        way.nextHop.Set(row.next_hop);
        way.interface = row.interface;
        way.hops = row.hops;
        way.cost = row.cost;
        way.current = row.is_current;
        way.usable = row.is_usable;
    }
    return ways;
}

} // namespace aodvgw
} // namespace ns3
