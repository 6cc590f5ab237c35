// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_METER_H
#define AODV_GATEWAY_STATS_METER_H

#include "aodv-gateway-stats-census.h"
#include "aodv-gateway-stats-contents.h"

#include "ns3/aodv-gateway-types.h"
#include "ns3/ipv4-l3-protocol.h"

#include <set>
#include <vector>

namespace ns3::aodvgw
{

/// Listens to one node's IP layer.
class NodeMeter : public Object
{
  public:
    static TypeId GetTypeId();
    /// \p ipv4 need not belong to a node yet.
    static void Install(Ptr<Ipv4> ipv4, std::shared_ptr<Census> census);

  private:
    /// A data packet that passed, for what follows from it within the same event.
    struct Passage
    {
        bool IsNow() const;

        uint64_t id{DataTag::UNCOUNTED};
        uint64_t event{0};
        uint32_t interface {
            0
        };
    };

    void NotifyNewAggregate() override;
    void Start();
    void WatchRouting();

    void OnSend(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t interface);
    void OnRefusal(Ptr<const Packet> payload, const Ipv4Header& header);
    void OnDrop(const Ipv4Header& header,
                Ptr<const Packet> segment,
                Ipv4L3Protocol::DropReason reason,
                Ptr<Ipv4> ipv4,
                uint32_t interface);
    void OnModuleDrop(Ptr<const Packet> payload, const Ipv4Header& header, DropReason reason);
    void OnTransmit(Ptr<const Packet> datagram, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnReceive(Ptr<const Packet> datagram, Ptr<Ipv4> ipv4, uint32_t interface);
    void OnDeliver(const Ipv4Header& header, Ptr<const Packet> segment, uint32_t interface);

    void Generate(const Ipv4Header& header, Packet& segment, bool isRefused);
    void NoteIcmp(const Packet& message);
    void NoteBroadcastAddresses();
    bool IsUnicast(Ipv4Address destination);
    Medium GetMedium(uint32_t interface);

    std::shared_ptr<Census> m_census;
    // Aggregated with this object, so they live as long.
    Ipv4* m_ipv4{nullptr};
    Node* m_node{nullptr};

    bool m_started{false};
    bool m_hearsModule{false};
    const Ipv4RoutingProtocol* m_watched{nullptr}; //!< Only ever compared
    std::vector<Medium> m_media;                   //!< By interface
    std::set<Ipv4Address> m_broadcasts;            //!< Of present and former addresses
    ControlReader m_control;
    using Transmission = std::pair<decltype(DataTag::id), uint32_t>; //!< packet and interface
    /// \return the data packets that were handed to interfaces at the present time
    std::vector<Transmission>& GetJustTransmitted();
    std::vector<Transmission> m_transmitted;
    int64_t m_transmittedAt{0};
    Passage m_delivered;
};

} // namespace ns3::aodvgw

#endif
