// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_WIRED_ROUTES_H
#define AODV_GATEWAY_WIRED_ROUTES_H

#include <cstdint>

namespace aodvgw
{
namespace ffi
{

enum class WiredWay : uint8_t;

/// What the Rust home agent may ask about one packet. Like Host, it names nothing of ns-3.
class WiredRoutes
{
  public:
    virtual ~WiredRoutes() = default;

    /// \return where the node's other protocols would send a packet for \p address
    virtual WiredWay Find(uint32_t address) = 0;
};

} // namespace ffi
} // namespace aodvgw

#endif // AODV_GATEWAY_WIRED_ROUTES_H
