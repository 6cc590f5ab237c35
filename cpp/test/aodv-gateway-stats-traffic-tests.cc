// SPDX-License-Identifier: GPL-2.0-only

// AodvGatewayStats with the traffic that studies send, and with what it cannot measure.

#include "aodv-gateway-stats-fixture.h"

#include "ns3/boolean.h"
#include "ns3/flow-id-tag.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/udp-header.h"
#include "ns3/uinteger.h"

namespace ns3::aodvgw::test
{

namespace
{

constexpr uint16_t PORT = 9;

InetSocketAddress
To(uint32_t node, uint16_t port = PORT)
{
    return {Lan::Address(node), port};
}

/// A socket that counts what it receives, and hands it to \p then.
struct Endpoint
{
    Endpoint(Ptr<Node> node, uint16_t port = PORT)
        : socket(UdpSocket(node, port))
    {
        socket->SetRecvCallback(Lambda<Ptr<Socket>>([this](auto) {
            while (const auto packet = socket->Recv())
            {
                ++received;
                then(packet);
            }
        }));
    }

    Ptr<Socket> socket;
    uint32_t received{0};
    std::function<void(Ptr<Packet>)> then{[](auto) {}};
};

/// Makes the first interface of \p node hand IP whatever \p change makes of each packet.
void
Intercept(const Lan& lan, uint32_t node, std::function<Ptr<Packet>(Ptr<const Packet>)> change)
{
    struct Filter : SimpleRefCount<Filter>
    {
        bool Receive(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address& from)
        {
            device->GetNode()->GetObject<Ipv4L3Protocol>()->Receive(device,
                                                                    body(packet),
                                                                    Ipv4L3Protocol::PROT_NUMBER,
                                                                    from,
                                                                    device->GetAddress(),
                                                                    NetDevice::PACKET_HOST);
            return true;
        }

        std::function<Ptr<Packet>(Ptr<const Packet>)> body;
    };

    const auto filter = Create<Filter>();
    filter->body = change;
    for (const uint32_t end : {0, 1})
    {
        lan.Ip(end)->GetNetDevice(1)->SetAttribute("PointToPointMode",
                                                   BooleanValue(true)); // no ARP
    }
    lan.Ip(node)->GetNetDevice(1)->SetReceiveCallback(MakeCallback(&Filter::Receive, filter));
}

CASE(StatsCountEachSendingOfOnePacketObject)
{
    for (const bool isRaw : {false, true})
    {
        t.Given(isRaw ? "a raw socket" : "a UDP socket");
        Lan lan("static");
        AodvGatewayStats stats;
        stats.InstallAll();
        const Endpoint sink(lan[1]);
        auto socket = UdpSocket(lan[0], PORT);
        const auto packet = Create<Packet>(100);
        if (isRaw)
        {
            socket = Socket::CreateSocket(lan[0], Ipv4RawSocketFactory::GetTypeId());
            socket->SetAttribute("Protocol", UintegerValue(17));
            UdpHeader udp;
            udp.SetDestinationPort(PORT);
            packet->AddHeader(udp);
        }
        for (int i = 0; i < 10; ++i)
        {
            At(1 + i, [&] { socket->SendTo(packet, 0, To(1)); });
        }
        At(6.5, [&] { lan.Ip(0)->SetDown(1); });
        RunUntil(12);
        EXPECT(sink.received, ==, 6U);
        EXPECT_COUNTS(stats, 10, sink.received);
        EXPECT(stats.GetDuplicates(), ==, 0U);
    }
}

CASE(StatsCountAPacketAnewEachTimeItIsSentBack)
{
    for (const bool hasOtherTag : {false, true})
    {
        t.Given(hasOtherTag ? "with a byte tag of the study's" : "plain");
        Lan lan("ours");
        AodvGatewayStats stats;
        stats.InstallAll();
        Endpoint a(lan[0]);
        Endpoint b(lan[1]);
        Ptr<Packet> last;
        b.then = [&](auto packet) { b.socket->SendTo(packet, 0, To(0)); };
        a.then = [&](auto packet) {
            last = packet;
            if (a.received < 25)
            {
                a.socket->SendTo(packet, 0, To(1));
            }
        };
        const auto packet = Create<Packet>(100);
        if (hasOtherTag)
        {
            packet->AddByteTag(FlowIdTag(7));
        }
        At(1, [&] { a.socket->SendTo(packet, 0, To(1)); });
        RunUntil(3);
        EXPECT_COUNTS(stats, 50, a.received + b.received);
        EXPECT(stats.GetDelivered(), ==, 50U);
        EXPECT(stats.GetDelayQuantile(0.9).value_or(Time()), <, MicroSeconds(3004));
        FlowIdTag other;
        EXPECT(last->FindFirstMatchingByteTag(other), ==, hasOtherTag);
        uint32_t tags = 0;
        for (auto items = last->GetByteTagIterator(); items.HasNext(); items.Next())
        {
            ++tags;
        }
        EXPECT((hasOtherTag || tags == 1), ==, true);
    }
}

CASE(StatsFollowAPacketThroughARelayApplication)
{
    Lan lan("static", 3);
    AodvGatewayStats stats;
    stats.InstallAll();
    stats.AddRelay(lan[1]);
    const Endpoint source(lan[0]);
    Endpoint relay(lan[1]);
    const Endpoint sink(lan[2]);
    relay.then = [&](auto packet) {
        relay.socket->SendTo(packet,
                             0,
                             relay.received > 8 ? InetSocketAddress("9.9.9.9", 9) : To(2));
    };
    for (int i = 0; i < 10; ++i)
    {
        At(1 + i, [&] { source.socket->SendTo(Create<Packet>(100), 0, To(1)); });
    }
    RunUntil(12);
    EXPECT(sink.received, ==, 8U);
    EXPECT_COUNTS(stats, 10, sink.received);
    EXPECT(stats.GetDelayQuantile(0).value_or(Time()), >=, MilliSeconds(6));
}

CASE(StatsSeeThroughAStudysOwnUdpTunnel)
{
    for (const uint32_t wrapping : {0, 12})
    {
        t.Given("a tunnel header of " + std::to_string(wrapping) + " bytes");
        Lan lan("static");
        // The inner interfaces are on no common channel.
        const Endpoint entry(lan[0], 667);
        Endpoint exit(lan[1], 667);
        for (const uint32_t node : {0, 1})
        {
            SimpleNetDeviceHelper helper;
            helper.SetNetDevicePointToPointMode(true);
            lan.Ip(node)->AddInterface(helper.Install(lan[node]).Get(0));
            lan.Ip(node)->AddAddress(2, {node == 0 ? "11.0.0.1" : "11.0.0.2", "255.0.0.0"});
            lan.Ip(node)->SetUp(2);
        }
        AodvGatewayStats stats;
        stats.InstallAll();
        Trace<Ptr<const Packet>, Ptr<Ipv4>, uint32_t>(
            lan.Ip(0),
            "Tx",
            [&](auto inner, auto, auto i) {
                if (i == 2)
                {
                    const auto outer = Create<Packet>(wrapping);
                    outer->AddAtEnd(inner);
                    entry.socket->SendTo(outer, 0, To(1, 667));
                }
            });
        exit.then = [&](auto packet) {
            packet->RemoveAtStart(wrapping);
            const auto device = lan.Ip(1)->GetNetDevice(2);
            lan[1]->GetObject<Ipv4L3Protocol>()->Receive(device,
                                                         packet,
                                                         Ipv4L3Protocol::PROT_NUMBER,
                                                         device->GetAddress(),
                                                         device->GetAddress(),
                                                         NetDevice::PACKET_HOST);
        };
        const UdpFlow flow(lan[0], lan[1], "11.0.0.2");
        const UdpFlow astray(lan[0], lan[1], "11.0.0.9", {1, 5});
        RunUntil(4);
        EXPECT(exit.received, ==, 25U);
        EXPECT(flow.received, ==, 20U);
        EXPECT_COUNTS(stats, 25, flow.received + astray.received);
    }
}

CASE(StatsKnowAPacketWhoseAddressesChange)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    Intercept(lan, 1, [](auto packet) {
        const auto translated = packet->Copy();
        Ipv4Header ip;
        translated->RemoveHeader(ip);
        ip.SetSource("10.7.0.99");
        translated->AddHeader(ip);
        return translated;
    });
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    RunUntil(4);
    EXPECT(flow.source, ==, Ipv4Address("10.7.0.99"));
    EXPECT_COUNTS(stats, 20, flow.received);
}

CASE(StatsKnowAPacketByItsHeadWhenItHasTheTailOfAnother)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    Ptr<Packet> tail;
    Intercept(lan, 1, [&](auto packet) {
        tail = tail ? tail : packet->CreateFragment(100, packet->GetSize() - 100);
        const auto spliced = packet->CreateFragment(0, 100);
        spliced->AddAtEnd(tail);
        return spliced;
    });
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    RunUntil(4);
    EXPECT_COUNTS(stats, 20, flow.received);
    EXPECT(stats.GetDelivered(), ==, 20U);
}

