// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_ADAPTER_H
#define AODV_GATEWAY_INTERNAL_ADAPTER_H

#include "aodv-gateway-bridge.h"
#include "aodv-gateway-costs.h"
#include "aodv-gateway-filters.h"
#include "aodv-gateway-gauge.h"
#include "aodv-gateway-link.h"
#include "aodv-gateway-ports.h"

#include "ns3/event-id.h"
#include "ns3/node.h"

namespace ns3
{
namespace aodvgw
{

class Nat;
class RoutingProtocol;

/**
 * Translates between one ns-3 node and its Rust core, which makes every routing decision.
 *
 * Each call into the core is followed by Pump, which carries out the actions that the core left.
 * aodv-gateway-adapter.cc has the life cycle and control messages, aodv-gateway-data-path.cc the
 * data packets, and aodv-gateway-nat-path.cc what NAT adds to that.
 */
class Adapter final : public ffi::Host, private Link::Listener
{
  public:
    using Forward = Ipv4RoutingProtocol::UnicastForwardCallback;
    using Deliver = Ipv4RoutingProtocol::LocalDeliverCallback;
    using Error = Ipv4RoutingProtocol::ErrorCallback;

    /// What IP hands to RouteInput.
    struct Callbacks
    {
        const Forward& forward;
        const Deliver& deliver;
        const Error& error;
    };

    explicit Adapter(RoutingProtocol& owner);

    void Set(const std::string& name, const ffi::Value& value);
    void SetUplink(uint32_t interface, Ipv4Address nextHop);
    void Exclude(uint32_t interface);
    void BreakLink(Ipv4Address neighbour);

    void Attach(Ptr<Ipv4> ip);
    /// Nothing is sent and no random number is drawn before this.
    void Start();
    void Stop();
    /// An interface or an address has come or gone.
    void Refresh();

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet, const Ipv4Header& header, Ptr<NetDevice> oif);
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    const Forward& forward,
                    const Deliver& deliver,
                    const Error& error);

    const ffi::Settings& GetSettings() const
    {
        return *m_settings;
    }

    const ffi::Core& GetCore() const
    {
        return *m_core;
    }

    Costs& GetCosts()
    {
        return m_costs;
    }

    Filters& GetFilters()
    {
        return m_filters;
    }

    uint32_t GetNodeId() const
    {
        return m_nodeId;
    }

    uint64_t GetMalformedCount() const
    {
        return m_malformed;
    }

    bool IsGateway() const
    {
        return m_ports.GetUplink() != nullptr;
    }

    Ptr<Uplink> GetNamedUplink() const
    {
        return m_ports.GetNamedUplink();
    }

    std::vector<Ptr<const Packet>> GetHeldPackets() const;
    std::string PrintNat() const;

    int64_t Now() const override;
    double Random() override;
    uint32_t QueueLength(uint32_t interface) override;
    uint32_t QueueRoom(uint32_t interface) override;
    bool MeasureLink(uint32_t interface, uint32_t neighbour, ffi::LinkReport& report) override;
    double EnergyLeft() override;
    double NodeCost() override;
    double LinkCost(uint32_t interface, uint32_t neighbour) override;
    double GatewayCost(uint32_t gateway) override;
    bool IsLogging() const override;
    void Log(uint8_t level, const std::string& line) const override;
    void Fail(const std::string& message) const override;

  private:
    friend class Costs;
    friend class Filters;

    using Port = Ports::Port;

    /// A data packet that awaits its verdict.
    struct Parcel
    {
        IpPacket packet;
        ffi::Origin origin;
        std::optional<uint32_t> boundTo{}; //!< the only interface that it may leave by
        bool isLost{false};                //!< the MAC has reported it dropped already
        bool isTranslated{false};          //!< it has come in through the NAT
    };

    void OnFrame(Link& link, const Address& from) override;
    void OnOverheard(Link& link, const Link::Overheard& frame) override;
    void OnAcknowledged(Link& link, Ipv4Address by) override;
    void OnUnanswered(Link& link, Ipv4Address to) override;
    void OnTransmitFailed(Link& link, Ipv4Address to, const std::vector<IpPacket>& lost) override;
    void OnRegistration(IpPacket message);
    void OnTimer();

    void Configure();
    Link& GetLink(uint32_t interface);
    void Pump();
    void Follow(const ffi::Status& status);
    void Arm(int64_t deadline);
    void Perform(const ffi::Action& action);
    void SendControl(const ffi::Action& action);
    bool Transmit(const Outgoing& message);

    Ptr<Ipv4Route> DirectRoute(const Ipv4Header& header, Ptr<NetDevice> oif) const;
    Ptr<Ipv4Route> WiredRoute(const Ipv4Header& header, ffi::Origin origin) const;
    Ptr<Ipv4Route> RouteFor(const ffi::Verdict& verdict, const Ipv4Header& header) const;
    Ptr<Ipv4Route> Defer(Ptr<Packet> packet, Ipv4Address destination, const Port* bound) const;
    void Keep(const Callbacks& callbacks);
    void ReceiveBroadcast(const IpPacket& packet, const Port& port, const Deliver& deliver);
    void Rebroadcast(IpPacket packet, uint32_t interface);
    void OnTunnelled(Ptr<Packet> packet, const Ipv4Header& outer, uint32_t interface);
    void OnDelivered(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t interface);
    void Reroute(Parcel parcel);
    void Decide(Parcel parcel);
    void Carry(const Parcel& parcel, const ffi::Verdict& verdict);
    void Send(const Parcel& parcel, Ptr<Ipv4Route> route);
    void Drop(const IpPacket& packet, DropReason reason);

    void ReviewNat();
    bool Intercept(const IpPacket& packet, Ptr<const NetDevice> idev, const Callbacks& callbacks);
    bool NeedsNat(const Ipv4Header& header, const Ipv4Route& route) const;
    void Masquerade(const IpPacket& packet, Ptr<Ipv4Route> route);
    void SendInside(const IpPacket& packet, uint32_t interface);
    void ReportLostFlow();

    RoutingProtocol& m_owner;
    rust::Box<ffi::Settings> m_settings;
    rust::Box<ffi::Core> m_core;
    Ptr<Ipv4L3Protocol> m_ip;
    uint32_t m_nodeId{0};
    bool m_running{false};

    Ports m_ports;
    std::map<uint32_t, std::unique_ptr<Link>> m_links; //!< kept even when down: traces point here
    Gauge m_gauge;
    ControlPort m_aodvPort;
    ControlPort m_mobileIpPort;
    std::optional<IpPacket> m_arrived;   //!< an AODV message, until OnFrame says who sent it
    std::optional<IpPacket> m_receiving; //!< the message that the core is reading
    uint64_t m_malformed{0};
    Costs m_costs{*this};
    Filters m_filters{*this};

    EventId m_timer;
    int64_t m_timerDeadline{-1};
    bool m_pumping{false};

    std::map<uint64_t, Parcel> m_held;
    uint64_t m_nextHandle{0};
    bool m_unwrapping{false}; //!< the packet that IP is routing came out of a tunnel
    Forward m_forward;
    Deliver m_deliver;
    Error m_error;

    bool m_usesNat{false};
    std::shared_ptr<Nat> m_nat; //!< of a node that has an uplink
    bool m_hasPrerouting{false};
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_ADAPTER_H
