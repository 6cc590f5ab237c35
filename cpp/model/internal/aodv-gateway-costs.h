// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_COSTS_H
#define AODV_GATEWAY_INTERNAL_COSTS_H

#include "../aodv-gateway-tables.h"
#include "aodv-gateway-hook.h"

#include <map>

namespace ns3
{
namespace aodvgw
{

class Adapter;

/**
 * The user's costs of the node, its links and its gateways.
 *
 * While the core handles an event nothing may enter it, yet a hook may read a table, send a packet
 * or take an interface down. So hooks are asked between events, and the core gets their last
 * answers.
 */
class Costs
{
  public:
    explicit Costs(Adapter& adapter);

    /// Call when the settings have changed.
    void Configure();
    /// Call when a hook has been set or removed.
    void OnHookChanged();
    void Clear();

    /// \return whether the three calls below have anything to do
    bool AreAsked() const
    {
        return m_areAsked;
    }

    /// These two return whether the node is still running.
    bool BeforeMessage(uint32_t interface, Ipv4Address from);
    bool BeforeTimer();
    void AfterMessage();

    double OfNode() const;
    double OfLink(uint32_t interface, Ipv4Address neighbour);
    /// \return NaN if there is no hook, and infinity for a gateway that it has yet to see
    double OfGateway(Ipv4Address address) const;

    Hook<double> node{"SetNodeCost"};
    Hook<double, const LinkInfo&> link{"SetLinkCost"};
    Hook<double, const GatewayInfo&> gateway{"SetGatewayCost"};

  private:
    using LinkKey = std::pair<uint32_t, Ipv4Address>;

    struct LinkAnswer
    {
        double cost{1};
        int64_t given{-1};    //!< when, in nanoseconds
        bool isWanted{false}; //!< the core has used it since then, at a later time
    };

    bool IsCustom(const char* attribute) const;
    void Update();
    void WarnOfIdleHooks();
    void AskNode();
    void AskLink(LinkKey key);
    void AskGateways();
    /// Stops the program unless \p cost is one that routes can be summed from.
    double Summable(double cost, const char* setter, std::optional<Ipv4Address> neighbour) const;

    Adapter& m_adapter;
    bool m_pricesPaths{false};
    bool m_ranksGateways{false};
    bool m_areAsked{false};
    int64_t m_lastTimer{-1};

    double m_node{0};
    std::map<LinkKey, LinkAnswer> m_links;
    std::map<Ipv4Address, double> m_gateways;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_COSTS_H
