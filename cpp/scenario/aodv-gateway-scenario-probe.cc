// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-probe.h"

#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"

#include <sstream>

namespace ns3::aodvgw::scenario
{

namespace
{

const Cause NAT_NO_MAPPING{"nat_no_mapping", Cause::EXACT};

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
    : NodeProbe(ledger, node),
      m_manet(manet),
      m_uplinks(uplinks)
{
    for (const Port& port : m_ports)
    {
        if (port.mac)
        {
            m_radio = &port;
        }
        else if (DynamicCast<PointToPointNetDevice>(port.device))
        {
            WatchWire(port.device);
        }
    }
}

void
Probe::WatchWire(Ptr<NetDevice> device)
{
    const auto channel = device->GetChannel();
    const auto peer = channel->GetDevice(channel->GetDevice(0) == device ? 1 : 0);
    auto* inFlight = &m_inFlight.emplace_back();
    device->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&Depart, inFlight));
    peer->TraceConnectWithoutContext("PhyRxEnd", MakeBoundCallback(&Arrive, inFlight));
    peer->TraceConnectWithoutContext("PhyRxDrop", MakeBoundCallback(&Arrive, inFlight));
}

bool
Probe::IsUplink(Ptr<NetDevice> device) const
{
    return m_uplinks.count(device) > 0;
}

const Cause&
Probe::GetCause(const Ipv4Header& header,
                Ipv4L3Protocol::DropReason reason,
                uint32_t interface) const
{
    // The only other interface that goes down is that of a node that is off.
    if (reason == Ipv4L3Protocol::DROP_INTERFACE_DOWN)
    {
        return UPLINK_DOWN;
    }
    // Only with NAT does the wired side lack a route to the MANET.
    const bool isUnmapped =
        reason == Ipv4L3Protocol::DROP_NO_ROUTE && !m_radio &&
        Ipv4Mask(MANET_MASK).IsMatch(header.GetDestination(), Ipv4Address(MANET_NETWORK));
    return isUnmapped ? NAT_NO_MAPPING : NodeProbe::GetCause(header, reason, interface);
}

void
Probe::OnDiscDrop(Ptr<const QueueDiscItem> item)
{
    // CoDel drops as it dequeues, and would not have but for being emptied.
    m_emptying ? (*m_emptying)(item->GetPacket()) : NodeProbe::OnDiscDrop(item);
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
    const auto cache =
        m_node->GetObject<Ipv4L3Protocol>()->GetInterface(RADIO_INTERFACE)->GetArpCache();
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
    for (const auto& wire : m_inFlight)
    {
        std::for_each(wire.begin(), wire.end(), find);
    }
    for (const Port& port : m_ports)
    {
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
        m_radio->mac->Search();
        m_radio->mac->VisitReordered(find);
        EmptyArpCache(find);
    }
}

void
Probe::EndLookups()
{
    EmptyArpCache([this](const PacketPtr& packet) { Drop(packet, NODE_OFF); });
}

void
Probe::Discard()
{
    const PacketVisitor drop = [this](const PacketPtr& packet) { Drop(packet, NODE_OFF); };
    // Before the MAC, which it would refill.
    EmptyDisc(m_radio->disc, drop);
    m_radio->mac->Discard(drop);
}

void
Probe::Remind() const
{
    if (m_radio)
    {
        m_radio->mac->VisitReordered(
            [this](const PacketPtr& packet) { m_ledger.Remember(packet); });
    }
}

} // namespace ns3::aodvgw::scenario
