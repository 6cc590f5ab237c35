// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-probe.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"

namespace ns3::aodvgw::scenario
{

namespace
{

const Cause ARP{"arp", Cause::EXACT};
const Cause FRAGMENT_TIMEOUT{"fragment_timeout", Cause::EXACT};
const Cause IP_OTHER{"ip_other", Cause::VAGUE};
const Cause MAC_DUPLICATE{"mac_duplicate", Cause::VAGUE};
const Cause MAC_EXPIRED{"mac_expired", Cause::EXACT};
const Cause MAC_QUEUE_FULL{"mac_queue_full", Cause::EXACT};
const Cause MAC_REASSEMBLY{"mac_reassembly", Cause::VAGUE};
const Cause MAC_RETRY_LIMIT{"mac_retry_limit", Cause::EXACT};
const Cause NO_ROUTE{"no_route", Cause::VAGUE};
const Cause SEND_BUFFER{"send_buffer", Cause::VAGUE};
const Cause TTL{"ttl", Cause::EXACT};
const Cause UPLINK_DOWN{"uplink_down", Cause::EXACT};
const Cause UPLINK_QUEUE_FULL{"uplink_queue_full", Cause::EXACT};
const Cause WIRED_QUEUE_FULL{"wired_queue_full", Cause::EXACT};

const Cause&
CauseOf(Ipv4L3Protocol::DropReason reason)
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
        return UPLINK_DOWN;
    default:
        return IP_OTHER;
    }
}

bool
HasMoreFragments(const Packet& datagram)
{
    constexpr size_t FLAGS = 6;
    constexpr uint8_t MORE_FRAGMENTS = 0x20;
    uint8_t header[FLAGS + 1]{};
    datagram.CopyData(header, sizeof header);
    return header[FLAGS] & MORE_FRAGMENTS;
}

std::pair<Mac48Address, uint16_t>
NameOf(const WifiMacHeader& header)
{
    return {header.GetAddr1(), header.GetSequenceNumber()};
}

void
Depart(std::deque<Ledger::PacketPtr>* inFlight, Ledger::PacketPtr packet)
{
    inFlight->push_back(packet);
}

void
Arrive(std::deque<Ledger::PacketPtr>* inFlight, Ledger::PacketPtr /* packet */)
{
    inFlight->pop_front();
}

} // namespace

Probe::Probe(Ledger& ledger, Ptr<Node> node, const std::set<Ptr<NetDevice>>& uplinks)
    : m_ledger(ledger),
      m_node(node)
{
    const auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    const auto arpDrop = MakeBoundCallback(&OnDrop, this, &ARP);
    ipv4->TraceConnectWithoutContext("Rx", MakeCallback(&Probe::OnReceive, this));
    ipv4->TraceConnectWithoutContext("Tx", MakeCallback(&Probe::OnTransmit, this));
    ipv4->TraceConnectWithoutContext("Drop", MakeCallback(&Probe::OnIpDrop, this));
    node->GetObject<ArpL3Protocol>()->TraceConnectWithoutContext("Drop", arpDrop);
    m_seesStoppedDevices = node->GetObject<TrafficControlLayer>()->TraceConnectWithoutContext(
        "TcDrop",
        MakeCallback(&Probe::OnDeviceStopped, this));

    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = node->GetDevice(i);
        Port& port = m_ports.emplace_back(Port{device, &MAC_QUEUE_FULL, {}});
        if (const auto wifi = DynamicCast<WifiNetDevice>(device))
        {
            wifi->GetMac()->TraceConnectWithoutContext("DroppedMpdu",
                                                       MakeCallback(&Probe::OnMacDrop, this));
            wifi->GetMac()->TraceConnectWithoutContext("AckedMpdu",
                                                       MakeCallback(&Probe::OnAcknowledged, this));
            const auto cache =
                ipv4->GetInterface(ipv4->GetInterfaceForDevice(device))->GetArpCache();
            cache->TraceConnectWithoutContext("Drop", arpDrop);
        }
        else if (DynamicCast<PointToPointNetDevice>(device))
        {
            port.queueFull = uplinks.count(device) > 0 ? &UPLINK_QUEUE_FULL : &WIRED_QUEUE_FULL;
            WatchWire(port);
        }
    }
}

void
Probe::WatchWire(Port& port)
{
    const auto channel = port.device->GetChannel();
    const auto peer = channel->GetDevice(channel->GetDevice(0) == port.device ? 1 : 0);
    port.device->TraceConnectWithoutContext("MacTxDrop",
                                            MakeBoundCallback(&OnDrop, this, port.queueFull));
    port.device->TraceConnectWithoutContext("PhyTxBegin",
                                            MakeBoundCallback(&Depart, &port.inFlight));
    peer->TraceConnectWithoutContext("PhyRxEnd", MakeBoundCallback(&Arrive, &port.inFlight));
}

