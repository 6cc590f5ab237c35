// SPDX-License-Identifier: GPL-2.0-only

#include "events.h"

#include "radios.h"

#include "ns3/ipv4.h"
#include "ns3/simulator.h"

#include <functional>

using namespace ns3;

namespace conformance
{
namespace
{

/// The share of the time for which a lossy link is dead.
constexpr double FADING = 0.1;

Role
RoleAt(Place place)
{
    switch (place)
    {
    case Place::SOURCE:
        return SOURCE;
    case Place::RELAY1:
        return RELAY1;
    case Place::RELAY2:
        return RELAY2;
    default:
        return FAR;
    }
}

void
Invoke(std::function<void()> action)
{
    action();
}

/// Studies do it in either order, and a routing protocol is told different things.
void
ChangeAddress(Ptr<Ipv4> ip, uint32_t interface, bool addsFirst)
{
    const Ipv4InterfaceAddress old = ip->GetAddress(interface, 0);
    if (!addsFirst)
    {
        ip->RemoveAddress(interface, 0);
    }
    ip->AddAddress(interface, {Ipv4Address(old.GetLocal().Get() + 100), old.GetMask()});
    if (addsFirst)
    {
        ip->RemoveAddress(interface, 0);
    }
}

/// Fades go by the clock and not by the frame, so that every routing meets the same ones.
std::vector<bool>
DrawFades(double seconds, UniformRandomVariable& chance)
{
    std::vector<bool> fades;
    while (fades.size() <= seconds * Air::FADES_A_SECOND)
    {
        fades.push_back(chance.GetValue() < FADING);
    }
    return fades;
}

} // namespace

void
ScheduleEvent(const Case& c,
              const Timeline& times,
              const Network& network,
              Flow& flow,
              UniformRandomVariable& chance)
{
    const Role role = RoleAt(c.place);
    // The neighbour on the main path whose link to this node is struck.
    const Role neighbour = role == SOURCE ? RELAY1 : Role(role - 1);
    const auto ip = network.manet.Get(role)->GetObject<Ipv4>();
    const uint32_t interface = c.place == Place::UPLINK ? Network::UPLINK : Network::RADIO;
    const auto radio = network.radios.Get(role);
    const auto air = network.air;
    const auto at = [role](double time, std::function<void()> action) {
        Simulator::ScheduleWithContext(role, Seconds(time), &Invoke, action);
    };

    switch (c.event)
    {
    case Event::NONE:
    case Event::QOS:
        break;
    case Event::DOWN:
        at(times.event, [=] { ip->SetDown(interface); });
        break;
    case Event::DOWN_UP:
        at(times.event, [=] { ip->SetDown(interface); });
        at(times.back, [=] { ip->SetUp(interface); });
        break;
    case Event::LATE_START:
        ip->SetDown(interface);
        at(times.back, [=] { ip->SetUp(interface); });
        break;
    case Event::ADDRESS_REMOVED:
        at(times.event, [=] { ip->RemoveAddress(interface, 0); });
        break;
    case Event::ADDRESS_CHANGED:
        at(times.event, [=, &network, &flow, addsFirst = chance.GetValue() < 0.5] {
            ChangeAddress(ip, interface, addsFirst);
            if (c.place == Place::SOURCE)
            {
                network.ServeSource();
            }
            if (c.place == Place::SOURCE || c.place == Place::DESTINATION)
            {
                flow.Restart(network.GetPeerAddress());
            }
        });
        break;
    case Event::OFF:
    case Event::QOS_OFF:
        at(times.event, [=] { SetRadioState(radio, RadioState::OFF); });
        break;
    case Event::SLEEP:
        at(times.event, [=] { SetRadioState(radio, RadioState::ASLEEP); });
        at(times.back, [=] { SetRadioState(radio, RadioState::AWAKE); });
        break;
    case Event::POWER_DOWN:
        at(times.event, [=] { SetRadioPower(radio, Air::LOW_POWER_DBM); });
        break;
    case Event::POWER_UP:
        at(times.event, [=] { SetRadioPower(radio, Air::HIGH_POWER_DBM); });
        break;
    case Event::ONE_WAY:
        at(times.event, [=] { air->Cut(neighbour, role); });
        break;
    case Event::LOSSY:
        // Each way has its own fades. Were they shared, an answer that comes back within the slot
        // would be spared, and the nearer end of the baseline's flow would decide the verdict.
        at(times.event,
           [=, fades = DrawFades(times.end, chance)] { air->Fade(neighbour, role, fades); });
        at(times.event,
           [=, fades = DrawFades(times.end, chance)] { air->Fade(role, neighbour, fades); });
        break;
    }

    // While the detour lasts, nothing shows whether a node that came back routes again.
    if (c.CutsForAWhile() || c.event == Event::ADDRESS_CHANGED)
    {
        at(times.detourGone, [=] { air->SetDetour(false); });
    }
}

} // namespace conformance
