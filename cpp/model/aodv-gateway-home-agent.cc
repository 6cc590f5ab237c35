// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-home-agent.h"

#include "internal/aodv-gateway-bridge.h"
#include "internal/aodv-gateway-siblings.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3
{
namespace aodvgw
{

NS_OBJECT_ENSURE_REGISTERED(HomeAgent);

struct HomeAgent::State
{
    rust::Box<ffi::HomeAgent> bindings{ffi::new_home_agent()};
    Ptr<Ipv4L3Protocol> ip;
    ControlPort port;
};

TypeId
HomeAgent::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::aodvgw::HomeAgent")
            .SetParent<Ipv4RoutingProtocol>()
            .SetGroupName("AodvGateway")
            .AddConstructor<HomeAgent>()
            .AddTraceSource("Registration",
                            "A registration is accepted.",
                            MakeTraceSourceAccessor(&HomeAgent::m_registrationTrace),
                            "ns3::aodvgw::HomeAgent::RegistrationTracedCallback")
            .AddTraceSource("Drop",
                            "The home agent drops a packet.",
                            MakeTraceSourceAccessor(&HomeAgent::m_dropTrace),
                            "ns3::aodvgw::RoutingProtocol::DropTracedCallback");
    return tid;
}

HomeAgent::HomeAgent()
    : m_state(std::make_unique<State>())
{
}

HomeAgent::~HomeAgent() = default;

void
HomeAgent::Serve(Ipv4Address home)
{
    m_served.insert(home);
}

Ipv4Address
HomeAgent::GetCareOfAddress(Ipv4Address home) const
{
    return Ipv4Address(m_state->bindings->care_of(Now().GetNanoSeconds(), home.Get()));
}

Ptr<Ipv4Route>
HomeAgent::RouteOutput(Ptr<Packet>,
                       const Ipv4Header& header,
                       Ptr<NetDevice>,
                       Socket::SocketErrno& sockerr)
{
    // The agent's own packets go round by the loopback, to be tunnelled in RouteInput.
    const Ipv4Address destination = header.GetDestination();
    const bool isOurs = !GetCareOfAddress(destination).IsAny() ||
                        (m_served.count(destination) && !RouteTo(destination));
    sockerr = isOurs ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    const Ptr<Ipv4L3Protocol>& ip = m_state->ip;
    return isOurs ? MakeRoute(ip->GetNetDevice(0),
                              ip->GetAddress(1, 0).GetLocal(),
                              destination,
                              Ipv4Address::GetLoopback())
                  : nullptr;
}

bool
HomeAgent::RouteInput(Ptr<const Packet> p,
                      const Ipv4Header& header,
                      Ptr<const NetDevice> idev,
                      compat::RouteInputArg<UnicastForwardCallback>,
                      compat::RouteInputArg<MulticastForwardCallback>,
                      compat::RouteInputArg<LocalDeliverCallback>,
                      compat::RouteInputArg<ErrorCallback> ecb)
{
    const Ipv4Address careOf = GetCareOfAddress(header.GetDestination());
    if (careOf.IsAny() && m_served.count(header.GetDestination()) == 0)
    {
        return false;
    }
    Ptr<Ipv4Route> route = RouteTo(careOf.IsAny() ? header.GetDestination() : careOf);
    // A default route would only send it back to the router that brought it here.
    if (careOf.IsAny() && route && route->GetOutputDevice() != idev)
    {
        return false;
    }
    if (careOf.IsAny() || !route || header.GetTtl() <= 1)
    {
        ecb(p, header, Socket::ERROR_NOROUTETOHOST);
        m_dropTrace(p, header, careOf.IsAny() ? DropReason::NO_BINDING : DropReason::NO_ROUTE);
        return true;
    }
    IpPacket inner{header, p};
    inner.header.SetTtl(header.GetTtl() - 1);
    SendTunnelled(m_state->ip, inner, route);
    return true;
}

void
HomeAgent::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_state->ip = ipv4->GetObject<Ipv4L3Protocol>();
    m_state->port.Open(m_state->ip,
                       MOBILE_IP_PORT,
                       [this](Ptr<Packet> message, const Ipv4Header& header, uint32_t) {
                           OnRequest(message, header);
                       });
}

void
HomeAgent::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    *stream->GetStream() << "Node: " << m_state->ip->GetObject<Node>()->GetId()
                         << ", Time: " << Now().As(unit) << ", home agent bindings\n"
                         << std::string(m_state->bindings->print_bindings(Now().GetNanoSeconds()))
                         << std::endl;
}

void
HomeAgent::DoDispose()
{
    m_state->ip = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void
HomeAgent::OnRequest(Ptr<Packet> message, const Ipv4Header& header)
{
    const ffi::Answer answer =
        m_state->bindings->on_request(Now().GetNanoSeconds(), SliceOf(BytesOf(message)));
    if (answer.reply.empty())
    {
        m_dropTrace(message, header, DropReason::MALFORMED);
        return;
    }
    if (const Ipv4Address home(answer.registered); !home.IsAny())
    {
        m_registrationTrace(home, GetCareOfAddress(home));
    }
    m_state->port.Send(Create<Packet>(answer.reply.data(), answer.reply.size()),
                       header.GetSource());
}

Ptr<Ipv4Route>
HomeAgent::RouteTo(Ipv4Address destination) const
{
    Ipv4Header header;
    header.SetDestination(destination);
    return AskSiblings(m_state->ip, this, header, nullptr, [](const Ipv4Route&) { return true; });
}

} // namespace aodvgw
} // namespace ns3
