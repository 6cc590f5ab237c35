// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_ATTRIBUTES_H
#define AODV_GATEWAY_SCENARIO_ATTRIBUTES_H

#include "aodv-gateway-scenario-plan.h"

#include <string>
#include <vector>

namespace ns3::aodvgw::scenario
{

/// \return The module's attributes by their short names, then ns-3's by their full ones.
std::vector<std::string> AttributeNames();

/// \return Each attribute of the module, with its help as the value.
std::vector<Setting> ModuleAttributeHelp();

/// Judges attributes without setting them and without aborting.
Verdict CheckAttributes(const std::vector<Setting>& attributes);

/// \return Whether \p attribute is the module's own rather than one of ns-3.
bool IsModuleAttribute(const Setting& attribute);

} // namespace ns3::aodvgw::scenario

#endif
