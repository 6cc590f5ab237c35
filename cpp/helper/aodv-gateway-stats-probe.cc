// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-probe.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-interface.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::aodvgw
{

namespace
{

const Cause ARP{"arp", Cause::EXACT};
const Cause CORRUPTED{"corrupted", Cause::EXACT};
const Cause FRAGMENT_TIMEOUT{"fragment_timeout", Cause::EXACT};
const Cause INTERFACE_DOWN{"interface_down", Cause::EXACT};
const Cause IP_OTHER{"ip_other", Cause::VAGUE};
const Cause MAC_QUEUE_FULL{"mac_queue_full", Cause::EXACT};
const Cause QUEUE_DISC{"queue_disc", Cause::EXACT};
const Cause SEND_BUFFER{"send_buffer", Cause::VAGUE};
const Cause TTL{"ttl", Cause::EXACT};
const Cause UPLINK_QUEUE_FULL{"uplink_queue_full", Cause::EXACT};
const Cause WIRED_QUEUE_FULL{"wired_queue_full", Cause::EXACT};

bool
HasMoreFragments(const Packet& datagram)
{
    constexpr size_t FLAGS = 6;
    constexpr uint8_t MORE_FRAGMENTS = 0x20;
    uint8_t header[FLAGS + 1]{};
    datagram.CopyData(header, sizeof header);
    return header[FLAGS] & MORE_FRAGMENTS;
}

/// Goes by name, since the module does not link CSMA.
bool
IsWire(const NetDevice& device)
{
    const std::string type = device.GetInstanceTypeId().GetName();
    return type == "ns3::PointToPointNetDevice" || type == "ns3::CsmaNetDevice" ||
           type == "ns3::SimpleNetDevice";
}

} // namespace

void
NoteModuleDrop(Ledger* ledger,
               uint32_t node,
               Ptr<const Packet> packet,
               const Ipv4Header& /* header */,
               DropReason reason)
{
    if (reason == DropReason::FRAGMENT_TIMEOUT)
    {
        ledger->GiveUp(packet, FRAGMENT_TIMEOUT);
        return;
    }
    // The MAC says more exactly what became of the frame that revealed a break.
    const auto detail = reason == DropReason::LINK_BREAK ? Cause::FAIR : Cause::EXACT;
    ledger->Drop(packet, node, {ToString(reason), detail});
}

NodeProbe::NodeProbe(Ledger& ledger, Ptr<Node> node)
    : m_ledger(ledger),
      m_node(PeekPointer(node))
{
    const auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    ipv4->TraceConnectWithoutContext("Rx", MakeCallback(&NodeProbe::OnReceive, this));
    ipv4->TraceConnectWithoutContext("Tx", MakeCallback(&NodeProbe::OnTransmit, this));
    ipv4->TraceConnectWithoutContext("Drop", MakeCallback(&NodeProbe::OnIpDrop, this));
    if (const auto arp = node->GetObject<ArpL3Protocol>())
    {
        arp->TraceConnectWithoutContext("Drop", MakeCallback(&NodeProbe::OnArpDrop, this));
    }
    const auto control = node->GetObject<TrafficControlLayer>();
    m_seesStoppedDevices = control && control->TraceConnectWithoutContext(
                                          "TcDrop",
                                          MakeCallback(&NodeProbe::OnDeviceStopped, this));
    WatchDevices();
}

void
NodeProbe::WatchDevices()
{
    while (m_ports.size() < m_node->GetNDevices())
    {
        const auto device = m_node->GetDevice(m_ports.size());
        Port& port = m_ports.emplace_back(Port{device, MacProbe::Make(m_ledger, device)});
        if (IsWire(*device))
        {
            const Port* own = &port;
            device->TraceConnectWithoutContext("MacTxDrop",
                                               MakeBoundCallback(&OnWireDrop, this, own));
            device->TraceConnectWithoutContext("PhyRxDrop",
                                               MakeCallback(&NodeProbe::OnCorrupted, this));
        }
        WatchInterface(port);
    }
}

/// A device gets its ARP cache and its queue disc with its address.
void
NodeProbe::WatchInterface(Port& port)
{
    const auto control = m_node->GetObject<TrafficControlLayer>();
    if (control && !port.disc && (port.disc = control->GetRootQueueDiscOnDevice(port.device)))
    {
        port.disc->TraceConnectWithoutContext("Drop", MakeCallback(&NodeProbe::OnDiscDrop, this));
    }
    const auto ipv4 = m_node->GetObject<Ipv4L3Protocol>();
    const int32_t interface = ipv4->GetInterfaceForDevice(port.device);
    port.hasInterface = interface >= 0;
    if (const auto cache =
            port.hasInterface ? ipv4->GetInterface(interface)->GetArpCache() : nullptr)
    {
        cache->TraceConnectWithoutContext("Drop", MakeCallback(&NodeProbe::OnArpDrop, this));
    }
}

NodeProbe::Port&
NodeProbe::GetPort(Ptr<NetDevice> device)
{
    WatchDevices();
    Port& port = m_ports[device->GetIfIndex()];
    if (!port.hasInterface)
    {
        WatchInterface(port);
    }
    return port;
}

const Cause&
NodeProbe::GetQueueFull(const Port& port) const
{
    if (port.mac)
    {
        return MAC_QUEUE_FULL;
    }
    return IsUplink(port.device) ? UPLINK_QUEUE_FULL : WIRED_QUEUE_FULL;
}

const Cause&
NodeProbe::GetCause(const Ipv4Header& /* header */,
                    Ipv4L3Protocol::DropReason reason,
                    uint32_t /* interface */) const
{
    switch (reason)
    {
    case Ipv4L3Protocol::DROP_TTL_EXPIRED:
        return TTL;
    case Ipv4L3Protocol::DROP_NO_ROUTE:
        return NO_ROUTE;
    case Ipv4L3Protocol::DROP_ROUTE_ERROR:
        // ns-3's AODV reports so whatever leaves its buffer unsent, without saying why.
        return SEND_BUFFER;
    case Ipv4L3Protocol::DROP_INTERFACE_DOWN:
        return INTERFACE_DOWN;
    default:
        return IP_OTHER;
    }
}

void
NodeProbe::Drop(const PacketPtr& packet, const Cause& cause)
{
    m_ledger.Drop(packet, m_node->GetId(), cause);
}

void
NodeProbe::OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    m_ledger.Reach(packet, m_node->GetId(), GetPort(ipv4->GetNetDevice(interface)).mac != nullptr);
}

