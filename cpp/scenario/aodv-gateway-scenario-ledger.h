// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_LEDGER_H
#define AODV_GATEWAY_SCENARIO_LEDGER_H

#include "ns3/aodv-gateway-stats-tag.h"
#include "ns3/packet.h"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace ns3::aodvgw::scenario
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

    /// \p longestWait is how long one buffer or queue may hold a packet. Where there is no limit,
    /// \p remind calls Remember for the packets that wait.
    Ledger(Time longestWait, std::function<void()> remind);
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    void Open(const DataTag& tag, uint32_t source);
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
        uint32_t unacknowledged{0};   //!< Receptions by radio whose sender has yet to hear of them
        uint64_t* dropCount{nullptr}; //!< Its cause's count in m_drops, which includes it
        int64_t droppedAt{0};
    };

    Entry* Lookup(const PacketPtr& packet);
    void Drop(Entry& entry, uint32_t node, const Cause& reported);
    static void Revive(Entry& entry);
    void Forget();

    Time m_longestWait;
    std::function<void()> m_remind;
    std::unordered_set<uint32_t> m_off;
    std::unordered_map<uint64_t, Entry> m_entries;
    Drops m_drops;
};

} // namespace ns3::aodvgw::scenario

#endif
