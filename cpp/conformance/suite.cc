// SPDX-License-Identifier: GPL-2.0-only

#include "suite.h"

#include "design.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace conformance
{

constexpr uint32_t CONTROL_SEEDS = 5;

Suite::Suite(Options options)
    : m_options(std::move(options))
{
}

bool
Suite::Check(const std::vector<Case>& cases)
{
    std::vector<Case> batch;
    for (const auto& network : ByNetwork(cases))
    {
        batch.insert(batch.end(), network.begin(), network.end());
        // Enough to keep the jobs busy, and few enough for failures to show early.
        if (batch.size() >= 50 * size_t{m_options.jobs})
        {
            CheckBatch(batch);
            batch.clear();
        }
    }
    CheckBatch(batch);
    PrintSummary(cases);
    return m_failed.empty() && m_failedControls == 0;
}

void
Suite::CheckBatch(const std::vector<Case>& cases)
{
    CheckControls(cases);
    RunSeeds(cases, m_options.seed, 1);
    std::vector<Case> doubtful;
    for (const Case& c : cases)
    {
        const Total scheme = GetTotal(c, 1);
        if (m_options.seeds > 1 && scheme.accident.empty() &&
            !Judge(c, scheme, GetTotal(c.With(Routing::AODV), 1)).empty())
        {
            doubtful.push_back(c);
        }
    }
    m_repeated += doubtful.size();
    RunSeeds(doubtful, m_options.seed + 1, m_options.seeds - 1);
    for (const Case& c : cases)
    {
        Report(c, m_outcomes.at(c.GetLevels()).size());
    }
    std::cout.flush();
}

void
Suite::CheckControls(const std::vector<Case>& cases)
{
    std::vector<Run> runs;
    for (const auto& network : ByNetwork(cases))
    {
        if (network[0].traffic == Traffic::UDP)
        {
            runs.push_back({network[0].With(Routing::AODV), m_options.seed, true});
        }
    }
    auto outcomes = Execute(runs);
    m_controls += runs.size();
    for (size_t i = 0; i < runs.size(); ++i)
    {
        // Now and then ns-3's AODV delivers nothing at first, and such a run shows nothing.
        while (outcomes[i].counts.hops == 0 && runs[i].what.event != Event::LATE_START &&
               runs[i].seed - m_options.seed + 1 < CONTROL_SEEDS)
        {
            ++runs[i].seed;
            outcomes[i] = Execute({runs[i]})[0];
        }
        const std::string fault = JudgeControl(runs[i].what, outcomes[i].counts);
        if (!fault.empty())
        {
            ++m_failedControls;
            const std::string name = runs[i].what.GetName();
            std::cout << "FAIL control " << name << ": " << fault << " " << outcomes[i].accident
                      << "| " << m_options.command << " --seed=" << runs[i].seed
                      << " --control --run=" << name << '\n';
        }
    }
}

void
Suite::RunSeeds(const std::vector<Case>& cases, uint32_t first, uint32_t count)
{
    std::vector<Run> runs;
    for (auto network : ByNetwork(cases))
    {
        network.push_back(network[0].With(Routing::AODV));
        for (const Case& c : network)
        {
            for (uint32_t i = 0; i < count; ++i)
            {
                runs.push_back({c, first + i});
            }
        }
    }
    const auto outcomes = Execute(runs);
    for (size_t i = 0; i < runs.size(); ++i)
    {
        m_outcomes[runs[i].what.GetLevels()].push_back(outcomes[i]);
    }
}

std::vector<Outcome>
Suite::Execute(const std::vector<Run>& runs)
{
    const auto outcomes = RunInChildren(runs, m_options.jobs);
    m_runs += runs.size();
    for (const Outcome& outcome : outcomes)
    {
        m_cpuSeconds += outcome.cpuSeconds;
    }
    return outcomes;
}

Total
Suite::GetTotal(const Case& c, uint32_t seeds) const
{
    Total total;
    for (uint32_t i = 0; i < seeds; ++i)
    {
        total.Add(m_outcomes.at(c.GetLevels()).at(i), m_options.seed + i);
    }
    return total;
}

void
Suite::Report(const Case& c, uint32_t seeds)
{
    const Total scheme = GetTotal(c, seeds);
    const Total baseline = GetTotal(c.With(Routing::AODV), seeds);
    const std::string fault = Judge(c, scheme, baseline);
    if (fault.empty() && !m_options.isVerbose)
    {
        return;
    }
    std::cout << (fault.empty() ? "PASS " : "FAIL ") << c.GetName() << ": "
              << (fault.empty() ? "" : fault + ": ") << Describe(scheme.counts) << "; AODV "
              << Describe(baseline.counts)
              << (baseline.accident.empty() ? "" : ", and " + baseline.accident);
    if (seeds > 1)
    {
        std::cout << "; " << seeds << " seeds";
    }
    if (!fault.empty())
    {
        m_failed.push_back(c);
        std::cout << " | " << m_options.command << " --case=" << c.GetName();
    }
    std::cout << '\n';
}

void
Suite::PrintSummary(const std::vector<Case>& cases) const
{
    for (size_t i = 0; i < FACTORS.size() && !m_failed.empty(); ++i)
    {
        std::cout << "Failures by " << FACTORS[i].name << ':';
        for (size_t level = 0; level < FACTORS[i].values.size(); ++level)
        {
            const auto has = [=](const Case& c) { return c.GetLevels()[i] == level; };
            if (const auto failed = std::count_if(m_failed.begin(), m_failed.end(), has))
            {
                std::cout << ' ' << FACTORS[i].values[level] << ' ' << failed << '/'
                          << std::count_if(cases.begin(), cases.end(), has);
            }
        }
        std::cout << '\n';
    }

    size_t measured = 0;
    size_t struck = 0;
    for (const Case& c : cases)
    {
        const uint32_t hops = m_outcomes.at(c.GetLevels())[0].counts.hops;
        measured += hops > 0;
        struck += hops == MainHops(c);
    }
    if (measured > 0)
    {
        std::cout << "Just before the event, " << struck << " of the schemes' " << measured
                  << " UDP flows were on the main path.\n";
    }

    const auto networks = ByNetwork(cases);
    size_t withPath = 0;
    size_t recovered = 0;
    size_t aborted = 0;
    for (const auto& network : networks)
    {
        const Case& c = network[0];
        const Total baseline = GetTotal(c.With(Routing::AODV), 1);
        withPath += c.HasPath();
        recovered += c.HasPath() && Recovers(c, baseline.counts);
        aborted += !baseline.accident.empty();
    }
    std::cout << "ns-3's AODV recovered in " << recovered << " of the " << withPath
              << " networks that have a path, and aborted or hung in " << aborted << " of all "
              << networks.size() << ".\n"
              << cases.size() - m_failed.size() << " of " << cases.size() << " cases passed, and "
              << m_controls - m_failedControls << " of " << m_controls << " controls. "
              << m_repeated << " cases took more seeds. " << m_runs << " runs, "
              << std::lround(m_cpuSeconds) << " s of CPU.\n";
}

} // namespace conformance
