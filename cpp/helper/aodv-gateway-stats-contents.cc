// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-contents.h"

#include "ns3/aodv-gateway-types.h"
#include "ns3/application.h"

#include <algorithm>
#include <array>

namespace ns3::aodvgw
{

namespace
{

constexpr uint32_t IP_HEADER_SIZE = 20;
constexpr uint32_t UDP_HEADER_SIZE = 8;
constexpr size_t TCP_DATA_OFFSET = 12;
constexpr uint16_t MORE_FRAGMENTS = 0x2000;
constexpr uint16_t FRAGMENT_OFFSET = 0x1fff;

constexpr uint16_t DSDV_PORT = 269;
constexpr uint16_t RIP_PORT = 520;
constexpr uint16_t OLSR_PORT = 698;
constexpr uint16_t GTP_CONTROL_PORT = 2123;
constexpr uint16_t GTP_USER_PORT = 2152;
constexpr uint16_t X2_CONTROL_PORT = 4444;

uint16_t
ReadWord(const uint8_t* bytes)
{
    return bytes[0] << 8 | bytes[1];
}

/// The control port of a UDP header, or 0.
uint16_t
ControlPort(const uint8_t* udp)
{
    const uint16_t from = ReadWord(udp);
    const uint16_t to = ReadWord(udp + 2);
    for (const uint16_t port : {to, from})
    {
        if (port == AODV_PORT || port == MOBILE_IP_PORT || port == OLSR_PORT)
        {
            return port;
        }
    }
    return from == to && (to == DSDV_PORT || to == RIP_PORT) ? to : 0;
}

/// The kind of control message in an IP datagram, or "" if it holds none.
std::string
ControlKind(const uint8_t* ip, size_t size)
{
    if (size < IP_HEADER_SIZE)
    {
        return "";
    }
    const size_t header = (ip[0] & 0x0f) * 4;
    const bool laterFragment = (ReadWord(ip + 6) & FRAGMENT_OFFSET) != 0;
    if (laterFragment || header < IP_HEADER_SIZE || size < header + UDP_HEADER_SIZE)
    {
        return "";
    }
    if (ip[9] == IP_IN_IP)
    {
        return ControlKind(ip + header, size - header);
    }
    const uint16_t port = ip[9] == PROTOCOL_UDP ? ControlPort(ip + header) : 0;
    switch (port)
    {
    case 0:
        return "";
    case DSDV_PORT:
        return "dsdv";
    case OLSR_PORT:
        return "olsr";
    case RIP_PORT:
        return "rip";
    default:
        const size_t headers = header + UDP_HEADER_SIZE;
        const auto kind = ClassifyMessage(port, ip + headers, size - headers);
        return kind ? ToString(*kind) : "other";
    }
}

/// Whether a UDP header is that of GTP or X2 between the nodes of a cellular core.
bool
IsCellularCore(const uint8_t* udp, const Node& node)
{
    const uint16_t port = ReadWord(udp + 2);
    if (port != GTP_CONTROL_PORT && port != GTP_USER_PORT && port != X2_CONTROL_PORT)
    {
        return false;
    }
    // A study may use these ports too. Going by the name, the helper needs no LTE library.
    for (uint32_t i = 0; port == ReadWord(udp) && i < node.GetNApplications(); ++i)
    {
        if (node.GetApplication(i)->GetInstanceTypeId().GetName().find("Epc") != std::string::npos)
        {
            return true;
        }
    }
    return false;
}

/// \param trailer How many bytes may follow the datagram.
bool
HasDatagramAt(const Packet& packet, uint32_t offset, uint32_t trailer)
{
    if (packet.GetSize() <= offset + IP_HEADER_SIZE)
    {
        return false;
    }
    std::array<uint8_t, 256> bytes;
    if (offset + IP_HEADER_SIZE > bytes.size())
    {
        return false;
    }
    packet.CopyData(bytes.data(), offset + IP_HEADER_SIZE);
    const uint8_t* ip = bytes.data() + offset;
    const uint32_t end = offset + ReadWord(ip + 2);
    constexpr uint8_t VERSION_4_NO_OPTIONS = 0x45;
    return ip[0] == VERSION_4_NO_OPTIONS && end <= packet.GetSize() &&
           end + trailer >= packet.GetSize();
}

/// Whether the UDP payload at \p start is an IP datagram, or has one of ours in some wrapping.
bool
IsTunnel(const Packet& packet, uint32_t start, const std::optional<FoundTag>& found)
{
    constexpr uint32_t LONGEST_TRAILER = 64;
    return HasDatagramAt(packet, start, 0) ||
           (found && found->offset >= start + IP_HEADER_SIZE &&
            HasDatagramAt(packet, found->offset - IP_HEADER_SIZE, LONGEST_TRAILER));
}

bool
IsIgnored(const std::optional<FoundTag>& found)
{
    return found && found->tag.id == DataTag::NO_DATA;
}

} // namespace

std::optional<uint16_t>
DataSourcePort(uint8_t protocol,
               const Packet& segment,
               const std::optional<FoundTag>& found,
               const Node& node)
{
    std::array<uint8_t, TCP_DATA_OFFSET + 1> head{};
    segment.CopyData(head.data(), head.size());
    const bool isData =
        protocol == PROTOCOL_UDP
            ? ControlPort(head.data()) == 0 && !IsCellularCore(head.data(), node) &&
                  !IsTunnel(segment, UDP_HEADER_SIZE, found) && !IsIgnored(found)
            : protocol == PROTOCOL_TCP && segment.GetSize() > (head[TCP_DATA_OFFSET] >> 4) * 4U;
    return isData ? std::optional(ReadWord(head.data())) : std::nullopt;
}

Segment
ReadSegment(uint8_t protocol, const Packet& packet)
{
    constexpr size_t TCP_SEQUENCE = 4;
    constexpr size_t TCP_FLAGS = 13;
    constexpr uint8_t SYN = 0x02;
    std::array<uint8_t, TCP_FLAGS + 1> head{};
    packet.CopyData(head.data(), head.size());
    Segment segment{ReadWord(&head[0]), ReadWord(&head[2])};
    uint32_t headerSize = UDP_HEADER_SIZE;
    if (protocol == PROTOCOL_TCP)
    {
        headerSize = (head[TCP_DATA_OFFSET] >> 4) * 4U;
        segment.sequence =
            uint32_t{ReadWord(&head[TCP_SEQUENCE])} << 16 | ReadWord(&head[TCP_SEQUENCE + 2]);
        segment.isSyn = head[TCP_FLAGS] & SYN;
    }
    segment.payloadSize = packet.GetSize() - std::min(headerSize, packet.GetSize());
    return segment;
}

bool
IsDataPayload(const Packet& payload, const std::optional<FoundTag>& found)
{
    // Mobile IP is the one control protocol that asks for a route before it has a UDP header.
    // Unlike a socket, it leaves no tag on the payload.
    std::array<uint8_t, 64> bytes;
    const bool isRegistration =
        !payload.GetPacketTagIterator().HasNext() && payload.GetSize() <= bytes.size() &&
        ClassifyMessage(MOBILE_IP_PORT, bytes.data(), payload.CopyData(bytes.data(), bytes.size()));
    return !isRegistration && !IsTunnel(payload, 0, found) && !IsIgnored(found);
}

std::string
ControlReader::Read(const Packet& datagram)
{
    std::array<uint8_t, 2304> ip; // The largest 802.11 payload
    const uint32_t size = datagram.CopyData(ip.data(), ip.size());
    const uint16_t fragment = ReadWord(&ip[6]);
    const uint64_t name = uint64_t{Ipv4Address::Deserialize(&ip[12]).Get()} << 24 |
                          uint64_t{ip[9]} << 16 | ReadWord(&ip[4]);
    if (fragment & FRAGMENT_OFFSET)
    {
        return name == m_fragmented ? m_fragmentedKind : "";
    }
    std::string kind = ControlKind(ip.data(), size);
    if (fragment & MORE_FRAGMENTS)
    {
        m_fragmented = name;
        m_fragmentedKind = kind;
    }
    return kind;
}

} // namespace ns3::aodvgw
