// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_SERIES_H
#define AODV_GATEWAY_STATS_SERIES_H

#include "aodv-gateway-stats-journey.h"

#include <functional>
#include <map>

namespace ns3::aodvgw
{

/// The time in these units, without the rounding errors of Time's own conversions.
double InSeconds(Time time);
double InMilliseconds(Time time);

/**
 * Adds up a run in intervals of one length.
 *
 * A packet's fate and delay count in the interval in which it was generated, and all else when it
 * happens. So an interval is handed on, and forgotten, once all its packets have their fates.
 */
class Series
{
  public:
    /// Takes an interval's figures, with NaN for one that has no value.
    using Sink =
        std::function<void(const std::vector<std::string>& names, const std::vector<double>& row)>;

    Series(Time start, Time interval, Sink sink);

    /// Only before anything is counted.
    void SetStart(Time start);
    /// Gives a gateway columns of its own, unless an interval has been handed on already.
    void AddGateway(uint32_t node, const std::string& name);

    void CountGenerated();
    void CountSettled(const Journey& journey);
    void CountArrival();
    void CountReceivedBytes(uint64_t bytes);
    void CountControl(uint32_t bytes);
    void CountCrossing(const Journey& journey);

    /// Hands on the rest, up to the present. Every packet has been settled by then.
    void Finish();

  private:
    struct Load
    {
        uint64_t outbound{0};
        uint64_t inbound{0};
        uint64_t bytes{0};
    };

    struct Counts
    {
        void Add(const Counts& other);

        uint64_t generated{0};
        uint64_t settled{0};
        uint64_t delivered{0};
        uint64_t dropped{0};
        double delayMs{0};
        uint64_t received{0};
        uint64_t receivedBytes{0};
        uint64_t controlPackets{0};
        uint64_t controlBytes{0};
        std::map<uint32_t, Load> loads; //!< By gateway
    };

    int64_t IndexOf(Time time) const;
    Time StartOf(int64_t index) const;
    /// Hands on what is complete first.
    Counts& GetPresent();
    void HandOnNext(Time end);
    const std::vector<std::string>& GetNames();

    Time m_start;
    Time m_interval;
    Sink m_sink;
    std::map<uint32_t, std::string> m_gateways;
    std::vector<std::string> m_names;
    std::map<int64_t, Counts> m_open; //!< By index; those in which nothing happened are absent
    int64_t m_next{0};                //!< The first that has not been handed on
};

} // namespace ns3::aodvgw

#endif
