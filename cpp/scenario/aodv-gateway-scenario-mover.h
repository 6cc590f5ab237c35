// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_MOVER_H
#define AODV_GATEWAY_SCENARIO_MOVER_H

#include "aodv-gateway-scenario-plan.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/node.h"
#include "ns3/random-variable-stream.h"

namespace ns3::aodvgw::scenario
{

/**
 * Moves one node along its course: the legs that the plan lists, or random waypoints.
 *
 * ns-3's own random waypoint model always begins with a pause, which Hamidian's does not.
 */
class Mover
{
  public:
    Mover(const Plan& plan, Ptr<Node> node, int64_t stream);
    Mover(const Mover&) = delete;
    Mover& operator=(const Mover&) = delete;

    /// Asking the mobility model instead would alter its rounding, and so perhaps the run.
    Vector GetPosition() const;

  private:
    void FollowLeg(size_t index);
    void Rest(Vector place);
    void SetOff();

    void Move(Vector from, Vector velocity);
    Vector DrawPlace();

    const Plan& m_plan;
    const Course& m_course;
    Ptr<ConstantVelocityMobilityModel> m_model;
    Ptr<UniformRandomVariable> m_random;

    double m_since{0};
    Vector m_from;
    Vector m_velocity;
};

} // namespace ns3::aodvgw::scenario

#endif
