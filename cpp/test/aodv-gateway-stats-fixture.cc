// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-fixture.h"

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::aodvgw::test
{

namespace
{

void
Call(std::function<void()> body)
{
    body();
}

} // namespace

Lan::Lan(const std::string& routing, uint32_t count)
    : m_routing(routing),
      m_channel(CreateObjectWithAttributes<SimpleChannel>("Delay", TimeValue(MilliSeconds(3))))
{
    for (uint32_t node = 0; node < count; ++node)
    {
        AddNode();
        AddStack(node);
        AddInterface(node);
    }
}

Lan::~Lan()
{
    Simulator::Destroy();
}

Ptr<Node>
Lan::operator[](uint32_t node) const
{
    return m_nodes.Get(node);
}

Ptr<Ipv4>
Lan::Ip(uint32_t node) const
{
    return m_nodes.Get(node)->GetObject<Ipv4>();
}

Ipv4Address
Lan::Address(uint32_t node)
{
    return Ipv4Address(Ipv4Address("10.7.0.1").Get() + node);
}

void
Lan::AddNode()
{
    m_nodes.Create(1);
}

void
Lan::AddStack(uint32_t node)
{
    const AodvGatewayHelper ours;
    const AodvHelper aodv;
    const OlsrHelper olsr;
    const Ipv4StaticRoutingHelper fixed;
    Ipv4ListRoutingHelper list;
    list.Add(ours, 5);
    list.Add(fixed, 0);
    const std::map<std::string, const Ipv4RoutingHelper*> helpers{{"ours", &ours},
                                                                  {"ours in a list", &list},
                                                                  {"aodv", &aodv},
                                                                  {"olsr", &olsr},
                                                                  {"static", &fixed}};
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(*helpers.at(m_routing));
    stack.Install(m_nodes.Get(node));
}

void
Lan::AddInterface(uint32_t node)
{
    const auto device = SimpleNetDeviceHelper().Install(m_nodes.Get(node), m_channel).Get(0);
    const uint32_t interface = Ip(node)->AddInterface(device);
    Ip(node)->AddAddress(interface, {Address(node), Ipv4Mask("255.255.255.0")});
    Ip(node)->SetUp(interface);
}

void
At(double time, std::function<void()> body)
{
    Simulator::Schedule(Seconds(time) - Now(), &Call, body);
}

void
RunUntil(double time)
{
    Simulator::Stop(Seconds(time) - Now());
    Simulator::Run();
}

Ptr<Socket>
UdpSocket(Ptr<Node> node, uint16_t port)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    return socket;
}

std::string
Printed(const AodvGatewayStats& stats)
{
    std::ostringstream line;
    line << stats;
    return line.str();
}

} // namespace ns3::aodvgw::test
