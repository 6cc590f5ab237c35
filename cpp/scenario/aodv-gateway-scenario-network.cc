// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-network.h"

#include "aodv-gateway-scenario-attributes.h"
#include "ns3-aodv-gateway/src/bridge/scenario.rs.h"

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <cmath>
#include <stdexcept>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Links carry whatever a radio does, so that no packet is ever fragmented.
constexpr uint32_t MTU = 2296;

/// ns-2's WaveLAN radio: 24.5 dBm is received as far as 250 m and sensed as far as 550 m.
void
SetRadioDefaults(const Radio& radio)
{
    // Two-ray ground loss grows with the fourth power of the distance.
    const DoubleValue power(24.5 + 40 * std::log10(radio.range / 250));
    const DoubleValue sensed(-78.07);
    Config::SetDefault("ns3::WifiPhy::TxPowerStart", power);
    Config::SetDefault("ns3::WifiPhy::TxPowerEnd", power);
    Config::SetDefault("ns3::ThresholdPreambleDetectionModel::MinimumRssi", DoubleValue(-64.38));
    Config::SetDefault("ns3::WifiPhy::CcaEdThreshold", sensed);
    // Older releases have only the threshold above.
    Config::SetDefaultFailSafe("ns3::WifiPhy::CcaSensitivity", sensed);
    Config::SetDefault("ns3::WifiPhy::RxSensitivity", DoubleValue(-78.5));
    Config::SetDefault("ns3::TwoRayGroundPropagationLossModel::Frequency", DoubleValue(914e6));
    Config::SetDefault("ns3::TwoRayGroundPropagationLossModel::HeightAboveZ", DoubleValue(1.5));

    Config::SetDefault("ns3::ConstantRateWifiManager::DataMode",
                       StringValue(std::string(radio.data_mode)));
    Config::SetDefault("ns3::ConstantRateWifiManager::ControlMode", StringValue("DsssRate1Mbps"));
    Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold",
                       UintegerValue(radio.rts_cts ? 0 : 65535));
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("50p"));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Seconds(30)));
}

void
FillArpCache(Ptr<ArpCache> cache, const NetDeviceContainer& radios)
{
    for (uint32_t i = 0; i < radios.GetN(); ++i)
    {
        ArpCache::Entry* entry = cache->Add(Manet::GetAddress(i));
        entry->SetMacAddress(radios.Get(i)->GetAddress());
        entry->MarkPermanent();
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
    YansWifiChannelHelper channels;
    channels.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channels.AddPropagationLoss("ns3::TwoRayGroundPropagationLossModel");
    if (plan.radio.nakagami)
    {
        channels.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    }
    const auto channel = channels.Create();
    channels.AssignStreams(channel, CHANNEL);

    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    radios = wifi.Install(phy, mac, all);
    wifi.AssignStreams(radios, WIFI);
}

void
Manet::AssignAddresses(bool fillArp, bool shareArp) const
{
    Ptr<ArpCache> filled;
    for (uint32_t i = 0; i < radios.GetN(); ++i)
    {
        const auto ipv4 = all.Get(i)->GetObject<Ipv4L3Protocol>();
        const auto interface = ipv4->GetInterface(ipv4->AddInterface(radios.Get(i)));
        if (fillArp && shareArp && filled)
        {
            // Before the interface comes up, which is when ns-3's AODV takes note of its cache.
            interface->SetArpCache(filled);
        }
        else if (fillArp)
        {
            filled = interface->GetArpCache();
            FillArpCache(filled, radios);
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
