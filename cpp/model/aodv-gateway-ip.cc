// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-ip.h"

#include "aodv-gateway-types.h"

#include "ns3/abort.h"
#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-interface.h"
#include "ns3/node.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3
{
namespace aodvgw
{
namespace
{

/// The receiving end of tunnels. IP has reassembled a packet by the time it comes here.
class TunnelEnd : public IpL4Protocol
{
  public:
    TunnelEnd(Ipv4L3Protocol* ip, ControlPort::Receiver receiver)
        : m_ip(ip),
          m_receiver(std::move(receiver))
    {
    }

    int GetProtocolNumber() const override
    {
        return IP_IN_IP;
    }

    RxStatus Receive(Ptr<Packet> p, const Ipv4Header& header, Ptr<Ipv4Interface> interface) override
    {
        m_receiver(p, header, m_ip->GetInterfaceForDevice(interface->GetDevice()));
        return RX_OK;
    }

    RxStatus Receive(Ptr<Packet>, const Ipv6Header&, Ptr<Ipv6Interface>) override
    {
        return RX_ENDPOINT_UNREACH;
    }

    void SetDownTarget(DownTargetCallback) override
    {
    }

    void SetDownTarget6(DownTargetCallback6) override
    {
    }

    DownTargetCallback GetDownTarget() const override
    {
        return {};
    }

    DownTargetCallback6 GetDownTarget6() const override
    {
        return {};
    }

  private:
    Ipv4L3Protocol* m_ip;
    ControlPort::Receiver m_receiver;
};

} // namespace

uint16_t
IpPacket::GetUdpPort() const
{
    uint8_t ports[4];
    if (header.GetProtocol() != UdpL4Protocol::PROT_NUMBER || header.GetFragmentOffset() != 0 ||
        payload->CopyData(ports, sizeof ports) < sizeof ports)
    {
        return 0;
    }
    return ports[2] << 8 | ports[3];
}

Ptr<Packet>
IpPacket::Join() const
{
    Ipv4Header copy = header;
    if (Node::ChecksumEnabled())
    {
        copy.EnableChecksum();
    }
    Ptr<Packet> packet = payload->Copy();
    packet->AddHeader(copy);
    return packet;
}

std::optional<IpPacket>
IpPacket::Split(Ptr<const Packet> packet)
{
    Ipv4Header header;
    uint8_t first = 0;
    packet->CopyData(&first, 1);
    const uint32_t headerSize = (first & 0xf) * 4;
    if (first >> 4 != 4 || headerSize < header.GetSerializedSize() ||
        packet->GetSize() < headerSize)
    {
        return std::nullopt;
    }
    Ptr<Packet> payload = packet->Copy();
    payload->RemoveHeader(header);
    return IpPacket{header, payload};
}

std::vector<uint8_t>
BytesOf(Ptr<const Packet> packet)
{
    std::vector<uint8_t> bytes(packet->GetSize());
    packet->CopyData(bytes.data(), bytes.size());
    return bytes;
}

Ptr<Ipv4Route>
MakeRoute(Ptr<NetDevice> device, Ipv4Address source, Ipv4Address destination, Ipv4Address nextHop)
{
    auto route = Create<Ipv4Route>();
    route->SetOutputDevice(device);
    route->SetSource(source);
    route->SetDestination(destination);
    route->SetGateway(nextHop);
    return route;
}

void
SendAlong(Ptr<Ipv4> ip, Ptr<Packet> packet, uint8_t protocol, Ptr<Ipv4Route> route, uint8_t ttl)
{
    SocketIpTtlTag tag;
    tag.SetTtl(ttl);
    packet->AddPacketTag(tag);
    ip->Send(packet, route->GetSource(), route->GetDestination(), protocol, route);
}

void
ControlPort::Open(Ptr<Ipv4L3Protocol> ip, uint16_t port, Receiver receiver)
{
    m_ip = PeekPointer(ip);
    m_port = port;
    m_receiver = std::move(receiver);
    // An end point, unlike a socket, hands over the IP header and the interface. UDP owns it.
    Ipv4EndPoint* endPoint = ip->GetObject<UdpL4Protocol>()->Allocate(nullptr, port);
    NS_ABORT_MSG_UNLESS(endPoint,
                        "aodv-gateway: UDP port " << port << " is in use on node "
                                                  << ip->GetObject<Node>()->GetId());
    endPoint->SetRxCallback(MakeCallback(&ControlPort::Receive, this));
}

void
ControlPort::Send(Ptr<const Packet> message, Ptr<Ipv4Route> route, uint8_t ttl)
{
    UdpHeader udp;
    udp.SetSourcePort(m_port);
    udp.SetDestinationPort(m_port);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(route->GetSource(),
                               route->GetDestination(),
                               UdpL4Protocol::PROT_NUMBER);
    }
    Ptr<Packet> packet = message->Copy();
    packet->AddHeader(udp);
    SendAlong(m_ip, packet, UdpL4Protocol::PROT_NUMBER, route, ttl);
}

bool
ControlPort::Send(Ptr<const Packet> message, Ipv4Address destination)
{
    Ipv4Header header;
    header.SetDestination(destination);
    header.SetProtocol(UdpL4Protocol::PROT_NUMBER);
    Socket::SocketErrno error;
    Ptr<Ipv4Route> route =
        m_ip->GetRoutingProtocol()->RouteOutput(message->Copy(), header, nullptr, error);
    if (route)
    {
        // Static routing gives the destination of its table entry, not that of the packet.
        Send(message,
             MakeRoute(route->GetOutputDevice(),
                       route->GetSource(),
                       destination,
                       route->GetGateway()),
             ROUTED_TTL);
    }
    return static_cast<bool>(route);
}

void
ControlPort::Receive(Ptr<Packet> packet, Ipv4Header header, uint16_t, Ptr<Ipv4Interface> interface)
{
    m_receiver(packet, header, m_ip->GetInterfaceForDevice(interface->GetDevice()));
}

void
SendTunnelled(Ptr<Ipv4L3Protocol> ip, const IpPacket& inner, Ptr<Ipv4Route> route)
{
    Ptr<Packet> packet = inner.Join();
    SocketIpTosTag tos;
    tos.SetTos(inner.header.GetTos() & ~0x3); // without ECN, which the far end would not copy back
    packet->ReplacePacketTag(tos);
    ip->Send(packet, route->GetSource(), route->GetDestination(), IP_IN_IP, route);
}

void
ListenForTunnels(Ptr<Ipv4L3Protocol> ip, ControlPort::Receiver receiver)
{
    if (!ip->GetProtocol(IP_IN_IP))
    {
        ip->Insert(CreateObject<TunnelEnd>(PeekPointer(ip), std::move(receiver)));
    }
}

} // namespace aodvgw
} // namespace ns3
