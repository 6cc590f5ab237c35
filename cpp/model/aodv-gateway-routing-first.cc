// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-routing-first.h"

#include "aodv-gateway-types.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/queue.h"

#include <iterator>

namespace ns3
{
namespace aodvgw
{
namespace
{

constexpr uint16_t OLSR_PORT = 698;

std::optional<IpPacket>
IpPacketIn(const Ptr<QueueDiscItem>& item)
{
    const auto ip = DynamicCast<Ipv4QueueDiscItem>(item);
    return ip ? std::optional(IpPacket{ip->GetHeader(), ip->GetPacket()}) : std::nullopt;
}

bool
IsRouting(const Ptr<QueueDiscItem>& item)
{
    const auto packet = IpPacketIn(item);
    const uint16_t port = packet ? packet->GetUdpPort() : 0;
    return port == AODV_PORT || port == OLSR_PORT;
}

} // namespace

/// A queue that can be entered at either end and left anywhere.
class RoutingFirstQueueDisc::Line : public Queue<QueueDiscItem>
{
    // Until 3.36 a queue is its own container. An argument 0 prefers the overload with an int.
    template <typename Self>
    static auto Span(const Self& self, int)
        -> std::pair<decltype(self.GetContainer().begin()), ConstIterator>
    {
        return {self.GetContainer().begin(), self.GetContainer().end()};
    }

    template <typename Self>
    static std::pair<ConstIterator, ConstIterator> Span(const Self& self, long)
    {
        return {self.begin(), self.end()};
    }

    ConstIterator Front() const
    {
        return Span(*this, 0).first;
    }

    ConstIterator End() const
    {
        return Span(*this, 0).second;
    }

  public:
    bool Enqueue(Ptr<QueueDiscItem> item) override
    {
        if (!IsRouting(item))
        {
            return DoEnqueue(End(), item);
        }
        while (!IsEmpty() && GetCurrentSize() + item > GetMaxSize())
        {
            DoRemove(std::prev(End()));
        }
        return DoEnqueue(Front(), item);
    }

    Ptr<QueueDiscItem> Dequeue() override
    {
        return DoDequeue(Front());
    }

    Ptr<QueueDiscItem> Remove() override
    {
        return DoRemove(Front());
    }

    Ptr<const QueueDiscItem> Peek() const override
    {
        return DoPeek(Front());
    }

    std::vector<IpPacket> TakeFor(const Address& hardware)
    {
        std::vector<IpPacket> taken;
        for (auto next = Front(); next != End();)
        {
            const auto place = next++;
            if (const auto packet = IpPacketIn(*place);
                packet && (*place)->GetAddress() == hardware)
            {
                taken.push_back(*packet);
                DoDequeue(place);
            }
        }
        return taken;
    }
};

NS_OBJECT_ENSURE_REGISTERED(RoutingFirstQueueDisc);

TypeId
RoutingFirstQueueDisc::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::aodvgw::RoutingFirstQueueDisc")
            .SetParent<QueueDisc>()
            .SetGroupName("AodvGateway")
            .AddConstructor<RoutingFirstQueueDisc>()
            .AddAttribute("MaxSize",
                          "How much may wait. ns-2's queue of 50 holds 49 packets.",
                          QueueSizeValue(QueueSize("49p")),
                          MakeQueueSizeAccessor(&QueueDisc::SetMaxSize, &QueueDisc::GetMaxSize),
                          MakeQueueSizeChecker());
    return tid;
}

RoutingFirstQueueDisc::RoutingFirstQueueDisc()
    : QueueDisc(QueueDiscSizePolicy::SINGLE_INTERNAL_QUEUE)
{
}

RoutingFirstQueueDisc::Line&
RoutingFirstQueueDisc::GetLine() const
{
    return static_cast<Line&>(*GetInternalQueue(0));
}

std::vector<IpPacket>
RoutingFirstQueueDisc::TakeFor(const Address& hardware)
{
    return GetLine().TakeFor(hardware);
}

bool
RoutingFirstQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    return GetLine().Enqueue(item);
}

Ptr<QueueDiscItem>
RoutingFirstQueueDisc::DoDequeue()
{
    return GetLine().Dequeue();
}

bool
RoutingFirstQueueDisc::CheckConfig()
{
    NS_ABORT_MSG_IF(GetNInternalQueues() + GetNQueueDiscClasses() + GetNPacketFilters() > 0,
                    "RoutingFirstQueueDisc takes no queues, classes or filters");
    const auto line = CreateObject<Line>();
    line->SetMaxSize(GetMaxSize());
    AddInternalQueue(line);
    return true;
}

void
RoutingFirstQueueDisc::InitializeParams()
{
}

} // namespace aodvgw
} // namespace ns3
