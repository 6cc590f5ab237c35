// SPDX-License-Identifier: GPL-2.0-only

// AodvGatewayStats where links cut packets up, join them or wrap them.

#include "aodv-gateway-stats-fixture.h"
#include "aodv-gateway-test-network.h"

#include "ns3/aodv-gateway-stats-tag.h"
#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::aodvgw::test
{

namespace
{

const std::string RADIOS = "/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/";

/// Shows that the radios did cut up or join what a case meant them to.
struct Frames
{
    Frames()
    {
        Config::ConnectWithoutContext(RADIOS + "Phy/PhyTxBegin",
                                      Lambda<Ptr<const Packet>, double>([this](auto frame, auto) {
                                          largest = std::max(largest, frame->GetSize());
                                          sentTogether += Now() == last;
                                          last = Now();
                                      }));
    }

    uint32_t largest{0};
    uint32_t sentTogether{0};
    Time last;
};

CASE(StatsFollowFragmentsOfEveryLayerThroughTunnelsAndMobileIp)
{
    for (const std::string forwarding : {"DefaultRoute", "Tunnel"})
    {
        for (const auto& [threshold, mtu] :
             {std::pair{400U, 2296U}, {65534U, 600U}, {256U, 600U}, {65534U, 2296U}})
        {
            t.Given(forwarding + ", frames of " + std::to_string(threshold) + ", MTU " +
                    std::to_string(mtu));
            Network net(Line(3), {{{"Forwarding", forwarding}}});
            net.AddInternet({2});
            net.AddHomeAgent(0);
            Config::Set(RADIOS + "RemoteStationManager/FragmentationThreshold",
                        UintegerValue(threshold));
            Config::Set(RADIOS + "Mtu", UintegerValue(mtu));
            const Frames frames;
            AodvGatewayStats stats;
            stats.InstallAll();
            // The wires' MTU is 1500.
            const UdpFlow up(net[0], net.host, net.hostAddress, {1, 10, 0.2, 1600});
            const UdpFlow down(net.host, net[0], net.Address(0), {7.1, 10, 0.2, 1600});
            uint32_t tagged = 0;
            Trace<const Ipv4Header&, Ptr<const Packet>, uint32_t>(
                net.host->GetObject<Ipv4>(),
                "LocalDeliver",
                [&](const auto&, auto packet, auto) {
                    DataTag tag;
                    tagged += packet->PeekPacketTag(tag) && tag.source == net.Address(0);
                });
            net.RunUntil(10);

            EXPECT(frames.largest, <=, std::min(threshold, mtu + 36));
            EXPECT(up.received, >=, 8U);
            EXPECT(down.received, >=, 8U);
            EXPECT_COUNTS(stats, 20, up.received + down.received);
            EXPECT(tagged, ==, up.received);
            // Two hops at 2 Mb/s.
            EXPECT(stats.GetDelayQuantile(0).value_or(Time()), >, MicroSeconds(2 * 1600 * 4));
            EXPECT(stats.GetDataBytes(), >, 2U * 1628 * stats.GetDelivered() - 1);
        }
    }
}

CASE(StatsTellApartThePacketsOfAnAggregate)
{
    for (const auto& [amsdu, ampdu] : {std::pair{3839U, 0U}, {0U, 65535U}, {3839U, 65535U}})
    {
        t.Given("A-MSDU " + std::to_string(amsdu) + ", A-MPDU " + std::to_string(ampdu));
        Options options;
        options.standard = "n";
        options.qos = true;
        Network net(Line(3), options);
        Config::Set(RADIOS + "Mac/BE_MaxAmsduSize", UintegerValue(amsdu));
        Config::Set(RADIOS + "Mac/BE_MaxAmpduSize", UintegerValue(ampdu));
        const Frames frames;
        AodvGatewayStats stats;
        stats.InstallAll();
        const UdpFlow opening(net[0], net[2], net.Address(2), {1, 5, 0.1, 300});
        const UdpFlow burst(net[0], net[2], net.Address(2), {2, 60, 1e-5, 300});
        net.RunUntil(3);

        EXPECT((frames.largest > 600), ==, (amsdu > 0));
        EXPECT(frames.sentTogether, >=, (ampdu > 0 ? 1U : 0U));
        EXPECT(burst.received, >=, 50U);
        EXPECT_COUNTS(stats, 65, opening.received + burst.received);
        EXPECT(stats.GetDuplicates(), ==, 0U);
    }
}

CASE(StatsCountEveryFragmentOfAControlMessage)
{
    Options options;
    options.silent = {0, 1};
    Network net(Line(2), options);
    Config::Set(RADIOS + "Mtu", UintegerValue(100));
    AodvGatewayStats stats;
    stats.InstallAll();
    At(0.5, [&] { net.Say(0, std::vector<uint8_t>(200)); });
    net.RunUntil(1);
    EXPECT(stats.GetControlPackets(), ==, 3U);
    EXPECT(stats.GetControlBytes(), ==, 3 * 20 + 8 + 200U);
}

CASE(StatsChangeNothingInASimulation)
{
    const auto simulate = [](bool isMeasured) {
        Options options;
        options.stack = Stack::BELOW_STATIC;
        options.stock = {3};
        Network net({{0, 0}, {1, 0.4}, {2, 0}, {1, -0.4}}, options);
        net.AddInternet({2});
        AodvGatewayStats stats;
        if (isMeasured)
        {
            stats.InstallAll();
        }
        std::ostringstream story;
        Config::ConnectWithoutContext(RADIOS + "Phy/PhyTxBegin",
                                      Lambda<Ptr<const Packet>, double>([&](auto frame, auto) {
                                          story << Now() << ' ' << frame->GetSize() << '\n';
                                      }));
        const TcpTransfer transfer(net[0], net.host, net.hostAddress, 30000);
        const UdpFlow flow(net[3], net[1], net.Address(1));
        At(1.3, [&] { net.SetLink(0, 1, false); });
        At(2, [&] { net.SetLink(0, 1, true); });
        net.RunUntil(6);
        story << transfer.received << ' ' << flow.received << net.Table(0) << net.Table(3);
        return story.str();
    };
    const std::string unmeasured = simulate(false);
    EXPECT(unmeasured.size(), >, 5000U);
    EXPECT((simulate(true) == unmeasured), ==, true);
}

} // namespace

} // namespace ns3::aodvgw::test
