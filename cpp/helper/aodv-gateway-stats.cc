// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats.h"

#include "aodv-gateway-stats-meter.h"

#include "ns3/abort.h"
#include "ns3/ipv4.h"
#include "ns3/node-list.h"

#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

std::optional<double>
Ratio(uint64_t part, uint64_t whole)
{
    if (whole == 0)
    {
        return std::nullopt;
    }
    return static_cast<double>(part) / whole;
}

} // namespace

AodvGatewayStats::AodvGatewayStats()
    : m_measured(std::make_shared<aodvgw::Measurements>())
{
}

void
AodvGatewayStats::InstallAll()
{
    bool found = false;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if ((*node)->GetObject<Ipv4>())
        {
            aodvgw::NodeMeter::Install(*node, m_measured);
            found = true;
        }
    }
    NS_ABORT_MSG_UNLESS(found,
                        "AodvGatewayStats::InstallAll must follow InternetStackHelper::Install");
}

void
AodvGatewayStats::SetStartTime(Time start)
{
    m_measured->start = start;
}

void
AodvGatewayStats::AddRelay(Ptr<Node> node)
{
    m_measured->relays.insert(node->GetId());
}

void
AodvGatewayStats::Observe(Observer sent, Observer delivered)
{
    m_measured->onSent = std::move(sent);
    m_measured->onDelivered = std::move(delivered);
}

uint64_t
AodvGatewayStats::GetGenerated() const
{
    return m_measured->arrived.size() + m_measured->refused;
}

uint64_t
AodvGatewayStats::GetRefused() const
{
    return m_measured->refused;
}

uint64_t
AodvGatewayStats::GetDelivered() const
{
    return m_measured->delays.GetCount();
}

std::optional<double>
AodvGatewayStats::GetIpdr() const
{
    return Ratio(GetDelivered(), GetGenerated());
}

std::optional<Time>
AodvGatewayStats::GetMeanDelay() const
{
    return m_measured->delays.GetMean();
}

std::optional<Time>
AodvGatewayStats::GetDelayQuantile(double fraction) const
{
    NS_ABORT_MSG_UNLESS(fraction >= 0 && fraction <= 1,
                        "A quantile's fraction must be from 0 to 1, not " << fraction);
    return m_measured->delays.GetQuantile(fraction);
}

uint64_t
AodvGatewayStats::GetControlPackets() const
{
    uint64_t total = 0;
    for (const auto& [kind, count] : m_measured->control)
    {
        total += count;
    }
    return total;
}

std::map<std::string, uint64_t>
AodvGatewayStats::GetControlPacketsByKind() const
{
    return m_measured->control;
}

uint64_t
AodvGatewayStats::GetControlBytes() const
{
    return m_measured->controlBytes;
}

std::optional<double>
AodvGatewayStats::GetNco() const
{
    return Ratio(GetControlPackets(), GetDelivered());
}

uint64_t
AodvGatewayStats::GetDataTransmissions() const
{
    return m_measured->dataTransmissions;
}

uint64_t
AodvGatewayStats::GetDataBytes() const
{
    return m_measured->dataBytes;
}

std::ostream&
operator<<(std::ostream& os, const AodvGatewayStats& stats)
{
    // A stream of its own leaves the caller's format flags alone.
    std::ostringstream line;
    line << std::fixed << std::setprecision(1);
    if (stats.GetDelivered() == 0)
    {
        line << "none of " << stats.GetGenerated() << " packets was delivered";
    }
    else
    {
        line << "IPDR " << 100 * *stats.GetIpdr() << "% (" << stats.GetDelivered() << " of "
             << stats.GetGenerated() << "), delay " << 1e3 * stats.GetMeanDelay()->GetSeconds()
             << " ms, NCO " << std::setprecision(3) << *stats.GetNco();
    }
    return os << line.str() << '\n';
}

} // namespace ns3
