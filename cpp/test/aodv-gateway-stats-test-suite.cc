// SPDX-License-Identifier: GPL-2.0-only

// AodvGatewayStats in studies that use ns-3's own applications and know nothing of it.

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-gateway-stats-delays.h"
#include "ns3/aodv-gateway-stats.h"
#include "ns3/aodv-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/uinteger.h"

#include <sstream>

namespace ns3::aodvgw
{

namespace
{

constexpr uint16_t PORT = 9;
const Ipv4Address SECOND_NODE("10.7.0.2");

/// Two nodes on one medium whose delay is 3 ms.
NodeContainer
MakePair(const Ipv4RoutingHelper& routing)
{
    NodeContainer nodes;
    nodes.Create(2);
    SimpleNetDeviceHelper medium;
    medium.SetChannelAttribute("Delay", TimeValue(MilliSeconds(3)));
    const auto devices = medium.Install(nodes);
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    Ipv4AddressHelper("10.7.0.0", "255.255.255.0").Assign(devices);
    return nodes;
}

/// Sends ten packets a second, from 0.1 s to 10 s.
void
SendSteadily(Ptr<Node> node, Ipv4Address to)
{
    OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(to, PORT));
    source.SetConstantRate(DataRate(8000), 100);
    source.Install(node).Stop(Seconds(10.05));
}

Ptr<PacketSink>
Listen(Ptr<Node> node)
{
    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), PORT));
    return DynamicCast<PacketSink>(sink.Install(node).Get(0));
}

/// A test case that ends its own simulation.
class StatsTest : public TestCase
{
  protected:
    using TestCase::TestCase;

    void Simulate()
    {
        m_stats.InstallAll();
        Simulator::Stop(Seconds(12));
        Simulator::Run();
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
    }

    AodvGatewayStats m_stats;
};

template <typename Helper>
class CountsAnEchoBothWays : public StatsTest
{
  public:
    CountsAnEchoBothWays(const std::string& routing, const std::string& hello)
        : StatsTest("counts an echo both ways, and no broadcast, under " + routing),
          m_hello(hello)
    {
    }

  private:
    void DoRun() override
    {
        const auto nodes = MakePair(Helper());
        UdpEchoServerHelper(PORT + 1).Install(nodes.Get(1));
        UdpEchoClientHelper client(SECOND_NODE, PORT + 1);
        client.SetAttribute("MaxPackets", UintegerValue(4));
        client.Install(nodes.Get(0)).Start(Seconds(7));
        SendSteadily(nodes.Get(0), Ipv4Address("10.7.0.255"));
        Simulate();

        NS_TEST_ASSERT_MSG_EQ(m_stats.GetGenerated(), 8, "four requests and four answers");
        NS_TEST_ASSERT_MSG_EQ(m_stats.GetDelivered(), 8, "the medium loses nothing");
        NS_TEST_EXPECT_MSG_EQ(m_stats.GetDataTransmissions(), 8, "each goes one hop");
        NS_TEST_EXPECT_MSG_EQ_TOL(m_stats.GetDelayQuantile(0.5)->GetSeconds(),
                                  0.003,
                                  3e-6,
                                  "the medium's delay");
        NS_TEST_EXPECT_MSG_GT(m_stats.GetControlPacketsByKind()[m_hello],
                              4,
                              "hellos are control traffic");
        NS_TEST_EXPECT_MSG_EQ(*m_stats.GetNco(),
                              m_stats.GetControlPackets() / 8.0,
                              "control over delivered");
    }

    std::string m_hello;
};

class CountsWhatOlsrRefuses : public StatsTest
{
  public:
    CountsWhatOlsrRefuses()
        : StatsTest("counts the packets that OLSR refuses before it has converged")
    {
    }

