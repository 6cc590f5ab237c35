// SPDX-License-Identifier: GPL-2.0-only

// The files of AodvGatewayStats, in studies whose networks it has to find by itself.

#include "aodv-gateway-stats-fixture.h"
#include "aodv-gateway-test-network.h"

#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/aodv-gateway-stats-goodput.h"
#include "ns3/names.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <fstream>

namespace ns3::aodvgw::test
{

namespace
{

using Row = std::map<std::string, std::string>;

struct Table
{
    explicit Table(const std::string& path)
    {
        std::ifstream file(path);
        std::vector<std::string> names;
        for (std::string line; std::getline(file, line);)
        {
            std::vector<std::string> cells;
            std::istringstream stream(line + ',');
            for (std::string cell; std::getline(stream, cell, ',');)
            {
                cells.push_back(cell);
            }
            if (names.empty())
            {
                names = cells;
                continue;
            }
            Row& row = rows.emplace_back();
            for (size_t i = 0; i < names.size(); ++i)
            {
                row[names[i]] = cells.at(i);
            }
        }
    }

    /// \return The rows that have all these cells.
    uint64_t Count(const Row& cells) const
    {
        return std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
            return std::includes(row.begin(), row.end(), cells.begin(), cells.end());
        });
    }

    uint64_t Sum(const std::string& column) const
    {
        uint64_t sum = 0;
        for (const Row& row : rows)
        {
            sum += std::stoull(row.at(column));
        }
        return sum;
    }

    std::vector<Row> rows;
};

/// A helper that writes both files.
struct Recorded : AodvGatewayStats
{
    explicit Recorded(Case& t, const std::string& name = "all")
        : packets(t.TempFile(name + "-packets.csv")),
          series(t.TempFile(name + "-series.csv"))
    {
        WritePackets(packets);
        WriteSeries(series, Seconds(0.5));
    }

    /// \return The packets and the series.
    std::pair<Table, Table> Check(Case& t)
    {
        Close();
        const Table rows(packets);
        const Table intervals(series);
        EXPECT(rows.rows.size(), ==, GetGenerated());
        EXPECT(rows.Count({{"fate", "delivered"}}), ==, GetDelivered());
        EXPECT(intervals.Sum("generated"), ==, GetGenerated());
        EXPECT(intervals.Sum("delivered"), ==, GetDelivered());
        EXPECT(intervals.Sum("received"), ==, GetDelivered());
        EXPECT(intervals.Sum("dropped"), ==, rows.rows.size() - rows.Count({{"lost_at", ""}}));
        EXPECT(intervals.Sum("control_packets"), ==, GetControlPackets());
        EXPECT(intervals.Sum("control_bytes"), ==, GetControlBytes());
        return {rows, intervals};
    }

    std::string packets;
    std::string series;
};

CASE(StatsWriteFilesThatAddUpUnderEveryRouting)
{
    for (const std::string& routing : ROUTINGS)
    {
        t.Given(routing);
        Recorded all(t);
        all.InstallAll();
        const Lan lan(routing);
        Recorded late(t, "late");
        late.Install(lan[1]);
        late.SetStartTime(Seconds(7.25));
        const UdpFlow there(lan[0], lan[1], Lan::Address(1), {0.5, 100, 0.1, 100});
        const UdpFlow back(lan[1], lan[0], Lan::Address(0), {7, 10, 0.1, 200});
        At(9.95, [&] { lan.Ip(1)->SetDown(1); });
        RunUntil(11);

        const auto [packets, series] = all.Check(t);
        EXPECT(packets.Count({{"path", "n0 n1"}, {"fate", "delivered"}}), ==, there.received);
        EXPECT(packets.Count({{"fate", "interface_down"}, {"lost_at", "n1"}}), ==, 5U);
        EXPECT(packets.Count({{"fate", "no_route"}, {"lost_at", "n0"}}), ==, all.GetRefused());
        EXPECT(series.Sum("received_bytes"), ==, 100 * there.received + 200 * back.received);
        EXPECT(series.rows.size(), ==, 22U);
        const auto [own, ownSeries] = late.Check(t);
        EXPECT(own.Count({{"path", "n1 n0"}, {"destination", "10.7.0.1"}}), ==, 7U);
        EXPECT(ownSeries.rows.at(0).at("time_s"), ==, "7.25");
    }
}

