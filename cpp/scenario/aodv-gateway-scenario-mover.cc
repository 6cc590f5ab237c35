// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-mover.h"

#include "ns3-aodv-gateway/src/bridge/scenario.rs.h"

#include "ns3/simulator.h"

namespace ns3::aodvgw::scenario
{

Mover::Mover(const Plan& plan, Ptr<Node> node, int64_t stream)
    : m_plan(plan),
      m_course(plan.movement.courses[node->GetId()]),
      m_model(CreateObject<ConstantVelocityMobilityModel>()),
      m_random(CreateObject<UniformRandomVariable>())
{
    m_random->SetStream(stream);
    node->AggregateObject(m_model);
    if (m_course.legs.empty())
    {
        Move(DrawPlace(), Vector());
    }
    else
    {
        FollowLeg(0);
    }
    if (m_course.top_speed > 0)
    {
        const double wait = plan.movement.roaming.start_paused ? plan.movement.roaming.pause : 0;
        Simulator::Schedule(Seconds(wait), &Mover::SetOff, this);
    }
}

Vector
Mover::GetPosition() const
{
    const double elapsed = Simulator::Now().GetSeconds() - m_since;
    return Vector(m_from.x + m_velocity.x * elapsed, m_from.y + m_velocity.y * elapsed, 0);
}

void
Mover::FollowLeg(size_t index)
{
    const Leg& leg = m_course.legs[index];
    Move(Vector(leg.x, leg.y, 0), Vector(leg.vx, leg.vy, 0));
    if (index + 1 < m_course.legs.size())
    {
        const Time wait = Seconds(m_course.legs[index + 1].time) - Simulator::Now();
        Simulator::Schedule(wait, &Mover::FollowLeg, this, index + 1);
    }
}

void
Mover::Rest(Vector place)
{
    Move(place, Vector());
    Simulator::Schedule(Seconds(m_plan.movement.roaming.pause), &Mover::SetOff, this);
}

void
Mover::SetOff()
{
    const Vector to = DrawPlace();
    const double speed = m_random->GetValue(m_plan.movement.roaming.min_speed, m_course.top_speed);
    const double takes = CalculateDistance(m_from, to) / speed;
    Move(m_from, Vector((to.x - m_from.x) / takes, (to.y - m_from.y) / takes, 0));
    // At a crawl the arrival could lie beyond what the clock can hold.
    if (takes <= m_plan.duration)
    {
        Simulator::Schedule(Seconds(takes), &Mover::Rest, this, to);
    }
}

void
Mover::Move(Vector from, Vector velocity)
{
    m_since = Simulator::Now().GetSeconds();
    m_from = from;
    m_velocity = velocity;
    m_model->SetPosition(from);
    m_model->SetVelocity(velocity);
}

Vector
Mover::DrawPlace()
{
    const double x = m_random->GetValue(0, m_plan.movement.roaming.width);
    const double y = m_random->GetValue(0, m_plan.movement.roaming.height);
    return Vector(x, y, 0);
}

} // namespace ns3::aodvgw::scenario
