// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-routers.h"

#include "aodv-gateway-routing-protocol.h"

#include "ns3/channel.h"
#include "ns3/node-list.h"
#include "ns3/node.h"

#include <map>
#include <tuple>

namespace ns3
{
namespace aodvgw
{
namespace
{

/// \return whether the node shares a subnet of the gateway's other than \p lan, as its peers do
bool
IsPeer(Ptr<Ipv4> other, Ptr<Ipv4> gateway, uint32_t lan)
{
    for (uint32_t i = 1; i < gateway->GetNInterfaces(); i++)
    {
        if (i != lan && gateway->GetNAddresses(i) > 0)
        {
            const Ipv4InterfaceAddress own = gateway->GetAddress(i, 0);
            if (other->GetInterfaceForPrefix(own.GetLocal(), own.GetMask()) >= 0)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

std::vector<Ipv4Address>
FindRouters(Ptr<Ipv4> gateway, uint32_t uplink)
{
    const Ipv4InterfaceAddress own = gateway->GetAddress(uplink, 0);
    Ptr<Channel> channel = gateway->GetNetDevice(uplink)->GetChannel();
    const bool isPair = channel && channel->GetNDevices() == 2;
    // Switches and access points hide the LAN's extent from its channel; the subnet shows it.
    // Candidates by rank: on the same channel, and running another protocol than ours, are
    // likelier.
    std::map<std::tuple<bool, bool>, std::vector<Ipv4Address>, std::greater<>> ranked;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        Ptr<Ipv4> ip = (*node)->GetObject<Ipv4>();
        auto ours = (*node)->GetObject<RoutingProtocol>();
        if (!ip || ip == gateway || (ours && (ours->IsGateway() || IsPeer(ip, gateway, uplink))))
        {
            continue;
        }
        for (uint32_t i = 1; i < ip->GetNInterfaces(); i++)
        {
            const bool sharesChannel = channel && ip->GetNetDevice(i)->GetChannel() == channel;
            const bool isOtherEnd = isPair && sharesChannel;
            const bool leadsOn = ip->GetNInterfaces() > 2 && ip->IsForwarding(i);
            for (uint32_t k = 0; k < ip->GetNAddresses(i); k++)
            {
                const Ipv4Address address = ip->GetAddress(i, k).GetLocal();
                if (isOtherEnd || (leadsOn && own.GetMask().IsMatch(own.GetLocal(), address)))
                {
                    ranked[{!ours, sharesChannel}].push_back(address);
                    break;
                }
            }
        }
    }
    return ranked.empty() ? std::vector<Ipv4Address>() : ranked.begin()->second;
}

} // namespace aodvgw
} // namespace ns3
