// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_CONTENTS_H
#define AODV_GATEWAY_STATS_CONTENTS_H

// Tells from a packet's bytes whether it holds data, control traffic or another packet.

#include "aodv-gateway-stats-tag.h"

#include "ns3/node.h"

#include <string>

namespace ns3::aodvgw
{

constexpr uint8_t PROTOCOL_ICMP = 1;
constexpr uint8_t PROTOCOL_TCP = 6;
constexpr uint8_t PROTOCOL_UDP = 17;

/**
 * \param found What FindDataTag finds in \p segment.
 * \param node Where the segment starts or ends.
 * \return The source port of a UDP datagram or TCP segment that carries an application's data.
 */
std::optional<uint16_t> DataSourcePort(uint8_t protocol,
                                       const Packet& segment,
                                       const std::optional<FoundTag>& found,
                                       const Node& node);

/// What the header of a UDP datagram or a TCP segment says.
struct Segment
{
    uint16_t sourcePort{0};
    uint16_t destinationPort{0};
    uint32_t payloadSize{0};
    uint32_t sequence{0}; //!< TCP only, as is the next
    bool isSyn{false};
};

Segment ReadSegment(uint8_t protocol, const Packet& packet);

/// \return Whether a UDP payload, whose ports are not known, is an application's data.
bool IsDataPayload(const Packet& payload, const std::optional<FoundTag>& found);

/// Names the control messages in the IP packets that one node transmits.
class ControlReader
{
  public:
    /// \return The kind of message that \p datagram holds all or a fragment of, or "" if none.
    std::string Read(const Packet& datagram);

  private:
    std::string m_fragmentedKind; //!< Of the last datagram whose first fragment passed
    uint64_t m_fragmented{0};     //!< Its source and identification
};

} // namespace ns3::aodvgw

#endif
