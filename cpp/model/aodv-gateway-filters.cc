// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-filters.h"

#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-codec.h"
#include "internal/aodv-gateway-readers.h"

#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3
{
namespace aodvgw
{

Filters::Filters(Adapter& adapter)
    : m_adapter(adapter)
{
}

void
Filters::Clear()
{
    data.Set(nullptr);
    control.Set(nullptr);
}

bool
Filters::PassData(const IpPacket& packet)
{
    const bool passes = data.Call(m_adapter.m_nodeId, packet.payload, packet.header).value_or(true);
    if (!passes)
    {
        m_adapter.Drop(packet, DropReason::FILTERED);
    }
    return passes && m_adapter.m_running;
}

bool
Filters::PassReceived(IpPacket& packet, uint16_t udpPort, uint32_t interface)
{
    std::optional<ControlMessage> original = Decode(udpPort, packet.payload, GetPathMetric());
    if (!original)
    {
        return true; // for the core to count as malformed
    }
    original->outgoing = false;
    original->peer = packet.header.GetSource();
    original->interface = interface;
    original->ttl = packet.header.GetTtl();

    ControlMessage message = *original;
    const std::optional<bool> passes = control.Call(m_adapter.m_nodeId, message);
    if (passes == false)
    {
        m_adapter.Drop(packet, DropReason::CONTROL_FILTERED);
        return false;
    }
    if (!passes)
    {
        return m_adapter.m_running;
    }
    if (message.outgoing || message.peer != original->peer || message.interface != interface)
    {
        Refuse("a received message keeps its direction, peer and interface; use SendControl", true);
    }
    if (PortOf(message.kind) != udpPort)
    {
        Refuse("a received message cannot change between AODV and Mobile IP", true);
    }
    if (message.ttl != original->ttl)
    {
        CheckTtl(message, true);
        packet.header.SetTtl(message.ttl);
    }
    if (!HaveSameContent(message, *original))
    {
        packet.payload = PayloadOf(message, true);
    }
    return m_adapter.m_running;
}

void
Filters::PassSent(const Outgoing& outgoing)
{
    const uint16_t udpPort = PortOf(outgoing.kind);
    ControlMessage original = Decode(udpPort, outgoing.payload, GetPathMetric()).value();
    original.peer = outgoing.to;
    original.interface = outgoing.interface;
    original.ttl = udpPort == AODV_PORT ? outgoing.ttl : ControlPort::ROUTED_TTL;

    ControlMessage message = original;
    const std::optional<bool> passes = control.Call(m_adapter.m_nodeId, message);
    if (!passes)
    {
        Transmit(outgoing);
    }
    else if (*passes)
    {
        if (!message.outgoing)
        {
            Refuse("an outgoing message keeps its direction", true);
        }
        const bool isSame = HaveSameContent(message, original);
        Transmit(Enclose(isSame ? outgoing.payload : PayloadOf(message, true), message, true));
    }
    else
    {
        const Ports::Port* port = m_adapter.m_ports.Find(outgoing.interface);
        Ipv4Header header;
        header.SetSource(port ? port->address.GetLocal() : Ipv4Address::GetAny());
        header.SetDestination(outgoing.to);
        header.SetProtocol(UdpL4Protocol::PROT_NUMBER);
        header.SetTtl(original.ttl);
        m_adapter.Drop({header, outgoing.payload}, DropReason::CONTROL_FILTERED);
    }
}

bool
Filters::Send(const ControlMessage& message)
{
    const Outgoing outgoing = Enclose(PayloadOf(message, false), message, false);
    if (m_adapter.m_running || !m_adapter.m_ip)
    {
        return Transmit(outgoing);
    }
    Simulator::ScheduleWithContext(m_adapter.m_nodeId,
                                   Time(),
                                   &Filters::TransmitAtStart,
                                   this,
                                   outgoing);
    return true;
}

Ptr<const Packet>
Filters::PayloadOf(const ControlMessage& message, bool isFiltered) const
{
    const Encoded encoded = Encode(message, GetPathMetric());
    if (!encoded.payload)
    {
        Refuse(encoded.problem, isFiltered);
    }
    return encoded.payload;
}

Outgoing
Filters::Enclose(Ptr<const Packet> payload, const ControlMessage& message, bool isFiltered) const
{
    CheckTtl(message, isFiltered);
    const bool isRouted = PortOf(message.kind) != AODV_PORT;
    if (message.peer.IsAny() || message.peer.IsMulticast() ||
        (isRouted && message.peer.IsBroadcast()))
    {
        Refuse(std::string("peer must be the address of a node") +
                   (isRouted ? "" : " or 255.255.255.255"),
               isFiltered);
    }
    const Ports::Port* port = m_adapter.m_ports.Find(message.interface);
    if (!isRouted && m_adapter.m_ip &&
        (message.interface >= m_adapter.m_ip->GetNInterfaces() || (port && !port->isManet)))
    {
        Refuse("the node has no interface " + std::to_string(message.interface) + " in the MANET",
               isFiltered);
    }
    return {payload,
            message.kind,
            message.peer,
            message.interface,
            static_cast<uint8_t>(message.ttl)};
}

void
Filters::CheckTtl(const ControlMessage& message, bool isFiltered) const
{
    if (message.ttl < 1 || message.ttl > 255)
    {
        Refuse("ttl is " + std::to_string(message.ttl) + ", but must be from 1 to 255", isFiltered);
    }
}

void
Filters::Refuse(const std::string& problem, bool isFiltered) const
{
    if (isFiltered)
    {
        NS_FATAL_ERROR(Blame(control.GetSetter(), m_adapter.m_nodeId)
                       << " left a bad message: " << problem);
    }
    NS_FATAL_ERROR("aodv-gateway on node " << m_adapter.m_nodeId
                                           << ": SendControl was given a bad message: " << problem);
}

bool
Filters::Transmit(Outgoing outgoing)
{
    if (!m_adapter.m_running)
    {
        return false;
    }
    if (outgoing.interface != 0 || PortOf(outgoing.kind) != AODV_PORT)
    {
        return m_adapter.Transmit(outgoing);
    }
    if (!outgoing.to.IsBroadcast())
    {
        outgoing.interface = InterfaceToward(outgoing.to);
        return m_adapter.Transmit(outgoing);
    }
    bool wasSent = false;
    // By index, since a sink of "Tx" may change the ports.
    for (const uint32_t count = m_adapter.m_ip->GetNInterfaces(); ++outgoing.interface < count;)
    {
        wasSent |= m_adapter.Transmit(outgoing);
    }
    return wasSent;
}

void
Filters::TransmitAtStart(Outgoing outgoing)
{
    Transmit(outgoing);
}

std::string
Filters::GetPathMetric() const
{
    return std::string(m_adapter.GetSettings().get("PathMetric").text);
}

uint32_t
Filters::InterfaceToward(Ipv4Address neighbour) const
{
    for (const RouteInfo& route : ReadRoutes(m_adapter))
    {
        if (route.valid && route.nextHop == neighbour)
        {
            return route.interface;
        }
    }
    uint32_t found = 0;
    for (const Ports::Port& port : m_adapter.m_ports.GetAll())
    {
        if (port.isManet && (found == 0 || port.IsOnLink(neighbour)))
        {
            found = port.index;
        }
    }
    return found;
}

} // namespace aodvgw
} // namespace ns3
