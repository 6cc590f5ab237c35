// SPDX-License-Identifier: GPL-2.0-only

// The path metrics on real Wi-Fi, with ns-3's batteries and beside its AODV.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/string.h"

#include <cmath>

/// Where later releases keep the energy framework.
namespace ns3::energy
{
}

namespace ns3::aodvgw::test
{

namespace
{

using namespace ns3::energy;

/// \return the path cost in the last RREP that a node sent, or -1
double
LastCost(const Network& net, uint32_t node)
{
    double cost = -1;
    for (const Message& message : net.messages)
    {
        if (message.node == node && message.kind == MessageKind::RREP &&
            message.bytes.size() == 31 && message.bytes[20] == 70)
        {
            cost = message.Word(27) / 1000.0;
        }
    }
    return cost;
}

/// Gives a node a battery of 100 J, which counts as empty at 10 J, and draws \p watts from it.
Ptr<SimpleDeviceEnergyModel>
AddBattery(Ptr<Node> node, double watts)
{
    BasicEnergySourceHelper sources;
    sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(100));
    sources.Set("BasicEnergySupplyVoltageV", DoubleValue(1));
    const auto source = sources.Install(node).Get(0);
    const auto load = CreateObject<SimpleDeviceEnergyModel>();
    load->SetNode(node);
    load->SetEnergySource(source);
    source->AppendDeviceEnergyModel(load);
    load->SetCurrentA(watts);
    return load;
}

CASE(AirtimeIsWhatAFrameTakesOnAFullLink)
{
    for (const char* standard : {"a", "b", "n", "ax"})
    {
        t.Given(std::string("802.11") + standard);
        Options options{{{"PathMetric", "Airtime"}}};
        options.standard = standard;
        Network net(Line(3), options);
        UdpFlow search(net[0], net[2], net.Address(2), {6, 1});
        net.RunUntil(7);
        const double milliseconds = LastCost(net, 1);
        EXPECT(milliseconds, >, 0);

        // With the headers of UDP, IP and LLC these are 1024 bytes, offered faster than they go.
        const double gap = milliseconds / 1000 * 0.7;
        UdpFlow flood(net[1], net[2], net.Address(2), {7, 800, gap, 988});
        net.RunUntil(7 + 800 * gap);
        const double measured = 800 * gap * 1000 / flood.received;
        EXPECT(std::abs(measured / milliseconds - 1), <, 0.1);
    }
}

CASE(EtxRisesWithTheFramesThatALinkLoses)
{
    Network net(Line(3), {{{"PathMetric", "Etx"}}});
    UdpFlow flow(net[0], net[2], net.Address(2), {6, 120});
    net.RunUntil(7);
    EXPECT(LastCost(net, 1), ==, 1.0);
    // Between hellos, node 2 is deaf to node 1 for moments that only the MAC's retries notice.
    for (int tenth = 70; tenth < 155; tenth++)
    {
        net.RunUntil(tenth / 10.0 + 0.001);
        net.SetHeard(1, 2, false);
        net.RunUntil(tenth / 10.0 + 0.008);
        net.SetHeard(1, 2, true);
    }
    net.RunUntil(18.5);
    EXPECT(flow.received, ==, 120U);
    EXPECT(LastCost(net, 1), >, 1.5);
    EXPECT(LastCost(net, 1), <, 3.0);
}

CASE(EnergyGoesByWhatIsLeftAboveTheSourcesThreshold)
{
    Network net(Line(3), {{{"PathMetric", "Energy"}}});
    const auto load = AddBattery(net[1], 9);
    UdpFlow flow(net[0], net[2], net.Address(2), {8, 1});
    net.RunUntil(5);
    // Some releases charge the time since the last update at the new current.
    net[1]->GetObject<EnergySourceContainer>()->Get(0)->UpdateEnergySource();
    load->SetCurrentA(0);
    net.RunUntil(9);
    EXPECT(flow.received, ==, 1U);
    EXPECT(std::abs(LastCost(net, 1) - 16), <, 0.1);
}

CASE(EnergySparesTheRelayThatRunsDown)
{
    for (uint32_t drained : {1, 2})
    {
        t.Given("node " + std::to_string(drained) + " runs down");
        // Several reviews, since the broadcasts of one may collide.
        Network net(DIAMOND, {{{"PathMetric", "Energy"}, {"PathReviewInterval", "3s"}}});
        AddBattery(net[drained], 2);
        AddBattery(net[3 - drained], 0.1);
        uint32_t relayed = 0;
        UdpFlow flow(net[0], net[3], net.Address(3), {0.5, 150});
        net.RunUntil(12);
        Trace<const Ipv4Header&, Ptr<const Packet>, uint32_t>(net.Ip(3 - drained),
                                                              "UnicastForward",
                                                              [&](auto&&...) { relayed++; });
        net.RunUntil(16);
        EXPECT(flow.received, ==, 150U);
        EXPECT(relayed, >=, 34U);
    }
}

CASE(UnderEveryMetricStockAodvIsSourceRelayAndDestination)
{
    for (const char* metric : {"Etx", "Airtime", "Energy", "Custom"})
    {
        for (uint32_t stock : {0, 1, 2, 3})
        {
            t.Given(metric + std::string(", stock node ") + std::to_string(stock));
            Options options;
            options.stock = {stock};
            Network net(Line(4), options);
            for (uint32_t node = 0; node < 4; node++)
            {
                if (const auto protocol = net.Protocol(node))
                {
                    protocol->SetAttribute("PathMetric", StringValue(metric));
                    protocol->SetAttribute("PathReviewInterval", StringValue("2s"));
                }
            }
            // ns-3's AODV loses packets to ARP while a route is new, so only later ones count.
            UdpFlow opening(net[0], net[3], net.Address(3), {1, 10, 0.5});
            UdpFlow forth(net[0], net[3], net.Address(3), {6, 10, 0.3});
            UdpFlow turning(net[3], net[0], net.Address(0), {7.25, 4, 0.5});
            UdpFlow back(net[3], net[0], net.Address(0), {9.2, 10, 0.3});
            net.RunUntil(13);
            EXPECT(forth.received, ==, 10U);
            EXPECT(back.received, ==, 10U);
            EXPECT(net.drops[DropReason::MALFORMED], ==, 0U);
        }
    }
}

} // namespace

} // namespace ns3::aodvgw::test
