// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_FIXTURE_H
#define AODV_GATEWAY_STATS_FIXTURE_H

// What the cases share that hold AodvGatewayStats against the applications' own counts.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-traffic.h"

#include "ns3/aodv-gateway-stats.h"
#include "ns3/ipv4.h"
#include "ns3/node-container.h"

namespace ns3
{

class SimpleChannel;

namespace aodvgw::test
{

inline const std::vector<std::string> ROUTINGS{"ours", "ours in a list", "aodv", "olsr", "static"};

/// Nodes on one medium that takes 3 ms and loses nothing. Node i has the address 10.7.0.i+1.
class Lan
{
  public:
    /// \p routing is one of ROUTINGS.
    explicit Lan(const std::string& routing, uint32_t count = 2);
    ~Lan();

    Ptr<Node> operator[](uint32_t node) const;
    Ptr<Ipv4> Ip(uint32_t node) const;
    static Ipv4Address Address(uint32_t node);

    /// The steps that make a member, which a study may take at different times.
    void AddNode();
    void AddStack(uint32_t node);
    void AddInterface(uint32_t node);

  private:
    std::string m_routing;
    NodeContainer m_nodes;
    Ptr<SimpleChannel> m_channel;
};

/// Runs \p body at \p time, within the simulation.
void At(double time, std::function<void()> body);
void RunUntil(double time);

Ptr<Socket> UdpSocket(Ptr<Node> node, uint16_t port);
std::string Printed(const AodvGatewayStats& stats);

} // namespace aodvgw::test
} // namespace ns3

/// The applications sent \p sent packets and got \p received, duplicates included.
#define EXPECT_COUNTS(stats, sent, received)                                                       \
    EXPECT(stats.GetProblem(), ==, "");                                                            \
    EXPECT(stats.GetGenerated(), ==, static_cast<uint64_t>(sent));                                 \
    EXPECT(stats.GetDelivered() + stats.GetDuplicates(), ==, static_cast<uint64_t>(received))

#endif
