// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_WRAPPER_H
#define AODV_GATEWAY_INTERNAL_WRAPPER_H

#include "../aodv-gateway-compat.h"

#include "ns3/abort.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

namespace ns3::aodvgw
{

/**
 * Stands in for a node's routing, and passes everything on to it.
 *
 * It is a list only in name, so that Ipv4RoutingHelper::GetRouting still finds what is inside.
 */
class RoutingWrapper : public Ipv4ListRouting
{
  public:
    explicit RoutingWrapper(Ptr<Ipv4> ipv4)
        : m_inner(ipv4->GetRoutingProtocol()),
          m_list(DynamicCast<Ipv4ListRouting>(m_inner))
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        return m_inner->RouteOutput(packet, header, device, error);
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    compat::RouteInputArg<UnicastForwardCallback> forward,
                    compat::RouteInputArg<MulticastForwardCallback> multicast,
                    compat::RouteInputArg<LocalDeliverCallback> deliver,
                    compat::RouteInputArg<ErrorCallback> fail) override
    {
        return m_inner->RouteInput(packet, header, device, forward, multicast, deliver, fail);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override
    {
        NS_ABORT_MSG_UNLESS(m_list, "This node was installed without list routing");
        m_list->AddRoutingProtocol(protocol, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list ? m_list->GetNRoutingProtocols() : 1;
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        priority = 0;
        return m_list ? m_list->GetRoutingProtocol(index, priority) : m_inner;
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_inner->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_inner->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyRemoveAddress(interface, address);
    }

    /// The protocol inside has its stack already, and may not be given one twice.
    void SetIpv4(Ptr<Ipv4> /* ipv4 */) override
    {
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_inner->PrintRoutingTable(stream, unit);
    }

  private:
    /// As part of the node, it would keep the node alive through the protocol inside.
    void DoDispose() override
    {
        m_inner = nullptr;
        m_list = nullptr;
        Ipv4ListRouting::DoDispose();
    }

    Ptr<Ipv4RoutingProtocol> m_inner;
    Ptr<Ipv4ListRouting> m_list; //!< The same, if it is a list
};

} // namespace ns3::aodvgw

#endif // AODV_GATEWAY_INTERNAL_WRAPPER_H
