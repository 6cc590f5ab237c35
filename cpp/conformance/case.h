// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_CASE_H
#define AODV_GATEWAY_CONFORMANCE_CASE_H

#include <array>
#include <string>
#include <vector>

namespace conformance
{

// clang-format off
enum class Radio { A, B, G, P, N, AC, AX, SPECTRUM, SIMPLE };
enum class Uplink { NONE, P2P, LAN, STATION, LTE };
enum class Event { NONE, DOWN, DOWN_UP, ADDRESS_REMOVED, ADDRESS_CHANGED, OFF, SLEEP, POWER_DOWN,
                   POWER_UP, ONE_WAY, LOSSY, QOS, QOS_OFF, LATE_START };
enum class Place { NOWHERE, SOURCE, RELAY1, RELAY2, DESTINATION, GATEWAY, UPLINK };
enum class Traffic { UDP, TCP, PING, BULK };
/// ns-3's own AODV, then the module's schemes.
enum class Routing { AODV, INTERACTIVE, REACTIVE, PROACTIVE, HYBRID, ADAPTIVE };

// clang-format on

/// A factor's flag, and the names of its values in the order of its enum.
struct Factor
{
    std::string name;
    std::vector<std::string> values;

    /// \throw std::invalid_argument if there is no such value
    size_t Find(const std::string& value) const;
    /// \return the values, separated by commas
    std::string List() const;
};

/// In the order of the members of Case.
extern const std::array<Factor, 6> FACTORS;

/// One value of each factor, as an index into its names.
using Levels = std::array<size_t, 6>;

struct Case
{
    Radio radio;
    Uplink uplink;
    Event event;
    Place place;
    Traffic traffic;
    Routing routing;

    static Case From(const Levels& levels);
    /// \throw std::invalid_argument unless \p name is the name of a possible case
    static Case Parse(const std::string& name);

    Levels GetLevels() const;
    /// \return such as "ac/lan/down/relay1/tcp/Adaptive"
    std::string GetName() const;
    Case With(Routing other) const;

    /// \return whether the factors go together: a network with no uplink has no gateway, say
    bool IsPossible() const;
    /// \return the uplink that is built, which for ns-3's AODV is not the one in the name
    Uplink GetBuiltUplink() const;
    /// \return whether the flow uses the four access categories
    bool HasQos() const;
    /// \return whether the main path carries nothing from the event to the end of the run
    bool CutsForGood() const;
    /// \return whether it carries nothing for the length of an outage
    bool CutsForAWhile() const;
    /// \return whether the two ends are connected in the last part of the run
    bool HasPath() const;
};

std::vector<std::string> Split(const std::string& text, char separator);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_CASE_H
