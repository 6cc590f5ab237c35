// SPDX-License-Identifier: GPL-2.0-only

// AodvGatewayStats while interfaces fail, and nodes, stacks and helpers come late.

#include "aodv-gateway-stats-fixture.h"
#include "aodv-gateway-test-network.h"

#include "ns3/ipv4-static-routing.h"
#include "ns3/simulator.h"

namespace ns3::aodvgw::test
{

namespace
{

CASE(StatsCountWhatIsSentWhileAnInterfaceHasFailed)
{
    for (const std::string& routing : ROUTINGS)
    {
        for (const std::string failure : {"down", "address removed"})
        {
            if (routing == "olsr" && failure != "down")
            {
                continue; // ns-3's OLSR aborts on a route through an interface without an address
            }
            for (const std::string binding : {"any", "address", "device"})
            {
                t.Given(routing + ", " + failure + ", bound to " + binding);
                Lan lan(routing);
                AodvGatewayStats stats;
                stats.InstallAll();
                UdpFlow flow(lan[0], lan[1], lan.Address(1), {8, 40});
                const UdpFlow broadcast(lan[0], lan[1], "10.7.0.255", {8, 40});
                if (binding == "address")
                {
                    flow.sender =
                        Socket::CreateSocket(lan[0], TypeId::LookupByName("ns3::UdpSocketFactory"));
                    flow.sender->Bind(InetSocketAddress(lan.Address(0), 7));
                }
                else if (binding == "device")
                {
                    flow.sender->BindToNetDevice(lan.Ip(0)->GetNetDevice(1));
                }
                RunUntil(9.95);
                if (failure == "down")
                {
                    lan.Ip(0)->SetDown(1);
                }
                else
                {
                    lan.Ip(0)->RemoveAddress(1, 0);
                }
                RunUntil(11.95);
                EXPECT(flow.received, ==, 20U);
                EXPECT_COUNTS(stats, 40, flow.received);
                EXPECT(stats.GetDataTransmissions(), ==, 20U);
            }
        }
    }
}

CASE(StatsCountOnWhenAnInterfaceReturns)
{
    for (const std::string routing : {"ours", "ours in a list", "static"})
    {
        for (const uint32_t failing : {0, 1})
        {
            t.Given(routing + ", node " + std::to_string(failing));
            Lan lan(routing);
            AodvGatewayStats stats;
            stats.InstallAll();
            const UdpFlow flow(lan[0], lan[1], lan.Address(1), {1, 100});
            At(1.95, [&] { lan.Ip(failing)->SetDown(1); });
            At(2.95, [&] { lan.Ip(failing)->SetUp(1); });
            RunUntil(15);
            EXPECT(flow.received, >, 50U);
            EXPECT(flow.received, <, 100U);
            EXPECT_COUNTS(stats, 100, flow.received);
        }
    }
}

CASE(StatsTakeNoRefusedRegistrationForData)
{
    Network net(Line(2));
    net.AddInternet({1});
    net.AddHomeAgent(0);
    // The router's interfaces are the loopback, the host's wire and the uplink.
    const auto router = net.router->GetObject<Ipv4>();
    uint32_t requests = 0;
    Trace<const Ipv4Header&, Ptr<const Packet>, uint32_t>(router,
                                                          "LocalDeliver",
                                                          [&](const auto&, auto, auto) {
                                                              router->SetDown(2);
                                                              ++requests;
                                                          });
    AodvGatewayStats stats;
    stats.InstallAll();
    const UdpFlow flow(net[0], net.host, net.hostAddress);
    net.RunUntil(8);
    EXPECT(requests, ==, 1U);
    EXPECT_COUNTS(stats, 20, flow.received);
}

CASE(StatsWatchNodesStacksAndInterfacesThatAreMadeLate)
{
    for (const std::string routing : {"ours", "aodv", "olsr", "static"})
    {
        // Of node, stack and interface, this many are there from the start.
        for (const int early : {0, 1, 2})
        {
            if (routing == "olsr" && early > 0)
            {
                continue; // ns-3's OLSR uses only the interfaces that its node starts with
            }
            t.Given(routing + ", " + std::to_string(early) + " steps taken early");
            Lan lan(routing, 0);
            const auto build = [&](int from, int to) {
                for (int step = from; step < to; ++step)
                {
                    for (const uint32_t node : {0, 1})
                    {
                        step == 0   ? lan.AddNode()
                        : step == 1 ? lan.AddStack(node)
                                    : lan.AddInterface(node);
                    }
                }
            };
            build(0, early);
            AodvGatewayStats stats;
            stats.InstallAll();
            std::optional<UdpFlow> there;
            std::optional<UdpFlow> back;
            At(5, [&] {
                build(early, 3);
                there.emplace(lan[0], lan[1], lan.Address(1), Pace{5, 20, 0.5});
                back.emplace(lan[1], lan[0], lan.Address(0), Pace{5.2, 20, 0.5});
            });
            RunUntil(16);
            EXPECT(there->received, >=, 5U);
            EXPECT(back->received, >=, 5U);
            EXPECT_COUNTS(stats, 40, there->received + back->received);
            EXPECT((stats.GetControlPackets() > 0), ==, (routing != "static"));
        }
    }
}

CASE(StatsLetASimulationRunOutOfEvents)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    Simulator::Run();
    EXPECT(Now(), ==, Seconds(1 + 19 * 0.1) + MilliSeconds(3));
    EXPECT_COUNTS(stats, 20, flow.received);
}

CASE(StatsOfSeveralHelpersAreIndependent)
{
    Lan lan("static", 3);
    AodvGatewayStats all;
    AodvGatewayStats warm;
    AodvGatewayStats some;
    AodvGatewayStats late;
    all.InstallAll();
    all.InstallAll();
    warm.SetStartTime(Seconds(1.95));
    warm.InstallAll();
    some.Install(lan[2]);
    const UdpFlow first(lan[0], lan[1], lan.Address(1));
    const UdpFlow second(lan[2], lan[1], lan.Address(1), {1, 5});
    // One packet is on the medium by then.
    At(2.501, [&] { late.InstallAll(); });
    RunUntil(4);
    EXPECT_COUNTS(all, 25, first.received + second.received);
    EXPECT_COUNTS(warm, 10, 10);
    EXPECT_COUNTS(some, 5, second.received);
    EXPECT_COUNTS(late, 4, 4);
    EXPECT(some.GetDataTransmissions(), ==, 5U);
}

CASE(StatsMayBeInstalledWhilePacketsAreUnderWay)
{
    Lan lan("static");
    AodvGatewayStats stats;
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    At(2.501, [&] { stats.InstallAll(); });
    RunUntil(4);
    EXPECT_COUNTS(stats, 4, 4);
}

CASE(StatsLeaveAWayFromTheStackToItsRouting)
{
    for (const auto& [routing, type] : {std::pair{"ours", "ns3::aodvgw::RoutingProtocol"},
                                        {"aodv", "ns3::aodv::RoutingProtocol"},
                                        {"olsr", "ns3::olsr::RoutingProtocol"}})
    {
        t.Given(routing);
        Lan lan(routing);
        const auto protocol = lan.Ip(0)->GetRoutingProtocol();
        AodvGatewayStats stats;
        stats.InstallAll();
        RunUntil(1);
        const TypeId wanted = TypeId::LookupByName(type);
        EXPECT(lan.Ip(0)->GetRoutingProtocol()->GetObject<Ipv4RoutingProtocol>(wanted),
               ==,
               protocol);
        EXPECT(lan[0]->GetObject<Ipv4RoutingProtocol>(), ==, protocol);
    }
}

CASE(StatsLeaveThisModulesRoutingInPlace)
{
    Lan lan("ours");
    const auto protocol = lan.Ip(0)->GetRoutingProtocol();
    AodvGatewayStats stats;
    stats.InstallAll();
    RunUntil(1);
    EXPECT(lan.Ip(0)->GetRoutingProtocol(), ==, protocol);
}

CASE(StatsFollowAChangeOfRouting)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    At(1.45, [&] { lan.Ip(0)->SetRoutingProtocol(CreateObject<Ipv4StaticRouting>()); });
    At(1.95, [&] { lan.Ip(0)->SetDown(1); });
    RunUntil(4);
    EXPECT(flow.received, ==, 10U);
    EXPECT_COUNTS(stats, 20, flow.received);
}

} // namespace

} // namespace ns3::aodvgw::test
