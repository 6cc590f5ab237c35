// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-census.h"

#include "ns3/simulator.h"

namespace ns3::aodvgw
{

namespace
{

/// Twice what AODV's send buffer and IP's reassembly hold a packet for by default.
constexpr double LONGEST_JOURNEY_SECONDS = 60;

} // namespace

const Transmissions&
Measurements::OnRadio() const
{
    return byMedium[static_cast<size_t>(network ? network->radio : Medium::WIFI)];
}

bool
Census::Reader::IsMeasuring() const
{
    return Simulator::Now() >= measured->start;
}

bool
Census::Reader::Wants(uint32_t source) const
{
    return IsMeasuring() && (measured->allSources || measured->sources.count(source) > 0);
}

bool
Census::Reader::Counts(uint64_t id) const
{
    return id < counted.size() && counted[id];
}

Census::Census()
    : m_facts(std::make_shared<NetworkFacts>())
{
    if (Simulator::Now().IsStrictlyPositive())
    {
        m_earlyUntil = Simulator::Now() + Seconds(LONGEST_JOURNEY_SECONDS);
    }
}

void
Census::AddReader(const std::shared_ptr<Measurements>& measured)
{
    if (measured->network != m_facts)
    {
        measured->network = m_facts;
        m_readers.push_back({measured, std::vector<bool>(m_arrived.size())});
    }
}

NetworkFacts&
Census::GetFacts()
{
    return *m_facts;
}

bool
Census::IsRelay(uint32_t node) const
{
    return std::any_of(m_readers.begin(), m_readers.end(), [node](const Reader& reader) {
        return reader.measured->relays.count(node) > 0;
    });
}

void
Census::OnSent(const Origin& origin, DataTag tag, Packet& segment)
{
    const auto wants = [&origin](const Reader& reader) { return reader.Wants(origin.node); };
    const bool isWanted = std::any_of(m_readers.begin(), m_readers.end(), wants);
    tag.id = isWanted ? m_arrived.size() : DataTag::UNCOUNTED;
    SetDataTag(segment, tag);
    if (!isWanted)
    {
        return;
    }
    m_arrived.push_back(false);
    for (Reader& reader : m_readers)
    {
        reader.counted.push_back(wants(reader));
        reader.measured->sent += reader.counted.back();
        if (reader.counted.back() && reader.measured->witness)
        {
            reader.measured->witness->OnSent(origin, tag);
        }
    }
    // An observer may send a packet or install a helper, so it comes last and by index.
    for (size_t i = 0; i < m_readers.size(); ++i)
    {
        if (m_readers[i].Counts(tag.id) && m_readers[i].measured->onSent)
        {
            m_readers[i].measured->onSent(tag);
        }
    }
}

void
Census::OnRefused(const Origin& origin)
{
    for (const Reader& reader : m_readers)
    {
        const bool isWanted = reader.Wants(origin.node);
        reader.measured->refused += isWanted;
        if (isWanted && reader.measured->witness)
        {
            reader.measured->witness->OnRefused(origin);
        }
    }
}

bool
Census::OnArrived(const DataTag& tag)
{
    if (tag.id >= m_arrived.size())
    {
        return false;
    }
    const bool isFirst = !m_arrived[tag.id];
    m_arrived[tag.id] = true;
    for (size_t i = 0; i < m_readers.size(); ++i)
    {
        if (!m_readers[i].Counts(tag.id))
        {
            continue;
        }
        Measurements& measured = *m_readers[i].measured;
        if (!isFirst)
        {
            ++measured.duplicates;
            continue;
        }
        measured.delays.Add(tag.GetAge());
        if (measured.witness)
        {
            measured.witness->OnDelivered(tag);
        }
        if (measured.onDelivered)
        {
            measured.onDelivered(tag);
        }
    }
    return isFirst;
}

void
Census::OnUnheard(uint64_t id)
{
    for (const Reader& reader : m_readers)
    {
        reader.measured->unheard += reader.Counts(id);
    }
}

void
Census::OnUntagged()
{
    const bool isEarly = Simulator::Now() < m_earlyUntil;
    for (const Reader& reader : m_readers)
    {
        Measurements& measured = *reader.measured;
        (isEarly ? measured.untaggedEarly : measured.untagged) += reader.IsMeasuring();
    }
}

void
Census::OnFiltered(uint64_t id)
{
    m_filtered.resize(m_arrived.size());
    // A filter sees each fragment of a packet.
    if (id >= m_filtered.size() || m_filtered[id])
    {
        return;
    }
    m_filtered[id] = true;
    for (const Reader& reader : m_readers)
    {
        reader.measured->filtered += reader.Counts(id);
    }
}

void
Census::OnFilteredControl()
{
    for (const Reader& reader : m_readers)
    {
        reader.measured->filteredControl += reader.IsMeasuring();
    }
}

void
Census::OnControl(Medium medium, const std::string& kind, uint32_t bytes)
{
    for (const Reader& reader : m_readers)
    {
        if (reader.IsMeasuring())
        {
            Transmissions& counts = reader.measured->byMedium[static_cast<size_t>(medium)];
            ++counts.control[kind];
            counts.controlBytes += bytes;
            if (reader.measured->witness && medium == m_facts->radio)
            {
                reader.measured->witness->OnControl(bytes);
            }
        }
    }
}

void
Census::OnData(Medium medium, uint64_t id, uint32_t bytes, int count)
{
    for (const Reader& reader : m_readers)
    {
        if (reader.Counts(id))
        {
            Transmissions& counts = reader.measured->byMedium[static_cast<size_t>(medium)];
            counts.dataTransmissions += count;
            counts.dataBytes += int64_t{count} * bytes;
        }
    }
}

} // namespace ns3::aodvgw
