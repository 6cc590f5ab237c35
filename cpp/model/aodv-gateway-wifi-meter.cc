// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-wifi-meter.h"

#include "internal/aodv-gateway-bridge.h"
#include "internal/aodv-gateway-glimpse.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <cmath>
#include <list>
#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// A frame of 1500 bytes is then lost about one time in a hundred.
constexpr double CLEAR_BIT_ERROR_RATE = 1e-6;

bool
IsDsss(WifiMode mode)
{
    return mode.GetModulationClass() == WIFI_MOD_CLASS_DSSS ||
           mode.GetModulationClass() == WIFI_MOD_CLASS_HR_DSSS;
}

/// \return the single-stream modes of the newest generation that the PHY has
std::list<WifiMode>
ModesOf(Ptr<WifiPhy> phy)
{
    std::list<WifiMode> modes = phy->GetMcsList();
    if (modes.empty())
    {
        return phy->GetModeList();
    }
    const WifiModulationClass newest = modes.back().GetModulationClass();
    modes.remove_if([&](WifiMode mode) {
        return mode.GetModulationClass() != newest ||
               (newest == WIFI_MOD_CLASS_HT && mode.GetMcsValue() > 7) ||
               !mode.IsAllowed(phy->GetChannelWidth(), 1);
    });
    return modes;
}

/// \return a setting of one of the device's configuration objects, or else \p value
template <typename Value>
Value
SettingOf(Ptr<WifiPhy> phy, const char* configuration, const char* name, Value value)
{
    PointerValue owner;
    if (phy->GetDevice()->GetAttributeFailSafe(configuration, owner) && owner.GetObject())
    {
        owner.GetObject()->GetAttributeFailSafe(name, value);
    }
    return value;
}

/// \return the rate of one stream, at the device's width and guard interval
double
RateOf(Ptr<WifiPhy> phy, WifiMode mode)
{
    const auto width = phy->GetChannelWidth();
    if (mode.GetModulationClass() < WIFI_MOD_CLASS_HT)
    {
        return mode.GetDataRate(width < 20 ? width : 20);
    }
    // That is at a guard interval of 0.8 us, after a symbol of 3.2 us or from 802.11ax 12.8 us.
    const double rate = mode.GetDataRate(width);
    if (mode.GetModulationClass() >= WIFI_MOD_CLASS_HE)
    {
        const auto guard =
            SettingOf(phy, "HeConfiguration", "GuardInterval", TimeValue(NanoSeconds(800)));
        return rate * 13600 / (12800 + guard.Get().GetNanoSeconds());
    }
    const auto isShort =
        SettingOf(phy, "HtConfiguration", "ShortGuardIntervalSupported", BooleanValue(false));
    return isShort.Get() ? rate * 4 / 3.6 : rate;
}

/// \return DIFS, the mean first backoff, SIFS, and twice an ACK at the slowest rate, of which one
/// stands for the preamble and the header of the data frame
Time
OverheadOf(Ptr<WifiPhy> phy)
{
    const std::list<WifiMode> modes = phy->GetModeList();
    const bool isDsss = std::all_of(modes.begin(), modes.end(), IsDsss);
    const int64_t stretch = std::max<int64_t>(1, std::lround(20.0 / phy->GetChannelWidth()));
    const Time ack = MicroSeconds(isDsss ? 304 : 44 * stretch);
    const int64_t window = isDsss ? 31 : 15;
    return (phy->GetSifs() + phy->GetSlot() + ack) * 2 + phy->GetSlot() * window / 2;
}

} // namespace

WifiMeter::WifiMeter(std::vector<Ptr<WifiPhy>> phys,
                     Ptr<WifiRemoteStationManager> manager,
                     bool aggregates)
    : m_phys(std::move(phys)),
      m_aggregates(aggregates),
      m_overhead(OverheadOf(m_phys.front()))
{
    ListRates(manager);
    // This may be running inside one of the traces.
    Simulator::ScheduleNow(&WifiMeter::Connect, this);
}

