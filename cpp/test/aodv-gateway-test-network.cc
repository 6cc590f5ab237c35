// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-test-network.h"

#define AODV_GATEWAY_COMPAT_WIFI
#include "ns3/aodv-gateway-compat.h"
#include "ns3/aodv-helper.h"
#include "ns3/boolean.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>

namespace ns3::aodvgw::test
{

namespace
{

constexpr double PATH_LOSS = 60;
constexpr double SILENCE = 1000;

WifiHelper
Wifi(const Options& options)
{
    const std::map<std::string, std::tuple<WifiStandard, const char*, const char*>> standards{
        {"a", {WIFI_STANDARD_80211a, "OfdmRate12Mbps", "OfdmRate6Mbps"}},
        {"b", {WIFI_STANDARD_80211b, "DsssRate2Mbps", "DsssRate1Mbps"}},
        {"g", {WIFI_STANDARD_80211g, "ErpOfdmRate12Mbps", "ErpOfdmRate6Mbps"}},
        {"n", {compat::STANDARD_N, "HtMcs1", "HtMcs0"}},
        {"ax", {compat::STANDARD_AX, "HeMcs1", "HeMcs0"}},
    };
    const auto& [standard, data, control] = standards.at(options.standard);
    WifiHelper wifi;
    wifi.SetStandard(standard);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(data),
                                 "ControlMode",
                                 StringValue(control),
                                 "RtsCtsThreshold",
                                 UintegerValue(options.rtsCts ? 0 : 65535));
    return wifi;
}

Ptr<Ipv4StaticRouting>
StaticRouting(Ptr<Node> node)
{
    return Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
}

} // namespace

Layout
Line(uint32_t nodes)
{
    Layout layout;
    for (uint32_t i = 0; i < nodes; i++)
    {
        layout.emplace_back(i, 0);
    }
    return layout;
}

uint32_t
Message::Word(size_t offset) const
{
    return Ipv4Address::Deserialize(&bytes.at(offset + 3) - 3).Get();
}

Network::Network(const Layout& layout, const Options& options)
    : m_options(options),
      m_loss(CreateObject<MatrixPropagationLossModel>())
{
    m_loss->SetDefaultLoss(PATH_LOSS);
    m_loss->SetNext(
        CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(100)));
    for (const auto& [name, value] : options.attributes)
    {
        routing.Set(name, StringValue(value));
    }
    nodes.Create(layout.size());
    std::vector<uint32_t> all;
    for (const auto& [x, y] : layout)
    {
        const uint32_t node = all.emplace_back(all.size());
        nodes.Get(node)->AggregateObject(CreateObject<ConstantVelocityMobilityModel>());
        MoveTo(node, x, y);
        InstallStack(node);
        Watch(node);
    }
    AddRadios(all, "10.1.0.0");
}

Network::~Network()
{
    Simulator::Destroy();
    Ipv4AddressGenerator::Reset();
}

void
Network::InstallStack(uint32_t node)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    Ipv4ListRoutingHelper list;
    list.Add(routing, m_options.stack == Stack::BELOW_STATIC ? -5 : 5);
    list.Add(Ipv4StaticRoutingHelper(), 0);
    if (m_options.stack == Stack::WITH_GLOBAL)
    {
        list.Add(Ipv4GlobalRoutingHelper(), -10);
    }

    if (m_options.stock.count(node))
    {
        AodvHelper stock;
        for (const auto& [name, value] : m_options.attributes)
        {
            stock.Set(name, StringValue(value));
        }
        stack.SetRoutingHelper(stock);
        stack.Install(nodes.Get(node));
        m_stream += stock.AssignStreams(nodes.Get(node), m_stream);
    }
    else
    {
        if (m_options.silent.count(node) == 0)
        {
            m_options.stack == Stack::ALONE ? stack.SetRoutingHelper(routing)
                                            : stack.SetRoutingHelper(list);
        }
        stack.Install(nodes.Get(node));
        m_stream += routing.AssignStreams(nodes.Get(node), m_stream);
    }
    m_stream += stack.AssignStreams(nodes.Get(node), m_stream);
}

void
Network::Watch(uint32_t node)
{
    Ptr<RoutingProtocol> protocol = Protocol(node);
    if (!protocol)
    {
        return;
    }
    Trace<Ptr<const Packet>, MessageKind, Ipv4Address>(
        protocol,
        "Tx",
        [this, node](auto packet, auto kind, auto) {
            std::vector<uint8_t> bytes(packet->GetSize());
            packet->CopyData(bytes.data(), bytes.size());
            messages.push_back({Now().GetSeconds(), node, kind, bytes});
        });
    Trace<Ptr<const Packet>, const Ipv4Header&, DropReason>(
        protocol,
        "Drop",
        [this](auto, const auto&, auto reason) { drops[reason]++; });
    Trace<Ipv4Address, Ipv4Address>(protocol, "GatewayChange", [this, node](auto, auto to) {
        if (!to.IsAny())
        {
            const auto [last, isFirst] = m_lastGateway.emplace(node, to);
            handoffs[node] += !isFirst && last->second != to;
            last->second = to;
        }
    });
}

