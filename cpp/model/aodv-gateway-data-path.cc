// SPDX-License-Identifier: GPL-2.0-only

// The adapter's handling of data packets.

#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-nat.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// Marks a packet of a socket that is bound to a device, while it goes round to await a route.
class BoundTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::aodvgw::BoundTag")
                                .SetParent<Tag>()
                                .SetGroupName("AodvGateway")
                                .AddConstructor<BoundTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 0;
    }

    void Serialize(TagBuffer) const override
    {
    }

    void Deserialize(TagBuffer) override
    {
    }

    void Print(std::ostream& os) const override
    {
        os << "bound";
    }
};

/// \return whether another node has just handed the packet over
bool
IsArrival(ffi::Origin origin)
{
    return origin == ffi::Origin::Neighbour || origin == ffi::Origin::Tunnel ||
           origin == ffi::Origin::Wired;
}

ffi::Datagram
Describe(const Ipv4Header& header, ffi::Origin origin, uint64_t handle = 0)
{
    const uint64_t identity = uint64_t{header.GetProtocol()} << 32 |
                              uint64_t{header.GetFragmentOffset()} << 16 |
                              header.GetIdentification();
    return {handle,
            origin,
            header.GetSource().Get(),
            header.GetDestination().Get(),
            identity,
            header.GetTtl()};
}

/// A tunnel's packet goes by the protocol and the identification of what it carries, as it did at
/// its source. Its own identification, in place of the offset, keeps it apart from others.
ffi::Datagram
Describe(const IpPacket& packet, ffi::Origin origin, uint64_t handle)
{
    ffi::Datagram datagram = Describe(packet.header, origin, handle);
    if (uint8_t inner[10]; packet.header.GetProtocol() == IP_IN_IP && packet.IsWhole() &&
                           packet.payload->CopyData(inner, sizeof inner) == sizeof inner)
    {
        datagram.identity = uint64_t{inner[9]} << 32 |
                            uint64_t{packet.header.GetIdentification()} << 16 | inner[4] << 8 |
                            inner[5];
    }
    return datagram;
}

} // namespace

Ptr<Ipv4Route>
Adapter::RouteOutput(Ptr<Packet> packet, const Ipv4Header& header, Ptr<NetDevice> oif)
{
    const Ipv4Address destination = header.GetDestination();
    if (!m_ip || destination.IsMulticast())
    {
        return nullptr;
    }
    if (Ptr<Ipv4Route> route = DirectRoute(header, oif))
    {
        return route;
    }
    const Port* bound = oif ? m_ports.Find(oif) : nullptr;
    Ptr<Ipv4Route> route = WiredRoute(header, ffi::Origin::Local);
    if (oif && !(bound && bound->isManet))
    {
        if (bound && !route)
        {
            route = bound == m_ports.GetUplink() ? m_ports.UplinkRoute(header)
                                                 : m_ports.WiredRoute(header, oif);
        }
    }
    else if (!route && m_running)
    {
        const ffi::Verdict verdict =
            m_core->route_output(*this, Describe(header, ffi::Origin::Local));
        Pump();
        if (verdict.kind == ffi::VerdictKind::Hold || verdict.kind == ffi::VerdictKind::Tunnel)
        {
            return Defer(packet, destination, bound);
        }
        route = RouteFor(verdict, header);
    }
    else if (!route)
    {
        // A socket may connect before the simulation starts, and it keeps this source address.
        route = m_ports.OnLink(destination) ? nullptr : m_ports.UplinkRoute(header);
        return route && !oif ? route : Defer(packet, destination, bound);
    }
    // The NAT needs the finished packet of a socket that has another address than the uplink's.
    if (route && !oif && NeedsNat(header, *route) &&
        m_ip->GetInterfaceForAddress(header.GetSource()) > 0)
    {
        return Defer(packet, destination, nullptr);
    }
    return route && (!oif || route->GetOutputDevice() == oif) ? route : nullptr;
}

