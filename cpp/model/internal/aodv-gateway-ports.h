// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_PORTS_H
#define AODV_GATEWAY_INTERNAL_PORTS_H

#include "aodv-gateway-ip.h"
#include "aodv-gateway-uplink.h"

#include <set>

namespace ns3
{
namespace aodvgw
{

/// Which of a node's interfaces are in the MANET and which are wired, and routes out of each.
class Ports
{
  public:
    /// An interface that is up and has an address.
    struct Port
    {
        uint32_t index;
        Ptr<NetDevice> device;
        Ipv4InterfaceAddress address;
        bool isManet;

        bool IsOnLink(Ipv4Address destination) const;
        Ipv4Address GetBroadcast() const;
        Ptr<Ipv4Route> Route(Ipv4Address destination,
                             Ipv4Address nextHop = Ipv4Address::GetAny()) const;
    };

    /// \p self is left out when the node's other routing protocols are asked.
    void Attach(Ptr<Ipv4L3Protocol> ip, const Ipv4RoutingProtocol* self);
    void Detach();
    /// \p onChange is called whenever the uplink may have come or gone.
    void SetUplink(uint32_t interface, Ipv4Address nextHop, std::function<void()> onChange);
    /// Keeps data off the uplink while its probes go unanswered.
    void SetUplinkSilent(bool isSilent);
    void Exclude(uint32_t interface);
    /// Reads the interfaces anew.
    void Refresh();
    /// Stops the program if an interface that was named does not exist or cannot serve.
    void Check() const;

    const std::vector<Port>& GetAll() const
    {
        return m_ports;
    }

    /// \return what SetGateway named, whether or not it works
    Ptr<Uplink> GetNamedUplink() const
    {
        return m_uplink;
    }

    const Port* Find(uint32_t index) const;
    const Port* Find(Ptr<const NetDevice> device) const;
    /// \return the uplink, while its link is up
    const Port* GetLinkedUplink() const;
    /// \return the uplink, while it works
    const Port* GetUplink() const;
    /// \return the port whose address a packet that has no route yet is sent from
    const Port* GetSource(Ipv4Address destination) const;
    /// \return the working port with the longest subnet that holds \p destination
    const Port* OnLink(Ipv4Address destination) const;
    bool HasWired() const;

    /// \return a route out of a wired port that another of the node's protocols knows
    Ptr<Ipv4Route> WiredRoute(const Ipv4Header& header, Ptr<NetDevice> oif) const;
    /// \return the gateway's route to a wired host
    Ptr<Ipv4Route> UplinkRoute(const Ipv4Header& header) const;
    /// \return the route to a wired host by the uplink and no other wire, while its link is up
    Ptr<Ipv4Route> ProbeRoute(Ipv4Address host) const;

  private:
    bool IsUplink(uint32_t index) const;
    bool Works(const Port& port) const;
    Ptr<Ipv4Route> ViaRouter(const Port& uplink, Ipv4Address destination) const;
    void CheckExists(const char* role, uint32_t interface) const;

    Ptr<Ipv4L3Protocol> m_ip;
    const Ipv4RoutingProtocol* m_self{nullptr};
    std::vector<Port> m_ports;
    std::set<uint32_t> m_excluded;
    Ptr<Uplink> m_uplink;
    bool m_isUplinkSilent{false};
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_PORTS_H
