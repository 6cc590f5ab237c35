// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_LEDGER_H
#define AODV_GATEWAY_STATS_LEDGER_H

#include "aodv-gateway-stats-journey.h"
#include "aodv-gateway-stats-tag.h"

#include "ns3/packet.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace ns3::aodvgw
{

/// Why a packet was dropped.
struct Cause
{
    /// One loss can fire several traces at once, of which the most telling names it.
    enum Detail : uint8_t
    {
        VAGUE,
        FAIR,
        EXACT,
    };

    std::string name;
    Detail detail;
};

inline const Cause NODE_OFF{"node_off", Cause::EXACT};
inline const Cause NO_ROUTE{"no_route", Cause::VAGUE};
inline const Cause UPLINK_DOWN{"uplink_down", Cause::EXACT};

/**
 * The fate of each data packet that has not arrived.
 *
 * A reported drop is not final: the next hop may have the packet although its acknowledgement
 * was lost, or the routing may send it again. So a packet counts as dropped only if its last
 * event is a drop, and as under way only if a copy is found at the end. Whatever is neither is
 * counted nowhere, which shows in the totals.
 *
 * IP fragments travel apart, so one that gets on says nothing of the others. A packet in
 * fragments therefore keeps the last drop of any of them, until it arrives or one is found.
 */
class Ledger
{
  public:
    using PacketPtr = Ptr<const Packet>;

    Ledger() = default;
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    /// \p reader gets each packet's journey, if it was opened with one, once its fate is final.
    void SetReader(std::function<void(const Journey&)> reader);
    /// Makes journeys hold whole paths.
    void FollowPaths();

    /// Only the first call for a packet counts, of either.
    void Open(const DataTag& tag, uint32_t source, std::unique_ptr<Journey> journey = nullptr);
    void Close(const DataTag& tag);
    /// While a node is off, that is the cause of whatever it drops.
    void SetOff(uint32_t node, bool off);

    /// The packets passed to these need not be data; others are ignored. A piece of a data packet
    /// stands for the whole.
    void Reach(const PacketPtr& packet, uint32_t node, bool byRadio = false);
    void Drop(const PacketPtr& packet, uint32_t node, const Cause& cause);
    /// A drop that is the cause only if no other is known.
    void Lose(const PacketPtr& packet, uint32_t node, const Cause& cause);
    /// Notes that IP has cut the packet into fragments, of which this is one.
    void Split(const PacketPtr& fragment);
    /// A drop of the fragments that arrived, which is the cause only if no other is known.
    void GiveUp(const PacketPtr& fragments, const Cause& cause);
    /// The next hop's radio has acknowledged the packet. If its IP has not had it, that is a drop.
    void Acknowledge(const PacketPtr& packet, uint32_t node, const Cause& cause);
    /// Notes a copy that is still somewhere at the end, unless it is waiting to be discarded
    /// for the cause \p stale.
    void Find(const PacketPtr& packet, const std::string& stale = "");
    /// Notes a copy that may yet undo the packet's drop.
    void Remember(const PacketPtr& packet);
    /// \return The packet's tag, the first time that it is seen on an uplink.
    std::optional<DataTag> Cross(const PacketPtr& packet);

    /// \return Null for a packet that has none, or whose fate is final.
    Journey* GetJourney(const DataTag& tag);

    /// Takes the drops before \p time as final, and frees their entries.
    void SettleDrops(Time time);
    /// Gives up the journeys that have no drop, and of which nothing was seen since \p time.
    void SettleSilent(Time time);
    /// The run is over. CountFound comes before this.
    void SettleAll();

    std::map<std::string, uint64_t> CountDrops() const;
    uint64_t CountFound() const;

  private:
    using Drops = std::map<std::string, uint64_t>;

    struct Entry
    {
        uint32_t holder; //!< The node that got it last
        Cause::Detail detail{Cause::VAGUE};
        bool crossed{false};
        bool found{false};
        bool split{false};
        uint32_t unacknowledged{0}; //!< Receptions by radio whose sender has yet to hear of them
        Drops::value_type* drop{nullptr}; //!< Its cause in m_drops, whose count includes it
        int64_t droppedAt{0};
        std::unique_ptr<Journey> journey{};
    };

    Entry* Lookup(const PacketPtr& packet);
    /// \param copy The one that is dropped, or null if that is not known.
    void Drop(Entry& entry, const Packet* copy, uint32_t node, const Cause& reported);
    static void Revive(Entry& entry);
    void Follow(Journey& journey, const Packet& copy, uint32_t node) const;
    void Settle(const std::function<bool(const Entry&)>& isFinal);

    std::function<void(const Journey&)> m_reader;
    bool m_followsPaths{false};
    std::unordered_set<uint32_t> m_off;
    std::unordered_map<uint64_t, Entry> m_entries;
    Drops m_drops;
};

} // namespace ns3::aodvgw

#endif
