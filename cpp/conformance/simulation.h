// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_SIMULATION_H
#define AODV_GATEWAY_CONFORMANCE_SIMULATION_H

#include "case.h"

#include <cstdint>

namespace conformance
{

struct Run
{
    Case what;
    uint32_t seed;
    /// A check of the suite itself: the detour is missing, and the run ends with the outage.
    bool isControl = false;
};

/// What the applications counted: datagrams, TCP records or answered pings, each at most once.
struct Counts
{
    uint32_t sent = 0;
    uint32_t delivered = 0;
    /// The same, of what was sent in the last part of the run.
    uint32_t lateSent = 0;
    uint32_t lateDelivered = 0;
    /// How many arrived during the outage, or in that time after an event that lasts.
    uint32_t duringOutage = 0;
    /// Hops of the last datagram to arrive before the event, by its TTL; 0 if none did.
    uint32_t hops = 0;
};

/// Simulates in this process. \p counts is kept up to date, so it outlives an abort.
void Simulate(const Run& run, Counts& counts);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_SIMULATION_H
