// SPDX-License-Identifier: GPL-2.0-only

// Routing by residual energy. Counting hops wears out one of three relays; a node cost that grows
// as the battery drains shares the work among them.

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-gateway-stats.h"
#include "ns3/core-module.h"
#include "ns3/energy-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::energy // where later releases keep batteries
{
}

using namespace ns3;
using namespace ns3::energy;

/// A radio that draws 380 mA to send and 1 mA otherwise. It ends the run at a fifth of its battery.
struct Radio : SimpleDeviceEnergyModel
{
    void OnTxBegin(Ptr<const Packet>, double)
    {
        battery->UpdateEnergySource();
        SetCurrentA(0.38);
    }

    void OnTxEnd(Ptr<const Packet>)
    {
        if (battery->GetEnergyFraction() < 0.2)
        {
            Simulator::Stop();
        }
        SetCurrentA(0.001);
    }

    EnergySource* battery{nullptr};
};

/// \return the seconds until the first relay has a fifth of its energy left
double
Run(const std::string& pathMetric)
{
    NodeContainer manet;
    manet.Create(5);
    MobilityHelper().Install(manet);
    const std::vector<Vector> places{{0, 0, 0}, {80, 0, 0}, {40, -9, 0}, {40, 0, 0}, {40, 9, 0}};
    for (uint32_t i = 0; i < manet.GetN(); i++)
    {
        manet.Get(i)->GetObject<MobilityModel>()->SetPosition(places[i]);
    }
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    NetDeviceContainer radios = wifi.Install(phy, mac, manet);

    AodvGatewayHelper routing;
    routing.Set("PathMetric", StringValue(pathMetric));
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    stack.Install(manet);
    const auto addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);

    BasicEnergySourceHelper batteries;
    batteries.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(1));
    for (uint32_t relay = 2; relay < manet.GetN(); relay++)
    {
        Ptr<EnergySource> battery = batteries.Install(manet.Get(relay)).Get(0);
        auto radio = CreateObject<Radio>();
        radio->battery = PeekPointer(battery);
        radio->SetEnergySource(battery);
        battery->AppendDeviceEnergyModel(radio);
        const std::string path = "/NodeList/" + std::to_string(relay) + "/DeviceList/0/Phy/PhyTx";
        Config::ConnectWithoutContext(path + "Begin", MakeCallback(&Radio::OnTxBegin, radio));
        Config::ConnectWithoutContext(path + "End", MakeCallback(&Radio::OnTxEnd, radio));
        if (pathMetric == "Custom")
        {
            manet.Get(relay)->GetObject<aodvgw::RoutingProtocol>()->SetNodeCost(
                [battery] { return 10 * (1 - battery->GetEnergyFraction()); });
        }
    }

    UdpClientHelper client(addresses.GetAddress(1), 9);
    client.SetAttribute("MaxPackets", UintegerValue(10000));
    client.SetAttribute("Interval", TimeValue(Seconds(0.1)));
    client.Install(manet.Get(0)).Start(Seconds(1));
    UdpServerHelper(9).Install(manet.Get(1));

    AodvGatewayStats stats;
    stats.InstallAll();
    Simulator::Stop(Seconds(200));
    Simulator::Run();
    const double seconds = Simulator::Now().GetSeconds();
    std::cout << pathMetric << ": a battery ran low after " << seconds << " s; " << stats;
    NS_ABORT_MSG_UNLESS(stats.GetIpdr() > 0.95, "a relay must not last by losing packets");
    Simulator::Destroy();
    return seconds;
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const double byHops = Run("HopCount");
    return Run("Custom") > 1.5 * byHops ? 0 : 1;
}
