// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_TAG_H
#define AODV_GATEWAY_STATS_TAG_H

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/tag.h"

namespace ns3::aodvgw
{

/// Marks a data packet for AodvGatewayStats. It follows every copy, through tunnels too.
class DataTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    /// \return The time since the packet was generated.
    Time GetAge() const;

    uint64_t id{0};         //!< Counts up from 0 over all sources
    int64_t born{0};        //!< The time step at which it was generated
    Ipv4Address source;     //!< Who generated it
    uint16_t sourcePort{0}; //!< From which port
};

} // namespace ns3::aodvgw

#endif
