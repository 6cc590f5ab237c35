// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-ns2-link.h"

#define AODV_GATEWAY_COMPAT_WIFI

#include "ns3/aodv-gateway-compat.h"
#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/arp-queue-disc-item.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-remote-station-manager.h"

#include <utility>

namespace ns3::aodvgw::scenario
{

namespace
{

constexpr int RTS_TRIES = 7;
constexpr int DATA_TRIES = 4;
constexpr int ARP_TRIES = 3;

Ptr<compat::Mac>
WifiMacOf(Ptr<NetDevice> radio)
{
    return DynamicCast<compat::Mac>(DynamicCast<WifiNetDevice>(radio)->GetMac());
}

/// Decides the fate of the frame whose failure is being reported. From 3.44, the MAC drops a frame
/// whose count equals the limit. An argument 0 prefers the overloads that take an int.
template <typename Mac>
auto
Judge(Mac& mac, bool drop, int) -> decltype(mac.SetFrameRetryLimit(0))
{
    const auto frame = mac.GetTxop()->GetWifiMacQueue()->Peek();
    // More than one frame can fail, and no higher, since the MAC shifts an int by its count.
    constexpr uint32_t OUT_OF_REACH = RTS_TRIES * DATA_TRIES + 1;
    mac.SetFrameRetryLimit(drop && frame ? frame->GetRetryCount() + 1 : OUT_OF_REACH);
}

template <typename Mac>
void
Judge(Mac& mac, bool drop, long)
{
    mac.GetWifiRemoteStationManager()->SetMaxSlrc(drop ? 0 : UINT32_MAX);
}

/// From 3.44, the contention window starts anew only if the limit is passed, which is asked next.
template <typename Mac>
auto
ResetWindow(Mac& mac, int) -> decltype(mac.SetFrameRetryLimit(0))
{
    mac.SetFrameRetryLimit(1);
}

template <typename Mac>
void
ResetWindow(Mac&, long)
{
}

/// Counts a frame's failures in the MAC's place. The MAC's traces keep it alive.
class RetryCounter : public SimpleRefCount<RetryCounter>
{
  public:
    explicit RetryCounter(compat::Mac& mac)
        : m_mac(mac)
    {
    }

    void OnNoCts(Mac48Address to)
    {
        Follow(to);
        Judge(m_mac, ++m_rts >= RTS_TRIES, 0);
    }

    void OnNoAck(Mac48Address to)
    {
        Follow(to);
        m_rts = 0;
        Judge(m_mac, ++m_data >= DATA_TRIES, 0);
    }

    void OnAcked(Ptr<const compat::Frame>)
    {
        m_rts = m_data = 0;
    }

    void OnDropped(Mac48Address)
    {
        m_rts = m_data = 0;
        ResetWindow(m_mac, 0);
    }

  private:
    /// The routing may have taken the last frame back.
    void Follow(Mac48Address to)
    {
        if (std::exchange(m_to, to) != to)
        {
            m_rts = m_data = 0;
        }
    }

    compat::Mac& m_mac;
    Mac48Address m_to;
    int m_rts{0};
    int m_data{0};
};

/// Names the protected member by which a MAC reports a frame that it has tried for the last time.
struct Reporter : FrameExchangeManager
{
    static void Report(FrameExchangeManager& mac, Ptr<const compat::Frame> frame)
    {
        (mac.*&Reporter::NotifyPacketDiscarded)(frame);
    }
};

} // namespace

void
UseNs2RetryLimits(Ptr<NetDevice> radio)
{
    const auto mac = WifiMacOf(radio);
    const auto counter = Create<RetryCounter>(*mac);
    const auto follow = [&](const char* trace, void (RetryCounter::*sink)(Mac48Address)) {
        mac->GetWifiRemoteStationManager()->TraceConnectWithoutContext(trace,
                                                                       MakeCallback(sink, counter));
    };
    follow("MacTxRtsFailed", &RetryCounter::OnNoCts);
    follow("MacTxDataFailed", &RetryCounter::OnNoAck);
    follow("MacTxFinalRtsFailed", &RetryCounter::OnDropped);
    follow("MacTxFinalDataFailed", &RetryCounter::OnDropped);
    mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&RetryCounter::OnAcked, counter));
}

/// What the interface takes for the node's traffic control.
class Ns2Arp::Inlet : public TrafficControlLayer
{
  public:
    explicit Inlet(Ns2Arp* arp)
        : m_arp(arp)
    {
    }

