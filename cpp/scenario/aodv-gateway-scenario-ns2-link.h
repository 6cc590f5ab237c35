// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_NS2_LINK_H
#define AODV_GATEWAY_SCENARIO_NS2_LINK_H

// When ns-2's link layer gives up on a neighbour: in the MAC, and in ARP.

#include "ns3/net-device.h"
#include "ns3/packet.h"

#include <functional>
#include <map>
#include <set>

namespace ns3
{
class Ipv4Interface;
class Ipv4QueueDiscItem;
class QueueDiscItem;
class TrafficControlLayer;
} // namespace ns3

namespace ns3::aodvgw::scenario
{

/// Makes \p radio, which sends an RTS before each unicast frame, drop the frame after 7 RTSs in a
/// row without a CTS or 4 transmissions without an acknowledgement.
void UseNs2RetryLimits(Ptr<NetDevice> radio);

/**
 * ARP as ns-2 has it. Aggregated to a radio.
 *
 * It holds the newest packet for each unknown neighbour, and has no timer: each packet brings a
 * request, and the one after the third is reported as a frame that the MAC gave up on. Any ARP
 * message that is heard makes its sender known for good.
 *
 * It sits below an interface whose cache is filled, so ns-3's own ARP only answers the requests.
 */
class Ns2Arp : public Object
{
  public:
    using Visitor = std::function<void(const Ptr<const Packet>&)>;

    static TypeId GetTypeId();

    Ns2Arp();
    ~Ns2Arp() override;

    /// Steps in between the radio's \p interface and its queues.
    void Attach(Ptr<Ipv4Interface> interface);
    void WatchDrops(Visitor onDrop);
    /// Takes out the packets that it holds.
    void Empty(const Visitor& visit);

  private:
    class Inlet;

    struct Lookup
    {
        Ptr<Ipv4QueueDiscItem> held;
        int requests{0};
    };

    void DoDispose() override;
    void Send(Ptr<QueueDiscItem> item);
    void Ask(const Address& neighbour) const;
    void GiveUp(Ptr<Ipv4QueueDiscItem> item);
    void OnMessage(Ptr<NetDevice>,
                   Ptr<const Packet>,
                   uint16_t,
                   const Address& from,
                   const Address&,
                   NetDevice::PacketType);

    Ptr<Ipv4Interface> m_interface;
    Ptr<TrafficControlLayer> m_queues;
    Visitor m_onDrop{[](const Ptr<const Packet>&) {}};
    std::set<Address> m_known;
    std::map<Address, Lookup> m_lookups;
};

} // namespace ns3::aodvgw::scenario

#endif
