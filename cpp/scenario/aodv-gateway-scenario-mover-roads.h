// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_MOVER_ROADS_H
#define AODV_GATEWAY_SCENARIO_MOVER_ROADS_H

#include "aodv-gateway-scenario-plan.h"

#include "ns3/random-variable-stream.h"
#include "ns3/vector.h"

#include <memory>

namespace ns3::aodvgw::scenario
{

/// One vehicle's endless way along roads, for which ns-3 has no model. Heights are left at 0.
class Drive
{
  public:
    /// \return Null if the pattern of \p course has no roads.
    static std::unique_ptr<Drive> Make(const Roaming& roaming,
                                       const Course& course,
                                       Ptr<UniformRandomVariable> random);
    virtual ~Drive() = default;

    /// \return The end of the next straight stretch.
    virtual Vector Advance() = 0;

    Vector start;
    double speed{0};
};

} // namespace ns3::aodvgw::scenario

#endif
