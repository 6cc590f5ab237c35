// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_WIFI_METER_H
#define AODV_GATEWAY_INTERNAL_WIFI_METER_H

#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"

#include <map>
#include <vector>

namespace aodvgw::ffi
{
struct LinkReport;
}

namespace ns3
{
namespace aodvgw
{

/**
 * Counts what one Wi-Fi device sends to each neighbour and notes what it last heard from it.
 *
 * Rates are read from the frames themselves: asking a rate manager would change its state.
 */
class WifiMeter
{
  public:
    WifiMeter(std::vector<Ptr<WifiPhy>> phys,
              Ptr<WifiRemoteStationManager> manager,
              bool aggregates);

    void OnAcked(const WifiMacHeader& header);
    void Report(Mac48Address neighbour, ::aodvgw::ffi::LinkReport& report) const;

  private:
    struct Tally
    {
        uint64_t attempts{0};
        uint64_t acknowledged{0};
        uint64_t transmissions{0};
        uint64_t bytes{0};
        Time airtime;
        double payloadSeconds{0};
        double rate{0};

        double signalDbm{0};
        double snrDb{0};
        double heardWidth{0};
        double heardRate{0}; //!< 0 until a frame is heard
    };

    /// A rate that the radio may use, and the signal-to-noise ratio that it needs.
    struct Rung
    {
        double rate;
        double snr;
    };

    void ListRates(Ptr<WifiRemoteStationManager> manager);
    double GetExpectedRate(const Tally& tally) const;
    void Connect();
    void OnSent(WifiConstPsduMap psdus, WifiTxVector vector, double);
    void OnDecoded(Ptr<const Packet> packet,
                   uint16_t,
                   WifiTxVector vector,
                   MpduInfo mpdu,
                   SignalNoiseDbm power,
                   uint16_t station);

    std::vector<Ptr<WifiPhy>> m_phys;
    bool m_aggregates;
    std::vector<Rung> m_rates; //!< slowest first
    Time m_overhead;
    std::map<Mac48Address, Tally> m_tallies;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_WIFI_METER_H
