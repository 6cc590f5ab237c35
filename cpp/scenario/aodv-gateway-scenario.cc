// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario.h"

#include "aodv-gateway-scenario-attributes.h"
#include "aodv-gateway-scenario-simulation.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/rng-seed-manager.h"

#include <exception>
#include <iostream>

namespace ns3
{

namespace scenario = aodvgw::scenario;

namespace
{

/// SEM passes every option back with the default that --PrintHelp showed. A real value there
/// would override whichever preset was chosen.
const std::string UNSET = "default";

class ProgramEngine : public scenario::Engine
{
  public:
    scenario::Verdict Judge(const scenario::Attributes& attributes) const override
    {
        return scenario::CheckAttributes({attributes.settings.begin(), attributes.settings.end()});
    }

    scenario::Outcome Simulate(const scenario::Plan& plan) const override
    {
        try
        {
            return scenario::Simulate(plan, [](double) {});
        }
        catch (...)
        {
            failure = std::current_exception();
            throw;
        }
    }

    void Warn(const std::string& warning) const override
    {
        std::cerr << "warning: " << warning << '\n';
    }

    /// What the simulation threw. Only its text would come back through Rust.
    mutable std::exception_ptr failure;
};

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

void
AodvGatewayScenario::WritePackets(std::string path)
{
    m_packetsPath = std::move(path);
}

void
AodvGatewayScenario::WriteSeries(std::string path)
{
    m_seriesPath = std::move(path);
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
    const ProgramEngine engine;
    try
    {
        const auto printed = scenario::run(engine,
                                           {given.data(), given.size()},
                                           m_pcapPrefix,
                                           m_packetsPath,
                                           m_seriesPath);
        return {std::string(printed.text), std::string(printed.json)};
    }
    catch (...)
    {
        std::rethrow_exception(engine.failure ? engine.failure : std::current_exception());
    }
}

} // namespace ns3
