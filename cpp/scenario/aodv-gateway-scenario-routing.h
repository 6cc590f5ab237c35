// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_ROUTING_H
#define AODV_GATEWAY_SCENARIO_ROUTING_H

#include "aodv-gateway-scenario-mover.h"
#include "aodv-gateway-scenario-presence.h"
#include "aodv-gateway-scenario-wired.h"

#include "ns3/aodv-gateway-stats-ledger.h"
#include "ns3/aodv-gateway-stats.h"
#include "ns3/ipv4-routing-helper.h"

#include <deque>
#include <memory>

namespace ns3::aodvgw::scenario
{

/// The parts of a run that a routing works with.
struct Stage
{
    const Plan& plan;
    const Manet& manet;
    const std::deque<Mover>& movers;
    const WiredSide& wired;
    Presence& presence;
    Ledger& ledger;
    AodvGatewayStats& stats;
};

/// How a node reaches the Internet, as indices into the MANET; -1 for none or unknown.
struct Way
{
    int32_t gateway{-1};
    int32_t nextHop{-1};
};

/// A way that a node could take, and what it would cost.
struct Option
{
    Way way;
    uint32_t hops{0}; //!< 0 if it is not known
    double cost{0};
    bool isCurrent{false};
    bool isUsable{true};
};

/// All that differs between this module and its peers.
class Routing
{
  public:
    explicit Routing(const Stage& stage);
    virtual ~Routing() = default;

    /// Installs the stacks and addresses, and makes the gateways.
    virtual void Install() = 0;
    /// Takes a gateway's uplink down or brings it back.
    virtual void SetUplink(uint32_t gateway, bool up);
    /// Cuts a node's IP off from its radio, or joins them again.
    virtual void SetRadio(uint32_t node, bool up);
    /// Drops the packets that wait for a route at a node that is off.
    virtual void Discard(uint32_t node) const;
    /// \return The address that a mobile node gives a UDP packet for \p host.
    virtual Ipv4Address AddressUpload(uint32_t mobile, Ipv4Address host) const;
    /// \return The way of a mobile node, found without disturbing it.
    virtual Way GetWay(uint32_t mobile) const = 0;
    /// \return The ways among which a mobile node chooses, found likewise.
    virtual std::vector<Option> GetOptions(uint32_t mobile) const = 0;
    /// Shows the ledger the losses that the routing is about to cause without a trace.
    virtual void OnReceive(uint32_t node,
                           const Ledger::PacketPtr& packet,
                           uint32_t interface) const;
    /// Shows the ledger the packets that still wait for a route at the end.
    virtual void SearchBuffers() const;
    virtual uint64_t GetHandoffs() const;

    /// \return How often a flow had to leave its NAT gateway.
    virtual uint64_t GetFlowsLost() const
    {
        return 0;
    }

  protected:
    void InstallStack(const Ipv4RoutingHelper& routing, const NodeContainer& nodes) const;
    /// Both peers silently discard a packet that comes back to its source.
    void NoteLoop(uint32_t node, const Ledger::PacketPtr& packet, uint32_t interface) const;

    Stage m_stage;
};

std::unique_ptr<Routing> MakeModuleRouting(const Stage& stage);
std::unique_ptr<Routing> MakeAodvRouting(const Stage& stage);
std::unique_ptr<Routing> MakeOlsrRouting(const Stage& stage);

} // namespace ns3::aodvgw::scenario

#endif
