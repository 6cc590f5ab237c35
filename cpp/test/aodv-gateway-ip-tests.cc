// SPDX-License-Identifier: GPL-2.0-only

// Living with ns-3's IP layer.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv4.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/random-variable-stream.h"

namespace ns3::aodvgw::test
{

namespace
{

const std::map<std::string, Stack> STACKS{{"alone", Stack::ALONE},
                                          {"above static routing", Stack::ABOVE_STATIC},
                                          {"below static routing", Stack::BELOW_STATIC},
                                          {"with global routing", Stack::WITH_GLOBAL}};

CASE(EveryStackAndUplinkCarriesUdpTcpAndPing)
{
    for (const auto& [name, stack] : STACKS)
    {
        for (bool csma : {false, true})
        {
            t.Given(name + (csma ? ", CSMA" : ", point-to-point"));
            Options options{{}, stack};
            options.csmaUplinks = csma;
            Network net(Line(3), options);
            net.AddInternet({2});
            Ping outward(net[0], net.hostAddress, 3);
            Ping inward(net.host, net.Address(1), 3);
            UdpFlow local(net[0], net[2], net.Address(2), {4});
            UdpFlow gatewaysOwn(net[2], net.host, net.hostAddress, {4});
            TcpTransfer upload(net[0], net.host, net.hostAddress, 10000, 6);
            TcpTransfer download(net.host, net[0], net.Address(0), 10000, 8);
            net.RunUntil(12);
            EXPECT(outward.replies, ==, 3U);
            EXPECT(inward.replies, ==, 3U);
            EXPECT(local.received, ==, 20U);
            EXPECT(gatewaysOwn.received, ==, 20U);
            EXPECT(upload.received, ==, 10000U);
            EXPECT(download.received, ==, 10000U);
        }
    }
}

CASE(TcpThatAwaitsARouteConnectsFromTheNodesAddress)
{
    for (double start : {0.0, 1.0})
    {
        Network net(Line(3));
        net.AddInternet({2});
        TcpTransfer local(net[0], net[2], net.Address(2), 1000, start);
        TcpTransfer outbound(net[0], net.host, net.hostAddress, 1000, start);
        net.RunUntil(8);
        EXPECT(local.peer, ==, net.Address(0));
        EXPECT(outbound.peer, ==, net.Address(0));
        EXPECT(local.received + outbound.received, ==, 2000U);
    }
}

CASE(ABoundSocketUsesItsDeviceOrNone)
{
    for (const auto& [name, stack] : STACKS)
    {
        t.Given(name);
        Network net({{0, 0}, {1, 0}, {2, 0}, {-1, 0}}, {{}, stack});
        const auto second = net.AddRadios({0, 3}, "10.2.0.0");
        UdpFlow right(net[0], net[2], net.Address(2));
        right.sender->BindToNetDevice(net.Ip(0)->GetNetDevice(1));
        UdpFlow wrong(net[0], net[2], net.Address(2));
        wrong.sender->BindToNetDevice(second.Get(0));
        net.RunUntil(4);
        EXPECT(right.received, ==, 20U);
        EXPECT(right.source, ==, net.Address(0));
        EXPECT(wrong.received, ==, 0U);
    }
}

CASE(DeliveriesKeepTheWayBackAliveUnderListRouting)
{
    Network net(Line(3), {{{"EnableHello", "false"}}, Stack::ABOVE_STATIC});
    UdpFlow forth(net[0], net[2], net.Address(2), {1, 20, 1});
    UdpFlow back(net[2], net[0], net.Address(0), {20.5, 1});
    net.RunUntil(22);
    EXPECT(forth.received + back.received, ==, 21U);
    EXPECT(net.Sent(MessageKind::RREQ, 5), ==, 0U);
}

CASE(BroadcastDataReachesEachNodeOnce)
{
    for (const char* address : {"10.1.255.255", "255.255.255.255"})
    {
        for (const auto& [flood, copies] : {std::pair{"true", 3U}, {"false", 1U}})
        {
            t.Given(std::string(address) + ", EnableBroadcast " + flood);
            Network net(Line(4), {{{"EnableBroadcast", flood}, {"EnableHello", "false"}}});
            UdpFlow flow(net[0], net[1], address, {1, 5});
            flow.AlsoCountAt(net[2]);
            flow.AlsoCountAt(net[3]);
            net.RunUntil(3);
            EXPECT(flow.received, ==, 5 * copies);
        }
    }
}

CASE(ANodeWithTwoRadiosJoinsTwoChannels)
{
    for (const std::string discovery : {"Interactive", "Reactive", "Proactive", "Adaptive"})
    {
        t.Given(discovery);
        Network net(Line(3), {{{"Discovery", discovery}, {"ManetPrefix", "10.0.0.0/8"}}});
        net.AddRadios({1, 2}, "10.2.0.0");
        net.Ip(2)->SetDown(1);
        net.AddInternet({2});
        UdpFlow across(net[0], net[2], "10.2.0.2");
        UdpFlow back(net[2], net[0], net.Address(0), {4});
        UdpFlow outbound(net[0], net.host, net.hostAddress, {7});
        net.RunUntil(10);
        EXPECT(across.received, ==, 20U);
        EXPECT(back.received, ==, 20U);
        EXPECT(outbound.received, ==, 20U);
    }
}

CASE(AnExcludedInterfaceCarriesNoControlMessage)
{
    Network net({{0, 0}, {1, 0}, {9, 0}}, {{}, Stack::ABOVE_STATIC});
    const auto wire = PointToPointHelper().Install(net[0], net[2]);
    Ipv4AddressHelper("172.20.0.0", "255.255.255.0").Assign(wire);
    net.routing.ExcludeInterface(net[0], 2);
    uint32_t frames = 0;
    Trace<Ptr<const Packet>>(wire.Get(0), "MacTx", [&](auto) { frames++; });
    UdpFlow wireless(net[0], net[1], net.Address(1));
    UdpFlow wired(net[0], net[2], "172.20.0.2", {1, 5, 0.5});
    net.RunUntil(5);
    EXPECT(wireless.received, ==, 20U);
    EXPECT(wired.received, ==, 5U);
    EXPECT(frames, ==, 5U);
}

CASE(InterfacesAndAddressesComeAndGo)
{
    Network net(Line(3));
    UdpFlow before(net[0], net[2], net.Address(2));
    net.RunUntil(4);
    net.Ip(1)->SetDown(1);
    net.RunUntil(10);
    EXPECT(net.SentBy(1, MessageKind::HELLO, 4), ==, 0U);
    net.Ip(1)->SetUp(1);
    UdpFlow after(net[0], net[2], net.Address(2), {11});
    net.RunUntil(14);
    net.Ip(2)->RemoveAddress(1, 0);
    net.RunUntil(15);
    net.Ip(2)->AddAddress(1, Ipv4InterfaceAddress("10.1.0.77", "255.255.0.0"));
    UdpFlow renamed(net[0], net[2], "10.1.0.77", {16});
    net.RunUntil(19);
    EXPECT(before.received, ==, 20U);
    EXPECT(after.received, ==, 20U);
    EXPECT(renamed.received, ==, 20U);
}

/// \return the times of a short run's messages
std::string
Timeline(int64_t stream)
{
    Network net(Line(3), {{{"Discovery", "Hybrid"}}});
    net.routing.AssignStreams(net.nodes, stream);
    net.AddInternet({2});
    UdpFlow flow(net[0], net.host, net.hostAddress);
    net.RunUntil(6);
    std::ostringstream times;
    for (const Message& message : net.messages)
    {
        times << message.kind << "@" << message.time << " ";
    }
    return times.str();
}

CASE(AssignStreamsFixesEveryRandomChoice)
{
    const std::string first = Timeline(500);
    CreateObject<UniformRandomVariable>(); // moves the automatic streams on
    EXPECT(Timeline(500), ==, first);
    EXPECT(Timeline(600), !=, first);
}

} // namespace

} // namespace ns3::aodvgw::test
