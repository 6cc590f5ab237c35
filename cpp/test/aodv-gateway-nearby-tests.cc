// SPDX-License-Identifier: GPL-2.0-only

// NearbyWifiPhyHelper beside YansWifiPhyHelper: all that any PHY sees must be the same, to the bit
// and in the same order.

#include "aodv-gateway-test-case.h"

#include "ns3/aodv-gateway-nearby-helper.h"
#include "ns3/boolean.h"
#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hierarchical-mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/waypoint-mobility-model.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"

#include <functional>
#include <iostream>
#include <sstream>

namespace ns3::aodvgw::test
{

namespace
{

constexpr uint32_t RADIOS = 10;
/// With ns-3's defaults a frame is heard for 221 m.
constexpr double SPACING = 100;

template <typename T>
Ptr<T>
Make(const std::string& description)
{
    ObjectFactory factory;
    std::istringstream text("ns3::" + description);
    text >> factory;
    return factory.Create<T>();
}

/// Radios in a row that broadcast for a second, and a record of what they see.
struct Row
{
    using Place = std::function<Ptr<MobilityModel>(const Vector&)>;

    explicit Row(const YansWifiPhyHelper& helper)
        : phy(helper)
    {
        channel->SetPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        phy.SetChannel(channel);
        record << std::hexfloat;
    }

    void Add(Ptr<MobilityModel> mobility)
    {
        const auto node = CreateObject<Node>();
        node->AggregateObject(mobility);
        WifiHelper wifi;
        wifi.SetStandard(standard);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        const auto device = DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, node).Get(0));
        const uint32_t id = radios.size();
        radios.push_back(device->GetPhy());
        models.push_back(mobility);
        radios[id]->TraceConnectWithoutContext("PhyRxBegin", MakeBoundCallback(&OnBegin, this, id));
        radios[id]->TraceConnectWithoutContext("PhyRxDrop", MakeBoundCallback(&OnDrop, this, id));
        // From ns-3.42.
        radios[id]->TraceConnectWithoutContext("SignalTransmission",
                                               MakeBoundCallback(&OnSignal, this, id));
        // Pairs of radios send at one instant, and their frames reach a third at one instant too.
        Simulator::Schedule(MilliSeconds(1 + id % 2 + id / 4 * 2), &Row::Beat, device);
    }

    void Fill(const Place& place = &Still)
    {
        for (uint32_t i = 0; i < RADIOS; ++i)
        {
            Add(place({i * SPACING, 0, 0}));
        }
    }

    static Ptr<MobilityModel> Still(const Vector& position)
    {
        return Placed(CreateObject<ConstantPositionMobilityModel>(), position);
    }

    static Ptr<MobilityModel> Placed(Ptr<MobilityModel> model, const Vector& position)
    {
        model->SetPosition(position);
        return model;
    }

    void At(double seconds, std::function<void()> action)
    {
        actions.push_back(std::move(action));
        Simulator::Schedule(Seconds(seconds), &Row::Act, this, actions.size() - 1);
    }

    void Act(size_t index)
    {
        actions[index]();
    }

    static void Beat(Ptr<WifiNetDevice> device)
    {
        device->Send(Create<Packet>(50), device->GetBroadcast(), 0x88b5);
        Simulator::Schedule(MilliSeconds(40), &Row::Beat, device);
    }

    static void OnBegin(Row* row, uint32_t id, Ptr<const Packet>, RxPowerWattPerChannelBand power)
    {
        row->record << Simulator::Now().GetTimeStep() << ' ' << id << ' ' << power.begin()->second;
    }

    static void OnSignal(Row* row, uint32_t id, Ptr<const WifiPpdu>, const WifiTxVector&)
    {
        row->record << Simulator::Now().GetTimeStep() << " from " << id;
    }

    static void OnDrop(Row* row, uint32_t id, Ptr<const Packet>, WifiPhyRxfailureReason reason)
    {
        row->record << Simulator::Now().GetTimeStep() << ' ' << id << ' ' << reason;
    }

