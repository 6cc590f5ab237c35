// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-nearby-reach.h"

#include "internal/aodv-gateway-nearby-models.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"

#include <cmath>

namespace ns3::aodvgw::nearby
{

namespace
{

// In metres.
constexpr double NEAREST = 1;
constexpr double FARTHEST = 1e9;
constexpr double SPEED_OF_LIGHT = 299'792'458;
/// The reach is found to within this factor.
constexpr double PRECISION = 1.002;
/// Far more than rounding comes to, in dB or as a share of a distance.
constexpr double ROUNDING = 1e-6;

} // namespace

Reach::Reach()
    : m_here(CreateObject<ConstantPositionMobilityModel>()),
      m_there(CreateObject<ConstantPositionMobilityModel>())
{
}

Ptr<PropagationLossModel>
Reach::Follow(Ptr<PropagationLossModel> chain)
{
    m_chain = chain;
    m_twoRay = nullptr;
    for (auto link = chain; link; link = link->GetNext())
    {
        const auto twoRay = DynamicCast<TwoRayGroundPropagationLossModel>(link);
        if (!IsRegular(*link) || (twoRay && m_twoRay))
        {
            return link;
        }
        m_twoRay = twoRay ? twoRay : m_twoRay;
    }
    return nullptr;
}

double
Reach::Find(double power, double least, const Heights& heights)
{
    // The loss never falls beyond this distance, and is least between two radios at this height.
    double nearest = NEAREST;
    double z = 0;
    if (m_twoRay)
    {
        DoubleValue mast;
        m_twoRay->GetAttribute("HeightAboveZ", mast);
        const double lowest = heights.lowest + mast.Get();
        const double height = std::max(std::abs(lowest), std::abs(heights.highest + mast.Get()));
        z = height - mast.Get();
        nearest = std::max(nearest, 2 * m_twoRay->GetMinDistance());
        if (lowest < 0)
        {
            // With one antenna under the ground the model uses its two rays at any distance, and
            // short of the crossover they deliver more than free space does.
            const double wavelength = SPEED_OF_LIGHT / m_twoRay->GetFrequency();
            nearest = std::max(nearest, 4 * M_PI * height * height / wavelength);
        }
    }
    m_here->SetPosition({0, 0, z});
    const auto isHeard = [&](double distance) {
        m_there->SetPosition({distance, 0, z});
        return !(m_chain->CalcRxPower(power, m_here, m_there) < least - ROUNDING);
    };

    if (m_inside < nearest || !isHeard(m_inside) || isHeard(m_outside))
    {
        if (!(nearest < FARTHEST) || isHeard(FARTHEST))
        {
            return INFINITY;
        }
        m_inside = nearest;
        m_outside = isHeard(nearest) ? FARTHEST : nearest;
        while (m_outside > m_inside * PRECISION)
        {
            const double middle = std::sqrt(m_inside * m_outside);
            (isHeard(middle) ? m_inside : m_outside) = middle;
        }
    }
    return m_outside * (1 + ROUNDING);
}

} // namespace ns3::aodvgw::nearby
