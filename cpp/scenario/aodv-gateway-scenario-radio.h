// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_RADIO_H
#define AODV_GATEWAY_SCENARIO_RADIO_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace ns3::aodvgw::scenario
{

struct Radio;

/// How far a radio carries without fading or interference, in metres.
struct Reach
{
    double data{0};
    double carrierSense{0};
};

/// Sets the defaults that make ns-3's Wi-Fi the scenario's.
void SetRadioDefaults(const Radio& radio);

/// Gives \p nodes a radio each, on one channel.
NetDeviceContainer MakeRadios(const Radio& radio, const NodeContainer& nodes);

/// Asks ns-3's models, so that the attributes that the user gave them count.
Reach MeasureReach(const Radio& radio, Ptr<NetDevice> device);

} // namespace ns3::aodvgw::scenario

#endif