void
WifiMeter::ListRates(Ptr<WifiRemoteStationManager> manager)
{
    Ptr<WifiPhy> phy = m_phys.front();
    if (WifiModeValue constant; manager->GetAttributeFailSafe("DataMode", constant))
    {
        const WifiMode mode = constant.Get();
        const bool isHt = mode.GetModulationClass() == WIFI_MOD_CLASS_HT;
        const double rate = RateOf(phy, mode);
        m_rates.push_back({isHt ? rate * (1 + mode.GetMcsValue() / 8) : rate, 0});
        return;
    }
    const int streams = phy->GetMcsList().empty() ? 1 : phy->GetMaxSupportedTxSpatialStreams();
    for (WifiMode mode : ModesOf(phy))
    {
        WifiTxVector vector;
        vector.SetMode(mode);
        vector.SetChannelWidth(phy->GetChannelWidth());
        vector.SetNss(1);
        const double rate = RateOf(phy, mode);
        const double snr = phy->CalculateSnr(vector, CLEAR_BIT_ERROR_RATE);
        for (int count = 1; count <= streams; count++)
        {
            m_rates.push_back({rate * count, snr * count});
        }
    }
    std::stable_sort(m_rates.begin(), m_rates.end(), [](const Rung& a, const Rung& b) {
        return a.rate < b.rate;
    });
}

void
WifiMeter::Connect()
{
    for (const auto& phy : m_phys)
    {
        phy->TraceConnectWithoutContext("PhyTxPsduBegin", MakeCallback(&WifiMeter::OnSent, this));
        phy->TraceConnectWithoutContext("MonitorSnifferRx",
                                        MakeCallback(&WifiMeter::OnDecoded, this));
    }
}

void
WifiMeter::OnSent(WifiConstPsduMap psdus, WifiTxVector vector, double)
{
    const auto& [station, psdu] = *psdus.begin();
    if (vector.IsMu() || !psdu->GetHeader(0).IsData() || psdu->GetAddr1().IsGroup())
    {
        return;
    }
    Tally& tally = m_tallies[psdu->GetAddr1()];
    tally.attempts += psdu->GetNMpdus();
    tally.transmissions++;
    tally.bytes += psdu->GetSize();
    tally.airtime += WifiPhy::CalculateTxDuration(psdus, vector, m_phys.front()->GetPhyBand());
    tally.rate = vector.GetMode(station).GetDataRate(vector, station);
    tally.payloadSeconds += psdu->GetSize() * 8 / tally.rate;
}

void
WifiMeter::OnAcked(const WifiMacHeader& header)
{
    const auto found = m_tallies.find(header.GetAddr1());
    // The frame may have left before the counting began.
    if (header.IsData() && found != m_tallies.end() &&
        found->second.acknowledged < found->second.attempts)
    {
        found->second.acknowledged++;
    }
}

void
WifiMeter::OnDecoded(Ptr<const Packet> packet,
                     uint16_t,
                     WifiTxVector vector,
                     MpduInfo mpdu,
                     SignalNoiseDbm power,
                     uint16_t station)
{
    if (const auto sender = Glimpse(*packet, mpdu.type != NORMAL_MPDU).sender)
    {
        Tally& tally = m_tallies[*sender];
        tally.signalDbm = power.signal;
        tally.snrDb = power.signal - power.noise;
        tally.heardWidth = vector.GetChannelWidth();
        tally.heardRate = vector.GetMode(station).GetDataRate(vector, station);
    }
}

double
WifiMeter::GetExpectedRate(const Tally& tally) const
{
    if (tally.heardRate == 0 && m_rates.size() > 1)
    {
        return 0;
    }
    // A broadcast is narrower than the channel, so less noise came with it than will with data.
    const double share = std::min(1.0, tally.heardWidth / m_phys.front()->GetChannelWidth());
    const double snr = std::pow(10, tally.snrDb / 10) * share;
    const auto fastest = std::find_if(m_rates.rbegin(), m_rates.rend(), [snr](const Rung& rung) {
        return rung.snr <= snr;
    });
    return fastest == m_rates.rend() ? m_rates.front().rate : fastest->rate;
}

void
WifiMeter::Report(Mac48Address neighbour, ffi::LinkReport& report) const
{
    const auto found = m_tallies.find(neighbour);
    const Tally tally = found == m_tallies.end() ? Tally() : found->second;
    report.attempts = tally.attempts;
    report.acknowledged = tally.acknowledged;
    report.transmissions = tally.transmissions;
    report.bytes = tally.bytes;
    report.airtime = tally.airtime.GetNanoSeconds();
    report.payload_time = std::llround(tally.payloadSeconds * 1e9);
    report.rate = tally.rate;
    report.expected_rate = GetExpectedRate(tally);
    report.top_rate = m_rates.back().rate;
    report.overhead = m_overhead.GetNanoSeconds();
    report.aggregates = m_aggregates;
    report.signal_dbm = tally.signalDbm;
    report.heard_rate = tally.heardRate;
}

} // namespace aodvgw
} // namespace ns3
