// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONTROL_MESSAGE_H
#define AODV_GATEWAY_CONTROL_MESSAGE_H

#include "aodv-gateway-types.h"

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"

#include <cstdint>
#include <optional>
#include <ostream>
#include <vector>

namespace ns3
{
namespace aodvgw
{

/**
 * A control message of any kind, for RoutingProtocol::SetControlFilter and SendControl.
 *
 * Fields that a kind does not have are ignored. What is said of RREQ holds for GWDSC, and what is
 * said of RREP for GWREP and HELLO. Narrow fields are 32 bits wide here, so that they print as
 * numbers; a value that does not fit the message is a fatal error.
 */
struct ControlMessage
{
    /// An entry of a RERR.
    struct Unreachable
    {
        Ipv4Address destination{Ipv4Address::GetAny()}; //!< 0.0.0.0 stands for every gateway
        uint32_t seq{0};
    };

    /// The sums of Selection=GatewayCost, from the gateway to the sender.
    struct Path
    {
        uint32_t queue{0};
        uint32_t neighbours{0};
    };

    /// A gateway's counts and area, for Selection=LoadBalance.
    struct Load
    {
        uint32_t registered{0};
        uint32_t nodes{0};
        uint32_t length{0}; //!< in metres
        uint32_t width{0};  //!< in metres
    };

    /// What Adaptive adds to a hello: the sender's way to the Internet, and a request for others'.
    struct Beacon
    {
        Ipv4Address gateway{Ipv4Address::GetAny()}; //!< 0.0.0.0 if the sender has no way
        Ipv4Address nextHop{Ipv4Address::GetAny()};
        uint32_t hops{0};
        double cost{0}; //!< in hops
        uint32_t epoch{0};
        std::optional<Ipv4Address> asks;   //!< who is to answer; 0.0.0.0 for anyone
        std::optional<uint32_t> laterThan; //!< the epoch that the answer must exceed
    };

    /// An extension (RFC 3561, section 9) that has no field here. Types from 100 to 127 are free.
    struct Extension
    {
        uint32_t type{0};
        std::vector<uint8_t> value; //!< at most 255 bytes
    };

    /// The fields of REG_REQUEST and REG_REPLY, besides `lifetime`.
    struct Registration
    {
        Ipv4Address homeAddress{Ipv4Address::GetAny()};
        Ipv4Address homeAgent{Ipv4Address::GetAny()};
        Ipv4Address careOf{Ipv4Address::GetAny()}; //!< REG_REQUEST
        uint32_t code{0};                          //!< REG_REPLY; 0 accepts
        uint64_t identification{0};
    };

    MessageKind kind{MessageKind::HELLO};
    bool outgoing{true}; //!< false if the node has received it
    /// Whom it came from or goes to; 255.255.255.255 for all neighbours.
    Ipv4Address peer{Ipv4Address::GetBroadcast()};
    /// The IPv4 interface. With 0 a broadcast leaves by all, and a unicast by that of its peer.
    uint32_t interface = 0;
    uint32_t ttl{1}; //!< of the IP packet; registrations are sent with 64

    uint32_t hops{0}; //!< RREQ, RREP, GWADV: the sender's distance from where the route leads
    uint32_t id{0};   //!< RREQ, GWADV: the number of the flood
    /// RREQ, RREP, GWADV. In a GWREP and a GWADV it is the gateway, in a HELLO the sender.
    Ipv4Address destination{Ipv4Address::GetAny()};
    uint32_t destinationSeq{0};                    //!< RREQ, RREP, GWADV
    Ipv4Address originator{Ipv4Address::GetAny()}; //!< RREQ, RREP: the node that asks
    uint32_t originatorSeq{0};                     //!< RREQ
    Time lifetime{Seconds(10)};                    //!< RREP, GWADV, registrations

    bool unknownSeq{false};      //!< RREQ: the U flag, with which destinationSeq is not sent
    bool gratuitous{false};      //!< RREQ: the G flag
    bool destinationOnly{false}; //!< RREQ: the D flag
    bool ackRequired{false};     //!< RREP: the A flag
    bool noDelete{false};        //!< RERR: the N flag

    std::vector<Unreachable> unreachable; //!< RERR
    Registration registration;

    std::optional<double> pathCost;    //!< RREQ, RREP, GWADV: the sum of the node's PathMetric
    std::optional<double> gatewayCost; //!< RREP, GWADV: the sum of Selection=Airtime, in hops
    std::optional<Path> path;          //!< RREP, GWADV
    std::optional<Load> load;          //!< RREP, GWADV
    std::optional<Beacon> beacon;      //!< HELLO
    std::vector<Extension> extensions; //!< any kind but registrations
};

/// Prints the kind, the peer and the kind's main fields on one line.
std::ostream& operator<<(std::ostream& os, const ControlMessage& message);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_CONTROL_MESSAGE_H
