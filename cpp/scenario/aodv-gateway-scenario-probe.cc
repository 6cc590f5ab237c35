// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-probe.h"

#include "ns3/arp-l3-protocol.h"
#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"
#include "ns3/traffic-control-layer.h"

#include <sstream>

namespace ns3::aodvgw::scenario
{

namespace
{

const Cause ARP{"arp", Cause::EXACT};
const Cause FRAGMENT_TIMEOUT{"fragment_timeout", Cause::EXACT};
const Cause IP_OTHER{"ip_other", Cause::VAGUE};
const Cause MAC_QUEUE_FULL{"mac_queue_full", Cause::EXACT};
const Cause NAT_NO_MAPPING{"nat_no_mapping", Cause::EXACT};
const Cause NO_ROUTE{"no_route", Cause::VAGUE};
const Cause QUEUE_DISC{"queue_disc", Cause::EXACT};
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

/// A cache lists its entries only in print, each on a line that begins with its address.
std::set<Ipv4Address>
AddressesIn(ArpCache& cache)
{
    std::stringstream text;
    cache.PrintArpCache(Create<OutputStreamWrapper>(&text));
    std::set<Ipv4Address> addresses;
    for (std::string line; std::getline(text, line);)
    {
        addresses.emplace(line.substr(0, line.find(' ')).c_str());
    }
    return addresses;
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

Probe::Probe(Ledger& ledger,
             const Manet& manet,
             Ptr<Node> node,
             const std::set<Ptr<NetDevice>>& uplinks)
    : m_ledger(ledger),
      m_manet(manet),
      m_node(node)
{
    const auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    const auto arpDrop = MakeBoundCallback(&OnDrop, this, &ARP);
    ipv4->TraceConnectWithoutContext("Rx", MakeCallback(&Probe::OnReceive, this));
    ipv4->TraceConnectWithoutContext("Tx", MakeCallback(&Probe::OnTransmit, this));
    ipv4->TraceConnectWithoutContext("Drop", MakeCallback(&Probe::OnIpDrop, this));
    node->GetObject<ArpL3Protocol>()->TraceConnectWithoutContext("Drop", arpDrop);
    const auto control = node->GetObject<TrafficControlLayer>();
    m_seesStoppedDevices =
        control->TraceConnectWithoutContext("TcDrop", MakeCallback(&Probe::OnDeviceStopped, this));

    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = node->GetDevice(i);
        Port& port = m_ports.emplace_back(
            Port{device, &MAC_QUEUE_FULL, {}, control->GetRootQueueDiscOnDevice(device)});
        if (port.disc)
        {
            port.disc->TraceConnectWithoutContext("Drop", MakeCallback(&Probe::OnDiscDrop, this));
        }
        if (node->GetId() < manet.radios.GetN() && device == manet.radios.Get(node->GetId()))
        {
            m_radio = &port;
            m_mac = MacProbe::Make(ledger, device);
            GetArpCache()->TraceConnectWithoutContext("Drop", arpDrop);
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

Ptr<ArpCache>
Probe::GetArpCache() const
{
    return m_node->GetObject<Ipv4L3Protocol>()->GetInterface(RADIO_INTERFACE)->GetArpCache();
}

void
Probe::OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    const bool byRadio = m_radio && ipv4->GetNetDevice(interface) == m_radio->device;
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
Probe::OnIpDrop(const Ipv4Header& header,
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
    // Only with NAT does the wired side lack a route to the MANET.
    const bool isUnmapped =
        reason == Ipv4L3Protocol::DROP_NO_ROUTE && !m_radio &&
        Ipv4Mask(MANET_MASK).IsMatch(header.GetDestination(), Ipv4Address(MANET_NETWORK));
    OnDrop(this, isUnmapped ? &NAT_NO_MAPPING : &CauseOf(reason), packet);
}

void
Probe::OnDiscDrop(Ptr<const QueueDiscItem> item)
{
    // CoDel drops as it dequeues, and would not have but for being emptied.
    m_emptying ? (*m_emptying)(item->GetPacket()) : OnDrop(this, &QUEUE_DISC, item->GetPacket());
}

void
Probe::OnDrop(Probe* probe, const Cause* cause, PacketPtr packet)
{
    probe->m_ledger.Drop(packet, probe->m_node->GetId(), *cause);
}

void
Probe::EmptyDisc(Ptr<QueueDisc> disc, const PacketVisitor& visit)
{
    if (disc && disc->GetWakeMode() == QueueDisc::WAKE_CHILD)
    {
        for (size_t i = 0; i < disc->GetNQueueDiscClasses(); ++i)
        {
            EmptyDisc(disc->GetQueueDiscClass(i)->GetQueueDisc(), visit);
        }
        return;
    }
    m_emptying = &visit;
    while (const auto item = disc ? disc->Dequeue() : nullptr)
    {
        visit(item->GetPacket());
    }
    m_emptying = nullptr;
}

/// Ends the lookups under way too, since one that fails shuns its neighbour for long.
void
Probe::EmptyArpCache(const PacketVisitor& visit) const
{
    if (m_manet.arpFilled)
    {
        return;
    }
    const auto cache = GetArpCache();
    for (const Ipv4Address& address : AddressesIn(*cache))
    {
        ArpCache::Entry* entry = cache->Lookup(address);
        while (const auto packet = entry->DequeuePending().first)
        {
            visit(packet);
        }
        if (entry->IsWaitReply())
        {
            cache->Remove(entry);
        }
    }
}

void
Probe::Search()
{
    const PacketVisitor find = [this](const PacketPtr& packet) { m_ledger.Find(packet); };
    for (const Port& port : m_ports)
    {
        std::for_each(port.inFlight.begin(), port.inFlight.end(), find);
        EmptyDisc(port.disc, find);
        if (const auto wire = DynamicCast<PointToPointNetDevice>(port.device))
        {
            while (const auto packet = wire->GetQueue()->Remove())
            {
                find(packet);
            }
        }
    }
    if (m_radio)
    {
        m_mac->Search();
        m_mac->VisitReordered(find);
        EmptyArpCache(find);
    }
}

void
Probe::EndLookups()
{
    EmptyArpCache([this](const PacketPtr& packet) { OnDrop(this, &NODE_OFF, packet); });
}

void
Probe::Discard()
{
    const PacketVisitor drop = [this](const PacketPtr& packet) { OnDrop(this, &NODE_OFF, packet); };
    // Before the MAC, which it would refill.
    EmptyDisc(m_radio->disc, drop);
    m_mac->Discard(drop);
}

void
Probe::Remind() const
{
    if (m_mac)
    {
        m_mac->VisitReordered([this](const PacketPtr& packet) { m_ledger.Remember(packet); });
    }
}

} // namespace ns3::aodvgw::scenario
