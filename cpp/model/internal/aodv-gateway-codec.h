// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_CODEC_H
#define AODV_GATEWAY_INTERNAL_CODEC_H

// Between a UDP payload and a ControlMessage. src/bridge/messages.rs does the reading and writing.
// `pathMetric` names the metric that ControlMessage::pathCost is of.

#include "../aodv-gateway-control-message.h"

#include "ns3/packet.h"

#include <string>

namespace ns3
{
namespace aodvgw
{

/// \return the UDP port of a kind of message
uint16_t PortOf(MessageKind kind);

/// \return the message without its direction, peer, interface and TTL; nothing if it is malformed
std::optional<ControlMessage> Decode(uint16_t udpPort,
                                     Ptr<const Packet> payload,
                                     const std::string& pathMetric);

/// \return whether two messages have the same fields, apart from those that Decode leaves out
bool HaveSameContent(const ControlMessage& a, const ControlMessage& b);

/// A UDP payload, or why there is none.
struct Encoded
{
    Ptr<const Packet> payload;
    std::string problem;
};

Encoded Encode(const ControlMessage& message, const std::string& pathMetric);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_CODEC_H
