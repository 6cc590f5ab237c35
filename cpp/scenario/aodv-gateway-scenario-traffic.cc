// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-traffic.h"

#include "aodv-gateway-scenario-records.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3::aodvgw::scenario
{

namespace
{

Ptr<Node>
NodeOf(const Stage& stage, const EndPoint& end)
{
    return end.wired ? stage.wired.GetHost(end.index).device->GetNode()
                     : stage.manet.mobiles.Get(end.index);
}

Ipv4Address
AddressOf(const Stage& stage, const EndPoint& end)
{
    return end.wired ? stage.wired.GetHost(end.index).address : Manet::GetAddress(end.index);
}

} // namespace

std::unique_ptr<FlowDriver>
FlowDriver::Make(const Parts& parts)
{
    switch (parts.stage.plan.traffic.flows[parts.index].kind)
    {
    case FlowKind::Echo:
        return MakeEchoFlow(parts);
    case FlowKind::Tcp:
        return MakeBulkFlow(parts);
    case FlowKind::Fetch:
        return MakeFetchFlow(parts);
    default:
        return MakeUdpFlow(parts);
    }
}

FlowDriver::FlowDriver(const Parts& parts)
    : m_plan(parts.stage.plan),
      m_flow(m_plan.traffic.flows[parts.index]),
      m_presence(parts.stage.presence),
      m_counts(parts.counts),
      m_port(FIRST_FLOW_PORT + parts.index),
      m_source(NodeOf(parts.stage, m_flow.from)),
      m_sink(NodeOf(parts.stage, m_flow.to)),
      m_origin(AddressOf(parts.stage, m_flow.from)),
      m_destination(AddressOf(parts.stage, m_flow.to)),
      m_stop(Seconds(m_flow.stop)),
      m_records(parts.records)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(TRAFFIC + parts.index);
    m_counts.start = m_flow.start + random->GetValue(0, m_flow.spread);
    m_counts.stop = m_flow.stop;
    m_counts.completed = std::nan("");
    Simulator::ScheduleWithContext(m_source->GetId(),
                                   Seconds(m_counts.start),
                                   &FlowDriver::Begin,
                                   this);
    for (const auto& end : {m_source, m_sink})
    {
        parts.stage.presence.Watch(end->GetId(), [this](uint32_t) { OnPresence(); });
    }
}

uint32_t
FlowDriver::GetSenderId(const DataTag& tag) const
{
    return (tag.source == m_destination ? m_sink : m_source)->GetId();
}

void
FlowDriver::OnDelivered(Time age)
{
    ++m_counts.delivered.packets;
    m_counts.delivered.seconds += age.GetSeconds();
}

void
FlowDriver::CountBytes(uint64_t bytes)
{
    m_counts.bytes += bytes;
    if (m_records)
    {
        m_records->OnReceived(bytes);
    }
}

void
FlowDriver::Announce() const
{
    if (m_records)
    {
        m_records->SetSendingFlow(m_port - FIRST_FLOW_PORT);
    }
}

void
FlowDriver::Finish()
{
    const double from = std::max(m_counts.start, m_plan.warm_up);
    const double until = std::isnan(m_counts.completed) ? m_counts.stop : m_counts.completed;
    m_meetings.push_back(until);
    for (size_t i = 0; i + 1 < m_meetings.size(); i += 2)
    {
        m_counts.active +=
            std::max(std::min(m_meetings[i + 1], until) - std::max(m_meetings[i], from), 0.0);
    }
}

void
FlowDriver::Suspend()
{
}

void
FlowDriver::Resume()
{
}

void
FlowDriver::Begin()
{
    m_begun = true;
    Start();
}

void
FlowDriver::OnPresence()
{
    if (AreBothPresent() != (m_meetings.size() % 2 == 1))
    {
        m_meetings.push_back(Simulator::Now().GetSeconds());
    }
    if (std::exchange(m_bothOn, AreBothOn()) != AreBothOn() && m_begun)
    {
        m_bothOn ? Resume() : Suspend();
    }
}

bool
FlowDriver::IsPulled() const
{
    return m_plan.wired.nat && m_flow.from.wired;
}

bool
FlowDriver::IsMeasuring() const
{
    return Simulator::Now() >= Seconds(m_plan.warm_up);
}

bool
FlowDriver::AreBothOn() const
{
    return m_presence.IsOn(m_source->GetId()) && m_presence.IsOn(m_sink->GetId());
}

bool
FlowDriver::AreBothPresent() const
{
    return !m_presence.IsAbsent(m_source->GetId()) && !m_presence.IsAbsent(m_sink->GetId());
}

InetSocketAddress
FlowDriver::AnyAddress(uint16_t port)
{
    return InetSocketAddress(Ipv4Address::GetAny(), port);
}

} // namespace ns3::aodvgw::scenario
