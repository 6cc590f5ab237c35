// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_PORTS_H
#define AODV_GATEWAY_INTERNAL_PORTS_H

#include "aodv-gateway-ip.h"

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
    void SetUplink(uint32_t interface, Ipv4Address nextHop);
    void Exclude(uint32_t interface);
    /// Reads the interfaces anew.
    void Refresh();
    /// Stops the program if an interface that was named does not exist or cannot serve.
    void Check() const;

    const std::vector<Port>& GetAll() const
    {
        return m_ports;
    }

    std::optional<uint32_t> GetUplinkIndex() const
    {
        return m_uplink;
    }

    const Port* Find(uint32_t index) const;
    const Port* Find(Ptr<const NetDevice> device) const;
    /// \return the uplink, while it works
    const Port* GetUplink() const;
    /// \return the port with the longest subnet that holds \p destination
    const Port* OnLink(Ipv4Address destination) const;
    const Port* FirstInManet() const;
    bool HasWired() const;

    /// \return a route out of a wired port that another of the node's protocols knows
    Ptr<Ipv4Route> WiredRoute(const Ipv4Header& header, Ptr<NetDevice> oif) const;
    /// \return the gateway's route to a wired host
    Ptr<Ipv4Route> UplinkRoute(const Ipv4Header& header) const;

  private:
    std::optional<Ipv4Address> InferNextHop(const Port& uplink) const;
    void CheckExists(const char* role, uint32_t interface) const;

    Ptr<Ipv4L3Protocol> m_ip;
    const Ipv4RoutingProtocol* m_self{nullptr};
    std::vector<Port> m_ports;
    std::set<uint32_t> m_excluded;
    std::optional<uint32_t> m_uplink;
    Ipv4Address m_nextHop{Ipv4Address::GetAny()};
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_PORTS_H
