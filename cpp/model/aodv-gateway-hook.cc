// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-hook.h"

#include "ns3/simulator.h"

#include <exception>
#include <iostream>
#include <sstream>

namespace ns3
{
namespace aodvgw
{
namespace
{

void
Rethrow(std::exception_ptr exception)
{
    std::rethrow_exception(exception);
}

} // namespace

std::string
Blame(const char* setter, uint32_t node)
{
    std::ostringstream text;
    text << "aodv-gateway on node " << node << " at " << Simulator::Now().GetSeconds()
         << " s: the function given to " << setter;
    return text.str();
}

void
PostponeException(const char* setter, uint32_t node)
{
    // The exception itself does not say where it came from.
    std::cerr << Blame(setter, node) << " threw an exception" << std::endl;
    Simulator::ScheduleWithContext(node, Time(), &Rethrow, std::current_exception());
}

} // namespace aodvgw
} // namespace ns3
