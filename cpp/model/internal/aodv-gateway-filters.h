// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_FILTERS_H
#define AODV_GATEWAY_INTERNAL_FILTERS_H

#include "../aodv-gateway-control-message.h"
#include "aodv-gateway-hook.h"
#include "aodv-gateway-ip.h"

namespace ns3
{
namespace aodvgw
{

class Adapter;

/// A control message on its way out.
struct Outgoing
{
    Ptr<const Packet> payload;
    MessageKind kind;
    Ipv4Address to;
    uint32_t interface;
    uint8_t ttl;
};

/// The user's say in what a node passes on, hears and sends. It runs outside the core.
class Filters
{
  public:
    explicit Filters(Adapter& adapter);

    /// Shows the data filter a packet in transit. \return whether the packet goes on
    bool PassData(const IpPacket& packet);
    /// Shows the control filter a UDP payload, which it may change. \return whether it is handled
    bool PassReceived(IpPacket& packet, uint16_t udpPort, uint32_t interface);
    /// Shows the control filter a message of the core's, and sends what it leaves of it.
    void PassSent(const Outgoing& outgoing);
    /// \copydoc RoutingProtocol::SendControl
    bool Send(const ControlMessage& message);
    void Clear();

    Hook<bool, Ptr<const Packet>, const Ipv4Header&> data{"SetDataFilter"};
    Hook<bool, ControlMessage&> control{"SetControlFilter"};

  private:
    /// Each of these stops the program if the message cannot be sent as it is.
    Ptr<const Packet> PayloadOf(const ControlMessage& message, bool isFiltered) const;
    Outgoing Enclose(Ptr<const Packet> payload,
                     const ControlMessage& message,
                     bool isFiltered) const;
    void CheckTtl(const ControlMessage& message, bool isFiltered) const;
    [[noreturn]] void Refuse(const std::string& problem, bool isFiltered) const;

    bool Transmit(Outgoing outgoing);
    void TransmitAtStart(Outgoing outgoing);
    std::string GetPathMetric() const;
    uint32_t InterfaceToward(Ipv4Address neighbour) const;

    Adapter& m_adapter;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_FILTERS_H
