// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_TIMELINE_H
#define AODV_GATEWAY_CONFORMANCE_TIMELINE_H

namespace conformance
{

/// When things happen in a run, in seconds. Every routing of a case has the same.
struct Timeline
{
    /// Between two packets, records or pings.
    static constexpr double GAP = 0.4;
    static constexpr double START = 1;
    /// The detour opens once the flow is under way: a flood may well come first by the longer way,
    /// and the event would then miss the flow.
    static constexpr double DETOUR = 3.5;
    static constexpr double OUTAGE = 4;

    /// \param phase from 0 to 1, so that events do not all meet the hellos' period alike
    Timeline(bool isBulk, double phase)
        : event(6.5 + phase),
          back(event + OUTAGE),
          detourGone(back + 3),
          stop(isBulk ? back : 31),
          lastPart(stop - (isBulk ? 2 : 6)),
          end(stop + (isBulk ? 6 : 2))
    {
    }

    double event;
    /// When a node that left for a while is back.
    double back;
    /// When the detour goes, in those cases where the main path must carry the flow again.
    double detourGone;
    /// When the source stops sending.
    double stop;
    double lastPart;
    /// By then what was sent has had time to arrive, a full TCP buffer included.
    double end;
};

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_TIMELINE_H
