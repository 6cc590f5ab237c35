// SPDX-License-Identifier: GPL-2.0-only

// ns-3's tools, and what a study's mistakes lead to.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/config-store.h"
#include "ns3/config.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <array>
#include <fstream>

namespace ns3::aodvgw::test
{

namespace
{

CASE(FlowMonitorCountsEndToEnd)
{
    for (const char* forwarding : {"DefaultRoute", "Tunnel"})
    {
        t.Given(forwarding);
        Network net(Line(3), {{{"Forwarding", forwarding}}});
        net.AddInternet({2});
        net.AddHomeAgent(0);
        FlowMonitorHelper helper;
        // Otherwise it gives a waiting packet up after 10 s, and counts its drop as a second loss.
        helper.SetMonitorAttribute("MaxPerHopDelay", StringValue("60s"));
        Ptr<FlowMonitor> monitor = helper.InstallAll();
        UdpFlow up(net[0], net.host, net.hostAddress, {0.1});
        UdpFlow down(net.host, net[0], net.Address(0), {4});
        UdpFlow nowhere(net[0], net[1], "10.1.9.9", {7, 5});
        net.RunUntil(30);

        std::map<Ipv4Address, std::string> counts;
        auto classifier = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier());
        for (const auto& [id, flow] : monitor->GetFlowStats())
        {
            const auto key = classifier->FindFlow(id);
            if (key.destinationPort != AODV_PORT && key.destinationPort != MOBILE_IP_PORT)
            {
                counts[key.destinationAddress] += std::to_string(flow.txPackets) + " sent " +
                                                  std::to_string(flow.rxPackets) + " received " +
                                                  std::to_string(flow.lostPackets) + " lost";
            }
        }
        EXPECT(counts[net.hostAddress], ==, "20 sent 20 received 0 lost");
        EXPECT(counts[net.Address(0)], ==, "20 sent 20 received 0 lost");
        EXPECT(counts["10.1.9.9"], ==, "5 sent 0 received 5 lost");
    }
}

CASE(FlowMonitorFollowsBothDirectionsThroughNat)
{
    Network net(Line(3), {{{"Nat", "true"}}});
    net.AddInternet({2});
    FlowMonitorHelper helper;
    Ptr<FlowMonitor> monitor = helper.InstallAll();
    TcpTransfer transfer(net[0], net.host, net.hostAddress, 5000);
    net.RunUntil(3);

    uint32_t directions = 0;
    auto classifier = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier());
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        if (classifier->FindFlow(id).destinationPort != AODV_PORT)
        {
            directions++;
            EXPECT(flow.rxPackets, ==, flow.txPackets);
            // The gateway and the router, and on the way back the relay: a tunnel hides it.
            EXPECT(flow.timesForwarded, >=, 2 * flow.rxPackets);
        }
    }
    EXPECT(directions, ==, 2U);
}

/// \return the unicast control packets that FlowMonitor saw, by source and destination
std::string
ControlFlows(const std::set<uint32_t>& stock)
{
    Options options;
    options.stock = stock;
    options.attributes = {{"EnableHello", "false"}, {"GratuitousReply", "false"}};
    Network net(Line(4), options);
    FlowMonitorHelper helper;
    Ptr<FlowMonitor> monitor = helper.InstallAll();
    UdpFlow flow(net[0], net[3], net.Address(3));
    net.RunUntil(4);
    std::ostringstream flows;
    for (const auto& [id, stats] : monitor->GetFlowStats())
    {
        const auto key = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier())->FindFlow(id);
        if (key.destinationPort == AODV_PORT)
        {
            flows << key.sourceAddress << " > " << key.destinationAddress << ": " << stats.rxPackets
                  << " of " << stats.rxBytes << " bytes\n";
        }
    }
    return flows.str();
}

CASE(FlowMonitorShowsTheControlFlowsThatStockAodvShows)
{
    const std::string ours = ControlFlows({});
    const std::string stock = ControlFlows({0, 1, 2, 3});
    EXPECT_CONTAINS(ours, "10.1.0.4 > 10.1.0.3: 1 of 48 bytes");
    EXPECT(ours, ==, stock);
}

