// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-mover.h"

#include "aodv-gateway-scenario-network.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/double.h"
#include "ns3/gauss-markov-mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Of the Gauss-Markov model: its step in seconds, and its standard deviations, as a share of the
/// top speed and in radians.
constexpr double STEP = 1;
constexpr double SPEED_DEVIATION = 0.1;
constexpr double HEADING_DEVIATION = 0.4;
constexpr double PITCH_DEVIATION = 0.1;
constexpr int64_t GAUSS_MARKOV_STREAMS = 6;

PointerValue
Uniform(double min, double max)
{
    return PointerValue(CreateObjectWithAttributes<UniformRandomVariable>("Min",
                                                                          DoubleValue(min),
                                                                          "Max",
                                                                          DoubleValue(max)));
}

PointerValue
Normal(double deviation)
{
    return PointerValue(
        CreateObjectWithAttributes<NormalRandomVariable>("Variance",
                                                         DoubleValue(deviation * deviation)));
}

Box
BoundsOf(const Roaming& roaming, const Course& course)
{
    return Box(roaming.west,
               roaming.west + roaming.width,
               roaming.south,
               roaming.south + roaming.height,
               course.floor,
               course.ceiling);
}

Vector
Velocity(Vector from, Vector to, double takes)
{
    return Vector((to.x - from.x) / takes, (to.y - from.y) / takes, (to.z - from.z) / takes);
}

} // namespace

Mover::Mover(const Plan& plan, Ptr<Node> node, int64_t stream)
    : m_plan(plan),
      m_roaming(plan.movement.roaming),
      m_course(plan.movement.courses[node->GetId()]),
      m_model(CreateObject<LineModel>()),
      m_random(CreateObject<UniformRandomVariable>())
{
    m_random->SetStream(stream);
    node->AggregateObject(m_model);
    if (!m_course.legs.empty())
    {
        FollowLeg(0);
    }
    else if ((m_drive = Drive::Make(m_roaming, m_course, m_random)))
    {
        Move(Vector(m_drive->start.x, m_drive->start.y, DrawHeight()), Vector());
    }
    else
    {
        Move(DrawPlace(), Vector());
    }

    if (m_course.top_speed == 0)
    {
        return;
    }
    if (m_drive)
    {
        DriveOn(m_from);
    }
    else if (m_course.pattern == Pattern::GaussMarkov)
    {
        StartGaussMarkov(GAUSS_MARKOV + GAUSS_MARKOV_STREAMS * node->GetId());
    }
    else
    {
        const double wait = m_roaming.start_paused ? m_roaming.pause : 0;
        Simulator::Schedule(Seconds(wait), &Mover::SetOff, this);
    }
}

Vector
Mover::GetPosition() const
{
    return m_model->GetPosition();
}

bool
Mover::IsThere() const
{
    const double now = Simulator::Now().GetSeconds();
    return std::none_of(m_course.absences.begin(), m_course.absences.end(), [now](Absence away) {
        return away.from <= now && now < away.until;
    });
}

void
Mover::FollowLeg(size_t index)
{
    const Leg& leg = m_course.legs[index];
    Move(Vector(leg.x, leg.y, leg.z), Vector(leg.vx, leg.vy, leg.vz));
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
    Simulator::Schedule(Seconds(m_roaming.pause), &Mover::SetOff, this);
}

void
Mover::SetOff()
{
    const Vector to = DrawPlace();
    const double speed = m_random->GetValue(m_roaming.min_speed, m_course.top_speed);
    const double takes = CalculateDistance(m_from, to) / speed;
    Move(m_from, Velocity(m_from, to, takes));
    // At a crawl the arrival could lie beyond what the clock can hold.
    if (takes <= m_plan.duration)
    {
        Simulator::Schedule(Seconds(takes), &Mover::Rest, this, to);
    }
}

