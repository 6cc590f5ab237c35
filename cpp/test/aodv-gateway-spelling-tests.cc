// SPDX-License-Identifier: GPL-2.0-only

// Attributes that are set from text.

#include "aodv-gateway-test-case.h"

#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/config.h"
#include "ns3/string.h"

#include <array>
#include <cstdlib>

namespace ns3::aodvgw::test
{

namespace
{

std::string
Read(Ptr<RoutingProtocol> protocol, const std::string& name)
{
    StringValue text;
    protocol->GetAttribute(name, text);
    protocol->Dispose();
    return text.Get();
}

CASE(AttributesTakeEverydaySpellings)
{
    const std::vector<std::array<std::string, 3>> spellings{
        {"EnableHello", "False", "false"},
        {"AdvertisementZone", "2.0", "2"},
        {"RadioRange", "0.3 km", "300"},
        {"MaxQueueLen", "32p", "32"},
        {"HomeAgent", " 10.0.0.1", "10.0.0.1"},
        {"MaxQueueTime", "2 minutes", TimeValue(Seconds(120)).SerializeToString(nullptr)},
    };
    for (const auto& [name, typed, expected] : spellings)
    {
        t.Given(name);
        const auto protocol = CreateObject<RoutingProtocol>();
        protocol->SetAttribute(name, StringValue(typed));
        EXPECT(Read(protocol, name), ==, expected);

        Config::SetDefault("ns3::aodvgw::RoutingProtocol::" + name, StringValue(typed));
        EXPECT(Read(CreateObject<RoutingProtocol>(), name), ==, expected);
    }
}

CASE(TimesMeanWhatTheyMeanInNs3)
{
    const auto protocol = CreateObject<RoutingProtocol>();
    for (const char* text :
         {"3", "0.25s", "300ms", "1500us", "+2e+09ns", "4e12ps", "1.5min", "2h", "1d", "0.03125y"})
    {
        t.Given(text);
        TimeValue read;
        protocol->SetAttribute("MaxQueueTime", StringValue(text));
        protocol->GetAttribute("MaxQueueTime", read);
        EXPECT(read.Get(), ==, Time(text));
    }
    protocol->Dispose();
}

CASE(TextThatIsNoValueStopsTheProgramWithTheCause)
{
    const auto [errors, endedWell] = InChild(
        [] { CreateObject<RoutingProtocol>()->SetAttribute("Hysteresis", StringValue("0,5")); });
    EXPECT(endedWell, ==, false);
    EXPECT_CONTAINS(errors, "comma");
    EXPECT_CONTAINS(errors, "from 0 to 100");
}

CASE(AFailSafeCallerHearsOfTextThatIsNoValue)
{
    const auto [errors, endedWell] = InChild([] {
        const auto protocol = CreateObject<RoutingProtocol>();
        // ns-3's own parser reads this as no time at all.
        if (protocol->SetAttributeFailSafe("MaxQueueTime", StringValue("ms")))
        {
            std::abort();
        }
    });
    EXPECT(endedWell, ==, true);
    EXPECT_CONTAINS(errors, "MaxQueueTime cannot be \"ms\"");
}

} // namespace

} // namespace ns3::aodvgw::test
