// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_DELAYS_H
#define AODV_GATEWAY_STATS_DELAYS_H

#include "ns3/nstime.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace ns3::aodvgw
{

/// A distribution of delays whose memory does not grow with their number.
class DelayHistogram
{
  public:
    void Add(Time delay)
    {
        const double seconds = delay.GetSeconds();
        const auto bin = static_cast<size_t>(std::log(std::max(seconds / FLOOR, 1.0)) / WIDTH);
        m_bins.resize(std::max(m_bins.size(), bin + 1));
        ++m_bins[bin];
        m_least = m_count == 0 ? seconds : std::min(m_least, seconds);
        m_most = std::max(m_most, seconds);
        m_sum += seconds;
        ++m_count;
    }

    uint64_t GetCount() const
    {
        return m_count;
    }

    std::optional<Time> GetMean() const
    {
        return m_count == 0 ? std::nullopt : std::optional(Seconds(m_sum / m_count));
    }

    /// The nearest-rank quantile, as the middle of its bin.
    std::optional<Time> GetQuantile(double fraction) const
    {
        // Without the margin, 0.07 of 100 would be rounded up to 8.
        const double rank = std::max(std::ceil(fraction * m_count - 1e-6), 1.0);
        uint64_t seen = 0;
        for (size_t bin = 0; bin < m_bins.size(); ++bin)
        {
            seen += m_bins[bin];
            if (seen >= rank)
            {
                return Seconds(std::clamp(FLOOR * std::exp((bin + 0.5) * WIDTH), m_least, m_most));
            }
        }
        return std::nullopt;
    }

  private:
    static constexpr double FLOOR = 1e-6; //!< Seconds; shorter delays share the first bin
    static constexpr double WIDTH = 1e-3; //!< Each bin is this share wider than the last

    std::vector<uint64_t> m_bins;
    uint64_t m_count{0};
    double m_sum{0};
    double m_least{0};
    double m_most{0};
};

} // namespace ns3::aodvgw

#endif
