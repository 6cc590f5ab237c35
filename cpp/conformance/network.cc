// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "radios.h"
#include "uplinks.h"

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-helper.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/string.h"

using namespace ns3;

namespace conformance
{
namespace
{

void
InstallRouting(Routing routing, const NodeContainer& nodes)
{
    InternetStackHelper stack;
    if (routing == Routing::AODV)
    {
        stack.SetRoutingHelper(AodvHelper());
    }
    else
    {
        AodvGatewayHelper helper;
        helper.Set("Discovery", StringValue(FACTORS.back().values[size_t(routing)]));
        stack.SetRoutingHelper(helper);
    }
    stack.Install(nodes);
}

Ipv4Address
AddressOf(Ptr<Node> node, uint32_t interface)
{
    return node->GetObject<Ipv4>()->GetAddress(interface, 0).GetLocal();
}

/// A fixed route cannot bring answers back past a gateway that failed, or through an LTE core.
bool
NeedsMobileIp(const Case& c)
{
    return c.traffic != Traffic::UDP &&
           (c.uplink == Uplink::LTE || c.place == Place::GATEWAY || c.place == Place::UPLINK);
}

} // namespace

Network::Network(const Case& c)
    : air(CreateObject<Air>())
{
    manet.Create(c.uplink == Uplink::NONE ? SPARE : ROLES);
    for (uint32_t role = 0; role < manet.GetN(); ++role)
    {
        Put(manet.Get(role), role, 0);
    }
    radios = InstallRadios(c.radio, c.HasQos(), manet, air);
    InstallRouting(c.routing, manet);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);
    peer = manet.Get(FAR);
    if (c.GetBuiltUplink() != Uplink::NONE)
    {
        AddWiredSide(c);
    }
}

void
Network::AddWiredSide(const Case& c)
{
    const NodeContainer gateways(manet.Get(FAR), manet.Get(SPARE));
    const auto router = CreateObject<Node>();
    peer = CreateObject<Node>();
    Put(router, FAR, 10);

    // The wired nodes run ns-3's AODV too, and it finds the host as it finds any node.
    if (c.routing == Routing::AODV)
    {
        InstallRouting(c.routing, {router, peer});
        Wire(router, peer, "198.51.100.0");
        InstallUplinks(c.GetBuiltUplink(), router, gateways);
        return;
    }

    InternetStackHelper().Install({router, peer});
    Wire(router, peer, "198.51.100.0");
    AddRoute(peer, "0.0.0.0", "0.0.0.0", AddressOf(router, 1));
    m_uplinks = InstallUplinks(c.uplink, router, gateways);
    for (uint32_t i = 0; i < gateways.GetN(); ++i)
    {
        AodvGatewayHelper().SetGateway(gateways.Get(i), UPLINK);
    }
    if (NeedsMobileIp(c))
    {
        m_homeAgent = router;
        ServeSource();
    }
    else if (c.uplink != Uplink::LTE)
    {
        AddRoute(router, "10.1.0.0", "255.255.0.0", AddressOf(gateways.Get(0), UPLINK));
    }
}

void
Network::ServeSource() const
{
    if (m_homeAgent)
    {
        AodvGatewayHelper().InstallHomeAgent(m_homeAgent, manet.Get(SOURCE));
    }
}

Ipv4Address
Network::GetPeerAddress() const
{
    return AddressOf(peer, 1);
}

void
Put(Ptr<Node> node, double x, double y)
{
    const auto position = CreateObject<ConstantPositionMobilityModel>();
    position->SetPosition({x, y, 0});
    node->AggregateObject(position);
}

} // namespace conformance
