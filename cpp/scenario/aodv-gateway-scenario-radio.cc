// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-radio.h"

#define AODV_GATEWAY_COMPAT_WIFI

#include "../model/internal/aodv-gateway-agreements.h"
#include "aodv-gateway-scenario-loss.h"
#include "aodv-gateway-scenario-mover-line.h"
#include "aodv-gateway-scenario-network.h"
#include "aodv-gateway-scenario-ns2-link.h"
#include "aodv-gateway-scenario-ns2-receiver.h"
#include "ns3-aodv-gateway/src/scenario/bridge/radio.rs.h"

#include "ns3/aodv-gateway-compat.h"
#include "ns3/aodv-gateway-nearby-helper.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-helper.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::aodvgw::scenario
{

namespace
{

/// A frame of 500 bytes is then lost one time in twenty-five, which the MAC's retries make good.
constexpr double USABLE_BIT_ERROR_RATE = 1e-5;
/// In dBm a MHz, at 290 K.
constexpr double THERMAL_NOISE = -113.98;

double
Decibels(double ratio)
{
    return 10 * std::log10(ratio);
}

WifiStandard
StandardOf(const Radio& radio)
{
    static const std::map<std::string, WifiStandard> standards{
        {"a", WIFI_STANDARD_80211a},
        {"b", WIFI_STANDARD_80211b},
        {"g", WIFI_STANDARD_80211g},
        {"p", WIFI_STANDARD_80211p},
        {"n", compat::STANDARD_N},
        {"ac", WIFI_STANDARD_80211ac},
        {"ax", compat::STANDARD_AX},
    };
    return standards.at(std::string(radio.standard));
}

void
SetChannelDefaults(const Radio& radio)
{
    const std::string band = radio.standard == "g" ? "BAND_2_4GHZ" : "BAND_5GHZ";
    const StringValue settings("{0, " + std::to_string(radio.width) + ", " + band + ", 0}");
    if (!Config::SetDefaultFailSafe("ns3::WifiPhy::ChannelSettings", settings))
    {
        // ns-3.35 takes the band from the standard.
        Config::SetDefault("ns3::WifiPhy::ChannelWidth", UintegerValue(radio.width));
    }
}

/// Spares the peers the faults of block acknowledgement that the module's own nodes are spared.
class PeerGuard : public SimpleRefCount<PeerGuard>
{
  public:
    /// The MAC's traces keep the guard alive. Everything that the scenario sends is best effort.
    static void Install(Ptr<NetDevice> device)
    {
        const auto mac = DynamicCast<compat::Mac>(DynamicCast<WifiNetDevice>(device)->GetMac());
        const auto guard = Create<PeerGuard>(mac->GetQosTxop(AC_BE));
        mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&PeerGuard::OnAcked, guard));
        mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                        MakeCallback(&PeerGuard::OnUnanswered, guard));
    }

    explicit PeerGuard(Ptr<QosTxop> txop)
        : m_guard(txop)
    {
    }

  private:
    void OnAcked(Ptr<const compat::Frame> frame)
    {
        m_guard.OnAcked(frame->GetHeader());
    }

    void OnUnanswered(uint8_t, Ptr<const WifiPsdu> psdu, const WifiTxVector&)
    {
        m_guard.OnUnanswered(*psdu);
    }

    AgreementGuard<QosTxop> m_guard;
};

double
DefaultOf(const std::string& type, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
    return DynamicCast<const DoubleValue>(attribute.initialValue)->Get();
}

double
OfPhy(const std::string& name)
{
    return DefaultOf("ns3::WifiPhy", name);
}

/// \return The weakest signal that carries data and the weakest that keeps the medium busy, in dBm.
std::pair<double, double>
FindThresholds(const Radio& radio, Ptr<NetDevice> device)
{
    const auto ofPreamble = [](const char* name) {
        return DefaultOf("ns3::ThresholdPreambleDetectionModel", name);
    };
    WifiTxVector data;
    data.SetMode(WifiMode(std::string(radio.data_mode)));
    data.SetChannelWidth(radio.width);
    data.SetNss(1);
    const auto phy = DynamicCast<WifiNetDevice>(device)->GetPhy();
    const double snr =
        std::max(Decibels(phy->CalculateSnr(data, USABLE_BIT_ERROR_RATE)), ofPreamble("Threshold"));
    const double noise = THERMAL_NOISE + Decibels(radio.width) + OfPhy("RxNoiseFigure");

    const double heard = OfPhy("RxSensitivity") + Decibels(radio.width / 20.0);
    const double received = std::max({heard, ofPreamble("MinimumRssi"), noise + snr});
    const double sensed = std::max(heard, std::min(received, OfPhy("CcaEdThreshold")));
    return {received, sensed};
}

