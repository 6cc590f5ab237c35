// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_DESIGN_H
#define AODV_GATEWAY_CONFORMANCE_DESIGN_H

#include "case.h"

#include <cstdint>

namespace conformance
{

/// \return every possible case of the five schemes; those of one network are adjacent
std::vector<Case> FullCross();

/// \return the part of the full cross that `make conformance` runs; see docs/conformance.md
std::vector<Case> Design();

/// \return the cases of \p networks networks drawn from \p cases, or of more if it takes more to
///         show every value of every factor
std::vector<Case> Sample(const std::vector<Case>& cases, size_t networks, uint32_t seed);

/// \return the cases, grouped so that those which differ in the scheme alone share a baseline
std::vector<std::vector<Case>> ByNetwork(const std::vector<Case>& cases);

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_DESIGN_H
