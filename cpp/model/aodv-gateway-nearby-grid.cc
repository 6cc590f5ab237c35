// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-nearby-grid.h"

#include <cmath>
#include <utility>

namespace ns3::aodvgw::nearby
{

namespace
{

/// How far a point may stray from its column, as a share of the width.
constexpr double STRAY = 0.125;
/// How far it may climb before it is filed anew, in metres. This keeps the heights tight.
constexpr double CLIMB = 1;
/// How far a model may be from its straight line, in metres.
constexpr double TOLERANCE = 0.25;

uint64_t
KeyOf(int32_t x, int32_t y)
{
    return uint64_t{static_cast<uint32_t>(x)} << 32 | static_cast<uint32_t>(y);
}

template <typename Lines>
auto
FindIn(Lines& lines, uint32_t id)
{
    return std::find_if(lines.begin(), lines.end(), [id](auto& line) { return line.id == id; });
}

} // namespace

Vector
Grid::Line::At(double time) const
{
    const double t = time - since;
    return {from.x + velocity.x * t, from.y + velocity.y * t, from.z + velocity.z * t};
}

void
Grid::Advance(double now)
{
    m_now = now;
    while (!m_due.empty() && m_due.begin()->first < now)
    {
        File(Unfile(m_due.begin()->second));
    }
}

void
Grid::Put(uint32_t id, const Vector& position, const Vector& velocity)
{
    m_filings.resize(std::max<size_t>(m_filings.size(), id + 1));
    Remove(id);
    File({id, m_now, position, velocity});
}

void
Grid::Remove(uint32_t id)
{
    if (m_filings[id].filed)
    {
        Unfile(id);
    }
}

bool
Grid::IsAt(uint32_t id, const Vector& position) const
{
    const Line& line = *FindIn(m_columns.at(m_filings[id].column), id);
    return SquaredDistance(line.At(m_now), position) <= TOLERANCE * TOLERANCE;
}

std::vector<uint32_t>
Grid::FindNear(const Vector& centre, double reach)
{
    reach += TOLERANCE;
    if (reach > 1.5 * m_width)
    {
        // All are taken out first, or the columns would be searched once for each of their points.
        const auto columns = std::move(m_columns);
        m_columns.clear();
        m_due.clear();
        m_width = reach;
        for (const auto& [key, lines] : columns)
        {
            std::for_each(lines.begin(), lines.end(), [this](const Line& line) { File(line); });
        }
    }
    std::vector<uint32_t> near;
    near.reserve(64);
    const double span = reach + STRAY * m_width;
    for (int32_t x = IndexOf(centre.x - span), east = IndexOf(centre.x + span); x <= east; ++x)
    {
        for (int32_t y = IndexOf(centre.y - span), top = IndexOf(centre.y + span); y <= top; ++y)
        {
            const auto column = m_columns.find(KeyOf(x, y));
            for (size_t i = 0; column != m_columns.end() && i < column->second.size(); ++i)
            {
                if (const Line& line = column->second[i];
                    SquaredDistance(line.At(m_now), centre) <= reach * reach)
                {
                    near.push_back(line.id);
                }
            }
        }
    }
    std::sort(near.begin(), near.end());
    return near;
}

void
Grid::File(const Line& line)
{
    const Vector place = line.At(m_now);
    const Vector& v = line.velocity;
    const double rate = std::max(std::hypot(v.x, v.y) / (STRAY * m_width), std::abs(v.z) / CLIMB);
    const Filing filing{true,
                        KeyOf(IndexOf(place.x), IndexOf(place.y)),
                        rate > 0 ? m_now + 1 / rate : INFINITY};
    m_heights.Include(place.z);
    m_heights.Include(place.z + (v.z == 0 ? 0 : std::copysign(CLIMB, v.z)));
    m_filings[line.id] = filing;
    m_columns[filing.column].push_back(line);
    m_due.emplace(filing.due, line.id);
}

Grid::Line
Grid::Unfile(uint32_t id)
{
    Filing& filing = m_filings[id];
    std::vector<Line>& lines = m_columns.at(filing.column);
    const Line line = std::exchange(*FindIn(lines, id), lines.back());
    lines.pop_back();
    if (lines.empty())
    {
        m_columns.erase(filing.column);
    }
    m_due.erase({filing.due, id});
    filing.filed = false;
    return line;
}

int32_t
Grid::IndexOf(double coordinate) const
{
    // The outermost columns take all that lies beyond them, and what is not a number.
    constexpr double OUTERMOST = 1e9;
    const double index = std::floor(coordinate / m_width);
    return static_cast<int32_t>(index > -OUTERMOST ? std::min(index, OUTERMOST) : -OUTERMOST);
}

} // namespace ns3::aodvgw::nearby
