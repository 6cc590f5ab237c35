// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-records.h"

#include "aodv-gateway-scenario-traffic.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

std::optional<std::string>
PathOf(const rust::Vec<uint8_t>& bytes)
{
    return bytes.empty() ? std::nullopt : std::optional(std::string(bytes.begin(), bytes.end()));
}

std::vector<std::string>
NameNodes(const Plan& plan, const Manet& manet, const WiredSide& wired)
{
    std::vector<std::string> names(NodeList::GetNNodes());
    for (uint32_t i = 0; i < manet.all.GetN(); ++i)
    {
        names[i] = manet.GetName(i);
    }
    for (uint32_t i = 0; i < plan.wired.hosts; ++i)
    {
        names[wired.GetHost(i).device->GetNode()->GetId()] = "h" + std::to_string(i);
    }
    if (const auto agent = wired.GetHomeAgent())
    {
        names[agent->GetId()] = "home-agent";
    }
    uint32_t routers = 0;
    for (std::string& name : names)
    {
        name = name.empty() ? "r" + std::to_string(routers++) : name;
    }
    return names;
}

} // namespace

bool
Records::AreWanted(const Plan& plan)
{
    const Recording& wanted = plan.recording;
    return !wanted.packets_file.empty() || !wanted.series_file.empty() || wanted.keeps_series ||
           wanted.delay_bins_in_decade > 0 || plan.sample_interval > 0;
}

Records::Records(const Plan& plan,
                 const Manet& manet,
                 const WiredSide& wired,
                 Ledger& ledger,
                 Outcome& outcome)
    : Recorder(ledger),
      m_plan(plan),
      m_wired(wired),
      m_outcome(outcome),
      m_names(NameNodes(plan, manet, wired))
{
    const Recording& wanted = plan.recording;
    if (const auto path = PathOf(wanted.packets_file))
    {
        WritePackets(*path);
    }
    if (const auto path = PathOf(wanted.series_file); path || wanted.keeps_series)
    {
        MakeSeries(path, Seconds(plan.warm_up), NanoSeconds(wanted.series_interval_ns));
        for (uint32_t i = plan.nodes; i < manet.all.GetN(); ++i)
        {
            m_series->AddGateway(i, m_names[i]);
        }
    }
}

void
Records::SetSendingFlow(uint32_t flow)
{
    m_sendingFlow = flow;
}

std::string
Records::GetNodeName(uint32_t node) const
{
    return m_names[node];
}

void
Records::Describe(const Origin& origin, const DataTag* tag, Journey& journey) const
{
    const auto nodeOf = [this](const EndPoint& end) {
        return end.wired ? m_wired.GetHost(end.index).device->GetNode()->GetId() : end.index;
    };
    const uint32_t index = tag ? tag->sourcePort - FIRST_FLOW_PORT : m_sendingFlow;
    const Flow& flow = m_plan.traffic.flows[index];
    journey.flow = std::string(m_plan.recording.flow_names[index]);
    journey.destination = m_names[nodeOf(nodeOf(flow.to) == origin.node ? flow.from : flow.to)];
}

void
Records::OnFailure()
{
    Simulator::Stop();
}

void
Records::OnSettled(const Journey& journey)
{
    Recorder::OnSettled(journey);
    if (const double bins = m_plan.recording.delay_bins_in_decade;
        bins > 0 && journey.fate == Journey::DELIVERED)
    {
        const Time delay = Max(journey.lastSeen - journey.born, NanoSeconds(1));
        ++m_delays[static_cast<int32_t>(std::ceil(bins * std::log10(InMilliseconds(delay))))];
    }
    if (m_plan.sample_interval > 0 && journey.fate == Journey::DROPPED)
    {
        const Journey::Drop& drop = journey.drop;
        const auto frame = static_cast<uint32_t>(InSeconds(drop.time) / m_plan.sample_interval);
        ++m_losses[{frame, drop.path.back(), drop.cause}];
    }
}

void
Records::OnInterval(const std::vector<std::string>& names, const std::vector<double>& row)
{
    Recorder::OnInterval(names, row);
    if (!m_plan.recording.keeps_series)
    {
        return;
    }
    for (size_t i = 0; i < row.size(); ++i)
    {
        if (i == m_outcome.series.size())
        {
            m_outcome.series.push_back({names[i], {}});
        }
        m_outcome.series[i].values.push_back(row[i]);
    }
}

void
Records::Complete()
{
    Finish();
    for (const auto& [bin, packets] : m_delays)
    {
        m_outcome.delay_bins.push_back({bin, packets});
    }
    for (const auto& [where, packets] : m_losses)
    {
        const auto& [frame, node, cause] = where;
        m_outcome.losses.push_back({frame, m_names[node], cause, packets});
    }
}

} // namespace ns3::aodvgw::scenario
