// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-battery.h"

#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

#include <cmath>

/// Where later releases keep the energy framework.
namespace ns3::energy
{
}

namespace ns3::aodvgw::scenario
{

namespace
{

using namespace ns3::energy;

/// A source asserts that it is never overdrawn, so it counts as empty with about this much left.
constexpr double DREGS_J = 1e-6;

/**
 * ns-3's model of a radio's currents, with its attributes and its PHY listener but not its way of
 * running out. That one cuts frames short, divides by a current of 0, and at each change of state
 * leaves a cancelled event in the scheduler until the battery's end, which fills the memory.
 */
class RadioDraw : public WifiRadioEnergyModel
{
  public:
    /// \p onEmpty is called from an event of its own.
    void Attach(Ptr<EnergySource> source, Ptr<WifiPhy> phy, Time end, std::function<void()> onEmpty)
    {
        m_battery = PeekPointer(source);
        m_phy = PeekPointer(phy);
        m_end = end;
        m_onEmpty = std::move(onEmpty);
        source->AppendDeviceEnergyModel(this);
        phy->RegisterListener(GetPhyListener());
        Enter(m_state);
    }

    void SetPowered(bool isPowered)
    {
        m_battery->UpdateEnergySource();
        m_isPowered = isPowered;
        Enter(m_state);
    }

    void ChangeState(int number) override
    {
        const auto state = static_cast<WifiPhyState>(number);
        if (state == WifiPhyState::TX)
        {
            Simulator::Schedule(m_phy->GetDelayUntilIdle(), &RadioDraw::EndTransmission, this);
        }
        // The listener takes a signal that arrives during a transmission for its end.
        Enter(m_phy->IsStateTx() ? WifiPhyState::TX : state);
    }

    double GetTotalEnergyConsumption() const override
    {
        return m_battery->GetInitialEnergy() - m_battery->GetRemainingEnergy();
    }

    void HandleEnergyChanged() override
    {
    }

  private:
    double DoGetCurrentA() const override
    {
        switch (m_isPowered ? m_state : WifiPhyState::OFF)
        {
        case WifiPhyState::TX:
            return GetTxCurrentA();
        case WifiPhyState::RX:
            return GetRxCurrentA();
        case WifiPhyState::CCA_BUSY:
            return GetCcaBusyCurrentA();
        case WifiPhyState::OFF:
            return 0;
        default:
            return GetIdleCurrentA();
        }
    }

    void EndTransmission()
    {
        if (m_state == WifiPhyState::TX && !m_phy->IsStateTx())
        {
            Enter(m_phy->IsStateCcaBusy() ? WifiPhyState::CCA_BUSY : WifiPhyState::IDLE);
        }
    }

    /// Pays for the state that ends, and makes sure of a check before the new one could overdraw.
    void Enter(WifiPhyState state)
    {
        const double joules = m_battery->GetRemainingEnergy() - DREGS_J;
        m_state = state;
        const double watts = DoGetCurrentA() * m_battery->GetSupplyVoltage();
        const Time now = Simulator::Now();
        if (watts > 0 && joules < watts * (std::min(m_checkAt, m_end) - now).GetSeconds())
        {
            const Time left = Max(Seconds(joules / watts), TimeStep(1));
            m_check.Cancel();
            m_check = Simulator::Schedule(left, &RadioDraw::Check, this);
            m_checkAt = now + left;
        }
    }

    void Check()
    {
        m_checkAt = m_end;
        m_battery->GetRemainingEnergy() > 2 * DREGS_J ? Enter(m_state) : m_onEmpty();
    }

    // Each of them outlives the simulation's events, and the source holds this model.
    EnergySource* m_battery{nullptr};
    WifiPhy* m_phy{nullptr};
    std::function<void()> m_onEmpty;
    WifiPhyState m_state{WifiPhyState::IDLE};
    bool m_isPowered{true};
    Time m_end;
    EventId m_check;
    Time m_checkAt{Time::Max()};
};

class RadioBattery : public Battery
{
  public:
    RadioBattery(const Plan& plan, const Manet& manet, Presence& presence, uint32_t node)
        : m_capacity(plan.failures.batteries[node]),
          m_draw(CreateObject<RadioDraw>())
    {
        BasicEnergySourceHelper sources;
        sources.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(m_capacity));
        // By default a source counts as empty with a tenth left.
        sources.Set("BasicEnergyLowBatteryThreshold", DoubleValue(0));
        m_draw->Attach(sources.Install(manet.all.Get(node)).Get(0),
                       DynamicCast<WifiNetDevice>(manet.radios.Get(node))->GetPhy(),
                       Seconds(plan.duration),
                       [this, &presence, node] {
                           m_death = Simulator::Now().GetSeconds();
                           presence.TakeOff(node, Presence::DRAINED);
                       });
        presence.Watch(node,
                       [this, &presence](uint32_t i) { m_draw->SetPowered(presence.IsOn(i)); });
        Simulator::Schedule(Seconds(plan.warm_up), &RadioBattery::EndWarmUp, this);
    }

    double GetUsed() const override
    {
        return GetDrawn() - m_inWarmUp;
    }

    double GetDeath() const override
    {
        return m_death;
    }

  private:
    double GetDrawn() const
    {
        return std::isnan(m_death) ? m_draw->GetTotalEnergyConsumption() : m_capacity;
    }

    void EndWarmUp()
    {
        m_inWarmUp = GetDrawn();
    }

    double m_capacity;
    Ptr<RadioDraw> m_draw;
    double m_inWarmUp{0};
    double m_death{std::nan("")};
};

} // namespace

std::unique_ptr<Battery>
Battery::Make(const Plan& plan, const Manet& manet, Presence& presence, uint32_t node)
{
    return std::make_unique<RadioBattery>(plan, manet, presence, node);
}

} // namespace ns3::aodvgw::scenario
