// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-costs.h"

#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-readers.h"
#include "internal/aodv-gateway-warning.h"

#include "ns3/simulator.h"

#include <cmath>
#include <limits>
#include <sstream>

namespace ns3
{
namespace aodvgw
{

Costs::Costs(Adapter& adapter)
    : m_adapter(adapter)
{
}

void
Costs::Configure()
{
    m_pricesPaths = IsCustom("PathMetric");
    m_ranksGateways = IsCustom("Selection");
    Update();
    WarnOfIdleHooks();
}

void
Costs::OnHookChanged()
{
    Update();
    if (m_adapter.m_running)
    {
        // The attribute may be the next thing that is set.
        Simulator::ScheduleWithContext(m_adapter.m_nodeId, Time(), &Costs::WarnOfIdleHooks, this);
    }
}

void
Costs::Clear()
{
    node.Set(nullptr);
    link.Set(nullptr);
    gateway.Set(nullptr);
    Update();
}

bool
Costs::IsCustom(const char* attribute) const
{
    return m_adapter.GetSettings().get(attribute).text == rust::String("Custom");
}

void
Costs::Update()
{
    m_areAsked = (m_pricesPaths && (node || link)) || (m_ranksGateways && gateway);
}

void
Costs::WarnOfIdleHooks()
{
    const auto check = [this](const auto& hook, const char* attribute) {
        if (hook && !IsCustom(attribute))
        {
            Warn(hook.GetSetter(), " has no effect unless ", attribute, " is Custom");
        }
    };
    check(node, "PathMetric");
    check(link, "PathMetric");
    check(gateway, "Selection");
}

bool
Costs::BeforeMessage(uint32_t interface, Ipv4Address from)
{
    AskNode();
    AskLink({interface, from});
    return m_adapter.m_running;
}

bool
Costs::BeforeTimer()
{
    // What a hook does may wake the node at once, and time must still pass.
    if (std::exchange(m_lastTimer, m_adapter.Now()) == m_adapter.Now())
    {
        return true;
    }
    AskNode();
    // No entry is ever erased, so a hook cannot pull one from under this loop.
    for (const auto& [key, answer] : m_links)
    {
        if (answer.isWanted)
        {
            AskLink(key);
        }
    }
    AskGateways();
    return m_adapter.m_running;
}

void
Costs::AfterMessage()
{
    AskGateways();
}

double
Costs::OfNode() const
{
    return node ? m_node : 0;
}

double
Costs::OfLink(uint32_t interface, Ipv4Address neighbour)
{
    if (!link)
    {
        return 1;
    }
    LinkAnswer& answer = m_links[{interface, neighbour}];
    answer.isWanted |= answer.given != m_adapter.Now();
    return answer.cost;
}

double
Costs::OfGateway(Ipv4Address address) const
{
    if (!gateway)
    {
        return std::numeric_limits<double>::quiet_NaN();
    }
    const auto found = m_gateways.find(address);
    return found == m_gateways.end() ? std::numeric_limits<double>::infinity() : found->second;
}

void
Costs::AskNode()
{
    if (const auto cost = m_pricesPaths ? node.Call(m_adapter.m_nodeId) : std::nullopt)
    {
        m_node = Summable(*cost, node.GetSetter(), std::nullopt);
    }
}

void
Costs::AskLink(LinkKey key)
{
    if (!m_pricesPaths || !link)
    {
        return;
    }
    const auto [interface, neighbour] = key;
    if (const auto cost = link.Call(m_adapter.m_nodeId, ReadLink(m_adapter, interface, neighbour)))
    {
        m_links[key] = {Summable(*cost, link.GetSetter(), neighbour), m_adapter.Now(), false};
    }
}

void
Costs::AskGateways()
{
    if (!m_ranksGateways || !gateway || m_adapter.IsGateway())
    {
        return;
    }
    std::map<Ipv4Address, double> costs;
    for (const GatewayInfo& info : ReadGateways(m_adapter))
    {
        const auto cost = gateway.Call(m_adapter.m_nodeId, info);
        if (!cost)
        {
            return;
        }
        if (std::isnan(*cost))
        {
            NS_FATAL_ERROR(Blame(gateway.GetSetter(), m_adapter.m_nodeId)
                           << " returned NaN for " << info.address << "; a cost must be a number");
        }
        costs[info.address] = *cost;
    }
    if (costs != m_gateways && m_adapter.m_running)
    {
        m_gateways = std::move(costs);
        m_adapter.m_core->on_costs_changed(m_adapter);
        m_adapter.Pump();
    }
}

double
Costs::Summable(double cost, const char* setter, std::optional<Ipv4Address> neighbour) const
{
    if (!(cost >= 0))
    {
        std::ostringstream what;
        std::isnan(cost) ? what << "NaN" : what << cost;
        if (neighbour)
        {
            what << " for " << *neighbour;
        }
        NS_FATAL_ERROR(Blame(setter, m_adapter.m_nodeId)
                       << " returned " << what.str() << "; a cost must be 0 or more");
    }
    return cost;
}

} // namespace aodvgw
} // namespace ns3
