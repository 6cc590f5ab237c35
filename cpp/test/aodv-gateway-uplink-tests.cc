// SPDX-License-Identifier: GPL-2.0-only

// Uplinks other than a plain wire, and those that do not work.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::aodvgw::test
{

namespace
{

/// \return the members' devices on a LAN whose switches stand in a row, one for each member
NetDeviceContainer
Switched(const NodeContainer& members)
{
    CsmaHelper cable;
    NodeContainer switches;
    switches.Create(members.GetN());
    std::vector<NetDeviceContainer> ports(members.GetN());
    NetDeviceContainer lan;
    for (uint32_t i = 0; i < members.GetN(); i++)
    {
        const auto drop = cable.Install(NodeContainer(members.Get(i), switches.Get(i)));
        lan.Add(drop.Get(0));
        ports[i].Add(drop.Get(1));
        if (i > 0)
        {
            const auto trunk = cable.Install(NodeContainer(switches.Get(i - 1), switches.Get(i)));
            ports[i - 1].Add(trunk.Get(0));
            ports[i].Add(trunk.Get(1));
        }
    }
    for (uint32_t i = 0; i < members.GetN(); i++)
    {
        BridgeHelper().Install(switches.Get(i), ports[i]);
    }
    return lan;
}

/// \return a station and its access point, \p distance metres apart
NetDeviceContainer
Associated(Ptr<Node> station, Ptr<Node> accessPoint, double distance)
{
    MobilityHelper().Install(accessPoint);
    const Vector at = station->GetObject<MobilityModel>()->GetPosition();
    accessPoint->GetObject<MobilityModel>()->SetPosition({at.x, at.y + distance, 0});
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("uplink")));
    NetDeviceContainer devices = wifi.Install(phy, mac, station);
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("uplink")));
    devices.Add(wifi.Install(phy, mac, accessPoint));
    return devices;
}

/// Wired nodes that no uplink reaches yet: routers, each wired to the one host, and bystanders.
struct Wired
{
    Wired(uint32_t routerCount, uint32_t bystanderCount = 0)
    {
        routers.Create(routerCount);
        bystanders.Create(bystanderCount);
        InternetStackHelper().Install(NodeContainer(routers, bystanders, NodeContainer(host)));
        Ipv4AddressHelper addresses("192.0.2.0", "255.255.255.252");
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
        for (uint32_t i = 0; i < routerCount; i++, addresses.NewNetwork())
        {
            addresses.Assign(wire.Install(routers.Get(i), host));
        }
    }

    NodeContainer routers;
    NodeContainer bystanders;
    Ptr<Node> host{CreateObject<Node>()};
    const Ipv4Address address{"192.0.2.2"};
};

/// Makes gateways of the nodes of the first \p count devices.
void
Connect(Network& net, const NetDeviceContainer& lan, uint32_t count = 1)
{
    const auto interfaces = Ipv4AddressHelper("172.16.0.0", "255.255.255.0").Assign(lan);
    for (uint32_t i = 0; i < count; i++)
    {
        net.routing.SetGateway(lan.Get(i)->GetNode(), interfaces.Get(i).second);
    }
}

CASE(TheRouterIsFoundAcrossSwitchesAmongHostsAndOtherGateways)
{
    Network net(Line(4));
    Wired wired(1, 2);
    Connect(net,
            Switched(NodeContainer(NodeContainer(net[0], net[3]), wired.bystanders, wired.routers)),
            2);
    UdpFlow left(net[1], wired.host, wired.address);
    UdpFlow right(net[2], wired.host, wired.address);
    net.RunUntil(5);
    EXPECT(left.received + right.received, ==, 40U);
    EXPECT(net.Protocol(2)->GetGateway(), ==, net.Address(3));
}

CASE(AStationIsAGatewayWhileItIsAssociated)
{
    Network net(Line(2));
    Wired wired(1);
    Connect(net, Associated(net[1], wired.routers.Get(0), 10));
    UdpFlow flow(net[0], wired.host, wired.address, {0});
    UdpFlow own(net[1], wired.host, wired.address, {0, 1});
    net.RunUntil(5);
    EXPECT(flow.received, ==, 20U);
    EXPECT(own.source, ==, Ipv4Address("172.16.0.1"));
    wired.routers.Get(0)->GetObject<MobilityModel>()->SetPosition({1e4, 0, 0});
    net.RunUntil(8);
    EXPECT(net.Protocol(1)->IsGateway(), ==, false);
    EXPECT(net.Protocol(0)->GetGateway(), ==, Ipv4Address::GetAny());
}

