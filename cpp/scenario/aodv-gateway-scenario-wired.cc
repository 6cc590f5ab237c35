// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-wired.h"

#include "aodv-gateway-scenario-router.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/data-rate.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"

#include <algorithm>

namespace ns3::aodvgw::scenario
{

namespace
{

constexpr const char* LINK_MASK = "255.255.255.252";
constexpr const char* ROUTER_MASK = "255.255.0.0";

/// Each router numbers its links within a /16 of its own.
Ipv4Address
RouterNetwork(uint32_t router)
{
    return Ipv4Address(Ipv4Address(WIRED_NETWORK).Get() + (router << 16));
}

void
InstallStack(const NodeContainer& nodes)
{
    // In a list, to which a home agent can add itself.
    Ipv4ListRoutingHelper routing;
    routing.Add(Ipv4StaticRoutingHelper(), 0);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
}

} // namespace

WiredSide::WiredSide(const Plan& plan, const Manet& manet)
    : m_plan(plan),
      m_linksOfRouter(plan.wired.routers),
      m_up(plan.gateways.size(), true)
{
    const uint32_t routers = plan.wired.routers;
    m_routers.Create(routers);
    std::for_each(m_routers.Begin(), m_routers.End(), &router::Install);
    for (uint32_t i = 0; i + 1 < routers; ++i)
    {
        m_chain.push_back(Connect(m_routers.Get(i + 1), i, plan.wired.rate, plan.wired.delay));
        AddInterface(m_chain.back().device, m_chain.back().address, Ipv4Mask(LINK_MASK));
        router::Attach(m_chain.back().device);
    }
    for (uint32_t i = 0; i < routers; ++i)
    {
        Link toRouter{};
        toRouter.router = i;
        Route(RouterNetwork(i), Ipv4Mask(ROUTER_MASK), toRouter);
    }
    for (uint32_t i = 0; i < plan.wired.hosts; ++i)
    {
        m_hosts.push_back(AddHost(i % routers));
    }
    for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
    {
        const auto gateway = manet.gateways.Get(i);
        m_uplinks.push_back(
            Connect(gateway, i % routers, plan.gateways[i].uplink_rate, plan.wired.uplink_delay));
        if (!plan.wired.nat)
        {
            Route(Manet::GetAddress(gateway->GetId()), Ipv4Mask::GetOnes(), m_uplinks.back());
        }
    }
    if (plan.wired.home_agent)
    {
        m_homeAgent = AddHost(0);
    }
    RouteManet();
}

Link
WiredSide::Connect(Ptr<Node> node, uint32_t router, uint64_t rate, double delay)
{
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", DataRateValue(DataRate(rate)));
    wire.SetChannelAttribute("Delay", TimeValue(Seconds(delay)));
    const auto devices = wire.Install(node, m_routers.Get(router));

    const uint32_t network = RouterNetwork(router).Get() + 4 * m_linksOfRouter[router]++;
    const Link link{router,
                    devices.Get(0),
                    Ipv4Address(network + 2),
                    devices.Get(1),
                    Ipv4Address(network + 1)};
    AddInterface(link.routerDevice, link.routerAddress, Ipv4Mask(LINK_MASK));
    router::Attach(link.routerDevice);
    return link;
}

Link
WiredSide::AddHost(uint32_t router)
{
    const NodeContainer host(CreateObject<Node>());
    InstallStack(host);
    const Link link = Connect(host.Get(0), router, m_plan.wired.rate, m_plan.wired.delay);
    const uint32_t interface = AddInterface(link.device, link.address, Ipv4Mask(LINK_MASK));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(host.Get(0)->GetObject<Ipv4>())
        ->SetDefaultRoute(link.routerAddress, interface);
    return link;
}

void
WiredSide::Route(Ipv4Address network, Ipv4Mask mask, const Link& link) const
{
    for (uint32_t i = 0; i < m_chain.size(); ++i)
    {
        const Link& hop = m_chain[i];
        if (i < link.router)
        {
            router::SetRoute(hop.routerDevice, network, mask, hop.address);
        }
        else
        {
            router::SetRoute(hop.device, network, mask, hop.routerAddress);
        }
    }
    if (link.routerDevice)
    {
        router::SetRoute(link.routerDevice, network, mask, link.address);
    }
}

void
WiredSide::RouteManet() const
{
    if (m_plan.wired.nat)
    {
        return;
    }
    // With every uplink down the first gets the packets, and drops them.
    const size_t working = (std::find(m_up.begin(), m_up.end(), true) - m_up.begin()) % m_up.size();
    Route(Ipv4Address(MANET_NETWORK),
          Ipv4Mask(MANET_MASK),
          m_homeAgent.device ? m_homeAgent : m_uplinks[working]);
}

void
WiredSide::SetUplink(uint32_t gateway, bool up)
{
    m_up[gateway] = up;
    RouteManet();
}

bool
WiredSide::IsUp(uint32_t gateway) const
{
    return m_up[gateway];
}

void
WiredSide::AddressUplink(uint32_t gateway) const
{
    AddInterface(m_uplinks[gateway].device, m_uplinks[gateway].address, Ipv4Mask(LINK_MASK));
}

const Link&
WiredSide::GetUplink(uint32_t gateway) const
{
    return m_uplinks[gateway];
}

const Link&
WiredSide::GetHost(uint32_t host) const
{
    return m_hosts[host];
}

std::vector<Ipv4Address>
WiredSide::GetSenders() const
{
    std::vector<Ipv4Address> senders;
    for (const Link& host : m_hosts)
    {
        senders.push_back(host.address);
    }
    if (m_homeAgent.device)
    {
        senders.push_back(m_homeAgent.address);
    }
    return senders;
}

const Link&
WiredSide::GetHomeAgentLink() const
{
    return m_homeAgent;
}

Ptr<Node>
WiredSide::GetHomeAgent() const
{
    return m_homeAgent.device ? m_homeAgent.device->GetNode() : Ptr<Node>();
}

} // namespace ns3::aodvgw::scenario
