// SPDX-License-Identifier: GPL-2.0-only

// The cost hooks, and what any hook may do.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/ipv4.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <iostream>
#include <stdexcept>

namespace ns3::aodvgw::test
{

namespace
{

const std::vector<std::string> SCHEMES{"Interactive",
                                       "Reactive",
                                       "Proactive",
                                       "Hybrid",
                                       "Adaptive"};
const std::vector<std::string> SETTERS{"SetNodeCost",
                                       "SetLinkCost",
                                       "SetGatewayCost",
                                       "SetDataFilter",
                                       "SetControlFilter"};

Options
Custom(const std::string& discovery = "Interactive")
{
    return {{{"Discovery", discovery}, {"PathMetric", "Custom"}, {"Selection", "Custom"}}};
}

/// Gives the setter of that name a hook that runs \p body, and returns its result if a cost.
void
SetHook(Ptr<RoutingProtocol> protocol, const std::string& setter, std::function<double()> body)
{
    const auto cost = [body](const auto&...) { return body(); };
    const auto filter = [body](const auto&...) { return body(), true; };
    setter == "SetNodeCost"      ? protocol->SetNodeCost(cost)
    : setter == "SetLinkCost"    ? protocol->SetLinkCost(cost)
    : setter == "SetGatewayCost" ? protocol->SetGatewayCost(cost)
    : setter == "SetDataFilter"  ? protocol->SetDataFilter(filter)
                                 : protocol->SetControlFilter(filter);
}

RouteInfo
RouteTo(const Network& net, uint32_t from, uint32_t to)
{
    for (const RouteInfo& route : net.Protocol(from)->GetRoutes())
    {
        if (route.destination == net.Address(to))
        {
            return route;
        }
    }
    return {};
}

double
Constant(double cost)
{
    return cost;
}

CASE(RoutesGoRoundADearNodeOrLink)
{
    for (const uint32_t dear : {1, 2})
    {
        for (const double cost : {3.0, HUGE_VAL})
        {
            for (const bool isLink : {false, true})
            {
                t.Given(std::to_string(dear) + (isLink ? " link " : " node ") +
                        std::to_string(cost));
                Network net(DIAMOND, Custom());
                net.SetLink(1, 2, false);
                net.Protocol(3 - dear)->SetNodeCost(MakeBoundCallback(&Constant, 0.25));
                for (const uint32_t end : {0, 3})
                {
                    net.Protocol(end)->SetLinkCost([&](const LinkInfo& link) {
                        return isLink && link.neighbour == net.Address(dear) ? cost : 1.5;
                    });
                }
                net.Protocol(dear)->SetNodeCost(MakeBoundCallback(&Constant, isLink ? 0 : cost));
                UdpFlow flow(net[0], net[3], net.Address(3));
                net.RunUntil(3);
                EXPECT(flow.received, ==, 20U);
                EXPECT(RouteTo(net, 0, 3).nextHop, ==, net.Address(3 - dear));
                // Node 0's link, the relay, and the relay's link, for which it has no hook.
                EXPECT(RouteTo(net, 0, 3).cost, ==, 1.5 + 0.25 + 1);
            }
        }
    }
}

CASE(ALinkCostIsToldWhatTheRadioMeasures)
{
    Options options = Custom();
    options.attributes["EnableHello"] = "false";
    Network net(Line(2), options);
    std::vector<LinkInfo> seen;
    net.Protocol(1)->SetLinkCost([&](const LinkInfo& link) { return seen.push_back(link), 1; });
    UdpFlow flow(net[0], net[1], net.Address(1));
    net.RunUntil(3);
    // Already for the first RREQ: ns-3's power of 16.02 dBm, less the network's loss of 60 dB.
    for (const LinkInfo& link : {seen.at(0), net.Protocol(1)->GetNeighbours().at(0)})
    {
        EXPECT(link.neighbour, ==, net.Address(0));
        EXPECT(std::abs(link.signalDbm.value_or(0) + 43.98), <, 0.01);
        EXPECT(link.rate.value_or(0), ==, 2e6);
        EXPECT(link.delivery, >, 0.0);
    }
}

CASE(PacketsLeaveByTheCheapestGatewayUnderEveryScheme)
{
    for (const std::string& discovery : SCHEMES)
    {
        t.Given(discovery);
        Network net(Line(6), {{{"Discovery", discovery}, {"Selection", "Custom"}}});
        net.AddInternet({0, 5});
        uint32_t cheapest = 5;
        // The relays have no hook, and would each take the nearer one.
        net.Protocol(1)->SetGatewayCost([&](const GatewayInfo& gateway) {
            EXPECT(RouteTo(net, 1, gateway.address == net.Address(0) ? 0 : 5).hops,
                   ==,
                   gateway.hops);
            return gateway.address == net.Address(cheapest) ? -1 : HUGE_VAL;
        });
        UdpFlow flow(net[1], net.host, net.hostAddress, {6, 100, 0.25});
        net.RunUntil(25.9);
        EXPECT(net.uplinked[0], <=, 3U);
        const auto gateways = net.Protocol(1)->GetGateways();
        EXPECT(gateways.size(), ==, 2U);
        EXPECT(gateways.back().address, ==, net.Address(5));
        EXPECT(gateways.back().nextHop, ==, net.Address(2));
        EXPECT(gateways.back().hops, ==, 4U);
        EXPECT(gateways.back().neighbours, >=, 5U);
        EXPECT(gateways.back().current && !gateways.front().current, ==, true);
        cheapest = 0;
        net.RunUntil(31);
        EXPECT(net.uplinked[0], >=, 15U);
        EXPECT(flow.received, >=, 99U);
    }
}

CASE(EverySchemeListsTheGatewayInUse)
{
    for (const std::string& discovery : SCHEMES)
    {
        t.Given(discovery);
        Network net(Line(3), {{{"Discovery", discovery}}});
        net.AddInternet({2});
        UdpFlow flow(net[0], net.host, net.hostAddress, {6});
        net.RunUntil(8);
        const auto gateways = net.Protocol(0)->GetGateways();
        EXPECT(gateways.size(), ==, 1U);
        EXPECT(gateways.at(0).address, ==, net.Address(2));
        EXPECT(gateways.at(0).nextHop, ==, net.Address(1));
        EXPECT(gateways.at(0).hops, ==, 2U);
        EXPECT(gateways.at(0).current, ==, true);
    }
}

CASE(ACostThatIsNoneStopsTheProgramWithTheCause)
{
    const std::vector<std::tuple<std::string, double, std::string>> faults{
        {"SetNodeCost", -1, "SetNodeCost returned -1; a cost must be 0 or more"},
        {"SetNodeCost", NAN, "SetNodeCost returned NaN"},
        {"SetLinkCost", -HUGE_VAL, "SetLinkCost returned -inf for 10.1.0.2"},
        {"SetLinkCost", NAN, "SetLinkCost returned NaN for 10.1.0.2"},
        {"SetGatewayCost", NAN, "SetGatewayCost returned NaN for 10.1.0.2"},
    };
    for (const auto& fault : faults)
    {
        const auto [errors, endedWell] = InChild([&fault] {
            Network net(Line(2), Custom());
            net.AddInternet({1});
            SetHook(net.Protocol(0), std::get<0>(fault), [&fault] { return std::get<1>(fault); });
            UdpFlow flow(net[0], net.host, net.hostAddress);
            net.RunUntil(2);
        });
        EXPECT(endedWell, ==, false);
        EXPECT_CONTAINS(errors, "on node 0 at");
        EXPECT_CONTAINS(errors, std::get<2>(fault));
    }
}

CASE(ACostHookThatWouldNeverBeAskedGetsAWarning)
{
    const auto [errors, endedWell] = InChild([] {
        Network net(Line(1));
        net.Protocol(0)->SetNodeCost([] { return 1; });
        net.RunUntil(1);
        net.Protocol(0)->SetGatewayCost([](const GatewayInfo&) { return 1; });
        net.RunUntil(2);
        net.Protocol(0)->SetLinkCost([](const LinkInfo&) { return 1; });
        net.Protocol(0)->SetAttribute("PathMetric", StringValue("Custom"));
        net.RunUntil(3);
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(errors, "SetNodeCost has no effect unless PathMetric is Custom");
    EXPECT_CONTAINS(errors, "SetGatewayCost has no effect unless Selection is Custom");
    EXPECT(Contains(errors, "SetLinkCost"), ==, false);
}

/// What a hook of the relay, node 1, might do.
void
Meddle(Network& net, const std::string& deed, Ptr<Socket> socket)
{
    const auto protocol = net.Protocol(1);
    if (deed == "read")
    {
        NS_ABORT_IF(protocol->GetRoutes().size() < protocol->GetGateways().size());
        NS_ABORT_IF(protocol->GetNeighbours().empty() || net.Table(1).empty());
    }
    else if (deed == "send")
    {
        ControlMessage hello;
        hello.destination = net.Address(1);
        protocol->SendControl(hello);
        socket->SendTo(Create<Packet>(10), 0, InetSocketAddress(net.hostAddress, 9));
    }
    else if (deed == "down")
    {
        net.Ip(1)->SetDown(1);
        Simulator::Schedule(MilliSeconds(50), &Ipv4::SetUp, net.Ip(1), 1);
    }
    else if (deed == "reconfigure")
    {
        protocol->SetAttribute("MaxQueueLen", UintegerValue(50));
        protocol->BreakLink(net.Address(2));
    }
}

CASE(AHookMayCallBackIntoItsNode)
{
    for (const char* discovery : {"Interactive", "Adaptive"})
    {
        for (const std::string& setter : SETTERS)
        {
            for (const std::string deed : {"read", "send", "down", "reconfigure"})
            {
                t.Given(discovery + (", " + setter) + ", " + deed);
                Network net(Line(3), Custom(discovery));
                net.AddInternet({2});
                UdpFlow early(net[0], net.host, net.hostAddress, {1, 10, 0.2});
                UdpFlow own(net[1], net.host, net.hostAddress, {1, 10, 0.2});
                UdpFlow late(net[0], net.host, net.hostAddress, {7, 5});
                net.RunUntil(2);
                uint32_t calls = 0;
                // Each call frees the hook that is running.
                std::function<void()> renew = [&] {
                    SetHook(net.Protocol(1), setter, [&, mine = deed + std::string(20, ' ')] {
                        renew();
                        if (++calls <= 3 && Now() < Seconds(4))
                        {
                            Meddle(net, mine.substr(0, deed.size()), own.sender);
                        }
                        return 1;
                    });
                };
                renew();
                net.RunUntil(9);
                EXPECT(calls, >, 3U);
                EXPECT(late.received, ==, 5U);
            }
        }
    }
}

CASE(AnExceptionLeavesRunAndTheSimulationCanGoOn)
{
    for (const std::string& setter : SETTERS)
    {
        const auto [errors, endedWell] = InChild([&setter] {
            Network net(Line(3), Custom());
            net.AddInternet({2});
            SetHook(net.Protocol(1), setter, [calls = std::make_shared<int>(0)] {
                return ++*calls == 3 ? throw std::runtime_error("the third call") : 1;
            });
            UdpFlow flow(net[0], net.host, net.hostAddress);
            try
            {
                net.RunUntil(4);
            }
            catch (const std::runtime_error& error)
            {
                std::cerr << "caught " << error.what();
                Simulator::Run();
            }
            std::cerr << "; received " << flow.received;
        });
        EXPECT(endedWell, ==, true);
        EXPECT_CONTAINS(errors, setter + " threw an exception");
        EXPECT_CONTAINS(errors, "caught the third call; received 20");
    }
}

CASE(ABrokenLinkIsLeftForAnother)
{
    for (const char* discovery : {"Interactive", "Adaptive"})
    {
        t.Given(discovery);
        Network net(DIAMOND, {{{"Discovery", discovery}}});
        net.AddInternet({3});
        UdpFlow flow(net[0], net.host, net.hostAddress, {2, 60});
        net.RunUntil(4.05);
        const Ipv4Address shunned = net.Protocol(0)->GetGatewayNextHop();
        net.Protocol(0)->SetControlFilter(
            [shunned](ControlMessage& message) { return message.peer != shunned; });
        net.Protocol(0)->BreakLink(shunned);
        net.Protocol(0)->BreakLink("10.1.0.99");
        uint32_t strays = 0;
        net.Protocol(shunned == net.Address(1) ? 1 : 2)
            ->SetDataFilter([&](auto, const auto& header) {
                strays += header.GetSource() == net.Address(0);
                return true;
            });
        net.RunUntil(9);
        EXPECT(strays, ==, 0U);
        EXPECT(flow.received, ==, 60U);
    }
}

} // namespace

} // namespace ns3::aodvgw::test
