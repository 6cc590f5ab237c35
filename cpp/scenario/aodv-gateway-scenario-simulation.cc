// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-simulation.h"

#include "aodv-gateway-scenario-battery.h"
#include "aodv-gateway-scenario-captures.h"
#include "aodv-gateway-scenario-probe.h"
#include "aodv-gateway-scenario-records.h"
#include "aodv-gateway-scenario-samples.h"
#include "aodv-gateway-scenario-traffic.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/node-list.h"
#include "ns3/object-factory.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <sstream>

#ifndef AODVGW_NS3_VERSION
#define AODVGW_NS3_VERSION "unknown"
#endif

namespace ns3::aodvgw::scenario
{

namespace
{

constexpr int PROGRESS_STEPS = 500;

double
OrNan(std::optional<double> value)
{
    return value.value_or(std::nan(""));
}

double
OrNan(std::optional<Time> time)
{
    return time ? time->GetSeconds() : std::nan("");
}

Quantiles
QuantilesOf(const DelayHistogram& times)
{
    return {OrNan(times.GetQuantile(0.5)), OrNan(times.GetQuantile(0.95))};
}

rust::Vec<Tally>
Tallies(const std::map<std::string, uint64_t>& counts)
{
    rust::Vec<Tally> tallies;
    for (const auto& [name, count] : counts)
    {
        tallies.push_back({name, count});
    }
    return tallies;
}

/// How long a send buffer or a MAC queue may hold a packet.
Time
LongestWait(const Plan& plan)
{
    Time longest = Seconds(30);
    for (const Setting& attribute : plan.attributes)
    {
        const std::string name(attribute.name);
        if (name.find("MaxQueueTime") != name.npos || name == "ns3::WifiMacQueue::MaxDelay")
        {
            longest = std::max(longest, Time(std::string(attribute.value)));
        }
    }
    return std::min(longest, Seconds(plan.duration));
}

/// One run, from its nodes to its counts.
class Simulation
{
  public:
    Simulation(const Plan& plan, const std::function<void(double)>& progress, Captures& captures)
        : m_plan(plan),
          m_progress(progress),
          m_manet(plan),
          m_presence(m_manet),
          m_longestWait(LongestWait(plan)),
          m_outages(plan.gateways.size())
    {
        Simulator::Schedule(m_longestWait, &Simulation::SettleDrops, this);
        for (uint32_t i = 0; i < m_manet.all.GetN(); ++i)
        {
            const int64_t stream =
                i < plan.nodes ? NODE_MOVEMENT + i : GATEWAY_MOVEMENT + i - plan.nodes;
            m_movers.emplace_back(plan, m_manet.all.Get(i), stream);
        }
        m_manet.InstallRadios(plan);
        m_wired.emplace(plan, m_manet);
        captures.Open(plan, m_manet, *m_wired);
        if (Records::AreWanted(plan))
        {
            m_records = std::make_unique<Records>(plan, m_manet, *m_wired, m_ledger, m_outcome);
            m_stats.SetWitness(*m_records);
        }

        const Stage stage = GetStage();
        m_routing = plan.routing == "aodv"   ? MakeAodvRouting(stage)
                    : plan.routing == "olsr" ? MakeOlsrRouting(stage)
                                             : MakeModuleRouting(stage);
        m_routing->Install();
        FollowPresence();
        AddFlows(stage);
        AddGateways();
        AddFailures();
        Measure();
    }

    Outcome Run()
    {
        if (m_plan.sample_interval > 0)
        {
            Simulator::ScheduleNow(&Simulation::Sample, this);
        }
        m_outcome.nearest = INFINITY;
        Report();
        Simulator::Run();
        Search();
        Count();
        if (m_records)
        {
            m_records->Complete();
        }
        return std::move(m_outcome);
    }

    /// \throws std::system_error naming a file of records that is not whole.
    void CheckRecords() const
    {
        if (m_records)
        {
            m_records->ThrowIfFailed();
        }
    }

