// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_NEARBY_GRID_H
#define AODV_GATEWAY_INTERNAL_NEARBY_GRID_H

#include "aodv-gateway-nearby-reach.h"

#include "ns3/vector.h"

#include <cstdint>
#include <set>
#include <unordered_map>
#include <vector>

namespace ns3::aodvgw::nearby
{

inline double
SquaredDistance(const Vector& a, const Vector& b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

/**
 * Points that move in straight lines, in upright columns about as wide as the reach.
 *
 * A point is filed anew once it may have strayed a part of that width, when the grid is next
 * used: events of its own would keep a simulation without a stop time from ending.
 */
class Grid
{
  public:
    /// Comes before all else at each instant. In seconds.
    void Advance(double now);

    void Put(uint32_t id, const Vector& position, const Vector& velocity);
    void Remove(uint32_t id);

    /// \return whether \p position is where the point's line has it
    bool IsAt(uint32_t id, const Vector& position) const;
    /// \return the points within \p reach, and perhaps a few just beyond, in ascending order
    std::vector<uint32_t> FindNear(const Vector& centre, double reach);

    bool IsEmpty() const
    {
        return m_due.empty();
    }

    const Heights& GetHeights() const
    {
        return m_heights;
    }

  private:
    struct Line
    {
        Vector At(double time) const;

        uint32_t id;
        double since;
        Vector from;
        Vector velocity;
    };

    struct Filing
    {
        bool filed{false};
        uint64_t column{0};
        double due{0};
    };

    void File(const Line& line);
    Line Unfile(uint32_t id);
    int32_t IndexOf(double coordinate) const;

    double m_now{0};
    double m_width{1};
    Heights m_heights;
    std::unordered_map<uint64_t, std::vector<Line>> m_columns;
    std::vector<Filing> m_filings; //!< By id
    std::set<std::pair<double, uint32_t>> m_due;
};

} // namespace ns3::aodvgw::nearby

#endif // AODV_GATEWAY_INTERNAL_NEARBY_GRID_H
