// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-gauge.h"

#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/energy-source.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <vector>

/// Where later releases keep the energy framework.
namespace ns3::energy
{
}

namespace ns3
{
namespace aodvgw
{
namespace
{

using namespace ns3::energy;

/// \return the sources that a helper has installed, or else one that was aggregated by hand
std::vector<Ptr<EnergySource>>
SourcesOf(Ptr<Node> node)
{
    if (const auto all = node->GetObject<EnergySourceContainer>())
    {
        return {all->Begin(), all->End()};
    }
    if (const auto only = node->GetObject<EnergySource>())
    {
        return {only};
    }
    return {};
}

/// \return the share of its energy at which a source counts as empty
double
ReserveOf(Ptr<EnergySource> source)
{
    DoubleValue share(0);
    for (const char* name : {"BasicEnergyLowBatteryThreshold",
                             "LiIonEnergyLowBatteryThreshold",
                             "RvBatteryModelLowBatteryThreshold"})
    {
        source->GetAttributeFailSafe(name, share);
    }
    return share.Get();
}

} // namespace

double
Gauge::Read(Ptr<Node> node)
{
    if (m_update.IsExpired())
    {
        m_update = Simulator::ScheduleNow(&Gauge::Update, this, node);
    }
    return m_left;
}

void
Gauge::Update(Ptr<Node> node)
{
    double left = 0;
    double full = 0;
    for (const auto& source : SourcesOf(node))
    {
        const double reserve = source->GetInitialEnergy() * ReserveOf(source);
        left += std::max(0.0, source->GetRemainingEnergy() - reserve);
        full += source->GetInitialEnergy() - reserve;
    }
    m_left = full > 0 ? std::min(1.0, left / full) : -1;
}

} // namespace aodvgw
} // namespace ns3
