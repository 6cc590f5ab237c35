// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-refusals.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

namespace ns3::aodvgw
{

namespace
{

/// A list only in name, so that Ipv4RoutingHelper::GetRouting still finds what is inside.
class WatchedRouting : public Ipv4ListRouting
{
  public:
    WatchedRouting(Ptr<Ipv4RoutingProtocol> inner, Callback<void, const Ipv4Header&> refused)
        : m_inner(inner),
          m_list(DynamicCast<Ipv4ListRouting>(inner)),
          m_refused(refused)
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        auto route = m_inner->RouteOutput(packet, header, device, error);
        if (!route && packet)
        {
            m_refused(header);
        }
        return route;
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    compat::RouteInputArg<UnicastForwardCallback> forward,
                    compat::RouteInputArg<MulticastForwardCallback> multicast,
                    compat::RouteInputArg<LocalDeliverCallback> deliver,
                    compat::RouteInputArg<ErrorCallback> fail) override
    {
        return m_inner->RouteInput(packet, header, device, forward, multicast, deliver, fail);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override
    {
        NS_ABORT_MSG_UNLESS(m_list, "This node was installed without list routing");
        m_list->AddRoutingProtocol(protocol, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list ? m_list->GetNRoutingProtocols() : 1;
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        priority = 0;
        return m_list ? m_list->GetRoutingProtocol(index, priority) : m_inner;
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_inner->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_inner->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyRemoveAddress(interface, address);
    }

    /// The protocol inside has its stack already, and may not be given one twice.
    void SetIpv4(Ptr<Ipv4> /* ipv4 */) override
    {
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_inner->PrintRoutingTable(stream, unit);
    }

  private:
    Ptr<Ipv4RoutingProtocol> m_inner;
    Ptr<Ipv4ListRouting> m_list; //!< The same, if it is a list
    Callback<void, const Ipv4Header&> m_refused;
};

bool
RoutesOnDemand(Ptr<Ipv4> ipv4)
{
    // By name, so that the helper needs no library that the study does not use.
    for (const char* name : {"ns3::aodvgw::RoutingProtocol", "ns3::aodv::RoutingProtocol"})
    {
        TypeId type;
        if (TypeId::LookupByNameFailSafe(name, &type) && ipv4->GetObject<Ipv4RoutingProtocol>(type))
        {
            return true;
        }
    }
    return false;
}

} // namespace

void
WatchRefusals(Ptr<Ipv4> ipv4, Callback<void, const Ipv4Header&> refused)
{
    const auto routing = ipv4->GetRoutingProtocol();
    if (routing && !RoutesOnDemand(ipv4))
    {
        ipv4->SetRoutingProtocol(CreateObject<WatchedRouting>(routing, refused));
    }
}

} // namespace ns3::aodvgw
