// SPDX-License-Identifier: GPL-2.0-only

// The MACs of the wave module, which ns-3 has until 3.38.

#ifdef AODVGW_HAS_WAVE

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/boolean.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/wave-helper.h"
#include "ns3/wave-mac-helper.h"
#include "ns3/wave-net-device.h"
#include "ns3/wifi-80211p-helper.h"

namespace ns3::aodvgw::test
{

namespace
{

void
OpenServiceChannel(Ptr<WaveNetDevice> device)
{
    // WaveHelper sets the MACs' address too late for their unicast to work.
    for (const auto& [channel, mac] : device->GetMacs())
    {
        mac->GetFrameExchangeManager()->SetAddress(mac->GetAddress());
    }
    device->StartSch(SchInfo(SCH1, true, EXTENDED_CONTINUOUS));
    device->RegisterTxProfile(TxProfile(SCH1, false, 8));
}

NetDeviceContainer
InstallRadios(const NodeContainer& nodes, const std::string& kind)
{
    auto phy = YansWavePhyHelper::Default();
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    if (kind == "WaveNetDevice")
    {
        const auto radios = WaveHelper::Default().Install(phy, QosWaveMacHelper::Default(), nodes);
        for (auto radio = radios.Begin(); radio != radios.End(); ++radio)
        {
            Simulator::Schedule(Seconds(0.1),
                                &OpenServiceChannel,
                                DynamicCast<WaveNetDevice>(*radio));
        }
        return radios;
    }
    YansWifiPhyHelper single;
    single.SetChannel(YansWifiChannelHelper::Default().Create());
    const auto wifi = Wifi80211pHelper::Default();
    return kind == "OCB with QoS" ? wifi.Install(single, QosWaveMacHelper::Default(), nodes)
                                  : wifi.Install(single, NqosWaveMacHelper::Default(), nodes);
}

CASE(TheWaveModulesMacsReportABreak)
{
    for (const std::string kind : {"OCB", "OCB with QoS", "WaveNetDevice"})
    {
        t.Given(kind);
        NodeContainer nodes;
        nodes.Create(4);
        MobilityHelper().Install(nodes);
        const auto move = [&](uint32_t node, double x, double y) {
            nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({x, y, 0});
        };
        move(1, 40, 0);
        move(2, 40, 1e4);
        move(3, 80, 0);
        // Without hellos nothing but the MAC tells of a relay that has left.
        AodvGatewayHelper routing;
        routing.Set("EnableHello", BooleanValue(false));
        InternetStackHelper stack;
        stack.SetRoutingHelper(routing);
        stack.Install(nodes);
        const auto addresses =
            Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(InstallRadios(nodes, kind));
        UdpFlow flow(nodes.Get(0), nodes.Get(3), addresses.GetAddress(3), {1, 40});
        Simulator::Stop(Seconds(3.05));
        Simulator::Run();
        move(1, 40, 1e4);
        move(2, 40, 0);
        Simulator::Stop(Seconds(4));
        Simulator::Run();
        EXPECT(flow.received, ==, 40U);
        Simulator::Destroy();
        Ipv4AddressGenerator::Reset();
    }
}

} // namespace

} // namespace ns3::aodvgw::test

#endif
