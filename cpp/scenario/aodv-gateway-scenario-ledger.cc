// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-ledger.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::aodvgw::scenario
{

Ledger::Ledger(Time longestWait)
    : m_longestWait(longestWait)
{
    Forget();
}

void
Ledger::Open(const DataTag& tag, uint32_t source)
{
    m_entries.emplace(tag.id, Entry{source});
}

void
Ledger::Close(const DataTag& tag)
{
    if (const auto entry = m_entries.find(tag.id); entry != m_entries.end())
    {
        Revive(entry->second);
        m_entries.erase(entry);
    }
}

void
Ledger::Reach(const PacketPtr& packet, uint32_t node)
{
    DataTag tag;
    if (Entry* entry = Lookup(packet, tag))
    {
        Revive(*entry);
        entry->holder = node;
    }
}

void
Ledger::Drop(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    DataTag tag;
    Entry* entry = Lookup(packet, tag);
    // Any other node has only a copy that the packet left behind.
    if (!entry || entry->holder != node)
    {
        return;
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    if (entry->dropCount && entry->droppedAt == now && entry->detail > cause.detail)
    {
        return;
    }
    Revive(*entry);
    entry->dropCount = &m_drops[cause.name];
    ++*entry->dropCount;
    entry->droppedAt = now;
    entry->detail = cause.detail;
}

void
Ledger::Find(const PacketPtr& packet, const std::string& stale)
{
    DataTag tag;
    Entry* entry = Lookup(packet, tag);
    const auto staleCount = m_drops.find(stale);
    if (entry && (staleCount == m_drops.end() || entry->dropCount != &staleCount->second))
    {
        Revive(*entry);
        entry->found = true;
    }
}

std::optional<DataTag>
Ledger::Cross(const PacketPtr& packet)
{
    DataTag tag;
    Entry* entry = Lookup(packet, tag);
    if (!entry || entry->crossed)
    {
        return std::nullopt;
    }
    entry->crossed = true;
    return tag;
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
        return entry.second.found && !entry.second.dropCount;
    });
}

Ledger::Entry*
Ledger::Lookup(const PacketPtr& packet, DataTag& tag)
{
    const auto entry = packet->PeekPacketTag(tag) ? m_entries.find(tag.id) : m_entries.end();
    return entry == m_entries.end() ? nullptr : &entry->second;
}

void
Ledger::Revive(Entry& entry)
{
    if (entry.dropCount)
    {
        --*entry.dropCount;
        entry.dropCount = nullptr;
    }
}

/// Frees the entries of drops so old that no copy can still be waiting anywhere.
void
Ledger::Forget()
{
    const int64_t settled = (Simulator::Now() - m_longestWait * 4).GetTimeStep();
    for (auto entry = m_entries.begin(); entry != m_entries.end();)
    {
        const bool final = entry->second.dropCount && entry->second.droppedAt < settled;
        entry = final ? m_entries.erase(entry) : std::next(entry);
    }
    Simulator::Schedule(m_longestWait, &Ledger::Forget, this);
}

} // namespace ns3::aodvgw::scenario
