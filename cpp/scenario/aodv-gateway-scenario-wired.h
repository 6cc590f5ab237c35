// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_WIRED_H
#define AODV_GATEWAY_SCENARIO_WIRED_H

#include "aodv-gateway-scenario-network.h"

#include <vector>

namespace ns3::aodvgw::scenario
{

constexpr const char* WIRED_NETWORK = "172.16.0.0";
constexpr const char* WIRED_MASK = "255.240.0.0";

/// A point-to-point link from some node to a router.
struct Link
{
    uint32_t router;
    Ptr<NetDevice> device;
    Ipv4Address address;
    Ptr<NetDevice> routerDevice;
    Ipv4Address routerAddress;
};

/**
 * The Internet: a chain of routers, on which hosts and gateways hang in turn.
 *
 * It routes the MANET's prefix to the home agent if there is one, and otherwise to the first
 * gateway whose uplink is up. With NAT it knows nothing of the MANET.
 */
class WiredSide
{
  public:
    /// Leaves the gateways' ends of the uplinks without addresses; that is up to the routing.
    WiredSide(const Plan& plan, const Manet& manet);

    /// Follows an uplink's change at once, as if the wired routing converged in no time.
    void SetUplink(uint32_t gateway, bool up);
    bool IsUp(uint32_t gateway) const;

    /// Gives a gateway's end of its uplink its address.
    void AddressUplink(uint32_t gateway) const;

    const Link& GetUplink(uint32_t gateway) const;
    const Link& GetHost(uint32_t host) const;
    /// \return The addresses of the hosts and the home agent.
    std::vector<Ipv4Address> GetSenders() const;
    const Link& GetHomeAgentLink() const;
    /// \return The home agent's node, or null.
    Ptr<Node> GetHomeAgent() const;

  private:
    Link Connect(Ptr<Node> node, uint32_t router, uint64_t rate, double delay);
    Link AddHost(uint32_t router);
    /// Makes every router send a prefix towards \p link, and the last one down it.
    void Route(Ipv4Address network, Ipv4Mask mask, const Link& link) const;
    void RouteManet() const;

    const Plan& m_plan;
    NodeContainer m_routers;
    std::vector<uint32_t> m_linksOfRouter;
    std::vector<Link> m_chain; //!< From router i + 1 to router i
    std::vector<Link> m_uplinks;
    std::vector<bool> m_up;
    std::vector<Link> m_hosts;
    Link m_homeAgent{};
};

} // namespace ns3::aodvgw::scenario

#endif
