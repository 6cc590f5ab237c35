// SPDX-License-Identifier: GPL-2.0-only

#include "verdict.h"

namespace conformance
{

void
Total::Add(const Outcome& outcome, uint32_t seed)
{
    counts.sent += outcome.counts.sent;
    counts.delivered += outcome.counts.delivered;
    counts.lateSent += outcome.counts.lateSent;
    counts.lateDelivered += outcome.counts.lateDelivered;
    ++seeds;
    if (accident.empty() && !outcome.accident.empty())
    {
        accident = "with seed " + std::to_string(seed) + " " + outcome.accident;
    }
}

uint32_t
MainHops(const Case& c)
{
    const Uplink uplink = c.GetBuiltUplink();
    return uplink == Uplink::NONE ? 3 : uplink == Uplink::LTE ? 6 : 5;
}

bool
Recovers(const Case& c, const Counts& counts)
{
    // A lossy link goes on losing packets, whatever the routing does.
    const uint32_t percent = c.event == Event::LOSSY ? 50 : 90;
    return counts.lateSent > 0 && counts.lateDelivered * 100 >= counts.lateSent * percent;
}

std::string
Judge(const Case& c, const Total& scheme, const Total& baseline)
{
    if (!scheme.accident.empty())
    {
        return scheme.accident;
    }
    const bool isStuck = c.HasPath() && !Recovers(c, scheme.counts);
    const bool isBehind = scheme.counts.delivered * 100 < baseline.counts.delivered * 95;
    return std::string(isStuck ? "does not recover" : "") + (isStuck && isBehind ? ", " : "") +
           (isBehind ? "below 0.95 of AODV" : "");
}

std::string
JudgeControl(const Case& c, const Counts& counts)
{
    const uint32_t hops = c.event == Event::LATE_START ? 0 : MainHops(c);
    if (counts.hops != hops)
    {
        return "the main path has " + std::to_string(counts.hops) + " hops, not " +
               std::to_string(hops);
    }
    // A link that fails only against the flow still carries it, until its sender notices. And
    // under ns-3's AODV a node forwards what reaches its MAC while any interface has an address.
    const bool mayPass = (c.event == Event::ONE_WAY && c.place == Place::SOURCE) ||
                         (c.event == Event::POWER_DOWN && c.place >= Place::DESTINATION) ||
                         (c.event == Event::ADDRESS_REMOVED && c.place == Place::GATEWAY);
    const bool isCut = (c.CutsForGood() || c.CutsForAWhile()) && !mayPass;
    if (isCut && counts.duringOutage > 0)
    {
        return std::to_string(counts.duringOutage) + " packets passed the event";
    }
    if (c.place == Place::NOWHERE && counts.duringOutage == 0)
    {
        return "the flow stopped with no event";
    }
    return "";
}

std::string
Describe(const Counts& counts)
{
    return std::to_string(counts.delivered) + " of " + std::to_string(counts.sent) + ", lately " +
           std::to_string(counts.lateDelivered) + " of " + std::to_string(counts.lateSent);
}

} // namespace conformance
