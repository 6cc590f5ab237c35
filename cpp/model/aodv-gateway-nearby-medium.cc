// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-nearby-medium.h"

#include "internal/aodv-gateway-warning.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/yans-wifi-phy.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace ns3::aodvgw::nearby
{

namespace
{

/// ns-3 keeps a sensitivity in watts, so it may come back a little off. In dB.
constexpr double ROUNDING = 1e-9;

double
FaintestFor(const YansWifiPhy& phy)
{
    return phy.GetRxSensitivity() - phy.GetRxGain();
}

/// The channel has no getters, and a search by name for each frame would take 1% of a run.
template <typename Model>
Ptr<Model>
ModelOf(const YansWifiChannel* channel, const char* name)
{
    static const auto accessor = [name] {
        TypeId::AttributeInformation attribute;
        YansWifiChannel::GetTypeId().LookupAttributeByName(name, &attribute);
        return attribute.accessor;
    }();
    PointerValue value;
    accessor->Get(channel, value);
    return StaticCast<Model>(value.GetObject());
}

std::string
UnknownMotion(const MobilityModel& model)
{
    return NameOf(model) + " may change whenever it is asked its position";
}

} // namespace

struct Medium::Frame
{
    Ptr<YansWifiPhy> sender;
    Ptr<const WifiPpdu> ppdu;
    double power;
    double spread;
    uint8_t channelNumber;
    std::optional<Vector> origin{};
    double reach{INFINITY};
};

NS_OBJECT_ENSURE_REGISTERED(Medium);

TypeId
Medium::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::aodvgw::NearbyMedium").SetParent<Object>().SetGroupName("AodvGateway");
    return tid;
}

Ptr<Medium>
Medium::Of(Ptr<Channel> channel)
{
    if (!channel->GetObject<Medium>())
    {
        channel->AggregateObject(
            CreateObject<Medium>(static_cast<YansWifiChannel*>(PeekPointer(channel))));
    }
    return channel->GetObject<Medium>();
}

Medium::Medium(YansWifiChannel* channel)
    : m_channel(channel)
{
}

void
Medium::DoDispose()
{
    m_radios.clear();
    Object::DoDispose();
}

bool
Medium::Prepare(const YansWifiPhy& sender)
{
    if (!AdmitNewRadios() || !FollowModels())
    {
        return false;
    }
    const Ptr<MobilityModel> mobility = sender.GetMobility();
    if (mobility && MotionOf(*mobility) == Motion::UNKNOWN)
    {
        FallBack(UnknownMotion(*mobility));
        return false;
    }
    // ns-3 has its own way to complain of a missing model.
    return PeekPointer(mobility) != nullptr;
}

void
Medium::Send(Ptr<YansWifiPhy> sender, Ptr<const WifiPpdu> ppdu, double power, double spread)
{
    Frame frame{sender, ppdu, power, spread, sender->GetChannelNumber()};
    std::vector<uint32_t> predicted;
    FollowCourses();
    if (!m_grid.IsEmpty())
    {
        frame.origin = sender->GetMobility()->GetPosition();
        m_heights.Include(frame.origin->z);
        FindReach(frame);
        if (std::isinf(frame.reach))
        {
            m_channel->Send(sender, ppdu, power);
            return;
        }
        predicted = m_grid.FindNear(*frame.origin, frame.reach);
    }

    auto next = predicted.begin();
    const auto offerPredicted = [&](size_t before) {
        for (; next != predicted.end() && *next < before; ++next)
        {
            Offer(m_radios[*next], frame);
        }
    };
    for (const uint32_t index : m_asked)
    {
        offerPredicted(index);
        if (MayHear(m_radios[index], frame))
        {
            Offer(m_radios[index], frame);
        }
    }
    offerPredicted(m_radios.size());
}

bool
Medium::AdmitNewRadios()
{
    while (m_radios.size() < m_channel->GetNDevices())
    {
        const auto device = DynamicCast<WifiNetDevice>(m_channel->GetDevice(m_radios.size()));
        const auto phy = device ? DynamicCast<YansWifiPhy>(device->GetPhy()) : nullptr;
        // The channel shows only devices. One that it lists twice may have a second PHY.
        if (!phy || !m_admitted.insert(PeekPointer(phy)).second)
        {
            FallBack("one of them is not the only PHY of a WifiNetDevice, or was added twice");
            return false;
        }
        Admit(phy);
    }
    return true;
}

void
Medium::Admit(Ptr<YansWifiPhy> phy)
{
    const uint32_t index = m_radios.size();
    Radio& radio = m_radios.emplace_back();
    radio.phy = phy;
    Follow(radio, phy->GetMobility());
    // Later releases do this themselves. Earlier ones search the node for it at every frame.
    phy->SetMobility(radio.mobility);

    BooleanValue predict(false);
    DoubleValue headroom(0);
    phy->GetAttributeFailSafe("Predict", predict);
    phy->GetAttributeFailSafe("Headroom", headroom);
    m_faintest = std::min(m_faintest, FaintestFor(*phy) - headroom.Get());
    radio.predicted = predict.Get() && radio.motion == Motion::ANNOUNCED;
    if (radio.predicted)
    {
        m_changes->radios.insert(index);
        radio.mobility->TraceConnectWithoutContext(
            "CourseChange",
            MakeBoundCallback(&OnCourseChange, m_changes, index));
    }
    else
    {
        m_asked.push_back(index);
    }
}

