// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_PROBE_H
#define AODV_GATEWAY_SCENARIO_PROBE_H

#include "aodv-gateway-scenario-ledger.h"
#include "aodv-gateway-scenario-mac.h"
#include "aodv-gateway-scenario-network.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/queue-disc.h"

#include <deque>
#include <set>

namespace ns3::aodvgw::scenario
{

/// Tells the ledger what happens to packets below the routing on one node.
class Probe
{
  public:
    /// \p uplinks are the devices at either end of all uplinks.
    Probe(Ledger& ledger,
          const Manet& manet,
          Ptr<Node> node,
          const std::set<Ptr<NetDevice>>& uplinks);
    Probe(const Probe&) = delete;
    Probe& operator=(const Probe&) = delete;

    /// Finds the packets in the node's queues and on its wires. It empties the queues to do so,
    /// so the simulation cannot go on.
    void Search();
    /// Drops the packets that wait for ARP, which an interface that is down would lose unseen.
    void EndLookups();
    /// Drops the rest of what the node holds, once its radio has gone to sleep.
    void Discard();
    /// Keeps the ledger from forgetting packets in a reordering buffer, which has no time limit.
    void Remind() const;

  private:
    using PacketPtr = Ledger::PacketPtr;

    /// One device, and for a wire the packets that have left it and not yet arrived.
    struct Port
    {
        Ptr<NetDevice> device;
        const Cause* queueFull;
        std::deque<PacketPtr> inFlight;
        Ptr<QueueDisc> disc;
    };

    void WatchWire(Port& port);
    Ptr<ArpCache> GetArpCache() const;
    void EmptyArpCache(const PacketVisitor& visit) const;
    void EmptyDisc(Ptr<QueueDisc> disc, const PacketVisitor& visit);

    void OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnDeviceStopped(PacketPtr packet);
    void OnIpDrop(const Ipv4Header& header,
                  PacketPtr packet,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4> ipv4,
                  uint32_t interface);
    void OnDiscDrop(Ptr<const QueueDiscItem> item);
    static void OnDrop(Probe* probe, const Cause* cause, PacketPtr packet);

    Ledger& m_ledger;
    const Manet& m_manet;
    Ptr<Node> m_node;
    std::deque<Port> m_ports; //!< By the devices' indices
    const Port* m_radio{nullptr};
    std::unique_ptr<MacProbe> m_mac;          //!< The radio's
    const PacketVisitor* m_emptying{nullptr}; //!< Set while a queue disc is being emptied
    const Port* m_sending{nullptr};
    bool m_seesStoppedDevices{false};
};

} // namespace ns3::aodvgw::scenario

#endif
