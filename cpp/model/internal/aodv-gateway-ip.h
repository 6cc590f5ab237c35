// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_IP_H
#define AODV_GATEWAY_INTERNAL_IP_H

// Small pieces of IP that the routing protocol and the home agent share.

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"
#include "ns3/packet.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3
{
namespace aodvgw
{

/// An IP packet, taken apart.
struct IpPacket
{
    Ipv4Header header;
    Ptr<const Packet> payload;

    /// \return whether it is no fragment
    bool IsWhole() const
    {
        return header.IsLastFragment() && header.GetFragmentOffset() == 0;
    }

    /// \return the UDP destination port, or 0 if there is none
    uint16_t GetUdpPort() const;
    /// \return header and payload as one packet
    Ptr<Packet> Join() const;
    /// \return the parts of \p packet, or nothing if it does not begin with an IPv4 header
    static std::optional<IpPacket> Split(Ptr<const Packet> packet);
};

/// \return a copy of a packet's bytes
std::vector<uint8_t> BytesOf(Ptr<const Packet> packet);

Ptr<Ipv4Route> MakeRoute(Ptr<NetDevice> device,
                         Ipv4Address source,
                         Ipv4Address destination,
                         Ipv4Address nextHop);

/// Sends a new packet as a socket would, so that FlowMonitor and the like see it.
void SendAlong(Ptr<Ipv4> ip,
               Ptr<Packet> packet,
               uint8_t protocol,
               Ptr<Ipv4Route> route,
               uint8_t ttl);

/// A UDP port for control messages.
class ControlPort
{
  public:
    /// Gets the UDP payload, the IP header and the interface's index.
    using Receiver = std::function<void(Ptr<Packet>, const Ipv4Header&, uint32_t)>;

    static constexpr uint8_t ROUTED_TTL = 64; //!< of a message that is sent by any route

    /// Listens on every interface, for both kinds of broadcast too.
    void Open(Ptr<Ipv4L3Protocol> ip, uint16_t port, Receiver receiver);
    void Send(Ptr<const Packet> message, Ptr<Ipv4Route> route, uint8_t ttl);
    /// Sends by whatever route the node has. \return whether it had one
    bool Send(Ptr<const Packet> message, Ipv4Address destination);

  private:
    void Receive(Ptr<Packet> packet,
                 Ipv4Header header,
                 uint16_t port,
                 Ptr<Ipv4Interface> interface);

    Ipv4L3Protocol* m_ip{nullptr};
    uint16_t m_port{0};
    Receiver m_receiver;
};

/// Sends \p inner in IP-in-IP (RFC 2003) to the destination of \p route.
void SendTunnelled(Ptr<Ipv4L3Protocol> ip, const IpPacket& inner, Ptr<Ipv4Route> route);

/// Hands \p receiver the payload, header and interface index of each IP-in-IP packet for the node.
void ListenForTunnels(Ptr<Ipv4L3Protocol> ip, ControlPort::Receiver receiver);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_IP_H
