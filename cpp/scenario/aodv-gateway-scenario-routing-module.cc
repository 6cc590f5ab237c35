// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-attributes.h"
#include "aodv-gateway-scenario-routing.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/aodv-gateway-helper.h"
#include "ns3/aodv-gateway-home-agent.h"
#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/aodv-gateway-stats-probe.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::aodvgw::scenario
{

namespace
{

/// One of this module's schemes.
class ModuleRouting : public Routing
{
  public:
    using Routing::Routing;

    void Install() override
    {
        const Manet& manet = m_stage.manet;
        AodvGatewayHelper helper = MakeHelper();
        InstallStack(helper, manet.mobiles);
        for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
        {
            helper.Set("AreaLength", DoubleValue(m_stage.plan.gateways[i].area_length));
            helper.Set("AreaWidth", DoubleValue(m_stage.plan.gateways[i].area_width));
            InstallStack(helper, manet.gateways.Get(i));
        }
        manet.AssignAddresses(m_stage.wired.GetSenders());
        for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
        {
            m_stage.wired.AddressUplink(i);
            helper.SetGateway(manet.gateways.Get(i),
                              UPLINK_INTERFACE,
                              m_stage.wired.GetUplink(i).routerAddress);
        }
        if (const auto agent = m_stage.wired.GetHomeAgent())
        {
            helper.InstallHomeAgent(agent, manet.mobiles)
                ->TraceConnectWithoutContext(
                    "Drop",
                    MakeBoundCallback(&NoteModuleDrop, &m_stage.ledger, agent->GetId()));
        }
        helper.AssignStreams(manet.all, ROUTING);
        Watch();
    }

    void SetRadio(uint32_t node, bool up) override
    {
        const auto ipv4 = m_stage.manet.all.Get(node)->GetObject<Ipv4>();
        if (up)
        {
            Protocol(node)->SetAttribute("MaxQueueTime", m_maxQueueTime);
            ipv4->SetUp(RADIO_INTERFACE);
            return;
        }
        ipv4->SetDown(RADIO_INTERFACE);
        // This empties the send buffer.
        Protocol(node)->GetAttribute("MaxQueueTime", m_maxQueueTime);
        Protocol(node)->SetAttribute("MaxQueueTime", TimeValue(NanoSeconds(1)));
    }

    Way GetWay(uint32_t mobile) const override
    {
        const Manet& manet = m_stage.manet;
        const Ipv4Address gateway = Protocol(mobile)->GetGateway();
        Ipv4Address nextHop = Protocol(mobile)->GetGatewayNextHop();
        // Adaptive's tunnels follow the way to their own gateway, not that to the nearest.
        for (const WayInfo& way : Protocol(mobile)->GetWays())
        {
            nextHop = way.current && way.gateway == gateway ? way.nextHop : nextHop;
        }
        return {manet.GetIndex(gateway), manet.GetIndex(nextHop)};
    }

    std::vector<Option> GetOptions(uint32_t mobile) const override
    {
        const Manet& manet = m_stage.manet;
        std::vector<Option> options;
        for (const WayInfo& way : Protocol(mobile)->GetWays())
        {
            options.push_back({{manet.GetIndex(way.gateway), manet.GetIndex(way.nextHop)},
                               way.hops,
                               way.cost,
                               way.current,
                               way.usable});
        }
        return options;
    }

    void SearchBuffers() const override
    {
        Routing::SearchBuffers();
        for (uint32_t i = 0; i < m_stage.manet.all.GetN(); ++i)
        {
            for (const auto& packet : Protocol(i)->GetBufferedPackets())
            {
                m_stage.ledger.Find(packet);
            }
        }
    }

    uint64_t GetHandoffs() const override
    {
        return m_handoffs;
    }

    uint64_t GetFlowsLost() const override
    {
        return m_flowsLost;
    }

  private:
    AodvGatewayHelper MakeHelper() const
    {
        AodvGatewayHelper helper;
        helper.Set("Discovery", StringValue(std::string(m_stage.plan.routing)));
        helper.Set("Nat", BooleanValue(m_stage.plan.wired.nat));
        helper.Set("RadioRange", DoubleValue(m_stage.plan.radio.range));
        for (const Setting& attribute : m_stage.plan.attributes)
        {
            if (IsModuleAttribute(attribute))
            {
                helper.Set(std::string(attribute.name), StringValue(std::string(attribute.value)));
            }
        }
        return helper;
    }

    void Watch()
    {
        for (uint32_t i = 0; i < m_stage.manet.all.GetN(); ++i)
        {
            Protocol(i)->TraceConnectWithoutContext(
                "Drop",
                MakeBoundCallback(&NoteModuleDrop, &m_stage.ledger, i));
            Protocol(i)->TraceConnectWithoutContext("FlowLost",
                                                    MakeCallback(&ModuleRouting::OnFlowLost, this));
        }
        // A node that only overhears advertisements changes gateway too, but hands nothing off.
        for (const Flow& flow : m_stage.plan.traffic.flows)
        {
            const uint32_t mobile = flow.from.wired ? flow.to.index : flow.from.index;
            if (flow.from.wired != flow.to.wired &&
                m_lastGateway.emplace(mobile, Ipv4Address::GetAny()).second)
            {
                Protocol(mobile)->TraceConnectWithoutContext(
                    "GatewayChange",
                    MakeBoundCallback(&OnGatewayChange, this, mobile));
            }
        }
    }

    void OnFlowLost(const LostFlow& /* flow */)
    {
        m_flowsLost += Simulator::Now() >= Seconds(m_stage.plan.warm_up);
    }

    static void OnGatewayChange(ModuleRouting* self,
                                uint32_t mobile,
                                Ipv4Address /* from */,
                                Ipv4Address to)
    {
        Ipv4Address& last = self->m_lastGateway[mobile];
        if (to.IsAny())
        {
            return;
        }
        if (!last.IsAny() && last != to && Simulator::Now() >= Seconds(self->m_stage.plan.warm_up))
        {
            ++self->m_handoffs;
        }
        last = to;
    }

    Ptr<RoutingProtocol> Protocol(uint32_t node) const
    {
        return m_stage.manet.all.Get(node)->GetObject<RoutingProtocol>();
    }

    std::map<uint32_t, Ipv4Address> m_lastGateway;
    uint64_t m_handoffs{0};
    uint64_t m_flowsLost{0};
    TimeValue m_maxQueueTime; //!< Of a node that is on
};

} // namespace

std::unique_ptr<Routing>
MakeModuleRouting(const Stage& stage)
{
    return std::make_unique<ModuleRouting>(stage);
}

} // namespace ns3::aodvgw::scenario