void
NodeProbe::OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    if (HasMoreFragments(*packet))
    {
        m_ledger.Split(packet);
    }
    m_sending = &GetPort(ipv4->GetNetDevice(interface));
    if (m_seesStoppedDevices || m_sending->disc)
    {
        return;
    }
    // The oldest releases discard a packet for a full device without a trace.
    const auto flowControl = m_sending->device->GetObject<NetDeviceQueueInterface>();
    if (flowControl && flowControl->GetTxQueue(0)->IsStopped())
    {
        OnDeviceStopped(packet);
    }
}

void
NodeProbe::OnDeviceStopped(PacketPtr packet)
{
    // The trace does not say which device; IP has only just announced it, unless ARP held the
    // packet, which it mostly does for a radio.
    const auto flowControl =
        m_sending ? m_sending->device->GetObject<NetDeviceQueueInterface>() : nullptr;
    const bool announced = flowControl && flowControl->GetTxQueue(0)->IsStopped();
    Drop(packet, announced ? GetQueueFull(*m_sending) : MAC_QUEUE_FULL);
}

void
NodeProbe::OnIpDrop(const Ipv4Header& header,
                    PacketPtr packet,
                    Ipv4L3Protocol::DropReason reason,
                    Ptr<Ipv4> /* ipv4 */,
                    uint32_t interface)
{
    if (reason == Ipv4L3Protocol::DROP_FRAGMENT_TIMEOUT)
    {
        m_ledger.GiveUp(packet, FRAGMENT_TIMEOUT);
        return;
    }
    if (reason == Ipv4L3Protocol::DROP_INTERFACE_DOWN)
    {
        // A packet that arrives at a dead interface is dropped without the "Rx" trace.
        m_ledger.Reach(packet, m_node->GetId());
    }
    Drop(packet, GetCause(header, reason, interface));
}

void
NodeProbe::OnDiscDrop(Ptr<const QueueDiscItem> item)
{
    Drop(item->GetPacket(), QUEUE_DISC);
}

void
NodeProbe::OnArpDrop(PacketPtr packet)
{
    Drop(packet, ARP);
}

/// The receiver reports it, while the packet still counts as its sender's.
void
NodeProbe::OnCorrupted(PacketPtr packet)
{
    m_ledger.GiveUp(packet, CORRUPTED);
}

void
NodeProbe::OnWireDrop(NodeProbe* probe, const Port* port, PacketPtr packet)
{
    probe->Drop(packet, probe->GetQueueFull(*port));
}

} // namespace ns3::aodvgw
