// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_VERDICT_H
#define AODV_GATEWAY_CONFORMANCE_VERDICT_H

#include "children.h"

namespace conformance
{

/// The runs of one routing in one case, added up over seeds.
struct Total
{
    Counts counts;
    /// The first, with its seed.
    std::string accident;
    uint32_t seeds = 0;

    void Add(const Outcome& outcome, uint32_t seed);
};

/// \return the hops that a datagram takes by the main path
uint32_t MainHops(const Case& c);

/// \return whether what was sent in the last part of the run arrived
bool Recovers(const Case& c, const Counts& counts);

/// \return the verdicts that a scheme fails, in words; empty if it passes
std::string Judge(const Case& c, const Total& scheme, const Total& baseline);

/// \return how a control run shows that the network or the event is not as meant; or empty
std::string JudgeControl(const Case& c, const Counts& counts);

/// \return such as "84 of 85, lately 15 of 15"
std::string Describe(const Counts& counts);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_VERDICT_H