CASE(TimersThatContradictEachOtherAreWarnedOfOnce)
{
    const auto [errors, endedWell] = InChild([] {
        Network net(Line(3), {{{"HelloInterval", "5s"}}});
        net.RunUntil(1);
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(errors, "warning: ActiveRouteTimeout is 3 s, but RFC 3561 wants it above");
    EXPECT(errors.find("warning"), ==, errors.rfind("warning"));
}

CASE(ConfigStoreSavesAndLoadsTheSettings)
{
    const std::string file = t.TempFile("settings.txt");
    const auto store = [&](const char* mode) {
        Config::SetDefault("ns3::ConfigStore::Filename", StringValue(file));
        Config::SetDefault("ns3::ConfigStore::FileFormat", StringValue("RawText"));
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
        ConfigStore().ConfigureDefaults();
    };
    const auto [errors, endedWell] = InChild([&] {
        Config::SetDefault("ns3::aodvgw::RoutingProtocol::Discovery", StringValue("Adaptive"));
        Config::SetDefault("ns3::aodvgw::RoutingProtocol::NetDiameter", StringValue("10"));
        store("Save");
        Config::Reset();
        // Some versions of ns-3 cannot load what they saved of their own models.
        std::ifstream saved(file);
        std::string ours;
        for (std::string line; std::getline(saved, line);)
        {
            ours += Contains(line, "aodvgw") ? line + "\n" : "";
        }
        std::ofstream(file) << ours;
        store("Load");
        auto protocol = CreateObject<RoutingProtocol>();
        StringValue discovery;
        TimeValue traversal;
        UintegerValue buffer;
        protocol->GetAttribute("Discovery", discovery);
        protocol->GetAttribute("NetTraversalTime", traversal);
        protocol->GetAttribute("MaxQueueLen", buffer);
        std::cerr << discovery.Get() << " " << traversal.Get().GetMilliSeconds() << " "
                  << buffer.Get();
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(errors, "Adaptive 800 160");
}

#ifdef NS3_LOG_ENABLE
CASE(NsLogShowsWhatTheCoreDoes)
{
    const auto [log, endedWell] = InChild([] {
        LogComponentEnable("AodvGateway", LOG_LEVEL_ALL);
        Network net(Line(2));
        net.AddInternet({1});
        UdpFlow flow(net[0], net.host, net.hostAddress);
        net.RunUntil(2);
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(log, "sent gwdsc to 10.1.255.255");
    EXPECT_CONTAINS(log, "gateway");
}
#endif

CASE(AnImpossibleSettingStopsTheProgramAndIsNamed)
{
    const std::vector<std::array<std::string, 3>> mistakes{
        {"AdvertisementZone", "0", "AdvertisementZone is 0, but must be from 1 to 255"},
        {"TtlStart", "36", "TtlStart is 36, but must be from 1 to NetDiameter (35)"},
        {"Discovery", "Psychic", "must be one of Interactive, Reactive, Proactive, Hybrid"},
        {"HopWeight", "0.5", "HopWeight + LoadWeight + DensityWeight is 1.3, but must be 1"},
    };
    for (const auto& mistake : mistakes)
    {
        const auto [errors, endedWell] = InChild([&] {
            Network net(Line(2), {{{mistake[0], mistake[1]}}});
        });
        EXPECT(endedWell, ==, false);
        EXPECT_CONTAINS(errors, mistake[2]);
    }
}

CASE(AnUplinkThatDoesNotExistStopsTheProgram)
{
    const auto [errors, endedWell] = InChild([] {
        Network net(Line(2));
        net.routing.SetGateway(net[1], 7);
    });
    EXPECT(endedWell, ==, false);
    EXPECT_CONTAINS(errors, "the uplink of node 1 is interface 7, but must be from 1 to 1");
}

} // namespace

} // namespace ns3::aodvgw::test
