// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_PROBE_H
#define AODV_GATEWAY_STATS_PROBE_H

#include "aodv-gateway-stats-ledger.h"
#include "aodv-gateway-stats-mac.h"

#include "ns3/aodv-gateway-types.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/queue-disc.h"

#include <deque>

namespace ns3::aodvgw
{

/// Tells \p ledger of what this module's routing or home agent on \p node has dropped.
void NoteModuleDrop(Ledger* ledger,
                    uint32_t node,
                    Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    DropReason reason);

/// Tells the ledger what happens to packets below the routing on one node. It only listens.
class NodeProbe
{
  public:
    /// \p node has an Ipv4L3Protocol.
    NodeProbe(Ledger& ledger, Ptr<Node> node);
    virtual ~NodeProbe() = default;
    NodeProbe(const NodeProbe&) = delete;
    NodeProbe& operator=(const NodeProbe&) = delete;

  protected:
    using PacketPtr = Ledger::PacketPtr;

    struct Port
    {
        Ptr<NetDevice> device;
        std::unique_ptr<MacProbe> mac; //!< Of a Wi-Fi device
        Ptr<QueueDisc> disc{};
        bool hasInterface{false};
    };

    /// Listens to the devices that are new since the last call.
    void WatchDevices();
    void Drop(const PacketPtr& packet, const Cause& cause);

    virtual bool IsUplink(Ptr<NetDevice> device) const = 0;
    virtual const Cause& GetCause(const Ipv4Header& header,
                                  Ipv4L3Protocol::DropReason reason,
                                  uint32_t interface) const;
    virtual void OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    virtual void OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface);
    virtual void OnDiscDrop(Ptr<const QueueDiscItem> item);

    Ledger& m_ledger;
    Node* m_node;             //!< Not a Ptr, since in a user's study the node owns the probe
    std::deque<Port> m_ports; //!< By the devices' indices

  private:
    Port& GetPort(Ptr<NetDevice> device);
    void WatchInterface(Port& port);
    const Cause& GetQueueFull(const Port& port) const;

    void OnDeviceStopped(PacketPtr packet);
    void OnIpDrop(const Ipv4Header& header,
                  PacketPtr packet,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4> ipv4,
                  uint32_t interface);
    void OnArpDrop(PacketPtr packet);
    void OnCorrupted(PacketPtr packet);
    static void OnWireDrop(NodeProbe* probe, const Port* port, PacketPtr packet);

    const Port* m_sending{nullptr};
    bool m_seesStoppedDevices{false};
};

} // namespace ns3::aodvgw

#endif
