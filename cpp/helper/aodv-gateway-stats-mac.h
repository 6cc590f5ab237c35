// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_MAC_H
#define AODV_GATEWAY_STATS_MAC_H

// Looks into a Wi-Fi device's MAC in the same way on every release of ns-3.

#include "ns3/net-device.h"
#include "ns3/packet.h"

#include <functional>
#include <memory>

namespace ns3::aodvgw
{

class Ledger;

using PacketVisitor = std::function<void(const Ptr<const Packet>&)>;

/// \return Whether \p radio has begun an exchange of frames and not yet ended it.
bool IsExchanging(Ptr<NetDevice> radio);

/// Tells the ledger what one MAC does with packets, and finds those that it holds.
class MacProbe
{
  public:
    /// \return Null unless \p radio is a Wi-Fi device.
    static std::unique_ptr<MacProbe> Make(Ledger& ledger, Ptr<NetDevice> radio);
    virtual ~MacProbe() = default;

    /// Empties the queues, after which the simulation cannot go on.
    virtual void Search() = 0;
    /// Empties the queues and reordering buffers of a sleeping radio, so that it can wake again.
    virtual void Discard(const PacketVisitor& visit) = 0;
    /// Shows the packets that were received and wait for an earlier frame.
    virtual void VisitReordered(const PacketVisitor& visit) const = 0;
};

} // namespace ns3::aodvgw

#endif
