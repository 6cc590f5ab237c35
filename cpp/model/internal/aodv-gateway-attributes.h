// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_ATTRIBUTES_H
#define AODV_GATEWAY_INTERNAL_ATTRIBUTES_H

#include "ns3/type-id.h"

namespace ns3
{
namespace aodvgw
{

/// Gives the routing protocol's TypeId an attribute for each setting that the Rust core declares.
TypeId AddSettings(TypeId tid);

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_ATTRIBUTES_H