/// \return the route to this node itself or to a broadcast address
Ptr<Ipv4Route>
Adapter::DirectRoute(const Ipv4Header& header, Ptr<NetDevice> oif) const
{
    const Ipv4Address destination = header.GetDestination();
    if (Ipv4Mask::GetLoopback().IsMatch(destination, Ipv4Address::GetLoopback()) ||
        m_ip->GetInterfaceForAddress(destination) >= 0)
    {
        return MakeRoute(m_ip->GetNetDevice(0),
                         destination,
                         destination,
                         Ipv4Address::GetLoopback());
    }
    for (const Port& port : m_ports.GetAll())
    {
        if ((!oif || port.device == oif) &&
            (destination.IsBroadcast() || destination == port.GetBroadcast()))
        {
            return port.Route(destination);
        }
    }
    return nullptr;
}

/// \return the route for a packet that is no business of the MANET
Ptr<Ipv4Route>
Adapter::WiredRoute(const Ipv4Header& header, ffi::Origin origin) const
{
    if (!m_ports.HasWired())
    {
        return nullptr;
    }
    if (const Port* port = m_ports.OnLink(header.GetDestination()))
    {
        return port->isManet ? nullptr : port->Route(header.GetDestination());
    }
    const bool isOutside = !IsGateway() && m_core->is_outside(Now(), Describe(header, origin));
    return isOutside ? m_ports.WiredRoute(header, nullptr) : nullptr;
}

Ptr<Ipv4Route>
Adapter::RouteFor(const ffi::Verdict& verdict, const Ipv4Header& header) const
{
    if (verdict.kind == ffi::VerdictKind::Uplink)
    {
        return m_ports.UplinkRoute(header);
    }
    const Port* port = m_ports.Find(verdict.hop.interface);
    const bool isTunnel = verdict.kind == ffi::VerdictKind::Tunnel;
    return port ? port->Route(isTunnel ? Ipv4Address(verdict.gateway) : header.GetDestination(),
                              Ipv4Address(verdict.hop.address))
                : nullptr;
}

/// \return a route that brings the finished packet back to RouteInput
Ptr<Ipv4Route>
Adapter::Defer(Ptr<Packet> packet, Ipv4Address destination, const Port* bound) const
{
    if (bound)
    {
        // From 3.48 list routing insists on the bound device, and a next hop that is our own
        // address turns the packet round there.
        if (BoundTag tag; packet)
        {
            packet->ReplacePacketTag(tag);
        }
        return bound->Route(destination, bound->address.GetLocal());
    }
    const Port* port = m_ports.GetSource(destination);
    // With the loopback's own address as the source, TCP would connect from 127.0.0.1.
    return port ? MakeRoute(m_ip->GetNetDevice(0),
                            port->address.GetLocal(),
                            destination,
                            Ipv4Address::GetLoopback())
                : nullptr;
}

