// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_STUDY_H
#define AODV_GATEWAY_STATS_STUDY_H

#include "aodv-gateway-stats-goodput.h"
#include "aodv-gateway-stats-recorder.h"

#include "ns3/node.h"

#include <list>

namespace ns3::aodvgw
{

/// A base, so that the ledger exists before the recorder that reads it.
struct OwnLedger
{
    Ledger ledger;
};

/**
 * Records a study whose network it has not built. It finds the nodes and their devices by itself.
 *
 * It schedules no event, so a simulation that has no stop time still ends.
 */
class StudyRecorder final : private OwnLedger, public Recorder
{
  public:
    StudyRecorder();
    ~StudyRecorder() override;

    /// \return Whether it has heard of anything, after which it can no longer be set up.
    bool HasBegun() const;
    void SetStart(Time start);
    void SetPatience(Time patience);
    void AddGateway(uint32_t node, uint32_t uplinkInterface);
    /// Finish, with what has to be said about the files.
    /// \param hasNodes Whether it may still look for them, as it may not in Simulator::Destroy.
    /// \throws std::system_error naming a file that is not whole, the first time only.
    void Close(bool hasNodes);

    void OnSent(const Origin& origin, const DataTag& tag) override;
    void OnRefused(const Origin& origin) override;
    void OnDelivered(const DataTag& tag) override;
    void OnControl(uint32_t bytes) override;

  private:
    class Probe;

    std::string GetNodeName(uint32_t node) const override;
    void Describe(const Origin& origin, const DataTag* tag, Journey& journey) const override;
    void OnFailure() override;

    /// What would otherwise need a timer: looks for new nodes, and gives up on old packets.
    void CatchUp();
    void FindNodes();
    void NoteGateway(uint32_t node);
    void OnSegment(const Ipv4Header& header, const Packet& packet);

    Time m_patience;
    Time m_nextReview;
    std::map<uint32_t, uint32_t> m_uplinks; //!< Interfaces that the study has named, by node
    std::vector<std::string> m_names;       //!< By node
    std::list<uint32_t> m_withoutStack;
    std::vector<std::unique_ptr<Probe>> m_probes;
    TcpArrivals m_tcp;
    std::optional<uint64_t> m_justDelivered;
    uint64_t m_late{0}; //!< Packets that arrived after they had been given up
    bool m_hasBegun{false};
};

} // namespace ns3::aodvgw

#endif
