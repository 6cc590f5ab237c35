// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-test-traffic.h"

#include "ns3/icmpv4.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::aodvgw::test
{

namespace
{

uint16_t
NextPort()
{
    static uint16_t port = 1000;
    return ++port;
}

uint8_t
ByteAt(uint32_t offset)
{
    return offset % 251;
}

} // namespace

UdpFlow::UdpFlow(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, const Pace& pace)
    : sender(Socket::CreateSocket(from, UdpSocketFactory::GetTypeId())),
      m_to(address, NextPort()),
      m_size(pace.size)
{
    sender->SetAllowBroadcast(true);
    sender->Bind();
    AlsoCountAt(to);
    for (uint32_t i = 0; i < pace.count; i++)
    {
        const Time wait = Seconds(pace.start + i * pace.interval) - Now();
        Simulator::ScheduleWithContext(from->GetId(), wait, &UdpFlow::Send, this);
    }
}

void
UdpFlow::AlsoCountAt(Ptr<Node> node)
{
    auto sink = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_to.GetPort()));
    sink->SetRecvCallback(Lambda<Ptr<Socket>>([this](auto socket) {
        Address from;
        while (Ptr<Packet> packet = socket->RecvFrom(from))
        {
            received += packet->GetSize() == m_size;
            source = InetSocketAddress::ConvertFrom(from).GetIpv4();
        }
    }));
}

void
UdpFlow::Send()
{
    sender->SendTo(Create<Packet>(m_size), 0, m_to);
}

TcpTransfer::TcpTransfer(Ptr<Node> from,
                         Ptr<Node> to,
                         Ipv4Address address,
                         uint32_t bytes,
                         double start)
    : m_to(address, NextPort()),
      m_sender(Socket::CreateSocket(from, TcpSocketFactory::GetTypeId())),
      m_bytes(bytes)
{
    auto listener = Socket::CreateSocket(to, TcpSocketFactory::GetTypeId());
    listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_to.GetPort()));
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeCallback(&TcpTransfer::Accept, this));
    m_sender->SetAttribute("SndBufSize", UintegerValue(8192));
    m_sender->SetSendCallback(MakeCallback(&TcpTransfer::Fill, this));
    Simulator::ScheduleWithContext(from->GetId(),
                                   Seconds(start) - Now(),
                                   &TcpTransfer::Connect,
                                   this);
}

void
TcpTransfer::Connect()
{
    m_sender->Bind();
    m_sender->Connect(m_to);
}

void
TcpTransfer::Fill(Ptr<Socket> socket, uint32_t)
{
    std::vector<uint8_t> bytes(std::min(socket->GetTxAvailable(), m_bytes - m_sent));
    for (uint8_t& byte : bytes)
    {
        byte = ByteAt(m_sent++);
    }
    if (!bytes.empty())
    {
        socket->Send(bytes.data(), bytes.size(), 0);
    }
}

void
TcpTransfer::Accept(Ptr<Socket> socket, const Address& from)
{
    peer = InetSocketAddress::ConvertFrom(from).GetIpv4();
    socket->SetRecvCallback(MakeCallback(&TcpTransfer::Drain, this));
}

void
TcpTransfer::Drain(Ptr<Socket> socket)
{
    uint8_t bytes[2048];
    for (int size; (size = socket->Recv(bytes, sizeof bytes, 0)) > 0;)
    {
        for (int i = 0; i < size; i++)
        {
            received += bytes[i] == ByteAt(received);
        }
    }
}

Ping::Ping(Ptr<Node> from, Ipv4Address address, uint32_t count)
    : m_socket(Socket::CreateSocket(from, Ipv4RawSocketFactory::GetTypeId())),
      m_to(address)
{
    m_socket->SetAttribute("Protocol", UintegerValue(1));
    m_socket->SetRecvCallback(MakeCallback(&Ping::Receive, this));
    for (uint16_t i = 1; i <= count; i++)
    {
        Simulator::ScheduleWithContext(from->GetId(), Seconds(i), &Ping::Send, this, i);
    }
}

void
Ping::Send(uint16_t number)
{
    Icmpv4Echo echo;
    echo.SetSequenceNumber(number);
    echo.SetData(Create<Packet>(56));
    Icmpv4Header icmp;
    icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
    auto packet = Create<Packet>();
    packet->AddHeader(echo);
    packet->AddHeader(icmp);
    m_socket->SendTo(packet, 0, InetSocketAddress(m_to, 0));
}

void
Ping::Receive(Ptr<Socket> socket)
{
    while (Ptr<Packet> packet = socket->Recv())
    {
        Ipv4Header ip;
        Icmpv4Header icmp;
        packet->RemoveHeader(ip);
        packet->RemoveHeader(icmp);
        if (ip.GetSource() != m_to || icmp.GetType() != Icmpv4Header::ICMPV4_ECHO_REPLY)
        {
            continue;
        }
        // In some releases of ns-3 a raw socket also sees what its node passes on or translates.
        Icmpv4Echo echo;
        packet->RemoveHeader(echo);
        const auto ipv4 = socket->GetNode()->GetObject<Ipv4>();
        replies += ipv4->GetInterfaceForAddress(ip.GetDestination()) >= 0 &&
                   echo.GetIdentifier() == Icmpv4Echo().GetIdentifier();
    }
}

} // namespace ns3::aodvgw::test