NetDeviceContainer
Network::AddRadios(const std::vector<uint32_t>& members, const char* subnet)
{
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(m_loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(m_options.qos));
    WifiHelper wifi = Wifi(m_options);

    NetDeviceContainer radios;
    for (uint32_t node : members)
    {
        radios.Add(wifi.Install(phy, mac, nodes.Get(node)));
    }
    m_stream += wifi.AssignStreams(radios, m_stream);
    Ipv4AddressHelper(subnet, "255.255.0.0").Assign(radios);
    if (!m_options.queueDisc)
    {
        TrafficControlHelper().Uninstall(radios);
    }
    return radios;
}

void
Network::AddInternet(const std::vector<uint32_t>& gateways)
{
    router = CreateObject<Node>();
    host = CreateObject<Node>();
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(NodeContainer(router, host));
    m_stream += stack.AssignStreams(NodeContainer(router, host), m_stream);

    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue(m_options.wireRate));
    wire.SetChannelAttribute("Delay", StringValue("2ms"));
    CsmaHelper lan;
    lan.SetChannelAttribute("DataRate", StringValue("100Mbps"));
    Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(wire.Install(router, host));

    Ipv4AddressHelper addresses("172.16.0.0", "255.255.255.0");
    for (uint32_t gateway : gateways)
    {
        const NodeContainer ends(nodes.Get(gateway), router);
        const auto devices = m_options.csmaUplinks ? lan.Install(ends) : wire.Install(ends);
        m_stream += lan.AssignStreams(devices, m_stream);
        const auto uplink = addresses.Assign(devices);
        addresses.NewNetwork();
        routing.SetGateway(nodes.Get(gateway), uplink.Get(0).second);
        Trace<Ptr<const Packet>, Ptr<Ipv4>, uint32_t>(
            Ip(gateway),
            "Tx",
            [this, gateway, index = uplink.Get(0).second](auto, auto, auto interface) {
                uplinked[gateway] += interface == index;
            });
        if (gateway == gateways.front() && m_options.stack != Stack::WITH_GLOBAL)
        {
            StaticRouting(router)->AddNetworkRouteTo("10.0.0.0",
                                                     "255.0.0.0",
                                                     uplink.GetAddress(0),
                                                     uplink.Get(1).second);
        }
    }
    if (m_options.stack == Stack::WITH_GLOBAL)
    {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }
    else
    {
        StaticRouting(host)->SetDefaultRoute("192.0.2.1", 1);
    }
}

Ptr<HomeAgent>
Network::AddHomeAgent(uint32_t mobile)
{
    return routing.InstallHomeAgent(router, nodes.Get(mobile));
}

Ptr<Node>
Network::operator[](uint32_t node) const
{
    return nodes.Get(node);
}

Ptr<RoutingProtocol>
Network::Protocol(uint32_t node) const
{
    return nodes.Get(node)->GetObject<RoutingProtocol>();
}

Ptr<Ipv4>
Network::Ip(uint32_t node) const
{
    return nodes.Get(node)->GetObject<Ipv4>();
}

Ipv4Address
Network::Address(uint32_t node) const
{
    return Ip(node)->GetAddress(1, 0).GetLocal();
}

std::string
Network::Table(uint32_t node) const
{
    std::ostringstream text;
    Ip(node)->GetRoutingProtocol()->PrintRoutingTable(Create<OutputStreamWrapper>(&text));
    return text.str();
}

void
Network::SetHeard(uint32_t from, uint32_t to, bool isHeard)
{
    m_loss->SetLoss(nodes.Get(from)->GetObject<MobilityModel>(),
                    nodes.Get(to)->GetObject<MobilityModel>(),
                    isHeard ? PATH_LOSS : SILENCE,
                    false);
}

void
Network::SetLink(uint32_t a, uint32_t b, bool isUp)
{
    SetHeard(a, b, isUp);
    SetHeard(b, a, isUp);
}

void
Network::MoveTo(uint32_t node, double x, double y)
{
    nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({x * STEP, y * STEP, 0});
}

void
Network::Drive(uint32_t node, double speed)
{
    nodes.Get(node)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({speed * STEP, 0, 0});
}

void
Network::PutRadioToSleep(uint32_t node)
{
    DynamicCast<WifiNetDevice>(Ip(node)->GetNetDevice(1))->GetPhy()->SetSleepMode();
}

void
Network::Say(uint32_t node, const std::vector<uint8_t>& bytes)
{
    auto socket = Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), AODV_PORT));
    socket->SendTo(Create<Packet>(bytes.data(), bytes.size()),
                   0,
                   InetSocketAddress(Ipv4Address::GetBroadcast(), AODV_PORT));
    socket->Close();
}

void
Network::RunUntil(double time)
{
    Simulator::Stop(Seconds(time) - Now());
    Simulator::Run();
}

uint32_t
Network::Sent(MessageKind kind, double since) const
{
    return std::count_if(messages.begin(), messages.end(), [&](const Message& message) {
        return message.kind == kind && message.time >= since;
    });
}

uint32_t
Network::SentBy(uint32_t node, MessageKind kind, double since) const
{
    return std::count_if(messages.begin(), messages.end(), [&](const Message& message) {
        return message.node == node && message.kind == kind && message.time >= since;
    });
}

} // namespace ns3::aodvgw::test
