// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-meter.h"

#include "aodv-gateway-stats-refusals.h"

#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::aodvgw
{

namespace
{

/// Goes by name, so that the helper needs no library that the study does not use.
bool
IsA(const Object& object, std::initializer_list<const char*> names)
{
    const TypeId own = object.GetInstanceTypeId();
    return std::any_of(names.begin(), names.end(), [own](const char* name) {
        TypeId type;
        return TypeId::LookupByNameFailSafe(name, &type) && (own == type || own.IsChildOf(type));
    });
}

Medium
MediumOf(const NetDevice& device)
{
    if (IsA(device, {"ns3::WifiNetDevice", "ns3::WaveNetDevice", "ns3::MeshPointDevice"}))
    {
        return Medium::WIFI;
    }
    if (IsA(device, {"ns3::LoopbackNetDevice"}))
    {
        return Medium::LOOPBACK;
    }
    return device.IsPointToPoint() ? Medium::POINT_TO_POINT : Medium::SHARED;
}

/// Whether the routing sends no control traffic, or only what ControlReader knows.
bool
IsKnown(Ptr<Ipv4RoutingProtocol> routing)
{
    if (const auto list = DynamicCast<Ipv4ListRouting>(routing))
    {
        for (uint32_t i = 0; i < list->GetNRoutingProtocols(); ++i)
        {
            if (int16_t priority; !IsKnown(list->GetRoutingProtocol(i, priority)))
            {
                return false;
            }
        }
        return true;
    }
    return routing->GetInstanceTypeId().GetName().rfind("ns3::aodvgw::", 0) == 0 ||
           IsA(*routing,
               {"ns3::aodv::RoutingProtocol",
                "ns3::dsdv::RoutingProtocol",
                "ns3::olsr::RoutingProtocol",
                "ns3::Ipv4GlobalRouting",
                "ns3::Ipv4NixVectorRouting",
                "ns3::Ipv4StaticRouting",
                "ns3::Rip"});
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

bool
NodeMeter::Passage::IsNow() const
{
    return id != DataTag::UNCOUNTED && event == Simulator::GetEventCount();
}

void
NodeMeter::Install(Ptr<Ipv4> ipv4, std::shared_ptr<Census> census)
{
    if (!DynamicCast<Ipv4L3Protocol>(ipv4))
    {
        census->GetFacts().opaqueStack = ipv4->GetInstanceTypeId().GetName();
        return;
    }
    const auto meter = CreateObject<NodeMeter>();
    meter->m_census = std::move(census);
    meter->m_ipv4 = PeekPointer(ipv4);
    ipv4->AggregateObject(meter);
}

void
NodeMeter::NotifyNewAggregate()
{
    if (!m_node && (m_node = PeekPointer(GetObject<Node>())))
    {
        m_ipv4->TraceConnectWithoutContext("SendOutgoing", MakeCallback(&NodeMeter::OnSend, this));
        m_ipv4->TraceConnectWithoutContext("Drop", MakeCallback(&NodeMeter::OnDrop, this));
        m_ipv4->TraceConnectWithoutContext("Tx", MakeCallback(&NodeMeter::OnTransmit, this));
        m_ipv4->TraceConnectWithoutContext("Rx", MakeCallback(&NodeMeter::OnReceive, this));
        m_ipv4->TraceConnectWithoutContext("LocalDeliver",
                                           MakeCallback(&NodeMeter::OnDeliver, this));
        // By then the study has added its devices and finished setting up its routing.
        Simulator::ScheduleNow(&NodeMeter::Start, this);
    }
    Object::NotifyNewAggregate();
}

void
NodeMeter::Start()
{
    m_started = true;
    if (const uint32_t interfaces = m_ipv4->GetNInterfaces(); interfaces > 0)
    {
        GetMedium(interfaces - 1);
    }
    NoteBroadcastAddresses();
    WatchRouting();
}

/// Does nothing unless the node has another routing than the last time.
void
NodeMeter::WatchRouting()
{
    const auto routing = m_ipv4->GetRoutingProtocol();
    if (m_started && routing && PeekPointer(routing) != m_watched)
    {
        m_census->GetFacts().unknownRouting |= !IsKnown(routing);
        const auto module = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(routing);
        if (module && !std::exchange(m_hearsModule, true))
        {
            module->TraceConnectWithoutContext("Drop",
                                               MakeCallback(&NodeMeter::OnModuleDrop, this));
        }
        WatchRefusals(m_ipv4, MakeCallback(&NodeMeter::OnRefusal, this));
        m_watched = PeekPointer(m_ipv4->GetRoutingProtocol());
    }
}

void
NodeMeter::OnSend(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t /* interface */)
{
    WatchRouting();
    if (header.GetProtocol() == PROTOCOL_ICMP)
    {
        NoteIcmp(*segment);
        return;
    }
    Generate(header, *ConstCast<Packet>(segment), false);
}

void
NodeMeter::Generate(const Ipv4Header& header, Packet& segment, bool isRefused)
{
    const auto found = FindDataTag(segment);
    const auto port = DataSourcePort(header.GetProtocol(), segment, found, *m_node);
    if (!port)
    {
        return;
    }
    // A tag on the transport header is that of a packet in transit, whatever its addresses are by
    // now, unless a raw socket of this node sends one Packet again and again.
    if (found && found->offset == 0 &&
        (isRefused || found->tag.source != header.GetSource() ||
         m_ipv4->GetInterfaceForAddress(header.GetSource()) < 0))
    {
        return;
    }
    if (found && m_census->IsRelay(m_node->GetId()))
    {
        SetDataTag(segment, found->tag);
        return;
    }
    DataTag tag;
    tag.id = DataTag::UNCOUNTED;
    tag.born = Simulator::Now().GetTimeStep();
    tag.source = header.GetSource();
    tag.sourcePort = *port;
    if (!IsUnicast(header.GetDestination()))
    {
        // The payload may be one that was received, and is no longer that packet.
        SetDataTag(segment, tag);
    }
    else if (isRefused && header.GetProtocol() == PROTOCOL_UDP)
    {
        m_census->OnRefused({m_node->GetId(), header, segment, true});
    }
    else
    {
        m_census->OnSent({m_node->GetId(), header, segment, true}, tag, segment);
    }
}

void
NodeMeter::OnRefusal(Ptr<const Packet> payload, const Ipv4Header& header)
{
    // Only IP fills in the size, and it goes on to report a drop.
    if (header.GetProtocol() != PROTOCOL_UDP || header.GetPayloadSize() > 0)
    {
        return;
    }
    const auto found = FindDataTag(*payload);
    const bool isRelayed = found && m_census->IsRelay(m_node->GetId());
    if (!isRelayed && IsDataPayload(*payload, found) && IsUnicast(header.GetDestination()))
    {
        m_census->OnRefused({m_node->GetId(), header, *payload, false});
    }
}

void
NodeMeter::OnDrop(const Ipv4Header& header,
                  Ptr<const Packet> segment,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4> /* ipv4 */,
                  uint32_t interface)
{
    // TCP, and a UDP socket that is bound to an address, hand a packet to IP even without a
    // route. This is the only trace that it fires, and it names no interface but the first.
    if (reason == Ipv4L3Protocol::DROP_NO_ROUTE && interface == 0)
    {
        Generate(header, *ConstCast<Packet>(segment), true);
    }
}

void
NodeMeter::OnModuleDrop(Ptr<const Packet> payload,
                        const Ipv4Header& /* header */,
                        DropReason reason)
{
    if (reason == DropReason::CONTROL_FILTERED)
    {
        m_census->OnFilteredControl();
    }
    else if (const auto found =
                 reason == DropReason::FILTERED ? FindDataTag(*payload) : std::nullopt)
    {
        m_census->OnFiltered(found->tag.id);
    }
}

void
NodeMeter::OnTransmit(Ptr<const Packet> datagram, Ptr<Ipv4> /* ipv4 */, uint32_t interface)
{
    const Medium medium = GetMedium(interface);
    if (medium > m_census->GetFacts().radio)
    {
        return;
    }
    if (const auto found = FindDataTag(*datagram))
    {
        m_census->OnData(medium, found->tag.id, datagram->GetSize(), 1);
        GetJustTransmitted().emplace_back(found->tag.id, interface);
    }
    else if (const std::string kind = m_control.Read(*datagram); !kind.empty())
    {
        m_census->OnControl(medium, kind, datagram->GetSize());
    }
}

std::vector<NodeMeter::Transmission>&
NodeMeter::GetJustTransmitted()
{
    if (std::exchange(m_transmittedAt, Simulator::Now().GetTimeStep()) !=
        Simulator::Now().GetTimeStep())
    {
        m_transmitted.clear();
    }
    return m_transmitted;
}

void
NodeMeter::OnReceive(Ptr<const Packet> datagram, Ptr<Ipv4> /* ipv4 */, uint32_t interface)
{
    auto found = FindDataTag(*datagram);
    if (!found || found->tag.id == DataTag::UNCOUNTED)
    {
        return;
    }
    // The link may have lost the packet tag, or swapped it for another packet's.
    if (DataTag tag; !datagram->PeekPacketTag(tag) || tag.id != found->tag.id)
    {
        ConstCast<Packet>(datagram)->ReplacePacketTag(found->tag);
    }
    // An interface turns a packet round, without sending it, if its next hop is the node itself.
    // Later releases do that in an event of its own, at the same time.
    auto& transmitted = GetJustTransmitted();
    const Transmission same{found->tag.id, interface};
    if (const auto turned = std::find(transmitted.begin(), transmitted.end(), same);
        turned != transmitted.end())
    {
        m_census->OnData(GetMedium(interface), found->tag.id, datagram->GetSize(), -1);
        transmitted.erase(turned);
    }
}

void
NodeMeter::OnDeliver(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t interface)
{
    m_delivered = {};
    const auto found = FindDataTag(*segment);
    if (!DataSourcePort(header.GetProtocol(), *segment, found, *m_node))
    {
        return;
    }
    if (!found)
    {
        if (IsUnicast(header.GetDestination()))
        {
            m_census->OnUntagged();
        }
    }
    else if (!m_census->IsRelay(m_node->GetId()) && m_census->OnArrived(found->tag))
    {
        m_delivered = {found->tag.id, Simulator::GetEventCount(), interface};
    }
}

/// No trace tells of a closed port, but the node answers the packet at once.
void
NodeMeter::NoteIcmp(const Packet& message)
{
    constexpr std::array<uint8_t, 2> PORT_UNREACHABLE{3, 3};
    std::array<uint8_t, 2> typeAndCode{};
    message.CopyData(typeAndCode.data(), typeAndCode.size());
    if (typeAndCode == PORT_UNREACHABLE && m_delivered.IsNow())
    {
        m_census->OnUnheard(m_delivered.id);
    }
}

void
NodeMeter::NoteBroadcastAddresses()
{
    for (uint32_t i = 0; i < m_ipv4->GetNInterfaces(); ++i)
    {
        for (uint32_t j = 0; j < m_ipv4->GetNAddresses(i); ++j)
        {
            // A longer prefix leaves no address for broadcasts.
            if (const auto address = m_ipv4->GetAddress(i, j); ~address.GetMask().Get() > 1)
            {
                m_broadcasts.insert(address.GetBroadcast());
            }
        }
    }
}

bool
NodeMeter::IsUnicast(Ipv4Address destination)
{
    constexpr uint32_t SHORTEST_HOST_PART = 0x3;
    if (destination.IsBroadcast() || destination.IsMulticast())
    {
        return false;
    }
    if ((destination.Get() & SHORTEST_HOST_PART) != SHORTEST_HOST_PART)
    {
        return true;
    }
    NoteBroadcastAddresses();
    return m_broadcasts.count(destination) == 0;
}

Medium
NodeMeter::GetMedium(uint32_t interface)
{
    while (m_media.size() <= interface)
    {
        const auto device = m_ipv4->GetNetDevice(m_media.size());
        NetworkFacts& facts = m_census->GetFacts();
        facts.radio = std::min(facts.radio, m_media.emplace_back(MediumOf(*device)));
        // 802.11s routes below IP.
        facts.unknownRouting |= IsA(*device, {"ns3::MeshPointDevice"});
    }
    return m_media[interface];
}

} // namespace ns3::aodvgw
