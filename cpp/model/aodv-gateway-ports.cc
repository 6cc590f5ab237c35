// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-ports.h"

#include "internal/aodv-gateway-link.h"
#include "internal/aodv-gateway-siblings.h"

#include "ns3/channel.h"
#include "ns3/node.h"

#include <algorithm>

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
    m_ip = nullptr;
    m_ports.clear();
}

void
Ports::SetUplink(uint32_t interface, Ipv4Address nextHop)
{
    CheckExists("the uplink", interface);
    m_uplink = interface;
    m_nextHop = nextHop;
}

void
Ports::Exclude(uint32_t interface)
{
    m_excluded.insert(interface);
}

void
Ports::Refresh()
{
    const auto mayJoin = [this](uint32_t i) { return i != m_uplink && m_excluded.count(i) == 0; };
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
    if (const Port* uplink = Find(*m_uplink);
        uplink && !m_nextHop.IsAny() && uplink->device->NeedsArp() && !uplink->IsOnLink(m_nextHop))
    {
        NS_FATAL_ERROR("aodv-gateway: the uplink's next hop on node "
                       << node << " is " << m_nextHop << ", but must be in the subnet of "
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
Ports::GetUplink() const
{
    return First(m_ports, [this](const Port& port) {
        return port.index == m_uplink && port.device->IsLinkUp();
    });
}

const Ports::Port*
Ports::OnLink(Ipv4Address destination) const
{
    const Port* best = nullptr;
    for (const Port& port : m_ports)
    {
        if (port.IsOnLink(destination) &&
            (!best || port.address.GetMask().Get() > best->address.GetMask().Get()))
        {
            best = &port;
        }
    }
    return best;
}

const Ports::Port*
Ports::FirstInManet() const
{
    return First(m_ports, [](const Port& port) { return port.isManet; });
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
        return port && !port->isManet && port->device->IsLinkUp();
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
    if (known && (m_nextHop.IsAny() || known->GetOutputDevice() != uplink->device))
    {
        return known;
    }
    const auto nextHop = m_nextHop.IsAny() ? InferNextHop(*uplink) : m_nextHop;
    if (!nextHop)
    {
        NS_FATAL_ERROR("aodv-gateway: gateway node "
                       << m_ip->GetObject<Node>()->GetId() << " has no route to "
                       << header.GetDestination()
                       << " and shares its uplink with several routers; give SetGateway the next "
                          "hop, or give the node static or global routing");
    }
    return uplink->Route(header.GetDestination(), *nextHop);
}

/// The next hop is plain if the link needs no ARP, or just one other node on it can be a router.
std::optional<Ipv4Address>
Ports::InferNextHop(const Port& uplink) const
{
    if (!uplink.device->NeedsArp())
    {
        return Ipv4Address::GetAny();
    }
    std::vector<Ipv4Address> routers;
    Ptr<Channel> channel = uplink.device->GetChannel();
    for (size_t i = 0; channel && i < channel->GetNDevices(); i++)
    {
        Ptr<NetDevice> device = channel->GetDevice(i);
        Ptr<Ipv4> ip = device->GetNode()->GetObject<Ipv4>();
        const int32_t index = ip ? ip->GetInterfaceForDevice(device) : -1;
        const bool isOfTheManet =
            static_cast<bool>(device->GetNode()->GetObject<Object>(m_self->GetInstanceTypeId()));
        const bool leadsOn =
            index >= 0 && (ip->GetNInterfaces() > 2 || channel->GetNDevices() == 2);
        if (device != uplink.device && leadsOn && !isOfTheManet && ip->GetNAddresses(index) > 0)
        {
            routers.push_back(ip->GetAddress(index, 0).GetLocal());
        }
    }
    if (routers.size() > 1)
    {
        return std::nullopt;
    }
    return routers.empty() ? Ipv4Address::GetAny() : routers.front();
}

} // namespace aodvgw
} // namespace ns3
