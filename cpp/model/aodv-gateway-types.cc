// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-types.h"

#include "internal/aodv-gateway-bridge.h"

#include <array>

namespace ns3
{
namespace aodvgw
{

std::string
ToString(MessageKind kind)
{
    constexpr std::array names{"rreq",
                               "rrep",
                               "rerr",
                               "rrep_ack",
                               "hello",
                               "gwdsc",
                               "gwrep",
                               "gwadv",
                               "reg_request",
                               "reg_reply"};
    return names.at(static_cast<size_t>(kind));
}

std::string
ToString(DropReason reason)
{
    constexpr std::array names{"no_route",
                               "no_gateway",
                               "buffer_full",
                               "buffer_timeout",
                               "link_break",
                               "loop",
                               "congestion",
                               "malformed",
                               "no_binding",
                               "filtered",
                               "control_filtered",
                               "nat_full",
                               "nat_no_mapping",
                               "fragment_timeout"};
    return names.at(static_cast<size_t>(reason));
}

std::ostream&
operator<<(std::ostream& os, MessageKind kind)
{
    return os << ToString(kind);
}

std::ostream&
operator<<(std::ostream& os, DropReason reason)
{
    return os << ToString(reason);
}

std::optional<MessageKind>
ClassifyMessage(uint16_t udpPort, const uint8_t* payload, size_t size)
{
    const ffi::MessageKind kind = ffi::classify(udpPort, {payload, size});
    if (kind == ffi::MessageKind::None)
    {
        return std::nullopt;
    }
    return FromBridge(kind);
}

} // namespace aodvgw
} // namespace ns3
