// SPDX-License-Identifier: GPL-2.0-only

// The link layer and ARP.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3::aodvgw::test
{

namespace
{

/// Cuts the link to whichever relay of the diamond node 0 sends through.
void
LoseTheRelayInUse(Network& net)
{
    const uint32_t relay = net.Protocol(0)->GetGatewayNextHop() == net.Address(1) ? 1 : 2;
    net.SetLink(0, relay, false);
}

CASE(FramesForADeadNextHopTakeAnotherRoute)
{
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("30s"));
    for (bool rtsCts : {false, true})
    {
        t.Given(rtsCts ? "RTS/CTS" : "basic access");
        Options options{{{"EnableHello", "false"}}};
        options.rtsCts = rtsCts;
        Network net(DIAMOND, options);
        net.AddInternet({3});
        UdpFlow first(net[0], net.host, net.hostAddress);
        net.RunUntil(3);
        LoseTheRelayInUse(net);
        UdpFlow burst(net[0], net.host, net.hostAddress, {3, 30, 0});
        net.RunUntil(6);
        EXPECT(first.received, ==, 20U);
        EXPECT(burst.received, >=, 28U);
    }
}

CASE(AFullQueueOrAnExpiredFrameBreaksNoLink)
{
    for (const auto& [size, lifetime] : {std::pair{"10p", "30s"}, {"500p", "30ms"}})
    {
        t.Given(std::string(size) + " for " + lifetime);
        Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue(size));
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue(lifetime));
        Options options{{{"EnableHello", "false"}}};
        options.queueDisc = false;
        Network net(Line(3), options);
        UdpFlow steady(net[0], net[2], net.Address(2), {1, 10});
        UdpFlow flood(net[0], net[2], net.Address(2), {2.5, 100, 0});
        UdpFlow after(net[0], net[2], net.Address(2), {3, 10});
        net.RunUntil(5);
        EXPECT(flood.received, <, 20U);
        EXPECT(after.received, ==, 10U);
        EXPECT(net.Sent(MessageKind::RERR) + net.Sent(MessageKind::RREQ, 2), ==, 0U);
    }
}

CASE(OneLostFrameBreaksNoLinkAndLosesNoPacket)
{
    Network net(Line(3), {{{"EnableHello", "false"}}});
    UdpFlow flow(net[0], net[2], net.Address(2), {1, 12, 0.25});
    net.RunUntil(2.49);
    net.SetLink(1, 2, false);
    // The link is back as soon as the relay sends the packet for the second time.
    uint32_t tries = 0;
    Trace<Ptr<const Packet>, Ptr<Ipv4>, uint32_t>(net.Ip(1), "Tx", [&](auto, auto, auto) {
        net.SetLink(1, 2, ++tries > 1);
    });
    net.RunUntil(5);
    EXPECT(flow.received, ==, 12U);
    EXPECT(tries, ==, 7U);
    EXPECT(net.Sent(MessageKind::RERR) + net.Sent(MessageKind::RREQ, 2), ==, 0U);
}

CASE(ArpLosesNothingOfABurst)
{
    Options options{{{"EnableHello", "false"}}};
    options.csmaUplinks = true;
    Network net(Line(3), options);
    net.AddInternet({2});
    UdpFlow local(net[0], net[2], net.Address(2), {1, 30, 0});
    UdpFlow outbound(net[0], net.host, net.hostAddress, {3, 30, 0});
    net.RunUntil(5);
    EXPECT(local.received, ==, 30U);
    EXPECT(outbound.received, ==, 30U);
}

CASE(AFailedArpLookupBlackholesNoNeighbour)
{
    Network net(Line(2), {{{"EnableHello", "false"}}});
    auto cache = net[0]->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
    cache->Add(net.Address(1))->MarkDead();
    UdpFlow flow(net[0], net[1], net.Address(1));
    net.RunUntil(4);
    EXPECT(flow.received, ==, 20U);
}

/// \return Q in the GWADV that a gateway makes some seconds after 60 packets got stuck in it
uint32_t
AdvertisedQueue(Options options, uint8_t priority = 0)
{
    options.attributes = {{"Discovery", "Proactive"},
                          {"Selection", "GatewayCost"},
                          {"EnableHello", "false"}};
    Network net(Line(2), options);
    net.AddInternet({1});
    double time = 0;
    while (net.Sent(MessageKind::GWADV) == 0)
    {
        net.RunUntil(time += 0.1);
    }
    net.RunUntil(time += 0.2);
    net.PutRadioToSleep(1);
    UdpFlow stuck(net[1], net[0], Ipv4Address::GetBroadcast(), {time, 60, 0});
    stuck.sender->SetPriority(priority);
    net.RunUntil(time + 6);
    return net.messages.back().Word(24);
}

CASE(QCountsTheMacQueueAndTheQueueDisc)
{
    for (bool qos : {false, true})
    {
        t.Given(qos ? "QoS" : "no QoS");
        Options options;
        options.qos = qos;
        Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("20p"));
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("30s"));
        EXPECT(AdvertisedQueue(options), ==, 60U);
        options.queueDisc = false;
        EXPECT(AdvertisedQueue(options), ==, 20U);
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("1s"));
        EXPECT(AdvertisedQueue(options), ==, 0U);
    }
}

