// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_UPLINK_H
#define AODV_GATEWAY_INTERNAL_UPLINK_H

#include "aodv-gateway-ip.h"

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/simple-ref-count.h"

namespace ns3
{
namespace aodvgw
{

/// The interface that SetGateway named: whether it works, and which router lies beyond it.
class Uplink : public SimpleRefCount<Uplink>
{
  public:
    /// \p onChange is called whenever the link may have come or gone.
    Uplink(Ptr<Ipv4L3Protocol> ip,
           uint32_t index,
           Ipv4Address nextHop,
           std::function<void()> onChange);

    /// Reads the interface anew.
    void Refresh();
    /// Stops reporting.
    void Abandon();
    /// The simulation is over: warns if the link never came up.
    void Close();

    uint32_t GetIndex() const
    {
        return m_index;
    }

    /// \return the next hop that the user gave, or 0.0.0.0
    Ipv4Address GetGivenNextHop() const
    {
        return m_givenNextHop;
    }

    bool IsUp() const;
    /// \return whether it is still to come up for the first time, as a radio needs a moment to
    bool IsAwaited() const;

    /// \return the router for \p destination, 0.0.0.0 if the link needs none, or else nothing
    std::optional<Ipv4Address> GetNextHop(Ipv4Address destination);

    /// Sends an ICMP echo request.
    void SendProbe(Ptr<Ipv4Route> route);
    /// \return whether the packet answers one
    bool TakeAnswer(const IpPacket& packet);
    /// The core has given up waiting for answers.
    void ReportSilence() const;

  private:
    void OnLinkChange();
    void OnBearer(uint64_t, uint16_t, uint16_t, uint8_t);
    void OnRadioLinkFailure(uint64_t, uint16_t, uint16_t);
    void OnAssociated(Mac48Address);
    void OnDisassociated(Mac48Address);
    void SetAttached(bool isAttached);
    void CheckCameUp();

    Ptr<Ipv4L3Protocol> m_ip;
    uint32_t m_node;
    uint32_t m_index;
    Ipv4Address m_givenNextHop;
    std::optional<Ipv4Address> m_router;
    std::function<void()> m_onChange;
    std::optional<bool> m_isAttached; //!< for an LTE device or a Wi-Fi station
    bool m_wasUp{false};
    Time m_awaitedUntil;
    Ipv4Address m_probed{Ipv4Address::GetAny()};
    uint16_t m_probes{0};
    bool m_wasAnswered{false};
};

/// \return whether the device's link is up, or it cannot tell
bool HasCarrier(Ptr<NetDevice> device);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_UPLINK_H
