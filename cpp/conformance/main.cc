// SPDX-License-Identifier: GPL-2.0-only

// Runs small networks under ns-3's AODV and under each scheme; see docs/conformance.md.

#include "design.h"
#include "suite.h"

#include "ns3/command-line.h"

#include <algorithm>
#include <iostream>
#include <set>
#include <stdexcept>

using namespace conformance;

namespace
{

/// Keeps the cases whose value of a factor is in \p list, unless that is empty.
void
Select(std::vector<Case>& cases, size_t factor, const std::string& list)
{
    std::set<size_t> wanted;
    for (const std::string& value : Split(list, ','))
    {
        wanted.insert(FACTORS[factor].Find(value));
    }
    const auto isLeftOut = [&](const Case& c) {
        return !wanted.empty() && wanted.count(c.GetLevels()[factor]) == 0;
    };
    cases.erase(std::remove_if(cases.begin(), cases.end(), isLeftOut), cases.end());
}

/// \return the program, with those of its arguments that change a case's result
std::string
RepeatCommand(const std::vector<std::string>& arguments)
{
    std::string command = arguments[0];
    for (const std::string& argument : arguments)
    {
        // ns-3's global values, unlike our flags, begin with a capital.
        const bool isGlobal =
            argument.size() > 2 && argument[1] == '-' && std::isupper(argument[2]);
        if (isGlobal || argument.rfind("--ns3::", 0) == 0 || argument.rfind("--seed", 0) == 0)
        {
            command += " '" + argument + "'";
        }
    }
    return command;
}

int
Main(int argc, char* argv[])
{
    Suite::Options options;
    std::array<std::string, 6> lists;
    std::string only;
    std::string run;
    uint32_t sample = 0;
    bool isFull = false;
    bool isList = false;
    bool isControl = false;

    ns3::CommandLine line;
    line.Usage("Runs small networks under ns-3's AODV and under each scheme, and compares what "
               "arrives.\nAn attribute is set with --ns3::aodvgw::RoutingProtocol::NAME=VALUE.");
    for (size_t i = 0; i < lists.size(); ++i)
    {
        line.AddValue(FACTORS[i].name, "Only these, of: " + FACTORS[i].List(), lists[i]);
    }
    line.AddValue("full", "Choose from the full cross, where nothing takes turns", isFull);
    line.AddValue("sample", "Only this many networks, with every value of every factor", sample);
    line.AddValue("case", "Only this case: radio/uplink/event/place/traffic/scheme", only);
    line.AddValue("run", "Simulate this case in this process, and print its counts", run);
    line.AddValue("control", "With --run: leave out the detour, as a control does", isControl);
    line.AddValue("seed", "The first seed, which also draws the sample", options.seed);
    line.AddValue("seeds", "Seeds on which a case is judged if the first fails", options.seeds);
    line.AddValue("jobs", "Runs at a time", options.jobs);
    line.AddValue("list", "Name the cases and run none", isList);
    line.AddValue("verbose", "Print the cases that pass as well", options.isVerbose);
    line.Parse(argc, argv);
    options.command = RepeatCommand({argv, argv + argc});
    if (line.GetNExtraNonOptions() > 0)
    {
        throw std::invalid_argument("'" + line.GetExtraNonOption(0) +
                                    "' is no flag; write --NAME=VALUE, or see --help");
    }
    if (options.jobs < 1 || options.jobs > 1000 || options.seeds < 1 || options.seeds > 1000)
    {
        throw std::invalid_argument("--jobs and --seeds must be from 1 to 1000");
    }

    if (!run.empty())
    {
        Counts counts;
        Simulate({Case::Parse(run), options.seed, isControl}, counts);
        std::cout << run << ": " << Describe(counts) << "; " << counts.duringOutage
                  << " in the outage";
        std::cout << (counts.hops ? "; " + std::to_string(counts.hops) + " hops before it\n"
                                  : "\n");
        return 0;
    }

    std::vector<Case> cases = !only.empty() ? std::vector{Case::Parse(only)}
                              : isFull      ? FullCross()
                                            : Design();
    for (size_t i = 0; i < lists.size(); ++i)
    {
        Select(cases, i, lists[i]);
    }
    if (cases.empty() || cases[0].routing == Routing::AODV)
    {
        throw std::invalid_argument("that selects no case. --full has more to choose from, and "
                                    "AODV, the baseline, runs alone only with --run");
    }
    if (sample > 0)
    {
        cases = Sample(cases, sample, options.seed);
    }
    if (isList)
    {
        for (const Case& c : cases)
        {
            std::cout << c.GetName() << '\n';
        }
        return 0;
    }
    return Suite(options).Check(cases) ? 0 : 1;
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        return Main(argc, argv);
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return 2;
    }
}
