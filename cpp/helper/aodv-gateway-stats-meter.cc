// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-meter.h"

#include "aodv-gateway-stats-refusals.h"
#include "aodv-gateway-stats-tag.h"

#include "ns3/abort.h"
#include "ns3/aodv-gateway-types.h"
#include "ns3/loopback-net-device.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

#include <array>

namespace ns3::aodvgw
{

namespace
{

constexpr uint8_t TCP = 6;
constexpr uint8_t UDP = 17;
constexpr size_t IP_HEADER_SIZE = 20;
constexpr size_t UDP_HEADER_SIZE = 8;
constexpr uint16_t OLSR_PORT = 698;

uint16_t
ReadWord(const uint8_t* bytes)
{
    return bytes[0] << 8 | bytes[1];
}

/// The control port at either end of a UDP header, or 0.
uint16_t
ControlPort(const uint8_t* udp)
{
    for (const uint16_t port : {ReadWord(udp + 2), ReadWord(udp)})
    {
        if (port == AODV_PORT || port == MOBILE_IP_PORT || port == OLSR_PORT)
        {
            return port;
        }
    }
    return 0;
}

/// The kind of control message in an IP datagram, or "" if it holds none.
std::string
ControlKind(const uint8_t* ip, size_t size)
{
    if (size < IP_HEADER_SIZE)
    {
        return "";
    }
    const size_t header = (ip[0] & 0x0f) * 4;
    const bool laterFragment = (ReadWord(ip + 6) & 0x1fff) != 0;
    if (laterFragment || header < IP_HEADER_SIZE || size < header + UDP_HEADER_SIZE)
    {
        return "";
    }
    if (ip[9] == IP_IN_IP)
    {
        return ControlKind(ip + header, size - header);
    }
    const uint16_t port = ip[9] == UDP ? ControlPort(ip + header) : 0;
    if (port == 0 || port == OLSR_PORT)
    {
        return port == 0 ? "" : "olsr";
    }
    const size_t headers = header + UDP_HEADER_SIZE;
    const auto kind = ClassifyMessage(port, ip + headers, size - headers);
    return kind ? ToString(*kind) : "other";
}

/// The source port of a UDP datagram or TCP segment that carries an application's data.
std::optional<uint16_t>
DataSourcePort(uint8_t protocol, const Packet& segment)
{
    constexpr size_t TCP_DATA_OFFSET = 12;
    std::array<uint8_t, TCP_DATA_OFFSET + 1> head{};
    segment.CopyData(head.data(), head.size());
    const bool data =
        protocol == UDP ? ControlPort(head.data()) == 0
                        : protocol == TCP && segment.GetSize() > (head[TCP_DATA_OFFSET] >> 4) * 4U;
    return data ? std::optional(ReadWord(head.data())) : std::nullopt;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(NodeMeter);

TypeId
NodeMeter::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::aodvgw::NodeMeter").SetParent<Object>().SetGroupName("AodvGateway");
    return tid;
}

void
NodeMeter::Install(Ptr<Node> node, std::shared_ptr<Measurements> measured)
{
    NS_ABORT_MSG_IF(node->GetObject<NodeMeter>(),
                    "AodvGatewayStats::InstallAll may be called only once in a simulation");
    auto meter = CreateObject<NodeMeter>();
    auto ipv4 = node->GetObject<Ipv4>();
    meter->m_measured = std::move(measured);
    meter->m_node = node->GetId();
    meter->m_ipv4 = PeekPointer(ipv4);
    node->AggregateObject(meter);

    NodeMeter* self = PeekPointer(meter);
    ipv4->TraceConnectWithoutContext("SendOutgoing", MakeCallback(&NodeMeter::OnSend, self));
    ipv4->TraceConnectWithoutContext("Drop", MakeCallback(&NodeMeter::OnDrop, self));
    ipv4->TraceConnectWithoutContext("Tx", MakeCallback(&NodeMeter::OnTransmit, self));
    ipv4->TraceConnectWithoutContext("LocalDeliver", MakeCallback(&NodeMeter::OnDeliver, self));
    // By then the study has added its devices and finished setting up its routing.
    Simulator::ScheduleNow(&NodeMeter::Start, self);
}

void
NodeMeter::Start()
{
    for (uint32_t i = 0; i < m_ipv4->GetNInterfaces(); ++i)
    {
        m_measured->anyWifi |=
            static_cast<bool>(DynamicCast<WifiNetDevice>(m_ipv4->GetNetDevice(i)));
    }
    WatchRefusals(m_ipv4, MakeCallback(&NodeMeter::OnRefusal, this));
}

void
NodeMeter::OnSend(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t /* interface */)
{
    const auto port = DataSourcePort(header.GetProtocol(), *segment);
    if (!port || m_ipv4->GetInterfaceForAddress(header.GetSource()) < 0)
    {
        return;
    }
    DataTag tag;
    if (segment->PeekPacketTag(tag))
    {
        if (tag.source == header.GetSource() && tag.sourcePort == *port)
        {
            return;
        }
        // An echo server sends back the very packet that it received.
        ConstCast<Packet>(segment)->RemovePacketTag(tag);
    }
    if (!IsMeasuring() || !IsUnicast(header.GetDestination()))
    {
        return;
    }
    tag.id = m_measured->arrived.size();
    tag.born = Simulator::Now().GetTimeStep();
    tag.source = header.GetSource();
    tag.sourcePort = *port;
    segment->AddPacketTag(tag);
    m_measured->arrived.push_back(false);
    if (m_measured->onSent)
    {
        m_measured->onSent(tag);
    }
}

void
NodeMeter::OnRefusal(const Ipv4Header& header)
{
    if (header.GetProtocol() == UDP && IsMeasuring() && IsUnicast(header.GetDestination()))
    {
        ++m_measured->refused;
    }
}

void
NodeMeter::OnDrop(const Ipv4Header& header,
                  Ptr<const Packet> segment,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4> /* ipv4 */,
                  uint32_t interface)
{
    // TCP hands a segment to IP even without a route, and this is the only trace that it fires.
    if (reason == Ipv4L3Protocol::DROP_NO_ROUTE && header.GetProtocol() == TCP)
    {
        OnSend(header, segment, interface);
    }
}

void
NodeMeter::OnTransmit(Ptr<const Packet> datagram, Ptr<Ipv4> /* ipv4 */, uint32_t interface)
{
    if (!IsMeasuring() || !IsRadio(interface))
    {
        return;
    }
    if (DataTag tag; datagram->PeekPacketTag(tag))
    {
        ++m_measured->dataTransmissions;
        m_measured->dataBytes += datagram->GetSize();
        return;
    }
    std::array<uint8_t, 2304> bytes; // The largest 802.11 payload
    const std::string kind =
        ControlKind(bytes.data(), datagram->CopyData(bytes.data(), bytes.size()));
    if (!kind.empty())
    {
        ++m_measured->control[kind];
        m_measured->controlBytes += datagram->GetSize();
    }
}

void
NodeMeter::OnDeliver(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t /* interface */)
{
    DataTag tag;
    const bool transport = header.GetProtocol() == UDP || header.GetProtocol() == TCP;
    if (!transport || !segment->PeekPacketTag(tag) || m_measured->relays.count(m_node) > 0 ||
        m_measured->arrived.at(tag.id))
    {
        return;
    }
    m_measured->arrived[tag.id] = true;
    m_measured->delays.Add(tag.GetAge());
    if (m_measured->onDelivered)
    {
        m_measured->onDelivered(tag);
    }
}

bool
NodeMeter::IsMeasuring() const
{
    return Simulator::Now() >= m_measured->start;
}

bool
NodeMeter::IsUnicast(Ipv4Address destination) const
{
    for (uint32_t i = 0; i < m_ipv4->GetNInterfaces(); ++i)
    {
        for (uint32_t j = 0; j < m_ipv4->GetNAddresses(i); ++j)
        {
            if (m_ipv4->GetAddress(i, j).GetBroadcast() == destination)
            {
                return false;
            }
        }
    }
    return !destination.IsBroadcast() && !destination.IsMulticast();
}

bool
NodeMeter::IsRadio(uint32_t interface) const
{
    const auto device = m_ipv4->GetNetDevice(interface);
    if (m_measured->anyWifi)
    {
        return static_cast<bool>(DynamicCast<WifiNetDevice>(device));
    }
    // A study without Wi-Fi runs its MANET on some other shared medium.
    return !device->IsPointToPoint() && !DynamicCast<LoopbackNetDevice>(device);
}

} // namespace ns3::aodvgw
