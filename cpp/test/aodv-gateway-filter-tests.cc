// SPDX-License-Identifier: GPL-2.0-only

// The data filter, the control filter and SendControl.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/aodv-gateway-stats.h"
#include "ns3/boolean.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::aodvgw::test
{

namespace
{

bool
DropAll(Ptr<const Packet>, const Ipv4Header&)
{
    return false;
}

bool
DropEverySecond(uint32_t* seen, Ptr<const Packet>, const Ipv4Header&)
{
    return ++*seen % 2 == 0;
}

bool
Count(uint32_t* seen, ControlMessage&)
{
    ++*seen;
    return true;
}

ControlMessage
Hello(Ipv4Address from)
{
    ControlMessage hello;
    hello.destination = from;
    return hello;
}

CASE(ADataFilterDropsPacketsInTransitUnderACauseOfItsOwn)
{
    for (const char* discovery : {"Interactive", "Adaptive"})
    {
        t.Given(discovery);
        Network net(Line(3), {{{"Discovery", discovery}}});
        net.AddInternet({2});
        AodvGatewayStats stats;
        stats.InstallAll();
        uint32_t seen = 0;
        net.Protocol(0)->SetDataFilter(MakeCallback(&DropAll)); // its own are not in transit
        net.Protocol(1)->SetDataFilter(MakeBoundCallback(&DropEverySecond, &seen));
        UdpFlow up(net[0], net.host, net.hostAddress);
        net.RunUntil(4);
        EXPECT(seen, ==, 20U);
        EXPECT(up.received, ==, 10U);

        // A gateway sees what comes from the wire, and each of a packet's three fragments.
        net.Protocol(1)->SetDataFilter(
            MakeNullCallback<bool, Ptr<const Packet>, const Ipv4Header&>());
        net.Protocol(2)->SetDataFilter(DropAll);
        UdpFlow down(net.host, net[0], net.Address(0), {4.5, 2, 0.1, 4000});
        net.RunUntil(5);
        net.Protocol(2)->SetDataFilter(nullptr);
        UdpFlow again(net.host, net[0], net.Address(0), {5.5, 3});
        net.RunUntil(7);
        EXPECT(down.received, ==, 0U);
        EXPECT(again.received, ==, 3U);
        EXPECT(net.drops.size(), ==, 1U);
        EXPECT(net.drops[DropReason::FILTERED], ==, 10U + 2 * 3);
        EXPECT(stats.GetFiltered(), ==, 12U);
        EXPECT(stats.GetFiltered() + stats.GetDelivered(), ==, stats.GetGenerated());
    }
}

CASE(TcpOnAFastRadioGetsPastAFilterThatDropsSome)
{
    Options options;
    options.standard = "n";
    options.qos = true;
    Network net(Line(3), options);
    net.Protocol(1)->SetDataFilter(
        [seen = 0](auto, const auto&) mutable { return ++seen % 25 > 0; });
    TcpTransfer transfer(net[0], net[2], net.Address(2), 30000);
    net.RunUntil(6);
    EXPECT(transfer.received, ==, 30000U);
    EXPECT(net.drops[DropReason::FILTERED], >=, 2U);
}

/// \return all that the nodes sent in a run with every kind of extension and of message
std::vector<Message>
RunWith(const Options& options, const RoutingProtocol::ControlFilter& filter)
{
    Network net(Line(4), options);
    net.AddInternet({3});
    net.AddHomeAgent(0);
    for (uint32_t node = 0; node < 4; node++)
    {
        net.Protocol(node)->SetControlFilter(filter);
    }
    UdpFlow up(net[0], net.host, net.hostAddress, {1, 20, 0.25});
    UdpFlow across(net[0], net[2], net.Address(2), {1, 2});
    net.RunUntil(5);
    net.SetLink(2, 3, false);
    net.RunUntil(6);
    return net.messages;
}

CASE(AMessageThatIsWrittenAgainFromItsFieldsKeepsItsBytes)
{
    std::set<MessageKind> kinds;
    // A field that the kind lacks makes it count as changed.
    const auto rewrite = [&kinds](ControlMessage& message) {
        kinds.insert(message.kind);
        (message.kind == MessageKind::RERR ? message.gratuitous : message.noDelete) = true;
        return true;
    };
    for (const auto& [discovery, selection, pathMetric] :
         {std::tuple{"Interactive", "GatewayCost", "HopCount"},
          {"Reactive", "LoadBalance", "Etx"},
          {"Hybrid", "Custom", "Airtime"},
          {"Adaptive", "Airtime", "HopCount"}})
    {
        t.Given(discovery);
        const Options options{{{"Discovery", discovery},
                               {"Selection", selection},
                               {"PathMetric", pathMetric},
                               {"ReplyAck", "true"}}};
        const auto plain = RunWith(options, nullptr);
        const auto filtered = RunWith(options, rewrite);
        EXPECT(filtered.size(), ==, plain.size());
        for (size_t i = 0; i < std::min(plain.size(), filtered.size()); i++)
        {
            EXPECT(plain[i].time == filtered[i].time && plain[i].bytes == filtered[i].bytes,
                   ==,
                   true);
        }
    }
    EXPECT(kinds.size(), ==, static_cast<size_t>(MessageKind::REG_REPLY) + 1);
}

CASE(AControlFilterSeesChangesAndDropsInBothDirections)
{
    for (const bool outgoing : {false, true})
    {
        t.Given(outgoing ? "out" : "in");
        Network net(DIAMOND);
        AodvGatewayStats stats;
        stats.InstallAll();
        uint32_t dropped = 0;
        net.Protocol(1)->SetControlFilter([&](ControlMessage& message) {
            const bool drops = message.kind == MessageKind::RREQ && message.outgoing == outgoing;
            dropped += drops;
            return !drops;
        });
        // Node 2 would answer from its table, and tells node 0 of a longer way than there is.
        net.Protocol(outgoing ? 2 : 0)->SetControlFilter([&](ControlMessage& message) {
            if (message.kind == MessageKind::RREP && message.outgoing == outgoing)
            {
                EXPECT(message.peer, ==, net.Address(outgoing ? 0 : 2));
                EXPECT(message.interface, ==, 1U);
                EXPECT(message.originator, ==, net.Address(0));
                EXPECT(message.hops, ==, 1U);
                message.hops = 6;
            }
            return true;
        });
        net.Protocol(0)->SetAttribute("DestinationOnly", BooleanValue(true));
        UdpFlow flow(net[0], net[3], net.Address(3), {1, 5});
        net.RunUntil(2);
        const RouteInfo route = net.Protocol(0)->GetRoutes().back();
        EXPECT(flow.received, ==, 5U);
        EXPECT(route.destination, ==, net.Address(3));
        EXPECT(route.nextHop, ==, net.Address(2));
        EXPECT(route.hops, ==, 7U);
        EXPECT(net.SentBy(1, MessageKind::RREQ), ==, 0U);
        EXPECT(dropped, >=, 1U);
        EXPECT(net.drops[DropReason::CONTROL_FILTERED], ==, dropped);
        EXPECT(stats.GetFilteredControl(), ==, dropped);
        EXPECT(stats.GetFiltered(), ==, 0U);
    }
}

CASE(AFilterCanChangeThePathCost)
{
    Network net(Line(3), {{{"PathMetric", "Custom"}}});
    net.Protocol(1)->SetControlFilter([&](ControlMessage& message) {
        if (message.kind == MessageKind::RREP && message.outgoing && message.hops == 1)
        {
            EXPECT(message.pathCost.value_or(-1), ==, 1);
            EXPECT(message.extensions.size(), ==, 0U);
            message.pathCost = 7.5;
        }
        return true;
    });
    UdpFlow flow(net[0], net[2], net.Address(2), {1, 1});
    net.RunUntil(2);
    EXPECT(net.Protocol(0)->GetRoutes().at(1).cost, ==, 8.5);
}

CASE(AnExtensionOfTheUsersReachesTheNextFilter)
{
    Network net(Line(2));
    const std::vector<uint8_t> value{1, 2, 3};
    net.Protocol(0)->SetControlFilter([&](ControlMessage& message) {
        message.extensions.push_back({100, value});
        return true;
    });
    uint32_t found = 0;
    net.Protocol(1)->SetControlFilter([&](ControlMessage& message) {
        found += !message.outgoing && message.extensions.size() == 1 &&
                 message.extensions[0].type == 100 && message.extensions[0].value == value;
        message.lifetime += Seconds(1);
        return true;
    });
    Trace<Ptr<const Packet>, MessageKind, Ipv4Address>(
        net.Protocol(1),
        "Rx",
        [&](auto bytes, auto, auto) { EXPECT(bytes->GetSize(), ==, 20U + 2 + 3); });
    net.RunUntil(3);
    EXPECT(found, >=, 2U);
    EXPECT(found, ==, net.SentBy(0, MessageKind::HELLO));
}

CASE(SendControlPutsAMessageOnTheAirAsTheRfcLaysItOut)
{
    Network net(Line(2), {{{"EnableHello", "false"}}});
    uint32_t seen = 0;
    net.Protocol(0)->SetControlFilter(MakeBoundCallback(&Count, &seen));
    EXPECT(net.Protocol(0)->SendControl(Hello(net.Address(0))), ==, true); // before the start
    net.RunUntil(1);
    EXPECT(net.Protocol(1)->GetNeighbours().size(), ==, 1U);

    ControlMessage reply;
    reply.kind = MessageKind::RREP;
    reply.peer = net.Address(1);
    reply.hops = 4;
    reply.destination = "10.1.0.9";
    reply.destinationSeq = 0x0102;
    reply.originator = net.Address(1);
    reply.lifetime = MilliSeconds(0x0304);
    EXPECT(net.Protocol(0)->SendControl(reply), ==, true);
    net.RunUntil(1.1);
    const std::vector<uint8_t> bytes{2, 0, 0, 4, 10, 1, 0, 9, 0, 0, 1, 2, 10, 1, 0, 2, 0, 0, 3, 4};
    EXPECT(net.messages.back().bytes == bytes, ==, true);
    const RouteInfo route = net.Protocol(1)->GetRoutes().back();
    EXPECT(route.destination, ==, reply.destination);
    EXPECT(route.hops, ==, 5U);
    EXPECT(route.seq.value(), ==, 0x0102U);
    EXPECT(seen, ==, 0U);

    net.Ip(0)->SetDown(1);
    EXPECT(net.Protocol(0)->SendControl(reply), ==, false);
    EXPECT(net.Protocol(0)->SendControl(Hello(net.Address(0))), ==, false);
}

CASE(AMessageThatCannotBeSentStopsTheProgramWithTheCause)
{
    using Spoil = void (*)(ControlMessage&);
    const std::vector<std::pair<const char*, Spoil>> faults{
        {"hops is 256, but must be from 0 to 255", [](auto& m) { m.hops = 256; }},
        {"ttl is 0", [](auto& m) { m.ttl = 0; }},
        {"lifetime in ms is -1000", [](auto& m) { m.lifetime = Seconds(-1); }},
        {"destination is 0.0.0.0", [](auto& m) { m.destination = Ipv4Address::GetAny(); }},
        {"gatewayCost is NaN", [](auto& m) { m.gatewayCost = std::nan(""); }},
        {"unreachable is 0", [](auto& m) { m.kind = MessageKind::RERR; }},
        {"no interface 7", [](auto& m) { m.interface = 7; }},
        {"peer must be", [](auto& m) { m.peer = Ipv4Address::GetAny(); }},
        {"extension 64 cannot be 1 bytes",
         [](auto& m) {
             m.extensions.push_back({64, {0}});
         }},
    };
    for (const auto& [cause, spoil] : faults)
    {
        for (const bool inFilter : {false, true})
        {
            const auto [errors, endedWell] = InChild([spoil = spoil, inFilter] {
                Network net(Line(1));
                net.Protocol(0)->SetControlFilter([spoil](ControlMessage& message) {
                    spoil(message);
                    return true;
                });
                ControlMessage hello = Hello(net.Address(0));
                spoil(hello);
                inFilter ? net.RunUntil(2) : void(net.Protocol(0)->SendControl(hello));
            });
            EXPECT(endedWell, ==, false);
            EXPECT_CONTAINS(errors, cause);
            EXPECT_CONTAINS(errors, inFilter ? "SetControlFilter" : "SendControl");
        }
    }
}

CASE(TheTablesFollowTheNetwork)
{
    Network net(Line(3));
    EXPECT(net.Protocol(0)->GetRoutes().size() + net.Protocol(0)->GetNeighbours().size(), ==, 0U);
    UdpFlow flow(net[0], net[2], net.Address(2));
    net.RunUntil(3);
    const auto routes = net.Protocol(0)->GetRoutes();
    EXPECT(routes.size(), ==, 2U);
    for (uint32_t i = 0; i < routes.size(); i++)
    {
        EXPECT(routes[i].destination, ==, net.Address(i + 1));
        EXPECT(routes[i].nextHop, ==, net.Address(1));
        EXPECT(routes[i].interface, ==, 1U);
        EXPECT(routes[i].hops, ==, i + 1);
        EXPECT(routes[i].valid && routes[i].lifetime.IsStrictlyPositive(), ==, true);
    }
    const auto neighbours = net.Protocol(1)->GetNeighbours();
    EXPECT(neighbours.size(), ==, 2U);
    EXPECT(neighbours.at(0).neighbour, ==, net.Address(0));
    EXPECT(neighbours.at(1).neighbour, ==, net.Address(2));
    EXPECT(neighbours.at(1).lastHeard, >, Seconds(2));

    net.SetLink(0, 1, false);
    net.RunUntil(8);
    EXPECT(net.Protocol(0)->GetNeighbours().size(), ==, 0U);
    EXPECT(net.Protocol(0)->GetRoutes().at(1).valid, ==, false);
    EXPECT(net.Protocol(0)->GetRoutes().at(1).lifetime, ==, Time());
}

} // namespace

} // namespace ns3::aodvgw::test