    void Send(Ptr<NetDevice>, Ptr<QueueDiscItem> item) override
    {
        m_arp->Send(item);
    }

    /// A packet to the interface's own address.
    void Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t protocol,
                 const Address& from,
                 const Address& to,
                 NetDevice::PacketType type) override
    {
        m_arp->m_queues->Receive(device, packet, protocol, from, to, type);
    }

  private:
    Ns2Arp* m_arp;
};

TypeId
Ns2Arp::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::aodvgw::Ns2Arp").SetParent<Object>().SetGroupName("AodvGateway");
    return tid;
}

Ns2Arp::Ns2Arp() = default;
Ns2Arp::~Ns2Arp() = default;

void
Ns2Arp::DoDispose()
{
    m_interface = nullptr;
    m_queues = nullptr;
    m_lookups.clear();
    Object::DoDispose();
}

void
Ns2Arp::Attach(Ptr<Ipv4Interface> interface)
{
    const Ptr<NetDevice> radio = interface->GetDevice();
    m_interface = interface;
    m_queues = radio->GetNode()->GetObject<TrafficControlLayer>();
    interface->SetTrafficControl(CreateObject<Inlet>(this));
    radio->GetNode()->RegisterProtocolHandler(MakeCallback(&Ns2Arp::OnMessage, this),
                                              ArpL3Protocol::PROT_NUMBER,
                                              radio);
}

void
Ns2Arp::WatchDrops(Visitor onDrop)
{
    m_onDrop = std::move(onDrop);
}

void
Ns2Arp::Empty(const Visitor& visit)
{
    for (const auto& lookup : std::exchange(m_lookups, {}))
    {
        visit(lookup.second.held->GetPacket());
    }
}

void
Ns2Arp::Send(Ptr<QueueDiscItem> item)
{
    const Address to = item->GetAddress();
    if (m_known.count(to) > 0 || Mac48Address::ConvertFrom(to).IsGroup())
    {
        m_queues->Send(m_interface->GetDevice(), item);
        return;
    }
    Lookup& lookup = m_lookups[to];
    const auto newer = StaticCast<Ipv4QueueDiscItem>(item);
    const auto older = std::exchange(lookup.held, newer);
    if (lookup.requests++ == ARP_TRIES)
    {
        m_lookups.erase(to);
        // The routing is in the middle of sending.
        Simulator::ScheduleNow(&Ns2Arp::GiveUp, this, older);
        Simulator::ScheduleNow(&Ns2Arp::GiveUp, this, newer);
        return;
    }
    if (older)
    {
        m_onDrop(older->GetPacket());
    }
    Ask(to);
}

void
Ns2Arp::Ask(const Address& neighbour) const
{
    const Ptr<NetDevice> radio = m_interface->GetDevice();
    const Address all = radio->GetBroadcast();
    ArpHeader request;
    request.SetRequest(
        radio->GetAddress(),
        m_interface->GetAddress(0).GetLocal(),
        all,
        m_interface->GetArpCache()->LookupInverse(neighbour).front()->GetIpv4Address());
    m_queues->Send(
        radio,
        Create<ArpQueueDiscItem>(Create<Packet>(), all, ArpL3Protocol::PROT_NUMBER, request));
}

void
Ns2Arp::GiveUp(Ptr<Ipv4QueueDiscItem> item)
{
    const auto mac = WifiMacOf(m_interface->GetDevice());
    const Ptr<Packet> body = item->GetPacket()->Copy();
    body->AddHeader(item->GetHeader());
    LlcSnapHeader llc;
    llc.SetType(item->GetProtocol());
    body->AddHeader(llc);
    WifiMacHeader header;
    header.SetType(WIFI_MAC_DATA);
    header.SetAddr1(Mac48Address::ConvertFrom(item->GetAddress()));
    header.SetAddr2(mac->GetAddress());
    header.SetFragmentNumber(0);
    header.SetNoMoreFragments();
    Reporter::Report(*mac->GetFrameExchangeManager(), Create<compat::Frame>(body, header));
    // After the MAC's report, so that this is the cause that stands.
    m_onDrop(item->GetPacket());
}

void
Ns2Arp::OnMessage(Ptr<NetDevice> radio,
                  Ptr<const Packet>,
                  uint16_t,
                  const Address& from,
                  const Address&,
                  NetDevice::PacketType)
{
    m_known.insert(from);
    if (const auto lookup = m_lookups.extract(from))
    {
        m_queues->Send(radio, lookup.mapped().held);
    }
}

} // namespace ns3::aodvgw::scenario
