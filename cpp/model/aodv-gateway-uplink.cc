// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-uplink.h"

#include "aodv-gateway-types.h"
#include "internal/aodv-gateway-routers.h"
#include "internal/aodv-gateway-warning.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/icmpv4.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/uinteger.h"

namespace ns3
{
namespace aodvgw
{
namespace
{

/// Seconds in which a station has associated and an LTE device has attached, if it ever will.
constexpr double TIME_TO_COME_UP = 10;
constexpr uint8_t PROBE_TTL = 64;

/// \return the object under an attribute, if the device has one of that type
template <typename T>
Ptr<T>
PartOf(Ptr<NetDevice> device, const std::string& attribute)
{
    PointerValue part;
    return device->GetAttributeFailSafe(attribute, part) ? part.Get<T>() : nullptr;
}

} // namespace

bool
HasCarrier(Ptr<NetDevice> device)
{
    // LteNetDevice::IsLinkUp returns a member that nothing sets.
    static const TypeId lte = [] {
        TypeId found;
        TypeId::LookupByNameFailSafe("ns3::LteNetDevice", &found);
        return found;
    }();
    return (lte != TypeId() && device->GetInstanceTypeId().IsChildOf(lte)) || device->IsLinkUp();
}

Uplink::Uplink(Ptr<Ipv4L3Protocol> ip,
               uint32_t index,
               Ipv4Address nextHop,
               std::function<void()> onChange)
    : m_ip(ip),
      m_node(ip->GetObject<Node>()->GetId()),
      m_index(index),
      m_givenNextHop(nextHop),
      m_onChange(std::move(onChange)),
      m_awaitedUntil(Simulator::Now() + Seconds(TIME_TO_COME_UP))
{
    const Ptr<Uplink> self(this);
    Ptr<NetDevice> device = ip->GetNetDevice(index);
    device->AddLinkChangeCallback(MakeCallback(&Uplink::OnLinkChange, self));
    // By name, since the module does not depend on LTE.
    if (auto rrc = PartOf<Object>(device, "LteUeRrc"))
    {
        UintegerValue identity;
        rrc->GetAttribute("C-RNTI", identity);
        m_isAttached = identity.Get() != 0;
        rrc->TraceConnectWithoutContext("DrbCreated", MakeCallback(&Uplink::OnBearer, self));
        rrc->TraceConnectWithoutContext("RadioLinkFailure",
                                        MakeCallback(&Uplink::OnRadioLinkFailure, self));
    }
    // A station's device has a link from the start, long before it can send.
    if (auto station = PartOf<StaWifiMac>(device, "Mac"))
    {
        m_isAttached = station->IsAssociated();
        station->TraceConnectWithoutContext("Assoc", MakeCallback(&Uplink::OnAssociated, self));
        station->TraceConnectWithoutContext("DeAssoc",
                                            MakeCallback(&Uplink::OnDisassociated, self));
    }
    if (!IsUp())
    {
        Simulator::ScheduleWithContext(m_node,
                                       Seconds(TIME_TO_COME_UP),
                                       &Uplink::CheckCameUp,
                                       self);
    }
}

void
Uplink::Refresh()
{
    m_router.reset();
    m_wasUp |= IsUp();
}

void
Uplink::Abandon()
{
    m_ip = nullptr;
    m_onChange = [] {};
}

void
Uplink::Close()
{
    CheckCameUp();
    Abandon();
}

bool
Uplink::IsUp() const
{
    return m_ip->IsUp(m_index) && m_ip->GetNAddresses(m_index) > 0 &&
           (m_isAttached ? *m_isAttached : HasCarrier(m_ip->GetNetDevice(m_index)));
}

bool
Uplink::IsAwaited() const
{
    return !m_wasUp && Simulator::Now() < m_awaitedUntil;
}

std::optional<Ipv4Address>
Uplink::GetNextHop(Ipv4Address destination)
{
    if (!m_givenNextHop.IsAny() || !m_ip->GetNetDevice(m_index)->NeedsArp())
    {
        return m_givenNextHop;
    }
    if (m_router)
    {
        return m_router;
    }
    const char* advice = "give SetGateway the next hop, or give the node static or global routing";
    const std::vector<Ipv4Address> routers = FindRouters(m_ip, m_index);
    if (routers.size() > 1)
    {
        NS_FATAL_ERROR("aodv-gateway: gateway node "
                       << m_node << " has no route to " << destination
                       << " and shares its uplink with several routers (" << routers[0] << ", "
                       << routers[1] << (routers.size() > 2 ? ", ..." : "") << "); " << advice);
    }
    if (routers.empty())
    {
        Warn("gateway node ",
             m_node,
             " finds no router on its uplink, interface ",
             m_index,
             ", and drops what is not for that subnet; ",
             advice);
        return std::nullopt;
    }
    return m_router = routers.front();
}

void
Uplink::SendProbe(Ptr<Ipv4Route> route)
{
    m_probed = route->GetDestination();
    Icmpv4Echo echo;
    echo.SetIdentifier(AODV_PORT);
    echo.SetSequenceNumber(m_probes++);
    // ns-3's ping reads its own marks from any reply that is long enough, so this one is empty.
    echo.SetData(Create<Packet>());
    Icmpv4Header icmp;
    icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
    icmp.SetCode(0);
    if (Node::ChecksumEnabled())
    {
        icmp.EnableChecksum();
    }
    auto packet = Create<Packet>();
    packet->AddHeader(echo);
    packet->AddHeader(icmp);
    SendAlong(m_ip, packet, Icmpv4L4Protocol::PROT_NUMBER, route, PROBE_TTL);
}

bool
Uplink::TakeAnswer(const IpPacket& packet)
{
    // A host with several addresses may answer from any of them.
    uint8_t icmp[8];
    const bool isAnswer =
        packet.header.GetProtocol() == Icmpv4L4Protocol::PROT_NUMBER &&
        packet.payload->GetSize() == sizeof icmp && packet.payload->CopyData(icmp, sizeof icmp) &&
        icmp[0] == Icmpv4Header::ICMPV4_ECHO_REPLY && (icmp[4] << 8 | icmp[5]) == AODV_PORT;
    m_wasAnswered |= isAnswer;
    return isAnswer;
}

void
Uplink::ReportSilence() const
{
    if (!m_wasAnswered && !m_probed.IsAny())
    {
        Warn("gateway node ",
             m_node,
             " withdraws, as its UplinkProbe ",
             m_probed,
             " has never answered; that host must exist and have a route to the uplink's address");
    }
}

void
Uplink::OnLinkChange()
{
    m_onChange();
}

void
Uplink::OnBearer(uint64_t, uint16_t, uint16_t, uint8_t)
{
    SetAttached(true);
}

void
Uplink::OnRadioLinkFailure(uint64_t, uint16_t, uint16_t)
{
    SetAttached(false);
}

void
Uplink::OnAssociated(Mac48Address)
{
    SetAttached(true);
}

void
Uplink::OnDisassociated(Mac48Address)
{
    SetAttached(false);
}

void
Uplink::SetAttached(bool isAttached)
{
    m_isAttached = isAttached;
    // The device is in the middle of the change, and cannot take packets yet.
    Simulator::ScheduleWithContext(m_node, Time(), &Uplink::OnLinkChange, Ptr<Uplink>(this));
}

void
Uplink::CheckCameUp()
{
    if (m_ip && !m_wasUp)
    {
        Warn("the uplink of node ",
             m_node,
             ", interface ",
             m_index,
             ", has not come up, so the node is no gateway; the interface must be up with an "
             "address, and its device connected, associated or attached");
    }
}

} // namespace aodvgw
} // namespace ns3
