// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_WITNESS_H
#define AODV_GATEWAY_STATS_WITNESS_H

#include "aodv-gateway-stats-tag.h"

#include "ns3/ipv4-header.h"

namespace ns3::aodvgw
{

/// A data packet as its source hands it over.
struct Origin
{
    uint32_t node;
    const Ipv4Header& header; //!< Its protocol and destination at least
    const Packet& packet;
    bool hasTransportHeader; //!< A UDP socket asks for a route before it adds one
};

/// Hears of all that one AodvGatewayStats counts.
class Witness
{
  public:
    virtual ~Witness() = default;

    virtual void OnSent(const Origin& origin, const DataTag& tag) = 0;
    virtual void OnRefused(const Origin& origin) = 0;
    virtual void OnDelivered(const DataTag& tag) = 0;
    /// A control transmission on the radio.
    virtual void OnControl(uint32_t bytes) = 0;
};

} // namespace ns3::aodvgw

#endif
