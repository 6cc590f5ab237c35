// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_BATTERY_H
#define AODV_GATEWAY_SCENARIO_BATTERY_H

#include "aodv-gateway-scenario-presence.h"

#include <memory>

namespace ns3::aodvgw::scenario
{

/// A mobile node's battery, which its radio drains. An empty one takes the node off for good.
class Battery
{
  public:
    static std::unique_ptr<Battery> Make(const Plan& plan,
                                         const Manet& manet,
                                         Presence& presence,
                                         uint32_t node);
    virtual ~Battery() = default;

    /// \return The joules drawn since the warm-up.
    virtual double GetUsed() const = 0;
    /// \return When it ran out, in seconds, or NaN.
    virtual double GetDeath() const = 0;
};

} // namespace ns3::aodvgw::scenario

#endif
