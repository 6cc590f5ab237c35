// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_MOVER_LINE_H
#define AODV_GATEWAY_SCENARIO_MOVER_LINE_H

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/simulator.h"

namespace ns3::aodvgw::scenario
{

/**
 * A constant velocity whose position follows from the time alone.
 *
 * ns-3's model adds up the steps between questions, so its rounding depends on which frames were
 * offered to the node, and so on the routing and the channel.
 */
class LineModel : public ConstantVelocityMobilityModel
{
  public:
    void Move(const Vector& from, const Vector& velocity)
    {
        m_asked = Simulator::Now();
        m_since = m_asked.GetSeconds();
        m_from = m_answer = from;
        m_velocity = velocity;
        SetVelocity(velocity);
    }

  private:
    Vector DoGetPosition() const override
    {
        // A frame brings several questions at one instant.
        if (const Time now = Simulator::Now(); now != m_asked)
        {
            const double elapsed = now.GetSeconds() - m_since;
            m_asked = now;
            m_answer = Vector(m_from.x + m_velocity.x * elapsed,
                              m_from.y + m_velocity.y * elapsed,
                              m_from.z + m_velocity.z * elapsed);
        }
        return m_answer;
    }

    void DoSetPosition(const Vector& position) override
    {
        Move(position, Vector());
    }

    double m_since{0};
    Vector m_from;
    Vector m_velocity;
    mutable Time m_asked;
    mutable Vector m_answer;
};

} // namespace ns3::aodvgw::scenario

#endif
