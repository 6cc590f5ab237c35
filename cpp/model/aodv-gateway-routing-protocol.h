// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_ROUTING_PROTOCOL_H
#define AODV_GATEWAY_ROUTING_PROTOCOL_H

#include "aodv-gateway-compat.h"
#include "aodv-gateway-control-message.h"
#include "aodv-gateway-python.h"
#include "aodv-gateway-tables.h"
#include "aodv-gateway-types.h"

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace ns3
{
namespace aodvgw
{

class Adapter;

/// Under NAT, a flow that had to go to another gateway, where it has another address.
struct LostFlow
{
    uint8_t protocol;
    Ipv4Address source;
    uint16_t sourcePort; //!< of a ping, its identifier
    Ipv4Address destination;
    uint16_t destinationPort;
    Ipv4Address oldGateway;
    Ipv4Address newGateway;
};

/**
 * AODV with Internet gateways.
 *
 * Install it with AodvGatewayHelper, which also aggregates it to the node:
 * `node->GetObject<aodvgw::RoutingProtocol>()`.
 */
class RoutingProtocol : public Ipv4RoutingProtocol
{
  public:
    static TypeId GetTypeId();

    /// Signature of "Tx" and "Rx": the UDP payload, and whom it goes to or comes from.
    using MessageTracedCallback = void (*)(Ptr<const Packet> message,
                                           MessageKind kind,
                                           Ipv4Address peer);
    /// Signature of "GatewayChange"; 0.0.0.0 stands for no gateway.
    using GatewayTracedCallback = void (*)(Ipv4Address from, Ipv4Address to);
    /// Signature of "FlowLost".
    using FlowLostTracedCallback = void (*)(const LostFlow& flow);
    /// Signature of "Refusal".
    using RefusalTracedCallback = void (*)(Ptr<const Packet> packet, const Ipv4Header& header);
    /// Signature of "Drop".
    using DropTracedCallback = void (*)(Ptr<const Packet> payload,
                                        const Ipv4Header& header,
                                        DropReason reason);

    using NodeCost = std::function<double()>;
    using LinkCost = std::function<double(const LinkInfo& link)>;
    using GatewayCost = std::function<double(const GatewayInfo& gateway)>;
    using DataFilter = std::function<bool(Ptr<const Packet> payload, const Ipv4Header& header)>;
    using ControlFilter = std::function<bool(ControlMessage& message)>;

    RoutingProtocol();
    ~RoutingProtocol() override;

    /// \copybrief AodvGatewayHelper::SetGateway
    void SetUplink(uint32_t interface, Ipv4Address nextHop = Ipv4Address::GetAny());
    /// Keeps an interface out of the MANET.
    void ExcludeInterface(uint32_t interface);
    /// \return the number of streams used, which is 1
    int64_t AssignStreams(int64_t stream);

    /// \return what is wrong with the attributes; empty if nothing is
    std::string CheckSettings() const;
    /// \return whether the node offers an uplink now
    bool IsGateway() const;
    /// \return the interface that SetUplink named, whether or not it works
    std::optional<uint32_t> GetUplinkInterface() const;
    /// \return the MANET address of the gateway in use, or 0.0.0.0
    Ipv4Address GetGateway() const;
    /// \return the next hop toward that gateway, or 0.0.0.0
    Ipv4Address GetGatewayNextHop() const;
    /// \return the packets in the send buffer, without their IP headers
    std::vector<Ptr<const Packet>> GetBufferedPackets() const;
    /// \return how many packets were dropped as DropReason::MALFORMED
    uint64_t GetMalformedCount() const;

    /// \return the routes to nodes of the MANET, valid or not, in the order of their destinations
    std::vector<RouteInfo> GetRoutes() const;
    /// \return the nodes that have lately been heard, in the order of their addresses
    std::vector<LinkInfo> GetNeighbours() const;
    /// \return the gateways that the node could use now, in the order of their addresses
    std::vector<GatewayInfo> GetGateways() const;
    /// \return what each way to the Internet would cost the node now, the cheapest first
    std::vector<WayInfo> GetWays() const;

    // A hook is a lambda, a function, an ns-3 Callback or a Python callable; nullptr removes it.
    // It may be set at any time, and may call anything. docs/extending.md has the rules.

    /// Under PathMetric=Custom: the hops that passing this node adds to a route; 0 if not set.
    void SetNodeCost(NodeCost cost);
    /// Under PathMetric=Custom: the hops that a link counts as; 1 if not set.
    void SetLinkCost(LinkCost cost);
    /// Under Selection=Custom: the gateway with the lowest cost is used; its hops if not set.
    void SetGatewayCost(GatewayCost cost);
    /// \p filter sees each packet of another node that would be passed on; false drops it.
    void SetDataFilter(DataFilter filter);
    /// \p filter sees each control message, in or out, and may change it; false drops it.
    void SetControlFilter(ControlFilter filter);

    /**
     * Sends a message at once, past the control filter and without the node's own knowledge.
     * \return false if no interface that it could leave by is up, or a registration has no route
     */
    bool SendControl(const ControlMessage& message);
    /// Takes a neighbour for lost: its routes break, and RERRs tell those who used them. It comes
    /// back with its next message, unless the control filter drops that.
    void BreakLink(Ipv4Address neighbour);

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
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

#ifdef __CLING__
    /// The Python bindings call this when they first meet the class.
    static void __cppyy_explicit_pythonize__(PyObject* protocolClass, const std::string&)
    {
        AdaptHooksToPython(protocolClass);
    }
#endif

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    friend class Adapter;
    friend class SettingAccessor;

    void Start();

    std::unique_ptr<Adapter> m_adapter;
    Ptr<UniformRandomVariable> m_random;
    TracedCallback<Ptr<const Packet>, MessageKind, Ipv4Address> m_txTrace;
    TracedCallback<Ptr<const Packet>, MessageKind, Ipv4Address> m_rxTrace;
    TracedCallback<Ipv4Address, Ipv4Address> m_gatewayTrace;
    TracedCallback<const LostFlow&> m_flowLostTrace;
    TracedCallback<Ptr<const Packet>, const Ipv4Header&, DropReason> m_dropTrace;
    TracedCallback<Ptr<const Packet>, const Ipv4Header&> m_refusalTrace;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_ROUTING_PROTOCOL_H