void
Medium::Follow(Radio& radio, Ptr<MobilityModel> mobility)
{
    radio.mobility = mobility;
    radio.motion = mobility ? MotionOf(*mobility) : Motion::UNKNOWN;
    if (mobility && radio.motion == Motion::UNKNOWN)
    {
        FallBack(UnknownMotion(*mobility));
    }
}

bool
Medium::FollowModels()
{
    const auto loss = ModelOf<PropagationLossModel>(m_channel, "PropagationLossModel");
    const auto delay = ModelOf<PropagationDelayModel>(m_channel, "PropagationDelayModel");
    if (!loss || !delay)
    {
        return false;
    }
    if (loss != m_loss || delay != m_delay)
    {
        m_loss = loss;
        m_delay = delay;
        for (const Radio& radio : m_radios)
        {
            if (radio.inlet)
            {
                radio.inlet->SetPropagationLossModel(loss);
                radio.inlet->SetPropagationDelayModel(delay);
            }
        }
    }
    if (const auto link = m_reach.Follow(loss))
    {
        FallBack("the loss of " + NameOf(*link) + " is not known to grow steadily with distance");
        return false;
    }
    if (!IsRegular(*delay))
    {
        FallBack(NameOf(*delay) + " may draw a random number for each of them");
        return false;
    }
    return true;
}

void
Medium::OnCourseChange(Ptr<Changes> changes, uint32_t index, Ptr<const MobilityModel>)
{
    changes->radios.insert(index);
}

void
Medium::FollowCourses()
{
    m_grid.Advance(Simulator::Now().GetSeconds());
    for (const uint32_t index : std::exchange(m_changes->radios, {}))
    {
        if (const Radio& radio = m_radios[index]; radio.predicted)
        {
            m_grid.Put(index, radio.mobility->GetPosition(), radio.mobility->GetVelocity());
        }
    }
    Audit();
    m_heights.Include(m_grid.GetHeights().lowest);
    m_heights.Include(m_grid.GetHeights().highest);
}

/// Checks one predicted radio, so that a promise that is broken for good does not go unnoticed.
void
Medium::Audit()
{
    const uint32_t index = m_audited = (m_audited + 1) % m_radios.size();
    Radio& radio = m_radios[index];
    if (!radio.predicted || (radio.phy->GetMobility() == radio.mobility &&
                             FaintestFor(*radio.phy) >= m_faintest - ROUNDING &&
                             m_grid.IsAt(index, radio.mobility->GetPosition())))
    {
        return;
    }
    Warn("a radio with Predict=true left its course unannounced or became more sensitive than "
         "Headroom allows, and may have missed frames; run again with Predict=false");
    radio.predicted = false;
    m_grid.Remove(index);
    m_asked.insert(std::lower_bound(m_asked.begin(), m_asked.end(), index), index);
}

/// Asks the two mobility models if the real channel would have, and in its order.
bool
Medium::MayHear(Radio& radio, Frame& frame)
{
    if (radio.phy == frame.sender || radio.phy->GetChannelNumber() != frame.channelNumber)
    {
        return false;
    }
    if (const Ptr<MobilityModel> mobility = radio.phy->GetMobility(); mobility != radio.mobility)
    {
        Follow(radio, mobility);
    }
    if (radio.motion == Motion::UNKNOWN)
    {
        return true;
    }
    const Vector position = radio.mobility->GetPosition();
    bool stale = m_heights.Include(position.z);
    if (!frame.origin)
    {
        frame.origin = frame.sender->GetMobility()->GetPosition();
        m_heights.Include(frame.origin->z);
        stale = true;
    }
    if (const double faintest = FaintestFor(*radio.phy); faintest < m_faintest - ROUNDING)
    {
        Warn("a receiver became more sensitive than any before it. The nearby channel allows for "
             "that from now on, but did not for a frame that was under way at that instant; set "
             "the PHY's Headroom to rule this out");
        m_faintest = faintest;
        stale = true;
    }
    if (stale)
    {
        FindReach(frame);
    }
    return !(SquaredDistance(position, *frame.origin) > frame.reach * frame.reach);
}

void
Medium::FindReach(Frame& frame)
{
    frame.reach = m_reach.Find(frame.power, m_faintest + frame.spread, m_heights);
    if (std::isinf(frame.reach))
    {
        FallBack("a frame is heard at any distance");
    }
}

void
Medium::Offer(Radio& radio, const Frame& frame)
{
    if (!radio.inlet)
    {
        // Not sooner, so that the channels that a script makes keep their ids.
        radio.inlet = CreateObject<YansWifiChannel>();
        radio.inlet->SetPropagationLossModel(m_loss);
        radio.inlet->SetPropagationDelayModel(m_delay);
        radio.inlet->Add(radio.phy);
    }
    radio.inlet->Send(frame.sender, frame.ppdu, frame.power);
}

void
Medium::FallBack(const std::string& reason)
{
    if (reason != m_lastReason)
    {
        m_lastReason = reason;
        Warn("the nearby channel offers frames to all radios: ", reason);
    }
}

} // namespace ns3::aodvgw::nearby
