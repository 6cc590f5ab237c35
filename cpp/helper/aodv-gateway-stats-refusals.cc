// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-refusals.h"

#include "../model/internal/aodv-gateway-wrapper.h"

#include "ns3/node.h"

namespace ns3::aodvgw
{

namespace
{

class WatchedRouting : public RoutingWrapper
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
        : RoutingWrapper(ipv4),
          m_ipv4(PeekPointer(ipv4)),
          m_refused(refused)
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        auto route = RoutingWrapper::RouteOutput(packet, header, device, error);
        // A study may have made this one member of a new list, whose others may have a route.
        if (!route && packet && PeekPointer(m_ipv4->GetRoutingProtocol()) == this)
        {
            m_refused(packet, header);
        }
        return route;
    }

  private:
    Ipv4* m_ipv4;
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
