// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_CAPTURES_H
#define AODV_GATEWAY_SCENARIO_CAPTURES_H

#include "aodv-gateway-scenario-wired.h"

#include <memory>
#include <vector>

namespace ns3::aodvgw::scenario
{

class CaptureFile;

/**
 * The pcap files of a run.
 *
 * ns-3's helpers keep their files to themselves and never look whether a write worked. Here the
 * first that fails stops the simulation.
 */
class Captures
{
  public:
    /// Captures every device, if the plan asks for that.
    /// \throws std::system_error naming a file that cannot be made.
    void Open(const Plan& plan, const Manet& manet, const WiredSide& wired);

    /// \throws std::system_error naming a file that is not whole.
    void Close();

  private:
    std::vector<std::shared_ptr<CaptureFile>> m_files;
};

} // namespace ns3::aodvgw::scenario

#endif
