// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_NEARBY_MODELS_H
#define AODV_GATEWAY_INTERNAL_NEARBY_MODELS_H

// What is known of the models that a channel consults. Each is recognised by its C++ type: a
// derived class may behave otherwise, and need not have a TypeId of its own.

#include "ns3/mobility-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"

#include <string>
#include <typeinfo>

namespace ns3::aodvgw::nearby
{

enum class Motion
{
    /// Each question may change it.
    UNKNOWN,
    /// A second question at the same instant changes nothing.
    REPEATABLE,
    /// That, and it keeps to a straight line at one speed until it fires CourseChange.
    ANNOUNCED,
};

void Trust(const std::type_info& model);

Motion MotionOf(const MobilityModel& model);

/// \return whether its answers depend on the distance alone
bool IsRegular(const PropagationDelayModel& model);
/// \return whether this link of a chain has no memory, and delivers no more the farther it is
bool IsRegular(const PropagationLossModel& model);

/// \return the name of the C++ class
std::string NameOf(const Object& model);

} // namespace ns3::aodvgw::nearby

#endif // AODV_GATEWAY_INTERNAL_NEARBY_MODELS_H
