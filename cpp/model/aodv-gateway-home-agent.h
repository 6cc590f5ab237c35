// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_HOME_AGENT_H
#define AODV_GATEWAY_HOME_AGENT_H

#include "aodv-gateway-routing-protocol.h"

#include <memory>

namespace ns3
{
namespace aodvgw
{

/**
 * A Mobile IPv4 home agent on a wired node: it answers registrations, and tunnels each packet for
 * a registered node to that node's gateway. Install it with AodvGatewayHelper::InstallHomeAgent.
 */
class HomeAgent : public Ipv4RoutingProtocol
{
  public:
    static TypeId GetTypeId();

    /// Signature of "Registration".
    using RegistrationTracedCallback = void (*)(Ipv4Address home, Ipv4Address careOf);

    HomeAgent();
    ~HomeAgent() override;

    /// Packets for \p home are dropped while it is not registered, unless they have another way.
    void Serve(Ipv4Address home);
    /// \return the uplink address of the gateway that \p home is registered through, or 0.0.0.0
    Ipv4Address GetCareOfAddress(Ipv4Address home) const;

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> p,
                               const Ipv4Header& header,
                               Ptr<NetDevice> oif,
                               Socket::SocketErrno& sockerr) override;
    bool RouteInput(Ptr<const Packet> p,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    compat::RouteInputArg<UnicastForwardCallback> ucb,
                    compat::RouteInputArg<MulticastForwardCallback> mcb,
                    compat::RouteInputArg<LocalDeliverCallback> lcb,
                    compat::RouteInputArg<ErrorCallback> ecb) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

    void NotifyInterfaceUp(uint32_t) override
    {
    }

    void NotifyInterfaceDown(uint32_t) override
    {
    }

    void NotifyAddAddress(uint32_t, Ipv4InterfaceAddress) override
    {
    }

    void NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress) override
    {
    }

  protected:
    void DoDispose() override;

  private:
    struct State;

    void OnRequest(Ptr<Packet> message, const Ipv4Header& header);

    std::unique_ptr<State> m_state;
    TracedCallback<Ipv4Address, Ipv4Address> m_registrationTrace;
    TracedCallback<Ptr<const Packet>, const Ipv4Header&, DropReason> m_dropTrace;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_HOME_AGENT_H
