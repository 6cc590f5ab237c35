// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_PROBE_H
#define AODV_GATEWAY_SCENARIO_PROBE_H

#include "aodv-gateway-scenario-network.h"

#include "ns3/aodv-gateway-stats-probe.h"
#include "ns3/arp-cache.h"

#include <deque>
#include <list>
#include <set>

namespace ns3::aodvgw::scenario
{

/// A probe that knows the scenario's network, and can empty a node's queues.
class Probe : public NodeProbe
{
  public:
    /// \p uplinks are the devices at either end of all uplinks, and must outlive it.
    Probe(Ledger& ledger,
          const Manet& manet,
          Ptr<Node> node,
          const std::set<Ptr<NetDevice>>& uplinks);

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
    bool IsUplink(Ptr<NetDevice> device) const override;
    const Cause& GetCause(const Ipv4Header& header,
                          Ipv4L3Protocol::DropReason reason,
                          uint32_t interface) const override;
    void OnDiscDrop(Ptr<const QueueDiscItem> item) override;

    void WatchWire(Ptr<NetDevice> device);
    void EmptyArpCache(const PacketVisitor& visit) const;
    void EmptyDisc(Ptr<QueueDisc> disc, const PacketVisitor& visit);

    const Manet& m_manet;
    const std::set<Ptr<NetDevice>>& m_uplinks;
    const Port* m_radio{nullptr};
    std::list<std::deque<PacketPtr>> m_inFlight; //!< For each wire: what has yet to arrive
    const PacketVisitor* m_emptying{nullptr};    //!< Set while a queue disc is being emptied
};

} // namespace ns3::aodvgw::scenario

#endif
