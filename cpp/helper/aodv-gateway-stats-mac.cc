// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-mac.h"

#define AODV_GATEWAY_COMPAT_WIFI

#include "aodv-gateway-stats-ledger.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/block-ack-manager.h"
#include "ns3/ht-frame-exchange-manager.h"
#include "ns3/node.h"
#include "ns3/recipient-block-ack-agreement.h"

#include <set>

namespace ns3::aodvgw
{

using FramePtr = Ptr<const compat::Frame>;

/// A reordering buffer has neither an accessor nor a trace. An explicit instantiation may name a
/// private member, and this one hands out what is in it.
std::vector<FramePtr> FramesHeldBy(const RecipientBlockAckAgreement& agreement);

template <auto Member>
struct ReorderingAccess
{
    static std::vector<FramePtr> List(const RecipientBlockAckAgreement& agreement)
    {
        std::vector<FramePtr> frames;
        for (const auto& held : agreement.*Member)
        {
            frames.push_back(held.second);
        }
        return frames;
    }

    friend std::vector<FramePtr> FramesHeldBy(const RecipientBlockAckAgreement& agreement)
    {
        return List(agreement);
    }
};

template struct ReorderingAccess<&RecipientBlockAckAgreement::m_bufferedMpdus>;

namespace
{

const Cause MAC_DUPLICATE{"mac_duplicate", Cause::VAGUE};
const Cause MAC_EXPIRED{"mac_expired", Cause::EXACT};
const Cause MAC_PUSHED_OUT{"mac_queue_full", Cause::VAGUE};
const Cause MAC_QUEUE_FULL{"mac_queue_full", Cause::EXACT};
const Cause MAC_REASSEMBLY{"mac_reassembly", Cause::VAGUE};
const Cause MAC_RETRY_LIMIT{"mac_retry_limit", Cause::EXACT};

constexpr uint8_t TIDS = 8;

/// Names the protected members of the MAC's \p Exchanges.
template <typename Exchanges>
struct Inside : Exchanges
{
    /// Does what the MAC does when it has tried a frame for the last time.
    static void GiveUp(Exchanges& exchanges, const FramePtr& frame)
    {
        (exchanges.*&Inside::NotifyPacketDiscarded)(frame);
    }

