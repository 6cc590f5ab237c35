// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_JOURNEY_H
#define AODV_GATEWAY_STATS_JOURNEY_H

#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::aodvgw
{

/// All that is recorded of one data packet. Nodes go by their ids.
struct Journey
{
    enum Fate : uint8_t
    {
        DELIVERED,
        DROPPED,
        UNDER_WAY,
        UNACCOUNTED,
    };

    /// Its first passage over an uplink.
    struct Crossing
    {
        uint32_t gateway;
        bool isOutbound;
        Time time;
    };

    struct Drop
    {
        Time time;
        std::string cause;
        std::vector<uint32_t> path; //!< Of the copy or the fragment that was dropped
    };

    uint64_t number{0}; //!< Counts up from 0, in the order of generation
    std::string flow;
    std::string destination;
    uint32_t bytes{0}; //!< Of payload
    Time born;
    /// From its source to where it was last seen. Only those two, unless paths are followed.
    std::vector<uint32_t> path;
    Time lastSeen;
    std::optional<Crossing> crossing;
    Fate fate{UNACCOUNTED};
    Drop drop; //!< The last that was reported, which holds only if that is its fate
};

} // namespace ns3::aodvgw

#endif
