// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_MOVER_H
#define AODV_GATEWAY_SCENARIO_MOVER_H

#include "aodv-gateway-scenario-mover-line.h"
#include "aodv-gateway-scenario-mover-roads.h"

#include "ns3/node.h"
#include "ns3/random-variable-stream.h"

#include <deque>

namespace ns3::aodvgw::scenario
{

/**
 * Moves one node along its course: the legs that the plan lists, or random moves.
 *
 * ns-3's own random waypoint model always begins with a pause, which Hamidian's does not. Its
 * Gauss-Markov model is followed from outside the node: a model rounds anew whenever it is asked
 * its position, so the radio's questions would give each routing a slightly different movement.
 */
class Mover
{
  public:
    Mover(const Plan& plan, Ptr<Node> node, int64_t stream);
    Mover(const Mover&) = delete;
    Mover& operator=(const Mover&) = delete;

    Vector GetPosition() const;
    /// Whether the course has the node on the air now.
    bool IsThere() const;

  private:
    void FollowLeg(size_t index);
    void Rest(Vector place);
    void SetOff();
    void DriveOn(Vector from);
    void StartGaussMarkov(int64_t stream);
    void FollowGaussMarkov(Ptr<const MobilityModel> model);

    void Move(Vector from, Vector velocity);
    Vector DrawPlace();
    double DrawHeight();

    const Plan& m_plan;
    const Roaming& m_roaming;
    const Course& m_course;
    Ptr<LineModel> m_model;
    Ptr<UniformRandomVariable> m_random;
    std::unique_ptr<Drive> m_drive;
    Ptr<MobilityModel> m_gaussMarkov;

    Vector m_from; //!< Where the present leg began
};

/// \return The least distance between a mobile node and a gateway that are both there now, or the
/// first that is found to be \p enough or less.
double NearestToGateway(const std::deque<Mover>& movers, uint32_t mobiles, double enough);

} // namespace ns3::aodvgw::scenario

#endif
