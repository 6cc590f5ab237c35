// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_RADIOS_H
#define AODV_GATEWAY_CONFORMANCE_RADIOS_H

#include "air.h"
#include "case.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace conformance
{

/// \param qos whether a radio older than 802.11n has the four access categories
ns3::NetDeviceContainer InstallRadios(Radio radio,
                                      bool qos,
                                      const ns3::NodeContainer& nodes,
                                      ns3::Ptr<Air> air);

/// \return the devices of an access point and then of its stations, on a channel of their own
ns3::NetDeviceContainer InstallCell(ns3::Ptr<ns3::Node> accessPoint,
                                    const ns3::NodeContainer& stations);

enum class RadioState
{
    OFF,
    ASLEEP,
    AWAKE
};

void SetRadioState(ns3::Ptr<ns3::NetDevice> radio, RadioState state);
void SetRadioPower(ns3::Ptr<ns3::NetDevice> radio, double dbm);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_RADIOS_H
