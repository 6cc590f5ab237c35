// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_EVENTS_H
#define AODV_GATEWAY_CONFORMANCE_EVENTS_H

#include "flow.h"
#include "network.h"
#include "timeline.h"

#include "ns3/random-variable-stream.h"

namespace conformance
{

/// Schedules the case's event. \p chance must give every routing the same numbers.
void ScheduleEvent(const Case& c,
                   const Timeline& times,
                   const Network& network,
                   Flow& flow,
                   ns3::UniformRandomVariable& chance);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_EVENTS_H
