// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-home-agent.h"

#include "internal/aodv-gateway-bridge.h"
#include "internal/aodv-gateway-siblings.h"
#include "ns3-aodv-gateway/src/bridge/home_agent.rs.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3
{
namespace aodvgw
{

NS_OBJECT_ENSURE_REGISTERED(HomeAgent);

namespace
{

/// The routes of the node's other protocols, for one packet.
class SiblingRoutes : public ffi::WiredRoutes
{
  public:
    /// \param arrival the device that the packet came in by, if any
    SiblingRoutes(Ptr<Ipv4L3Protocol> ip, const HomeAgent* agent, Ptr<const NetDevice> arrival)
        : m_ip(ip),
          m_agent(agent),
          m_arrival(arrival)
    {
    }

    ffi::WiredWay Find(uint32_t address) override
    {
        Ipv4Header header;
        header.SetDestination(Ipv4Address(address));
        m_found =
            AskSiblings(m_ip, m_agent, header, nullptr, [](const Ipv4Route&) { return true; });
        if (!m_found)
        {
            return ffi::WiredWay::None;
        }
        return m_found->GetOutputDevice() == m_arrival ? ffi::WiredWay::Back
                                                       : ffi::WiredWay::Onward;
    }

    Ptr<Ipv4Route> GetFound() const
    {
        return m_found;
    }

  private:
    Ptr<Ipv4L3Protocol> m_ip;
    const HomeAgent* m_agent;
    Ptr<const NetDevice> m_arrival;
    Ptr<Ipv4Route> m_found;
};

} // namespace

struct HomeAgent::State
{
    rust::Box<ffi::HomeAgent> agent{ffi::new_home_agent()};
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
    m_state->agent->serve(home.Get());
}

Ipv4Address
HomeAgent::GetCareOfAddress(Ipv4Address home) const
{
    return Ipv4Address(m_state->agent->care_of(Now().GetNanoSeconds(), home.Get()));
}

Ptr<Ipv4Route>
HomeAgent::RouteOutput(Ptr<Packet>,
                       const Ipv4Header& header,
                       Ptr<NetDevice>,
                       Socket::SocketErrno& sockerr)
{
    // The agent's own packets go round by the loopback, to be tunnelled in RouteInput.
    const Ipv4Address destination = header.GetDestination();
    SiblingRoutes routes(m_state->ip, this, nullptr);
    const bool isOurs =
        m_state->agent->takes_own(Now().GetNanoSeconds(), destination.Get(), routes);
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
    SiblingRoutes routes(m_state->ip, this, idev);
    const ffi::HomeVerdict verdict = m_state->agent->route(Now().GetNanoSeconds(),
                                                           header.GetDestination().Get(),
                                                           header.GetTtl(),
                                                           routes);
    if (verdict == ffi::HomeVerdict::Decline)
    {
        return false;
    }
    if (verdict != ffi::HomeVerdict::Tunnel)
    {
        ecb(p, header, Socket::ERROR_NOROUTETOHOST);
        m_dropTrace(p,
                    header,
                    verdict == ffi::HomeVerdict::NoBinding ? DropReason::NO_BINDING
                                                           : DropReason::NO_ROUTE);
        return true;
    }
    IpPacket inner{header, p};
    inner.header.SetTtl(header.GetTtl() - 1);
    SendTunnelled(m_state->ip, inner, routes.GetFound());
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
                         << std::string(m_state->agent->print_bindings(Now().GetNanoSeconds()))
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
        m_state->agent->on_request(Now().GetNanoSeconds(), SliceOf(BytesOf(message)));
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

} // namespace aodvgw
} // namespace ns3
