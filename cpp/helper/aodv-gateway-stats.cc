// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats.h"

#include "aodv-gateway-stats-meter.h"
#include "aodv-gateway-stats-stacks.h"
#include "aodv-gateway-stats-study.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

std::optional<double>
Ratio(uint64_t part, uint64_t whole)
{
    if (whole == 0)
    {
        return std::nullopt;
    }
    return static_cast<double>(part) / whole;
}

/// That of the present simulation, once a helper is installed in it.
std::shared_ptr<aodvgw::Census> g_census;

void
EndCensus()
{
    g_census.reset();
}

void
Join(const std::shared_ptr<aodvgw::Measurements>& measured)
{
    if (!g_census)
    {
        g_census = std::make_shared<aodvgw::Census>();
        Simulator::ScheduleDestroy(&EndCensus);
        aodvgw::ForEachStack([](Ptr<Ipv4> ipv4) { aodvgw::NodeMeter::Install(ipv4, g_census); });
    }
    g_census->AddReader(measured);
}

void
CloseAtTheEnd(std::shared_ptr<aodvgw::StudyRecorder> recorder)
{
    try
    {
        recorder->Close(false);
    }
    catch (const std::exception& error)
    {
        NS_FATAL_ERROR("AodvGatewayStats: " << error.what());
    }
}

/// \return The helper's recorder, to be set up.
aodvgw::StudyRecorder&
RecorderOf(aodvgw::Measurements& measured)
{
    const bool hasCounted =
        measured.sent + measured.refused > 0 || !measured.OnRadio().control.empty();
    NS_ABORT_MSG_IF(hasCounted || (measured.recorder && measured.recorder->HasBegun()),
                    "AodvGatewayStats: files must be set up before the helper counts anything, or "
                    "they would not add up to its totals");
    if (!measured.recorder)
    {
        NS_ABORT_MSG_IF(measured.witness, "AodvGatewayStats: files cannot follow SetWitness");
        measured.recorder = std::make_shared<aodvgw::StudyRecorder>();
        measured.witness = measured.recorder.get();
        Simulator::ScheduleDestroy(&CloseAtTheEnd, measured.recorder);
    }
    return *measured.recorder;
}

} // namespace

AodvGatewayStats::AodvGatewayStats()
    : m_measured(std::make_shared<aodvgw::Measurements>())
{
}

void
AodvGatewayStats::InstallAll()
{
    m_measured->allSources = true;
    Join(m_measured);
}

void
AodvGatewayStats::Install(const NodeContainer& sources)
{
    for (auto node = sources.Begin(); node != sources.End(); ++node)
    {
        m_measured->sources.insert((*node)->GetId());
    }
    Join(m_measured);
}

void
AodvGatewayStats::SetStartTime(Time start)
{
    m_measured->start = start;
    if (m_measured->recorder)
    {
        m_measured->recorder->SetStart(start);
    }
}

void
AodvGatewayStats::AddRelay(Ptr<Node> node)
{
    m_measured->relays.insert(node->GetId());
}

void
AodvGatewayStats::Ignore(Ptr<Packet> payload)
{
    aodvgw::DataTag tag;
    tag.id = aodvgw::DataTag::NO_DATA;
    aodvgw::SetDataTag(*payload, tag);
}

void
AodvGatewayStats::Observe(Observer sent, Observer delivered)
{
    m_measured->onSent = std::move(sent);
    m_measured->onDelivered = std::move(delivered);
}

void
AodvGatewayStats::SetWitness(aodvgw::Witness& witness)
{
    NS_ABORT_MSG_IF(m_measured->recorder, "AodvGatewayStats: SetWitness cannot follow files");
    m_measured->witness = &witness;
}

void
AodvGatewayStats::WritePackets(const std::string& path)
{
    RecorderOf(*m_measured).WritePackets(path);
}

void
AodvGatewayStats::WriteSeries(const std::string& path, Time interval)
{
    NS_ABORT_MSG_UNLESS(interval.IsStrictlyPositive(),
                        "The interval of a series must be more than 0, not " << interval);
    RecorderOf(*m_measured).MakeSeries(path, Max(m_measured->start, Simulator::Now()), interval);
}

void
AodvGatewayStats::AddGateway(Ptr<Node> node, uint32_t uplinkInterface)
{
    const auto ipv4 = node->GetObject<Ipv4>();
    NS_ABORT_MSG_UNLESS(ipv4 && uplinkInterface > 0 && uplinkInterface < ipv4->GetNInterfaces(),
                        "AodvGatewayStats::AddGateway: node "
                            << node->GetId() << " has no interface " << uplinkInterface
                            << " that could be an uplink");
    RecorderOf(*m_measured).AddGateway(node->GetId(), uplinkInterface);
}

void
AodvGatewayStats::SetPatience(Time patience)
{
    NS_ABORT_MSG_UNLESS(patience.IsStrictlyPositive(),
                        "The patience must be more than 0, not " << patience);
    RecorderOf(*m_measured).SetPatience(patience);
}

