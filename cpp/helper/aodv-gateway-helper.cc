// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-helper.h"

#include "ns3/ipv4-list-routing.h"

#include <limits>

namespace ns3
{
namespace
{

Ptr<aodvgw::RoutingProtocol>
Installed(Ptr<Node> node, const char* caller)
{
    auto protocol = node->GetObject<aodvgw::RoutingProtocol>();
    if (!protocol)
    {
        NS_FATAL_ERROR("aodv-gateway: "
                       << caller << " needs the protocol on node " << node->GetId()
                       << "; install the Internet stack there with this routing helper first");
    }
    return protocol;
}

} // namespace

AodvGatewayHelper::AodvGatewayHelper()
{
    m_factory.SetTypeId(aodvgw::RoutingProtocol::GetTypeId());
}

AodvGatewayHelper*
AodvGatewayHelper::Copy() const
{
    return new AodvGatewayHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
AodvGatewayHelper::Create(Ptr<Node> node) const
{
    auto protocol = m_factory.Create<aodvgw::RoutingProtocol>();
    if (const std::string problem = protocol->CheckSettings(); !problem.empty())
    {
        NS_FATAL_ERROR("aodv-gateway: " << problem);
    }
    if (const auto excluded = m_excluded.find(node->GetId()); excluded != m_excluded.end())
    {
        for (uint32_t interface : excluded->second)
        {
            protocol->ExcludeInterface(interface);
        }
    }
    node->AggregateObject(protocol);
    return protocol;
}

void
AodvGatewayHelper::Set(std::string name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
AodvGatewayHelper::ExcludeInterface(Ptr<Node> node, uint32_t interface)
{
    m_excluded[node->GetId()].insert(interface);
    if (auto protocol = node->GetObject<aodvgw::RoutingProtocol>())
    {
        protocol->ExcludeInterface(interface);
    }
}

void
AodvGatewayHelper::SetGateway(Ptr<Node> node, uint32_t uplinkInterface, Ipv4Address nextHop) const
{
    Installed(node, "SetGateway")->SetUplink(uplinkInterface, nextHop);
}

Ptr<aodvgw::HomeAgent>
AodvGatewayHelper::InstallHomeAgent(Ptr<Node> agent, NodeContainer mobiles) const
{
    auto ip = agent->GetObject<Ipv4>();
    auto list = ip ? DynamicCast<Ipv4ListRouting>(ip->GetRoutingProtocol()) : nullptr;
    if (!list || ip->GetNInterfaces() < 2 || ip->GetNAddresses(1) == 0 ||
        agent->GetObject<aodvgw::RoutingProtocol>())
    {
        NS_FATAL_ERROR(
            "aodv-gateway: the home agent is node "
            << agent->GetId()
            << ", but must be a wired node outside the MANET that has list routing and an address");
    }
    auto homeAgent = agent->GetObject<aodvgw::HomeAgent>();
    if (!homeAgent)
    {
        homeAgent = CreateObject<aodvgw::HomeAgent>();
        agent->AggregateObject(homeAgent);
        list->AddRoutingProtocol(homeAgent, std::numeric_limits<int16_t>::max());
    }
    for (auto node = mobiles.Begin(); node != mobiles.End(); ++node)
    {
        Installed(*node, "InstallHomeAgent")
            ->SetAttribute("HomeAgent", Ipv4AddressValue(ip->GetAddress(1, 0).GetLocal()));
        if (auto mobile = (*node)->GetObject<Ipv4>();
            mobile->GetNInterfaces() > 1 && mobile->GetNAddresses(1) > 0)
        {
            homeAgent->Serve(mobile->GetAddress(1, 0).GetLocal());
        }
    }
    return homeAgent;
}

int64_t
AodvGatewayHelper::AssignStreams(NodeContainer c, int64_t stream)
{
    int64_t used = 0;
    for (auto node = c.Begin(); node != c.End(); ++node)
    {
        if (auto protocol = (*node)->GetObject<aodvgw::RoutingProtocol>())
        {
            used += protocol->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
