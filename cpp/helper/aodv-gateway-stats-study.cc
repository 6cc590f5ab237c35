// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-study.h"

#include "../model/internal/aodv-gateway-warning.h"
#include "aodv-gateway-stats-probe.h"

#include "ns3/aodv-gateway-home-agent.h"
#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <sstream>
#include <system_error>
#include <utility>

namespace ns3::aodvgw
{

namespace
{

/// Four times what AODV's send buffer and IP's reassembly hold a packet for by default.
constexpr double DEFAULT_PATIENCE_SECONDS = 120;
constexpr int64_t REVIEWS_IN_PATIENCE = 4;

/// What ns3::Names calls the node, if that fits in a path, and otherwise "n" and its id.
std::string
NameOf(Ptr<Node> node)
{
    const std::string name = Names::FindName(node);
    const bool fits = !name.empty() && name.find_first_of(" \t\r\n,\"") == std::string::npos;
    return fits ? name : "n" + std::to_string(node->GetId());
}

std::string
ToText(Ipv4Address address)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << address;
    return text.str();
}

} // namespace

/// Also listens to the node's routing, its uplink and what is delivered to it.
class StudyRecorder::Probe : public NodeProbe
{
  public:
    Probe(StudyRecorder& recorder, Ptr<Node> node)
        : NodeProbe(recorder.ledger, node),
          m_recorder(recorder),
          m_ipv4(PeekPointer(node->GetObject<Ipv4>()))
    {
        m_ipv4->TraceConnectWithoutContext("LocalDeliver", MakeCallback(&Probe::OnDeliver, this));
        const auto routing = m_ipv4->GetRoutingProtocol();
        const auto onDrop = MakeBoundCallback(&NoteModuleDrop, &m_ledger, node->GetId());
        if ((m_module = PeekPointer(Ipv4RoutingHelper::GetRouting<RoutingProtocol>(routing))))
        {
            m_module->TraceConnectWithoutContext("Drop", onDrop);
        }
        if (const auto agent = Ipv4RoutingHelper::GetRouting<HomeAgent>(routing))
        {
            agent->TraceConnectWithoutContext("Drop", onDrop);
        }
    }

    std::optional<uint32_t> GetUplink() const
    {
        const auto named = m_recorder.m_uplinks.find(m_node->GetId());
        if (named != m_recorder.m_uplinks.end())
        {
            return named->second;
        }
        return m_module ? m_module->GetUplinkInterface() : std::nullopt;
    }

  private:
    bool IsUplink(Ptr<NetDevice> device) const override
    {
        return GetUplink() == static_cast<uint32_t>(m_ipv4->GetInterfaceForDevice(device));
    }

    const Cause& GetCause(const Ipv4Header& header,
                          Ipv4L3Protocol::DropReason reason,
                          uint32_t interface) const override
    {
        const bool isUplinkDown =
            reason == Ipv4L3Protocol::DROP_INTERFACE_DOWN && GetUplink() == interface;
        return isUplinkDown ? UPLINK_DOWN : NodeProbe::GetCause(header, reason, interface);
    }

    void OnReceive(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface) override
    {
        NodeProbe::OnReceive(packet, ipv4, interface);
        NoteCrossing(packet, interface, false);
    }

    void OnTransmit(PacketPtr packet, Ptr<Ipv4> ipv4, uint32_t interface) override
    {
        NodeProbe::OnTransmit(packet, ipv4, interface);
        NoteCrossing(packet, interface, true);
    }

    void NoteCrossing(const PacketPtr& packet, uint32_t interface, bool isOutbound)
    {
        if (const auto tag = GetUplink() == interface ? m_ledger.Cross(packet) : std::nullopt)
        {
            m_recorder.NoteGateway(m_node->GetId());
            m_recorder.OnCrossing(*tag, m_node->GetId(), isOutbound);
        }
    }

    void OnDeliver(const Ipv4Header& header, PacketPtr packet, uint32_t /* interface */)
    {
        m_recorder.OnSegment(header, *packet);
    }

    StudyRecorder& m_recorder;
    Ipv4* m_ipv4;
    RoutingProtocol* m_module{nullptr};
};

StudyRecorder::StudyRecorder()
    : Recorder(ledger),
      m_patience(Seconds(DEFAULT_PATIENCE_SECONDS))
{
}

StudyRecorder::~StudyRecorder() = default;

bool
StudyRecorder::HasBegun() const
{
    return m_hasBegun;
}

void
StudyRecorder::SetStart(Time start)
{
    if (m_series && !m_hasBegun)
    {
        m_series->SetStart(Max(start, Simulator::Now()));
    }
}

