// SPDX-License-Identifier: GPL-2.0-only

// AodvGatewayStats over LTE, whose RLC cuts and joins packets and whose core wraps them in UDP.

#include "aodv-gateway-stats-fixture.h"

#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::aodvgw::test
{

namespace
{

Ptr<Node>
NodeAt(double x)
{
    const auto node = CreateObject<Node>();
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition({x, 0, 0});
    node->AggregateObject(place);
    return node;
}

void
SetDefaultRoute(Ptr<Node> node, Ipv4Address router)
{
    Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>())->SetDefaultRoute(router, 1);
}

CASE(StatsCountOnlyTheUsersPacketsOverLte)
{
    for (const std::string rlc : {"RlcUmAlways", "RlcAmAlways"})
    {
        t.Given(rlc);
        Config::SetDefault("ns3::LteEnbRrc::EpsBearerToRlcMapping", StringValue(rlc));
        AodvGatewayStats stats;
        stats.InstallAll();

        const auto lte = CreateObject<LteHelper>();
        const auto core = CreateObject<PointToPointEpcHelper>();
        lte->SetEpcHelper(core);
        const NodeContainer masts(NodeAt(0), NodeAt(2000));
        const auto phone = NodeAt(100);
        const auto host = CreateObject<Node>();
        const auto cells = lte->InstallEnbDevice(masts);
        const auto modem = lte->InstallUeDevice(phone);
        lte->AddX2Interface(masts);
        InternetStackHelper().Install(NodeContainer(phone, host));
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
        const auto wired = Ipv4AddressHelper("192.0.2.0", "255.255.255.0")
                               .Assign(wire.Install(core->GetPgwNode(), host));
        const Ipv4Address phoneAddress = core->AssignUeIpv4Address(modem).GetAddress(0);
        SetDefaultRoute(phone, core->GetUeDefaultGatewayAddress());
        SetDefaultRoute(host, wired.GetAddress(0));
        lte->Attach(modem.Get(0), cells.Get(0));
        lte->HandoverRequest(Seconds(0.35), modem.Get(0), cells.Get(0), cells.Get(1));

        // Small packets share a transport block, and large ones need several, and IP fragments.
        const UdpFlow smallUp(phone, host, wired.GetAddress(1), {0.1, 20, 1e-4, 40});
        const UdpFlow smallDown(host, phone, phoneAddress, {0.1, 20, 1e-4, 40});
        const UdpFlow largeUp(phone, host, wired.GetAddress(1), {0.15, 10, 0.01, 3000});
        const UdpFlow largeDown(host, phone, phoneAddress, {0.15, 10, 0.01, 3000});
        const UdpFlow astray(host, phone, "7.0.0.99", {0.1, 5, 0.01});
        RunUntil(0.4);

        EXPECT(smallUp.received + smallDown.received, ==, 40U);
        EXPECT(largeUp.received + largeDown.received, ==, 20U);
        EXPECT_COUNTS(stats, 65, 60 + astray.received);
        EXPECT(stats.GetDuplicates(), ==, 0U);
        EXPECT(stats.GetDelayQuantile(0).value_or(Time()), >=, MilliSeconds(1));
        Simulator::Destroy();
        Ipv4AddressGenerator::Reset();
    }
}

} // namespace

} // namespace ns3::aodvgw::test
