// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_RECORDER_H
#define AODV_GATEWAY_STATS_RECORDER_H

#include "aodv-gateway-stats-csv.h"
#include "aodv-gateway-stats-ledger.h"
#include "aodv-gateway-stats-series.h"
#include "aodv-gateway-stats-witness.h"

namespace ns3::aodvgw
{

/**
 * Makes the table of packets and the series, from what the statistics count and a ledger learns.
 *
 * The scenario and a user's study each derive from it, to name their nodes and flows, and to tell
 * it what crosses an uplink and what applications receive.
 */
class Recorder : public Witness
{
  public:
    explicit Recorder(Ledger& ledger);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;

    /// These two come before the first packet.
    /// \throws std::system_error naming a file that cannot be made.
    /// \throws std::invalid_argument if both are given the same file.
    void WritePackets(const std::string& path);
    void MakeSeries(const std::optional<std::string>& path, Time start, Time interval);

    void OnSent(const Origin& origin, const DataTag& tag) override;
    void OnRefused(const Origin& origin) override;
    void OnDelivered(const DataTag& tag) override;
    void OnControl(uint32_t bytes) override;
    /// A packet is on the uplink of the node \p gateway for the first time.
    void OnCrossing(const DataTag& tag, uint32_t gateway, bool isOutbound);
    /// An application has received payload that it did not have.
    void OnReceived(uint64_t bytes);

    /// Settles the packets that are left and closes the files. Nothing is recorded from then on.
    void Finish();
    /// \throws std::system_error naming a file that is not whole.
    void ThrowIfFailed() const;

  protected:
    /// Names are fit for a cell of a CsvFile, and a node's has no space.
    virtual std::string GetNodeName(uint32_t node) const = 0;
    /// Fills in the flow and the destination. \p tag is null for a packet that was refused.
    virtual void Describe(const Origin& origin, const DataTag* tag, Journey& journey) const = 0;
    /// A write has failed.
    virtual void OnFailure() = 0;
    virtual void OnSettled(const Journey& journey);
    virtual void OnInterval(const std::vector<std::string>& names, const std::vector<double>& row);

    bool IsFinished() const;

    std::optional<Series> m_series;

  private:
    void Open(std::optional<CsvFile>& file, const std::string& path);
    std::unique_ptr<Journey> Begin(const Origin& origin, const DataTag* tag);
    void WriteRow(const Journey& journey);

    Ledger& m_ledger;
    std::optional<CsvFile> m_packetFile;
    std::optional<CsvFile> m_seriesFile;
    uint64_t m_packets{0};
    uint64_t m_intervals{0};
    bool m_finished{false};
};

} // namespace ns3::aodvgw

#endif
