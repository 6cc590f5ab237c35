// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_NETWORK_H
#define AODV_GATEWAY_CONFORMANCE_NETWORK_H

#include "air.h"
#include "case.h"

#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace conformance
{

/// The MANET of air.h and, where there is an uplink, a router behind both gateways and a host
/// behind that.
class Network
{
  public:
    /// A node's radio is this IP interface, and a gateway's uplink the next.
    static constexpr uint32_t RADIO = 1;
    static constexpr uint32_t UPLINK = 2;

    explicit Network(const Case& c);

    /// Tells the home agent, if there is one, the address that the source now has.
    void ServeSource() const;
    /// \return the address that the flow's far end now has
    ns3::Ipv4Address GetPeerAddress() const;

    ns3::NodeContainer manet;
    ns3::NetDeviceContainer radios;
    ns3::Ptr<Air> air;
    /// The far end of the flow: the host, or FAR.
    ns3::Ptr<ns3::Node> peer;

  private:
    void AddWiredSide(const Case& c);

    ns3::Ptr<ns3::Node> m_homeAgent;
    /// What ns-3 needs alive for as long as the uplinks are used.
    ns3::Ptr<ns3::Object> m_uplinks;
};

/// Gives a node a fixed position.
void Put(ns3::Ptr<ns3::Node> node, double x, double y);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_NETWORK_H
