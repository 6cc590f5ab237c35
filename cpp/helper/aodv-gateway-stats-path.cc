// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-path.h"

#include "aodv-gateway-stats-tag.h"

namespace ns3::aodvgw
{

namespace
{

struct HopTag : Tag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::aodvgw::HopTag")
                                .SetParent<Tag>()
                                .SetGroupName("AodvGateway")
                                .AddConstructor<HopTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(id) + sizeof(node);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(id);
        buffer.WriteU32(node);
    }

    void Deserialize(TagBuffer buffer) override
    {
        id = buffer.ReadU64();
        node = buffer.ReadU32();
    }

    void Print(std::ostream& os) const override
    {
        os << "data packet " << id << " reached node " << node;
    }

    uint64_t id{0};
    uint32_t node{0};
};

NS_OBJECT_ENSURE_REGISTERED(HopTag);

std::optional<HopTag>
ReadHop(const ByteTagIterator::Item& item)
{
    std::optional<HopTag> hop;
    if (item.GetTypeId() == HopTag::GetTypeId())
    {
        item.GetTag(hop.emplace());
    }
    return hop;
}

/// \return Where the bytes end that the data tag at \p offset marks.
uint32_t
EndOfDataTag(const Packet& packet, uint32_t offset)
{
    uint32_t end = 0;
    for (auto items = packet.GetByteTagIterator(); items.HasNext();)
    {
        if (const auto item = items.Next();
            item.GetTypeId() == DataTag::GetTypeId() && item.GetStart() == offset)
        {
            end = item.GetEnd();
        }
    }
    return end;
}

} // namespace

std::vector<uint32_t>
ReadPath(const Packet& packet, uint32_t source)
{
    std::vector<uint32_t> path{source};
    const auto found = FindDataTag(packet);
    if (!found)
    {
        return path;
    }
    // Fragments bring a path each, so one byte is followed. The first will not do: it is of a
    // header, which a relay replaces.
    const uint32_t end = EndOfDataTag(packet, found->offset);
    for (auto items = packet.GetByteTagIterator(); items.HasNext();)
    {
        const auto item = items.Next();
        if (const auto hop = ReadHop(item);
            hop && hop->id == found->tag.id && item.GetStart() < end && end <= item.GetEnd())
        {
            path.push_back(hop->node);
        }
    }
    return path;
}

void
ExtendPath(const Packet& packet, uint64_t id, uint32_t node)
{
    HopTag hop;
    hop.id = id;
    hop.node = node;
    packet.AddByteTag(hop);
}

std::optional<uint64_t>
PacketOfHop(const ByteTagIterator::Item& item)
{
    const auto hop = ReadHop(item);
    return hop ? std::optional(hop->id) : std::nullopt;
}

} // namespace ns3::aodvgw
