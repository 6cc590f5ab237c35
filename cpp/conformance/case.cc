// SPDX-License-Identifier: GPL-2.0-only

#include "case.h"

#include <algorithm>
#include <initializer_list>
#include <sstream>
#include <stdexcept>

namespace conformance
{
namespace
{

template <typename T>
bool
IsAmong(T value, std::initializer_list<T> values)
{
    return std::find(values.begin(), values.end(), value) != values.end();
}

} // namespace

// clang-format off
const std::array<Factor, 6> FACTORS{{
    {"radio", {"a", "b", "g", "p", "n", "ac", "ax", "spectrum", "simple"}},
    {"uplink", {"none", "p2p", "lan", "station", "lte"}},
    {"event", {"none", "down", "down-up", "address-removed", "address-changed", "off", "sleep",
               "power-down", "power-up", "one-way", "lossy", "qos", "qos-off", "late-start"}},
    {"place", {"nowhere", "source", "relay1", "relay2", "destination", "gateway", "uplink"}},
    {"traffic", {"udp", "tcp", "ping", "bulk"}},
    {"scheme", {"AODV", "Interactive", "Reactive", "Proactive", "Hybrid", "Adaptive"}},
}};

// clang-format on

size_t
Factor::Find(const std::string& value) const
{
    const auto found = std::find(values.begin(), values.end(), value);
    if (found == values.end())
    {
        throw std::invalid_argument("'" + value + "' is no " + name + "; choose from " + List());
    }
    return found - values.begin();
}

std::string
Factor::List() const
{
    std::string list;
    for (const std::string& value : values)
    {
        list += (list.empty() ? "" : ", ") + value;
    }
    return list;
}

Case
Case::From(const Levels& levels)
{
    return {Radio(levels[0]),
            Uplink(levels[1]),
            Event(levels[2]),
            Place(levels[3]),
            Traffic(levels[4]),
            Routing(levels[5])};
}

Case
Case::Parse(const std::string& name)
{
    const auto words = Split(name, '/');
    if (words.size() != FACTORS.size())
    {
        throw std::invalid_argument("'" + name +
                                    "' is not of the form radio/uplink/event/place/traffic/scheme");
    }
    Levels levels{};
    for (size_t i = 0; i < levels.size(); ++i)
    {
        levels[i] = FACTORS[i].Find(words[i]);
    }
    if (!From(levels).IsPossible())
    {
        throw std::invalid_argument("the parts of '" + name +
                                    "' do not go together; --full --list names every case");
    }
    return From(levels);
}

Levels
Case::GetLevels() const
{
    return {size_t(radio),
            size_t(uplink),
            size_t(event),
            size_t(place),
            size_t(traffic),
            size_t(routing)};
}

std::string
Case::GetName() const
{
    const Levels levels = GetLevels();
    std::string name;
    for (size_t i = 0; i < levels.size(); ++i)
    {
        name += (i == 0 ? "" : "/") + FACTORS[i].values[levels[i]];
    }
    return name;
}

Case
Case::With(Routing other) const
{
    return {radio, uplink, event, place, traffic, other};
}

bool
Case::IsPossible() const
{
    if (IsAmong(event, {Event::NONE, Event::QOS}) != (place == Place::NOWHERE) ||
        (traffic == Traffic::BULK && event != Event::NONE))
    {
        return false;
    }
    switch (place)
    {
    case Place::SOURCE:
        return event != Event::QOS_OFF;
    case Place::DESTINATION:
        return event != Event::QOS_OFF && uplink == Uplink::NONE;
    case Place::GATEWAY:
        return uplink != Uplink::NONE;
    case Place::UPLINK:
        // The LTE core knows a terminal by the address that it gave out.
        return uplink != Uplink::NONE &&
               (IsAmong(event,
                        {Event::DOWN, Event::DOWN_UP, Event::ADDRESS_REMOVED, Event::LATE_START}) ||
                (event == Event::ADDRESS_CHANGED && uplink != Uplink::LTE));
    default:
        return true;
    }
}

Uplink
Case::GetBuiltUplink() const
{
    if (routing != Routing::AODV)
    {
        return uplink;
    }
    // ns-3's AODV has no gateways. It does best with a flow that ends on the gateway's node, and is
    // given that unless the event takes the gateway away. Then it needs the way to the host.
    const bool strikesALink =
        IsAmong(event, {Event::POWER_DOWN, Event::POWER_UP, Event::ONE_WAY, Event::LOSSY});
    return IsAmong(place, {Place::GATEWAY, Place::UPLINK}) && !strikesALink ? Uplink::P2P
                                                                            : Uplink::NONE;
}

bool
Case::HasQos() const
{
    return IsAmong(event, {Event::QOS, Event::QOS_OFF});
}

bool
Case::CutsForGood() const
{
    return IsAmong(event,
                   {Event::DOWN,
                    Event::ADDRESS_REMOVED,
                    Event::OFF,
                    Event::QOS_OFF,
                    Event::POWER_DOWN,
                    Event::ONE_WAY});
}

bool
Case::CutsForAWhile() const
{
    return IsAmong(event, {Event::DOWN_UP, Event::SLEEP, Event::LATE_START});
}

bool
Case::HasPath() const
{
    return !IsAmong(place, {Place::SOURCE, Place::DESTINATION}) ||
           !IsAmong(event, {Event::DOWN, Event::ADDRESS_REMOVED, Event::OFF});
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> words;
    std::istringstream stream(text);
    for (std::string word; std::getline(stream, word, separator);)
    {
        words.push_back(word);
    }
    return words;
}

} // namespace conformance