/// \return The distance at which \p power has fallen to \p least.
double
FindDistance(const DistanceLoss& loss, double power, double least)
{
    double inside = 0;
    double outside = 1e9;
    for (int step = 0; step < 60; ++step)
    {
        const double middle = (inside + outside) / 2;
        (loss.After(power, middle) >= least ? inside : outside) = middle;
    }
    return inside;
}

} // namespace

void
SetRadioDefaults(const Radio& radio)
{
    SetLossDefaults(radio.loss);
    Config::SetDefault("ns3::WifiPhy::TxPowerStart", DoubleValue(radio.power));
    Config::SetDefault("ns3::WifiPhy::TxPowerEnd", DoubleValue(radio.power));
    Config::SetDefault("ns3::ThresholdPreambleDetectionModel::MinimumRssi",
                       DoubleValue(radio.received));
    Config::SetDefault("ns3::WifiPhy::CcaEdThreshold", DoubleValue(radio.sensed));
    // Older releases have only the threshold above. Newer ones lower this one on a narrow channel.
    const double narrow = Decibels(std::min(1.0, radio.width / 20.0));
    Config::SetDefaultFailSafe("ns3::WifiPhy::CcaSensitivity", DoubleValue(radio.sensed - narrow));
    Config::SetDefault("ns3::WifiPhy::RxSensitivity", DoubleValue(radio.heard));
    // Exact here: no question changes a LineModel, and a receiver only goes deaf and recovers.
    Config::SetDefault("ns3::aodvgw::NearbyWifiPhy::Predict", BooleanValue(true));

    const StringValue basic(std::string(radio.basic_mode));
    if (radio.standard != "b")
    {
        SetChannelDefaults(radio);
        // 802.11g would broadcast at 802.11b's 1 Mb/s.
        Config::SetDefault("ns3::WifiRemoteStationManager::NonUnicastMode", basic);
        Config::SetDefault("ns3::HeConfiguration::GuardInterval", TimeValue(NanoSeconds(800)));
    }
    Config::SetDefault("ns3::ConstantRateWifiManager::DataMode",
                       StringValue(std::string(radio.data_mode)));
    Config::SetDefault("ns3::ConstantRateWifiManager::ControlMode", basic);
    Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold",
                       UintegerValue(radio.rts_cts ? 0 : 65535));
    Config::SetDefault("ns3::WifiMacQueue::MaxSize",
                       StringValue(std::to_string(radio.queue_size) + "p"));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Seconds(radio.lifetime)));
}

NetDeviceContainer
MakeRadios(const Radio& radio, const NodeContainer& nodes)
{
    const auto loss = CreateObject<DistanceLoss>(radio.loss);
    if (radio.nakagami)
    {
        loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
    }
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
    channel->SetPropagationDelayModel(delay);
    channel->AssignStreams(CHANNEL);

    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    if (radio.nearby)
    {
        NearbyWifiPhyHelper::Trust<DistanceLoss>();
        NearbyWifiPhyHelper::Trust<LineModel>();
        phy = NearbyWifiPhyHelper(phy);
    }
    // For 802.11p too: only this MAC tells ns-3's AODV of broken links, and every release has it.
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(StandardOf(radio));
    wifi.SetRemoteStationManager(std::string(radio.manager));
    const NetDeviceContainer radios = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(radios, WIFI);
    if (radio.guard_agreements)
    {
        std::for_each(radios.Begin(), radios.End(), &PeerGuard::Install);
    }
    const Ns2& ns2 = radio.ns2;
    if (ns2.reception || ns2.carrier_sense)
    {
        const auto [received, sensed] = FindThresholds(radio, radios.Get(0));
        Ns2Receivers{ns2.reception, ns2.carrier_sense, received, sensed, loss, delay}.Install(
            radios);
    }
    if (ns2.retry_limits)
    {
        std::for_each(radios.Begin(), radios.End(), &UseNs2RetryLimits);
    }
    for (uint32_t i = 0; ns2.arp && i < radios.GetN(); ++i)
    {
        radios.Get(i)->AggregateObject(CreateObject<Ns2Arp>());
    }
    return radios;
}

Reach
MeasureReach(const Radio& radio, Ptr<NetDevice> device)
{
    const auto [received, sensed] = FindThresholds(radio, device);
    const double power = OfPhy("TxPowerStart") + OfPhy("TxGain") + OfPhy("RxGain");
    const auto loss = CreateObject<DistanceLoss>(radio.loss);
    return {FindDistance(*loss, power, received), FindDistance(*loss, power, sensed)};
}

} // namespace ns3::aodvgw::scenario