/// \return what a run of \p seconds says with the uplink that \p build gives node 1
template <typename Build>
std::pair<std::string, bool>
Complaints(uint32_t routers, double seconds, Build build, const Options& options = {})
{
    return InChild([&] {
        Network net(Line(2), options);
        Wired wired(routers, 2);
        Connect(net, build(net[1], wired));
        UdpFlow flow(net[0], wired.host, wired.address);
        net.RunUntil(seconds);
        std::cerr << "(the run is over)";
    });
}

NetDeviceContainer
SwitchedLan(Ptr<Node> gateway, const Wired& wired)
{
    return Switched(NodeContainer(NodeContainer(gateway), wired.bystanders, wired.routers));
}

CASE(AGatewayThatCannotTellItsNextHopSaysSo)
{
    const auto [several, wentOn] = Complaints(2, 3, SwitchedLan);
    EXPECT(wentOn, ==, false);
    EXPECT_CONTAINS(several, "with several routers (172.16.0.4, 172.16.0.5)");
    EXPECT_CONTAINS(Complaints(0, 3, SwitchedLan).first, "gateway node 1 finds no router");
    EXPECT(Complaints(1, 3, SwitchedLan).first, ==, "(the run is over)");
}

CASE(AnUplinkThatNeverCameUpSaysSo)
{
    const auto outOfRange = [](Ptr<Node> gateway, const Wired& wired) {
        return Associated(gateway, wired.routers.Get(0), 1e4);
    };
    const std::string warning = "aodv-gateway: warning: the uplink of node 1, interface 2, has not";
    EXPECT(Complaints(1, 11, outOfRange).first.find(warning), ==, 0U);
    EXPECT_CONTAINS(Complaints(1, 3, outOfRange).first, "(the run is over)" + warning);
}

CASE(AProbeThatWasNeverAnsweredSaysSo)
{
    const Options options{{{"UplinkProbe", "192.0.2.99"}}};
    EXPECT_CONTAINS(Complaints(1, 6, SwitchedLan, options).first,
                    "its UplinkProbe 192.0.2.99 has never answered");
}

CASE(AGatewayWithdrawsWhileItsProbesGoUnanswered)
{
    for (const std::string discovery : {"Interactive", "Proactive", "Adaptive"})
    {
        for (Stack stack : {Stack::ALONE, Stack::BELOW_STATIC})
        {
            t.Given(discovery + (stack == Stack::ALONE ? "" : " with a static default route"));
            Options options{{{"Discovery", discovery}, {"UplinkProbe", "192.0.2.2"}}};
            options.stack = stack;
            Network net(Line(4), options);
            net.AddInternet({0, 3});
            if (stack == Stack::BELOW_STATIC)
            {
                Ipv4StaticRoutingHelper().GetStaticRouting(net.Ip(0))->SetDefaultRoute("172.16.0.2",
                                                                                       2);
            }
            UdpFlow before(net[1], net.host, net.hostAddress, {1, 120});
            net.RunUntil(6);
            EXPECT(net.Protocol(1)->GetGateway(), ==, net.Address(0));

            // The gateway's own end of the wire stays up.
            net.router->GetObject<Ipv4>()->SetDown(2);
            net.RunUntil(11);
            EXPECT(net.Protocol(0)->IsGateway(), ==, false);
            UdpFlow after(net[1], net.host, net.hostAddress, {13});
            UdpFlow own(net[0], net.host, net.hostAddress, {13});
            net.RunUntil(19);
            EXPECT(after.received + own.received, ==, 40U);

            net.router->GetObject<Ipv4>()->SetUp(2);
            net.RunUntil(20.1);
            EXPECT(net.Protocol(0)->IsGateway(), ==, true);
        }
    }
}

} // namespace

} // namespace ns3::aodvgw::test
