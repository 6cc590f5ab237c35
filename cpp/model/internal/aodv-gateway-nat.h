// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_NAT_H
#define AODV_GATEWAY_INTERNAL_NAT_H

#include "aodv-gateway-bridge.h"
#include "aodv-gateway-ports.h"
#include "ns3-aodv-gateway/src/bridge/nat.rs.h"

#include "ns3/event-id.h"

#include <map>

namespace ns3
{
namespace aodvgw
{

/// Does to a gateway's packets what the core's NAT decides, and holds their fragments for it.
class Nat
{
  public:
    using Dropper = std::function<void(const IpPacket&, DropReason)>;

    /// A whole packet and where it goes: Out, In, Local, or for a new one, Reset.
    struct Passage
    {
        ffi::NatFate fate;
        IpPacket packet;
    };

    Nat(Ptr<Ipv4L3Protocol> ip, const ffi::Settings& settings, Dropper drop);
    ~Nat();

    /// \return nothing if the packet was dropped, or is a fragment that waits for others
    std::optional<Passage> Translate(const IpPacket& packet,
                                     const Ports::Port& uplink,
                                     bool isInbound);
    std::string Print() const;

  private:
    std::optional<IpPacket> Reassemble(const IpPacket& fragment);
    void DropAbandoned();

    Ptr<Ipv4L3Protocol> m_ip;
    const ffi::Settings& m_settings;
    Dropper m_drop;
    rust::Box<ffi::NatTable> m_table;
    std::map<uint64_t, IpPacket> m_fragments;
    uint64_t m_nextHandle{0};
    EventId m_timer;
};

/// \return as much of the payload as the core needs to tell the packet's flow
std::vector<uint8_t> HeadOf(const IpPacket& packet);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_NAT_H
