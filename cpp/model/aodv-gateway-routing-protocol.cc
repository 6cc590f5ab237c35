// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-routing-protocol.h"

#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-attributes.h"
#include "internal/aodv-gateway-readers.h"

#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{
namespace aodvgw
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

TypeId
RoutingProtocol::GetTypeId()
{
    static TypeId tid =
        AddSettings(TypeId("ns3::aodvgw::RoutingProtocol").SetParent<Ipv4RoutingProtocol>())
            .SetGroupName("AodvGateway")
            .AddConstructor<RoutingProtocol>()
            .AddAttribute("UniformRv",
                          "The source of jitter and of every other random choice.",
                          StringValue("ns3::UniformRandomVariable"),
                          MakePointerAccessor(&RoutingProtocol::m_random),
                          MakePointerChecker<UniformRandomVariable>())
            .AddTraceSource("Tx",
                            "A control message is sent.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_txTrace),
                            "ns3::aodvgw::RoutingProtocol::MessageTracedCallback")
            .AddTraceSource("Rx",
                            "A control message is received.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_rxTrace),
                            "ns3::aodvgw::RoutingProtocol::MessageTracedCallback")
            .AddTraceSource("GatewayChange",
                            "The gateway in use changes.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_gatewayTrace),
                            "ns3::aodvgw::RoutingProtocol::GatewayTracedCallback")
            .AddTraceSource("FlowLost",
                            "Under NAT, a flow's gateway is lost and it moves to another.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_flowLostTrace),
                            "ns3::aodvgw::RoutingProtocol::FlowLostTracedCallback")
            .AddTraceSource("Refusal",
                            "RouteOutput has no route for a packet of this node's own.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_refusalTrace),
                            "ns3::aodvgw::RoutingProtocol::RefusalTracedCallback")
            .AddTraceSource("Drop",
                            "The module drops a packet.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_dropTrace),
                            "ns3::aodvgw::RoutingProtocol::DropTracedCallback");
    return tid;
}

RoutingProtocol::RoutingProtocol()
    : m_adapter(std::make_unique<Adapter>(*this))
{
}

RoutingProtocol::~RoutingProtocol() = default;

void
RoutingProtocol::SetUplink(uint32_t interface, Ipv4Address nextHop)
{
    m_adapter->SetUplink(interface, nextHop);
}

void
RoutingProtocol::ExcludeInterface(uint32_t interface)
{
    m_adapter->Exclude(interface);
}

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

std::string
RoutingProtocol::CheckSettings() const
{
    return std::string(m_adapter->GetSettings().problem());
}

bool
RoutingProtocol::IsGateway() const
{
    return m_adapter->IsGateway();
}

std::optional<uint32_t>
RoutingProtocol::GetUplinkInterface() const
{
    const auto uplink = m_adapter->GetNamedUplink();
    return uplink ? std::optional(uplink->GetIndex()) : std::nullopt;
}

Ipv4Address
RoutingProtocol::GetGateway() const
{
    return Ipv4Address(m_adapter->GetCore().gateway());
}

Ipv4Address
RoutingProtocol::GetGatewayNextHop() const
{
    return Ipv4Address(m_adapter->GetCore().gateway_next_hop(m_adapter->Now()));
}

std::vector<Ptr<const Packet>>
RoutingProtocol::GetBufferedPackets() const
{
    return m_adapter->GetHeldPackets();
}

uint64_t
RoutingProtocol::GetMalformedCount() const
{
    return m_adapter->GetMalformedCount();
}

std::vector<RouteInfo>
RoutingProtocol::GetRoutes() const
{
    return ReadRoutes(*m_adapter);
}

std::vector<LinkInfo>
RoutingProtocol::GetNeighbours() const
{
    return ReadNeighbours(*m_adapter);
}

std::vector<GatewayInfo>
RoutingProtocol::GetGateways() const
{
    return ReadGateways(*m_adapter);
}

std::vector<WayInfo>
RoutingProtocol::GetWays() const
{
    return ReadWays(*m_adapter);
}

void
RoutingProtocol::SetNodeCost(NodeCost cost)
{
    m_adapter->GetCosts().node.Set(std::move(cost));
    m_adapter->GetCosts().OnHookChanged();
}

void
RoutingProtocol::SetLinkCost(LinkCost cost)
{
    m_adapter->GetCosts().link.Set(std::move(cost));
    m_adapter->GetCosts().OnHookChanged();
}

void
RoutingProtocol::SetGatewayCost(GatewayCost cost)
{
    m_adapter->GetCosts().gateway.Set(std::move(cost));
    m_adapter->GetCosts().OnHookChanged();
}

void
RoutingProtocol::SetDataFilter(DataFilter filter)
{
    m_adapter->GetFilters().data.Set(std::move(filter));
}

void
RoutingProtocol::SetControlFilter(ControlFilter filter)
{
    m_adapter->GetFilters().control.Set(std::move(filter));
}

bool
RoutingProtocol::SendControl(const ControlMessage& message)
{
    return m_adapter->GetFilters().Send(message);
}

void
RoutingProtocol::BreakLink(Ipv4Address neighbour)
{
    m_adapter->BreakLink(neighbour);
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> p,
                             const Ipv4Header& header,
                             Ptr<NetDevice> oif,
                             Socket::SocketErrno& sockerr)
{
    Ptr<Ipv4Route> route = m_adapter->RouteOutput(p, header, oif);
    sockerr = route ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    if (!route && p)
    {
        m_refusalTrace(p, header);
    }
    return route;
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> p,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> idev,
                            compat::RouteInputArg<UnicastForwardCallback> ucb,
                            compat::RouteInputArg<MulticastForwardCallback>,
                            compat::RouteInputArg<LocalDeliverCallback> lcb,
                            compat::RouteInputArg<ErrorCallback> ecb)
{
    return m_adapter->RouteInput(p, header, idev, ucb, lcb, ecb);
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t)
{
    m_adapter->Refresh();
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t)
{
    m_adapter->Refresh();
}

void
RoutingProtocol::NotifyAddAddress(uint32_t, Ipv4InterfaceAddress)
{
    m_adapter->Refresh();
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress)
{
    m_adapter->Refresh();
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_adapter->Attach(ipv4);
    // DoInitialize never comes if the node is already running or we are not aggregated to it.
    Simulator::ScheduleWithContext(ipv4->GetObject<Node>()->GetId(),
                                   Time(),
                                   &RoutingProtocol::Start,
                                   Ptr<RoutingProtocol>(this));
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    *stream->GetStream() << "Node: " << m_adapter->GetNodeId() << ", Time: " << Now().As(unit)
                         << ", AodvGateway routing table\n"
                         << std::string(m_adapter->GetCore().print_table(m_adapter->Now()))
                         << m_adapter->PrintNat() << std::endl;
}

void
RoutingProtocol::DoInitialize()
{
    Start();
    Ipv4RoutingProtocol::DoInitialize();
}

void
RoutingProtocol::DoDispose()
{
    m_adapter->Stop();
    Ipv4RoutingProtocol::DoDispose();
}

void
RoutingProtocol::Start()
{
    m_adapter->Start();
}

} // namespace aodvgw
} // namespace ns3
