// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_CHILDREN_H
#define AODV_GATEWAY_CONFORMANCE_CHILDREN_H

#include "simulation.h"

#include <string>
#include <vector>

namespace conformance
{

struct Outcome
{
    /// Up to the abort, if there was one.
    Counts counts;
    /// How the run aborted or that it hung; empty if it ended.
    std::string accident;
    double cpuSeconds = 0;
};

/// Simulates each run in a process of its own, \p jobs at a time.
std::vector<Outcome> RunInChildren(const std::vector<Run>& runs, uint32_t jobs);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_CHILDREN_H