CASE(StatsFindGatewaysPathsLossesAndGoodputByThemselves)
{
    Network net(Line(3), {{{"Nat", "true"}}});
    net.AddInternet({2});
    Names::Add("exit", net[2]);
    Recorded stats(t);
    stats.InstallAll();
    const UdpFlow up(net[0], net.host, net.hostAddress, {1, 30, 0.1, 300});
    const TcpTransfer transfer(net[1], net.host, net.hostAddress, 60000);
    // For a while TCP gets no acknowledgements, so that segments arrive twice.
    net.Protocol(2)->SetDataFilter([&](auto, const Ipv4Header& header) {
        return header.GetSource() != net.hostAddress || Now() < Seconds(1.2) || Now() > Seconds(2);
    });
    uint32_t relayed = 0;
    net.Protocol(1)->SetDataFilter([&](auto, auto) { return ++relayed > 4; });
    net.RunUntil(12);

    const auto [packets, series] = stats.Check(t);
    Names::Clear();
    EXPECT(transfer.received, ==, 60000U);
    EXPECT(series.Sum("received_bytes"), ==, 60000 + 300 * up.received);
    uint64_t arrived = 0;
    for (const Row& row : packets.rows)
    {
        arrived += row.at("fate") == "delivered" ? std::stoull(row.at("bytes")) : 0;
    }
    EXPECT(arrived, >, series.Sum("received_bytes"));
    EXPECT(packets.Count({{"path", "n0 n1 exit n3 n4"}, {"gateway", "exit"}}), ==, up.received);
    EXPECT(series.Sum("exit_outbound"), ==, stats.GetDelivered());
    EXPECT(packets.Count({{"fate", "unaccounted"}}), ==, 0U);
    EXPECT(packets.Count({{"fate", "filtered"}, {"path", "n0 n1"}, {"lost_at", "n1"}}), ==, 4U);
}

CASE(StatsCloseTheirFilesWhenTheSimulatorIsDestroyed)
{
    std::vector<uint64_t> dropped;
    for (const bool isClosed : {true, false})
    {
        Recorded stats(t);
        {
            Options options;
            options.queueDisc = false;
            Network net(Line(2), options);
            net.AddInternet({1});
            stats.InstallAll();
            const UdpFlow flood(net[0], net.host, net.hostAddress, {1, 2000, 0.0005, 1000});
            net.RunUntil(1.6);
            if (isClosed)
            {
                stats.Close();
            }
        }
        // What is still queued is not taken for dropped as the queues are destroyed.
        const Table packets = stats.Check(t).first;
        EXPECT(packets.Count({{"fate", "unaccounted"}}), >, 100U);
        EXPECT(packets.Count({{"fate", "mac_queue_full"}, {"lost_at", "n0"}}), >, 0U);
        dropped.push_back(packets.rows.size() - packets.Count({{"lost_at", ""}}));
    }
    EXPECT(dropped[0], ==, dropped[1]);
}

bool
Swallow(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&)
{
    return true;
}

CASE(StatsWriteOffWhatVanishesAndLetASimulationEnd)
{
    const Lan lan("static", 3);
    Recorded stats(t);
    stats.InstallAll();
    stats.SetPatience(Seconds(1));
    stats.AddGateway(lan[0], 1);
    const UdpFlow flow(lan[0], lan[1], Lan::Address(1), {1, 600, 0.01, 100});
    At(1.995, [&] { lan[1]->GetDevice(1)->SetReceiveCallback(MakeCallback(&Swallow)); });
    Simulator::Run();

    // Those that vanished were written down as the run went on, but for the stream's buffer.
    std::ifstream early(stats.packets, std::ios::ate);
    EXPECT(static_cast<int64_t>(early.tellg()), >, 20000);
    const auto [packets, series] = stats.Check(t);
    EXPECT(packets.Count({{"fate", "unaccounted"}, {"path", "n0"}}), ==, 500U);
    EXPECT(series.Sum("n0_outbound"), ==, 600U);
}

CASE(StatsSayWhyAFileFailed)
{
    const auto failure = [](const std::function<void()>& action) -> std::string {
        try
        {
            action();
        }
        catch (const std::exception& error)
        {
            return error.what();
        }
        return "";
    };
    const auto [said, isNormal] = InChild([] {
        const Lan lan("static");
        AodvGatewayStats stats;
        stats.InstallAll();
        stats.WritePackets("/dev/full");
        RunUntil(1);
    });
    EXPECT_CONTAINS(said, "cannot write /dev/full: No space left");
    EXPECT(isNormal, ==, false);

    const Lan lan("static");
    Recorded stats(t);
    EXPECT_CONTAINS(failure([&] { stats.WriteSeries(stats.packets); }), "cannot both go to");
    EXPECT_CONTAINS(failure([&] { stats.WriteSeries(stats.packets + "/x"); }), "/x: Not a dir");
    stats.WriteSeries("/dev/full");
    const std::string atClose = failure([&] { stats.Close(); });
    EXPECT_CONTAINS(atClose, "/dev/full: No space left");
}

CASE(GoodputCountsEachByteOfAConnectionOnce)
{
    TcpArrivals arrivals;
    const auto add = [&](uint32_t sequence, uint32_t size, bool isSyn = false) {
        return arrivals.Add(Ipv4Header(), {1, 2, size, sequence, isSyn});
    };
    std::vector<uint32_t> fresh;
    for (const auto& [sequence, size] :
         std::vector<std::pair<uint32_t, uint32_t>>{{UINT32_MAX - 49, 100},
                                                    {150, 100},
                                                    {150, 100},
                                                    {0, 300},
                                                    {UINT32_MAX - 59, 20}})
    {
        fresh.push_back(add(sequence, size));
    }
    // A new connection between the same ports.
    fresh.push_back(add(0, 0, true));
    fresh.push_back(add(1, 100));
    EXPECT((fresh == std::vector<uint32_t>{100, 100, 0, 150, 10, 0, 100}), ==, true);
    Simulator::Destroy();
}

} // namespace

} // namespace ns3::aodvgw::test