void
AodvGatewayStats::Close()
{
    if (m_measured->recorder)
    {
        m_measured->recorder->Close(m_measured->network != nullptr);
    }
}

uint64_t
AodvGatewayStats::GetGenerated() const
{
    return m_measured->sent + m_measured->refused;
}

uint64_t
AodvGatewayStats::GetRefused() const
{
    return m_measured->refused;
}

uint64_t
AodvGatewayStats::GetDelivered() const
{
    return m_measured->delays.GetCount();
}

uint64_t
AodvGatewayStats::GetDuplicates() const
{
    return m_measured->duplicates;
}

uint64_t
AodvGatewayStats::GetUnheard() const
{
    return m_measured->unheard;
}

uint64_t
AodvGatewayStats::GetFiltered() const
{
    return m_measured->filtered;
}

std::optional<double>
AodvGatewayStats::GetIpdr() const
{
    return GetProblem().empty() ? Ratio(GetDelivered(), GetGenerated()) : std::nullopt;
}

std::string
AodvGatewayStats::GetProblem() const
{
    const aodvgw::Measurements& measured = *m_measured;
    if (!measured.network)
    {
        return "AodvGatewayStats::InstallAll was not called";
    }
    if (!measured.network->opaqueStack.empty())
    {
        return measured.network->opaqueStack + " does not report its packets";
    }
    const bool noneCameThrough = measured.sent > 0 && GetDelivered() == 0;
    const uint64_t untagged = measured.untagged + (noneCameThrough ? measured.untaggedEarly : 0);
    if (untagged > 0)
    {
        return std::to_string(untagged) +
               " packets arrived that cannot be traced to their source: something on their way "
               "removes byte tags, or they bypassed IP when they were sent";
    }
    return "";
}

std::optional<Time>
AodvGatewayStats::GetMeanDelay() const
{
    return GetProblem().empty() ? m_measured->delays.GetMean() : std::nullopt;
}

std::optional<Time>
AodvGatewayStats::GetDelayQuantile(double fraction) const
{
    NS_ABORT_MSG_UNLESS(fraction >= 0 && fraction <= 1,
                        "A quantile's fraction must be from 0 to 1, not " << fraction);
    return GetProblem().empty() ? m_measured->delays.GetQuantile(fraction) : std::nullopt;
}

uint64_t
AodvGatewayStats::GetControlPackets() const
{
    uint64_t total = 0;
    for (const auto& [kind, count] : m_measured->OnRadio().control)
    {
        total += count;
    }
    return total;
}

std::map<std::string, uint64_t>
AodvGatewayStats::GetControlPacketsByKind() const
{
    return m_measured->OnRadio().control;
}

uint64_t
AodvGatewayStats::GetControlBytes() const
{
    return m_measured->OnRadio().controlBytes;
}

uint64_t
AodvGatewayStats::GetFilteredControl() const
{
    return m_measured->filteredControl;
}

std::optional<double>
AodvGatewayStats::GetNco() const
{
    if (!GetProblem().empty() || (m_measured->network->unknownRouting && GetControlPackets() == 0))
    {
        return std::nullopt;
    }
    return Ratio(GetControlPackets(), GetDelivered());
}

uint64_t
AodvGatewayStats::GetDataTransmissions() const
{
    return m_measured->OnRadio().dataTransmissions;
}

uint64_t
AodvGatewayStats::GetDataBytes() const
{
    return m_measured->OnRadio().dataBytes;
}

std::ostream&
operator<<(std::ostream& os, const AodvGatewayStats& stats)
{
    // A stream of its own leaves the caller's format flags alone.
    std::ostringstream line;
    line << std::fixed << std::setprecision(1);
    if (const std::string problem = stats.GetProblem(); !problem.empty())
    {
        line << "not measured: " << problem;
    }
    else if (stats.GetGenerated() == 0)
    {
        line << "nothing to measure: IPv4 was given no unicast UDP or TCP data";
    }
    else if (stats.GetDelivered() == 0)
    {
        line << "none of " << stats.GetGenerated() << " packets was delivered";
    }
    else
    {
        line << "IPDR " << 100 * *stats.GetIpdr() << "% (" << stats.GetDelivered() << " of "
             << stats.GetGenerated() << "), delay " << 1e3 * stats.GetMeanDelay()->GetSeconds()
             << " ms, NCO " << std::setprecision(3);
        if (const auto nco = stats.GetNco())
        {
            line << *nco;
        }
        else
        {
            line << "not measured: the routing's messages are of an unknown kind";
        }
        if (stats.GetUnheard() > 0)
        {
            line << "; " << stats.GetUnheard() << " arrived at a port where nothing listened";
        }
    }
    if (stats.GetFiltered() > 0)
    {
        line << "; a filter dropped " << stats.GetFiltered();
    }
    return os << line.str() << '\n';
}

} // namespace ns3
