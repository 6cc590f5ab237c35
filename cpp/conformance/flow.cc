// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/icmpv4.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <cstring>
#include <utility>

using namespace ns3;

namespace conformance
{
namespace
{

constexpr uint32_t RECORD_BYTES = 200;
constexpr uint8_t TTL = 64;
/// Type-of-service bytes of voice, video, best effort and background.
constexpr std::array<uint8_t, 4> CLASSES{0xc0, 0xb8, 0x00, 0x20};

Ptr<Packet>
Record(uint32_t number, uint32_t size = RECORD_BYTES)
{
    std::vector<uint8_t> bytes(size);
    std::memcpy(bytes.data(), &number, sizeof(number));
    return Create<Packet>(bytes.data(), size);
}

uint32_t
NumberOf(const Packet& record)
{
    uint32_t number = 0;
    record.CopyData(reinterpret_cast<uint8_t*>(&number), sizeof(number));
    return number;
}

double
Clock()
{
    return Simulator::Now().GetSeconds();
}

class UdpFlow : public Flow
{
  public:
    explicit UdpFlow(const Setup& setup)
        : Flow(setup)
    {
        const auto sink = Socket::CreateSocket(setup.peer, UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        sink->SetIpRecvTtl(true);
        sink->SetRecvCallback(MakeCallback(&UdpFlow::Receive, this));
    }

  private:
    Ptr<Socket> Open() override
    {
        const auto socket = Socket::CreateSocket(m_setup.source, UdpSocketFactory::GetTypeId());
        socket->Connect(InetSocketAddress(m_setup.peerAddress, PORT));
        socket->SetIpTtl(TTL);
        return socket;
    }

    Ptr<Packet> Wrap(uint32_t number) const override
    {
        return Record(number);
    }

    void Receive(Ptr<Socket> sink)
    {
        while (const auto packet = sink->Recv())
        {
            Arrive(NumberOf(*packet));
            if (SocketIpTtlTag ttl; Clock() < m_setup.times.event && packet->PeekPacketTag(ttl))
            {
                m_setup.counts.hops = TTL - ttl.GetTtl() + 1;
            }
        }
    }
};

/// The peer's own ICMP answers.
class PingFlow : public Flow
{
  public:
    using Flow::Flow;

  private:
    Ptr<Socket> Open() override
    {
        const auto socket = Socket::CreateSocket(m_setup.source, Ipv4RawSocketFactory::GetTypeId());
        socket->SetAttribute("Protocol",
                             UintegerValue(Icmpv4L4Protocol::GetStaticProtocolNumber()));
        socket->Connect(InetSocketAddress(m_setup.peerAddress, 0));
        socket->SetRecvCallback(MakeCallback(&PingFlow::Receive, this));
        return socket;
    }

    Ptr<Packet> Wrap(uint32_t number) const override
    {
        Icmpv4Echo echo;
        echo.SetIdentifier(PORT);
        echo.SetSequenceNumber(number);
        echo.SetData(Record(number));
        Icmpv4Header icmp;
        icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
        icmp.SetCode(0);
        icmp.EnableChecksum();
        const auto packet = ns3::Create<Packet>();
        packet->AddHeader(echo);
        packet->AddHeader(icmp);
        return packet;
    }

    void Receive(Ptr<Socket> socket)
    {
        while (const auto packet = socket->Recv())
        {
            Ipv4Header ip;
            Icmpv4Header icmp;
            packet->RemoveHeader(ip);
            packet->RemoveHeader(icmp);
            if (Icmpv4Echo echo; icmp.GetType() == Icmpv4Header::ICMPV4_ECHO_REPLY &&
                                 packet->RemoveHeader(echo) > 0 && echo.GetIdentifier() == PORT)
            {
                Arrive(echo.GetSequenceNumber());
            }
        }
    }
};

/// Writes records to a connection, and opens another when that one fails.
class TcpFlow : public Flow
{
  public:
    TcpFlow(const Setup& setup, uint32_t recordBytes)
        : Flow(setup),
          m_recordBytes(recordBytes)
    {
        const auto listener = Socket::CreateSocket(setup.peer, TcpSocketFactory::GetTypeId());
        listener->SetAttribute("SegmentSize", UintegerValue(SEGMENT_BYTES));
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&TcpFlow::Accept, this));
    }

    static constexpr uint32_t SEGMENT_BYTES = 1400;

