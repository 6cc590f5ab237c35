// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_TAG_H
#define AODV_GATEWAY_STATS_TAG_H

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/tag.h"

#include <optional>

namespace ns3::aodvgw
{

/**
 * Marks a data packet for AodvGatewayStats. It follows every copy, through tunnels too.
 *
 * It is a byte tag over the whole transport segment, since links that cut packets up or join them
 * lose or mix up packet tags. At IP and above it can be read as a packet tag too.
 */
class DataTag : public Tag
{
  public:
    /// The id of a packet that was seen leaving its source, but that no helper counts.
    static constexpr uint64_t UNCOUNTED = UINT64_MAX;
    /// The id of a payload that its sender has marked with AodvGatewayStats::Ignore.
    static constexpr uint64_t NO_DATA = UNCOUNTED - 1;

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

/// A tag, and where in a packet the bytes that it marks begin.
struct FoundTag
{
    DataTag tag;
    uint32_t offset{0};
};

/**
 * \return The tag of the transport header in \p packet, or the newest if it is a later fragment.
 * There may be others: those of a payload that was sent before, or of a tail that ns-3's Wi-Fi
 * has put on the wrong packet, as it does when it fragments for two receivers at once.
 */
std::optional<FoundTag> FindDataTag(const Packet& packet);
/// Marks all of \p segment.
void SetDataTag(Packet& segment, const DataTag& tag);

} // namespace ns3::aodvgw

#endif