bool
Adapter::RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    const Forward& forward,
                    const Deliver& deliver,
                    const Error& error)
{
    const bool wasTunnelled = std::exchange(m_unwrapping, false);
    if (!m_ip)
    {
        return false;
    }
    const Callbacks callbacks{forward, deliver, error};
    Keep(callbacks);
    if (m_nat && !m_hasPrerouting && Intercept({header, packet}, idev, callbacks))
    {
        return true;
    }
    const Ipv4Address destination = header.GetDestination();
    const Port* port = m_ports.Find(idev);
    const uint32_t interface = m_ip->GetInterfaceForDevice(idev);
    Parcel parcel{{header, packet}, ffi::Origin::Local};
    if (m_ip->IsDestinationAddress(destination, interface))
    {
        if (deliver.IsNull())
        {
            return false;
        }
        if (port && port->isManet &&
            (destination.IsBroadcast() || destination == port->GetBroadcast()))
        {
            ReceiveBroadcast(parcel.packet, *port, deliver);
            return true;
        }
        deliver(packet, header, interface);
        return true;
    }
    if (BoundTag tag; packet->PeekPacketTag(tag))
    {
        Ptr<Packet> untagged = packet->Copy();
        untagged->RemovePacketTag(tag);
        parcel = {{header, untagged}, ffi::Origin::Local, interface};
    }
    else if (interface != 0)
    {
        // An interface that has lost its address still receives, and a gateway can pass that on.
        const bool isManet =
            port ? port->isManet : IsGateway() && interface != m_ports.GetUplink()->index;
        if ((!port && !isManet) || !m_ip->IsForwarding(interface))
        {
            error(packet, header, Socket::ERROR_NOROUTETOHOST);
            return true;
        }
        parcel.origin = !isManet       ? ffi::Origin::Wired
                        : wasTunnelled ? ffi::Origin::Tunnel
                                       : ffi::Origin::Neighbour;
    }
    if (!m_running)
    {
        // Sent by a bound socket before the simulation started.
        Simulator::ScheduleWithContext(m_nodeId, Time(), &Adapter::Decide, this, parcel);
        return true;
    }
    Decide(std::move(parcel));
    return true;
}

void
Adapter::Keep(const Callbacks& callbacks)
{
    if (m_deliver.IsNull())
    {
        m_forward = callbacks.forward;
        m_deliver = callbacks.deliver;
        m_error = callbacks.error;
    }
}

void
Adapter::ReceiveBroadcast(const IpPacket& packet, const Port& port, const Deliver& deliver)
{
    const uint32_t interface = port.index;
    if (packet.GetUdpPort() != AODV_PORT)
    {
        const ffi::Datagram datagram = Describe(packet.header, ffi::Origin::Neighbour);
        if (!m_core->accept_broadcast(*this, datagram))
        {
            return;
        }
        if (const int64_t delay = m_core->rebroadcast_delay(*this, datagram); delay >= 0)
        {
            Simulator::Schedule(NanoSeconds(delay), &Adapter::Rebroadcast, this, packet, interface);
        }
    }
    deliver(packet.payload, packet.header, interface);
}

void
Adapter::Rebroadcast(IpPacket packet, uint32_t interface)
{
    if (m_filters.data && !m_filters.PassData(packet))
    {
        return;
    }
    if (const Port* port = m_ports.Find(interface))
    {
        m_forward(port->Route(packet.header.GetDestination()), packet.payload, packet.header);
    }
}

void
Adapter::OnTunnelled(Ptr<Packet> packet, const Ipv4Header& outer, uint32_t interface)
{
    if (!IpPacket::Split(packet))
    {
        Drop({outer, packet}, DropReason::MALFORMED);
        return;
    }
    // As if the inner packet had come in by the same device: it may be for this very node.
    Ptr<NetDevice> device = m_ip->GetNetDevice(interface);
    m_unwrapping = true;
    m_ip->Receive(device,
                  packet,
                  Ipv4L3Protocol::PROT_NUMBER,
                  device->GetAddress(),
                  device->GetAddress(),
                  NetDevice::PACKET_HOST);
    m_unwrapping = false;
}

void
Adapter::OnDelivered(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t interface)
{
    const Port* port = m_ports.Find(interface);
    if (port && port->isManet && header.GetDestination() != port->GetBroadcast() &&
        IpPacket{header, packet}.GetUdpPort() != AODV_PORT)
    {
        m_core->on_delivered(*this, header.GetSource().Get());
        if (m_usesNat)
        {
            m_core->on_flow_delivered(*this,
                                      Describe(header, ffi::Origin::Neighbour),
                                      SliceOf(HeadOf({header, packet})));
        }
        Pump();
    }
    else if (Ptr<Uplink> uplink = m_ports.GetNamedUplink();
             uplink && uplink->GetIndex() == interface && uplink->TakeAnswer({header, packet}))
    {
        m_ports.SetUplinkSilent(false); // before the packets that have waited are released
        m_core->on_uplink_answer(*this);
        Pump();
    }
}