  private:
    void DoRun() override
    {
        const auto nodes = MakePair(OlsrHelper());
        SendSteadily(nodes.Get(0), SECOND_NODE);
        const auto sink = Listen(nodes.Get(1));
        Simulate();

        NS_TEST_EXPECT_MSG_EQ(m_stats.GetGenerated(), 100, "ten a second");
        NS_TEST_EXPECT_MSG_GT(m_stats.GetRefused(), 10, "OLSR needs two hellos for a route");
        NS_TEST_EXPECT_MSG_EQ(m_stats.GetDelivered(),
                              100 - m_stats.GetRefused(),
                              "the rest arrive");
        NS_TEST_EXPECT_MSG_EQ(m_stats.GetDelivered() * 100, sink->GetTotalRx(), "the sink agrees");
        const auto routing = nodes.Get(0)->GetObject<Ipv4>()->GetRoutingProtocol();
        NS_TEST_EXPECT_MSG_EQ(Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(routing),
                              nodes.Get(0)->GetObject<olsr::RoutingProtocol>(),
                              "the study still finds its routing");
    }
};

class CountsADuplicateOnce : public StatsTest
{
  public:
    CountsADuplicateOnce()
        : StatsTest("counts a duplicate once, and nothing before the start time")
    {
    }

  private:
    static void Repeat(Ptr<Node> receiver,
                       Ptr<const Packet> packet,
                       Ptr<Ipv4> /* ipv4 */,
                       uint32_t /* interface */)
    {
        const auto ipv4 = receiver->GetObject<Ipv4L3Protocol>();
        const auto device = ipv4->GetNetDevice(1);
        Simulator::Schedule(MilliSeconds(50),
                            &Ipv4L3Protocol::Receive,
                            ipv4,
                            device,
                            packet->Copy(),
                            Ipv4L3Protocol::PROT_NUMBER,
                            device->GetAddress(),
                            device->GetAddress(),
                            NetDevice::PACKET_HOST);
    }

    void DoRun() override
    {
        Ipv4ListRoutingHelper routing;
        routing.Add(Ipv4StaticRoutingHelper(), 0);
        const auto nodes = MakePair(routing);
        const auto sender = nodes.Get(0)->GetObject<Ipv4>();
        sender->TraceConnectWithoutContext("Tx", MakeBoundCallback(&Repeat, nodes.Get(1)));
        SendSteadily(nodes.Get(0), SECOND_NODE);
        const auto sink = Listen(nodes.Get(1));
        m_stats.SetStartTime(Seconds(4.05));
        Simulate();

        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 2 * 100 * 100, "every packet came twice");
        std::ostringstream line;
        line << m_stats;
        NS_TEST_EXPECT_MSG_EQ(line.str(),
                              "IPDR 100.0% (60 of 60), delay 3.0 ms, NCO 0.000\n",
                              "the first copy counts");
        NS_TEST_EXPECT_MSG_EQ(static_cast<bool>(Ipv4StaticRoutingHelper().GetStaticRouting(sender)),
                              true,
                              "the study still finds the members of its list");
    }
};

class FindsQuantiles : public TestCase
{
  public:
    FindsQuantiles()
        : TestCase("finds quantiles to within 0.1%")
    {
    }

  private:
    void DoRun() override
    {
        DelayHistogram delays;
        NS_TEST_EXPECT_MSG_EQ((delays.GetMean() || delays.GetQuantile(0.5)),
                              false,
                              "nothing has no delay");
        for (int ms = 100; ms >= 1; --ms)
        {
            delays.Add(MilliSeconds(ms));
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(delays.GetMean()->GetSeconds(),
                                  0.0505,
                                  1e-9,
                                  "the mean is exact");
        for (const auto& [fraction, ms] :
             {std::pair{0.0, 1}, {0.07, 7}, {0.5, 50}, {0.95, 95}, {1.0, 100}})
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(delays.GetQuantile(fraction)->GetSeconds(),
                                      ms * 1e-3,
                                      ms * 1e-6,
                                      "at " << fraction);
        }
    }
};

class StatsTestSuite : public TestSuite
{
  public:
    StatsTestSuite()
        : TestSuite("aodv-gateway-stats")
    {
        AddTestCase(new CountsAnEchoBothWays<AodvGatewayHelper>("this module", "hello"));
        AddTestCase(new CountsAnEchoBothWays<AodvHelper>("ns-3's AODV", "hello"));
        AddTestCase(new CountsAnEchoBothWays<OlsrHelper>("OLSR", "olsr"));
        AddTestCase(new CountsWhatOlsrRefuses);
        AddTestCase(new CountsADuplicateOnce);
        AddTestCase(new FindsQuantiles);
    }
} g_statsTestSuite;

} // namespace

} // namespace ns3::aodvgw
