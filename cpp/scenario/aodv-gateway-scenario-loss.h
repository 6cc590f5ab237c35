// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_LOSS_H
#define AODV_GATEWAY_SCENARIO_LOSS_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::aodvgw::scenario
{

struct Loss;

/// Sets the defaults of ns-3's loss models.
void SetLossDefaults(const Loss& loss);

/**
 * One of ns-3's loss models, which is shown the distance between two nodes and nothing else.
 *
 * The two-ray model would add a node's height to its antenna's, so that the range changed with it.
 */
class DistanceLoss : public PropagationLossModel
{
  public:
    explicit DistanceLoss(const Loss& loss);

    /// \return What is left of \p power, in dBm, after \p distance.
    double After(double power, double distance) const;

  private:
    double DoCalcRxPower(double power, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Ptr<PropagationLossModel> m_model;
    Ptr<MobilityModel> m_here;
    Ptr<MobilityModel> m_there;
};

} // namespace ns3::aodvgw::scenario

#endif
