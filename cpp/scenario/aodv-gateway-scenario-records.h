// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_RECORDS_H
#define AODV_GATEWAY_SCENARIO_RECORDS_H

#include "aodv-gateway-scenario-wired.h"

#include "ns3/aodv-gateway-stats-recorder.h"

#include <tuple>

namespace ns3::aodvgw::scenario
{

/// What a run records beneath its totals: the two files, the JSON's details, the replay's losses.
class Records final : public Recorder
{
  public:
    /// \return Whether the plan asks for any of them.
    static bool AreWanted(const Plan& plan);

    /// \throws std::exception naming a file that cannot be made.
    Records(const Plan& plan,
            const Manet& manet,
            const WiredSide& wired,
            Ledger& ledger,
            Outcome& outcome);

    /// Names the flow that is about to send. If its packet is refused, nothing else would.
    void SetSendingFlow(uint32_t flow);
    /// Finish, and the rest of the outcome.
    void Complete();

  private:
    std::string GetNodeName(uint32_t node) const override;
    void Describe(const Origin& origin, const DataTag* tag, Journey& journey) const override;
    void OnFailure() override;
    void OnSettled(const Journey& journey) override;
    void OnInterval(const std::vector<std::string>& names, const std::vector<double>& row) override;

    const Plan& m_plan;
    const WiredSide& m_wired;
    Outcome& m_outcome;
    std::vector<std::string> m_names; //!< By node
    uint32_t m_sendingFlow{0};
    std::map<int32_t, uint64_t> m_delays; //!< By bin
    /// By the replay's frame, node and cause.
    std::map<std::tuple<uint32_t, uint32_t, std::string>, uint64_t> m_losses;
};

} // namespace ns3::aodvgw::scenario

#endif