CASE(StatsCountTcpSegmentsWithPayload)
{
    Lan lan("ours");
    AodvGatewayStats stats;
    stats.InstallAll();
    const TcpTransfer transfer(lan[0], lan[1], lan.Address(1), 40000);
    uint32_t sent = 0;
    uint32_t received = 0;
    At(1, [&] {
        using Segment = Ptr<const Packet>;
        for (const auto& [node, trace, count] :
             {std::tuple{0, "SendOutgoing", &sent}, {1, "LocalDeliver", &received}})
        {
            Trace<const Ipv4Header&, Segment, uint32_t>(
                lan.Ip(node),
                trace,
                [count = count](const auto& ip, auto segment, auto) {
                    TcpHeader tcp;
                    *count +=
                        ip.GetProtocol() == 6 && segment->PeekHeader(tcp) < segment->GetSize();
                });
        }
    });
    while (received < 10 && Now() < Seconds(5))
    {
        RunUntil(Now().GetSeconds() + 0.001);
    }
    lan.Ip(1)->SetDown(1);
    At(Now().GetSeconds() + 0.1, [&] { lan.Ip(1)->SetUp(1); });
    RunUntil(30);
    EXPECT(transfer.received, ==, 40000U);
    EXPECT(received, >=, 40000U / 536);
    EXPECT(stats.GetDelivered(), ==, received);
    EXPECT(stats.GetGenerated(), ==, sent);
    EXPECT(sent, >, received);
}

