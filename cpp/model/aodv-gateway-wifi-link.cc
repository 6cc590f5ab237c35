// SPDX-License-Identifier: GPL-2.0-only

// What Wi-Fi adds to a Link: feedback from the MAC, and access to its queues. It only reports;
// src/aodv/links decides what the reports mean.

#define AODV_GATEWAY_COMPAT_WIFI
#include "aodv-gateway-compat.h"
#include "internal/aodv-gateway-agreements.h"
#include "internal/aodv-gateway-glimpse.h"
#include "internal/aodv-gateway-link.h"
#include "internal/aodv-gateway-routing-first.h"
#include "internal/aodv-gateway-wifi-meter.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/ht-configuration.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"

#include <list>
#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

using compat::Frame;

/// \return the IP packet in a data frame, if it holds exactly one
std::optional<IpPacket>
Unframe(const Frame& frame)
{
    const WifiMacHeader& header = frame.GetHeader();
    if (!header.IsData() || (header.IsQosData() && header.IsQosAmsdu()) ||
        header.IsMoreFragments() || header.GetFragmentNumber() != 0)
    {
        return std::nullopt;
    }
    Ptr<Packet> packet = frame.GetPacket()->Copy();
    LlcSnapHeader llc;
    packet->RemoveHeader(llc);
    return llc.GetType() == Ipv4L3Protocol::PROT_NUMBER ? IpPacket::Split(packet) : std::nullopt;
}

/// \return the objects under an attribute, or else the \p only one. A WaveNetDevice has a MAC for
/// each channel and may have several PHYs; it is asked by name, since later releases lack it.
template <typename T, typename Getter>
std::vector<Ptr<T>>
PartsOf(Ptr<NetDevice> device, const std::string& attribute, Getter only)
{
    std::vector<Ptr<T>> parts;
    ObjectPtrContainerValue all;
    device->GetAttributeFailSafe(attribute, all);
    for (auto part = all.Begin(); part != all.End(); ++part)
    {
        parts.push_back(DynamicCast<T>(part->second));
    }
    if (Ptr<T> part = parts.empty() ? DynamicCast<T>(only()) : nullptr)
    {
        parts.push_back(part);
    }
    return parts;
}

bool
IsKindOf(Ptr<const Object> object, const std::string& name)
{
    TypeId kind;
    const TypeId own = object->GetInstanceTypeId();
    return TypeId::LookupByNameFailSafe(name, &kind) && (own == kind || own.IsChildOf(kind));
}

