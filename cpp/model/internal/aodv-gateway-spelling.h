// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SPELLING_H
#define AODV_GATEWAY_SPELLING_H

#include "aodv-gateway-bridge.h"

#include "ns3/attribute.h"

namespace ns3::aodvgw
{

/// \return \p plain, but such that the core's reader of quantities reads a StringValue
Ptr<const AttributeChecker> MakeReading(const std::string& name,
                                        ffi::ValueKind kind,
                                        Ptr<const AttributeChecker> plain);

} // namespace ns3::aodvgw

#endif
