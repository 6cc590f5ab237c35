// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-series.h"

#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3::aodvgw
{

double
InSeconds(Time time)
{
    return time.GetNanoSeconds() / 1e9;
}

double
InMilliseconds(Time time)
{
    return time.GetNanoSeconds() / 1e6;
}

void
Series::Counts::Add(const Counts& other)
{
    generated += other.generated;
    settled += other.settled;
    delivered += other.delivered;
    dropped += other.dropped;
    delayMs += other.delayMs;
    received += other.received;
    receivedBytes += other.receivedBytes;
    controlPackets += other.controlPackets;
    controlBytes += other.controlBytes;
    for (const auto& [gateway, load] : other.loads)
    {
        loads[gateway].outbound += load.outbound;
        loads[gateway].inbound += load.inbound;
        loads[gateway].bytes += load.bytes;
    }
}

Series::Series(Time start, Time interval, Sink sink)
    : m_start(start),
      m_interval(interval),
      m_sink(std::move(sink))
{
}

void
Series::SetStart(Time start)
{
    m_start = start;
}

void
Series::AddGateway(uint32_t node, const std::string& name)
{
    if (m_names.empty())
    {
        m_gateways.emplace(node, name);
    }
}

void
Series::CountGenerated()
{
    ++GetPresent().generated;
}

void
Series::CountSettled(const Journey& journey)
{
    Counts& counts = m_open.at(IndexOf(journey.born));
    ++counts.settled;
    counts.dropped += journey.fate == Journey::DROPPED;
    if (journey.fate == Journey::DELIVERED)
    {
        ++counts.delivered;
        counts.delayMs += InMilliseconds(journey.lastSeen - journey.born);
    }
}

void
Series::CountArrival()
{
    ++GetPresent().received;
}

void
Series::CountReceivedBytes(uint64_t bytes)
{
    GetPresent().receivedBytes += bytes;
}

void
Series::CountControl(uint32_t bytes)
{
    Counts& counts = GetPresent();
    ++counts.controlPackets;
    counts.controlBytes += bytes;
}

void
Series::CountCrossing(const Journey& journey)
{
    Load& load = GetPresent().loads[journey.crossing->gateway];
    ++(journey.crossing->isOutbound ? load.outbound : load.inbound);
    load.bytes += journey.bytes;
}

void
Series::Finish()
{
    const Time end = Simulator::Now();
    // What happened at the very end is not worth an interval that has no length.
    const int64_t last = IndexOf(end - TimeStep(1));
    if (const auto beyond = m_open.find(last + 1); beyond != m_open.end())
    {
        m_open[last].Add(beyond->second);
    }
    while (m_next <= last)
    {
        HandOnNext(Max(Min(StartOf(m_next + 1), end), StartOf(m_next)));
    }
}

int64_t
Series::IndexOf(Time time) const
{
    return std::max<int64_t>((time - m_start).GetTimeStep(), 0) / m_interval.GetTimeStep();
}

Time
Series::StartOf(int64_t index) const
{
    return m_start + TimeStep(index * m_interval.GetTimeStep());
}

Series::Counts&
Series::GetPresent()
{
    while (StartOf(m_next + 1) < Simulator::Now())
    {
        if (const Counts& next = m_open[m_next]; next.settled < next.generated)
        {
            break;
        }
        HandOnNext(StartOf(m_next + 1));
    }
    return m_open[IndexOf(Simulator::Now())];
}

const std::vector<std::string>&
Series::GetNames()
{
    if (m_names.empty())
    {
        m_names = {"time_s",
                   "end_s",
                   "generated",
                   "delivered",
                   "dropped",
                   "ipdr",
                   "delay_ms",
                   "received",
                   "received_bytes",
                   "goodput_kbps",
                   "control_packets",
                   "control_bytes",
                   "control_kbps",
                   "outbound",
                   "inbound"};
        for (const auto& [node, name] : m_gateways)
        {
            m_names.insert(m_names.end(), {name + "_outbound", name + "_inbound", name + "_kbps"});
        }
    }
    return m_names;
}

void
Series::HandOnNext(Time end)
{
    Counts counts = std::move(m_open[m_next]);
    m_open.erase(m_next);
    const Time start = StartOf(m_next++);

    std::vector<double> row;
    const auto put = [&row](auto... figures) { (row.push_back(figures), ...); };
    const auto ratio = [](double part, double whole) { return whole > 0 ? part / whole : NAN; };
    const auto kbps = [&](uint64_t bytes) { return ratio(8 * bytes, InMilliseconds(end - start)); };
    put(InSeconds(start), InSeconds(end));
    put(counts.generated, counts.delivered, counts.dropped);
    put(ratio(counts.delivered, counts.generated), ratio(counts.delayMs, counts.delivered));
    put(counts.received, counts.receivedBytes, kbps(counts.receivedBytes));
    put(counts.controlPackets, counts.controlBytes, kbps(counts.controlBytes));
    Load all;
    for (const auto& [gateway, load] : counts.loads)
    {
        all.outbound += load.outbound;
        all.inbound += load.inbound;
    }
    put(all.outbound, all.inbound);
    for (const auto& [gateway, name] : m_gateways)
    {
        const Load& load = counts.loads[gateway];
        put(load.outbound, load.inbound, kbps(load.bytes));
    }
    m_sink(GetNames(), row);
}

} // namespace ns3::aodvgw
