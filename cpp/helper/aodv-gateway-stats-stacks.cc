// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-stacks.h"

#include "ns3/boolean.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::aodvgw
{

namespace
{

void (*g_visit)(Ptr<Ipv4>) = nullptr;

void
StopVisiting()
{
    g_visit = nullptr;
}

/**
 * ns-3 announces neither a new node nor a new stack. Looking for them now and then would miss
 * their first packets, and keep a simulation without a stop time from ending. But it sets each
 * attribute of a new object, so one more attribute of the stack serves as the announcement.
 */
class Announcement : public AttributeAccessor
{
  public:
    bool Set(ObjectBase* object, const AttributeValue& /* value */) const override
    {
        if (g_visit)
        {
            g_visit(dynamic_cast<Ipv4*>(object));
        }
        return true;
    }

    bool Get(const ObjectBase* /* object */, AttributeValue& /* value */) const override
    {
        return false;
    }

    bool HasGetter() const override
    {
        return false;
    }

    /// This keeps it out of what ConfigStore saves.
    bool HasSetter() const override
    {
        return false;
    }
};

} // namespace

void
ForEachStack(void (*visit)(Ptr<Ipv4>))
{
    [[maybe_unused]] static const TypeId announcing =
        Ipv4L3Protocol::GetTypeId().AddAttribute("AodvGatewayStats",
                                                 "Tells AodvGatewayStats of a new stack.",
                                                 TypeId::ATTR_CONSTRUCT,
                                                 BooleanValue(true),
                                                 Create<Announcement>(),
                                                 MakeBooleanChecker());
    g_visit = visit;
    Simulator::ScheduleDestroy(&StopVisiting);
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto ipv4 = (*node)->GetObject<Ipv4>())
        {
            visit(ipv4);
        }
    }
}

} // namespace ns3::aodvgw
