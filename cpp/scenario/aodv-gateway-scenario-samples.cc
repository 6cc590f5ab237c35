// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-samples.h"

#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Keeps the \p most cheapest and the one in use, for the sample that comes next.
void
SampleOptions(std::vector<Option> options, size_t most, Outcome& outcome)
{
    std::stable_sort(options.begin(), options.end(), [](const auto& a, const auto& b) {
        return a.cost < b.cost;
    });
    for (size_t i = 0; i < options.size(); ++i)
    {
        const auto& [way, hops, cost, isCurrent, isUsable] = options[i];
        if (i < most || isCurrent)
        {
            const size_t sample = outcome.samples.size();
            outcome.ways.push_back(
                {sample, way.gateway, way.nextHop, hops, cost, isCurrent, isUsable});
        }
    }
}

} // namespace

void
SampleNodes(const Stage& stage, const Routing& routing, Outcome& outcome)
{
    const uint32_t mobiles = stage.plan.nodes;
    for (uint32_t i = 0; i < stage.movers.size(); ++i)
    {
        const bool isOn = stage.presence.IsOn(i);
        Way way;
        if (i < mobiles && isOn)
        {
            way = routing.GetWay(i);
            SampleOptions(routing.GetOptions(i), stage.plan.recording.most_ways, outcome);
        }
        else if (i >= mobiles && stage.wired.IsUp(i - mobiles))
        {
            way.gateway = i;
        }
        const Vector nowhere(std::nan(""), std::nan(""), std::nan(""));
        const Vector place = isOn ? stage.movers[i].GetPosition() : nowhere;
        outcome.samples.push_back(
            {Simulator::Now().GetSeconds(), place.x, place.y, way.gateway, way.nextHop});
    }
}

} // namespace ns3::aodvgw::scenario
