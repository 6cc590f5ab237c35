// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_TRAFFIC_H
#define AODV_GATEWAY_SCENARIO_TRAFFIC_H

#include "aodv-gateway-scenario-routing.h"

#include "ns3/socket.h"

namespace ns3::aodvgw::scenario
{

/// Flow i sends from this port plus i, by which its packets are told apart.
constexpr uint16_t FIRST_FLOW_PORT = 10000;
/// Where UDP flows send to.
constexpr uint16_t UDP_SINK_PORT = 9;

/// Runs one flow at both of its ends, and keeps its counts.
class FlowDriver
{
  public:
    /// \p counts must stay where it is.
    static std::unique_ptr<FlowDriver> Make(const Stage& stage,
                                            const Routing& routing,
                                            uint32_t index,
                                            FlowCounts& counts);
    virtual ~FlowDriver() = default;

    uint32_t GetSourceId() const;
    /// The statistics have seen one of its packets leave the source, or arrive.
    virtual void OnSent() = 0;
    virtual void OnDelivered(Time age);

  protected:
    FlowDriver(const Stage& stage, uint32_t index, FlowCounts& counts);
    virtual void Start() = 0;
    bool IsMeasuring() const;

    const Plan& m_plan;
    const Flow& m_flow;
    FlowCounts& m_counts;
    uint16_t m_port;
    Ptr<Node> m_source;
    Ptr<Node> m_sink;
    Ipv4Address m_destination;
    Time m_stop;
};

} // namespace ns3::aodvgw::scenario

#endif
