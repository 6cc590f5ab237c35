// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-presence.h"

#include "ns3/aodv-gateway-stats-mac.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

constexpr double DEAF_DB = -1000;
/// Longer than a PHY takes to notice a preamble, and shorter than any gap between two exchanges.
constexpr int64_t GLANCE_US = 5;
/// Longer than any exchange.
constexpr int64_t PATIENCE_MS = 100;

Ptr<WifiPhy>
PhyOf(const Manet& manet, uint32_t node)
{
    return DynamicCast<WifiNetDevice>(manet.radios.Get(node))->GetPhy();
}

} // namespace

Presence::Presence(const Manet& manet)
    : m_manet(manet),
      m_states(manet.all.GetN())
{
}

void
Presence::Schedule(uint32_t node, Reason reason, double from, double until)
{
    // Time cannot hold much more.
    constexpr double NEVER = 1e9;
    from = std::max(from, 0.0);
    if (from >= std::min(until, NEVER))
    {
        return;
    }
    Simulator::ScheduleWithContext(node, Seconds(from), &Presence::TakeOff, this, node, reason);
    if (until < NEVER)
    {
        Simulator::ScheduleWithContext(node,
                                       Seconds(until),
                                       &Presence::PutBack,
                                       this,
                                       node,
                                       reason);
    }
}

void
Presence::TakeOff(uint32_t node, Reason reason)
{
    State& state = m_states[node];
    if (IsOn(node))
    {
        const auto phy = PhyOf(m_manet, node);
        state.gain = phy->GetRxGain();
        phy->SetRxGain(DEAF_DB);
        state.settling = Simulator::Schedule(MicroSeconds(GLANCE_US),
                                             &Presence::Settle,
                                             this,
                                             node,
                                             Simulator::Now() + MilliSeconds(PATIENCE_MS));
    }
    ++state.periods[reason];
    Notify(node);
}

void
Presence::Settle(uint32_t node, Time patience)
{
    const auto phy = PhyOf(m_manet, node);
    if (phy->IsStateIdle() &&
        (!IsExchanging(m_manet.radios.Get(node)) || Simulator::Now() > patience))
    {
        phy->SetSleepMode();
        m_silence(node);
        return;
    }
    // Just after a frame, which is before the answer to it.
    const Time wait =
        phy->IsStateIdle() ? MicroSeconds(GLANCE_US) : phy->GetDelayUntilIdle() + TimeStep(1);
    m_states[node].settling = Simulator::Schedule(wait, &Presence::Settle, this, node, patience);
}

void
Presence::PutBack(uint32_t node, Reason reason)
{
    State& state = m_states[node];
    --state.periods[reason];
    if (IsOn(node))
    {
        const auto phy = PhyOf(m_manet, node);
        state.settling.Cancel();
        phy->SetRxGain(state.gain);
        if (phy->IsStateSleep())
        {
            m_silence(node);
            phy->ResumeFromSleep();
        }
    }
    Notify(node);
}

bool
Presence::IsOn(uint32_t node) const
{
    return node >= m_states.size() || m_states[node].periods == decltype(State::periods){};
}

bool
Presence::IsAbsent(uint32_t node) const
{
    return node < m_states.size() && m_states[node].periods[ABSENT] > 0;
}

void
Presence::Watch(uint32_t node, Observer observer)
{
    if (node < m_states.size())
    {
        m_states[node].observers.push_back(std::move(observer));
    }
}

void
Presence::WatchSilence(Observer observer)
{
    m_silence = std::move(observer);
}

void
Presence::Notify(uint32_t node) const
{
    for (const Observer& observer : m_states[node].observers)
    {
        observer(node);
    }
}

} // namespace ns3::aodvgw::scenario
