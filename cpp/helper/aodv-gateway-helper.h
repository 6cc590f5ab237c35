// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_HELPER_H
#define AODV_GATEWAY_HELPER_H

#include "ns3/aodv-gateway-home-agent.h"
#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <map>
#include <set>

namespace ns3
{

/// Installs aodvgw::RoutingProtocol. It stands wherever AodvHelper stood.
class AodvGatewayHelper : public Ipv4RoutingHelper
{
  public:
    AodvGatewayHelper();

    AodvGatewayHelper* Copy() const override;
    /// Stops the program if the attributes are impossible.
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

    /// Sets an attribute of aodvgw::RoutingProtocol. Call it before SetRoutingHelper, which copies.
    void Set(std::string name, const AttributeValue& value);

    /// Keeps an interface out of the MANET. Call it before SetRoutingHelper, or after Install.
    void ExcludeInterface(Ptr<Node> node, uint32_t interface);

    /**
     * Makes a node a gateway, for as long as its uplink is up. Call it once addresses are assigned.
     *
     * \param node a node that has this protocol installed
     * \param uplinkInterface the index of its interface to the wired side
     * \param nextHop the router on the uplink; needed only if there are several, and the node has
     *        no static or global route
     */
    void SetGateway(Ptr<Node> node,
                    uint32_t uplinkInterface,
                    Ipv4Address nextHop = Ipv4Address::GetAny()) const;

    /**
     * Turns Mobile IP on. Call it once addresses are assigned; it may be called again with more
     * nodes.
     *
     * \param agent a wired node with list routing, as InternetStackHelper installs by default. The
     *        wired side must route the MANET's prefix to it.
     * \param mobiles nodes that have this protocol installed
     * \return the home agent
     */
    Ptr<aodvgw::HomeAgent> InstallHomeAgent(Ptr<Node> agent, NodeContainer mobiles) const;

    /// Fixes the random streams of the nodes that have this protocol. \return how many were used
    int64_t AssignStreams(NodeContainer c, int64_t stream);

  private:
    ObjectFactory m_factory;
    std::map<uint32_t, std::set<uint32_t>> m_excluded; //!< interfaces, by node id
};

} // namespace ns3

#endif // AODV_GATEWAY_HELPER_H
