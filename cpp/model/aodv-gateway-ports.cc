// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-ports.h"

#include "internal/aodv-gateway-link.h"
#include "internal/aodv-gateway-siblings.h"

#include "ns3/node.h"

#include <algorithm>
#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

template <typename Predicate>
const Ports::Port*
First(const std::vector<Ports::Port>& ports, Predicate matches)
{
    const auto found = std::find_if(ports.begin(), ports.end(), matches);
    return found == ports.end() ? nullptr : &*found;
}

} // namespace

bool
Ports::Port::IsOnLink(Ipv4Address destination) const
{
    return address.GetMask().IsMatch(address.GetLocal(), destination);
}

Ipv4Address
Ports::Port::GetBroadcast() const
{
    // ns-3's AODV listens for the subnet's broadcast address only.
    return address.GetMask() == Ipv4Mask::GetOnes() ? Ipv4Address::GetBroadcast()
                                                    : address.GetBroadcast();
}

Ptr<Ipv4Route>
Ports::Port::Route(Ipv4Address destination, Ipv4Address nextHop) const
{
    return MakeRoute(device, address.GetLocal(), destination, nextHop);
}

void
Ports::Attach(Ptr<Ipv4L3Protocol> ip, const Ipv4RoutingProtocol* self)
{
    m_ip = ip;
    m_self = self;
}

void
Ports::Detach()
{
    if (m_uplink)
    {
        m_uplink->Close();
    }
    m_uplink = nullptr;
    m_ip = nullptr;
    m_ports.clear();
}

void
Ports::SetUplink(uint32_t interface, Ipv4Address nextHop, std::function<void()> onChange)
{
    CheckExists("the uplink", interface);
    if (m_uplink)
    {
        m_uplink->Abandon();
    }
    m_uplink = Create<Uplink>(m_ip, interface, nextHop, std::move(onChange));
}

void
Ports::SetUplinkSilent(bool isSilent)
{
    if (!std::exchange(m_isUplinkSilent, isSilent) && isSilent)
    {
        m_uplink->ReportSilence();
    }
}

void
Ports::Exclude(uint32_t interface)
{
    m_excluded.insert(interface);
}

void
Ports::Refresh()
{
    if (m_uplink)
    {
        m_uplink->Refresh();
    }
    const auto mayJoin = [this](uint32_t i) { return !IsUplink(i) && m_excluded.count(i) == 0; };
    // A gateway with a radio may have more wires than its uplink, and they lead to no MANET.
    bool radiosOnly = false;
    for (uint32_t i = 1; m_uplink && i < m_ip->GetNInterfaces(); i++)
    {
        radiosOnly |= mayJoin(i) && IsWifi(m_ip->GetNetDevice(i));
    }
    m_ports.clear();
    for (uint32_t i = 1; i < m_ip->GetNInterfaces(); i++)
    {
        if (m_ip->IsUp(i) && m_ip->GetNAddresses(i) > 0)
        {
            Ptr<NetDevice> device = m_ip->GetNetDevice(i);
            m_ports.push_back(
                {i, device, m_ip->GetAddress(i, 0), mayJoin(i) && (!radiosOnly || IsWifi(device))});
        }
    }
}

void
Ports::Check() const
{
    if (!m_uplink)
    {
        return;
    }
    const uint32_t node = m_ip->GetObject<Node>()->GetId();
    if (m_ip->GetNInterfaces() <= 2)
    {
        NS_FATAL_ERROR("aodv-gateway: the uplink of node "
                       << node
                       << " is its only interface; a gateway needs another one in the MANET");
    }
    const Ipv4Address nextHop = m_uplink->GetGivenNextHop();
    if (const Port* uplink = Find(m_uplink->GetIndex());
        uplink && !nextHop.IsAny() && uplink->device->NeedsArp() && !uplink->IsOnLink(nextHop))
    {
        NS_FATAL_ERROR("aodv-gateway: the uplink's next hop on node "
                       << node << " is " << nextHop << ", but must be in the subnet of "
                       << uplink->address.GetLocal() << "/"
                       << uplink->address.GetMask().GetPrefixLength());
    }
}

