// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_TEST_NETWORK_H
#define AODV_GATEWAY_TEST_NETWORK_H

// A small MANET on real Wi-Fi, with a wired side if wanted, built as a study would build it.

#include "aodv-gateway-test-traffic.h"

#include "ns3/aodv-gateway-helper.h"
#include "ns3/net-device-container.h"
#include "ns3/vector.h"

#include <map>
#include <set>
#include <vector>

namespace ns3
{

class MatrixPropagationLossModel;

namespace aodvgw::test
{

/// Radios reach 100 m, so on a grid of this spacing each hears the four nodes next to it.
constexpr double STEP = 80;

/// Positions in steps.
using Layout = std::vector<std::pair<double, double>>;

Layout Line(uint32_t nodes);

/// Node 0 reaches node 3 through either 1 or 2.
inline const Layout DIAMOND{{0, 0}, {1, 0.4}, {1, -0.4}, {2, 0}};

enum class Stack
{
    ALONE,
    ABOVE_STATIC,
    BELOW_STATIC,
    WITH_GLOBAL, //!< global routing on the gateways and the wired side
};

struct Options
{
    std::map<std::string, std::string> attributes{};
    Stack stack{Stack::ALONE};
    std::string standard{"b"};
    bool qos{false};
    bool rtsCts{false};
    bool queueDisc{true};
    bool csmaUplinks{false};
    std::string wireRate{"10Mbps"};
    std::set<uint32_t> stock{};  //!< nodes that run ns-3's AODV
    std::set<uint32_t> silent{}; //!< nodes that run no AODV at all, and only say what they are told
};

/// A control message that one of our nodes sent.
struct Message
{
    double time;
    uint32_t node;
    MessageKind kind;
    std::vector<uint8_t> bytes;

    uint32_t Word(size_t offset) const;
};

class Network
{
  public:
    /// Node i gets the address 10.1.0.i+1.
    explicit Network(const Layout& layout, const Options& options = {});
    ~Network();

    Ptr<Node> operator[](uint32_t node) const;
    Ptr<RoutingProtocol> Protocol(uint32_t node) const;
    Ptr<Ipv4> Ip(uint32_t node) const;
    Ipv4Address Address(uint32_t node) const;
    std::string Table(uint32_t node) const;

    /// Gives nodes a further radio each, on a channel of their own.
    NetDeviceContainer AddRadios(const std::vector<uint32_t>& members, const char* subnet);
    /// Wires gateways to a router, with a host behind it. The MANET's prefix leads to the first.
    void AddInternet(const std::vector<uint32_t>& gateways);
    /// After AddInternet: makes the router the home agent of \p mobile.
    Ptr<HomeAgent> AddHomeAgent(uint32_t mobile);

    /// Frames of \p from no longer reach \p to, or do again.
    void SetHeard(uint32_t from, uint32_t to, bool isHeard);
    void SetLink(uint32_t a, uint32_t b, bool isUp);
    void MoveTo(uint32_t node, double x, double y);
    /// Sets a node going along the x axis, in steps a second.
    void Drive(uint32_t node, double speed);
    /// Nothing leaves the node's queues from now on.
    void PutRadioToSleep(uint32_t node);
    /// Makes a silent node broadcast a message on AODV's port.
    void Say(uint32_t node, const std::vector<uint8_t>& bytes);

    /// Simulates up to \p time.
    void RunUntil(double time);

    uint32_t Sent(MessageKind kind, double since = 0) const;
    uint32_t SentBy(uint32_t node, MessageKind kind, double since = 0) const;

    AodvGatewayHelper routing;
    NodeContainer nodes;
    Ptr<Node> router;
    Ptr<Node> host;
    const Ipv4Address hostAddress{"192.0.2.2"};
    std::vector<Message> messages;
    std::map<DropReason, uint32_t> drops;
    std::map<uint32_t, uint32_t> handoffs; //!< changes from one gateway to another, by node
    std::map<uint32_t, uint32_t> uplinked; //!< IP packets that left on an uplink, by gateway

  private:
    void InstallStack(uint32_t node);
    void Watch(uint32_t node);

    Options m_options;
    Ptr<MatrixPropagationLossModel> m_loss;
    int64_t m_stream{0};
    std::map<uint32_t, Ipv4Address> m_lastGateway;
};

} // namespace aodvgw::test
} // namespace ns3

#endif // AODV_GATEWAY_TEST_NETWORK_H
