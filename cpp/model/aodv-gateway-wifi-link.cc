// SPDX-License-Identifier: GPL-2.0-only

// What a WifiNetDevice adds to a Link: feedback from the MAC, and access to its queue.

#define AODV_GATEWAY_COMPAT_WIFI
#include "aodv-gateway-compat.h"
#include "internal/aodv-gateway-link.h"

#include "ns3/ht-configuration.h"
#include "ns3/llc-snap-header.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"

#include <utility>

namespace ns3
{
namespace aodvgw
{
namespace
{

using compat::Frame;

/// The standard's short retry limit. ns-3 repeats a BlockAckReq, and until 3.44 an RTS, for as
/// long as a frame waits behind it.
constexpr uint32_t UNANSWERED_LIMIT = 7;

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

/// The start of a frame, read from its bytes: every frame in range passes here, and ns-3's header
/// classes would cost more than the rest of the protocol.
struct Glimpse
{
    Glimpse() = default;

    Glimpse(const Packet& packet, bool isAggregated)
        : end(Simulator::Now())
    {
        constexpr uint32_t SUBFRAME_HEADER = 4;
        constexpr uint32_t DATA_HEADER = 24;
        constexpr uint32_t LLC_HEADER = 8;
        constexpr uint32_t IP_UP_TO_SOURCE = 16;
        uint8_t bytes[SUBFRAME_HEADER + DATA_HEADER + 2 + LLC_HEADER + IP_UP_TO_SOURCE]{};
        const uint32_t skip = isAggregated ? SUBFRAME_HEADER : 0;
        const uint32_t size = packet.CopyData(bytes, sizeof bytes) - skip;
        const uint8_t* frame = bytes + skip;
        receiver.CopyFrom(frame + 4);
        if (size >= 16)
        {
            sender.emplace().CopyFrom(frame + 10);
        }
        const bool isData = (frame[0] & 0x0c) == 0x08;
        const bool hasQos = frame[0] & 0x80;
        const uint8_t* ip = frame + DATA_HEADER + (hasQos ? 2 : 0) + LLC_HEADER;
        if (isData && (ip[-2] << 8 | ip[-1]) == Ipv4L3Protocol::PROT_NUMBER)
        {
            identification = ip[4] << 8 | ip[5];
            source = Ipv4Address::Deserialize(ip + 12).Get();
        }
    }

    Time end;
    Mac48Address receiver;
    std::optional<Mac48Address> sender; //!< an ACK or a CTS names none
    uint32_t source{0};
    uint16_t identification{0};
};

class WifiLink : public Link
{
  public:
    WifiLink(Ptr<Ipv4L3Protocol> ip, uint32_t index, Listener& listener, Ptr<WifiNetDevice> device)
        : Link(ip, index, listener),
          m_mac(DynamicCast<compat::Mac>(device->GetMac())),
          m_hasBlockAck(device->GetHtConfiguration()),
          m_bestEffort(m_mac->GetTxopQueue(m_mac->GetQosSupported() ? AC_BE : AC_BE_NQOS))
    {
        m_queue = m_bestEffort;
        m_mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&WifiLink::OnAcked, this));
        m_mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&WifiLink::OnDropped, this));
        m_mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                          MakeCallback(&WifiLink::OnNoBlockAck, this));
        device->GetRemoteStationManager()->TraceConnectWithoutContext(
            "MacTxRtsFailed",
            MakeCallback(&WifiLink::OnUnanswered, this));
    }

    bool HasFeedback() const override
    {
        return true;
    }

    void Listen() override
    {
        if (!std::exchange(m_listening, true))
        {
            m_mac->GetWifiPhy()->TraceConnectWithoutContext(
                "MonitorSnifferRx",
                MakeCallback(&WifiLink::OnDecoded, this));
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
        WifiMacHeader like;
        like.SetType(m_mac->GetQosSupported() ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
        like.SetAddr1(Mac48Address::ConvertFrom(hardware->second));
        if (!like.IsQosData())
        {
            ReclaimFrom(m_bestEffort, like, reclaimed);
        }
        for (uint8_t tid = 0; like.IsQosData() && tid < 8; tid++)
        {
            like.SetQosTid(tid);
            ReclaimFrom(m_mac->GetTxopQueue(QosUtilsMapTidToAc(tid)), like, reclaimed);
        }
        return reclaimed;
    }

  private:
    uint32_t GetDeviceQueueLength() const override
    {
        return compat::CountFrames(m_bestEffort);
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
        m_unanswered.erase(by);
        if (m_hasBlockAck && frame->GetHeader().IsQosData())
        {
            const uint8_t tid = frame->GetHeader().GetQosTid();
            compat::SyncBlockAckWindow(m_mac->GetQosTxop(tid), by, tid, m_owesSync[{by, tid}]);
        }
        if (m_listening)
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
            NoteFailure(frame->GetHeader().GetAddr1(), Unframe(*frame));
        }
    }

    void OnNoBlockAck(uint8_t, Ptr<const WifiPsdu> psdu, const WifiTxVector&)
    {
        OnUnanswered(psdu->GetAddr1());
    }

    void OnUnanswered(Mac48Address to)
    {
        if (++m_unanswered[to] >= UNANSWERED_LIMIT)
        {
            NoteFailure(to, std::nullopt);
        }
    }

    /// The MAC is in the middle of its own bookkeeping, so the report waits until it has finished.
    /// One exchange is one failure, however many traces it fires.
    void NoteFailure(Mac48Address to, std::optional<IpPacket> lost)
    {
        m_unanswered.erase(to);
        if (m_failures.empty())
        {
            Simulator::ScheduleNow(&WifiLink::ReportFailures, this);
        }
        if (auto& first = m_failures[to]; !first)
        {
            first = std::move(lost);
        }
    }

    void ReportFailures()
    {
        m_reportingFailure = true;
        for (const auto& [to, lost] : std::exchange(m_failures, {}))
        {
            if (const auto neighbour = GetNeighbour(to))
            {
                m_listener.OnTransmitFailed(*this, *neighbour, lost);
            }
        }
        m_reportingFailure = false;
    }

    bool m_listening{false};
    Glimpse m_lastFrame;
    double m_lastSignal{0};
    Ptr<compat::Mac> m_mac;
    bool m_hasBlockAck;
    std::map<std::pair<Mac48Address, uint8_t>, bool> m_owesSync; //!< by receiver and TID
    Ptr<WifiMacQueue> m_bestEffort;
    std::map<Mac48Address, uint32_t> m_unanswered;              //!< in a row
    std::map<Mac48Address, std::optional<IpPacket>> m_failures; //!< still to be reported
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