void
StudyRecorder::SetPatience(Time patience)
{
    m_patience = patience;
}

void
StudyRecorder::AddGateway(uint32_t node, uint32_t uplinkInterface)
{
    m_uplinks[node] = uplinkInterface;
}

void
StudyRecorder::CatchUp()
{
    if (IsFinished())
    {
        return;
    }
    m_hasBegun = true;
    FindNodes();
    if (const Time now = Simulator::Now(); now >= m_nextReview)
    {
        m_nextReview = now + TimeStep(m_patience.GetTimeStep() / REVIEWS_IN_PATIENCE);
        ledger.SettleDrops(now - m_patience);
        ledger.SettleSilent(now - m_patience);
        m_tcp.Forget(now - m_patience);
    }
}

void
StudyRecorder::FindNodes()
{
    while (m_names.size() < NodeList::GetNNodes())
    {
        m_withoutStack.push_back(m_names.size());
        m_names.push_back(NameOf(NodeList::GetNode(m_names.size())));
    }
    m_withoutStack.remove_if([this](uint32_t id) {
        const auto node = NodeList::GetNode(id);
        const auto ipv4 = node->GetObject<Ipv4L3Protocol>();
        if (!ipv4 || !ipv4->GetRoutingProtocol())
        {
            return false;
        }
        if (m_probes.emplace_back(std::make_unique<Probe>(*this, node))->GetUplink())
        {
            NoteGateway(id);
        }
        return true;
    });
}

void
StudyRecorder::NoteGateway(uint32_t node)
{
    if (m_series)
    {
        m_series->AddGateway(node, GetNodeName(node));
    }
}

void
StudyRecorder::OnSent(const Origin& origin, const DataTag& tag)
{
    CatchUp();
    Recorder::OnSent(origin, tag);
}

void
StudyRecorder::OnRefused(const Origin& origin)
{
    CatchUp();
    Recorder::OnRefused(origin);
}

void
StudyRecorder::OnControl(uint32_t bytes)
{
    CatchUp();
    Recorder::OnControl(bytes);
}

void
StudyRecorder::OnDelivered(const DataTag& tag)
{
    m_late += !ledger.GetJourney(tag);
    m_justDelivered = tag.id;
    Recorder::OnDelivered(tag);
}

/// The statistics have had the segment just before, and said whether it counts.
void
StudyRecorder::OnSegment(const Ipv4Header& header, const Packet& packet)
{
    const auto delivered = std::exchange(m_justDelivered, std::nullopt);
    const bool isTcp = header.GetProtocol() == PROTOCOL_TCP;
    if (!m_series || !(delivered || isTcp))
    {
        return;
    }
    const Segment segment = ReadSegment(header.GetProtocol(), packet);
    const uint32_t fresh = isTcp ? m_tcp.Add(header, segment) : segment.payloadSize;
    if (const auto found = FindDataTag(packet); found && found->tag.id == delivered)
    {
        OnReceived(fresh);
    }
}

std::string
StudyRecorder::GetNodeName(uint32_t node) const
{
    return m_names.at(node);
}

void
StudyRecorder::Describe(const Origin& origin, const DataTag* /* tag */, Journey& journey) const
{
    const Ipv4Header& header = origin.header;
    journey.destination = ToText(header.GetDestination());
    if (origin.hasTransportHeader)
    {
        const Segment segment = ReadSegment(header.GetProtocol(), origin.packet);
        journey.flow = (header.GetProtocol() == PROTOCOL_TCP ? "tcp:" : "udp:") +
                       GetNodeName(origin.node) + ':' + std::to_string(segment.sourcePort) + '-' +
                       journey.destination + ':' + std::to_string(segment.destinationPort);
    }
}

/// The simulation goes on, since its totals are still worth having.
void
StudyRecorder::OnFailure()
{
    try
    {
        ThrowIfFailed();
    }
    catch (const std::system_error& error)
    {
        if (!IsFinished())
        {
            Warn(error.what());
        }
    }
}

void
StudyRecorder::Close(bool hasNodes)
{
    if (IsFinished())
    {
        return;
    }
    if (hasNodes)
    {
        CatchUp();
    }
    m_hasBegun = true;
    Finish();
    if (m_late > 0)
    {
        Warn(m_late,
             " packets arrived after they had been written down as lost; give "
             "AodvGatewayStats::SetPatience more than ",
             m_patience.GetSeconds(),
             " s");
    }
    ThrowIfFailed();
}

} // namespace ns3::aodvgw
