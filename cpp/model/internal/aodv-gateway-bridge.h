// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_BRIDGE_H
#define AODV_GATEWAY_INTERNAL_BRIDGE_H

// Headers in this folder are not installed, so they may include cxx's generated one.

#include "../aodv-gateway-types.h"
#include "ns3-aodv-gateway/src/bridge.rs.h"

namespace ns3
{
namespace aodvgw
{

namespace ffi = ::aodvgw::ffi;

// The public enums begin with the bridge's enumerators, in the same order.
static_assert(static_cast<int>(ffi::MessageKind::RegReply) ==
              static_cast<int>(MessageKind::REG_REPLY));
static_assert(static_cast<int>(ffi::DropReason::Congestion) ==
              static_cast<int>(DropReason::CONGESTION));

inline MessageKind
FromBridge(ffi::MessageKind kind)
{
    return static_cast<MessageKind>(kind);
}

inline DropReason
FromBridge(ffi::DropReason reason)
{
    return static_cast<DropReason>(reason);
}

/// \return a view of a contiguous container, for Rust to read
template <typename Container>
rust::Slice<const typename Container::value_type>
SliceOf(const Container& container)
{
    return {container.data(), container.size()};
}

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_BRIDGE_H