  private:
    Stage GetStage()
    {
        return {m_plan, m_manet, m_movers, *m_wired, m_presence, m_ledger, m_stats};
    }

    void FollowPresence()
    {
        m_presence.WatchSilence([this](uint32_t node) {
            m_probes[node].Discard();
            m_routing->Discard(node);
        });
        for (uint32_t i = 0; i < m_manet.all.GetN(); ++i)
        {
            m_presence.Watch(i, [this, on = true](uint32_t node) mutable {
                if (on != m_presence.IsOn(node))
                {
                    SetNode(node, on = !on);
                }
            });
        }
    }

    void SetNode(uint32_t node, bool on)
    {
        m_ledger.SetOff(node, !on);
        m_routing->SetRadio(node, on);
        m_probes[node].EndLookups();
        if (node >= m_plan.nodes)
        {
            SetUplink(node - m_plan.nodes, on);
        }
    }

    void AddFlows(const Stage& stage)
    {
        m_outcome.flows.reserve(m_plan.traffic.flows.size());
        for (uint32_t i = 0; i < m_plan.traffic.flows.size(); ++i)
        {
            m_outcome.flows.push_back({});
            m_flows.push_back(FlowDriver::Make(
                {stage, *m_routing, i, m_outcome.flows.back(), m_timings, m_records.get()}));
        }
    }

    void AddGateways()
    {
        for (uint32_t i = 0; i < m_plan.gateways.size(); ++i)
        {
            std::ostringstream address;
            address << Manet::GetAddress(m_plan.nodes + i);
            m_outcome.gateways.push_back({address.str(), {}, 0});

            const auto uplink = m_wired->GetUplink(i).device;
            uplink->TraceConnectWithoutContext("PhyTxBegin",
                                               MakeBoundCallback(&OnOutbound, this, i));
            uplink->TraceConnectWithoutContext("MacRx", MakeBoundCallback(&OnInbound, this, i));
        }
    }

    void AddFailures()
    {
        for (uint32_t i = 0; i < m_plan.failures.batteries.size(); ++i)
        {
            m_batteries.push_back(Battery::Make(m_plan, m_manet, m_presence, i));
        }
        for (uint32_t i = 0; i < m_manet.all.GetN(); ++i)
        {
            for (const Absence& absence : m_plan.movement.courses[i].absences)
            {
                m_presence.Schedule(i, Presence::ABSENT, absence.from, absence.until);
            }
        }
        for (const Outage& outage : m_plan.failures.nodes)
        {
            m_presence.Schedule(outage.index, Presence::FAILED, outage.from, outage.until);
        }
        for (const Outage& outage : m_plan.failures.uplinks)
        {
            const uint32_t i = outage.index;
            Simulator::Schedule(Seconds(outage.from), &Simulation::SetUplink, this, i, false);
            if (std::isfinite(outage.until))
            {
                Simulator::Schedule(Seconds(outage.until), &Simulation::SetUplink, this, i, true);
            }
        }
    }

    void Measure()
    {
        m_stats.SetStartTime(Seconds(m_plan.warm_up));
        m_stats.InstallAll();
        m_stats.Observe(
            [this](const DataTag& tag) {
                m_ledger.Open(tag, m_flows[FlowOf(tag)]->GetSenderId(tag));
                m_flows[FlowOf(tag)]->OnSent();
            },
            [this](const DataTag& tag) {
                m_ledger.Close(tag);
                m_flows[FlowOf(tag)]->OnDelivered(tag.GetAge());
            });

        for (uint32_t i = 0; i < m_plan.gateways.size(); ++i)
        {
            m_uplinks.insert({m_wired->GetUplink(i).device, m_wired->GetUplink(i).routerDevice});
        }
        for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
        {
            m_probes.emplace_back(m_ledger, m_manet, *node, m_uplinks);
        }
        // After the probes, which take any reception for a sign of life.
        for (uint32_t i = 0; i < m_plan.nodes; ++i)
        {
            m_manet.mobiles.Get(i)->GetObject<Ipv4>()->TraceConnectWithoutContext(
                "Rx",
                MakeBoundCallback(&OnReceive, this, i));
        }
    }

