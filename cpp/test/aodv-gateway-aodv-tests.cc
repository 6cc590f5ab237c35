// SPDX-License-Identifier: GPL-2.0-only

// Faults that AODV implementations have had.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/nstime.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::aodvgw::test
{

namespace
{

const Options NO_HELLOS{{{"EnableHello", "false"}}};

std::vector<uint8_t>
Rerr(Ipv4Address unreachable, uint8_t sequence)
{
    std::vector<uint8_t> bytes{3, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, sequence};
    unreachable.Serialize(&bytes[4]);
    return bytes;
}

CASE(ARelayWithADeadRouteThroughTheAskerPassesItsRequestOn)
{
    Network net(Line(3), NO_HELLOS);
    UdpFlow before(net[0], net[2], net.Address(2));
    net.RunUntil(2.05);
    net.MoveTo(2, -1, 0);
    net.RunUntil(4);
    UdpFlow after(net[1], net[2], net.Address(2), {4});
    net.RunUntil(7);
    EXPECT(after.received, ==, 20U);
}

CASE(TrafficRevivesNoDeadRoute)
{
    Network net(Line(3), NO_HELLOS);
    UdpFlow flow(net[0], net[2], net.Address(2), {1, 100});
    net.RunUntil(2.05);
    net.SetLink(1, 2, false);
    net.RunUntil(3);
    uint32_t forwarded = 0;
    Trace<const Ipv4Header&, Ptr<const Packet>, uint32_t>(net.Ip(1),
                                                          "UnicastForward",
                                                          [&](auto, auto, auto) { forwarded++; });
    net.RunUntil(11);
    EXPECT(forwarded, ==, 0U);
    EXPECT(net.SentBy(0, MessageKind::RREQ, 2), >, 0U);
}

CASE(AnErrorThatNamesANeighbourLeavesTheLinkToItAlone)
{
    Options options = NO_HELLOS;
    options.silent = {2};
    Network net({{0, 0}, {1, 0}, {-1, 0}}, options);
    UdpFlow flow(net[0], net[1], net.Address(1));
    net.RunUntil(2.05);
    net.Say(2, Rerr(net.Address(1), 200));
    net.RunUntil(4);
    EXPECT(flow.received, ==, 20U);
    EXPECT(net.Sent(MessageKind::RREQ, 2), ==, 0U);
}

CASE(ErrorsAreNotSentForEveryPacket)
{
    Network net(Line(3), NO_HELLOS);
    UdpFlow flow(net[0], net[2], net.Address(2), {1, 400, 0.01});
    net.RunUntil(2);
    net.SetLink(1, 2, false);
    net.RunUntil(5);
    EXPECT(net.SentBy(1, MessageKind::RERR), >, 0U);
    EXPECT(net.SentBy(1, MessageKind::RERR), <=, 10U);
}

CASE(OneSearchServesAllPacketsAndEachIsReported)
{
    Network net(Line(2), NO_HELLOS);
    UdpFlow flow(net[0], net[1], "10.1.9.9", {1, 100, 0.01});
    net.RunUntil(60);
    // Rings of 1, 3, 5 and 7 hops, then RreqRetries network-wide requests.
    EXPECT(net.SentBy(0, MessageKind::RREQ), ==, 6U);
    EXPECT(net.drops[DropReason::BUFFER_FULL], ==, 36U);
    EXPECT(net.drops[DropReason::NO_ROUTE], ==, 64U);
}

CASE(BackOffIsBounded)
{
    Network net({{0, 0}, {9, 0}}, NO_HELLOS);
    net.AddInternet({1});
    UdpFlow flow(net[0], net.host, net.hostAddress, {1, 310, 1});
    net.RunUntil(300);
    net.MoveTo(1, 1, 0);
    net.RunUntil(305);
    EXPECT(flow.received, >=, 25U);
}

CASE(DeletePeriodDecidesHowLongADeadRouteIsKept)
{
    for (const auto& [period, isKept] : {std::pair{"1s", false}, {"100s", true}})
    {
        t.Given(period);
        Network net(Line(3), {{{"EnableHello", "false"}, {"DeletePeriod", period}}});
        UdpFlow flow(net[0], net[2], net.Address(2));
        net.RunUntil(50);
        EXPECT(Contains(net.Table(0), "10.1.0.3"), ==, isKept);
    }
}

CASE(DerivedTimersFollowTheirInputsUntilSet)
{
    Network net(Line(1), {{{"NodeTraversalTime", "10ms"}, {"MyRouteTimeout", "11.2s"}}});
    const auto get = [&](const char* name) {
        TimeValue value;
        net.Protocol(0)->GetAttribute(name, value);
        return value.Get();
    };
    EXPECT(get("NetTraversalTime"), ==, MilliSeconds(700));
    EXPECT(get("PathDiscoveryTime"), ==, MilliSeconds(1400));
    EXPECT(get("MyRouteTimeout"), ==, MilliSeconds(11200));
}

CASE(TheSendBufferFollowsTheSchemeUntilSet)
{
    Network net(Line(1), {{{"Discovery", "Adaptive"}}});
    const auto size = [&] {
        UintegerValue value;
        net.Protocol(0)->GetAttribute("MaxQueueLen", value);
        return value.Get();
    };
    EXPECT(size(), ==, 160U);
    net.Protocol(0)->SetAttribute("MaxQueueLen", UintegerValue(64));
    EXPECT(size(), ==, 64U);
}

CASE(AOneWayLinkIsBlacklistedAndGoneRound)
{
    Network net({{0, 0}, {1, 0}, {0.5, 0.8}}, NO_HELLOS);
    net.SetHeard(1, 0, false);
    UdpFlow flow(net[0], net[1], net.Address(1));
    net.RunUntil(6);
    EXPECT(flow.received, ==, 20U);
}

CASE(ShortMessagesAreCountedAndDropped)
{
    Options options;
    options.silent = {2};
    Network net({{0, 0}, {1, 0}, {-1, 0}}, options);
    UdpFlow flow(net[0], net[1], net.Address(1), {3});
    const std::vector<std::vector<uint8_t>> messages{{},
                                                     {1, 0, 0},
                                                     {2},
                                                     {3, 0, 0, 9, 10, 1, 0, 2},
                                                     {4},
                                                     {5, 0, 0, 0, 1},
                                                     {99, 0, 0, 0}};
    double time = 1;
    for (const auto& bytes : messages)
    {
        net.RunUntil(time += 0.1);
        net.Say(2, bytes);
    }
    net.RunUntil(6);
    EXPECT(net.Protocol(0)->GetMalformedCount(), ==, messages.size());
    EXPECT(net.drops[DropReason::MALFORMED], ==, messages.size());
    EXPECT(flow.received, ==, 20U);
}

} // namespace

} // namespace ns3::aodvgw::test
