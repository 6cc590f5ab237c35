// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_NEARBY_REACH_H
#define AODV_GATEWAY_INTERNAL_NEARBY_REACH_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <algorithm>

namespace ns3::aodvgw::nearby
{

/// A range that holds the height of every radio.
struct Heights
{
    /// \return whether that widened it
    bool Include(double z)
    {
        const bool outside = z < lowest || z > highest;
        lowest = std::min(lowest, z);
        highest = std::max(highest, z);
        return outside;
    }

    double lowest{0};
    double highest{0};
};

/// Finds how far a frame carries by asking the loss model about two places of its own.
class Reach
{
  public:
    Reach();

    /**
     * Nothing announces a change to a model, so call this for each frame.
     *
     * \return the link of the chain that rules out a reach, if one does
     */
    Ptr<PropagationLossModel> Follow(Ptr<PropagationLossModel> chain);

    /// \return a distance beyond which less than \p least is left of \p power, or infinity
    double Find(double power, double least, const Heights& heights);

  private:
    Ptr<PropagationLossModel> m_chain;
    /// The one regular model that depends on heights.
    Ptr<TwoRayGroundPropagationLossModel> m_twoRay;
    Ptr<MobilityModel> m_here;
    Ptr<MobilityModel> m_there;
    // The last frame was heard at the first distance, and not at the second.
    double m_inside{0};
    double m_outside{0};
};

} // namespace ns3::aodvgw::nearby

#endif // AODV_GATEWAY_INTERNAL_NEARBY_REACH_H
