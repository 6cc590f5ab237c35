// SPDX-License-Identifier: GPL-2.0-only

// NAT gateways, judged by ns-3's own UDP, TCP and ICMP.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/aodv-gateway-stats.h"
#include "ns3/boolean.h"
#include "ns3/global-value.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

/// EXPECT would send twice.
#define EXPECT_REPLIES(send, count)                                                                \
    do                                                                                             \
    {                                                                                              \
        const uint32_t replies = send;                                                             \
        EXPECT(replies, ==, count);                                                                \
    } while (false)

namespace ns3::aodvgw::test
{

namespace
{

const Ipv4Address FIRST_UPLINK("172.16.0.1");
const Ipv4Address SECOND_UPLINK("172.16.1.1");

Options
WithNat(std::map<std::string, std::string> attributes = {}, Stack stack = Stack::ALONE)
{
    attributes["Nat"] = "true";
    return {attributes, stack, "a"};
}

/// A UDP socket that notes what it gets.
struct Peer
{
    Peer(Ptr<Node> node, uint16_t port, bool echoes = false)
        : socket(Socket::CreateSocket(node, UdpSocketFactory::GetTypeId()))
    {
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
        socket->SetRecvCallback(Lambda<Ptr<Socket>>([this, echoes](auto) {
            Address sender;
            while (Ptr<Packet> packet = socket->RecvFrom(sender))
            {
                from = InetSocketAddress::ConvertFrom(sender);
                received++;
                bytes += packet->GetSize();
                if (echoes)
                {
                    socket->SendTo(packet, 0, sender);
                }
            }
        }));
    }

    /// \return how many packets it gets in the \p seconds after it has sent one
    uint32_t Send(Network& net, const InetSocketAddress& to, double seconds = 1, uint32_t size = 99)
    {
        const uint32_t before = received;
        socket->SendTo(Create<Packet>(size), 0, to);
        net.RunUntil(Now().GetSeconds() + seconds);
        return received - before;
    }

