// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_CENSUS_H
#define AODV_GATEWAY_STATS_CENSUS_H

#include "aodv-gateway-stats-delays.h"
#include "aodv-gateway-stats-tag.h"
#include "aodv-gateway-stats-witness.h"
#include "aodv-gateway-stats.h"

#include <array>
#include <set>
#include <vector>

namespace ns3::aodvgw
{

class StudyRecorder;

/// The kinds of device. The first that a study has is its radio.
enum class Medium : uint8_t
{
    WIFI,
    SHARED,
    POINT_TO_POINT,
    LOOPBACK,
};

/// What the meters have found out about the simulated network.
struct NetworkFacts
{
    Medium radio{Medium::POINT_TO_POINT};
    bool unknownRouting{false}; //!< Some node's control traffic would not be recognised
    std::string opaqueStack;    //!< The type of an IPv4 stack that lacks the traces
};

/// What IP handed to the devices of one medium.
struct Transmissions
{
    std::map<std::string, uint64_t> control;
    uint64_t controlBytes{0};
    uint64_t dataTransmissions{0};
    uint64_t dataBytes{0};
};

/// The settings and the counts of one AodvGatewayStats.
struct Measurements
{
    const Transmissions& OnRadio() const;

    Time start;
    bool allSources{false};
    std::set<uint32_t> sources;
    std::set<uint32_t> relays;
    AodvGatewayStats::Observer onSent;
    AodvGatewayStats::Observer onDelivered;
    Witness* witness{nullptr};
    std::shared_ptr<StudyRecorder> recorder; //!< Null unless the study asks for files

    std::shared_ptr<const NetworkFacts> network; //!< Null until the helper is installed
    uint64_t sent{0};
    uint64_t refused{0};
    uint64_t duplicates{0};
    uint64_t unheard{0};
    uint64_t filtered{0};
    uint64_t filteredControl{0};
    uint64_t untagged{0};      //!< Data packets that arrived without a tag
    uint64_t untaggedEarly{0}; //!< Likewise, but they may be older than the census
    DelayHistogram delays;
    std::array<Transmissions, static_cast<size_t>(Medium::LOOPBACK) + 1> byMedium;
};

/// Numbers the data packets of one simulation, and adds them up for each helper that wants them.
class Census
{
  public:
    Census();

    void AddReader(const std::shared_ptr<Measurements>& measured);
    NetworkFacts& GetFacts();
    bool IsRelay(uint32_t node) const;

    /// Gives a new data packet its id, and marks it.
    void OnSent(const Origin& origin, DataTag tag, Packet& segment);
    void OnRefused(const Origin& origin);
    /// \return Whether this is the first copy of a packet that is counted.
    bool OnArrived(const DataTag& tag);
    void OnUnheard(uint64_t id);
    void OnUntagged();
    void OnFiltered(uint64_t id);
    void OnFilteredControl();

    void OnControl(Medium medium, const std::string& kind, uint32_t bytes);
    /// \param count -1 takes a transmission back.
    void OnData(Medium medium, uint64_t id, uint32_t bytes, int count);

  private:
    struct Reader
    {
        bool IsMeasuring() const;
        bool Wants(uint32_t source) const;
        bool Counts(uint64_t id) const;

        std::shared_ptr<Measurements> measured;
        std::vector<bool> counted; //!< By DataTag::id
    };

    std::shared_ptr<NetworkFacts> m_facts;
    Time m_earlyUntil; //!< Until then packets may arrive that were sent before the census began
    std::vector<Reader> m_readers;
    std::vector<bool> m_arrived;  //!< By DataTag::id
    std::vector<bool> m_filtered; //!< Likewise, once a filter has dropped a packet
};

} // namespace ns3::aodvgw

#endif