void
Mover::DriveOn(Vector from)
{
    Vector to = m_drive->Advance();
    to.z = from.z;
    const double takes = CalculateDistance(from, to) / m_drive->speed;
    Move(from, takes > 0 ? Velocity(from, to, takes) : Vector());
    if (takes <= m_plan.duration)
    {
        Simulator::Schedule(Seconds(takes), &Mover::DriveOn, this, to);
    }
}

void
Mover::StartGaussMarkov(int64_t stream)
{
    const double topSpeed = m_course.top_speed;
    const bool flat = m_course.floor == m_course.ceiling;
    m_gaussMarkov = CreateObject<GaussMarkovMobilityModel>();
    m_gaussMarkov->SetAttribute("Bounds", BoxValue(BoundsOf(m_roaming, m_course)));
    m_gaussMarkov->SetAttribute("TimeStep", TimeValue(Seconds(STEP)));
    m_gaussMarkov->SetAttribute("Alpha", DoubleValue(m_roaming.alpha));
    m_gaussMarkov->SetAttribute("MeanVelocity", Uniform(m_roaming.min_speed, topSpeed));
    m_gaussMarkov->SetAttribute("MeanDirection", Uniform(0, 2 * M_PI));
    m_gaussMarkov->SetAttribute("MeanPitch", Uniform(0, 0));
    m_gaussMarkov->SetAttribute("NormalVelocity", Normal(SPEED_DEVIATION * topSpeed));
    m_gaussMarkov->SetAttribute("NormalDirection", Normal(HEADING_DEVIATION));
    m_gaussMarkov->SetAttribute("NormalPitch", Normal(flat ? 0 : PITCH_DEVIATION));
    m_gaussMarkov->AssignStreams(stream);
    m_gaussMarkov->SetPosition(m_from);
    m_gaussMarkov->TraceConnectWithoutContext("CourseChange",
                                              MakeCallback(&Mover::FollowGaussMarkov, this));
}

void
Mover::FollowGaussMarkov(Ptr<const MobilityModel> model)
{
    // In a box narrower than two steps, the model overshoots and then jumps back to the wall.
    const Box box = BoundsOf(m_roaming, m_course);
    const Vector from = model->GetPosition();
    const Vector velocity = model->GetVelocity();
    const Vector to(std::clamp(from.x + velocity.x * STEP, box.xMin, box.xMax),
                    std::clamp(from.y + velocity.y * STEP, box.yMin, box.yMax),
                    std::clamp(from.z + velocity.z * STEP, box.zMin, box.zMax));
    Move(from, Velocity(from, to, STEP));
}

void
Mover::Move(Vector from, Vector velocity)
{
    m_from = from;
    m_model->Move(from, velocity);
}

Vector
Mover::DrawPlace()
{
    const Box box = BoundsOf(m_roaming, m_course);
    const double x = m_random->GetValue(box.xMin, box.xMax);
    const double y = m_random->GetValue(box.yMin, box.yMax);
    return Vector(x, y, DrawHeight());
}

double
Mover::DrawHeight()
{
    const bool flat = m_course.floor == m_course.ceiling;
    return flat ? m_course.floor : m_random->GetValue(m_course.floor, m_course.ceiling);
}

double
NearestToGateway(const std::deque<Mover>& movers, uint32_t mobiles, double enough)
{
    std::vector<Vector> gateways;
    for (size_t i = mobiles; i < movers.size(); ++i)
    {
        if (movers[i].IsThere())
        {
            gateways.push_back(movers[i].GetPosition());
        }
    }
    double nearest = INFINITY;
    for (size_t i = 0; i < mobiles && nearest > enough; ++i)
    {
        const Vector place = movers[i].GetPosition();
        if (movers[i].IsThere())
        {
            for (const Vector& gateway : gateways)
            {
                nearest = std::min(nearest, CalculateDistance(place, gateway));
            }
        }
    }
    return nearest;
}

} // namespace ns3::aodvgw::scenario