class WifiLink : public Link
{
  public:
    WifiLink(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener, Ptr<WifiNetDevice> device)
        : Link(ip, index, listener),
          m_device(device),
          m_macs(PartsOf<compat::Mac>(device, "MacEntities", [&] { return device->GetMac(); })),
          m_phys(PartsOf<WifiPhy>(device, "PhyEntities", [&] { return device->GetPhy(); })),
          m_hasBlockAck(device->GetHtConfiguration())
    {
        for (const auto& mac : m_macs)
        {
            for (AcIndex category : mac->GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO}
                                                           : std::vector{AC_BE_NQOS})
            {
                m_queues.push_back(mac->GetTxopQueue(category));
                if (m_hasBlockAck)
                {
                    m_guards.emplace_back(mac->GetQosTxop(category));
                }
            }
            m_queue = m_queues.front();
            // A station's frames are all acknowledged by its access point, whoever they are for.
            if (!IsKindOf(mac, "ns3::StaWifiMac"))
            {
                Follow(mac);
                m_hasFeedback = true;
            }
        }
    }

    bool HasFeedback() const override
    {
        return m_hasFeedback;
    }

    void Listen(bool isWanted) override
    {
        if (std::exchange(m_listening, isWanted) == isWanted)
        {
            return;
        }
        if (isWanted)
        {
            UpdateSniffer();
        }
        else
        {
            // This may be running inside the trace, which cannot lose a sink then.
            Simulator::ScheduleNow(&WifiLink::UpdateSniffer, this);
        }
    }

    std::vector<Reclaimed> Reclaim(Ipv4Address neighbour) override
    {
        std::vector<Reclaimed> reclaimed;
        const auto hardware = m_hardware.find(neighbour);
        if (hardware == m_hardware.end())
        {
            return reclaimed;
        }
        for (const auto& mac : m_macs)
        {
            WifiMacHeader like;
            like.SetType(mac->GetQosSupported() ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
            like.SetAddr1(Mac48Address::ConvertFrom(hardware->second));
            if (!like.IsQosData())
            {
                ReclaimFrom(mac->GetTxopQueue(AC_BE_NQOS), like, reclaimed);
            }
            for (uint8_t tid = 0; like.IsQosData() && tid < 8; tid++)
            {
                like.SetQosTid(tid);
                ReclaimFrom(mac->GetTxopQueue(QosUtilsMapTidToAc(tid)), like, reclaimed);
            }
        }
        const auto control = m_device->GetNode()->GetObject<TrafficControlLayer>();
        if (const auto disc =
                DynamicCast<RoutingFirstQueueDisc>(control->GetRootQueueDiscOnDevice(m_device)))
        {
            for (const IpPacket& packet : disc->TakeFor(hardware->second))
            {
                reclaimed.push_back({packet, false});
            }
        }
        return reclaimed;
    }

    bool Measure(Ipv4Address neighbour, ::aodvgw::ffi::LinkReport& report) override
    {
        if (m_hasFeedback && !m_meter)
        {
            m_meter.emplace(m_phys, m_macs.front()->GetWifiRemoteStationManager(), m_hasBlockAck);
        }
        const auto hardware = m_hardware.find(neighbour);
        if (!m_meter || hardware == m_hardware.end())
        {
            return false;
        }
        m_meter->Report(Mac48Address::ConvertFrom(hardware->second), report);
        return true;
    }

  private:
    /// How the exchanges with one neighbour have gone wrong at this instant.
    struct Mishap
    {
        bool gaveUp{false}; //!< otherwise the MAC will try again
        std::vector<IpPacket> lost;
    };

    void Follow(Ptr<compat::Mac> mac)
    {
        const auto onAcked = MakeCallback(&WifiLink::OnAcked, this);
        const auto onDropped = MakeCallback(&WifiLink::OnDropped, this);
        Ptr<FrameExchangeManager> exchanges = mac->GetFrameExchangeManager();
        if (exchanges && IsKindOf(exchanges, "ns3::WaveFrameExchangeManager"))
        {
            // 802.11p's OcbWifiMac leaves these two unset, so its own trace sources never fire.
            exchanges->SetAckedMpduCallback(onAcked);
            exchanges->SetDroppedMpduCallback(onDropped);
        }
        else
        {
            mac->TraceConnectWithoutContext("AckedMpdu", onAcked);
            mac->TraceConnectWithoutContext("DroppedMpdu", onDropped);
            mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                            MakeCallback(&WifiLink::OnNoBlockAck, this));
        }
        mac->GetWifiRemoteStationManager()->TraceConnectWithoutContext(
            "MacTxRtsFailed",
            MakeCallback(&WifiLink::OnUnanswered, this));
    }

    void UpdateSniffer()
    {
        if (std::exchange(m_sniffing, m_listening) == m_listening)
        {
            return;
        }
        const auto sink = MakeCallback(&WifiLink::OnDecoded, this);
        for (const auto& phy : m_phys)
        {
            m_sniffing ? phy->TraceConnectWithoutContext("MonitorSnifferRx", sink)
                       : phy->TraceDisconnectWithoutContext("MonitorSnifferRx", sink);
        }
    }

    Backlog GetBacklog() const override
    {
        Backlog backlog;
        for (const auto& queue : m_queues)
        {
            const uint32_t frames = compat::CountFrames(queue);
            backlog.total += frames;
            backlog.fullest = std::max(backlog.fullest, frames);
        }
        return backlog;
    }

    void ReclaimFrom(Ptr<WifiMacQueue> queue,
                     const WifiMacHeader& like,
                     std::vector<Reclaimed>& reclaimed)
    {
        bool isFirst = true;
        for (const auto& frame : compat::FramesLike(queue, like))
        {
            const bool wasSent = frame->GetHeader().IsRetry();
            const bool mayBeOnAir =
                (std::exchange(isFirst, false) && !m_reportingFailure) || frame->IsInFlight();
            // A gap in a block-ack window would hold up the frames after it at the receiver.
            if (mayBeOnAir || (wasSent && m_hasBlockAck))
            {
                continue;
            }
            if (auto packet = Unframe(*frame))
            {
                reclaimed.push_back({*packet, wasSent});
                compat::RemoveFrame(queue, frame);
            }
        }
    }

    void OnDecoded(Ptr<const Packet> packet,
                   uint16_t,
                   WifiTxVector,
                   MpduInfo mpdu,
                   SignalNoiseDbm power,
                   uint16_t)
    {
        const Glimpse before =
            std::exchange(m_lastFrame, Glimpse(*packet, mpdu.type != NORMAL_MPDU));
        m_lastSignal = power.signal;
        if (m_lastFrame.sender)
        {
            ReportSignal(*m_lastFrame.sender, m_lastFrame.source, m_lastFrame.identification);
        }
        else if (m_lastFrame.receiver == before.sender &&
                 m_lastFrame.end - before.end < MilliSeconds(1))
        {
            ReportSignal(before.receiver); // it answers the frame before it
        }
    }

    void ReportSignal(Mac48Address sender, uint32_t source = 0, uint16_t identification = 0)
    {
        const Ipv4Address from = GetNeighbour(sender).value_or(Ipv4Address::GetAny());
        m_listener.OnOverheard(*this, {from, m_lastSignal, source, identification});
    }

    void OnAcked(Ptr<const Frame> frame)
    {
        const Mac48Address by = frame->GetHeader().GetAddr1();
        for (auto& guard : m_guards)
        {
            guard.OnAcked(frame->GetHeader());
        }
        if (m_meter)
        {
            m_meter->OnAcked(frame->GetHeader());
        }
        if (m_listening && m_lastFrame.end == Simulator::Now())
        {
            ReportSignal(by);
        }
        if (const auto neighbour = GetNeighbour(by))
        {
            m_listener.OnAcknowledged(*this, *neighbour);
        }
    }

    void OnDropped(WifiMacDropReason reason, Ptr<const Frame> frame)
    {
        // A full queue or an expired frame says nothing about the link.
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        {
            Mishap& mishap = Note(frame->GetHeader().GetAddr1());
            mishap.gaveUp = true;
            if (auto packet = Unframe(*frame))
            {
                mishap.lost.push_back(*packet);
            }
        }
    }

    void OnNoBlockAck(uint8_t, Ptr<const WifiPsdu> psdu, const WifiTxVector&)
    {
        for (auto& guard : m_guards)
        {
            guard.OnUnanswered(*psdu);
        }
        Note(psdu->GetAddr1());
    }

    void OnUnanswered(Mac48Address to)
    {
        Note(to);
    }

    /// The MAC is in the middle of its own bookkeeping, so the report waits until it has finished.
    /// One exchange is one report, however many traces it fires.
    Mishap& Note(Mac48Address to)
    {
        if (m_mishaps.empty())
        {
            Simulator::ScheduleNow(&WifiLink::Report, this);
        }
        return m_mishaps[to];
    }

    void Report()
    {
        m_reportingFailure = true;
        for (const auto& [to, mishap] : std::exchange(m_mishaps, {}))
        {
            if (const auto neighbour = GetNeighbour(to); neighbour && mishap.gaveUp)
            {
                m_listener.OnTransmitFailed(*this, *neighbour, mishap.lost);
            }
            else if (neighbour)
            {
                m_listener.OnUnanswered(*this, *neighbour);
            }
        }
        m_reportingFailure = false;
    }

    Ptr<NetDevice> m_device;
    std::vector<Ptr<compat::Mac>> m_macs;
    std::vector<Ptr<WifiPhy>> m_phys;
    std::vector<Ptr<WifiMacQueue>> m_queues;
    bool m_hasBlockAck;
    bool m_hasFeedback{false};
    bool m_listening{false};
    bool m_sniffing{false}; //!< follows m_listening
    Glimpse m_lastFrame;
    double m_lastSignal{0};
    std::optional<WifiMeter> m_meter; //!< from the first question on
    std::list<AgreementGuard<QosTxop>> m_guards;
    std::map<Mac48Address, Mishap> m_mishaps; //!< still to be reported
    bool m_reportingFailure{false}; //!< an exchange has just ended, so nothing is on the air
};

} // namespace

bool
IsWifi(Ptr<NetDevice> device)
{
    return static_cast<bool>(DynamicCast<WifiNetDevice>(device));
}

std::unique_ptr<Link>
Link::Create(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener)
{
    if (auto wifi = DynamicCast<WifiNetDevice>(ip->GetNetDevice(index)))
    {
        return std::make_unique<WifiLink>(ip, index, listener, wifi);
    }
    return std::make_unique<Link>(ip, index, listener);
}

} // namespace aodvgw
} // namespace ns3
