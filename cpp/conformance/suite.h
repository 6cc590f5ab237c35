// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_SUITE_H
#define AODV_GATEWAY_CONFORMANCE_SUITE_H

#include "verdict.h"

#include <map>

namespace conformance
{

/// Runs cases beside their baselines, and prints the failures as they come.
class Suite
{
  public:
    struct Options
    {
        uint32_t seed = 1;
        /// A case that fails with the first seed is judged on the totals of this many.
        uint32_t seeds = 5;
        uint32_t jobs = 1;
        /// Whether the cases that pass are printed too.
        bool isVerbose = false;
        /// What repeats a case, given its name: the program and the attributes that were set.
        std::string command;
    };

    explicit Suite(Options options);

    /// \return whether every case and every control passed
    bool Check(const std::vector<Case>& cases);

  private:
    void CheckBatch(const std::vector<Case>& cases);
    void CheckControls(const std::vector<Case>& cases);
    /// Runs the cases and their baselines with \p count seeds from \p first.
    void RunSeeds(const std::vector<Case>& cases, uint32_t first, uint32_t count);
    std::vector<Outcome> Execute(const std::vector<Run>& runs);
    /// \return the total of a routing's first \p seeds runs
    Total GetTotal(const Case& c, uint32_t seeds) const;
    void Report(const Case& c, uint32_t seeds);
    void PrintSummary(const std::vector<Case>& cases) const;

    Options m_options;
    /// By seed, from the first.
    std::map<Levels, std::vector<Outcome>> m_outcomes;
    std::vector<Case> m_failed;
    size_t m_repeated = 0;
    size_t m_controls = 0;
    size_t m_failedControls = 0;
    size_t m_runs = 0;
    double m_cpuSeconds = 0;
};

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_SUITE_H