    YansWifiPhyHelper phy;
    Ptr<YansWifiChannel> channel{CreateObject<YansWifiChannel>()};
    WifiStandard standard{WIFI_STANDARD_80211a};
    std::vector<Ptr<WifiPhy>> radios;
    std::vector<Ptr<MobilityModel>> models;
    std::vector<std::function<void()>> actions;
    std::ostringstream record;
};

using Story = std::function<void(Row&)>;

struct Seen
{
    size_t digest{0};
    size_t length{0};
    uint64_t events{0};
    std::string warnings;
};

/// In a process of its own, so that each run has the same random streams and gives its warnings.
Seen
Run(Case& t, const YansWifiPhyHelper& helper, const Story& story)
{
    const auto [text, endedWell] = InChild([&] {
        Row row(helper);
        story(row);
        Simulator::Stop(Seconds(1));
        Simulator::Run();
        const size_t length = row.record.str().size();
        for (const auto& model : row.models)
        {
            row.record << model->GetPosition();
        }
        std::cerr << '#' << std::hash<std::string>()(row.record.str()) << ' ' << length << ' '
                  << Simulator::GetEventCount();
        Simulator::Destroy();
    });
    t.Check(endedWell, "the run ends well", text, "", __FILE__, __LINE__);
    Seen seen;
    std::istringstream stream(text);
    std::getline(stream, seen.warnings, '#') >> seen.digest >> seen.length >> seen.events;
    EXPECT(seen.length, >, 500U);
    return seen;
}

NearbyWifiPhyHelper
Nearby(bool predict, double headroom = 0)
{
    NearbyWifiPhyHelper helper;
    helper.Set("Predict", BooleanValue(predict));
    helper.Set("Headroom", DoubleValue(headroom));
    return helper;
}

std::vector<NearbyWifiPhyHelper>
BothWays()
{
    return {NearbyWifiPhyHelper(), Nearby(true)};
}

void
ExpectSameAndCheaper(Case& t, const Story& story, const std::vector<NearbyWifiPhyHelper>& helpers)
{
    const Seen all = Run(t, YansWifiPhyHelper(), story);
    for (const auto& helper : helpers)
    {
        const Seen nearby = Run(t, helper, story);
        EXPECT(nearby.digest, ==, all.digest);
        EXPECT(nearby.events + 200, <, all.events);
        EXPECT(nearby.warnings, ==, "");
    }
}

void
ExpectSameAndWarning(Case& t, const Story& story, const std::string& warning)
{
    const Seen nearby = Run(t, NearbyWifiPhyHelper(), story);
    const Seen all = Run(t, YansWifiPhyHelper(), story);
    EXPECT(nearby.digest, ==, all.digest);
    EXPECT_CONTAINS(nearby.warnings, warning);
}

void
Tune(WifiPhy& phy)
{
    if (!phy.SetAttributeFailSafe("ChannelSettings", StringValue("{44, 20, BAND_5GHZ, 0}")))
    {
        // ns-3.35
        phy.SetAttribute("ChannelNumber", StringValue("44"));
    }
}

CASE(NearbyKeepsTheRoundingOfMovingModels)
{
    uint32_t seed = 0;
    for (const std::string type : {"RandomWaypoint", "RandomWalk2d", "RandomDirection2d"})
    {
        t.Given(type);
        const auto place = [&](const Vector& position) {
            const auto model = Make<MobilityModel>(type + "MobilityModel");
            model->SetAttribute("Speed", StringValue("ns3::ConstantRandomVariable[Constant=900]"));
            model->SetAttributeFailSafe("Pause",
                                        StringValue("ns3::ConstantRandomVariable[Constant=0.05]"));
            model->SetAttributeFailSafe("Distance", DoubleValue(100));
            model->SetAttributeFailSafe("Bounds", StringValue("-10|1000|-10|100"));
            const auto places = Make<Object>("RandomRectanglePositionAllocator");
            places->SetAttribute("X", StringValue("ns3::UniformRandomVariable[Max=1000]"));
            model->SetAttributeFailSafe("PositionAllocator", PointerValue(places));
            return Row::Placed(model, position);
        };
        ++seed;
        const auto story = [&](Row& row) {
            RngSeedManager::SetRun(seed);
            row.Fill(place);
            // ns-3 asks nothing of a radio that is tuned to another channel.
            row.At(0.3, [&row] { Tune(*row.radios[4]); });
        };
        ExpectSameAndCheaper(t, story, {NearbyWifiPhyHelper()});
    }
}

