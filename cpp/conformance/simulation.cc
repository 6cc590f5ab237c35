// SPDX-License-Identifier: GPL-2.0-only

#include "simulation.h"

#include "events.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

using namespace ns3;

namespace conformance
{

void
Simulate(const Run& run, Counts& counts)
{
    const Case& c = run.what;
    // Each network has numbers of its own, or one seed would bring the same luck to all.
    uint64_t network = 0;
    for (size_t level : c.With(Routing::AODV).GetLevels())
    {
        network = network * 16 + level;
    }
    RngSeedManager::SetRun(network << 32 | run.seed);
    const auto chance = CreateObject<UniformRandomVariable>();
    chance->SetStream(0);
    const Timeline times(c.traffic == Traffic::BULK, chance->GetValue());

    const Network nodes(c);
    if (!run.isControl)
    {
        Simulator::Schedule(Seconds(Timeline::DETOUR), &Air::SetDetour, nodes.air, true);
    }
    const auto flow = Flow::Create(
        c.traffic,
        {nodes.manet.Get(SOURCE), nodes.peer, nodes.GetPeerAddress(), c.HasQos(), times, counts});
    ScheduleEvent(c, times, nodes, *flow, *chance);

    Simulator::Stop(Seconds(run.isControl ? times.back : times.end));
    Simulator::Run();
    Simulator::Destroy();
}

} // namespace conformance
