// SPDX-License-Identifier: GPL-2.0-only

// A node sends to a wired host through two relays and a gateway.
//
//   source ))) relay ))) relay ))) gateway --- host

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-gateway-stats.h"
#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string discovery = "Interactive";
    CommandLine cmd(__FILE__);
    cmd.AddValue("discovery", "Interactive, Reactive, Proactive, Hybrid or Adaptive", discovery);
    cmd.Parse(argc, argv);

    NodeContainer manet;
    manet.Create(4);
    Ptr<Node> source = manet.Get(0);
    Ptr<Node> gateway = manet.Get(3);
    Ptr<Node> host = CreateObject<Node>();

    // At 40 m each radio hears only the next.
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(40));
    mobility.Install(manet);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    NetDeviceContainer radios = wifi.Install(phy, mac, manet);

    AodvGatewayHelper routing;
    routing.Set("Discovery", StringValue(discovery));
    InternetStackHelper stack;
    stack.Install(host);
    stack.SetRoutingHelper(routing);
    stack.Install(manet);

    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    Ipv4InterfaceContainer wired =
        Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(wire.Install(gateway, host));
    routing.SetGateway(gateway, wired.Get(0).second);

    const InetSocketAddress address(wired.GetAddress(1), 9);
    UdpClientHelper client(address);
    client.SetAttribute("MaxPackets", UintegerValue(100));
    client.SetAttribute("Interval", TimeValue(Seconds(0.1)));
    client.Install(source).Start(Seconds(1));
    PacketSinkHelper("ns3::UdpSocketFactory", address).Install(host);

    AodvGatewayStats stats;
    stats.InstallAll();
    Simulator::Stop(Seconds(12));
    Simulator::Run();
    std::cout << stats << '\n';
    Simulator::Destroy();
    return stats.GetDelivered() > 0 ? 0 : 1;
}
