// SPDX-License-Identifier: GPL-2.0-only

// Where the adapter's data path meets the NAT.

#include "aodv-gateway-routing-protocol.h"
#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-nat.h"
#include "internal/aodv-gateway-wrapper.h"

#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// Sees what arrives before a list does, which delivers whatever has the node's address.
class Prerouting : public RoutingWrapper
{
  public:
    using Intercept = std::function<
        bool(const IpPacket&, Ptr<const NetDevice>, const Adapter::Callbacks& callbacks)>;

    Prerouting(Ptr<Ipv4> ip, Intercept intercept)
        : RoutingWrapper(ip),
          m_intercept(std::move(intercept))
    {
    }

    bool RouteInput(Ptr<const Packet> p,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    compat::RouteInputArg<UnicastForwardCallback> ucb,
                    compat::RouteInputArg<MulticastForwardCallback> mcb,
                    compat::RouteInputArg<LocalDeliverCallback> lcb,
                    compat::RouteInputArg<ErrorCallback> ecb) override
    {
        return m_intercept({header, p}, idev, {ucb, lcb, ecb}) ||
               RoutingWrapper::RouteInput(p, header, idev, ucb, mcb, lcb, ecb);
    }

  private:
    Intercept m_intercept;
};

} // namespace

void
Adapter::ReviewNat()
{
    if (!m_usesNat || !m_ports.GetNamedUplink())
    {
        m_nat = nullptr;
        return;
    }
    if (!m_nat)
    {
        m_nat = std::make_shared<Nat>(m_ip, *m_settings, [this](const auto& packet, auto reason) {
            Drop(packet, reason);
        });
    }
    if (m_ip->GetRoutingProtocol() != &m_owner && !std::exchange(m_hasPrerouting, true))
    {
        m_ip->SetRoutingProtocol(
            CreateObject<Prerouting>(m_ip, [this](const auto& packet, auto idev, const auto& all) {
                return Intercept(packet, idev, all);
            }));
    }
}

/// \return whether the NAT has taken a packet that has just arrived
bool
Adapter::Intercept(const IpPacket& packet, Ptr<const NetDevice> idev, const Callbacks& callbacks)
{
    const Port* uplink = m_nat ? m_ports.Find(m_ports.GetNamedUplink()->GetIndex()) : nullptr;
    const Port* port = uplink ? m_ports.Find(idev) : nullptr;
    if (!port || !m_ip->IsForwarding(port->index))
    {
        return false;
    }
    Keep(callbacks);
    const Ipv4Address destination = packet.header.GetDestination();
    if (destination != uplink->address.GetLocal())
    {
        // Its replies would be translated, so a route from the wired side is of no use.
        const bool bypasses =
            port == uplink && !m_ip->IsDestinationAddress(destination, port->index);
        if (bypasses)
        {
            Drop(packet, DropReason::NAT_NO_MAPPING);
        }
        return bypasses;
    }
    const uint32_t interface = port->index;
    const Ptr<Ipv4Route> back = uplink->Route(packet.header.GetSource());
    const auto passage = m_nat->Translate(packet, *uplink, port == uplink);
    if (passage && passage->fate == ffi::NatFate::Local)
    {
        callbacks.deliver(passage->packet.payload, passage->packet.header, interface);
    }
    else if (passage && passage->packet.header.GetTtl() <= 1)
    {
        m_forward(back, packet.payload, packet.header); // for IP to drop, and quote as it came
    }
    else if (passage)
    {
        SendInside(passage->packet, interface);
    }
    return true;
}

/// \return whether the NAT is to translate a packet with this header and route
bool
Adapter::NeedsNat(const Ipv4Header& header, const Ipv4Route& route) const
{
    const Port* uplink = m_nat ? m_ports.GetUplink() : nullptr;
    return uplink && route.GetOutputDevice() == uplink->device &&
           m_ip->GetInterfaceForAddress(header.GetSource()) != static_cast<int32_t>(uplink->index);
}

void
Adapter::Masquerade(const IpPacket& packet, Ptr<Ipv4Route> route)
{
    const Port uplink = *m_ports.GetUplink();
    if (packet.header.GetTtl() <= 1)
    {
        m_forward(route, packet.payload, packet.header); // for IP to drop, and quote as it came
    }
    else if (const auto passage = m_nat->Translate(packet, uplink, false);
             passage && passage->fate == ffi::NatFate::Out)
    {
        m_forward(route, passage->packet.payload, passage->packet.header);
    }
    else if (passage)
    {
        SendInside(passage->packet, uplink.index);
    }
}

/// The NAT has translated a packet back, or made one.
void
Adapter::SendInside(const IpPacket& packet, uint32_t interface)
{
    if (m_ip->GetInterfaceForAddress(packet.header.GetDestination()) >= 0)
    {
        m_deliver(packet.payload, packet.header, interface);
        return;
    }
    Parcel parcel{packet, ffi::Origin::Wired};
    parcel.isTranslated = true;
    Decide(std::move(parcel));
}

void
Adapter::ReportLostFlow()
{
    const ffi::LostFlow flow = m_core->next_lost_flow();
    m_owner.m_flowLostTrace({flow.protocol,
                             Ipv4Address(flow.source),
                             flow.source_port,
                             Ipv4Address(flow.destination),
                             flow.destination_port,
                             Ipv4Address(flow.old_gateway),
                             Ipv4Address(flow.new_gateway)});
}

std::string
Adapter::PrintNat() const
{
    return m_nat ? m_nat->Print() : "";
}

} // namespace aodvgw
} // namespace ns3
