// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_COMPAT_H
#define AODV_GATEWAY_COMPAT_H

// Every difference between the ns-3 versions that we support. Installed copies of ns-3 need not
// have a version header, so each difference is detected by its effect. Never use __has_include:
// it also finds the headers of another ns-3 in /usr/include. Test an include guard instead.

#include "ns3/command-line.h"
#include "ns3/ipv4-routing-protocol.h"

#include <string>
#include <type_traits>

namespace ns3
{
namespace aodvgw
{
namespace compat
{

template <typename Class,
          typename Packet,
          typename Header,
          typename Device,
          typename First,
          typename... Rest>
std::is_reference<First> TakesReferences(bool (Class::*)(Packet, Header, Device, First, Rest...));

/// A callback parameter of RouteInput: by value, and by const reference from 3.39.
template <typename T>
using RouteInputArg = std::
    conditional_t<decltype(TakesReferences(&Ipv4RoutingProtocol::RouteInput))::value, const T&, T>;

template <typename Line>
auto ValueOf(Line*) -> decltype(static_cast<void (Line::*)(const std::string&,
                                                           const std::string&,
                                                           Callback<bool, const std::string&>,
                                                           const std::string&)>(&Line::AddValue),
                                std::declval<const std::string&>());
std::string ValueOf(...);

/// What a callback of CommandLine takes: a string, and a const reference to one by 3.39.
using CommandLineValue = decltype(ValueOf(static_cast<CommandLine*>(nullptr)));

} // namespace compat
} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_COMPAT_H

// The Wi-Fi headers are slow to compile, so a file asks for this part by defining the macro.
#if defined(AODV_GATEWAY_COMPAT_WIFI) && !defined(AODV_GATEWAY_COMPAT_WIFI_H)
#define AODV_GATEWAY_COMPAT_WIFI_H

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/qos-txop.h"
#include "ns3/qos-utils.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <vector>

namespace ns3
{
namespace aodvgw
{
namespace compat
{

#ifdef REGULAR_WIFI_MAC_H
using Mac = RegularWifiMac; // until 3.35
constexpr WifiStandard STANDARD_N = WIFI_STANDARD_80211n_5GHZ;
constexpr WifiStandard STANDARD_AX = WIFI_STANDARD_80211ax_5GHZ;
#else
using Mac = WifiMac;
constexpr WifiStandard STANDARD_N = WIFI_STANDARD_80211n;
constexpr WifiStandard STANDARD_AX = WIFI_STANDARD_80211ax;
#endif

#ifdef WIFI_MPDU_H
using Frame = WifiMpdu; // from 3.37

/// \return the frames that are still to be sent; GetNPackets alone counts expired ones too
inline uint32_t
CountFrames(Ptr<WifiMacQueue> queue)
{
    queue->WipeAllExpiredMpdus();
    return queue->GetNPackets();
}

/// \return the queued frames that have the type, receiver and TID of \p like, oldest first
inline std::vector<Ptr<const Frame>>
FramesLike(Ptr<WifiMacQueue> queue, const WifiMacHeader& like)
{
    const auto id = WifiMacQueueContainer::GetQueueId(Create<Frame>(Create<Packet>(), like));
    std::vector<Ptr<const Frame>> frames;
    for (Ptr<const Frame> frame = queue->PeekByQueueId(id); frame;
         frame = queue->PeekByQueueId(id, frame))
    {
        frames.push_back(frame);
    }
    return frames;
}

inline void
RemoveFrame(Ptr<WifiMacQueue> queue, Ptr<const Frame> frame)
{
    queue->DequeueIfQueued({frame});
}
#else
using Frame = WifiMacQueueItem;

inline uint32_t
CountFrames(Ptr<WifiMacQueue> queue)
{
    return queue->GetNPackets();
}

inline std::vector<Ptr<const Frame>>
FramesLike(Ptr<WifiMacQueue> queue, const WifiMacHeader& like)
{
    std::vector<Ptr<const Frame>> frames;
    for (auto it = queue->begin(); it != queue->end(); ++it)
    {
        const WifiMacHeader& header = (*it)->GetHeader();
        if (header.GetType() == like.GetType() && header.GetAddr1() == like.GetAddr1() &&
            (!like.IsQosData() || header.GetQosTid() == like.GetQosTid()))
        {
            frames.push_back(*it);
        }
    }
    return frames;
}

inline void
RemoveFrame(Ptr<WifiMacQueue> queue, Ptr<const Frame> frame)
{
    queue->DequeueIfQueued(frame);
}
#endif

} // namespace compat
} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_COMPAT_WIFI_H
