// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario.h"

#include "aodv-gateway-scenario-attributes.h"
#include "aodv-gateway-scenario-simulation.h"
#include "ns3-aodv-gateway/src/bridge/scenario.rs.h"

#include "ns3/rng-seed-manager.h"

#include <iostream>

namespace ns3
{

namespace scenario = aodvgw::scenario;

namespace
{

/// SEM passes every option back with the default that --PrintHelp showed. A real value there
/// would override whichever preset was chosen.
const std::string UNSET = "default";

} // namespace

void
AodvGatewayScenario::Set(std::string name, std::string value)
{
    m_settings.emplace_back(std::move(name), std::move(value));
}

void
AodvGatewayScenario::EnablePcap(std::string prefix)
{
    m_pcapPrefix = std::move(prefix);
}

bool
AodvGatewayScenario::Take(AodvGatewayScenario* scenario,
                          std::string name,
                          aodvgw::compat::CommandLineValue value)
{
    if (value != UNSET)
    {
        scenario->Set(name, value);
    }
    return true;
}

void
AodvGatewayScenario::Parse(CommandLine& cmd, int argc, char* argv[])
{
    auto options = scenario::ModuleAttributeHelp();
    const auto parameters = scenario::parameter_help();
    options.insert(options.begin(), parameters.begin(), parameters.end());
    for (const auto& option : options)
    {
        const std::string name(option.name);
        cmd.AddValue(name, std::string(option.value), MakeBoundCallback(&Take, this, name), UNSET);
    }

    // CommandLine would set ns-3's attributes at once: unchecked, unrecorded, and too early to
    // override the scenario's own choices.
    std::vector<std::string> rest;
    for (const std::string& argument : std::vector<std::string>(argv, argv + argc))
    {
        const size_t equals = argument.find('=');
        if (argument.rfind("--ns3::", 0) == 0 && equals != std::string::npos)
        {
            Set(argument.substr(2, equals - 2), argument.substr(equals + 1));
        }
        else
        {
            rest.push_back(argument);
        }
    }
    cmd.Parse(rest);
}

AodvGatewayScenario::Report
AodvGatewayScenario::Run() const
{
    std::vector<scenario::Setting> given{{"seed", std::to_string(RngSeedManager::GetRun())}};
    for (const auto& [name, value] : m_settings)
    {
        given.push_back({name, value});
    }
    auto settings = scenario::merge({given.data(), given.size()});
    const auto attributes = settings->attribute_settings();
    settings->accept(scenario::CheckAttributes({attributes.begin(), attributes.end()}));

    settings->check_memory();
    for (const auto& warning : settings->warnings())
    {
        std::cerr << "warning: " << std::string(warning) << '\n';
    }

    auto plan = settings->plan();
    plan.pcap_prefix = m_pcapPrefix;
    const auto outcome = scenario::Simulate(plan, [](double) {});
    return {std::string(scenario::render(*settings, outcome, false)),
            std::string(scenario::render(*settings, outcome, true))};
}

} // namespace ns3
