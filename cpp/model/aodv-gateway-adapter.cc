// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-adapter.h"

#include "aodv-gateway-routing-protocol.h"
#include "internal/aodv-gateway-codec.h"
#include "internal/aodv-gateway-siblings.h"
#include "internal/aodv-gateway-warning.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AodvGateway");

namespace aodvgw
{
namespace
{

bool
IsReply(const IpPacket& packet)
{
    const uint32_t start = UdpHeader().GetSerializedSize();
    const auto bytes = BytesOf(packet.payload);
    const auto kind =
        bytes.size() > start
            ? ClassifyMessage(packet.GetUdpPort(), &bytes[start], bytes.size() - start)
            : std::nullopt;
    return kind == MessageKind::RREP || kind == MessageKind::GWREP;
}

} // namespace

Adapter::Adapter(RoutingProtocol& owner)
    : m_owner(owner),
      m_settings(ffi::new_settings()),
      m_core(ffi::new_core())
{
}

void
Adapter::Set(const std::string& name, const ffi::Value& value)
{
    m_settings->set(name, value);
    if (m_running)
    {
        // Settings that depend on each other are changed one by one, so wait for them all.
        Simulator::ScheduleWithContext(m_nodeId, Time(), &Adapter::Configure, this);
    }
}

void
Adapter::SetUplink(uint32_t interface, Ipv4Address nextHop)
{
    m_ports.SetUplink(interface, nextHop, [this] { Refresh(); });
    WidenArpQueue(m_ip->GetInterface(interface));
    Refresh();
}

void
Adapter::Exclude(uint32_t interface)
{
    m_ports.Exclude(interface);
    Refresh();
}

void
Adapter::BreakLink(Ipv4Address neighbour)
{
    if (m_running)
    {
        m_core->break_link(*this, neighbour.Get());
        Pump();
    }
}

void
Adapter::Attach(Ptr<Ipv4> ip)
{
    m_ip = ip->GetObject<Ipv4L3Protocol>();
    m_nodeId = ip->GetObject<Node>()->GetId();
    m_ports.Attach(m_ip, &m_owner);
    Refresh();
}

void
Adapter::Start()
{
    if (m_running || !m_ip)
    {
        return;
    }
    m_running = true;
    m_ports.Check();
    m_aodvPort.Open(m_ip,
                    AODV_PORT,
                    [this](Ptr<Packet> message, const Ipv4Header& header, uint32_t interface) {
                        const Port* port = m_ports.Find(interface);
                        if (port && port->isManet &&
                            m_ip->GetInterfaceForAddress(header.GetSource()) < 0)
                        {
                            m_arrived = IpPacket{header, message};
                        }
                    });
    m_mobileIpPort.Open(m_ip,
                        MOBILE_IP_PORT,
                        [this](Ptr<Packet> message, const Ipv4Header& header, uint32_t) {
                            OnRegistration({header, message});
                        });
    ListenForTunnels(m_ip, [this](Ptr<Packet> packet, const Ipv4Header& outer, uint32_t interface) {
        OnTunnelled(packet, outer, interface);
    });
    // List routing delivers local packets itself, so RouteInput cannot be relied on to see them.
    m_ip->TraceConnectWithoutContext("LocalDeliver", MakeCallback(&Adapter::OnDelivered, this));
    MoveToFront(m_ip, &m_owner, [this](Ptr<NetDevice> device) {
        const Port* port = m_ports.Find(device);
        return port && port->isManet;
    });
    Configure();
}

void
Adapter::Stop()
{
    m_running = false;
    m_timer.Cancel();
    // A hook may hold a Ptr to its own node.
    m_costs.Clear();
    m_filters.Clear();
    m_held.clear();
    m_nat = nullptr;
    m_links.clear();
    m_ports.Detach();
    m_forward.Nullify();
    m_deliver.Nullify();
    m_error.Nullify();
    m_ip = nullptr;
}

void
Adapter::Configure()
{
    m_core->configure(*this, *m_settings);
    m_costs.Configure();
    m_usesNat = m_settings->get("Nat").number != 0;
    for (const auto& warning : m_core->warnings())
    {
        Warn(std::string(warning));
    }
    Refresh();
}

Link&
Adapter::GetLink(uint32_t interface)
{
    auto& link = m_links[interface];
    if (!link)
    {
        link = Link::Create(m_ip, interface, *this);
    }
    return *link;
}

void
Adapter::Refresh()
{
    if (!m_ip)
    {
        return;
    }
    m_ports.Refresh();
    if (!m_running)
    {
        return;
    }
    ReviewNat();
    std::vector<ffi::Interface> manet;
    std::vector<uint32_t> others;
    for (const Port& port : m_ports.GetAll())
    {
        if (port.isManet)
        {
            const Link& link = GetLink(port.index);
            const auto length = static_cast<uint8_t>(port.address.GetMask().GetPrefixLength());
            manet.push_back(
                {port.index, port.address.GetLocal().Get(), length, link.HasFeedback()});
        }
        for (uint32_t i = port.isManet ? 1 : 0; i < m_ip->GetNAddresses(port.index); i++)
        {
            others.push_back(m_ip->GetAddress(port.index, i).GetLocal().Get());
        }
    }
    const Port* uplink = m_ports.GetLinkedUplink();
    m_core->set_interfaces(*this,
                           SliceOf(manet),
                           SliceOf(others),
                           uplink ? ffi::Hop{uplink->index, uplink->address.GetLocal().Get()}
                                  : ffi::Hop{});
    Pump();
}

void
Adapter::OnFrame(Link& link, const Address& from)
{
    if (!m_arrived)
    {
        if (const auto neighbour = link.GetNeighbour(from))
        {
            m_core->on_heard(*this, {link.GetIndex(), neighbour->Get()});
        }
        return;
    }
    m_receiving = std::exchange(m_arrived, std::nullopt);
    const Ipv4Header& header = m_receiving->header;
    link.Learn(header.GetSource(), from);
    if ((m_filters.control && !m_filters.PassReceived(*m_receiving, AODV_PORT, link.GetIndex())) ||
        (m_costs.AreAsked() && !m_costs.BeforeMessage(link.GetIndex(), header.GetSource())))
    {
        return;
    }
    m_core->on_control(*this,
                       {link.GetIndex(), header.GetSource().Get()},
                       header.GetTtl(),
                       SliceOf(BytesOf(m_receiving->payload)));
    Pump();
    if (m_costs.AreAsked())
    {
        m_costs.AfterMessage();
    }
}

void
Adapter::OnOverheard(Link& link, const Link::Overheard& frame)
{
    m_core->on_overheard(*this,
                         {link.GetIndex(), frame.from.Get()},
                         frame.signalDbm,
                         frame.source,
                         frame.identification);
    Pump();
}

void
Adapter::OnAcknowledged(Link& link, Ipv4Address by)
{
    m_core->on_acknowledged(*this, {link.GetIndex(), by.Get()});
    Pump();
}

void
Adapter::OnUnanswered(Link& link, Ipv4Address to)
{
    m_core->on_unanswered(*this, {link.GetIndex(), to.Get()});
    Pump();
}

void
Adapter::OnTransmitFailed(Link& link, Ipv4Address to, const std::vector<IpPacket>& lost)
{
    const bool wasReply = std::any_of(lost.begin(), lost.end(), IsReply);
    m_core->on_transmit_failed(*this, {link.GetIndex(), to.Get()}, wasReply);
    for (const IpPacket& packet : lost)
    {
        Reroute({packet, ffi::Origin::Failed, std::nullopt, true});
    }
    Pump();
}

void
Adapter::OnRegistration(IpPacket message)
{
    if (m_filters.control && !m_filters.PassReceived(message, MOBILE_IP_PORT, 0))
    {
        return;
    }
    m_receiving = message;
    m_core->on_registration(*this,
                            message.header.GetSource().Get(),
                            SliceOf(BytesOf(message.payload)));
    Pump();
}

void
Adapter::OnTimer()
{
    // While the deadline stands, nothing that a hook does arms the timer for this instant again.
    if (m_costs.AreAsked() && !m_costs.BeforeTimer())
    {
        return;
    }
    m_timerDeadline = -1;
    m_core->on_timer(*this);
    Pump();
}

void
Adapter::Pump()
{
    // An action may lead back into the core; what that leaves is done by the loop that is running.
    if (std::exchange(m_pumping, true))
    {
        return;
    }
    ffi::Status status = m_core->status();
    for (; status.has_action || status.has_lost_flow || status.has_uplink_probe;
         status = m_core->status())
    {
        if (status.has_lost_flow)
        {
            ReportLostFlow();
        }
        else if (status.has_action)
        {
            Perform(m_core->next_action());
        }
        else if (auto route = m_ports.ProbeRoute(Ipv4Address(m_core->next_uplink_probe())))
        {
            m_ports.GetNamedUplink()->SendProbe(route);
        }
    }
    m_pumping = false;
    Follow(status);
}

void
Adapter::Follow(const ffi::Status& status)
{
    m_ports.SetUplinkSilent(status.is_uplink_silent);
    for (const Port& port : m_ports.GetAll())
    {
        if (port.isManet)
        {
            GetLink(port.index).Listen(status.listens);
        }
    }
    Arm(status.deadline);
}

void
Adapter::Arm(int64_t deadline)
{
    if (deadline < 0 || (m_timerDeadline >= 0 && m_timerDeadline <= deadline))
    {
        return;
    }
    if (Simulator::GetContext() != m_nodeId)
    {
        // Events inherit their context, and logs and animations name the node by it.
        Simulator::ScheduleWithContext(m_nodeId, Time(), &Adapter::Pump, this);
        return;
    }
    // Under a coarse time resolution, rounding down would wake us early for ever.
    const int64_t wait = deadline - Now();
    m_timer.Cancel();
    m_timerDeadline = deadline;
    m_timer = Simulator::Schedule(wait > 0 ? Max(NanoSeconds(wait), TimeStep(1)) : Time(),
                                  &Adapter::OnTimer,
                                  this);
}

void
Adapter::Perform(const ffi::Action& action)
{
    const Ipv4Address peer(action.peer.address);
    switch (action.kind)
    {
    case ffi::ActionKind::Send:
    case ffi::ActionKind::Register:
        SendControl(action);
        break;
    case ffi::ActionKind::Release:
        Carry(m_held.extract(action.handle).mapped(), action.verdict);
        break;
    case ffi::ActionKind::LinkBroken:
        for (const auto& [packet, wasSent] : m_links.at(action.peer.interface)->Reclaim(peer))
        {
            Reroute({packet, wasSent ? ffi::Origin::Failed : ffi::Origin::Requeued});
        }
        break;
    case ffi::ActionKind::GatewayChanged:
        m_owner.m_gatewayTrace(Ipv4Address(action.old_gateway), peer);
        break;
    case ffi::ActionKind::Received:
        m_owner.m_rxTrace(m_receiving->payload, FromBridge(action.message), peer);
        break;
    case ffi::ActionKind::Malformed:
        Drop(*m_receiving, DropReason::MALFORMED);
        break;
    }
}

void
Adapter::SendControl(const ffi::Action& action)
{
    const Outgoing message{Create<Packet>(action.bytes.data(), action.bytes.size()),
                           FromBridge(action.message),
                           Ipv4Address(action.peer.address),
                           action.peer.interface,
                           action.ttl};
    if (m_filters.control)
    {
        m_filters.PassSent(message);
    }
    else
    {
        Transmit(message);
    }
}

/// \return whether there was a way for it
bool
Adapter::Transmit(const Outgoing& message)
{
    Ipv4Address to = message.to;
    if (PortOf(message.kind) == MOBILE_IP_PORT)
    {
        if (!m_mobileIpPort.Send(message.payload, to))
        {
            return false;
        }
    }
    else if (const Port* port = m_ports.Find(message.interface); port && port->isManet)
    {
        to = to.IsBroadcast() ? port->GetBroadcast() : to;
        m_aodvPort.Send(message.payload, port->Route(to), message.ttl);
    }
    else
    {
        return false;
    }
    NS_LOG_LOGIC("sent " << message.kind << " to " << to);
    m_owner.m_txTrace(message.payload, message.kind, to);
    return true;
}

void
Adapter::Drop(const IpPacket& packet, DropReason reason)
{
    NS_LOG_DEBUG("dropped " << packet.header.GetSource() << " > " << packet.header.GetDestination()
                            << ": " << reason);
    if (reason == DropReason::MALFORMED)
    {
        m_malformed++;
    }
    else if (reason != DropReason::CONTROL_FILTERED && reason != DropReason::FRAGMENT_TIMEOUT &&
             !m_error.IsNull())
    {
        m_error(packet.payload, packet.header, Socket::ERROR_NOROUTETOHOST); // for FlowMonitor
    }
    m_owner.m_dropTrace(packet.payload, packet.header, reason);
}

int64_t
Adapter::Now() const
{
    return Simulator::Now().GetNanoSeconds();
}

double
Adapter::Random()
{
    return m_owner.m_random->GetValue(0, 1);
}

uint32_t
Adapter::QueueLength(uint32_t interface)
{
    return GetLink(interface).GetQueueLength();
}

uint32_t
Adapter::QueueRoom(uint32_t interface)
{
    return GetLink(interface).GetQueueRoom();
}

bool
Adapter::MeasureLink(uint32_t interface, uint32_t neighbour, ffi::LinkReport& report)
{
    return GetLink(interface).Measure(Ipv4Address(neighbour), report);
}

double
Adapter::EnergyLeft()
{
    return m_gauge.Read(m_ip->GetObject<Node>());
}

double
Adapter::NodeCost()
{
    return m_costs.OfNode();
}

double
Adapter::LinkCost(uint32_t interface, uint32_t neighbour)
{
    return m_costs.OfLink(interface, Ipv4Address(neighbour));
}

double
Adapter::GatewayCost(uint32_t gateway)
{
    return m_costs.OfGateway(Ipv4Address(gateway));
}

bool
Adapter::IsLogging() const
{
    return !g_log.IsNoneEnabled();
}

void
Adapter::Log(uint8_t level, [[maybe_unused]] const std::string& line) const
{
    [[maybe_unused]] const LogLevel shownAt =
        std::array{LOG_WARN, LOG_INFO, LOG_DEBUG, LOG_LOGIC}.at(level);
    NS_LOG(shownAt, line);
}

void
Adapter::Fail(const std::string& message) const
{
    NS_FATAL_ERROR("aodv-gateway on node " << m_nodeId << ": " << message);
}

} // namespace aodvgw
} // namespace ns3
