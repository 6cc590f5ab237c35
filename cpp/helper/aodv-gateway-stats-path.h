// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_PATH_H
#define AODV_GATEWAY_STATS_PATH_H

// A packet's path, which each copy of it carries in byte tags. One list for all copies would show
// hops that no copy made, when a packet is sent again although it had got across.

#include "ns3/packet.h"

#include <optional>
#include <vector>

namespace ns3::aodvgw
{

/// \return The ids of the nodes that this copy of a data packet has reached, from \p source on.
std::vector<uint32_t> ReadPath(const Packet& packet, uint32_t source);
/// Adds \p node to the path of this copy of the data packet \p id.
void ExtendPath(const Packet& packet, uint64_t id, uint32_t node);
/// \return The data packet of whose path \p item is a part, if it is such a tag.
std::optional<uint64_t> PacketOfHop(const ByteTagIterator::Item& item);

} // namespace ns3::aodvgw

#endif
