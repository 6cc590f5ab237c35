// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-link.h"

#include "ns3/arp-cache.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <limits>

namespace ns3
{
namespace aodvgw
{

namespace
{

uint32_t
CountPackets(Ptr<QueueDisc> disc)
{
    if (disc->GetWakeMode() == QueueDisc::WAKE_CHILD)
    {
        uint32_t count = 0;
        for (size_t i = 0; i < disc->GetNQueueDiscClasses(); i++)
        {
            count += CountPackets(disc->GetQueueDiscClass(i)->GetQueueDisc());
        }
        return count;
    }
    // GetNPackets leaves out a packet that was dequeued for a stopped device and kept aside.
    const QueueDisc::Stats& stats = disc->GetStats();
    return disc->GetNPackets() + stats.nTotalDequeuedPackets - stats.nTotalSentPackets -
           stats.nTotalDroppedPacketsAfterDequeue;
}

} // namespace

Link::Link(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener)
    : m_listener(listener),
      m_index(index),
      m_interface(ip->GetInterface(index)),
      m_trafficControl(ip->GetObject<TrafficControlLayer>())
{
    Ptr<NetDevice> device = m_interface->GetDevice();
    if (PointerValue queue; device->GetAttributeFailSafe("TxQueue", queue))
    {
        m_queue = queue.Get<QueueBase>();
    }
    // Handlers run in the order of registration, so this one comes after IP's.
    device->GetNode()->RegisterProtocolHandler(MakeCallback(&Link::Receive, this),
                                               Ipv4L3Protocol::PROT_NUMBER,
                                               device);
}

void
Link::Learn(Ipv4Address neighbour, const Address& hardware)
{
    m_neighbours[hardware] = neighbour;
    m_hardware[neighbour] = hardware;
    Ptr<ArpCache> cache = m_interface->GetArpCache();
    if (!cache)
    {
        return;
    }
    ArpCache::Entry* entry = cache->Lookup(neighbour);
    if (!entry)
    {
        entry = cache->Add(neighbour);
    }
    const bool wasAsking = entry->IsWaitReply();
    if (!wasAsking && !entry->IsAlive() && !entry->IsDead() && entry->GetMacAddress() == hardware)
    {
        return;
    }
    // An entry that could expire could also fail to be renewed, and then stay dead for 100 s.
    entry->SetMacAddress(hardware);
    entry->MarkPermanent();
    for (auto pending = entry->DequeuePending(); pending.first; pending = entry->DequeuePending())
    {
        m_interface->Send(pending.first, pending.second, neighbour);
    }
}

std::optional<Ipv4Address>
Link::GetNeighbour(const Address& hardware) const
{
    const auto found = m_neighbours.find(hardware);
    return found == m_neighbours.end() ? std::nullopt : std::optional(found->second);
}

uint32_t
Link::GetQueueLength() const
{
    Ptr<QueueDisc> disc = GetQueueDisc();
    return GetBacklog().total + (disc ? CountPackets(disc) : 0);
}

uint32_t
Link::GetQueueRoom() const
{
    // Flow control makes a queue disc keep what the device has no room for.
    if (!m_queue || GetQueueDisc())
    {
        return std::numeric_limits<uint32_t>::max();
    }
    const QueueSize size = m_queue->GetMaxSize();
    const uint32_t capacity = size.GetUnit() == PACKETS
                                  ? size.GetValue()
                                  : size.GetValue() / m_interface->GetDevice()->GetMtu();
    return capacity - std::min(capacity, GetBacklog().fullest);
}

bool
Link::HasFeedback() const
{
    return false;
}

void
Link::Listen(bool)
{
}

std::vector<Link::Reclaimed>
Link::Reclaim(Ipv4Address)
{
    return {};
}

bool
Link::Measure(Ipv4Address, ::aodvgw::ffi::LinkReport&)
{
    return false;
}

Link::Backlog
Link::GetBacklog() const
{
    const uint32_t packets = m_queue ? m_queue->GetNPackets() : 0;
    return {packets, packets};
}

void
Link::Receive(Ptr<NetDevice>,
              Ptr<const Packet>,
              uint16_t,
              const Address& from,
              const Address&,
              NetDevice::PacketType)
{
    m_listener.OnFrame(*this, from);
}

Ptr<QueueDisc>
Link::GetQueueDisc() const
{
    return m_trafficControl->GetRootQueueDiscOnDevice(m_interface->GetDevice());
}

void
WidenArpQueue(Ptr<Ipv4Interface> interface)
{
    constexpr uint64_t BURST = 1024;
    if (Ptr<ArpCache> cache = interface->GetArpCache())
    {
        UintegerValue size;
        cache->GetAttribute("PendingQueueSize", size);
        cache->SetAttribute("PendingQueueSize", UintegerValue(std::max(size.Get(), BURST)));
    }
}

} // namespace aodvgw
} // namespace ns3
