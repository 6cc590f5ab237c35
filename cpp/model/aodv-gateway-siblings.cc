// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-siblings.h"

#include "aodv-gateway-compat.h"

#include "ns3/ipv4-static-routing.h"

#include <limits>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// Stands at the top of the list for a protocol further down, which gets the notifications there.
class ListFront : public Ipv4RoutingProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::aodvgw::ListFront")
                                .SetParent<Ipv4RoutingProtocol>()
                                .SetGroupName("AodvGateway");
        return tid;
    }

    ListFront(Ipv4RoutingProtocol* protocol,
              std::vector<Ipv4StaticRouting*> above,
              std::function<bool(Ptr<NetDevice>)> isManet)
        : m_protocol(protocol),
          m_above(std::move(above)),
          m_isManet(std::move(isManet))
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> p,
                               const Ipv4Header& header,
                               Ptr<NetDevice> oif,
                               Socket::SocketErrno& sockerr) override
    {
        return IsOverridden(header, oif) ? nullptr
                                         : m_protocol->RouteOutput(p, header, oif, sockerr);
    }

    bool RouteInput(Ptr<const Packet> p,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    compat::RouteInputArg<UnicastForwardCallback> ucb,
                    compat::RouteInputArg<MulticastForwardCallback> mcb,
                    compat::RouteInputArg<LocalDeliverCallback> lcb,
                    compat::RouteInputArg<ErrorCallback> ecb) override
    {
        return !IsOverridden(header, nullptr) &&
               m_protocol->RouteInput(p, header, idev, ucb, mcb, lcb, ecb);
    }

    void NotifyInterfaceUp(uint32_t) override
    {
    }

    void NotifyInterfaceDown(uint32_t) override
    {
    }

    void NotifyAddAddress(uint32_t, Ipv4InterfaceAddress) override
    {
    }

    void NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress) override
    {
    }

    void SetIpv4(Ptr<Ipv4>) override
    {
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper>, Time::Unit) const override
    {
    }

  private:
    bool IsOverridden(const Ipv4Header& header, Ptr<NetDevice> oif) const
    {
        if (header.GetDestination().IsMulticast())
        {
            return true;
        }
        for (Ipv4StaticRouting* routing : m_above)
        {
            Socket::SocketErrno error;
            Ptr<Ipv4Route> route = routing->RouteOutput(nullptr, header, oif, error);
            if (route && !route->GetGateway().IsAny() && m_isManet(route->GetOutputDevice()))
            {
                return true;
            }
        }
        return false;
    }

    // The list owns these, and this object too.
    Ipv4RoutingProtocol* m_protocol;
    std::vector<Ipv4StaticRouting*> m_above;
    std::function<bool(Ptr<NetDevice>)> m_isManet;
};

/// \return the protocols in the node's list, highest priority first; none if it has no list
std::vector<Ipv4RoutingProtocol*>
Listed(Ptr<Ipv4> ip)
{
    std::vector<Ipv4RoutingProtocol*> protocols;
    auto list = DynamicCast<Ipv4ListRouting>(ip->GetRoutingProtocol());
    for (uint32_t i = 0; list && i < list->GetNRoutingProtocols(); i++)
    {
        int16_t priority;
        protocols.push_back(PeekPointer(list->GetRoutingProtocol(i, priority)));
    }
    return protocols;
}

} // namespace

Ptr<Ipv4Route>
AskSiblings(Ptr<Ipv4> ip,
            const Ipv4RoutingProtocol* self,
            const Ipv4Header& header,
            Ptr<NetDevice> oif,
            const std::function<bool(const Ipv4Route&)>& accept)
{
    for (Ipv4RoutingProtocol* sibling : Listed(ip))
    {
        if (sibling == self || dynamic_cast<ListFront*>(sibling))
        {
            continue;
        }
        Socket::SocketErrno error;
        Ptr<Ipv4Route> route = sibling->RouteOutput(nullptr, header, oif, error);
        if (route && accept(*route))
        {
            return MakeRoute(route->GetOutputDevice(),
                             route->GetSource(),
                             header.GetDestination(),
                             route->GetGateway());
        }
    }
    return nullptr;
}

void
MoveToFront(Ptr<Ipv4> ip, Ipv4RoutingProtocol* self, std::function<bool(Ptr<NetDevice>)> isManet)
{
    const auto protocols = Listed(ip);
    if (protocols.empty() || protocols.front() == self)
    {
        return;
    }
    std::vector<Ipv4StaticRouting*> above;
    for (auto it = protocols.begin(); it != protocols.end() && *it != self; ++it)
    {
        if (auto routing = dynamic_cast<Ipv4StaticRouting*>(*it))
        {
            above.push_back(routing);
        }
    }
    DynamicCast<Ipv4ListRouting>(ip->GetRoutingProtocol())
        ->AddRoutingProtocol(CreateObject<ListFront>(self, above, std::move(isManet)),
                             std::numeric_limits<int16_t>::max());
}

} // namespace aodvgw
} // namespace ns3
