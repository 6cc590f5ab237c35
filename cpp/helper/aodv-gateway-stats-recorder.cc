// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-recorder.h"

#include "aodv-gateway-stats-contents.h"

#include "ns3/simulator.h"

#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::aodvgw
{

Recorder::Recorder(Ledger& ledger)
    : m_ledger(ledger)
{
    ledger.SetReader([this](const Journey& journey) { OnSettled(journey); });
}

void
Recorder::Open(std::optional<CsvFile>& file, const std::string& path)
{
    for (const auto* other : {&m_packetFile, &m_seriesFile})
    {
        if (other != &file && *other && (*other)->IsAt(path))
        {
            throw std::invalid_argument("the packets and the series cannot both go to " + path);
        }
    }
    file.emplace(path, [this] { OnFailure(); });
}

void
Recorder::WritePackets(const std::string& path)
{
    Open(m_packetFile, path);
    m_ledger.FollowPaths();
    *m_packetFile << "packet,flow,source,destination,bytes,sent_s,ended_s,delay_ms,fate,lost_at,"
                     "hops,path,gateway,direction,gateway_delay_ms";
    m_packetFile->EndRow();
}

void
Recorder::MakeSeries(const std::optional<std::string>& path, Time start, Time interval)
{
    if (path)
    {
        Open(m_seriesFile, *path);
    }
    m_series.emplace(start, interval, [this](const auto& names, const auto& row) {
        OnInterval(names, row);
    });
}

std::unique_ptr<Journey>
Recorder::Begin(const Origin& origin, const DataTag* tag)
{
    auto journey = std::make_unique<Journey>();
    journey->number = m_packets++;
    journey->bytes = origin.hasTransportHeader
                         ? ReadSegment(origin.header.GetProtocol(), origin.packet).payloadSize
                         : origin.packet.GetSize();
    journey->born = journey->lastSeen = Simulator::Now();
    journey->path = {origin.node};
    if (m_packetFile)
    {
        Describe(origin, tag, *journey);
    }
    if (m_series)
    {
        m_series->CountGenerated();
    }
    return journey;
}

void
Recorder::OnSent(const Origin& origin, const DataTag& tag)
{
    if (!m_finished)
    {
        m_ledger.Open(tag, origin.node, Begin(origin, &tag));
    }
}

void
Recorder::OnRefused(const Origin& origin)
{
    if (!m_finished)
    {
        const auto journey = Begin(origin, nullptr);
        journey->fate = Journey::DROPPED;
        journey->drop = {journey->born, NO_ROUTE.name, journey->path};
        OnSettled(*journey);
    }
}

void
Recorder::OnDelivered(const DataTag& tag)
{
    m_ledger.Close(tag);
    if (m_series)
    {
        m_series->CountArrival();
    }
}

void
Recorder::OnControl(uint32_t bytes)
{
    if (m_series)
    {
        m_series->CountControl(bytes);
    }
}

void
Recorder::OnCrossing(const DataTag& tag, uint32_t gateway, bool isOutbound)
{
    if (Journey* journey = m_ledger.GetJourney(tag))
    {
        journey->crossing = {gateway, isOutbound, Simulator::Now()};
        if (m_series)
        {
            m_series->CountCrossing(*journey);
        }
    }
}

void
Recorder::OnReceived(uint64_t bytes)
{
    if (m_series && bytes > 0)
    {
        m_series->CountReceivedBytes(bytes);
    }
}

void
Recorder::OnSettled(const Journey& journey)
{
    if (m_series)
    {
        m_series->CountSettled(journey);
    }
    if (m_packetFile)
    {
        WriteRow(journey);
    }
}

void
Recorder::WriteRow(const Journey& journey)
{
    constexpr std::array FATES{"delivered", "", "under_way", "unaccounted"};
    const bool isDelivered = journey.fate == Journey::DELIVERED;
    const bool isDropped = journey.fate == Journey::DROPPED;
    const std::vector<uint32_t>& nodes = isDropped ? journey.drop.path : journey.path;
    const Time ended = isDropped ? journey.drop.time : journey.lastSeen;
    std::string path;
    for (const uint32_t node : nodes)
    {
        path += (path.empty() ? "" : " ") + GetNodeName(node);
    }

    CsvFile& file = *m_packetFile;
    file << journey.number << journey.flow << GetNodeName(journey.path.front())
         << journey.destination << journey.bytes << InSeconds(journey.born)
         << (isDelivered || isDropped ? InSeconds(ended) : NAN)
         << (isDelivered ? InMilliseconds(ended - journey.born) : NAN)
         << (isDropped ? journey.drop.cause : FATES[journey.fate])
         << (isDropped ? GetNodeName(nodes.back()) : "") << nodes.size() - 1 << path;
    if (const auto& crossing = journey.crossing)
    {
        file << GetNodeName(crossing->gateway) << (crossing->isOutbound ? "outbound" : "inbound")
             << InMilliseconds(crossing->time - journey.born);
    }
    else
    {
        file << NAN << NAN << NAN;
    }
    file.EndRow();
}

void
Recorder::OnInterval(const std::vector<std::string>& names, const std::vector<double>& row)
{
    const auto write = [this](const auto& cells) {
        for (const auto& cell : cells)
        {
            *m_seriesFile << cell;
        }
        m_seriesFile->EndRow();
    };
    if (!m_seriesFile)
    {
        return;
    }
    if (m_intervals++ == 0)
    {
        write(names);
    }
    write(row);
}

void
Recorder::Finish()
{
    if (std::exchange(m_finished, true))
    {
        return;
    }
    m_ledger.SettleAll();
    if (m_series)
    {
        m_series->Finish();
        m_series.reset();
    }
    for (auto* file : {&m_packetFile, &m_seriesFile})
    {
        if (*file)
        {
            (*file)->Close();
        }
    }
}

bool
Recorder::IsFinished() const
{
    return m_finished;
}

void
Recorder::ThrowIfFailed() const
{
    for (const auto* file : {&m_packetFile, &m_seriesFile})
    {
        if (*file)
        {
            (*file)->ThrowIfFailed();
        }
    }
}

} // namespace ns3::aodvgw
