// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-tag.h"

#include "aodv-gateway-stats-path.h"

#include "ns3/simulator.h"

namespace ns3::aodvgw
{

namespace
{

/// Whether there are byte tags that are not ours, or that hold the path of the packet \p id.
bool
HasTagsToKeep(const Packet& packet, uint64_t id)
{
    for (auto items = packet.GetByteTagIterator(); items.HasNext();)
    {
        const auto item = items.Next();
        if (item.GetTypeId() != DataTag::GetTypeId() && PacketOfHop(item).value_or(id) == id)
        {
            return true;
        }
    }
    return false;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(DataTag);

TypeId
DataTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::aodvgw::DataTag")
                            .SetParent<Tag>()
                            .SetGroupName("AodvGateway")
                            .AddConstructor<DataTag>();
    return tid;
}

TypeId
DataTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
DataTag::GetSerializedSize() const
{
    return sizeof(id) + sizeof(born) + sizeof(uint32_t) + sizeof(sourcePort);
}

void
DataTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(id);
    buffer.WriteU64(born);
    buffer.WriteU32(source.Get());
    buffer.WriteU16(sourcePort);
}

void
DataTag::Deserialize(TagBuffer buffer)
{
    id = buffer.ReadU64();
    born = buffer.ReadU64();
    source.Set(buffer.ReadU32());
    sourcePort = buffer.ReadU16();
}

void
DataTag::Print(std::ostream& os) const
{
    os << "data packet " << id << " of " << source << ':' << sourcePort;
}

Time
DataTag::GetAge() const
{
    return Simulator::Now() - TimeStep(born);
}

std::optional<FoundTag>
FindDataTag(const Packet& packet)
{
    std::optional<FoundTag> first;
    for (auto items = packet.GetByteTagIterator(); items.HasNext();)
    {
        // Of those that begin at the same byte, the newest comes last.
        const auto item = items.Next();
        if (item.GetTypeId() == DataTag::GetTypeId() &&
            (!first || item.GetStart() <= first->offset))
        {
            item.GetTag(first.emplace().tag);
            first->offset = item.GetStart();
        }
    }
    return first;
}

void
SetDataTag(Packet& segment, const DataTag& tag)
{
    // A payload that is echoed to and fro would gather a tag each time, and ns-3 can only remove
    // byte tags all at once.
    if (!HasTagsToKeep(segment, tag.id))
    {
        segment.RemoveAllByteTags();
    }
    segment.AddByteTag(tag);
    DataTag old;
    segment.RemovePacketTag(old);
    if (tag.id != DataTag::UNCOUNTED)
    {
        segment.AddPacketTag(tag);
    }
}

} // namespace ns3::aodvgw
