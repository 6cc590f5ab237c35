// SPDX-License-Identifier: GPL-2.0-only

// Standing in for ns-3's AODV, and working beside it.

#include "aodv-gateway-test-case.h"
#include "aodv-gateway-test-network.h"

#include "ns3/string.h"

namespace ns3::aodvgw::test
{

namespace
{

Options
Mixed(uint32_t stockNodes, const char* hellos)
{
    Options options{{{"EnableHello", hellos}}};
    for (uint32_t node = 0; stockNodes >> node != 0; node++)
    {
        if (stockNodes >> node & 1)
        {
            options.stock.insert(node);
        }
    }
    return options;
}

CASE(EveryAttributeOfStockAodvIsAccepted)
{
    const TypeId stock = TypeId::LookupByName("ns3::aodv::RoutingProtocol");
    EXPECT(stock.GetAttributeN(), >, 20U);
    for (size_t i = 0; i < stock.GetAttributeN(); i++)
    {
        const auto theirs = stock.GetAttribute(i);
        t.Given(theirs.name);
        TypeId::AttributeInformation ours;
        EXPECT(RoutingProtocol::GetTypeId().LookupAttributeByName(theirs.name, &ours), ==, true);
        AodvGatewayHelper helper;
        helper.Set(theirs.name, *theirs.initialValue);
        EXPECT(ours.initialValue->SerializeToString(ours.checker),
               ==,
               theirs.initialValue->SerializeToString(theirs.checker));
    }
}

CASE(EitherKindIsSourceRelayAndDestinationForTheOther)
{
    for (uint32_t stock = 0; stock < 15; stock++)
    {
        for (const char* hellos : {"true", "false"})
        {
            t.Given("stock nodes " + std::to_string(stock) + " in binary, hellos " + hellos);
            Network net(Line(4), Mixed(stock, hellos));
            // ns-3's AODV loses packets to ARP while a route is new, so only later ones count.
            UdpFlow opening(net[0], net[3], net.Address(3), {1, 10, 0.5});
            UdpFlow forth(net[0], net[3], net.Address(3), {6, 10});
            UdpFlow turning(net[3], net[0], net.Address(0), {7.2, 4, 0.5});
            UdpFlow back(net[3], net[0], net.Address(0), {9.2, 10});
            net.RunUntil(11);
            EXPECT(forth.received, ==, 10U);
            EXPECT(back.received, ==, 10U);
            EXPECT(net.drops[DropReason::MALFORMED], ==, 0U);
        }
    }
}

CASE(EitherKindActsOnTheOthersErrors)
{
    // Source 0 sends through 1. The destination then moves to where only 3 reaches it.
    for (uint32_t stock : {0b0001, 0b0010})
    {
        t.Given(stock == 1 ? "stock source" : "stock relay");
        Network net({{0, 0}, {1, 0}, {2, 0}, {-1, 0}}, Mixed(stock, "false"));
        UdpFlow before(net[0], net[2], net.Address(2), {1, 50});
        UdpFlow after(net[0], net[2], net.Address(2), {6});
        net.RunUntil(3.05);
        EXPECT(before.received, >, 10U);
        net.MoveTo(2, -2, 0);
        net.RunUntil(9);
        EXPECT(after.received, ==, 20U);
    }
}

CASE(EitherKindLearnsANeighbourFromItsHellos)
{
    Network net(Line(2), Mixed(0b10, "true"));
    net.RunUntil(3);
    EXPECT_CONTAINS(net.Table(0), "\n10.1.0.2");
    EXPECT_CONTAINS(net.Table(1), "\n10.1.0.1");
    UdpFlow flow(net[0], net[1], net.Address(1), {3});
    net.RunUntil(6);
    EXPECT(flow.received, ==, 20U);
    EXPECT(net.Sent(MessageKind::RREQ), ==, 0U);
}

} // namespace

} // namespace ns3::aodvgw::test
