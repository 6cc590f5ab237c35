// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-goodput.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::aodvgw
{

uint32_t
TcpArrivals::Add(const Ipv4Header& header, const Segment& segment)
{
    const std::tuple ends{header.GetSource(),
                          segment.sourcePort,
                          header.GetDestination(),
                          segment.destinationPort};
    if (segment.isSyn)
    {
        m_streams.erase(ends);
    }
    if (segment.payloadSize == 0)
    {
        return 0;
    }
    auto& [ranges, lastHeard] = m_streams[ends];
    lastHeard = Simulator::Now();

    const int64_t newest = ranges.empty() ? segment.sequence : ranges.rbegin()->second;
    const int64_t start =
        newest + static_cast<int32_t>(segment.sequence - static_cast<uint32_t>(newest));
    const int64_t end = start + segment.payloadSize;
    int64_t fresh = segment.payloadSize;
    std::pair joined{start, end};
    auto range = ranges.upper_bound(start);
    if (range != ranges.begin() && std::prev(range)->second >= start)
    {
        --range;
    }
    for (; range != ranges.end() && range->first <= end; range = ranges.erase(range))
    {
        fresh -= std::min(end, range->second) - std::max(start, range->first);
        joined = {std::min(joined.first, range->first), std::max(joined.second, range->second)};
    }
    ranges.insert(joined);
    return fresh;
}

void
TcpArrivals::Forget(Time time)
{
    for (auto stream = m_streams.begin(); stream != m_streams.end();)
    {
        stream = stream->second.lastHeard < time ? m_streams.erase(stream) : std::next(stream);
    }
}

} // namespace ns3::aodvgw
