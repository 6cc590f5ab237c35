// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_PROBE_H
#define AODV_GATEWAY_SCENARIO_PROBE_H

#define AODV_GATEWAY_COMPAT_WIFI

#include "aodv-gateway-scenario-ledger.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/wifi-mac.h"

#include <deque>
#include <set>

namespace ns3::aodvgw::scenario
{

/// Tells the ledger what happens to packets below the routing on one node.
class Probe
{
  public:
    /// \p uplinks are the devices at either end of all uplinks.
    Probe(Ledger& ledger, Ptr<Node> node, const std::set<Ptr<NetDevice>>& uplinks);
    Probe(const Probe&) = delete;
    Probe& operator=(const Probe&) = delete;

    /// Finds the packets in the node's queues and on its wires. It empties the queues to do so,
    /// so the simulation cannot go on. \p neighbours are the addresses that ARP may be asked for.
    void Search(const std::vector<Ipv4Address>& neighbours);

  private:
    using PacketPtr = Ledger::PacketPtr;
    using FramePtr = Ptr<const compat::Frame>;

    /// One device, and for a wire the packets that have left it and not yet arrived.
    struct Port
    {
        Ptr<NetDevice> device;
        const Cause* queueFull;
        std::deque<PacketPtr> inFlight;
    };

    void WatchWire(Port& port);
    PacketPtr PacketOf(const FramePtr& frame) const;

    void OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnDeviceStopped(PacketPtr packet);
    void OnIpDrop(const Ipv4Header& header,
                  PacketPtr packet,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4> ipv4,
                  uint32_t interface);
    void OnMacDrop(WifiMacDropReason reason, FramePtr frame);
    void OnAcknowledged(FramePtr frame);
    void OnFlushed(FramePtr frame);
    static void OnDrop(Probe* probe, const Cause* cause, PacketPtr packet);

    Ledger& m_ledger;
    Ptr<Node> m_node;
    std::deque<Port> m_ports; //!< By the devices' indices
    /// The first fragments of frames that are partly sent, by receiver and sequence number.
    std::map<std::pair<Mac48Address, uint16_t>, PacketPtr> m_firstFragments;
    const Port* m_sending{nullptr};
    bool m_seesStoppedDevices{false};
};

} // namespace ns3::aodvgw::scenario

#endif
