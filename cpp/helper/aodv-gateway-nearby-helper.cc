// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-nearby-helper.h"

#include "../model/internal/aodv-gateway-nearby-medium.h"
#include "../model/internal/aodv-gateway-nearby-models.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/yans-wifi-phy.h"

#include <cmath>

namespace ns3
{
namespace aodvgw::nearby
{
namespace
{

// Of each set of overloads that end in int and long, the first that this release can compile wins.

/// From 3.40.
template <typename Ppdu>
auto
WidthOf(const Ppdu& ppdu, int) -> decltype(ppdu.GetTxChannelWidth())
{
    return ppdu.GetTxChannelWidth();
}

template <typename Ppdu>
double
WidthOf(const Ppdu& ppdu, long)
{
    return ppdu.GetTransmissionChannelWidth();
}

/// StartTx has three signatures in the releases that we support; \p Frame and \p More are this
/// one's.
template <typename Frame, typename... More>
class Phy : public YansWifiPhy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::aodvgw::NearbyWifiPhy")
                .SetParent<YansWifiPhy>()
                .SetGroupName("AodvGateway")
                .template AddConstructor<Phy>()
                .AddAttribute("Predict",
                              "Whether the radio's position is worked out from its course "
                              "changes, and its gain and sensitivity are read once, instead of "
                              "all three being asked for at every frame.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&Phy::m_predict),
                              MakeBooleanChecker())
                .AddAttribute("Headroom",
                              "By how many dB the receiver may become more sensitive than it "
                              "is at the first frame.",
                              DoubleValue(0),
                              MakeDoubleAccessor(&Phy::m_headroom),
                              MakeDoubleChecker<double>(0));
        return tid;
    }

    void StartTx(Frame ppdu, More... more) override
    {
        if (const Ptr<Channel> channel = GetChannel(); !m_medium || !m_medium->Serves(*channel))
        {
            m_medium = Medium::Of(channel);
        }
        if (!m_medium->Prepare(*this))
        {
            YansWifiPhy::StartTx(ppdu, more...);
            return;
        }
        TraceSignal(*this, ppdu, 0);
        m_medium->Send(this, ppdu, GetTxPowerForTransmission(ppdu) + GetTxGain(), Spread(*ppdu));
    }

  private:
    void DoDispose() override
    {
        m_medium = nullptr;
        YansWifiPhy::DoDispose();
    }

    /// \return by how many dB the channel raises a receiver's sensitivity for a frame so wide
    static double Spread(const WifiPpdu& ppdu)
    {
        // It does so since 3.37, which is also when the frame became constant.
        constexpr bool SPREADS = std::is_same_v<Frame, Ptr<const WifiPpdu>>;
        return SPREADS ? 10 * std::log10(WidthOf(ppdu, 0) / 20.0) : 0;
    }

    /// From 3.42.
    template <typename Self>
    static auto TraceSignal(Self& self, const Frame& ppdu, int)
        -> decltype(self.m_signalTransmissionCb(ppdu, ppdu->GetTxVector()))
    {
        self.m_signalTransmissionCb(ppdu, ppdu->GetTxVector());
    }

    static void TraceSignal(Phy&, const Frame&, long)
    {
    }

    Ptr<Medium> m_medium;
    bool m_predict{false};
    double m_headroom{0};
};

template <typename... Parameters>
Phy<Parameters...> PhyWith(void (YansWifiPhy::*)(Parameters...));

using NearbyWifiPhy = decltype(PhyWith(&YansWifiPhy::StartTx));

NS_OBJECT_ENSURE_REGISTERED(NearbyWifiPhy);

/// A copy of a helper that makes our PHY. ns-3 leaves the factory to derived helpers.
class Retyped : public YansWifiPhyHelper
{
  public:
    explicit Retyped(const YansWifiPhyHelper& plain)
        : YansWifiPhyHelper(plain)
    {
        Only(Factories(*this, 0)).SetTypeId(NearbyWifiPhy::GetTypeId());
    }

  private:
    template <typename Self>
    static auto Factories(Self& self, int) -> decltype((self.m_phys))
    {
        return self.m_phys;
    }

    template <typename Self>
    static auto Factories(Self& self, long) -> decltype((self.m_phy))
    {
        return self.m_phy;
    }

    template <typename Held>
    static ObjectFactory& Only(Held& held)
    {
        // One for each link since 3.37, and Yans has one link.
        if constexpr (std::is_same_v<Held, ObjectFactory>)
        {
            return held;
        }
        else
        {
            return held.front();
        }
    }
};

} // namespace
} // namespace aodvgw::nearby

NearbyWifiPhyHelper::NearbyWifiPhyHelper()
    : NearbyWifiPhyHelper(YansWifiPhyHelper())
{
}

NearbyWifiPhyHelper::NearbyWifiPhyHelper(const YansWifiPhyHelper& plain)
    : YansWifiPhyHelper(aodvgw::nearby::Retyped(plain))
{
}

void
NearbyWifiPhyHelper::Trust(const std::type_info& model)
{
    aodvgw::nearby::Trust(model);
}

} // namespace ns3
