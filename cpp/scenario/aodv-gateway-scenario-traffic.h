// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_TRAFFIC_H
#define AODV_GATEWAY_SCENARIO_TRAFFIC_H

#include "aodv-gateway-scenario-routing.h"

#include "ns3/aodv-gateway-stats-delays.h"
#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"

namespace ns3::aodvgw::scenario
{

class Records;

/// Flow i sends its data from this port plus i, by which its packets are told apart.
constexpr uint16_t FIRST_FLOW_PORT = 10000;
/// Where one-way UDP flows send to.
constexpr uint16_t UDP_SINK_PORT = 9;

/// The distributions to which all flows of a run add.
struct Timings
{
    DelayHistogram fetches;
    DelayHistogram roundTrips;
};

/// Runs one flow at both of its ends, and keeps its counts. The source is the end that begins.
class FlowDriver
{
  public:
    /// What a flow is made from. All but the stage must stay where it is.
    struct Parts
    {
        const Stage& stage;
        const Routing& routing;
        uint32_t index;
        FlowCounts& counts;
        Timings& timings;
        Records* records; //!< Null if nothing is recorded
    };

    static std::unique_ptr<FlowDriver> Make(const Parts& parts);
    virtual ~FlowDriver() = default;

    /// \return The node that generated one of its packets.
    uint32_t GetSenderId(const DataTag& tag) const;
    /// The statistics have seen one of its packets leave its sender, or arrive.
    virtual void OnSent() = 0;
    virtual void OnDelivered(Time age);
    /// Completes the counts at the end of the run.
    virtual void Finish();

  protected:
    explicit FlowDriver(const Parts& parts);
    /// The flow's time has come, whether or not its ends are on.
    virtual void Start() = 0;
    /// After the start: an end has gone off, or both are on again.
    virtual void Suspend();
    virtual void Resume();

    /// \return Whether the source is a host that can reach the sink only once that has asked.
    bool IsPulled() const;
    bool IsMeasuring() const;
    bool AreBothOn() const;
    bool AreBothPresent() const;
    static InetSocketAddress AnyAddress(uint16_t port);
    /// Counts payload that an application of the flow has received.
    void CountBytes(uint64_t bytes);
    /// Comes just before a packet that its socket may refuse.
    void Announce() const;

    const Plan& m_plan;
    const Flow& m_flow;
    const Presence& m_presence;
    FlowCounts& m_counts;
    uint16_t m_port;
    Ptr<Node> m_source;
    Ptr<Node> m_sink;
    Ipv4Address m_origin;
    Ipv4Address m_destination;
    Time m_stop;

  private:
    void Begin();
    void OnPresence();

    Records* m_records;
    bool m_begun{false};
    bool m_bothOn{true};
    /// In turn, the times at which both ends were there and at which one left.
    std::vector<double> m_meetings{0};
};

std::unique_ptr<FlowDriver> MakeUdpFlow(const FlowDriver::Parts& parts);
std::unique_ptr<FlowDriver> MakeEchoFlow(const FlowDriver::Parts& parts);
std::unique_ptr<FlowDriver> MakeBulkFlow(const FlowDriver::Parts& parts);
std::unique_ptr<FlowDriver> MakeFetchFlow(const FlowDriver::Parts& parts);

} // namespace ns3::aodvgw::scenario

#endif