/// ns-3 cuts each further fragment from the packet that it fragmented last, which with two
/// receivers can be another one.
Probe::PacketPtr
Probe::PacketOf(const FramePtr& frame) const
{
    const WifiMacHeader& header = frame->GetHeader();
    const auto first = header.GetFragmentNumber() > 0 ? m_firstFragments.find(NameOf(header))
                                                      : m_firstFragments.end();
    return first == m_firstFragments.end() ? frame->GetPacket() : first->second;
}

void
Probe::OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    const bool byRadio =
        static_cast<bool>(DynamicCast<WifiNetDevice>(ipv4->GetNetDevice(interface)));
    m_ledger.Reach(packet, m_node->GetId(), byRadio);
}

void
Probe::OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    if (HasMoreFragments(*packet))
    {
        m_ledger.Split(packet);
    }
    m_sending = &m_ports[ipv4->GetNetDevice(interface)->GetIfIndex()];
    if (m_seesStoppedDevices)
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
Probe::OnDeviceStopped(PacketPtr packet)
{
    // The trace does not say which device; IP has only just announced it, unless ARP held the
    // packet, which happens on the radio alone.
    const auto flowControl =
        m_sending ? m_sending->device->GetObject<NetDeviceQueueInterface>() : nullptr;
    const bool announced = flowControl && flowControl->GetTxQueue(0)->IsStopped();
    OnDrop(this, announced ? m_sending->queueFull : &MAC_QUEUE_FULL, packet);
}

void
Probe::OnIpDrop(const Ipv4Header& /* header */,
                PacketPtr packet,
                Ipv4L3Protocol::DropReason reason,
                Ptr<Ipv4> /* ipv4 */,
                uint32_t /* interface */)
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
    OnDrop(this, &CauseOf(reason), packet);
}

void
Probe::OnMacDrop(WifiMacDropReason reason, FramePtr frame)
{
    const Cause* cause = &MAC_EXPIRED;
    if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE)
    {
        cause = &MAC_QUEUE_FULL;
    }
    else if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
    {
        cause = &MAC_RETRY_LIMIT;
    }
    OnDrop(this, cause, PacketOf(frame));
}

void
Probe::OnAcknowledged(FramePtr frame)
{
    const WifiMacHeader& header = frame->GetHeader();
    if (header.IsMoreFragments())
    {
        m_firstFragments[NameOf(header)] = PacketOf(frame);
        return;
    }
    // By now the next hop holds the packet, and this is ignored, unless its MAC took the frame
    // for a repeat of an old one with the same sequence number, or still waits for the rest of a
    // fragmented frame that was abandoned.
    const Cause& cause = header.GetFragmentNumber() > 0 ? MAC_REASSEMBLY : MAC_DUPLICATE;
    m_ledger.Acknowledge(PacketOf(frame), m_node->GetId(), cause);
    m_firstFragments.erase(NameOf(header));
}

void
Probe::OnDrop(Probe* probe, const Cause* cause, PacketPtr packet)
{
    probe->m_ledger.Drop(packet, probe->m_node->GetId(), *cause);
}

void
Probe::OnFlushed(FramePtr frame)
{
    // Frames that were reported as expired linger in the queue.
    m_ledger.Find(PacketOf(frame), MAC_EXPIRED.name);
}

void
Probe::Search(const std::vector<Ipv4Address>& neighbours)
{
    const auto ipv4 = m_node->GetObject<Ipv4L3Protocol>();
    for (const Port& port : m_ports)
    {
        for (const PacketPtr& packet : port.inFlight)
        {
            m_ledger.Find(packet);
        }
        if (const auto wire = DynamicCast<PointToPointNetDevice>(port.device))
        {
            while (const auto packet = wire->GetQueue()->Remove())
            {
                m_ledger.Find(packet);
            }
        }
        else if (const auto wifi = DynamicCast<WifiNetDevice>(port.device))
        {
            // A frame stays in the queue until it is acknowledged, so this covers the air too.
            const auto mac = DynamicCast<compat::Mac>(wifi->GetMac());
            const auto queue = mac->GetTxopQueue(mac->GetQosSupported() ? AC_BE : AC_BE_NQOS);
            queue->TraceConnectWithoutContext("Drop", MakeCallback(&Probe::OnFlushed, this));
            if (compat::CountFrames(queue) > 0)
            {
                queue->Flush();
            }

            const auto cache = ipv4->GetInterface(ipv4->GetInterfaceForDevice(wifi))->GetArpCache();
            for (const Ipv4Address& neighbour : neighbours)
            {
                ArpCache::Entry* entry = cache->Lookup(neighbour);
                while (const auto packet = entry ? entry->DequeuePending().first : nullptr)
                {
                    m_ledger.Find(packet);
                }
            }
        }
    }
}

} // namespace ns3::aodvgw::scenario
