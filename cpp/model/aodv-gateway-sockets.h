// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SOCKETS_H
#define AODV_GATEWAY_SOCKETS_H

#include <cstdint>

namespace aodvgw
{
namespace ffi
{

/// What the NAT may ask about a gateway's own sockets. Like Host, it names nothing of ns-3.
class Sockets
{
  public:
    virtual ~Sockets() = default;

    /// \return whether one of them would get what comes to this port by the uplink
    virtual bool IsBound(uint8_t protocol, uint16_t port) const = 0;
};

} // namespace ffi
} // namespace aodvgw

#endif // AODV_GATEWAY_SOCKETS_H
