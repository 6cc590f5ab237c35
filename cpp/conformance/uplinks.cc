// SPDX-License-Identifier: GPL-2.0-only

#include "uplinks.h"

#include "radios.h"

#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"

using namespace ns3;

namespace conformance
{
namespace
{

constexpr const char* SUBNET_MASK = "255.255.255.0";

/// \return the nodes' devices, each on a cable of its own to one switch
NetDeviceContainer
InstallSwitch(const NodeContainer& nodes)
{
    const auto bridge = CreateObject<Node>();
    CsmaHelper cable;
    cable.SetChannelAttribute("DataRate", StringValue("100Mbps"));
    NetDeviceContainer devices;
    NetDeviceContainer ports;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const NetDeviceContainer ends = cable.Install(NodeContainer(nodes.Get(i), bridge));
        devices.Add(ends.Get(0));
        ports.Add(ends.Get(1));
    }
    BridgeHelper().Install(bridge, ports);
    return devices;
}

} // namespace

Ptr<Object>
InstallUplinks(Uplink uplink, Ptr<Node> router, const NodeContainer& gateways)
{
    switch (uplink)
    {
    case Uplink::LTE:
        return InstallLte(router, gateways);
    case Uplink::LAN:
        Ipv4AddressHelper("192.0.2.0", SUBNET_MASK).Assign(InstallSwitch({router, gateways}));
        break;
    case Uplink::STATION:
        Ipv4AddressHelper("192.0.2.0", SUBNET_MASK).Assign(InstallCell(router, gateways));
        break;
    default:
        Wire(router, gateways.Get(0), "192.0.2.0");
        Wire(router, gateways.Get(1), "203.0.113.0");
    }
    return nullptr;
}

Ipv4InterfaceContainer
Wire(Ptr<Node> a, Ptr<Node> b, Ipv4Address subnet)
{
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    // Short, since the baseline's flow mostly crosses no wire.
    wire.SetChannelAttribute("Delay", StringValue("10us"));
    return Ipv4AddressHelper(subnet, SUBNET_MASK).Assign(wire.Install(a, b));
}

void
AddRoute(Ptr<Node> node, Ipv4Address prefix, Ipv4Mask mask, Ipv4Address nextHop)
{
    const auto ip = node->GetObject<Ipv4>();
    const uint32_t interface = ip->GetInterfaceForPrefix(nextHop, SUBNET_MASK);
    Ipv4StaticRoutingHelper().GetStaticRouting(ip)->AddNetworkRouteTo(prefix,
                                                                      mask,
                                                                      nextHop,
                                                                      interface);
}

} // namespace conformance