  private:
    Ptr<Socket> Open() override
    {
        const auto socket = Socket::CreateSocket(m_setup.source, TcpSocketFactory::GetTypeId());
        socket->SetAttribute("SegmentSize", UintegerValue(SEGMENT_BYTES));
        const auto forget = MakeCallback(&TcpFlow::Forget, this);
        socket->SetConnectCallback(MakeNullCallback<void, Ptr<Socket>>(), forget);
        socket->SetCloseCallbacks(forget, forget);
        const bool isOpen = socket->Connect(InetSocketAddress(m_setup.peerAddress, PORT)) == 0;
        return isOpen ? socket : nullptr;
    }

    Ptr<Packet> Wrap(uint32_t number) const override
    {
        return Record(number, m_recordBytes);
    }

    void Forget(Ptr<Socket> socket)
    {
        if (socket == m_socket)
        {
            m_socket = nullptr;
        }
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&TcpFlow::Receive, this));
    }

    void Receive(Ptr<Socket> socket)
    {
        while (socket->GetRxAvailable() >= m_recordBytes)
        {
            Arrive(NumberOf(*socket->Recv(m_recordBytes, 0)));
        }
    }

    uint32_t m_recordBytes;
};

/// From the time of the event it writes all that TCP takes. Only what arrives while it does so
/// counts, so that neither the first search nor the socket's buffer is in the figure.
class BulkFlow : public TcpFlow
{
  public:
    explicit BulkFlow(const Setup& setup)
        : TcpFlow(setup, SEGMENT_BYTES)
    {
        m_countFrom = setup.times.event;
        m_countUntil = setup.times.stop;
        m_tickUntil = setup.times.event;
        Simulator::ScheduleWithContext(setup.source->GetId(),
                                       Seconds(m_countFrom),
                                       &BulkFlow::Fill,
                                       this);
    }

  private:
    void Fill()
    {
        while (m_socket && m_socket->GetTxAvailable() >= SEGMENT_BYTES)
        {
            SendNext();
        }
        if (Clock() < m_countUntil)
        {
            Simulator::Schedule(MilliSeconds(5), &BulkFlow::Fill, this);
        }
    }
};

} // namespace

std::unique_ptr<Flow>
Flow::Create(Traffic traffic, const Setup& setup)
{
    switch (traffic)
    {
    case Traffic::UDP:
        return std::make_unique<UdpFlow>(setup);
    case Traffic::PING:
        return std::make_unique<PingFlow>(setup);
    case Traffic::TCP:
        return std::make_unique<TcpFlow>(setup, RECORD_BYTES);
    default:
        return std::make_unique<BulkFlow>(setup);
    }
}

Flow::Flow(const Setup& setup)
    : m_setup(setup),
      m_countUntil(setup.times.end),
      m_tickUntil(setup.times.stop)
{
    Simulator::ScheduleWithContext(setup.source->GetId(),
                                   Seconds(Timeline::START),
                                   &Flow::Tick,
                                   this);
}

void
Flow::Restart(Ipv4Address peerAddress)
{
    m_setup.peerAddress = peerAddress;
    if (const auto old = std::exchange(m_socket, nullptr))
    {
        old->Close();
    }
}

void
Flow::Tick()
{
    if (Clock() < m_tickUntil)
    {
        SendNext();
        Simulator::Schedule(Seconds(Timeline::GAP), &Flow::Tick, this);
    }
}

void
Flow::SendNext()
{
    const uint32_t number = m_setup.counts.sent++;
    m_items.push_back({Clock() >= m_setup.times.lastPart, false});
    m_setup.counts.lateSent += m_items.back().isLate;
    if (!m_socket)
    {
        m_socket = Open();
    }
    if (m_socket)
    {
        if (m_setup.hasClasses)
        {
            m_socket->SetIpTos(CLASSES[number % CLASSES.size()]);
        }
        m_socket->Send(Wrap(number));
    }
}

void
Flow::Arrive(uint32_t number)
{
    Item& item = m_items.at(number);
    if (std::exchange(item.hasArrived, true))
    {
        return;
    }
    const double now = Clock();
    Counts& counts = m_setup.counts;
    counts.delivered += now >= m_countFrom && now <= m_countUntil;
    counts.lateDelivered += item.isLate;
    // What was past the node when it failed has a moment to arrive.
    counts.duringOutage += now > m_setup.times.event + 0.1 && now < m_setup.times.back;
}

} // namespace conformance
