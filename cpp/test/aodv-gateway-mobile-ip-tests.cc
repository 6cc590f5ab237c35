// SPDX-License-Identifier: GPL-2.0-only

// Mobile IP.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/error-model.h"
#include "ns3/ipv4.h"
#include "ns3/pointer.h"

namespace ns3::aodvgw::test
{

namespace
{

constexpr uint32_t BYTES = 250000;

TcpTransfer
Transfer(Network& net, uint32_t node, bool isUpload)
{
    return isUpload ? TcpTransfer(net[node], net.host, net.hostAddress, BYTES, 7)
                    : TcpTransfer(net.host, net[node], net.Address(node), BYTES, 7);
}

template <typename Body>
void
ForEachSchemeAndDirection(Case& t, Body body)
{
    for (const std::string discovery : {"Interactive", "Reactive", "Proactive", "Adaptive"})
    {
        for (bool isUpload : {true, false})
        {
            t.Given(discovery + (isUpload ? ", upload" : ", download"));
            Options options{{{"Discovery", discovery}, {"Forwarding", "Tunnel"}}};
            options.wireRate = "150kbps"; // a transfer lasts, and is quick to simulate
            body(options, isUpload);
        }
    }
}

CASE(TcpSurvivesAMoveBetweenUnconnectedParts)
{
    ForEachSchemeAndDirection(t, [&](const Options& options, bool isUpload) {
        // Gateways 1 and 4 have a relay each. Between the relays is a gap that nobody covers.
        Network net({{2, 0}, {0, 0}, {1, 0}, {4, 0}, {5, 0}}, options);
        net.AddInternet({1, 4});
        Ptr<HomeAgent> agent = net.AddHomeAgent(0);
        TcpTransfer transfer = Transfer(net, 0, isUpload);
        net.RunUntil(10);
        EXPECT(agent->GetCareOfAddress(net.Address(0)), ==, Ipv4Address("172.16.0.1"));
        net.Drive(0, 0.25);
        net.RunUntil(12);
        EXPECT(transfer.received, >, 0U);
        EXPECT(transfer.received, <, BYTES / 2);
        net.RunUntil(20);
        net.Drive(0, 0);
        net.RunUntil(80);
        EXPECT(agent->GetCareOfAddress(net.Address(0)), ==, Ipv4Address("172.16.1.1"));
        EXPECT(transfer.received, ==, BYTES);
    });
}

CASE(TcpSurvivesTheDeathOfItsGateway)
{
    for (const uint32_t interface : {1, 2})
    {
        ForEachSchemeAndDirection(t, [&](const Options& options, bool isUpload) {
            Network net(Line(4), options);
            net.AddInternet({0, 3});
            Ptr<HomeAgent> agent = net.AddHomeAgent(1);
            TcpTransfer transfer = Transfer(net, 1, isUpload);
            net.RunUntil(16);
            EXPECT(agent->GetCareOfAddress(net.Address(1)), ==, Ipv4Address("172.16.0.1"));
            EXPECT(transfer.received, <, BYTES);
            net.Ip(0)->SetDown(interface); // its radio, then its uplink
            net.RunUntil(70);
            EXPECT(agent->GetCareOfAddress(net.Address(1)), ==, Ipv4Address("172.16.1.1"));
            EXPECT(transfer.received, ==, BYTES);
        });
    }
}

CASE(LostRequestsAndRepliesAreRetried)
{
    for (bool losesRequests : {true, false})
    {
        t.Given(losesRequests ? "requests" : "replies");
        Network net(Line(3));
        net.AddInternet({2});
        Ptr<HomeAgent> agent = net.AddHomeAgent(0);
        auto loss = CreateObject<ReceiveListErrorModel>();
        loss->SetList({0, 1});
        Ptr<Ipv4> receiver = losesRequests ? net.router->GetObject<Ipv4>() : net.Ip(2);
        receiver->GetNetDevice(2)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
        UdpFlow down(net.host, net[0], net.Address(0), {8});
        net.RunUntil(11);
        EXPECT(net.SentBy(0, MessageKind::REG_REQUEST), ==, 3U);
        EXPECT(down.received, ==, 20U);
    }
}

CASE(ARegistrationIsRenewedAndLapsesWhenTheNodeIsGone)
{
    Network net(Line(2), {{{"RegistrationLifetime", "10s"}}});
    net.AddInternet({1});
    Ptr<HomeAgent> agent = net.AddHomeAgent(0);
    UdpFlow down(net.host, net[0], net.Address(0), {2, 38, 1});
    net.RunUntil(40);
    EXPECT(down.received, ==, 38U);
    net.MoveTo(0, -9, 0);
    net.RunUntil(51);
    EXPECT(agent->GetCareOfAddress(net.Address(0)), ==, Ipv4Address::GetAny());
}

} // namespace

} // namespace ns3::aodvgw::test
