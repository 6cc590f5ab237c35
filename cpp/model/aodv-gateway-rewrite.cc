// SPDX-License-Identifier: GPL-2.0-only

// ns-3 cannot change the bytes of a packet, only take headers off and put others on.

#include "internal/aodv-gateway-rewrite.h"

#include <algorithm>
#include <array>
#include <memory>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// Any bytes, which a packet's metadata takes for a header of the given type. ns-3's own classes
/// would compute checksums and lengths anew, and drop TCP options that they do not know.
class RawHeader : public Header
{
  public:
    RawHeader(TypeId type, uint32_t size)
        : bytes(size),
          m_type(type)
    {
    }

    TypeId GetInstanceTypeId() const override
    {
        return m_type;
    }

    uint32_t GetSerializedSize() const override
    {
        return bytes.size();
    }

    void Serialize(Buffer::Iterator start) const override
    {
        start.Write(bytes.data(), bytes.size());
    }

    uint32_t Deserialize(Buffer::Iterator start) override
    {
        start.Read(bytes.data(), bytes.size());
        return bytes.size();
    }

    void Print(std::ostream& os) const override
    {
        os << bytes.size() << " bytes";
    }

    std::vector<uint8_t> bytes;

  private:
    TypeId m_type;
};

/// \return the headers that hold the first \p size bytes; none if the metadata has other things
/// there
std::vector<RawHeader>
HeadersOver(const Packet& packet, uint32_t size)
{
    auto items = packet.BeginItem();
    if (!items.HasNext())
    {
        return {RawHeader(Header::GetTypeId(), size)}; // no metadata is kept
    }
    std::vector<RawHeader> headers;
    for (uint32_t covered = 0; covered < size; covered += headers.back().bytes.size())
    {
        if (!items.HasNext())
        {
            return {};
        }
        const PacketMetadata::Item item = items.Next();
        if (item.type != PacketMetadata::Item::HEADER || item.isFragment)
        {
            return {};
        }
        headers.emplace_back(item.tid, item.currentSize);
    }
    return headers;
}

void
Overwrite(Packet& packet, const std::vector<uint8_t>& head)
{
    std::vector<RawHeader> headers = HeadersOver(packet, head.size());
    if (headers.empty())
    {
        const auto rest = packet.CreateFragment(head.size(), packet.GetSize() - head.size());
        packet.RemoveAtEnd(packet.GetSize());
        packet.AddAtEnd(Create<Packet>(head.data(), head.size()));
        packet.AddAtEnd(rest);
    }
    auto next = head.begin();
    for (RawHeader& header : headers)
    {
        packet.RemoveHeader(header);
        const auto count = std::min<size_t>(header.bytes.size(), head.end() - next);
        std::copy_n(next, count, header.bytes.begin());
        next += count;
    }
    std::for_each(headers.rbegin(), headers.rend(), [&](auto& header) {
        packet.AddHeader(header);
    });
}

/// FlowMonitor overlooks a packet whose addresses are not those in its tag. The tag's class is
/// private, and its last eight bytes are the addresses.
void
Readdress(Tag& tag, const Ipv4Header& header)
{
    std::array<uint8_t, 20> bytes;
    if (tag.GetSerializedSize() == bytes.size() &&
        tag.GetInstanceTypeId().GetName() == "ns3::Ipv4FlowProbeTag")
    {
        const TagBuffer buffer(bytes.data(), bytes.data() + bytes.size());
        tag.Serialize(buffer);
        header.GetSource().Serialize(&bytes[12]);
        header.GetDestination().Serialize(&bytes[16]);
        tag.Deserialize(buffer);
    }
}

/// A header that is taken off loses its byte tags.
void
CopyByteTags(const Packet& from, Packet& to, const Ipv4Header& header)
{
    for (auto items = from.GetByteTagIterator(); items.HasNext();)
    {
        if (!items.Next().GetTypeId().HasConstructor())
        {
            return; // it could not be copied, so all stay on what follows the headers
        }
    }
    to.RemoveAllByteTags();
    for (auto items = from.GetByteTagIterator(); items.HasNext();)
    {
        const auto item = items.Next();
        const std::unique_ptr<Tag> tag(dynamic_cast<Tag*>(item.GetTypeId().GetConstructor()()));
        item.GetTag(*tag);
        Readdress(*tag, header);
        to.AddByteTag(*tag, item.GetStart(), item.GetEnd());
    }
}

} // namespace

Ptr<Packet>
Rewrite(const IpPacket& packet, const Ipv4Header& header, const std::vector<uint8_t>& head)
{
    Ptr<Packet> payload = packet.payload->Copy();
    Overwrite(*payload, head);
    CopyByteTags(*packet.payload, *payload, header);
    return payload;
}

} // namespace aodvgw
} // namespace ns3
