// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_GOODPUT_H
#define AODV_GATEWAY_STATS_GOODPUT_H

#include "aodv-gateway-stats-contents.h"

#include "ns3/ipv4-header.h"

#include <map>
#include <tuple>

namespace ns3::aodvgw
{

/// Tells the bytes that TCP receivers get for the first time from those that were sent again.
class TcpArrivals
{
  public:
    /// Takes every segment that reaches its destination. \return How many of its bytes are new.
    uint32_t Add(const Ipv4Header& header, const Segment& segment);
    /// Frees what it knows of connections that have been silent since before \p time.
    void Forget(Time time);

  private:
    struct Stream
    {
        std::map<int64_t, int64_t> ranges; //!< From start to end, with sequence numbers unwrapped
        Time lastHeard;
    };

    std::map<std::tuple<Ipv4Address, uint16_t, Ipv4Address, uint16_t>, Stream> m_streams;
};

} // namespace ns3::aodvgw

#endif