    static void OnReceive(Simulation* self,
                          uint32_t mobile,
                          Ptr<const Packet> packet,
                          Ptr<Ipv4> /* ipv4 */,
                          uint32_t interface)
    {
        self->m_routing->OnReceive(mobile, packet, interface);
    }

    static size_t FlowOf(const DataTag& tag)
    {
        return tag.sourcePort - FIRST_FLOW_PORT;
    }

    /// An uplink is down while it has failed or its gateway is off, or both.
    void SetUplink(uint32_t gateway, bool up)
    {
        m_outages[gateway] += up ? -1 : 1;
        if (m_wired->IsUp(gateway) != (m_outages[gateway] == 0))
        {
            m_wired->SetUplink(gateway, up);
            m_routing->SetUplink(gateway, up);
        }
    }

    /// \return The packet's tag, if this is the first uplink that it is seen on.
    std::optional<DataTag> Cross(Ptr<const Packet> packet, uint32_t gateway, bool isOutbound)
    {
        const auto tag = m_ledger.Cross(packet);
        if (tag && m_records)
        {
            m_records->OnCrossing(*tag, m_plan.nodes + gateway, isOutbound);
        }
        return tag;
    }

    static void OnOutbound(Simulation* self, uint32_t gateway, Ptr<const Packet> packet)
    {
        if (const auto tag = self->Cross(packet, gateway, true))
        {
            Outcome& outcome = self->m_outcome;
            for (Delays* delays :
                 {&outcome.gateways[gateway].outbound, &outcome.flows[FlowOf(*tag)].to_gateway})
            {
                ++delays->packets;
                delays->seconds += tag->GetAge().GetSeconds();
            }
        }
    }

    static void OnInbound(Simulation* self, uint32_t gateway, Ptr<const Packet> packet)
    {
        if (self->m_wired->IsUp(gateway) && self->Cross(packet, gateway, false))
        {
            ++self->m_outcome.gateways[gateway].inbound;
        }
    }

    void Sample()
    {
        SampleNodes(GetStage(), *m_routing, m_outcome);
        Simulator::Schedule(Seconds(m_plan.sample_interval), &Simulation::Sample, this);
    }

    void Report()
    {
        m_progress(Simulator::Now().GetSeconds());
        if (double& nearest = m_outcome.nearest; nearest > m_plan.movement.reach)
        {
            nearest =
                std::min(nearest, NearestToGateway(m_movers, m_plan.nodes, m_plan.movement.reach));
        }
        Simulator::Schedule(Seconds(m_plan.duration / PROGRESS_STEPS), &Simulation::Report, this);
    }

    /// Frees the entries of drops so old that no copy can still be waiting anywhere.
    void SettleDrops()
    {
        for (const Probe& probe : m_probes)
        {
            probe.Remind();
        }
        m_ledger.SettleDrops(Simulator::Now() - m_longestWait * 4);
        Simulator::Schedule(m_longestWait, &Simulation::SettleDrops, this);
    }

    /// Looks for the packets that are still under way.
    void Search()
    {
        m_routing->SearchBuffers();
        for (Probe& probe : m_probes)
        {
            probe.Search();
        }
    }