void
Ports::CheckExists(const char* role, uint32_t interface) const
{
    if (!m_ip)
    {
        NS_FATAL_ERROR("aodv-gateway: install the Internet stack before naming " << role);
    }
    if (const uint32_t count = m_ip->GetNInterfaces(); interface == 0 || interface >= count)
    {
        NS_FATAL_ERROR("aodv-gateway: "
                       << role << " of node " << m_ip->GetObject<Node>()->GetId()
                       << " is interface " << interface << ", but "
                       << (count > 1 ? "must be from 1 to " + std::to_string(count - 1)
                                     : "the node has only its loopback")
                       << " (an interface exists once it has been assigned an address)");
    }
}

const Ports::Port*
Ports::Find(uint32_t index) const
{
    return First(m_ports, [index](const Port& port) { return port.index == index; });
}

const Ports::Port*
Ports::Find(Ptr<const NetDevice> device) const
{
    return First(m_ports, [&device](const Port& port) { return port.device == device; });
}

const Ports::Port*
Ports::GetLinkedUplink() const
{
    return m_uplink && m_uplink->IsUp() ? Find(m_uplink->GetIndex()) : nullptr;
}

const Ports::Port*
Ports::GetUplink() const
{
    return m_isUplinkSilent ? nullptr : GetLinkedUplink();
}

const Ports::Port*
Ports::OnLink(Ipv4Address destination) const
{
    const Port* best = nullptr;
    for (const Port& port : m_ports)
    {
        if (port.IsOnLink(destination) && (!IsUplink(port.index) || Works(port)) &&
            (!best || port.address.GetMask().Get() > best->address.GetMask().Get()))
        {
            best = &port;
        }
    }
    return best;
}

const Ports::Port*
Ports::GetSource(Ipv4Address destination) const
{
    const Port* port = OnLink(destination);
    if (!port && m_uplink && m_uplink->IsAwaited())
    {
        // A connection keeps its address, and the wired side may know no way to the MANET's.
        port = Find(m_uplink->GetIndex());
    }
    return port ? port : First(m_ports, [](const Port& any) { return any.isManet; });
}

bool
Ports::HasWired() const
{
    return First(m_ports, [](const Port& port) { return !port.isManet; }) != nullptr;
}

Ptr<Ipv4Route>
Ports::WiredRoute(const Ipv4Header& header, Ptr<NetDevice> oif) const
{
    return AskSiblings(m_ip, m_self, header, oif, [this](const Ipv4Route& route) {
        const Port* port = Find(route.GetOutputDevice());
        return port && !port->isManet && Works(*port);
    });
}

Ptr<Ipv4Route>
Ports::UplinkRoute(const Ipv4Header& header) const
{
    const Port* uplink = GetUplink();
    if (!uplink)
    {
        return nullptr;
    }
    Ptr<Ipv4Route> known = WiredRoute(header, nullptr);
    if (known &&
        (m_uplink->GetGivenNextHop().IsAny() || known->GetOutputDevice() != uplink->device))
    {
        return known;
    }
    return ViaRouter(*uplink, header.GetDestination());
}

Ptr<Ipv4Route>
Ports::ProbeRoute(Ipv4Address host) const
{
    const Port* uplink = GetLinkedUplink();
    if (!uplink || uplink->IsOnLink(host))
    {
        return uplink ? uplink->Route(host) : nullptr;
    }
    Ipv4Header header;
    header.SetDestination(host);
    Ptr<Ipv4Route> known = AskSiblings(m_ip, m_self, header, nullptr, [&](const Ipv4Route& route) {
        return m_uplink->GetGivenNextHop().IsAny() && route.GetOutputDevice() == uplink->device;
    });
    return known ? known : ViaRouter(*uplink, host);
}

bool
Ports::IsUplink(uint32_t index) const
{
    return m_uplink && m_uplink->GetIndex() == index;
}

bool
Ports::Works(const Port& port) const
{
    return IsUplink(port.index) ? GetUplink() != nullptr : HasCarrier(port.device);
}

Ptr<Ipv4Route>
Ports::ViaRouter(const Port& uplink, Ipv4Address destination) const
{
    const auto nextHop = m_uplink->GetNextHop(destination);
    return nextHop ? uplink.Route(destination, *nextHop) : nullptr;
}

} // namespace aodvgw
} // namespace ns3