    static const RecipientBlockAckAgreement* Find(Exchanges& exchanges,
                                                  Mac48Address from,
                                                  uint8_t tid)
    {
        const auto& agreements = exchanges.*&Inside::m_agreements;
        const auto found = agreements.find({from, tid});
        return found == agreements.end() ? nullptr : &found->second;
    }
};

/// From 3.38. In each of these pairs, an argument 0 prefers the overload that takes an int.
template <typename Mac>
auto
AgreementWith(Mac& mac, Mac48Address from, uint8_t tid, int)
    -> decltype(&mac.GetBaAgreementEstablishedAsRecipient(from, tid)->get())
{
    const auto agreement = mac.GetBaAgreementEstablishedAsRecipient(from, tid);
    return agreement ? &agreement->get() : nullptr;
}

template <typename Mac, typename Exchanges = HtFrameExchangeManager>
const RecipientBlockAckAgreement*
AgreementWith(Mac& mac, Mac48Address from, uint8_t tid, long)
{
    return Inside<Exchanges>::Find(*StaticCast<Exchanges>(mac.GetFrameExchangeManager()),
                                   from,
                                   tid);
}

/// From 3.37, a MAC may have several links.
template <typename Access>
auto
HasChannel(const Access& txop, int) -> decltype(txop.GetAccessStatus(0) == Txop::GRANTED)
{
    return txop.GetAccessStatus(0) == Txop::GRANTED;
}

template <typename Access>
bool
HasChannel(const Access& txop, long)
{
    return txop.GetAccessStatus() == Txop::GRANTED;
}

Ptr<compat::Mac>
MacOf(Ptr<NetDevice> radio)
{
    return DynamicCast<compat::Mac>(DynamicCast<WifiNetDevice>(radio)->GetMac());
}

std::vector<Ptr<Txop>>
TxopsOf(Ptr<compat::Mac> mac)
{
    if (!mac->GetQosSupported())
    {
        return {mac->GetTxop()};
    }
    return {mac->GetQosTxop(AC_BE),
            mac->GetQosTxop(AC_BK),
            mac->GetQosTxop(AC_VI),
            mac->GetQosTxop(AC_VO)};
}

std::pair<Mac48Address, uint16_t>
NameOf(const WifiMacHeader& header)
{
    return {header.GetAddr1(), header.GetSequenceNumber()};
}

class WifiProbe : public MacProbe
{
  public:
    WifiProbe(Ledger& ledger, Ptr<NetDevice> radio)
        : m_ledger(ledger),
          m_node(radio->GetNode()->GetId()),
          m_mac(MacOf(radio)),
          m_hasBlockAck(DynamicCast<HtFrameExchangeManager>(m_mac->GetFrameExchangeManager()))
    {
        m_mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&WifiProbe::OnDrop, this));
        m_mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&WifiProbe::OnAcked, this));
        for (const auto& txop : TxopsOf(m_mac))
        {
            txop->GetWifiMacQueue()->TraceConnectWithoutContext(
                "Drop",
                MakeCallback(&WifiProbe::OnRemoved, this));
            txop->GetWifiMacQueue()->TraceConnectWithoutContext(
                "Enqueue",
                MakeCallback(&WifiProbe::NotePeer, this));
        }
    }

    void Search() override
    {
        m_searching = true;
        // A frame stays in its queue until it is acknowledged, so this covers the air too.
        for (const auto& txop : TxopsOf(m_mac))
        {
            const auto queue = txop->GetWifiMacQueue();
            if (compat::CountFrames(queue) > 0)
            {
                queue->Flush();
            }
        }
    }

    void Discard(const PacketVisitor& visit) override
    {
        for (const auto& txop : TxopsOf(m_mac))
        {
            DiscardTo(Mac48Address::GetBroadcast(), txop, visit);
            for (const Mac48Address& peer : m_peers)
            {
                DiscardTo(peer, txop, visit);
            }
        }
        ForEachAgreement([](const RecipientBlockAckAgreement& agreement) {
            // As after a BlockAckReq, the frames go up to IP, whose interface is down.
            if (const auto frames = FramesHeldBy(agreement); !frames.empty())
            {
                const_cast<RecipientBlockAckAgreement&>(agreement).NotifyReceivedBar(
                    (frames.back()->GetHeader().GetSequenceNumber() + 1) % SEQNO_SPACE_SIZE);
            }
        });
    }

    void VisitReordered(const PacketVisitor& visit) const override
    {
        ForEachAgreement([&](const RecipientBlockAckAgreement& agreement) {
            for (const FramePtr& frame : FramesHeldBy(agreement))
            {
                Unpack(frame, visit);
            }
        });
    }

  private:
    void Unpack(const FramePtr& frame, const PacketVisitor& visit) const
    {
        const WifiMacHeader& header = frame->GetHeader();
        if (header.IsQosData() && header.IsQosAmsdu())
        {
            for (const auto& part : *ConstCast<compat::Frame>(frame))
            {
                visit(part.first);
            }
            return;
        }
        // ns-3 cuts each further fragment from the packet that it fragmented last, which with two
        // receivers can be another one.
        const auto first = header.GetFragmentNumber() > 0 ? m_firstFragments.find(NameOf(header))
                                                          : m_firstFragments.end();
        visit(first == m_firstFragments.end() ? frame->GetPacket() : first->second);
    }

    void ForEachAgreement(const std::function<void(const RecipientBlockAckAgreement&)>& visit) const
    {
        for (auto from = m_peers.begin(); m_hasBlockAck && from != m_peers.end(); ++from)
        {
            for (uint8_t tid = 0; tid < TIDS; ++tid)
            {
                if (const auto agreement = AgreementWith(*m_mac, *from, tid, 0))
                {
                    visit(*agreement);
                }
            }
        }
    }

    /// Leaves BlockAckReqs, without which the receiver would wait for the frames that are gone.
    void DiscardTo(Mac48Address receiver, Ptr<Txop> txop, const PacketVisitor& visit)
    {
        const auto queue = txop->GetWifiMacQueue();
        if (compat::CountFrames(queue) == 0)
        {
            return;
        }
        WifiMacHeader like;
        like.SetAddr1(receiver);
        like.SetAddr2(m_mac->GetAddress());
        like.SetType(WIFI_MAC_MGT_ACTION);
        for (const FramePtr& frame : compat::FramesLike(queue, like))
        {
            // Or the agreement that it asks for would be pending for ever.
            Inside<FrameExchangeManager>::GiveUp(*m_mac->GetFrameExchangeManager(), frame);
            compat::RemoveFrame(queue, frame);
        }

        const auto qos = DynamicCast<QosTxop>(txop);
        like.SetType(qos ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
        for (uint8_t tid = 0; tid < (qos ? TIDS : 1); ++tid)
        {
            if (qos)
            {
                like.SetQosTid(tid);
            }
            for (const FramePtr& frame : compat::FramesLike(queue, like))
            {
                Unpack(frame, visit);
                if (m_hasBlockAck && !receiver.IsGroup())
                {
                    qos->GetBaManager()->NotifyDiscardedMpdu(frame);
                }
                compat::RemoveFrame(queue, frame);
            }
        }
    }

    void NotePeer(FramePtr frame)
    {
        if (const Mac48Address receiver = frame->GetHeader().GetAddr1(); !receiver.IsGroup())
        {
            m_peers.insert(receiver);
        }
    }

    void OnDrop(WifiMacDropReason reason, FramePtr frame)
    {
        NotePeer(frame);
        const Cause* cause = &MAC_EXPIRED;
        if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE)
        {
            cause = &MAC_QUEUE_FULL;
        }
        else if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        {
            cause = &MAC_RETRY_LIMIT;
        }
        Unpack(frame, [&](const auto& packet) { m_ledger.Drop(packet, m_node, *cause); });
    }

    void OnAcked(FramePtr frame)
    {
        const WifiMacHeader& header = frame->GetHeader();
        if (header.IsMoreFragments())
        {
            Unpack(frame, [&](auto packet) { m_firstFragments[NameOf(header)] = packet; });
            return;
        }
        // By now the next hop's IP has had the packet, and this is ignored, unless its MAC took
        // the frame for a repeat of an old one, still waits for the rest of a fragmented frame
        // that was abandoned, or holds it for reordering, which undoes this in the end.
        const Cause& cause = header.GetFragmentNumber() > 0 ? MAC_REASSEMBLY : MAC_DUPLICATE;
        // An access point or a mesh point passes frames on below IP.
        if (!header.IsToDs())
        {
            Unpack(frame, [&](const auto& packet) { m_ledger.Acknowledge(packet, m_node, cause); });
        }
        m_firstFragments.erase(NameOf(header));
    }

    /// Frames that were reported as expired linger in the queue, and come here later.
    void OnRemoved(FramePtr frame)
    {
        NotePeer(frame);
        Unpack(frame, [this](const auto& packet) {
            // This is the only trace of a frame that makes room for a management frame.
            m_searching ? m_ledger.Find(packet, MAC_EXPIRED.name)
                        : m_ledger.Lose(packet, m_node, MAC_PUSHED_OUT);
        });
    }

    Ledger& m_ledger;
    uint32_t m_node;
    Ptr<compat::Mac> m_mac;
    /// Those to which it ever had a frame, as it has to each with which it makes an agreement.
    std::set<Mac48Address> m_peers;
    bool m_hasBlockAck;
    bool m_searching{false};
    /// The first fragments of frames that are partly sent, by receiver and sequence number.
    std::map<std::pair<Mac48Address, uint16_t>, Ptr<const Packet>> m_firstFragments;
};

} // namespace

bool
IsExchanging(Ptr<NetDevice> radio)
{
    const auto txops = TxopsOf(MacOf(radio));
    return std::any_of(txops.begin(), txops.end(), [](const auto& txop) {
        return HasChannel(*txop, 0);
    });
}

std::unique_ptr<MacProbe>
MacProbe::Make(Ledger& ledger, Ptr<NetDevice> radio)
{
    const bool isWifi = DynamicCast<WifiNetDevice>(radio) && MacOf(radio);
    return isWifi ? std::make_unique<WifiProbe>(ledger, radio) : nullptr;
}

} // namespace ns3::aodvgw
