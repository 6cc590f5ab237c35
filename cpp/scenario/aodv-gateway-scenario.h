// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_H
#define AODV_GATEWAY_SCENARIO_H

#include "ns3/aodv-gateway-compat.h"
#include "ns3/command-line.h"

#include <string>
#include <utility>
#include <vector>

namespace ns3
{

/**
 * The scenario of `aodvgw run`, for an ns-3 program: a MANET, its gateways, a wired network and
 * traffic, built from a preset and settings.
 */
class AodvGatewayScenario
{
  public:
    /// The results of a run. Both end in a newline.
    struct Report
    {
        std::string text; //!< For a person
        std::string json; //!< The line that `aodvgw run --json` prints
    };

    /// Sets a scenario parameter, an attribute of the module or an ns-3 attribute. Run checks it.
    void Set(std::string name, std::string value);

    /// Captures every device, in files whose names begin with \p prefix.
    void EnablePcap(std::string prefix);
    /// Writes a CSV file with a row for each packet, as `aodvgw run --packets` does.
    void WritePackets(std::string path);
    /// Writes one with a row for each `series-interval`, as `aodvgw run --series` does.
    void WriteSeries(std::string path);

    /**
     * Adds each parameter and each attribute of the module to \p cmd, and parses the arguments.
     *
     * The value "default" leaves a setting to the preset. `--RngRun` stands for the seed.
     */
    void Parse(CommandLine& cmd, int argc, char* argv[]);

    /**
     * Builds the network, simulates and destroys it.
     *
     * \throws std::exception before simulating, with a message that names an impossible setting;
     * or at any time, with one that names a file that cannot be written.
     */
    Report Run() const;

  private:
    /// Takes a value from the command line.
    static bool Take(AodvGatewayScenario* scenario,
                     std::string name,
                     aodvgw::compat::CommandLineValue value);

    std::vector<std::pair<std::string, std::string>> m_settings;
    std::string m_pcapPrefix;
    std::string m_packetsPath;
    std::string m_seriesPath;
};

} // namespace ns3

#endif
