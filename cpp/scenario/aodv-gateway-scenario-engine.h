// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_ENGINE_H
#define AODV_GATEWAY_SCENARIO_ENGINE_H

#include <string>

namespace ns3::aodvgw::scenario
{

struct Attributes;
struct Outcome;
struct Plan;
struct Verdict;

/// The steps of a run that need ns-3. Abstract, so that the Rust library links without ns-3.
class Engine
{
  public:
    virtual ~Engine() = default;

    virtual Verdict Judge(const Attributes& attributes) const = 0;
    virtual Outcome Simulate(const Plan& plan) const = 0;
    virtual void Warn(const std::string& warning) const = 0;
};

} // namespace ns3::aodvgw::scenario

#endif
