// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-refusals.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"
#include "ns3/node.h"

namespace ns3::aodvgw
{

namespace
{

/// A list only in name, so that Ipv4RoutingHelper::GetRouting still finds what is inside.
class WatchedRouting : public Ipv4ListRouting
{
  public:
    /// Its parent hides it from a study that asks the node for its routing.
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::aodvgw::WatchedRouting").SetParent<Object>().SetGroupName("AodvGateway");
        return tid;
    }

    WatchedRouting(Ptr<Ipv4> ipv4, RefusalCallback refused)
        : m_ipv4(PeekPointer(ipv4)),
          m_inner(ipv4->GetRoutingProtocol()),
          m_list(DynamicCast<Ipv4ListRouting>(m_inner)),
          m_refused(refused)
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        auto route = m_inner->RouteOutput(packet, header, device, error);
        // A study may have made this one member of a new list, whose others may have a route.
        if (!route && packet && PeekPointer(m_ipv4->GetRoutingProtocol()) == this)
        {
            m_refused(packet, header);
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
    /// As part of the node, it would keep the node alive through the protocol inside.
    void DoDispose() override
    {
        m_inner = nullptr;
        m_list = nullptr;
        Ipv4ListRouting::DoDispose();
    }

    Ipv4* m_ipv4;
    Ptr<Ipv4RoutingProtocol> m_inner;
    Ptr<Ipv4ListRouting> m_list; //!< The same, if it is a list
    RefusalCallback m_refused;
};

} // namespace

void
WatchRefusals(Ptr<Ipv4> ipv4, RefusalCallback refused)
{
    const auto routing = ipv4->GetRoutingProtocol();
    if (!routing || routing->TraceConnectWithoutContext("Refusal", refused))
    {
        return;
    }
    const auto watched = CreateObject<WatchedRouting>(ipv4, refused);
    ipv4->SetRoutingProtocol(watched);
    // So that GetRoutingProtocol()->GetObject<T>() still leads to a protocol that is on the node.
    if (routing->GetObject<Node>() && !ipv4->GetObject<WatchedRouting>())
    {
        ipv4->AggregateObject(watched);
    }
}

} // namespace ns3::aodvgw
