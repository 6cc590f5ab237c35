// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-ns2-receiver.h"

#define AODV_GATEWAY_COMPAT_WIFI

#include "ns3/aodv-gateway-compat.h"
#include "ns3/channel-access-manager.h"
#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

constexpr double CAPTURE_DB = 10;
/// A SIFS and an acknowledgement at 1 Mb/s.
constexpr int64_t ANSWER_US = 314;
/// That and a DIFS.
constexpr int64_t EIFS_US = 364;

/// Names the protected members that make up a MAC's NAV.
struct Nav : FrameExchangeManager
{
    static void Extend(FrameExchangeManager& mac, Time until)
    {
        if (Time& end = mac.*&Nav::m_navEnd; until > end)
        {
            end = until;
            (mac.*&Nav::m_channelAccessManager)->NotifyNavStartNow(until - Simulator::Now());
        }
    }

    static void Keep(FrameExchangeManager* mac)
    {
        (mac->*&Nav::m_navResetEvent).Cancel();
    }
};

/**
 * Follows the signals at one radio, beside its PHY.
 *
 * The PHY decodes more than ns-2 would, and asks this as its error model whether a frame counts.
 */
class Receiver : public ErrorModel
{
  public:
    Receiver(const Ns2Receivers& rules, FrameExchangeManager* mac)
        : m_received(rules.received),
          m_mac(rules.carrierSense ? mac : nullptr)
    {
    }

    void OnSend(const WifiMacHeader& header, Time duration)
    {
        m_sendsUntil = Simulator::Now() + duration;
        Spoil();
        if (header.IsCts())
        {
            Defer(m_sendsUntil + header.GetDuration() - MicroSeconds(ANSWER_US));
        }
    }

    void OnSignal(double power, Time duration, bool isRts)
    {
        const Time now = Simulator::Now();
        const Time end = now + duration;
        if (isRts && m_mac && power >= m_received)
        {
            Simulator::Schedule(duration + MicroSeconds(1), &Nav::Keep, m_mac);
        }
        const bool isAlone = now >= m_end;
        if (!isAlone && m_power >= power + CAPTURE_DB)
        {
            Defer(end + MicroSeconds(EIFS_US));
            return;
        }
        if (end > m_end)
        {
            m_end = end;
            m_power = power;
        }
        m_intact = isAlone && power >= m_received && now >= m_sendsUntil;
        if (!m_intact)
        {
            Spoil();
        }
    }

  private:
    void Spoil()
    {
        m_intact = false;
        if (m_end > std::max(m_sendsUntil, Simulator::Now()))
        {
            Defer(m_end + MicroSeconds(EIFS_US));
        }
    }

    void Defer(Time until) const
    {
        if (m_mac)
        {
            Nav::Extend(*m_mac, until);
        }
    }

    bool DoCorrupt(Ptr<Packet>) override
    {
        return !m_intact || Abs(m_end - Simulator::Now()) > MicroSeconds(1);
    }

    void DoReset() override
    {
    }

    double m_received;
    FrameExchangeManager* m_mac; //!< Null where carrier sense is ns-3's
    Time m_sendsUntil;
    // The signal that the radio is taken up with.
    Time m_end;
    double m_power{0};
    bool m_intact{false};
};

/// Tells each Receiver of the signals that reach it. Aggregated to the channel.
class Air : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::aodvgw::Ns2Air").SetParent<Object>().SetGroupName("AodvGateway");
        return tid;
    }

    explicit Air(const Ns2Receivers& rules)
        : m_rules(rules)
    {
    }

    void Add(Ptr<WifiNetDevice> device)
    {
        const Ptr<WifiPhy> phy = device->GetPhy();
        const auto mac = DynamicCast<compat::Mac>(device->GetMac())->GetFrameExchangeManager();
        const auto receiver = CreateObject<Receiver>(m_rules, PeekPointer(mac));
        if (m_rules.reception)
        {
            phy->SetPostReceptionErrorModel(receiver);
        }
        if (m_rules.reception && m_rules.carrierSense)
        {
            // All that a weak signal does is now decided here, so the PHY is spared the work.
            phy->SetRxSensitivity(std::max(phy->GetRxSensitivity(), m_rules.received - 1));
        }
        phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                        MakeBoundCallback(&OnSend, this, m_radios.size()));
        const Ptr<Node> node = device->GetNode();
        m_radios.push_back({node->GetId(), node->GetObject<MobilityModel>(), phy, receiver});
    }

  private:
    struct Station
    {
        uint32_t node;
        Ptr<MobilityModel> mobility;
        Ptr<WifiPhy> phy;
        Ptr<Receiver> receiver;
    };

    static void OnSend(Air* self,
                       size_t index,
                       WifiConstPsduMap frames,
                       WifiTxVector vector,
                       double watts)
    {
        const Station& sender = self->m_radios[index];
        const WifiMacHeader& header = frames.begin()->second->GetHeader(0);
        const Time duration =
            WifiPhy::CalculateTxDuration(frames, vector, sender.phy->GetPhyBand());
        sender.receiver->OnSend(header, duration);

        const Ns2Receivers& rules = self->m_rules;
        const double sent = 10 * std::log10(watts) + 30;
        const Vector origin = sender.mobility->GetPosition();
        for (const Station& radio : self->m_radios)
        {
            const double distance = CalculateDistance(origin, radio.mobility->GetPosition());
            const double power = rules.loss->After(sent, distance) + radio.phy->GetRxGain();
            if (&radio != &sender && power >= rules.sensed)
            {
                const Time delay = rules.delay->GetDelay(sender.mobility, radio.mobility);
                Simulator::ScheduleWithContext(radio.node,
                                               delay,
                                               &Receiver::OnSignal,
                                               PeekPointer(radio.receiver),
                                               power,
                                               duration,
                                               header.IsRts());
            }
        }
    }

    void DoDispose() override
    {
        m_radios.clear();
        Object::DoDispose();
    }

    Ns2Receivers m_rules;
    std::vector<Station> m_radios;
};

} // namespace

void
Ns2Receivers::Install(const NetDeviceContainer& radios) const
{
    const auto air = CreateObject<Air>(*this);
    radios.Get(0)->GetChannel()->AggregateObject(air);
    for (auto radio = radios.Begin(); radio != radios.End(); ++radio)
    {
        air->Add(DynamicCast<WifiNetDevice>(*radio));
    }
}

} // namespace ns3::aodvgw::scenario
