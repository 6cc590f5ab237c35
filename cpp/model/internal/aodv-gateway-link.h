// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_LINK_H
#define AODV_GATEWAY_INTERNAL_LINK_H

#include "aodv-gateway-ip.h"

#include "ns3/ipv4-interface.h"
#include "ns3/queue-disc.h"
#include "ns3/queue.h"
#include "ns3/traffic-control-layer.h"

#include <map>
#include <memory>

namespace aodvgw::ffi
{
struct LinkReport;
}

namespace ns3
{
namespace aodvgw
{

/// The link layer of one MANET interface: its neighbours' addresses, its queue and its feedback.
class Link
{
  public:
    /// A frame that the radio has decoded, whoever it was for.
    struct Overheard
    {
        Ipv4Address from; //!< 0.0.0.0 for a sender that is not known
        double signalDbm;
        uint32_t source; //!< of the IP packet in it, or 0
        uint16_t identification;
    };

    /// Is told what the link layer finds out.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// An IP packet from \p from has just been handed to IP.
        virtual void OnFrame(Link& link, const Address& from) = 0;
        virtual void OnOverheard(Link& link, const Overheard& frame) = 0;
        virtual void OnAcknowledged(Link& link, Ipv4Address by) = 0;
        /// An exchange got no answer, and the MAC will try again.
        virtual void OnUnanswered(Link& link, Ipv4Address to) = 0;
        /// The MAC has given up on frames, which held the packets in \p lost.
        virtual void OnTransmitFailed(Link& link,
                                      Ipv4Address to,
                                      const std::vector<IpPacket>& lost) = 0;
    };

    /// A packet taken back from the queue.
    struct Reclaimed
    {
        IpPacket packet;
        bool wasSent; //!< so it may have arrived
    };

    /// \return the kind of link that fits the interface's device
    static std::unique_ptr<Link> Create(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener);

    Link(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener);
    virtual ~Link() = default;

    uint32_t GetIndex() const
    {
        return m_index;
    }

    /// Notes a neighbour's hardware address, so that ARP never has to ask for it.
    void Learn(Ipv4Address neighbour, const Address& hardware);
    std::optional<Ipv4Address> GetNeighbour(const Address& hardware) const;

    /// \return the packets in the device's queues and the queue disc
    uint32_t GetQueueLength() const;
    /// \return how many more packets fit before one is dropped
    uint32_t GetQueueRoom() const;

    /// \return whether the device reports the frames that it could not deliver
    virtual bool HasFeedback() const;
    /// Starts or stops reporting overheard frames, if the device can.
    virtual void Listen(bool isWanted);
    /// Takes the packets for a neighbour out of the device's queue.
    virtual std::vector<Reclaimed> Reclaim(Ipv4Address neighbour);
    /// Reports on the link to a neighbour. The first call starts the measuring.
    /// \return whether the device measures and the neighbour is known
    virtual bool Measure(Ipv4Address neighbour, ::aodvgw::ffi::LinkReport& report);

  protected:
    /// The packets in a device's queues; Wi-Fi has one for each access category.
    struct Backlog
    {
        uint32_t total{0};
        uint32_t fullest{0};
    };

    virtual Backlog GetBacklog() const;

    Listener& m_listener;
    Ptr<QueueBase> m_queue;                    //!< the device's, if it has one
    std::map<Ipv4Address, Address> m_hardware; //!< of the neighbours

  private:
    void Receive(Ptr<NetDevice>,
                 Ptr<const Packet>,
                 uint16_t,
                 const Address& from,
                 const Address&,
                 NetDevice::PacketType);
    Ptr<QueueDisc> GetQueueDisc() const;

    uint32_t m_index;
    Ptr<Ipv4Interface> m_interface;
    Ptr<TrafficControlLayer> m_trafficControl;
    std::map<Address, Ipv4Address> m_neighbours;
};

/// \return whether the device is a WifiNetDevice
bool IsWifi(Ptr<NetDevice> device);

/// Lets ARP hold a whole burst for an address that it is still asking for.
void WidenArpQueue(Ptr<Ipv4Interface> interface);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_LINK_H