CASE(QCountsEveryAccessCategory)
{
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("30s"));
    for (uint8_t priority : {1, 5, 7})
    {
        t.Given("priority " + std::to_string(priority));
        Options options;
        options.qos = true;
        EXPECT(AdvertisedQueue(options, priority), ==, 60U);
    }
}

CASE(ARelayWhoseInterfaceIsDownIsLeftWithinASecond)
{
    for (const std::string standard : {"b", "n"})
    {
        for (const std::string discovery : {"Interactive", "Reactive", "Adaptive"})
        {
            for (const std::string hellos : {"true", "false"})
            {
                t.Given("802.11" + standard + ", " + discovery + ", hellos " + hellos);
                Options options{{{"Discovery", discovery}, {"EnableHello", hellos}}};
                options.standard = standard;
                options.qos = standard == "n";
                Network net(DIAMOND, options);
                net.AddInternet({3});
                UdpFlow flow(net[0], net.host, net.hostAddress, {1, 100});
                net.RunUntil(5.05);
                net.Ip(net.Protocol(0)->GetGatewayNextHop() == net.Address(1) ? 1 : 2)->SetDown(1);
                net.RunUntil(12);
                EXPECT(flow.received, >=, 90U);
                EXPECT(flow.received, <, 100U);
            }
        }
    }
}

CASE(HiddenAggregatesBreakNoLink)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", StringValue("1448"));
    Options options;
    options.standard = "ax";
    options.qos = true;
    Network net(Line(4), options);
    net.AddInternet({3});
    TcpTransfer upload(net[0], net.host, net.hostAddress, 100000000);
    net.RunUntil(6);
    EXPECT(upload.received, >, 1000000U);
    EXPECT(net.Sent(MessageKind::GWDSC, 2), ==, 0U);
}

CASE(AnAddbaResponseWhoseAckIsLostAbortsNothing)
{
    for (uint32_t deafFrames : {1, 3, 20})
    {
        t.Given(std::to_string(deafFrames) + " responses without an ACK");
        const auto [errors, endedWell] = InChild([&] {
            Options options;
            options.standard = "ax";
            options.qos = true;
            Network net(Line(2), options);
            // Node 1 misses the ACKs of its responses, and hears all else.
            uint32_t responses = 0;
            auto radio = DynamicCast<WifiNetDevice>(net.Ip(1)->GetNetDevice(1));
            Trace<Ptr<const Packet>, double>(radio->GetPhy(), "PhyTxBegin", [&](auto frame, auto) {
                WifiMacHeader header;
                frame->PeekHeader(header);
                if (header.IsAction() && responses++ < deafFrames)
                {
                    net.SetHeard(0, 1, false);
                    Simulator::Schedule(MicroSeconds(130), &Network::SetHeard, &net, 0, 1, true);
                }
            });
            UdpFlow burst(net[0], net[1], net.Address(1), {2, 30, 0, 4});
            UdpFlow after(net[0], net[1], net.Address(1), {4, 30, 0, 4});
            net.RunUntil(6);
            std::cerr << "asked again " << (responses > 1) << ", got " << after.received;
        });
        EXPECT(endedWell, ==, true);
        EXPECT_CONTAINS(errors, "asked again 1, got 30");
    }
}

CASE(ALateAddbaResponseHoldsNoFrameBack)
{
    Config::SetDefault("ns3::QosTxop::AddBaResponseTimeout", StringValue("10us"));
    Options options;
    options.standard = "ax";
    options.qos = true;
    Network net(Line(6), options);
    Ping ping(net[0], net.Address(5), 8);
    net.RunUntil(9);
    EXPECT(ping.replies, ==, 8U);
}

CASE(EveryStandardCarriesTrafficAndReportsABreak)
{
    for (const std::string standard : {"a", "b", "g", "n", "ax"})
    {
        const bool needsQos = standard == "n" || standard == "ax";
        for (bool qos : needsQos ? std::vector{true} : std::vector{false, true})
        {
            for (const std::string discovery : {"Interactive", "Adaptive"})
            {
                t.Given("802.11" + standard + (qos ? " with QoS, " : ", ") + discovery);
                Options options{{{"Discovery", discovery}}};
                options.standard = standard;
                options.qos = qos;
                Network net(DIAMOND, options);
                net.AddInternet({3});
                TcpTransfer download(net.host, net[0], net.Address(0), 20000);
                UdpFlow flow(net[0], net.host, net.hostAddress, {3, 60});
                net.RunUntil(5.05);
                LoseTheRelayInUse(net);
                net.RunUntil(10);
                EXPECT(download.received, ==, 20000U);
                // Hellos alone would lose 2 s of packets.
                EXPECT(flow.received, >=, 55U);
            }
        }
    }
}

} // namespace

} // namespace ns3::aodvgw::test
