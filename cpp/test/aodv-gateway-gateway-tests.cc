// SPDX-License-Identifier: GPL-2.0-only

// Finding, choosing and losing gateways.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/config.h"
#include "ns3/ipv4.h"
#include "ns3/uinteger.h"

#include <list>

namespace ns3::aodvgw::test
{

namespace
{

const std::vector<std::string> SCHEMES{"Interactive",
                                       "Reactive",
                                       "Proactive",
                                       "Hybrid",
                                       "Adaptive"};

CASE(EveryCombinationDeliversBothWays)
{
    for (const std::string& discovery : SCHEMES)
    {
        for (const char* selection : {"HopCount", "GatewayCost", "LoadBalance", "Airtime"})
        {
            for (const char* forwarding : {"DefaultRoute", "Tunnel"})
            {
                for (const char* locate : {"Prefix", "Search"})
                {
                    t.Given(discovery + ", " + selection + ", " + forwarding + ", " + locate);
                    Network net(Line(3),
                                {{{"Discovery", discovery},
                                  {"Selection", selection},
                                  {"Forwarding", forwarding},
                                  {"Locate", locate}}});
                    net.AddInternet({2});
                    UdpFlow up(net[0], net.host, net.hostAddress, {1, 5, 2});
                    UdpFlow down(net.host, net[0], net.Address(0), {10, 3});
                    net.RunUntil(12);
                    EXPECT(up.received, ==, 5U);
                    EXPECT(down.received, ==, 3U);
                }
            }
        }
    }
}

CASE(UsersLeaveAGatewayWhoseUplinkIsDown)
{
    for (const std::string& discovery : SCHEMES)
    {
        t.Given(discovery);
        Network net(Line(5), {{{"Discovery", discovery}}});
        net.AddInternet({0, 4});
        UdpFlow flow(net[1], net.host, net.hostAddress, {7, 100});
        net.RunUntil(10.05);
        EXPECT(net.Protocol(1)->GetGateway(), ==, net.Address(0));
        net.Ip(0)->SetDown(2);
        net.RunUntil(18);
        EXPECT(net.Protocol(0)->IsGateway(), ==, false);
        EXPECT(net.Protocol(1)->GetGateway(), ==, net.Address(4));
        EXPECT(net.handoffs[1], >=, 1U);
        EXPECT(flow.received, >=, 97U);
    }
}

CASE(AHostReachesANodeThroughAGatewayThatItDoesNotUse)
{
    Network net(Line(5));
    net.AddInternet({4, 0});
    TcpTransfer download(net.host, net[1], net.Address(1), 20000);
    net.RunUntil(8);
    EXPECT(download.received, ==, 20000U);
    EXPECT(net.Protocol(1)->GetGateway(), ==, net.Address(0));
}

CASE(TheTableShowsHostDefaultGatewayAndNextHop)
{
    Network net(Line(3), {{{"Locate", "Search"}}});
    net.AddInternet({2});
    UdpFlow flow(net[0], net.host, net.hostAddress, {1, 100});
    net.RunUntil(10);
    std::istringstream lines(net.Table(0));
    std::map<std::string, std::string> leadsTo;
    for (std::string line, from, to; std::getline(lines, line);)
    {
        std::istringstream(line) >> from >> to;
        leadsTo[from] = to;
    }
    EXPECT(leadsTo["192.0.2.2"], ==, "default");
    EXPECT(leadsTo["default"], ==, "10.1.0.3");
    EXPECT(leadsTo["10.1.0.3"], ==, "10.1.0.2");
}

CASE(ATunnelKeepsTheSourcesChoiceAtARelayWithAnotherGateway)
{
    for (const auto& [forwarding, exit] : {std::pair{"Tunnel", 0U}, {"DefaultRoute", 4U}})
    {
        t.Given(forwarding);
        // Source 3 reaches gateway 0 through 2 and 1. Gateway 4 appears beside relay 2, whose
        // requests go no further than their first ring, so the source never hears of it.
        Network net(
            {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {2, 9}},
            {{{"Discovery", "Hybrid"}, {"AdvertisementZone", "1"}, {"Forwarding", forwarding}}});
        net.AddInternet({0, 4});
        uint32_t wrapped = 0;
        Trace<const Ipv4Header&, Ptr<const Packet>, uint32_t>(
            net.Ip(2),
            "UnicastForward",
            [&](auto header, auto, auto) { wrapped += header.GetProtocol() == IP_IN_IP; });
        UdpFlow flow(net[3], net.host, net.hostAddress, {1, 150});
        net.RunUntil(3);
        net.MoveTo(4, 2, 1);
        net.RunUntil(10.95);
        net.uplinked.clear();
        wrapped = 0;
        net.RunUntil(17);
        EXPECT(net.Protocol(2)->GetGateway(), ==, net.Address(4));
        EXPECT(net.uplinked[exit], ==, 50U);
        EXPECT(wrapped, ==, exit == 0 ? 50U : 0U);
    }
}

CASE(FullSegmentsAndFragmentsPassATunnel)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Network net(Line(3), {{{"Forwarding", "Tunnel"}}});
    net.AddInternet({2});
    net.AddHomeAgent(0);
    for (uint32_t node = 0; node < 3; node++)
    {
        net.Ip(node)->GetNetDevice(1)->SetMtu(1500);
    }
    UdpFlow largeUp(net[0], net.host, net.hostAddress, {2, 5, 0.2, 4000});
    UdpFlow largeDown(net.host, net[0], net.Address(0), {4, 5, 0.2, 4000});
    TcpTransfer upload(net[0], net.host, net.hostAddress, 50000, 6);
    TcpTransfer download(net.host, net[0], net.Address(0), 50000, 9);
    net.RunUntil(15);
    EXPECT(largeUp.received, ==, 5U);
    EXPECT(largeDown.received, ==, 5U);
    EXPECT(upload.received, ==, 50000U);
    EXPECT(download.received, ==, 50000U);
}

CASE(LoadBalanceSharesEightSourcesBetweenTwoGatewaysAndSettles)
{
    for (const char* discovery : {"Reactive", "Proactive"})
    {
        t.Given(discovery);
        Layout layout{{-1, 0}, {1, 0}};
        for (int i = 0; i < 8; i++)
        {
            layout.emplace_back(0, 0.1 * i - 0.35);
        }
        Network net(
            layout,
            {{{"Discovery", discovery}, {"Selection", "LoadBalance"}, {"Forwarding", "Tunnel"}}});
        net.AddInternet({0, 1});
        std::list<UdpFlow> flows;
        for (uint32_t node = 2; node < 10; node++)
        {
            flows.emplace_back(net[node], net.host, net.hostAddress, Pace{1 + 0.01 * node, 120, 1});
        }
        net.RunUntil(60);
        const auto settled = net.handoffs;
        net.uplinked.clear();
        net.RunUntil(120);
        EXPECT(net.handoffs == settled, ==, true);
        EXPECT(net.uplinked[0], >=, 3 * 60U);
        EXPECT(net.uplinked[1], >=, 3 * 60U);
    }
}

} // namespace

} // namespace ns3::aodvgw::test
