// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-ledger.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::aodvgw::scenario
{

Ledger::Ledger(Time longestWait, std::function<void()> remind)
    : m_longestWait(longestWait),
      m_remind(std::move(remind))
{
    Simulator::Schedule(m_longestWait, &Ledger::Forget, this);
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
    }
}

void
Ledger::Drop(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    if (Entry* entry = Lookup(packet))
    {
        Drop(*entry, node, cause);
    }
}

void
Ledger::Drop(Entry& entry, uint32_t node, const Cause& reported)
{
    // Any other node has only a copy that the packet left behind.
    if (!entry.split && entry.holder != node)
    {
        return;
    }
    const Cause& cause = m_off.count(node) > 0 ? NODE_OFF : reported;
    const int64_t now = Simulator::Now().GetTimeStep();
    if (entry.dropCount && entry.droppedAt == now && entry.detail > cause.detail)
    {
        return;
    }
    Revive(entry);
    entry.dropCount = &m_drops[cause.name];
    ++*entry.dropCount;
    entry.droppedAt = now;
    entry.detail = cause.detail;
}

void
Ledger::Lose(const PacketPtr& packet, uint32_t node, const Cause& cause)
{
    if (Entry* entry = Lookup(packet); entry && !entry->dropCount)
    {
        Drop(*entry, node, cause);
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
    if (Entry* entry = Lookup(fragments); entry && !entry->dropCount)
    {
        Drop(*entry, entry->holder, cause);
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
            Drop(*entry, node, cause);
        }
        entry->unacknowledged -= entry->unacknowledged > 0;
    }
}

void
Ledger::Find(const PacketPtr& packet, const std::string& stale)
{
    Entry* entry = Lookup(packet);
    const auto staleCount = m_drops.find(stale);
    if (entry && (staleCount == m_drops.end() || entry->dropCount != &staleCount->second))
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
Ledger::Lookup(const PacketPtr& packet)
{
    const auto found = FindDataTag(*packet);
    const auto entry = found ? m_entries.find(found->tag.id) : m_entries.end();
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
    m_remind();
    const int64_t settled = (Simulator::Now() - m_longestWait * 4).GetTimeStep();
    for (auto entry = m_entries.begin(); entry != m_entries.end();)
    {
        const bool final = entry->second.dropCount && entry->second.droppedAt < settled;
        entry = final ? m_entries.erase(entry) : std::next(entry);
    }
    Simulator::Schedule(m_longestWait, &Ledger::Forget, this);
}

} // namespace ns3::aodvgw::scenario
