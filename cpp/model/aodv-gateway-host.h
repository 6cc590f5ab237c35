// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_HOST_H
#define AODV_GATEWAY_HOST_H

#include <cstdint>
#include <string>

namespace aodvgw
{
namespace ffi
{

struct LinkReport;

/**
 * What the Rust core may ask of the simulator while it handles an event.
 *
 * It names nothing of ns-3, so that cargo can build the core without ns-3. None of these may call
 * back into the core.
 */
class Host
{
  public:
    virtual ~Host() = default;

    /// \return the time in nanoseconds
    virtual int64_t Now() const = 0;
    /// \return a number uniform in [0, 1)
    virtual double Random() = 0;
    /// \return the packets in the interface's MAC queue and queue disc
    virtual uint32_t QueueLength(uint32_t interface) = 0;
    /// \return how many more packets the interface takes before it drops one
    virtual uint32_t QueueRoom(uint32_t interface) = 0;
    /// \return whether the interface's device has a \p report on the link to the neighbour
    virtual bool MeasureLink(uint32_t interface, uint32_t neighbour, LinkReport& report) = 0;
    /// \return the share of the node's energy that is left, or -1 if it has no source
    virtual double EnergyLeft() = 0;
    /// \return the last answer of the user's hook; none of these three runs the hook
    virtual double NodeCost() = 0;
    virtual double LinkCost(uint32_t interface, uint32_t neighbour) = 0;
    /// \return NaN if there is no hook
    virtual double GatewayCost(uint32_t gateway) = 0;
    /// \return whether anything given to Log would be shown
    virtual bool IsLogging() const = 0;
    /// Levels 0 to 3 are warn, info, debug and logic.
    virtual void Log(uint8_t level, const std::string& line) const = 0;
    /// Ends the simulation.
    virtual void Fail(const std::string& message) const = 0;
};

} // namespace ffi
} // namespace aodvgw

#endif // AODV_GATEWAY_HOST_H
