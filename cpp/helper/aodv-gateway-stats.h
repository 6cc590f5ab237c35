// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_H
#define AODV_GATEWAY_STATS_H

#include "ns3/node-container.h"
#include "ns3/node.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/ptr.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>

namespace ns3
{

namespace aodvgw
{
class DataTag;
class Witness;
struct Measurements;
} // namespace aodvgw

/**
 * Measures delivery ratio, delay and control overhead in any IPv4 study, whether it routes with
 * this module, ns-3's AODV or OLSR.
 *
 * \code
 * AodvGatewayStats stats;
 * stats.InstallAll();  // before Simulator::Run
 * std::cout << stats;  // after Simulator::Run
 * \endcode
 *
 * A data packet is a unicast UDP datagram, or a TCP segment with payload, that is not routing or
 * Mobile IP traffic, a tunnel's wrapping or the LTE core's own. A figure that has no value, such
 * as the delay when nothing arrived, or that could not be measured is std::nullopt.
 */
class AodvGatewayStats
{
  public:
    /// Hears of a data packet.
    using Observer = std::function<void(const aodvgw::DataTag&)>;

    AodvGatewayStats();

    /// Measures the data packets of every node, those that are made later included.
    void InstallAll();
    /// Measures the data packets of \p sources, wherever they go, and all nodes' control traffic.
    void Install(const NodeContainer& sources);
    /// Leaves out packets generated, and control traffic sent, before \p start.
    void SetStartTime(Time start);
    /// Packets addressed to \p node are not delivered yet: an application there passes them on.
    /// This holds for every helper of the simulation.
    void AddRelay(Ptr<Node> node);
    /// Marks a UDP payload that is not empty, such as a keepalive for a NAT, as being no data.
    static void Ignore(Ptr<Packet> payload);
    /// Calls back when a packet is handed to IP, and when its first copy arrives.
    void Observe(Observer sent, Observer delivered);
    /// For the built-in scenario, which keeps its own records. It rules out the files below.
    void SetWitness(aodvgw::Witness& witness);

    // Two CSV files, which docs/seeing.md describes. Set them up before Simulator::Run.

    /// Writes a row for each packet: its flow, times, path, gateway and fate.
    /// \throws std::exception naming a file that cannot be made.
    void WritePackets(const std::string& path);
    /// Writes delivery, delay, goodput, control traffic and each gateway's load for each interval.
    /// \throws std::exception naming a file that cannot be made.
    void WriteSeries(const std::string& path, Time interval = Seconds(1));
    /// Names a gateway for the files. Those of this module are known without it.
    void AddGateway(Ptr<Node> node, uint32_t uplinkInterface);
    /// A packet is written down as lost once nothing was seen of it for so long; 120 s if not set.
    void SetPatience(Time patience);
    /// Completes the files. Simulator::Destroy does so too, and then an error is fatal.
    /// \throws std::exception naming a file that is not whole.
    void Close();

    /// \return Data packets that sources produced, GetRefused() included.
    uint64_t GetGenerated() const;
    /// \return UDP packets that their socket refused for want of a route.
    uint64_t GetRefused() const;
    /// \return Data packets that reached their destination, each counted once.
    uint64_t GetDelivered() const;
    /// \return Further copies of them that arrived, which an application may count too.
    uint64_t GetDuplicates() const;
    /// \return Delivered packets that found nothing listening on their port.
    uint64_t GetUnheard() const;
    /// \return Data packets that a data filter dropped, each counted once.
    uint64_t GetFiltered() const;
    /// \return Delivered over generated.
    std::optional<double> GetIpdr() const;
    /// \return Why delivery and delay could not be measured; empty if they could.
    std::string GetProblem() const;

    /// \return The mean time from generation to arrival.
    std::optional<Time> GetMeanDelay() const;
    /// \return The delay that \p fraction of the packets did not exceed, to within 0.1%.
    std::optional<Time> GetDelayQuantile(double fraction) const;

    /// \return Control transmissions on the radio, at every hop.
    uint64_t GetControlPackets() const;
    /// \return The same by kind of message: "rreq", "hello", "olsr" and so on.
    std::map<std::string, uint64_t> GetControlPacketsByKind() const;
    /// \return Their size, IP headers included.
    uint64_t GetControlBytes() const;
    /// \return Control messages that a control filter dropped, on their way in or out.
    uint64_t GetFilteredControl() const;
    /// \return Control transmissions over delivered packets.
    std::optional<double> GetNco() const;

    /// \return Transmissions of data packets on the radio, at every hop.
    uint64_t GetDataTransmissions() const;
    /// \return Their size, IP headers included.
    uint64_t GetDataBytes() const;

  private:
    /// Shared with the nodes, whose traces may fire after this object is gone.
    std::shared_ptr<aodvgw::Measurements> m_measured;
};

/// Prints IPDR, mean delay and NCO on one line, or why there are none.
std::ostream& operator<<(std::ostream& os, const AodvGatewayStats& stats);

} // namespace ns3

#endif
