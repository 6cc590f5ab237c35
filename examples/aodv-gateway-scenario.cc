// SPDX-License-Identifier: GPL-2.0-only

// The full scenario of `aodvgw run` as an ns-3 program: the papers' experiments, with every
// parameter and attribute open to change. --PrintHelp lists them.
//
//   ./ns3 run "aodv-gateway-scenario --nodes=10 --duration=100 --routing=hybrid --RngRun=2"
//   ./ns3 run "aodv-gateway-scenario --preset=le-trung --Selection=HopCount --json=true"

#include "ns3/aodv-gateway-scenario.h"

#include "ns3/command-line.h"

#include <exception>
#include <iostream>
#include <stdexcept>

using namespace ns3;

int
main(int argc, char* argv[])
{
    bool json = false;
    std::string pcap = "none";
    std::string packets = "none";
    std::string series = "none";

    CommandLine cmd(__FILE__);
    cmd.AddValue("json", "Print the results as one line of JSON", json);
    cmd.AddValue("pcap", "Capture every device, in files whose names begin with this", pcap);
    cmd.AddValue("packets", "Write a row for each packet to this CSV file", packets);
    cmd.AddValue("series", "Write a row for each series-interval to this CSV file", series);

    try
    {
        AodvGatewayScenario scenario;
        scenario.Parse(cmd, argc, argv);
        if (pcap != "none")
        {
            scenario.EnablePcap(pcap);
        }
        if (packets != "none")
        {
            scenario.WritePackets(packets);
        }
        if (series != "none")
        {
            scenario.WriteSeries(series);
        }
        const auto report = scenario.Run();
        std::cout << (json ? report.json : report.text);
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write to standard output");
        }
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
    return 0;
}