/// A packet has come back from the link layer.
void
Adapter::Reroute(Parcel parcel)
{
    const Ipv4Header& header = parcel.packet.header;
    if (parcel.packet.GetUdpPort() == AODV_PORT)
    {
        return;
    }
    // Our own tunnel may have to go to another gateway now.
    if (header.GetProtocol() == IP_IN_IP && parcel.packet.IsWhole() &&
        m_ip->GetInterfaceForAddress(header.GetSource()) >= 0)
    {
        parcel.packet = IpPacket::Split(parcel.packet.payload).value_or(parcel.packet);
    }
    Decide(std::move(parcel));
}

void
Adapter::Decide(Parcel parcel)
{
    // What comes back from the link layer has passed the filter already.
    if (m_filters.data && IsArrival(parcel.origin) && !m_filters.PassData(parcel.packet))
    {
        return;
    }
    const Ipv4Header& header = parcel.packet.header;
    if (Ptr<Ipv4Route> route = WiredRoute(header, parcel.origin))
    {
        if (parcel.origin != ffi::Origin::Local && parcel.origin != ffi::Origin::Wired)
        {
            m_core->on_left_by_wire(*this, header.GetSource().Get());
        }
        Send(parcel, route);
        return;
    }
    const uint64_t handle = m_nextHandle++;
    const ffi::Datagram datagram = Describe(parcel.packet, parcel.origin, handle);
    const ffi::Verdict verdict =
        m_usesNat && parcel.origin != ffi::Origin::Neighbour
            ? m_core->route_flow(*this, datagram, SliceOf(HeadOf(parcel.packet)))
            : m_core->route(*this, datagram);
    if (verdict.kind == ffi::VerdictKind::Hold)
    {
        m_held.emplace(handle, std::move(parcel));
    }
    else
    {
        Carry(parcel, verdict);
    }
    Pump();
}

void
Adapter::Carry(const Parcel& parcel, const ffi::Verdict& verdict)
{
    if (verdict.kind == ffi::VerdictKind::Drop)
    {
        if (!parcel.isLost || verdict.reason != ffi::DropReason::LinkBreak)
        {
            Drop(parcel.packet, FromBridge(verdict.reason));
        }
        return;
    }
    Ptr<Ipv4Route> route = RouteFor(verdict, parcel.packet.header);
    if (!route ||
        (parcel.boundTo && route->GetOutputDevice() != m_ip->GetNetDevice(*parcel.boundTo)))
    {
        Drop(parcel.packet, DropReason::NO_ROUTE);
    }
    else if (verdict.kind == ffi::VerdictKind::Tunnel)
    {
        SendTunnelled(m_ip, parcel.packet, route);
    }
    else
    {
        Send(parcel, route);
    }
}

void
Adapter::Send(const Parcel& parcel, Ptr<Ipv4Route> route)
{
    if (NeedsNat(parcel.packet.header, *route))
    {
        // A source that is not of the MANET has no way back.
        parcel.isTranslated ? Drop(parcel.packet, DropReason::NO_ROUTE)
                            : Masquerade(parcel.packet, route);
        return;
    }
    // Going round by the loopback, or back from the MAC queue, is no hop and costs no TTL.
    if (!IsArrival(parcel.origin))
    {
        m_ip->SendWithHeader(parcel.packet.payload->Copy(), parcel.packet.header, route);
    }
    else
    {
        m_forward(route, parcel.packet.payload, parcel.packet.header);
    }
}

std::vector<Ptr<const Packet>>
Adapter::GetHeldPackets() const
{
    std::vector<Ptr<const Packet>> packets;
    for (const auto& held : m_held)
    {
        packets.push_back(held.second.packet.payload);
    }
    return packets;
}

} // namespace aodvgw
} // namespace ns3
