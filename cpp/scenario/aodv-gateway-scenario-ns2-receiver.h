// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_NS2_RECEIVER_H
#define AODV_GATEWAY_SCENARIO_NS2_RECEIVER_H

#include "aodv-gateway-scenario-loss.h"

#include "ns3/net-device-container.h"
#include "ns3/propagation-delay-model.h"

namespace ns3::aodvgw::scenario
{

/// How 802.11b radios treat signals that overlap, where they follow ns-2 and not ns-3.
struct Ns2Receivers
{
    /// A radio stays with the first signal that it senses, even one too weak to decode. That frame
    /// survives later ones that are 10 dB weaker; any other overlap loses all of them.
    bool reception;
    /// A signal that is not decoded sets the NAV until an EIFS after it, which also withholds a
    /// CTS. What an RTS or the radio's own CTS has reserved stays so, even if no data follows.
    bool carrierSense;
    /// The weakest signals that are decoded and that are sensed, in dBm.
    double received;
    double sensed;
    /// Those of the channel.
    Ptr<DistanceLoss> loss;
    Ptr<PropagationDelayModel> delay;

    void Install(const NetDeviceContainer& radios) const;
};

} // namespace ns3::aodvgw::scenario

#endif
