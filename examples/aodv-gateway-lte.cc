// SPDX-License-Identifier: GPL-2.0-only

// Two gateways reach the Internet over LTE. A node exchanges packets with a server, and moves to
// the second gateway when the first loses its cell. The LTE core carries packets only to a UE's own
// address, so the answers come through the gateways' NAT.
//
//   node ))) gateway 0 ~~~~~~~~~~~~~~~~~ eNB -- PGW -- router -- server
//        ))) relay ))) gateway 1 ~~~~~~~ eNB ---/

#include "ns3/aodv-gateway-helper.h"
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

void
Place(const NodeContainer& nodes, const std::vector<Vector>& positions)
{
    MobilityHelper().Install(nodes);
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        nodes.Get(i)->GetObject<MobilityModel>()->SetPosition(positions.at(i));
    }
}

NetDeviceContainer
InstallRadios(const NodeContainer& manet)
{
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    return wifi.Install(phy, mac, manet);
}

void
SetDefaultRoute(Ptr<Node> node, const Ipv4InterfaceContainer& link, uint32_t end)
{
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(node->GetObject<Ipv4>())
        ->SetDefaultRoute(link.GetAddress(1 - end), link.Get(end).second);
}

void
PrintMove(const aodvgw::LostFlow& flow)
{
    std::cout << Now().As(Time::S) << ": the flow moves to gateway " << flow.newGateway << "\n";
}

void
Count(uint32_t* echoes, Ptr<const Packet>)
{
    ++*echoes;
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    auto lte = CreateObject<LteHelper>();
    auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    NodeContainer manet;
    NodeContainer cells;
    NodeContainer wired;
    manet.Create(4);
    cells.Create(2);
    wired.Create(2);
    const NodeContainer gateways(manet.Get(0), manet.Get(3));
    Ptr<Node> node = manet.Get(1);
    Ptr<Node> router = wired.Get(0);
    Ptr<Node> server = wired.Get(1);
    Place(manet, {{0, 0, 0}, {40, 0, 0}, {80, 0, 0}, {120, 0, 0}});
    Place(cells, {{-10, 0, 5}, {130, 0, 5}});

    AodvGatewayHelper routing;
    routing.Set("Nat", BooleanValue(true));
    // Optional: it also notices a failure behind the cell, of which the UE hears nothing.
    routing.Set("UplinkProbe", Ipv4AddressValue("192.0.2.2"));
    InternetStackHelper stack;
    stack.Install(wired);
    stack.SetRoutingHelper(routing);
    stack.Install(manet);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(InstallRadios(manet));

    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    Ipv4AddressHelper addresses("192.0.2.0", "255.255.255.252");
    const auto toCore = addresses.Assign(wire.Install(core->GetPgwNode(), router));
    addresses.NewNetwork();
    const auto toServer = addresses.Assign(wire.Install(router, server));
    SetDefaultRoute(core->GetPgwNode(), toCore, 0);
    SetDefaultRoute(router, toCore, 1);
    SetDefaultRoute(server, toServer, 1);

    const NetDeviceContainer stations = lte->InstallEnbDevice(cells);
    const NetDeviceContainer modems = lte->InstallUeDevice(gateways);
    const Ipv4InterfaceContainer uplinks = core->AssignUeIpv4Address(modems);
    for (uint32_t i = 0; i < gateways.GetN(); i++)
    {
        lte->Attach(modems.Get(i), stations.Get(i));
        routing.SetGateway(gateways.Get(i), uplinks.Get(i).second);
    }
    node->GetObject<aodvgw::RoutingProtocol>()->TraceConnectWithoutContext(
        "FlowLost",
        MakeCallback(&PrintMove));

    constexpr uint32_t REQUESTS = 60;
    UdpEchoServerHelper(7).Install(server);
    UdpEchoClientHelper client(toServer.GetAddress(1), 7);
    client.SetAttribute("MaxPackets", UintegerValue(REQUESTS));
    client.SetAttribute("Interval", StringValue("0.1s"));
    ApplicationContainer application = client.Install(node);
    application.Start(Seconds(1));
    uint32_t echoes = 0;
    application.Get(0)->TraceConnectWithoutContext("Rx", MakeBoundCallback(&Count, &echoes));

    Simulator::Schedule(Seconds(3),
                        &MobilityModel::SetPosition,
                        cells.Get(0)->GetObject<MobilityModel>(),
                        Vector(-1e6, 0, 5));
    Simulator::Stop(Seconds(9));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << "The node got " << echoes << " of " << REQUESTS << " echoes\n";
    // The UE takes 2.2 s to declare its radio link failed, and what is sent meanwhile is lost.
    return echoes >= 35 ? 0 : 1;
}
