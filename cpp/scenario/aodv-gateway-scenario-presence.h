// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_PRESENCE_H
#define AODV_GATEWAY_SCENARIO_PRESENCE_H

#include "aodv-gateway-scenario-network.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <array>
#include <functional>
#include <vector>

namespace ns3::aodvgw::scenario
{

/**
 * Takes nodes off the air and puts them back. Nodes are indices into Manet::all.
 *
 * WifiPhy::SetOffMode will not do. Called in mid-frame it leaves a reception half open, an ACK
 * that is already scheduled is still sent, and it flushes the queues behind the back of a
 * block-ack agreement, or in later releases not at all. So the radio goes deaf at once, and to
 * sleep as soon as the frame on the air and its own exchange have ended.
 */
class Presence
{
  public:
    enum Reason : uint8_t
    {
        ABSENT, //!< Not in the scenario at this time, as its mobility file has it
        FAILED,
        DRAINED,
    };

    using Observer = std::function<void(uint32_t node)>;

    explicit Presence(const Manet& manet);
    Presence(const Presence&) = delete;
    Presence& operator=(const Presence&) = delete;

    /// Keeps a node off for a period, in seconds of the run, that may be endless and may overlap
    /// others. Call it before the run.
    void Schedule(uint32_t node, Reason reason, double from, double until);
    void TakeOff(uint32_t node, Reason reason);

    /// A node beyond the MANET is always on.
    bool IsOn(uint32_t node) const;
    bool IsAbsent(uint32_t node) const;

    /// \p observer is told when IsOn or IsAbsent may have changed for \p node.
    void Watch(uint32_t node, Observer observer);
    /// \p observer is told when a sleeping radio's queues are to be emptied: as it falls asleep,
    /// and again before it wakes.
    void WatchSilence(Observer observer);

  private:
    struct State
    {
        std::array<uint32_t, DRAINED + 1> periods{}; //!< Those in force, by reason
        double gain{0};                              //!< The receiver's, while it is on
        EventId settling;
        std::vector<Observer> observers;
    };

    void PutBack(uint32_t node, Reason reason);
    void Settle(uint32_t node, Time patience);
    void Notify(uint32_t node) const;

    const Manet& m_manet;
    std::vector<State> m_states;
    Observer m_silence;
};

} // namespace ns3::aodvgw::scenario

#endif
