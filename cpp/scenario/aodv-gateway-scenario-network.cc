// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-network.h"

#include "aodv-gateway-scenario-attributes.h"
#include "aodv-gateway-scenario-ns2-link.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Links carry whatever a radio does, so that no packet is ever fragmented.
constexpr uint32_t MTU = 2296;

/// A device with QoS has a queue for each access category, and then a disc above each.
void
InstallQueueDisc(const std::string& type, Ptr<NetDevice> device)
{
    const auto queues = device->GetObject<NetDeviceQueueInterface>()->GetNTxQueues();
    TrafficControlHelper helper;
    const uint16_t root = helper.SetRootQueueDisc(queues > 1 ? "ns3::MqQueueDisc" : type);
    if (queues > 1)
    {
        const auto classes = helper.AddQueueDiscClasses(root, queues, "ns3::QueueDiscClass");
        helper.AddChildQueueDiscs(root, classes, type);
    }
    helper.Install(device);
}

void
AddPermanently(Ptr<ArpCache> cache, Ipv4Address address, const Address& hardware)
{
    ArpCache::Entry* entry = cache->Add(address);
    entry->SetMacAddress(hardware);
    entry->MarkPermanent();
}

void
FillArpCache(Ptr<ArpCache> cache,
             const NetDeviceContainer& radios,
             const std::vector<Ipv4Address>& wiredSenders)
{
    for (uint32_t i = 0; i < radios.GetN(); ++i)
    {
        AddPermanently(cache, Manet::GetAddress(i), radios.Get(i)->GetAddress());
    }
    // No frame goes to these. But IP searches the whole cache for each packet that it receives
    // from a source without an entry.
    for (const Ipv4Address& sender : wiredSenders)
    {
        AddPermanently(cache, sender, radios.Get(0)->GetBroadcast());
    }
}

} // namespace

void
SetDefaults(const Plan& plan)
{
    SetRadioDefaults(plan.radio);
    Config::SetDefault("ns3::PointToPointNetDevice::Mtu", UintegerValue(MTU));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(plan.traffic.packet_size));
    for (const Setting& attribute : plan.attributes)
    {
        if (!IsModuleAttribute(attribute))
        {
            Config::SetDefault(std::string(attribute.name),
                               StringValue(std::string(attribute.value)));
        }
    }
}

Manet::Manet(const Plan& plan)
{
    mobiles.Create(plan.nodes);
    gateways.Create(plan.gateways.size());
    all = NodeContainer(mobiles, gateways);
    if (all.Get(0)->GetId() != 0)
    {
        throw std::logic_error("the scenario must create the first nodes of the simulation");
    }
}

void
Manet::InstallRadios(const Plan& plan)
{
    radios = MakeRadios(plan.radio, all);
    reach = MeasureReach(plan.radio, radios.Get(0));
    queueDisc = std::string(plan.radio.queue_disc);
    arpFilled = plan.radio.fill_arp;
}

void
Manet::AssignAddresses(const std::vector<Ipv4Address>& wiredSenders) const
{
    Ptr<ArpCache> filled;
    for (uint32_t i = 0; i < radios.GetN(); ++i)
    {
        const auto ipv4 = all.Get(i)->GetObject<Ipv4L3Protocol>();
        const auto interface = ipv4->GetInterface(ipv4->AddInterface(radios.Get(i)));
        if (filled)
        {
            // Before the interface comes up, which is when ns-3's AODV takes note of its cache.
            interface->SetArpCache(filled);
        }
        else if (arpFilled)
        {
            filled = interface->GetArpCache();
            FillArpCache(filled, radios, wiredSenders);
        }
        if (const auto arp = radios.Get(i)->GetObject<Ns2Arp>())
        {
            arp->Attach(interface);
        }
        if (!queueDisc.empty())
        {
            InstallQueueDisc(queueDisc, radios.Get(i));
        }
        AddInterface(radios.Get(i), GetAddress(i), Ipv4Mask(MANET_MASK));
    }
}

Ipv4Address
Manet::GetAddress(uint32_t index)
{
    static const uint32_t first = Ipv4Address(MANET_NETWORK).Get() + 1;
    return Ipv4Address(first + index);
}

int32_t
Manet::GetIndex(Ipv4Address address) const
{
    const uint32_t index = address.Get() - GetAddress(0).Get();
    return index < all.GetN() ? static_cast<int32_t>(index) : -1;
}

std::string
Manet::GetName(uint32_t index) const
{
    const bool mobile = index < mobiles.GetN();
    return (mobile ? "n" : "g") + std::to_string(mobile ? index : index - mobiles.GetN());
}

uint32_t
AddInterface(Ptr<NetDevice> device, Ipv4Address address, Ipv4Mask mask)
{
    const auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    const int32_t known = ipv4->GetInterfaceForDevice(device);
    const uint32_t interface = known < 0 ? ipv4->AddInterface(device) : known;
    ipv4->AddAddress(interface, Ipv4InterfaceAddress(address, mask));
    ipv4->SetUp(interface);
    return interface;
}

} // namespace ns3::aodvgw::scenario
