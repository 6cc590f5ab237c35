// SPDX-License-Identifier: GPL-2.0-only

// A relay claims a route to everywhere and drops what it gets. Its two neighbours listen for it
// to pass their packets on, notice that it does not, and route round it.

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-gateway-stats.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;
using namespace ns3::aodvgw;

constexpr int PATIENCE = 5; // a neighbour that owes this many packets is shunned
std::map<Ipv4Address, Address> g_radioOf;
/// By node and neighbour: the packets handed over since that one was heard to pass any on.
std::map<std::pair<Ptr<Node>, Address>, int> g_owed;

/// The black hole's control filter answers each RREQ with a short, fresh route that it makes up.
bool
Lie(Ptr<RoutingProtocol> self, ControlMessage& message)
{
    if (message.kind == MessageKind::RREQ)
    {
        ControlMessage reply = message; // to the same peer, about the same two nodes
        reply.kind = MessageKind::RREP;
        reply.hops = 1;
        reply.destinationSeq += 100;
        reply.lifetime = Seconds(10);
        self->SendControl(reply);
    }
    return message.kind != MessageKind::RREQ;
}

void
OnSent(Ptr<Node> node, Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface)
{
    Ipv4Header ip;
    packet->PeekHeader(ip);
    for (const RouteInfo& route : node->GetObject<RoutingProtocol>()->GetRoutes())
    {
        if (route.destination == ip.GetDestination() && route.interface == interface &&
            route.hops > 1 && ++g_owed[{node, g_radioOf[route.nextHop]}] == PATIENCE)
        {
            node->GetObject<RoutingProtocol>()->BreakLink(route.nextHop);
        }
    }
}

void
OnOverheard(Ptr<NetDevice> radio,
            Ptr<const Packet>,
            uint16_t,
            const Address& from,
            const Address&,
            NetDevice::PacketType type)
{
    int& owed = g_owed[{radio->GetNode(), from}];
    owed = type == NetDevice::PACKET_OTHERHOST && owed < PATIENCE ? 0 : owed;
}

int
main(int argc, char* argv[])
{
    bool watch = true;
    CommandLine cmd(__FILE__);
    cmd.AddValue("watch", "Whether the honest nodes watch their neighbours", watch);
    cmd.Parse(argc, argv);

    // Nodes 0 to 3 stand in a row. The black hole, node 4, is in reach of 0 and 1.
    NodeContainer manet;
    manet.Create(5);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(40));
    mobility.Install(manet);
    manet.Get(4)->GetObject<MobilityModel>()->SetPosition({20, 30, 0});
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    NetDeviceContainer radios = wifi.Install(phy, mac, manet);
    InternetStackHelper stack;
    stack.SetRoutingHelper(AodvGatewayHelper());
    stack.Install(manet);
    const auto addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);

    auto hole = manet.Get(4)->GetObject<RoutingProtocol>();
    hole->SetControlFilter(MakeBoundCallback(&Lie, hole));
    hole->SetDataFilter([](Ptr<const Packet>, const Ipv4Header&) { return false; });
    g_radioOf[addresses.GetAddress(4)] = radios.Get(4)->GetAddress();
    for (uint32_t i = 0; watch && i < 4; i++)
    {
        Ptr<Node> node = manet.Get(i);
        g_radioOf[addresses.GetAddress(i)] = radios.Get(i)->GetAddress();
        node->GetObject<Ipv4>()->TraceConnectWithoutContext("Tx", MakeBoundCallback(&OnSent, node));
        node->RegisterProtocolHandler(MakeCallback(&OnOverheard), 0x0800, radios.Get(i), true);
        node->GetObject<RoutingProtocol>()->SetControlFilter([node](ControlMessage& message) {
            return message.outgoing || g_owed[{node, g_radioOf[message.peer]}] < PATIENCE;
        });
    }

    UdpClientHelper client(addresses.GetAddress(3), 9);
    client.SetAttribute("Interval", TimeValue(Seconds(0.1)));
    client.SetAttribute("MaxPackets", UintegerValue(100));
    client.Install(manet.Get(0)).Start(Seconds(1));
    UdpServerHelper(9).Install(manet.Get(3));
    AodvGatewayStats stats;
    stats.InstallAll();
    Simulator::Stop(Seconds(12));
    Simulator::Run();
    std::cout << stats;
    Simulator::Destroy();
    return (watch ? stats.GetIpdr() > 0.85 && stats.GetFiltered() : stats.GetIpdr() == 0) ? 0 : 1;
}