CASE(StatsCountTrafficWithinANodeButNoTransmission)
{
    for (const std::string routing : {"ours", "static"})
    {
        t.Given(routing);
        Lan lan(routing);
        AodvGatewayStats stats;
        stats.InstallAll();
        const UdpFlow loopback(lan[0], lan[0], Ipv4Address::GetLoopback());
        const UdpFlow own(lan[0], lan[0], lan.Address(0));
        RunUntil(4);
        EXPECT(loopback.received + own.received, ==, 40U);
        EXPECT_COUNTS(stats, 40, 40);
        EXPECT(stats.GetDataTransmissions(), ==, 0U);
    }
}

CASE(StatsCountTheLteCoresPortsOutsideOne)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    const Endpoint source(lan[0], 4444);
    const Endpoint sink(lan[1], 4444);
    At(1, [&] { source.socket->SendTo(Create<Packet>(0), 0, To(1, 4444)); });
    RunUntil(2);
    EXPECT_COUNTS(stats, 1, 1);
}

CASE(StatsSayThatPingsAndBroadcastsAreNotMeasured)
{
    Lan lan("ours");
    AodvGatewayStats stats;
    EXPECT_CONTAINS(Printed(stats), "InstallAll was not called");
    stats.InstallAll();
    const Ping ping(lan[0], lan.Address(1), 3);
    const UdpFlow subnet(lan[0], lan[1], "10.7.0.255");
    const UdpFlow everyone(lan[0], lan[1], Ipv4Address::GetBroadcast());
    RunUntil(4);
    EXPECT(ping.replies, ==, 3U);
    EXPECT(subnet.received + everyone.received, ==, 40U);
    EXPECT_COUNTS(stats, 0, 0);
    EXPECT((stats.GetIpdr() || stats.GetNco() || stats.GetMeanDelay()), ==, false);
    EXPECT_CONTAINS(Printed(stats), "nothing to measure");
}

CASE(StatsSayWhenNothingListens)
{
    Lan lan("static");
    AodvGatewayStats stats;
    stats.InstallAll();
    const Endpoint source(lan[0]);
    const Endpoint sink(lan[1]);
    for (int i = 0; i < 10; ++i)
    {
        At(1 + i, [&] { source.socket->SendTo(Create<Packet>(100), 0, To(1)); });
    }
    At(7.5, [&] { sink.socket->Close(); });
    RunUntil(12);
    EXPECT(stats.GetDelivered() - stats.GetUnheard(), ==, sink.received);
    EXPECT_CONTAINS(Printed(stats), "; 3 arrived at a port where nothing listened");
}

CASE(StatsGiveNoFigureWhenALinkKeepsOnlyTheBytes)
{
    for (const double installed : {0.0, 0.5})
    {
        t.Given("installed at " + std::to_string(installed));
        Lan lan("static");
        AodvGatewayStats stats;
        At(installed, [&] { stats.InstallAll(); });
        Intercept(lan, 1, [](auto packet) {
            std::vector<uint8_t> bytes(packet->GetSize());
            packet->CopyData(bytes.data(), bytes.size());
            return Create<Packet>(bytes.data(), bytes.size());
        });
        const UdpFlow flow(lan[0], lan[1], lan.Address(1));
        RunUntil(4);
        EXPECT(flow.received, ==, 20U);
        EXPECT((stats.GetIpdr() || stats.GetNco() || stats.GetMeanDelay()), ==, false);
        EXPECT_CONTAINS(Printed(stats), "not measured: 20 packets arrived that cannot be traced");
    }
}

CASE(StatsGiveNoOverheadForARoutingThatTheyDoNotKnow)
{
    struct Novel : Ipv4StaticRouting
    {
        static TypeId GetTypeId()
        {
            static TypeId tid = TypeId("ns3::NovelRouting").SetParent<Ipv4RoutingProtocol>();
            return tid;
        }
    };

    Lan lan("static");
    lan.Ip(0)->SetRoutingProtocol(CreateObject<Novel>());
    AodvGatewayStats stats;
    stats.InstallAll();
    const UdpFlow flow(lan[0], lan[1], lan.Address(1));
    RunUntil(4);
    EXPECT_COUNTS(stats, 20, flow.received);
    EXPECT(stats.GetNco().has_value(), ==, false);
    EXPECT_CONTAINS(Printed(stats), "NCO not measured");
}

} // namespace

} // namespace ns3::aodvgw::test