    void Count()
    {
        Totals& totals = m_outcome.totals;
        totals.generated = m_stats.GetGenerated();
        totals.delivered = m_stats.GetDelivered();
        totals.ipdr = OrNan(m_stats.GetIpdr());
        totals.delay = OrNan(m_stats.GetMeanDelay());
        totals.delay_median = OrNan(m_stats.GetDelayQuantile(0.5));
        totals.delay_p95 = OrNan(m_stats.GetDelayQuantile(0.95));
        totals.nco = OrNan(m_stats.GetNco());
        totals.control_packets = m_stats.GetControlPackets();
        totals.control_bytes = m_stats.GetControlBytes();
        totals.data_transmissions = m_stats.GetDataTransmissions();
        totals.data_bytes = m_stats.GetDataBytes();

        auto drops = m_ledger.CountDrops();
        if (m_stats.GetRefused() > 0)
        {
            drops["no_route"] += m_stats.GetRefused();
        }
        m_outcome.drops = Tallies(drops);
        m_outcome.control = Tallies(m_stats.GetControlPacketsByKind());
        m_outcome.under_way = m_ledger.CountFound();
        m_outcome.handoffs = m_routing->GetHandoffs();
        m_outcome.flows_lost = m_routing->GetFlowsLost();
        for (const auto& flow : m_flows)
        {
            flow->Finish();
        }
        m_outcome.fetch_times = QuantilesOf(m_timings.fetches);
        m_outcome.round_trips = QuantilesOf(m_timings.roundTrips);
        for (const auto& battery : m_batteries)
        {
            m_outcome.batteries.push_back({battery->GetUsed(), battery->GetDeath()});
        }
        m_outcome.range = m_manet.reach.data;
        m_outcome.carrier_sense_range = m_manet.reach.carrierSense;
        m_outcome.ns3_version = AODVGW_NS3_VERSION;
    }

    const Plan& m_plan;
    const std::function<void(double)>& m_progress;
    Outcome m_outcome{};
    Manet m_manet;
    std::deque<Mover> m_movers;
    std::optional<WiredSide> m_wired;
    Presence m_presence;
    Time m_longestWait;
    Ledger m_ledger;
    std::unique_ptr<Records> m_records; //!< Null if the plan asks for none
    std::vector<int> m_outages;         //!< By gateway: how many things keep its uplink down
    AodvGatewayStats m_stats;
    std::unique_ptr<Routing> m_routing;
    Timings m_timings;
    std::vector<std::unique_ptr<FlowDriver>> m_flows;
    std::vector<std::unique_ptr<Battery>> m_batteries;
    std::set<Ptr<NetDevice>> m_uplinks; //!< The devices at either end
    std::deque<Probe> m_probes;
};

void
ChooseScheduler(const std::string& name)
{
    static const std::map<std::string, std::string> types{
        {"calendar", "ns3::CalendarScheduler"},
        {"heap", "ns3::HeapScheduler"},
        {"list", "ns3::ListScheduler"},
        {"map", "ns3::MapScheduler"},
        {"priority-queue", "ns3::PriorityQueueScheduler"},
    };
    ObjectFactory factory;
    factory.SetTypeId(types.at(name));
    Simulator::SetScheduler(factory);
}

/// Turns ns-3's fatal errors into a plain failure. No check beforehand can foresee what each of
/// its models thinks of each attribute.
class ExitOnFatalError
{
  public:
    ExitOnFatalError()
        : m_previous(std::set_terminate([] {
              std::cerr << "error: ns-3 stopped the run for the reason above" << std::endl;
              std::_Exit(EXIT_FAILURE);
          }))
    {
    }

    ~ExitOnFatalError()
    {
        std::set_terminate(m_previous);
    }

  private:
    std::terminate_handler m_previous;
};

} // namespace

Outcome
Simulate(const Plan& plan, const std::function<void(double)>& progress)
{
    const ExitOnFatalError guard;
    RngSeedManager::SetRun(plan.seed);
    SetDefaults(plan);
    ChooseScheduler(std::string(plan.scheduler));
    // First, so that nothing else happens at the very end.
    Simulator::Stop(Seconds(plan.duration));

    Captures captures;
    Simulation simulation(plan, progress, captures);
    Outcome outcome = simulation.Run();
    // While the simulation's parts exist, since disposing of a node can fire its traces.
    Simulator::Destroy();
    captures.Close();
    simulation.CheckRecords();
    return outcome;
}

} // namespace ns3::aodvgw::scenario
