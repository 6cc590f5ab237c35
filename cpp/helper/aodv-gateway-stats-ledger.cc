// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-ledger.h"

#include "aodv-gateway-stats-path.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::aodvgw
{

void
Ledger::SetReader(std::function<void(const Journey&)> reader)
{
    m_reader = std::move(reader);
}

void
Ledger::FollowPaths()
{
    m_followsPaths = true;
}

void
Ledger::Open(const DataTag& tag, uint32_t source, std::unique_ptr<Journey> journey)
{
    if (const auto [entry, isNew] = m_entries.try_emplace(tag.id, Entry{source}); isNew)
    {
        entry->second.journey = std::move(journey);
    }
}

void
Ledger::Close(const DataTag& tag)
{
    if (const auto entry = m_entries.find(tag.id); entry != m_entries.end())
    {
        Revive(entry->second);
        if (const auto& journey = entry->second.journey)
        {
            journey->fate = Journey::DELIVERED;
            journey->lastSeen = Simulator::Now();
            m_reader(*journey);
        }
        m_entries.erase(entry);
    }
}

void
Ledger::SetOff(uint32_t node, bool off)
{
    if (off)
    {
        m_off.insert(node);
    }
    else
    {
        m_off.erase(node);
    }
}

void
Ledger::Reach(const PacketPtr& packet, uint32_t node, bool byRadio)
{
    if (Entry* entry = Lookup(packet))
    {
        if (!entry->split)
        {
            Revive(*entry);
        }
        entry->holder = node;
        entry->unacknowledged += byRadio;
        if (entry->journey)
        {
            Follow(*entry->journey, *packet, node);
        }
    }
}

void
Ledger::Drop(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    if (Entry* entry = Lookup(packet))
    {
        Drop(*entry, PeekPointer(packet), node, cause);
    }
}

void
Ledger::Drop(Entry& entry, const Packet* copy, uint32_t node, const Cause& reported)
{
    // Any other node has only a copy that the packet left behind.
    if (!entry.split && entry.holder != node)
    {
        return;
    }
    const Cause& cause = m_off.count(node) > 0 ? NODE_OFF : reported;
    const int64_t now = Simulator::Now().GetTimeStep();
    if (entry.drop && entry.droppedAt == now && entry.detail > cause.detail)
    {
        return;
    }
    Revive(entry);
    entry.drop = &*m_drops.try_emplace(cause.name).first;
    ++entry.drop->second;
    entry.droppedAt = now;
    entry.detail = cause.detail;
    if (Journey* journey = entry.journey.get())
    {
        if (copy)
        {
            Follow(*journey, *copy, node);
        }
        journey->drop = {Simulator::Now(), cause.name, journey->path};
    }
}

void
Ledger::Lose(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    if (Entry* entry = Lookup(packet); entry && !entry->drop)
    {
        Drop(*entry, PeekPointer(packet), node, cause);
    }
}

void
Ledger::Split(const PacketPtr& fragment)
{
    if (Entry* entry = Lookup(fragment); entry && !std::exchange(entry->split, true))
    {
        Revive(*entry);
    }
}

void
Ledger::GiveUp(const PacketPtr& fragments, const Cause& cause)
{
    if (Entry* entry = Lookup(fragments); entry && !entry->drop)
    {
        Drop(*entry, nullptr, entry->holder, cause);
    }
}

void
Ledger::Acknowledge(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    if (Entry* entry = Lookup(packet))
    {
        // Who holds a whole packet says whether it got across; fragments can only be counted.
        if (!entry->split || entry->unacknowledged == 0)
        {
            Drop(*entry, PeekPointer(packet), node, cause);
        }
        entry->unacknowledged -= entry->unacknowledged > 0;
    }
}

void
Ledger::Find(const PacketPtr& packet, const std::string& stale)
{
    Entry* entry = Lookup(packet);
    if (entry && !(entry->drop && entry->drop->first == stale))
    {
        Revive(*entry);
        entry->found = true;
    }
}

void
Ledger::Remember(const PacketPtr& packet)
{
    if (Entry* entry = Lookup(packet))
    {
        entry->droppedAt = Simulator::Now().GetTimeStep();
    }
}

std::optional<DataTag>
Ledger::Cross(const PacketPtr& packet)
{
    Entry* entry = Lookup(packet);
    if (!entry || entry->crossed)
    {
        return std::nullopt;
    }
    entry->crossed = true;
    return FindDataTag(*packet)->tag;
}

Journey*
Ledger::GetJourney(const DataTag& tag)
{
    const auto entry = m_entries.find(tag.id);
    return entry == m_entries.end() ? nullptr : entry->second.journey.get();
}

std::map<std::string, uint64_t>
Ledger::CountDrops() const
{
    Drops drops;
    std::copy_if(m_drops.begin(),
                 m_drops.end(),
                 std::inserter(drops, drops.end()),
                 [](const auto& drop) { return drop.second > 0; });
    return drops;
}

uint64_t
Ledger::CountFound() const
{
    return std::count_if(m_entries.begin(), m_entries.end(), [](const auto& entry) {
        return entry.second.found && !entry.second.drop;
    });
}

Ledger::Entry*
Ledger::Lookup(const PacketPtr& packet)
{
    const auto found = FindDataTag(*packet);
    const auto entry = found ? m_entries.find(found->tag.id) : m_entries.end();
    return entry == m_entries.end() ? nullptr : &entry->second;
}

void
Ledger::Revive(Entry& entry)
{
    if (entry.drop)
    {
        --entry.drop->second;
        entry.drop = nullptr;
    }
}

/// Notes that \p copy is at \p node now.
void
Ledger::Follow(Journey& journey, const Packet& copy, uint32_t node) const
{
    journey.lastSeen = Simulator::Now();
    if (!m_followsPaths)
    {
        journey.path = {journey.path.front(), node};
        return;
    }
    journey.path = ReadPath(copy, journey.path.front());
    if (journey.path.back() != node)
    {
        journey.path.push_back(node);
        ExtendPath(copy, FindDataTag(copy)->tag.id, node);
    }
}

void
Ledger::SettleDrops(Time time)
{
    Settle(
        [time](const Entry& entry) { return entry.drop && entry.droppedAt < time.GetTimeStep(); });
}

void
Ledger::SettleSilent(Time time)
{
    Settle([time](const Entry& entry) {
        return !entry.drop && entry.journey && entry.journey->lastSeen < time;
    });
}

void
Ledger::SettleAll()
{
    Settle([](const Entry&) { return true; });
}

void
Ledger::Settle(const std::function<bool(const Entry&)>& isFinal)
{
    std::map<uint64_t, std::unique_ptr<Journey>> inOrder;
    for (auto at = m_entries.begin(); at != m_entries.end();)
    {
        auto& [id, entry] = *at;
        if (!isFinal(entry))
        {
            ++at;
            continue;
        }
        if (entry.journey)
        {
            const auto otherwise = entry.found ? Journey::UNDER_WAY : Journey::UNACCOUNTED;
            entry.journey->fate = entry.drop ? Journey::DROPPED : otherwise;
            inOrder.emplace(id, std::move(entry.journey));
        }
        at = m_entries.erase(at);
    }
    for (const auto& [id, journey] : inOrder)
    {
        m_reader(*journey);
    }
}

} // namespace ns3::aodvgw
