// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-control-message.h"

#include "internal/aodv-gateway-bridge.h"
#include "internal/aodv-gateway-codec.h"
#include "internal/aodv-gateway-ip.h"
#include "ns3-aodv-gateway/src/bridge/messages.rs.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace ns3
{
namespace aodvgw
{
namespace
{

ffi::Figures
FiguresOf(const ControlMessage& message)
{
    const auto path = message.path.value_or(ControlMessage::Path{});
    const auto load = message.load.value_or(ControlMessage::Load{});
    ffi::Figures figures{};
    figures.has_gateway_cost = message.gatewayCost.has_value();
    figures.gateway_cost = message.gatewayCost.value_or(0);
    figures.has_path = message.path.has_value();
    figures.queue = path.queue;
    figures.neighbours = path.neighbours;
    figures.has_load = message.load.has_value();
    figures.registered = load.registered;
    figures.nodes = load.nodes;
    figures.length = load.length;
    figures.width = load.width;
    return figures;
}

void
TakeFigures(const ffi::Figures& figures, ControlMessage& message)
{
    if (figures.has_gateway_cost)
    {
        message.gatewayCost = figures.gateway_cost;
    }
    if (figures.has_path)
    {
        message.path = {figures.queue, figures.neighbours};
    }
    if (figures.has_load)
    {
        message.load = {figures.registered, figures.nodes, figures.length, figures.width};
    }
}

ffi::BeaconFields
ToBridge(const ControlMessage::Beacon& beacon)
{
    ffi::BeaconFields fields{};
    fields.is_present = true;
    fields.gateway = beacon.gateway.Get();
    fields.next_hop = beacon.nextHop.Get();
    fields.hops = beacon.hops;
    fields.cost = beacon.cost;
    fields.epoch = beacon.epoch;
    fields.asks = beacon.asks.has_value();
    fields.whom = beacon.asks ? beacon.asks->Get() : 0;
    fields.has_later_than = beacon.laterThan.has_value();
    fields.later_than = beacon.laterThan.value_or(0);
    return fields;
}

ControlMessage::Beacon
ToBeacon(const ffi::BeaconFields& fields)
{
    return {Ipv4Address(fields.gateway),
            Ipv4Address(fields.next_hop),
            fields.hops,
            fields.cost,
            fields.epoch,
            fields.asks ? std::optional(Ipv4Address(fields.whom)) : std::nullopt,
            fields.has_later_than ? std::optional(fields.later_than) : std::nullopt};
}

ffi::Fields
ToBridge(const ControlMessage& message)
{
    ffi::Fields fields{};
    fields.kind = static_cast<uint32_t>(message.kind);
    fields.hops = message.hops;
    fields.id = message.id;
    fields.destination = message.destination.Get();
    fields.destination_seq = message.destinationSeq;
    fields.originator = message.originator.Get();
    fields.originator_seq = message.originatorSeq;
    fields.lifetime_ms = std::llround(message.lifetime.GetSeconds() * 1000);
    fields.unknown_seq = message.unknownSeq;
    fields.gratuitous = message.gratuitous;
    fields.destination_only = message.destinationOnly;
    fields.ack_required = message.ackRequired;
    fields.no_delete = message.noDelete;
    for (const auto& entry : message.unreachable)
    {
        fields.unreachable.push_back({entry.destination.Get(), entry.seq});
    }
    const ControlMessage::Registration& registration = message.registration;
    fields.registration = {registration.homeAddress.Get(),
                           registration.homeAgent.Get(),
                           registration.careOf.Get(),
                           registration.code,
                           registration.identification};
    fields.has_path_cost = message.pathCost.has_value();
    fields.path_cost = message.pathCost.value_or(0);
    fields.figures = FiguresOf(message);
    if (message.beacon)
    {
        fields.beacon = ToBridge(*message.beacon);
    }
    for (const auto& [type, value] : message.extensions)
    {
        fields.extensions.push_back({type, {}});
        std::copy(value.begin(), value.end(), std::back_inserter(fields.extensions.back().value));
    }
    return fields;
}

ControlMessage
ToMessage(const ffi::Fields& fields)
{
    ControlMessage message;
    message.kind = static_cast<MessageKind>(fields.kind);
    message.hops = fields.hops;
    message.id = fields.id;
    message.destination.Set(fields.destination);
    message.destinationSeq = fields.destination_seq;
    message.originator.Set(fields.originator);
    message.originatorSeq = fields.originator_seq;
    message.lifetime = MilliSeconds(fields.lifetime_ms);
    message.unknownSeq = fields.unknown_seq;
    message.gratuitous = fields.gratuitous;
    message.destinationOnly = fields.destination_only;
    message.ackRequired = fields.ack_required;
    message.noDelete = fields.no_delete;
    for (const auto& entry : fields.unreachable)
    {
        message.unreachable.push_back({Ipv4Address(entry.destination), entry.seq});
    }
    const ffi::RegistrationFields& registration = fields.registration;
    message.registration = {Ipv4Address(registration.home_address),
                            Ipv4Address(registration.home_agent),
                            Ipv4Address(registration.care_of),
                            registration.code,
                            registration.identification};
    message.pathCost = fields.has_path_cost ? std::optional(fields.path_cost) : std::nullopt;
    TakeFigures(fields.figures, message);
    if (fields.beacon.is_present)
    {
        message.beacon = ToBeacon(fields.beacon);
    }
    for (const auto& [type, value] : fields.extensions)
    {
        message.extensions.push_back({type, {value.begin(), value.end()}});
    }
    return message;
}

} // namespace

uint16_t
PortOf(MessageKind kind)
{
    return kind == MessageKind::REG_REQUEST || kind == MessageKind::REG_REPLY ? MOBILE_IP_PORT
                                                                              : AODV_PORT;
}

std::optional<ControlMessage>
Decode(uint16_t udpPort, Ptr<const Packet> payload, const std::string& pathMetric)
{
    ffi::Fields fields{};
    if (!ffi::read_message(udpPort, SliceOf(BytesOf(payload)), pathMetric, fields))
    {
        return std::nullopt;
    }
    return ToMessage(fields);
}

bool
HaveSameContent(const ControlMessage& a, const ControlMessage& b)
{
    return ToBridge(a) == ToBridge(b);
}

Encoded
Encode(const ControlMessage& message, const std::string& pathMetric)
{
    const ffi::Written written = ffi::write_message(ToBridge(message), pathMetric);
    if (!written.problem.empty())
    {
        return {nullptr, std::string(written.problem)};
    }
    return {Create<Packet>(written.bytes.data(), written.bytes.size()), ""};
}

std::ostream&
operator<<(std::ostream& os, const ControlMessage& message)
{
    os << message.kind << (message.outgoing ? " to " : " from ") << message.peer;
    switch (message.kind)
    {
    case MessageKind::RREQ:
    case MessageKind::GWDSC:
    case MessageKind::RREP:
    case MessageKind::GWREP:
        os << " originator " << message.originator;
        [[fallthrough]];
    case MessageKind::HELLO:
    case MessageKind::GWADV:
        os << " destination " << message.destination << " seq " << message.destinationSeq
           << " hops " << message.hops;
        break;
    case MessageKind::RERR:
        for (const auto& entry : message.unreachable)
        {
            os << " unreachable " << entry.destination;
        }
        break;
    case MessageKind::REG_REQUEST:
    case MessageKind::REG_REPLY:
        os << " home address " << message.registration.homeAddress;
        break;
    case MessageKind::RREP_ACK:
        break;
    }
    return os;
}

} // namespace aodvgw
} // namespace ns3
