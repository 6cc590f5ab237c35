// SPDX-License-Identifier: GPL-2.0-only

// A gateway whose uplink is an LTE UE.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/aodv-gateway-stats.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"

namespace ns3::aodvgw::test
{

namespace
{

/// Gives node 0 an LTE uplink to the network's router. \return the cell
Ptr<Node>
AddLte(Network& net, Ptr<LteHelper> lte, bool attach)
{
    auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    const auto wire = Ipv4AddressHelper("198.51.100.0", "255.255.255.0")
                          .Assign(link.Install(core->GetPgwNode(), net.router));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(wire.Get(0).first)
        ->SetDefaultRoute(wire.GetAddress(1), wire.Get(0).second);
    Ptr<Node> cell = CreateObject<Node>();
    MobilityHelper().Install(cell);
    cell->GetObject<MobilityModel>()->SetPosition({0, 100, 0});
    const auto station = lte->InstallEnbDevice(NodeContainer(cell));
    const auto modem = lte->InstallUeDevice(NodeContainer(net[0]));
    net.routing.SetGateway(net[0], core->AssignUeIpv4Address(modem).Get(0).second);
    if (attach)
    {
        lte->Attach(modem.Get(0), station.Get(0));
    }
    return cell;
}

CASE(AnLteGatewayServesUntilItLosesItsCell)
{
    Options options;
    options.wireRate = "100Mbps";
    Network net(Line(4), options);
    net.AddInternet({3});
    auto lte = CreateObject<LteHelper>();
    Ptr<Node> cell = AddLte(net, lte, true);
    UdpFlow own(net[0], net.host, net.hostAddress, {0, 5, 0.1, 50});
    UdpFlow first(net[1], net.host, net.hostAddress, {0.5, 10, 0.1, 50});
    net.RunUntil(2);
    EXPECT(own.received + first.received, ==, 15U);
    EXPECT(net.uplinked[3], ==, 0U);

    cell->GetObject<MobilityModel>()->SetPosition({1e7, 0, 0});
    UdpFlow second(net[1], net.host, net.hostAddress, {4.5, 10, 0.1, 50});
    net.RunUntil(6.5);
    EXPECT(net.Protocol(0)->IsGateway(), ==, false);
    EXPECT(second.received, ==, 10U);
}

CASE(RepliesComeBackOverLteThroughNat)
{
    Options options{{{"Nat", "true"}}};
    options.wireRate = "100Mbps";
    Network net(Line(2), options);
    net.AddInternet({});
    auto lte = CreateObject<LteHelper>();
    AddLte(net, lte, true);
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(net.router->GetObject<Ipv4>())
        ->AddNetworkRouteTo("7.0.0.0", "255.0.0.0", "198.51.100.1", 2);
    AodvGatewayStats stats;
    stats.InstallAll();
    UdpFlow large(net[1], net.host, net.hostAddress, {0.5, 3, 0.1, 3000});
    TcpTransfer transfer(net[1], net.host, net.hostAddress, 10 * 536, 0.5);
    Ping ping(net[1], net.hostAddress, 1);
    net.RunUntil(1.3);
    EXPECT(large.received, ==, 3U);
    EXPECT(transfer.received, ==, 10U * 536);
    EXPECT(transfer.peer, ==, net.Ip(0)->GetAddress(2, 0).GetLocal());
    EXPECT(ping.replies, ==, 1U);
    EXPECT(stats.GetGenerated(), ==, 13U);
    EXPECT(stats.GetDelivered(), ==, 13U);
}

CASE(AnLteDeviceThatIsNeverAttachedSaysSo)
{
    const auto [errors, endedWell] = InChild([] {
        Network net(Line(2));
        net.AddInternet({});
        auto lte = CreateObject<LteHelper>();
        AddLte(net, lte, false);
        net.RunUntil(0.5);
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(errors, "the uplink of node 0, interface 2, has not come up");
}

} // namespace

} // namespace ns3::aodvgw::test
