// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_METER_H
#define AODV_GATEWAY_STATS_METER_H

#include "aodv-gateway-stats-delays.h"
#include "aodv-gateway-stats.h"

#include "ns3/ipv4-l3-protocol.h"

#include <set>
#include <vector>

namespace ns3::aodvgw
{

/// What the meters of all nodes add up for AodvGatewayStats.
struct Measurements
{
    Time start;
    std::set<uint32_t> relays;
    bool anyWifi{false};
    AodvGatewayStats::Observer onSent;
    AodvGatewayStats::Observer onDelivered;

    std::vector<bool> arrived; //!< One bit for each DataTag::id
    uint64_t refused{0};
    DelayHistogram delays;
    std::map<std::string, uint64_t> control;
    uint64_t controlBytes{0};
    uint64_t dataTransmissions{0};
    uint64_t dataBytes{0};
};

/// Listens to one node's IP layer.
class NodeMeter : public Object
{
  public:
    static TypeId GetTypeId();
    static void Install(Ptr<Node> node, std::shared_ptr<Measurements> measured);

  private:
    void Start();
    void OnSend(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t interface);
    void OnRefusal(const Ipv4Header& header);
    void OnDrop(const Ipv4Header& header,
                Ptr<const Packet> segment,
                Ipv4L3Protocol::DropReason reason,
                Ptr<Ipv4> ipv4,
                uint32_t interface);
    void OnTransmit(Ptr<const Packet> datagram, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnDeliver(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t interface);

    bool IsMeasuring() const;
    bool IsUnicast(Ipv4Address destination) const;
    bool IsRadio(uint32_t interface) const;

    std::shared_ptr<Measurements> m_measured;
    uint32_t m_node{0};
    Ipv4* m_ipv4{nullptr}; //!< Aggregated with this object, so it lives as long
};

} // namespace ns3::aodvgw

#endif