CASE(NearbyFollowsWaypointsThatAreAnnouncedLate)
{
    const auto story = [](Row& row) {
        row.Fill([&row](const Vector& start) {
            const auto model =
                Make<WaypointMobilityModel>("WaypointMobilityModel[LazyNotify=true]");
            model->AddWaypoint({Seconds(0), start});
            model->AddWaypoint({Seconds(0.3), start});
            model->AddWaypoint({Seconds(0.7), {900 - start.x, start.x / 9, 0}});
            model->TraceConnectWithoutContext("CourseChange",
                                              MakeBoundCallback(
                                                  +[](Row* row, Ptr<const MobilityModel> moved) {
                                                      row->record << Simulator::Now().GetTimeStep()
                                                                  << moved->GetVelocity();
                                                  },
                                                  &row));
            return model;
        });
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

CASE(NearbyFollowsAccelerationJumpsAndGroups)
{
    const auto story = [](Row& row) {
        row.Fill();
        const auto falling = CreateObject<ConstantAccelerationMobilityModel>();
        row.Add(Row::Placed(falling, {300, 0, 900}));
        falling->SetVelocityAndAcceleration({}, {0, 0, -3000});

        const auto leader = CreateObject<ConstantVelocityMobilityModel>();
        const auto member = CreateObject<HierarchicalMobilityModel>();
        member->SetParent(Row::Placed(leader, {-500, 0, 0}));
        member->SetChild(Row::Still({0, 30, 0}));
        row.Add(member);
        row.At(0.2, [leader] { leader->SetVelocity({2000, 0, 0}); });

        row.At(0.4, [&row] { row.models[0]->SetPosition({850, 20, 0}); });
        row.At(0.6, [&row] { row.models[9]->SetPosition({-1e12, 1e12, 0}); });
        row.At(0.8, [&row] { row.models[9]->SetPosition({150, -20, 40}); });
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

/// A constant velocity without the rounding of ns-3's model of it.
class Glider : public ConstantPositionMobilityModel
{
  public:
    void Turn(const Vector& velocity, bool announce = true)
    {
        m_from = GetPosition();
        m_since = Simulator::Now();
        m_velocity = velocity;
        if (announce)
        {
            NotifyCourseChange();
        }
    }

  private:
    Vector DoGetPosition() const override
    {
        const double t = (Simulator::Now() - m_since).GetSeconds();
        return m_from + Vector(m_velocity.x * t, m_velocity.y * t, m_velocity.z * t);
    }

    void DoSetPosition(const Vector& position) override
    {
        m_from = position;
    }

    Vector DoGetVelocity() const override
    {
        return m_velocity;
    }

    Vector m_from;
    Vector m_velocity;
    Time m_since;
};

void
FillWithGliders(Row& row)
{
    NearbyWifiPhyHelper::Trust<Glider>();
    row.Fill([](const Vector& start) { return Row::Placed(CreateObject<Glider>(), start); });
}

CASE(NearbyPredictsNodesThatSpeedUpAndClimb)
{
    // Antennas rise and go under the ground, which changes the reach of the two-ray model.
    for (const char* loss : {"LogDistancePropagationLossModel",
                             "TwoRayGroundPropagationLossModel[HeightAboveZ=0.1|SystemLoss=400]"})
    {
        t.Given(loss);
        const auto story = [loss](Row& row) {
            row.channel->SetPropagationLossModel(Make<PropagationLossModel>(loss));
            FillWithGliders(row);
            for (uint32_t i = 0; i < RADIOS; ++i)
            {
                const auto glider = DynamicCast<Glider>(row.models[i]);
                const double east = i % 2 ? 1 : -1;
                glider->Turn({east, 0, 0});
                row.At(0.1, [=] { glider->Turn({1500 * east, 40.0 * i, 0}); });
                row.At(0.5, [=] { glider->Turn({-2500 * east, -90.0 * i, i * 3.0 - 6}); });
            }
        };
        ExpectSameAndCheaper(t, story, BothWays());
    }
}

CASE(NearbyAdmitsRadiosLate)
{
    const auto story = [](Row& row) {
        row.Fill();
        row.At(0.3, [&row] { row.Add(Row::Still({450, 50, 0})); });
        row.At(0.6, [&row] {
            YansWifiPhyHelper plain;
            plain.SetChannel(row.channel);
            plain.Set("RxGain", DoubleValue(8));
            row.phy = plain;
            row.Add(Row::Still({1200, 0, 0}));
        });
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

CASE(NearbyFollowsPowersAndModels)
{
    const auto story = [](Row& row) {
        const auto loss = CreateObject<LogDistancePropagationLossModel>();
        row.channel->SetPropagationLossModel(loss);
        row.Fill();
        row.At(0.1, [&row] { row.radios[0]->SetTxGain(15); });
        row.At(0.2, [&row] {
            row.radios[9]->SetTxPowerStart(40);
            row.radios[9]->SetTxPowerEnd(40);
        });
        row.At(0.3, [loss] { loss->SetPathLossExponent(2.6); });
        row.At(0.4, [loss] {
            loss->SetNext(Make<PropagationLossModel>("RangePropagationLossModel[MaxRange=300]"));
        });
        double when = 0.4;
        for (const char* next : {"ThreeLogDistancePropagationLossModel",
                                 "FriisPropagationLossModel[SystemLoss=100]",
                                 "Cost231PropagationLossModel",
                                 "Kun2600MhzPropagationLossModel"})
        {
            row.At(when += 0.1, [&row, next] {
                row.channel->SetPropagationLossModel(Make<PropagationLossModel>(next));
            });
        }
        row.At(0.9, [&row] {
            row.channel->SetPropagationDelayModel(
                Make<PropagationDelayModel>("ConstantSpeedPropagationDelayModel[Speed=1e8]"));
        });
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

CASE(NearbyAllowsForANarrowChannel)
{
    // From ns-3.37 a frame of 10 MHz is heard 3 dB below the sensitivity: here for 277 m.
    const auto story = [](Row& row) {
        row.standard = WIFI_STANDARD_80211p;
        row.Fill();
        row.Add(Row::Still({-270, 0, 0}));
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

void
SharpenTwoReceivers(Row& row)
{
    row.Fill();
    row.At(0.3, [&row] { row.radios[2]->SetRxSensitivity(-107); });
    row.At(0.6, [&row] { row.radios[7]->SetRxGain(9); });
}

CASE(NearbyFollowsAReceiverThatBecomesMoreSensitive)
{
    ExpectSameAndWarning(t, SharpenTwoReceivers, "more sensitive than any before it");
    ExpectSameAndCheaper(t, SharpenTwoReceivers, {Nearby(false, 9), Nearby(true, 9)});
}

CASE(NearbyServesAReceiverThatRecoversWithAFrameUnderWay)
{
    const auto story = [](Row& row) {
        // Frames are under way for milliseconds.
        row.channel->SetPropagationDelayModel(
            Make<PropagationDelayModel>("ConstantSpeedPropagationDelayModel[Speed=1e4]"));
        row.phy.Set("RxSensitivity", DoubleValue(-95));
        row.Fill();
        row.radios[5]->SetRxGain(10);
        row.At(0.1, [&row] { row.radios[5]->SetRxGain(-1000); });
        row.At(0.41, [&row] { row.radios[5]->SetRxGain(10); });
    };
    ExpectSameAndCheaper(t, story, BothWays());
}

CASE(NearbyFollowsARadioToAnotherMobilityModel)
{
    const auto story = [](Row& row) {
        row.Fill();
        row.At(0.5, [&row] { row.radios[0]->SetMobility(Row::Still({850, 10, 0})); });
    };
    ExpectSameAndCheaper(t, story, {NearbyWifiPhyHelper()});
}

CASE(NearbyFallsBackOnIrregularLossAndSaysSo)
{
    for (const auto& [next, cause] : std::vector<std::pair<std::string, std::string>>{
             {"NakagamiPropagationLossModel", "ns3::NakagamiPropagationLossModel"},
             {"FixedRssLossModel[Rss=-60]", "ns3::FixedRssLossModel"},
             {"LogDistancePropagationLossModel[Exponent=-1|ReferenceLoss=0]", "ns3::LogDistance"},
             {"ThreeLogDistancePropagationLossModel[Exponent2=-40]", "ns3::ThreeLogDistance"}})
    {
        t.Given(next);
        const auto story = [next = next](Row& row) {
            const auto loss = CreateObject<LogDistancePropagationLossModel>();
            row.channel->SetPropagationLossModel(loss);
            row.Fill();
            row.At(0.7, [=] { loss->SetNext(Make<PropagationLossModel>(next)); });
        };
        ExpectSameAndWarning(t, story, "to all radios: the loss of " + cause);
    }
}

CASE(NearbyFallsBackOnARandomDelayAndOnAnEndlessReach)
{
    const auto random = [](Row& row) {
        row.channel->SetPropagationDelayModel(CreateObject<RandomPropagationDelayModel>());
        row.Fill();
    };
    ExpectSameAndWarning(t, random, "ns3::RandomPropagationDelayModel may draw");
    const auto endless = [](Row& row) {
        row.channel->SetPropagationLossModel(
            Make<PropagationLossModel>("LogDistancePropagationLossModel[Exponent=0]"));
        row.Fill();
    };
    ExpectSameAndWarning(t, endless, "heard at any distance");
}

/// Has the TypeId of the model that it is derived from.
class Restless : public ConstantPositionMobilityModel
{
    Vector DoGetPosition() const override
    {
        return {m_x += 0.3, 20, 0};
    }

    mutable double m_x{0};
};

CASE(NearbyAsksAnUnknownModelAsOftenAsNs3Does)
{
    const auto story = [](Row& row) {
        row.Add(CreateObject<Restless>());
        row.Fill();
    };
    ExpectSameAndWarning(t, story, "Restless may change whenever it is asked");
}

CASE(NearbyWarnsOfABrokenPromise)
{
    const auto swerve = [](Row& row) {
        FillWithGliders(row);
        row.At(0.3, [&row] { DynamicCast<Glider>(row.models[3])->Turn({500, 0, 0}, false); });
    };
    for (const Story& story : {Story(swerve), Story(SharpenTwoReceivers)})
    {
        const Seen seen = Run(t, Nearby(true), story);
        EXPECT_CONTAINS(seen.warnings, "run again with Predict=false");
    }
}

CASE(NearbyKeepsWhatThePlainHelperWasGiven)
{
    YansWifiPhyHelper plain;
    plain.Set("TxGain", DoubleValue(6));
    const auto story = [](Row& row) { row.Fill(); };
    const size_t copied = Run(t, NearbyWifiPhyHelper(plain), story).digest;
    const size_t given = Run(t, plain, story).digest;
    const size_t usual = Run(t, YansWifiPhyHelper(), story).digest;
    EXPECT(copied, ==, given);
    EXPECT(copied, !=, usual);
}

} // namespace

} // namespace ns3::aodvgw::test
