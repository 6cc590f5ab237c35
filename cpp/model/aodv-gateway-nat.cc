// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-nat.h"

#include "internal/aodv-gateway-rewrite.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3
{
namespace aodvgw
{
namespace
{

constexpr uint8_t RESET_TTL = 64;

/// UDP and TCP do not say which ports are in use, but refuse to give one out twice.
class OwnSockets : public ffi::Sockets
{
  public:
    OwnSockets(const Ipv4L3Protocol& ip, const Ports::Port& uplink)
        : m_ip(ip),
          m_uplink(uplink)
    {
    }

    bool IsBound(uint8_t protocol, uint16_t port) const override
    {
        const Ptr<IpL4Protocol> transport = m_ip.GetProtocol(protocol);
        return Refuses(DynamicCast<UdpL4Protocol>(transport), port) ||
               Refuses(DynamicCast<TcpL4Protocol>(transport), port);
    }

  private:
    template <typename Transport>
    bool Refuses(Ptr<Transport> transport, uint16_t port) const
    {
        const auto refuses = [&](Ipv4Address address) {
            Ipv4EndPoint* trial = transport->Allocate(m_uplink.device, address, port);
            if (trial)
            {
                transport->DeAllocate(trial);
            }
            return !trial;
        };
        return transport &&
               (refuses(Ipv4Address::GetAny()) || refuses(m_uplink.address.GetLocal()));
    }

    const Ipv4L3Protocol& m_ip;
    const Ports::Port& m_uplink;
};

ffi::NatHeader
ToBridge(const Ipv4Header& header)
{
    return {header.GetSource().Get(),
            header.GetDestination().Get(),
            header.GetProtocol(),
            header.GetIdentification()};
}

Ipv4Header
Readdressed(Ipv4Header header, const ffi::NatHeader& to)
{
    header.SetSource(Ipv4Address(to.source));
    header.SetDestination(Ipv4Address(to.destination));
    header.SetProtocol(to.protocol);
    header.SetIdentification(to.identification);
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    return header;
}

IpPacket
MakeReset(const ffi::NatResult& result)
{
    IpPacket reset{Readdressed({}, result.header), nullptr};
    reset.header.SetTtl(RESET_TTL);
    reset.header.SetPayloadSize(result.head.size());
    // So that the packet's metadata names a TCP header.
    const auto blank = Create<Packet>();
    blank->AddHeader(TcpHeader());
    reset.payload =
        Rewrite({reset.header, blank}, reset.header, {result.head.begin(), result.head.end()});
    return reset;
}

DropReason
ReasonFor(ffi::NatFate fate)
{
    switch (fate)
    {
    case ffi::NatFate::Full:
        return DropReason::NAT_FULL;
    case ffi::NatFate::Malformed:
        return DropReason::MALFORMED;
    case ffi::NatFate::Timeout:
        return DropReason::FRAGMENT_TIMEOUT;
    default:
        return DropReason::NAT_NO_MAPPING;
    }
}

int64_t
NowInNanoseconds()
{
    return Simulator::Now().GetNanoSeconds();
}

} // namespace

std::vector<uint8_t>
HeadOf(const IpPacket& packet)
{
    const uint32_t wanted = ffi::nat_head_size(packet.header.GetProtocol());
    std::vector<uint8_t> head(std::min(wanted, packet.payload->GetSize()));
    packet.payload->CopyData(head.data(), head.size());
    return head;
}

Nat::Nat(Ptr<Ipv4L3Protocol> ip, const ffi::Settings& settings, Dropper drop)
    : m_ip(ip),
      m_settings(settings),
      m_drop(std::move(drop)),
      m_table(ffi::new_nat_table())
{
}

Nat::~Nat()
{
    m_timer.Cancel();
}

std::optional<Nat::Passage>
Nat::Translate(const IpPacket& packet, const Ports::Port& uplink, bool isInbound)
{
    const auto whole = packet.IsWhole() ? packet : Reassemble(packet);
    if (!whole)
    {
        return std::nullopt;
    }
    const ffi::NatResult result = m_table->translate(
        m_settings,
        {NowInNanoseconds(), uplink.address.GetLocal().Get(), Node::ChecksumEnabled()},
        OwnSockets(*m_ip, uplink),
        isInbound,
        ToBridge(whole->header),
        SliceOf(HeadOf(*whole)));
    if (result.fate == ffi::NatFate::Local)
    {
        return Passage{result.fate, *whole};
    }
    if (result.fate == ffi::NatFate::Out || result.fate == ffi::NatFate::In)
    {
        const Ipv4Header header = Readdressed(whole->header, result.header);
        return Passage{result.fate,
                       {header, Rewrite(*whole, header, {result.head.begin(), result.head.end()})}};
    }
    m_drop(*whole, ReasonFor(result.fate));
    if (result.fate == ffi::NatFate::Reset)
    {
        return Passage{result.fate, MakeReset(result)};
    }
    return std::nullopt;
}

std::string
Nat::Print() const
{
    return std::string(m_table->print(NowInNanoseconds()));
}

std::optional<IpPacket>
Nat::Reassemble(const IpPacket& fragment)
{
    const uint32_t offset = fragment.header.GetFragmentOffset();
    const ffi::NatPiece place{m_nextHandle++, offset, offset + fragment.payload->GetSize()};
    m_fragments.emplace(place.handle, fragment);
    Ptr<Packet> payload;
    for (const auto& piece : m_table->add_fragment(NowInNanoseconds(),
                                                   ToBridge(fragment.header),
                                                   place,
                                                   fragment.header.IsLastFragment()))
    {
        const auto part = m_fragments.extract(piece.handle)
                              .mapped()
                              .payload->CreateFragment(piece.start, piece.end - piece.start);
        if (payload)
        {
            payload->AddAtEnd(part);
        }
        else
        {
            payload = part;
        }
    }
    DropAbandoned();
    if (!payload)
    {
        return std::nullopt;
    }
    Ipv4Header header = fragment.header;
    header.SetFragmentOffset(0);
    header.SetLastFragment();
    header.SetPayloadSize(payload->GetSize());
    return IpPacket{header, payload};
}

void
Nat::DropAbandoned()
{
    for (const auto& abandoned : m_table->take_abandoned(NowInNanoseconds()))
    {
        m_drop(m_fragments.extract(abandoned.handle).mapped(), ReasonFor(abandoned.fate));
    }
    if (const int64_t deadline = m_table->deadline(); deadline >= 0 && m_timer.IsExpired())
    {
        const Time wait = Max(NanoSeconds(deadline - NowInNanoseconds()), TimeStep(1));
        m_timer = Simulator::Schedule(wait, &Nat::DropAbandoned, this);
    }
}

} // namespace aodvgw
} // namespace ns3