    Ptr<Socket> socket;
    InetSocketAddress from{Ipv4Address::GetAny(), 0};
    uint32_t received{0};
    uint32_t bytes{0};
};

CASE(NatCarriesUdpTcpAndPingsInEveryStack)
{
    for (Stack stack : {Stack::ALONE, Stack::ABOVE_STATIC, Stack::BELOW_STATIC, Stack::WITH_GLOBAL})
    {
        const bool checksums = stack == Stack::ALONE || stack == Stack::BELOW_STATIC;
        t.Given("stack " + std::to_string(static_cast<int>(stack)));
        GlobalValue::Bind("ChecksumEnabled", BooleanValue(checksums));
        Network net(Line(3), WithNat({}, stack));
        net.AddInternet({2});
        // The radio takes a full segment, but not its tunnel.
        net.Ip(0)->GetNetDevice(1)->SetMtu(580);
        AodvGatewayStats stats;
        stats.InstallAll();
        TcpTransfer transfer(net[0], net.host, net.hostAddress, 8000, 4);
        Ping ping(net[0], net.hostAddress, 2);
        Ping rival(net[1], net.hostAddress, 1);
        Ping own(net[2], net.hostAddress, 1);
        Peer server(net.host, 7, true);
        Peer far(net[0], 5000);
        Peer near(net[1], 5000);
        net.RunUntil(0.5);
        EXPECT_REPLIES(far.Send(net, {net.hostAddress, 7}), 1U);
        // In fragments on every link.
        EXPECT_REPLIES(near.Send(net, {net.hostAddress, 7}, 1, 5001), 1U);
        EXPECT(near.bytes, ==, 5001U);
        EXPECT(server.from.GetIpv4(), ==, FIRST_UPLINK);
        EXPECT(stats.GetGenerated(), ==, 4U);
        EXPECT(stats.GetDelivered(), ==, server.received + far.received + near.received);
        net.RunUntil(5);
        EXPECT(transfer.received, ==, 8000U);
        EXPECT(transfer.peer, ==, FIRST_UPLINK);
        EXPECT(stats.GetIpdr().value_or(0), ==, 1.0);
        EXPECT(ping.replies, ==, 2U);
        EXPECT(rival.replies, ==, 1U);
        EXPECT(own.replies, ==, 1U);
        EXPECT(net.drops.size(), ==, 0U);
        EXPECT_CONTAINS(net.Table(2), "UDP      10.1.0.1:5000         172.16.0.1:");
    }
}

CASE(NatBringsIcmpErrorsToTheirSockets)
{
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    Network net(Line(2), WithNat());
    net.AddInternet({1});
    std::string errors;
    const auto listen = [&errors](Peer& peer) {
        peer.socket->SetAttribute(
            "IcmpCallback",
            CallbackValue(Lambda<Ipv4Address, uint8_t, uint8_t, uint8_t, uint32_t>(
                [&errors](Ipv4Address from, uint8_t, uint8_t type, uint8_t code, uint32_t) {
                    std::ostringstream text;
                    text << from << " " << +type << "/" << +code << ";";
                    errors += text.str();
                })));
    };
    Peer client(net[0], 5000);
    Peer server(net.host, 7);
    listen(client);
    listen(server);
    net.RunUntil(0.5);
    client.Send(net, {net.hostAddress, 8});
    for (uint8_t ttl : {1, 2, 3})
    {
        client.socket->SetIpTtl(ttl);
        client.Send(net, {net.hostAddress, 7}, 0.1);
    }
    EXPECT(errors, ==, "192.0.2.2 3/3;10.1.0.2 11/0;172.16.0.2 11/0;");

    errors.clear();
    server.socket->SetIpTtl(2);
    server.Send(net, server.from, 0.1);
    server.socket->SetIpTtl(64);
    client.socket->Close();
    server.Send(net, server.from, 0.1);
    EXPECT(errors, ==, "172.16.0.1 11/0;172.16.0.1 3/3;");
}

CASE(NatHairpinsAndLeavesTheGatewayItsPorts)
{
    Network net(Line(3), WithNat({}, Stack::BELOW_STATIC));
    net.AddInternet({1});
    Peer server(net.host, 7, true);
    Peer service(net[1], 32768, true);
    Peer left(net[0], 5000);
    Peer right(net[2], 5000, true);
    const InetSocketAddress toServer(net.hostAddress, 7);
    net.RunUntil(0.5);
    left.Send(net, toServer);
    const InetSocketAddress leftOutside = server.from;
    EXPECT(leftOutside.GetPort(), ==, 32770);
    Peer stranger(net.host, 8);
    right.Send(net, {net.hostAddress, 8});
    const InetSocketAddress rightOutside = stranger.from;

    EXPECT_REPLIES(left.Send(net, rightOutside), 1U);
    EXPECT(right.from.GetIpv4(), ==, FIRST_UPLINK);
    EXPECT(right.from.GetPort(), ==, leftOutside.GetPort());
    EXPECT_REPLIES(left.Send(net, {FIRST_UPLINK, 32768}), 1U);
    EXPECT_REPLIES(stranger.Send(net, {FIRST_UPLINK, 32768}), 1U);
    EXPECT(service.received, ==, 2U);

    Peer late(net[1], leftOutside.GetPort());
    EXPECT_REPLIES(late.Send(net, toServer), 1U);
    EXPECT_REPLIES(left.Send(net, toServer), 1U);
    EXPECT(server.from.GetPort(), !=, leftOutside.GetPort());

    // A socket of the gateway that has its address in the MANET is inside too.
    Ptr<Socket> inner = Socket::CreateSocket(net[1], UdpSocketFactory::GetTypeId());
    inner->Bind(InetSocketAddress(net.Address(1), 6000));
    inner->SendTo(Create<Packet>(77), 0, toServer);
    net.RunUntil(Now().GetSeconds() + 0.1);
    EXPECT(server.from.GetIpv4(), ==, FIRST_UPLINK);
    EXPECT(inner->GetRxAvailable(), ==, 77U);
}

CASE(NatNamesWhatItDrops)
{
    Network net(Line(2), WithNat({{"NatTableSize", "1"}, {"NatUdpTimeout", "3s"}}));
    net.AddInternet({1});
    Peer server(net.host, 7, true);
    Peer first(net[0], 5000);
    Peer second(net[0], 5001);
    net.RunUntil(0.5);
    EXPECT_REPLIES(first.Send(net, {net.hostAddress, 7}), 1U);
    const InetSocketAddress mapped = server.from;
    EXPECT_REPLIES(second.Send(net, {net.hostAddress, 7}), 0U);
    EXPECT(net.drops[DropReason::NAT_FULL], ==, 1U);
    server.Send(net, {net.Address(0), 5000}, 2);
    server.Send(net, mapped);
    EXPECT(first.received, ==, 1U);
    EXPECT(net.drops[DropReason::NAT_NO_MAPPING], ==, 2U);
    EXPECT_REPLIES(second.Send(net, {net.hostAddress, 7}), 1U);

    Ptr<Ipv4L3Protocol> ip = net[1]->GetObject<Ipv4L3Protocol>();
    Ipv4Header header;
    header.SetSource(net.hostAddress);
    header.SetDestination(FIRST_UPLINK);
    header.SetProtocol(17);
    header.SetTtl(9);
    header.SetFragmentOffset(800);
    header.SetPayloadSize(16);
    auto stray = Create<Packet>(16);
    stray->AddHeader(header);
    const auto uplink = ip->GetNetDevice(2);
    ip->Receive(uplink, stray, 0x800, Address(), Address(), NetDevice::PACKET_HOST);
    net.RunUntil(Now().GetSeconds() + 30.1);
    EXPECT(net.drops[DropReason::FRAGMENT_TIMEOUT], ==, 1U);
}

CASE(AConnectionOutlivesAShortBreakAndIsResetAfterALongOne)
{
    for (const char* scheme : {"Interactive", "Adaptive"})
    {
        t.Given(scheme);
        GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
        Network net(Line(4), WithNat({{"Discovery", scheme}}));
        net.AddInternet({0, 3});
        std::vector<LostFlow> lost;
        Trace<const LostFlow&>(net.Protocol(1), "FlowLost", [&](auto flow) {
            lost.push_back(flow);
        });
        Ptr<Socket> listener = Socket::CreateSocket(net.host, TcpSocketFactory::GetTypeId());
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
        listener->Listen();
        Ptr<Socket> accepted;
        listener->SetAcceptCallback(
            MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
            Lambda<Ptr<Socket>, const Address&>([&](auto socket, auto) { accepted = socket; }));
        Ptr<Socket> client = Socket::CreateSocket(net[1], TcpSocketFactory::GetTypeId());
        bool isClosed = false;
        client->SetCloseCallbacks(Lambda<Ptr<Socket>>([&](auto) { isClosed = true; }), {});
        net.RunUntil(3);
        client->Connect(InetSocketAddress(net.hostAddress, 80));
        net.RunUntil(4);

        net.Ip(0)->SetDown(2);
        client->Send(Create<Packet>(100));
        net.RunUntil(5.5);
        net.Ip(0)->SetUp(2);
        net.RunUntil(10);
        EXPECT(accepted ? accepted->GetRxAvailable() : 0, ==, 100U);
        EXPECT(isClosed, ==, false);

        net.Ip(0)->SetDown(2);
        client->Send(Create<Packet>(100));
        UdpFlow fresh(net[1], net.host, net.hostAddress, {10.5, 5});
        net.RunUntil(12.9);
        EXPECT(fresh.received, ==, 5U);
        EXPECT(fresh.source, ==, SECOND_UPLINK);
        EXPECT(lost.size(), ==, 0U);
        net.RunUntil(18);
        EXPECT(isClosed, ==, true);
        EXPECT(lost.size(), ==, 1U);
        for (const LostFlow& flow : lost)
        {
            EXPECT(flow.destinationPort, ==, 80);
            EXPECT(flow.oldGateway, ==, net.Address(0));
            EXPECT(flow.newGateway, ==, net.Address(3));
        }
    }
}

CASE(NatWithMobileIpStopsTheProgram)
{
    const auto [errors, endedWell] = InChild([] {
        Network net(Line(2), WithNat());
        net.AddInternet({1});
        net.AddHomeAgent(0);
        net.RunUntil(0.1);
    });
    EXPECT(endedWell, ==, false);
    EXPECT_CONTAINS(errors, "must be 0.0.0.0 while Nat is true");
}

} // namespace

} // namespace ns3::aodvgw::test
