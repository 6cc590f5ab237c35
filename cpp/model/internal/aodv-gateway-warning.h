// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_WARNING_H
#define AODV_GATEWAY_INTERNAL_WARNING_H

#include <iostream>
#include <set>
#include <sstream>

namespace ns3
{
namespace aodvgw
{

/// Prints a warning on standard error, each text once. NS_LOG would hide it from most users.
template <typename... Parts>
void
Warn(const Parts&... parts)
{
    // Never destroyed: nodes may be disposed of while the program exits.
    static auto* said = new std::set<std::string>;
    std::ostringstream text;
    (text << ... << parts);
    if (said->insert(text.str()).second)
    {
        std::cerr << "aodv-gateway: warning: " << text.str() << std::endl;
    }
}

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_WARNING_H
