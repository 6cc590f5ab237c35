// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_PLAN_H
#define AODV_GATEWAY_SCENARIO_PLAN_H

/// The scenario's insides. The types below are defined by the bridge to Rust, whose generated
/// header only source files include.
namespace ns3::aodvgw::scenario
{

struct Course;
struct Flow;
struct FlowCounts;
struct Outcome;
struct Plan;
struct Roaming;
struct Setting;
struct Verdict;

} // namespace ns3::aodvgw::scenario

#endif
