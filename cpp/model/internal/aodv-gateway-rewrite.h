// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_REWRITE_H
#define AODV_GATEWAY_INTERNAL_REWRITE_H

#include "aodv-gateway-ip.h"

namespace ns3
{
namespace aodvgw
{

/**
 * \return the payload of \p packet, beginning with \p head, for sending under \p header
 *
 * To all that follow packets it is the same one: it keeps its uid, tags and metadata.
 */
Ptr<Packet> Rewrite(const IpPacket& packet,
                    const Ipv4Header& header,
                    const std::vector<uint8_t>& head);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_REWRITE_H
