// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-mover-roads.h"

#include "ns3-aodv-gateway/src/scenario/bridge/movement.rs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Drives on the right in one lane, and turns at each end into the matching lane of the other side.
class Highway : public Drive
{
  public:
    Highway(const Roaming& roaming, double topSpeed, UniformRandomVariable& random)
    {
        // The slowest lane is the outermost.
        const double pace = random.GetValue();
        const double offset =
            (roaming.lanes - std::floor(pace * roaming.lanes) - 0.5) * roaming.lane_width;
        speed = roaming.min_speed + pace * (topSpeed - roaming.min_speed);

        const double middle = roaming.south + roaming.height / 2;
        const double east = roaming.west + roaming.width;
        m_corners = {Vector(east, middle - offset, 0),
                     Vector(east, middle + offset, 0),
                     Vector(roaming.west, middle + offset, 0),
                     Vector(roaming.west, middle - offset, 0)};
        m_next = 2 * random.GetInteger(0, 1);
        start = Vector(random.GetValue(roaming.west, east), m_corners[m_next].y, 0);
    }

    Vector Advance() override
    {
        return m_corners[m_next++ % m_corners.size()];
    }

  private:
    std::array<Vector, 4> m_corners;
    size_t m_next;
};

/// The Manhattan model: at a crossing, straight on is as likely as left and right together.
class StreetGrid : public Drive
{
  public:
    StreetGrid(const Roaming& roaming, double topSpeed, Ptr<UniformRandomVariable> random)
        : m_roaming(roaming),
          m_random(random),
          m_blocks{Blocks(roaming.width), Blocks(roaming.height)}
    {
        speed = random->GetValue(roaming.min_speed, topSpeed);
        // Every block's side is as likely as any other, as it is in the long run.
        const double eastWest = m_blocks.x * (m_blocks.y + 1.0);
        const double northSouth = m_blocks.y * (m_blocks.x + 1.0);
        m_heading = random->GetValue(0, eastWest + northSouth) < eastWest ? Pair{1, 0} : Pair{0, 1};
        m_crossing.x = random->GetInteger(m_heading.x, m_blocks.x);
        m_crossing.y = random->GetInteger(m_heading.y, m_blocks.y);
        if (random->GetInteger(0, 1) == 1)
        {
            m_heading = {-m_heading.x, -m_heading.y};
            m_crossing = Beyond(m_heading);
        }
        const double before = random->GetValue();
        start = Place(m_crossing.x - before * m_heading.x, m_crossing.y - before * m_heading.y);
    }

    Vector Advance() override
    {
        const Vector end = Place(m_crossing.x, m_crossing.y);
        const auto [x, y] = m_heading;
        std::vector<Pair> ways;
        for (const Pair way : {Pair{x, y}, Pair{x, y}, Pair{-y, x}, Pair{y, -x}})
        {
            const Pair next = Beyond(way);
            if (next.x >= 0 && next.x <= m_blocks.x && next.y >= 0 && next.y <= m_blocks.y)
            {
                ways.push_back(way);
            }
        }
        m_heading = ways[m_random->GetInteger(0, ways.size() - 1)];
        m_crossing = Beyond(m_heading);
        return end;
    }

  private:
    struct Pair
    {
        int x;
        int y;
    };

    int Blocks(double length) const
    {
        return std::max(1, static_cast<int>(std::lround(length / m_roaming.block)));
    }

    Pair Beyond(Pair heading) const
    {
        return {m_crossing.x + heading.x, m_crossing.y + heading.y};
    }

    Vector Place(double x, double y) const
    {
        return Vector(m_roaming.west + x * m_roaming.width / m_blocks.x,
                      m_roaming.south + y * m_roaming.height / m_blocks.y,
                      0);
    }

    const Roaming& m_roaming;
    Ptr<UniformRandomVariable> m_random;
    const Pair m_blocks;
    /// The crossing ahead, and the direction in which it is reached.
    Pair m_crossing{};
    Pair m_heading{};
};

} // namespace

std::unique_ptr<Drive>
Drive::Make(const Roaming& roaming, const Course& course, Ptr<UniformRandomVariable> random)
{
    switch (course.pattern)
    {
    case Pattern::Highway:
        return std::make_unique<Highway>(roaming, course.top_speed, *random);
    case Pattern::StreetGrid:
        return std::make_unique<StreetGrid>(roaming, course.top_speed, random);
    default:
        return nullptr;
    }
}

} // namespace ns3::aodvgw::scenario
