// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_GLIMPSE_H
#define AODV_GATEWAY_INTERNAL_GLIMPSE_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mac48-address.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <optional>

namespace ns3
{
namespace aodvgw
{

/// The start of a Wi-Fi frame, read from its bytes: every frame in range passes here, and ns-3's
/// header classes would cost more than the rest of the protocol.
struct Glimpse
{
    Glimpse() = default;

    Glimpse(const Packet& packet, bool isAggregated)
        : end(Simulator::Now())
    {
        constexpr uint32_t SUBFRAME_HEADER = 4;
        constexpr uint32_t DATA_HEADER = 24;
        constexpr uint32_t QOS_CONTROL = 2;
        constexpr uint32_t MSDU_HEADER = 14;
        constexpr uint32_t LLC_HEADER = 8;
        constexpr uint32_t IP_HEADER = 20;
        constexpr uint32_t IP_UP_TO_IDENTIFICATION = 6;
        constexpr uint8_t TUNNEL = 4;
        uint8_t bytes[SUBFRAME_HEADER + DATA_HEADER + QOS_CONTROL + MSDU_HEADER + LLC_HEADER +
                      IP_HEADER + IP_UP_TO_IDENTIFICATION]{};
        const uint32_t skip = isAggregated ? SUBFRAME_HEADER : 0;
        const uint32_t size = packet.CopyData(bytes, sizeof bytes) - skip;
        const uint8_t* frame = bytes + skip;
        receiver.CopyFrom(frame + 4);
        if (size >= 16)
        {
            sender.emplace().CopyFrom(frame + 10);
        }
        const bool isData = (frame[0] & 0x0c) == 0x08;
        const bool hasQos = frame[0] & 0x80;
        const bool isAmsdu = hasQos && (frame[DATA_HEADER] & 0x80);
        const uint8_t* ip = frame + DATA_HEADER + (hasQos ? QOS_CONTROL : 0) +
                            (isAmsdu ? MSDU_HEADER : 0) + LLC_HEADER;
        if (isData && (ip[-2] << 8 | ip[-1]) == Ipv4L3Protocol::PROT_NUMBER)
        {
            // A source knows its packet by the inner header.
            const bool isWhole = (ip[6] & 0x3f) == 0 && ip[7] == 0;
            const uint8_t* named = ip[9] == TUNNEL && isWhole ? ip + IP_HEADER : ip;
            identification = named[4] << 8 | named[5];
            source = Ipv4Address::Deserialize(ip + 12).Get();
        }
    }

    Time end;
    Mac48Address receiver;
    std::optional<Mac48Address> sender; //!< an ACK or a CTS names none
    uint32_t source{0};
    uint16_t identification{0};
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_GLIMPSE_H
