// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_FLOW_H
#define AODV_GATEWAY_CONFORMANCE_FLOW_H

#include "simulation.h"
#include "timeline.h"

#include "ns3/ipv4-address.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <memory>
#include <vector>

namespace conformance
{

/// The applications at both ends. They number what they send, and count what arrives.
class Flow
{
  public:
    struct Setup
    {
        ns3::Ptr<ns3::Node> source;
        ns3::Ptr<ns3::Node> peer;
        ns3::Ipv4Address peerAddress;
        /// Whether the packets take the four access categories in turn.
        bool hasClasses;
        Timeline times;
        Counts& counts;
    };

    /// \return a flow that starts by itself
    static std::unique_ptr<Flow> Create(Traffic traffic, const Setup& setup);

    explicit Flow(const Setup& setup);
    virtual ~Flow() = default;

    /// One of the ends has a new address: the source opens a new socket.
    void Restart(ns3::Ipv4Address peerAddress);

  protected:
    static constexpr uint16_t PORT = 5000;

    /// \return a connected socket, or null if the node refuses one for now
    virtual ns3::Ptr<ns3::Socket> Open() = 0;
    virtual ns3::Ptr<ns3::Packet> Wrap(uint32_t number) const = 0;

    void SendNext();
    void Arrive(uint32_t number);

    Setup m_setup;
    ns3::Ptr<ns3::Socket> m_socket;
    /// Arrivals between these times count as delivered.
    double m_countFrom = 0;
    double m_countUntil;
    /// Until then the source sends at a steady pace.
    double m_tickUntil;

  private:
    void Tick();

    struct Item
    {
        bool isLate;
        bool hasArrived;
    };

    std::vector<Item> m_items;
};

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_FLOW_H
