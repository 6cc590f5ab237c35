// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-command.h"

#include "ns3-aodv-gateway/src/scenario/bridge/cli.rs.h"

#include "ns3/aodv-gateway-scenario-attributes.h"
#include "ns3/aodv-gateway-scenario-simulation.h"
#include "ns3/config.h"
#include "ns3/rng-seed-manager.h"

#include <cstdio>
#include <cstdlib>
#include <new>

namespace ns3::aodvgw::cli
{

rust::Vec<rust::String>
AttributeNames()
{
    rust::Vec<rust::String> names;
    for (const std::string& name : scenario::AttributeNames())
    {
        names.push_back(name);
    }
    return names;
}

scenario::Verdict
CheckAttributes(rust::Slice<const scenario::Setting> attributes)
{
    return scenario::CheckAttributes({attributes.begin(), attributes.end()});
}

scenario::Outcome
Simulate(const scenario::Plan& plan, Progress& progress)
{
    // Unwinding a half-built simulation would need memory too.
    std::set_new_handler([] {
        std::fputs("error: the run is out of memory\n", stderr);
        std::_Exit(EXIT_FAILURE);
    });
    Config::Reset();
    // NS_GLOBAL_VALUE could set another, which the results would not record.
    RngSeedManager::SetSeed(1);
    return scenario::Simulate(plan, [&progress](double seconds) { progress.reach(seconds); });
}

} // namespace ns3::aodvgw::cli
