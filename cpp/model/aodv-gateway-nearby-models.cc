// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-nearby-models.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/cost231-propagation-loss-model.h"
#include "ns3/double.h"
#include "ns3/gauss-markov-mobility-model.h"
#include "ns3/hierarchical-mobility-model.h"
#include "ns3/kun-2600-mhz-propagation-loss-model.h"
#include "ns3/random-direction-2d-mobility-model.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/random-waypoint-mobility-model.h"
#include "ns3/steady-state-random-waypoint-mobility-model.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>
#include <cstdlib>
#include <cxxabi.h>
#include <memory>
#include <set>
#include <typeindex>

namespace ns3::aodvgw::nearby
{

namespace
{

std::set<std::type_index>&
Trusted()
{
    static std::set<std::type_index> trusted;
    return trusted;
}

bool
IsTrusted(const Object& model)
{
    return Trusted().count(typeid(model)) > 0;
}

template <typename... Types>
bool
IsOneOf(const Object& model)
{
    return ((typeid(model) == typeid(Types)) || ...);
}

/// \return whether the attributes, after \p first, never fall
bool
Ascend(const Object& model, double first, std::initializer_list<const char*> names)
{
    for (const char* name : names)
    {
        DoubleValue value;
        model.GetAttribute(name, value);
        if (!(value.Get() >= first))
        {
            return false;
        }
        first = value.Get();
    }
    return true;
}

} // namespace

void
Trust(const std::type_info& model)
{
    Trusted().insert(model);
}

Motion
MotionOf(const MobilityModel& model)
{
    // A waypoint model can be put elsewhere unannounced, or announce nothing until it is asked.
    if (IsTrusted(model))
    {
        const bool bends = dynamic_cast<const WaypointMobilityModel*>(&model) ||
                           dynamic_cast<const ConstantAccelerationMobilityModel*>(&model) ||
                           dynamic_cast<const HierarchicalMobilityModel*>(&model);
        return bends ? Motion::REPEATABLE : Motion::ANNOUNCED;
    }
    if (IsOneOf<ConstantPositionMobilityModel,
                RandomWaypointMobilityModel,
                ConstantVelocityMobilityModel,
                SteadyStateRandomWaypointMobilityModel,
                RandomWalk2dMobilityModel,
                RandomDirection2dMobilityModel,
                GaussMarkovMobilityModel>(model))
    {
        return Motion::ANNOUNCED;
    }
    if (IsOneOf<HierarchicalMobilityModel>(model))
    {
        const auto& whole = static_cast<const HierarchicalMobilityModel&>(model);
        const auto isKnown = [](Ptr<MobilityModel> part) {
            return !part || MotionOf(*part) != Motion::UNKNOWN;
        };
        const bool known = isKnown(whole.GetChild()) && isKnown(whole.GetParent());
        return known ? Motion::REPEATABLE : Motion::UNKNOWN;
    }
    return IsOneOf<WaypointMobilityModel, ConstantAccelerationMobilityModel>(model)
               ? Motion::REPEATABLE
               : Motion::UNKNOWN;
}

bool
IsRegular(const PropagationDelayModel& model)
{
    return IsOneOf<ConstantSpeedPropagationDelayModel>(model) || IsTrusted(model);
}

bool
IsRegular(const PropagationLossModel& model)
{
    if (IsTrusted(model))
    {
        return true;
    }
    if (IsOneOf<LogDistancePropagationLossModel>(model))
    {
        return static_cast<const LogDistancePropagationLossModel&>(model).GetPathLossExponent() >=
               0;
    }
    if (IsOneOf<ThreeLogDistancePropagationLossModel>(model))
    {
        const auto slopes = {"ReferenceLoss", "Exponent0", "Exponent1", "Exponent2"};
        return Ascend(model, 0, {"Distance0", "Distance1", "Distance2"}) &&
               std::all_of(slopes.begin(), slopes.end(), [&](const char* name) {
                   return Ascend(model, 0, {name});
               });
    }
    return IsOneOf<FriisPropagationLossModel,
                   TwoRayGroundPropagationLossModel,
                   RangePropagationLossModel,
                   Cost231PropagationLossModel,
                   Kun2600MhzPropagationLossModel>(model);
}

std::string
NameOf(const Object& model)
{
    const char* mangled = typeid(model).name();
    const std::unique_ptr<char, void (*)(void*)> name(
        abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr),
        std::free);
    return name ? name.get() : mangled;
}

} // namespace ns3::aodvgw::nearby
