// SPDX-License-Identifier: GPL-2.0-only

// A TCP download survives a walk from one gateway to another, by Mobile IP. The gateways cannot
// hear each other, and for a while the node hears neither.
//
//   gateway 0 (((  node -->        ))) gateway 1
//        \______________ router _______/        the home agent
//                          |
//                        server

#include "ns3/aodv-gateway-helper.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/waypoint-mobility-model.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

NetDeviceContainer
InstallRadios(const NodeContainer& manet)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    return wifi.Install(phy, mac, manet);
}

void
Place(Ptr<Node> node, const NodeContainer& gateways)
{
    MobilityHelper().Install(gateways);
    gateways.Get(1)->GetObject<MobilityModel>()->SetPosition({120, 0, 0});
    auto walk = CreateObject<WaypointMobilityModel>();
    walk->AddWaypoint({Seconds(0), {10, 0, 0}});
    walk->AddWaypoint({Seconds(20), {110, 0, 0}});
    node->AggregateObject(walk);
}

void
PrintRegistration(Ptr<PacketSink> sink, Ipv4Address, Ipv4Address careOf)
{
    std::cout << Now().As(Time::S) << ": registered at " << careOf << ", " << sink->GetTotalRx()
              << " bytes so far\n";
}

} // namespace

int
main(int argc, char* argv[])
{
    uint64_t bytes = 2000000;
    CommandLine cmd(__FILE__);
    cmd.AddValue("bytes", "Size of the download", bytes);
    cmd.Parse(argc, argv);
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(16384));

    Ptr<Node> node = CreateObject<Node>();
    NodeContainer gateways;
    gateways.Create(2);
    const NodeContainer manet(NodeContainer(node), gateways);
    Ptr<Node> router = CreateObject<Node>();
    Ptr<Node> server = CreateObject<Node>();
    Place(node, gateways);

    AodvGatewayHelper routing;
    routing.Set("Forwarding", StringValue("Tunnel"));
    InternetStackHelper stack;
    stack.Install(NodeContainer(router, server));
    stack.SetRoutingHelper(routing);
    stack.Install(manet);
    const auto radios = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(InstallRadios(manet));

    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("5ms"));
    Ipv4AddressHelper addresses("172.16.0.0", "255.255.255.0");
    const auto lan = addresses.Assign(wire.Install(router, server));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(server->GetObject<Ipv4>())
        ->SetDefaultRoute(lan.GetAddress(0), 1);
    for (auto gateway = gateways.Begin(); gateway != gateways.End(); ++gateway)
    {
        addresses.NewNetwork();
        routing.SetGateway(*gateway,
                           addresses.Assign(wire.Install(*gateway, router)).Get(0).second);
    }
    Ptr<aodvgw::HomeAgent> agent = routing.InstallHomeAgent(router, node);

    const InetSocketAddress address(radios.GetAddress(0), 80);
    BulkSendHelper sender("ns3::TcpSocketFactory", address);
    sender.SetAttribute("MaxBytes", UintegerValue(bytes));
    sender.Install(server).Start(Seconds(1));
    auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(node).Get(0));
    agent->TraceConnectWithoutContext("Registration", MakeBoundCallback(&PrintRegistration, sink));

    Simulator::Stop(Seconds(45));
    Simulator::Run();
    const uint64_t received = sink->GetTotalRx();
    Simulator::Destroy();
    std::cout << "The node received " << received << " of " << bytes << " bytes\n";
    return received == bytes ? 0 : 1;
}
