// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-routing.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"

namespace ns3::aodvgw::scenario
{

namespace
{

/// ns-3's OLSR, whose gateways announce the wired network in HNA messages.
class OlsrRouting : public Routing
{
  public:
    using Routing::Routing;

    void Install() override
    {
        const Manet& manet = m_stage.manet;
        OlsrHelper olsr;
        for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
        {
            olsr.ExcludeInterface(manet.gateways.Get(i), UPLINK_INTERFACE);
        }
        // OLSR has no route for a network that its own node announces, and leaves it to the next.
        Ipv4ListRoutingHelper both;
        both.Add(olsr, 10);
        both.Add(Ipv4StaticRoutingHelper(), 0);
        InstallStack(olsr, manet.mobiles);
        InstallStack(both, manet.gateways);
        manet.AssignAddresses(m_stage.wired.GetSenders());
        olsr.AssignStreams(manet.all, ROUTING);

        for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
        {
            m_stage.wired.AddressUplink(i);
            RemoveOnLinkRoute(i);
            Announce(i);
        }
    }

    void SetUplink(uint32_t gateway, bool up) override
    {
        Routing::SetUplink(gateway, up);
        if (up)
        {
            Announce(gateway);
            return;
        }
        const auto protocol =
            m_stage.manet.gateways.Get(gateway)->GetObject<olsr::RoutingProtocol>();
        protocol->RemoveHostNetworkAssociation(Ipv4Address(WIRED_NETWORK), Ipv4Mask(WIRED_MASK));
    }

    void OnReceive(uint32_t node,
                   const Ledger::PacketPtr& packet,
                   uint32_t interface) const override
    {
        NoteLoop(node, packet, interface);
    }

    /// Each hop chooses for itself, so the gateway is wherever the next hops lead.
    Way GetWay(uint32_t mobile) const override
    {
        const int32_t mobiles = m_stage.manet.mobiles.GetN();
        Way way{-1, NextHop(mobile)};
        int32_t node = way.nextHop;
        for (uint32_t hops = 0; node >= 0 && hops < m_stage.manet.all.GetN(); ++hops)
        {
            if (node >= mobiles && m_stage.wired.IsUp(node - mobiles))
            {
                way.gateway = node;
                break;
            }
            node = NextHop(node);
        }
        return way;
    }

    /// A working gateway costs its hops. The route for the wired network has only a next hop.
    std::vector<Option> GetOptions(uint32_t mobile) const override
    {
        const Manet& manet = m_stage.manet;
        const int32_t mobiles = manet.mobiles.GetN();
        const Way taken = GetWay(mobile);
        std::vector<Option> options;
        const auto protocol = manet.all.Get(mobile)->GetObject<olsr::RoutingProtocol>();
        for (const auto& route : protocol->GetRoutingTableEntries())
        {
            const Way way{manet.GetIndex(route.destAddr), manet.GetIndex(route.nextAddr)};
            if (way.gateway >= mobiles && m_stage.wired.IsUp(way.gateway - mobiles))
            {
                const bool isTaken = way.gateway == taken.gateway && way.nextHop == taken.nextHop;
                options.push_back({way, route.distance, 1.0 * route.distance, isTaken});
            }
        }
        return options;
    }

  private:
    int32_t NextHop(uint32_t node) const
    {
        if (!m_stage.presence.IsOn(node))
        {
            return -1;
        }
        Ipv4Header header;
        header.SetDestination(m_stage.wired.GetHost(0).address);
        Socket::SocketErrno error;
        const auto protocol = m_stage.manet.all.Get(node)->GetObject<olsr::RoutingProtocol>();
        const auto route = protocol->RouteOutput(nullptr, header, nullptr, error);
        return route ? m_stage.manet.GetIndex(route->GetGateway()) : -1;
    }

    Ptr<Ipv4StaticRouting> StaticRoutes(uint32_t gateway) const
    {
        return Ipv4StaticRoutingHelper().GetStaticRouting(
            m_stage.manet.gateways.Get(gateway)->GetObject<Ipv4>());
    }

    /// It would make every node that OLSR cannot reach look like a neighbour.
    void RemoveOnLinkRoute(uint32_t gateway) const
    {
        const auto routes = StaticRoutes(gateway);
        for (uint32_t i = routes->GetNRoutes(); i-- > 0;)
        {
            if (routes->GetRoute(i).GetInterface() == RADIO_INTERFACE)
            {
                routes->RemoveRoute(i);
            }
        }
    }

    void Announce(uint32_t gateway) const
    {
        const Ipv4Address network(WIRED_NETWORK);
        const Ipv4Mask mask(WIRED_MASK);
        const Ipv4Address router = m_stage.wired.GetUplink(gateway).routerAddress;
        StaticRoutes(gateway)->AddNetworkRouteTo(network, mask, router, UPLINK_INTERFACE);
        m_stage.manet.gateways.Get(gateway)
            ->GetObject<olsr::RoutingProtocol>()
            ->AddHostNetworkAssociation(network, mask);
    }
};

} // namespace

std::unique_ptr<Routing>
MakeOlsrRouting(const Stage& stage)
{
    return std::make_unique<OlsrRouting>(stage);
}

} // namespace ns3::aodvgw::scenario
