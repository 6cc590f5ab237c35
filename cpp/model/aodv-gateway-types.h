// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_TYPES_H
#define AODV_GATEWAY_TYPES_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>

namespace ns3
{
namespace aodvgw
{

constexpr uint16_t AODV_PORT = 654;      //!< UDP port of AODV and of gateway discovery
constexpr uint16_t MOBILE_IP_PORT = 434; //!< UDP port of Mobile IP registrations
constexpr uint8_t IP_IN_IP = 4;          //!< IP protocol number of tunnels

/// The classes by which control traffic is counted.
enum class MessageKind
{
    RREQ,
    RREP,
    RERR,
    RREP_ACK,
    HELLO,
    GWDSC,
    GWREP,
    GWADV,
    REG_REQUEST,
    REG_REPLY,
};

/// Why the module dropped a packet.
enum class DropReason
{
    NO_ROUTE,         //!< no route to a node of the MANET, or none beyond the uplink
    NO_GATEWAY,       //!< a relay knew no gateway
    BUFFER_FULL,      //!< pushed out of the send buffer
    BUFFER_TIMEOUT,   //!< waited for MaxQueueTime
    LINK_BREAK,       //!< queued for a neighbour that was lost, with no other route at hand
    LOOP,             //!< came round to the same node again
    CONGESTION,       //!< Adaptive: waited for MaxSojourn although there was a route
    MALFORMED,        //!< a control message or tunnel packet that cannot be read
    NO_BINDING,       //!< the home agent has no registration for the destination
    FILTERED,         //!< a packet in transit that the data filter turned down
    CONTROL_FILTERED, //!< a control message, in or out, that the control filter turned down
    NAT_FULL,         //!< a NAT has no room for a new flow or fragment, or no port
    NAT_NO_MAPPING,   //!< it belongs to no flow that the NAT knows, and cannot begin one
    FRAGMENT_TIMEOUT, //!< a fragment whose fellows did not reach the NAT
};

/// \return the enumerator's name in lower case, such as "rrep_ack"
std::string ToString(MessageKind kind);
/// \return the enumerator's name in lower case, such as "no_route"
std::string ToString(DropReason reason);

std::ostream& operator<<(std::ostream& os, MessageKind kind);
std::ostream& operator<<(std::ostream& os, DropReason reason);

/// \return the kind of the control message in a UDP payload, ns-3's AODV's included
std::optional<MessageKind> ClassifyMessage(uint16_t udpPort, const uint8_t* payload, size_t size);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_TYPES_H
