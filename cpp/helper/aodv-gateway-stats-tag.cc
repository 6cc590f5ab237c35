// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-tag.h"

#include "ns3/simulator.h"

namespace ns3::aodvgw
{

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

} // namespace ns3::aodvgw
