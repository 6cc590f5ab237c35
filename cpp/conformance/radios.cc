// SPDX-License-Identifier: GPL-2.0-only

#include "radios.h"

#define AODV_GATEWAY_COMPAT_WIFI
#include "ns3/aodv-gateway-compat.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#ifdef AODVGW_HAS_WAVE
#include "ns3/wave-mac-helper.h"
#include "ns3/wifi-80211p-helper.h"
#endif

using namespace ns3;

namespace conformance
{
namespace
{

void
Configure(WifiHelper& wifi, Radio radio)
{
    const auto use = [&wifi](WifiStandard standard, const char* data, const char* control) {
        wifi.SetStandard(standard);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(data),
                                     "ControlMode",
                                     StringValue(control));
    };
    switch (radio)
    {
    case Radio::B:
        return use(WIFI_STANDARD_80211b, "DsssRate11Mbps", "DsssRate1Mbps");
    case Radio::G:
        return use(WIFI_STANDARD_80211g, "ErpOfdmRate12Mbps", "ErpOfdmRate6Mbps");
    case Radio::P:
        return use(WIFI_STANDARD_80211p, "OfdmRate6MbpsBW10MHz", "OfdmRate6MbpsBW10MHz");
    case Radio::N:
        return use(aodvgw::compat::STANDARD_N, "HtMcs2", "HtMcs0");
    case Radio::AC:
        return use(WIFI_STANDARD_80211ac, "VhtMcs0", "VhtMcs0");
    case Radio::AX:
        return use(aodvgw::compat::STANDARD_AX, "HeMcs0", "HeMcs0");
    default:
        return use(WIFI_STANDARD_80211a, "OfdmRate6Mbps", "OfdmRate6Mbps");
    }
}

NetDeviceContainer
InstallWifi(Radio radio, bool qos, const NodeContainer& nodes, WifiPhyHelper& phy)
{
    phy.Set("TxPowerStart", DoubleValue(Air::POWER_DBM));
    phy.Set("TxPowerEnd", DoubleValue(Air::POWER_DBM));
#ifdef AODVGW_HAS_WAVE
    if (radio == Radio::P)
    {
        Wifi80211pHelper wave;
        Configure(wave, radio);
        return qos ? wave.Install(phy, QosWaveMacHelper::Default(), nodes)
                   : wave.Install(phy, NqosWaveMacHelper::Default(), nodes);
    }
#endif
    WifiHelper wifi;
    Configure(wifi, radio);
    WifiMacHelper mac;
    const bool needsQos = radio == Radio::N || radio == Radio::AC || radio == Radio::AX;
    mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(qos || needsQos));
    return wifi.Install(phy, mac, nodes);
}

Ptr<SimpleAir>
SimpleAirOf(Ptr<NetDevice> radio)
{
    return DynamicCast<SimpleAir>(radio->GetChannel());
}

} // namespace

NetDeviceContainer
InstallRadios(Radio radio, bool qos, const NodeContainer& nodes, Ptr<Air> air)
{
    if (radio == Radio::SIMPLE)
    {
        SimpleNetDeviceHelper simple;
        simple.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
        return simple.Install(nodes, CreateObject<SimpleAir>(air));
    }
    const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
    if (radio == Radio::SPECTRUM)
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(air);
        channel->SetPropagationDelayModel(delay);
        channel->SetAttribute("MaxLossDb", DoubleValue(200));
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        return InstallWifi(radio, qos, nodes, phy);
    }
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(air);
    channel->SetPropagationDelayModel(delay);
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    return InstallWifi(radio, qos, nodes, phy);
}

NetDeviceContainer
InstallCell(Ptr<Node> accessPoint, const NodeContainer& stations)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    Configure(wifi, Radio::A);
    const SsidValue ssid(Ssid("uplink"));
    WifiMacHelper mac;
    // At the usual interval, beacons would be most of what is simulated.
    mac.SetType("ns3::ApWifiMac", "Ssid", ssid, "BeaconInterval", TimeValue(MicroSeconds(1024000)));
    NetDeviceContainer devices = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac", "Ssid", ssid, "ActiveProbing", BooleanValue(true));
    devices.Add(wifi.Install(phy, mac, stations));
    return devices;
}

void
SetRadioState(Ptr<NetDevice> radio, RadioState state)
{
    if (const auto air = SimpleAirOf(radio))
    {
        air->isOff[radio->GetNode()->GetId()] = state != RadioState::AWAKE;
        return;
    }
    const auto phy = DynamicCast<WifiNetDevice>(radio)->GetPhy();
    switch (state)
    {
    case RadioState::OFF:
        return phy->SetOffMode();
    case RadioState::ASLEEP:
        return phy->SetSleepMode();
    case RadioState::AWAKE:
        return phy->ResumeFromSleep();
    }
}

void
SetRadioPower(Ptr<NetDevice> radio, double dbm)
{
    if (const auto air = SimpleAirOf(radio))
    {
        air->power[radio->GetNode()->GetId()] = dbm;
        return;
    }
    const auto phy = DynamicCast<WifiNetDevice>(radio)->GetPhy();
    phy->SetAttribute("TxPowerStart", DoubleValue(dbm));
    phy->SetAttribute("TxPowerEnd", DoubleValue(dbm));
}

} // namespace conformance
