// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-router.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/output-stream-wrapper.h"

#include <map>
#include <unordered_map>
#include <unordered_set>

namespace ns3::aodvgw::scenario::router
{

namespace
{

/// The longest prefix wins. A router's own interfaces never go down.
class Table : public Ipv4RoutingProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::aodvgw::ScenarioRouter")
                                .SetParent<Ipv4RoutingProtocol>()
                                .SetGroupName("AodvGateway");
        return tid;
    }

    void Set(Ipv4Address network, Ipv4Mask mask, Ipv4Address nextHop, uint32_t interface)
    {
        const auto route = Create<Ipv4Route>();
        route->SetDestination(network);
        route->SetSource(m_ipv4->GetAddress(interface, 0).GetLocal());
        route->SetGateway(nextHop);
        route->SetOutputDevice(m_ipv4->GetNetDevice(interface));
        m_routes[mask.Get()][network.CombineMask(mask).Get()] = route;
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> /* packet */,
                               const Ipv4Header& header,
                               Ptr<NetDevice> /* device */,
                               Socket::SocketErrno& error) override
    {
        const auto route = Find(header.GetDestination());
        error = route ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
        return route;
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    compat::RouteInputArg<UnicastForwardCallback> forward,
                    compat::RouteInputArg<MulticastForwardCallback> /* multicast */,
                    compat::RouteInputArg<LocalDeliverCallback> deliver,
                    compat::RouteInputArg<ErrorCallback> /* fail */) override
    {
        const Ipv4Address to = header.GetDestination();
        if (m_own.count(to.Get()) > 0 || to.IsBroadcast() || to.IsMulticast())
        {
            deliver(packet, header, m_ipv4->GetInterfaceForDevice(device));
            return true;
        }
        const auto route = Find(to);
        if (route)
        {
            forward(route, packet, header);
        }
        return PeekPointer(route) != nullptr;
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_own.insert(address.GetLocal().Get());
        Set(address.GetLocal(), address.GetMask(), Ipv4Address::GetAny(), interface);
    }

    void NotifyInterfaceUp(uint32_t) override
    {
    }

    void NotifyInterfaceDown(uint32_t) override
    {
    }

    void NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress) override
    {
    }

    void SetIpv4(Ptr<Ipv4> ipv4) override
    {
        m_ipv4 = PeekPointer(ipv4);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit) const override
    {
        *stream->GetStream() << "A router of the scenario" << std::endl;
    }

  private:
    void DoDispose() override
    {
        m_routes.clear();
        Ipv4RoutingProtocol::DoDispose();
    }

    Ptr<Ipv4Route> Find(Ipv4Address destination) const
    {
        for (const auto& [mask, routes] : m_routes)
        {
            if (const auto found = routes.find(destination.Get() & mask); found != routes.end())
            {
                return found->second;
            }
        }
        return nullptr;
    }

    Ipv4* m_ipv4{nullptr}; //!< It owns this table
    std::unordered_set<uint32_t> m_own;
    /// By mask, the longest first, and then by network.
    std::map<uint32_t, std::unordered_map<uint32_t, Ptr<Ipv4Route>>, std::greater<>> m_routes;
};

bool
Receive(Ipv4L3Protocol* ipv4,
        Ptr<NetDevice> device,
        Ptr<const Packet> packet,
        uint16_t protocol,
        const Address& from)
{
    ipv4->Receive(device, packet, protocol, from, device->GetAddress(), NetDevice::PACKET_HOST);
    return true;
}

} // namespace

void
Install(Ptr<Node> node)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(node);
    const auto table = CreateObject<Table>();
    node->GetObject<Ipv4>()->SetRoutingProtocol(table);
    // To find it again: the statistics put a protocol of their own in front of it.
    node->AggregateObject(table);
}

void
Attach(Ptr<NetDevice> device)
{
    const auto ipv4 = device->GetNode()->GetObject<Ipv4L3Protocol>();
    device->SetReceiveCallback(MakeBoundCallback(&Receive, PeekPointer(ipv4)));
}

void
SetRoute(Ptr<NetDevice> device, Ipv4Address network, Ipv4Mask mask, Ipv4Address nextHop)
{
    const auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    ipv4->GetObject<Table>()->Set(network, mask, nextHop, ipv4->GetInterfaceForDevice(device));
}

} // namespace ns3::aodvgw::scenario::router
