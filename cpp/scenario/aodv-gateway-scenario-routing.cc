// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-routing.h"

#include "aodv-gateway-scenario-ns2-link.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"

namespace ns3::aodvgw::scenario
{

Routing::Routing(const Stage& stage)
    : m_stage(stage)
{
    static const Cause unresolved{"arp", Cause::EXACT};
    for (uint32_t node = 0; node < stage.manet.radios.GetN(); ++node)
    {
        if (const auto arp = stage.manet.radios.Get(node)->GetObject<Ns2Arp>())
        {
            arp->WatchDrops([&ledger = stage.ledger, node](const auto& packet) {
                ledger.Drop(packet, node, unresolved);
            });
        }
    }
}

void
Routing::SetUplink(uint32_t gateway, bool up)
{
    const auto ipv4 = m_stage.manet.gateways.Get(gateway)->GetObject<Ipv4>();
    if (up)
    {
        ipv4->SetUp(UPLINK_INTERFACE);
    }
    else
    {
        ipv4->SetDown(UPLINK_INTERFACE);
    }
}

/// The peers are not told, and their routes age as if the node were out of range. Told, ns-3's
/// AODV would never send a hello again, and static routing would take all nodes for neighbours.
void
Routing::SetRadio(uint32_t node, bool up)
{
    const auto ipv4 = m_stage.manet.all.Get(node)->GetObject<Ipv4L3Protocol>();
    const auto interface = ipv4->GetInterface(RADIO_INTERFACE);
    up ? interface->SetUp() : interface->SetDown();
}

void
Routing::Discard(uint32_t node) const
{
    if (const auto arp = m_stage.manet.radios.Get(node)->GetObject<Ns2Arp>())
    {
        arp->Empty([&](const auto& packet) { m_stage.ledger.Drop(packet, node, NODE_OFF); });
    }
}

Ipv4Address
Routing::AddressUpload(uint32_t /* mobile */, Ipv4Address host) const
{
    return host;
}

void
Routing::SearchBuffers() const
{
    for (uint32_t node = 0; node < m_stage.manet.radios.GetN(); ++node)
    {
        if (const auto arp = m_stage.manet.radios.Get(node)->GetObject<Ns2Arp>())
        {
            arp->Empty([this](const auto& packet) { m_stage.ledger.Find(packet); });
        }
    }
}

uint64_t
Routing::GetHandoffs() const
{
    return 0;
}

void
Routing::InstallStack(const Ipv4RoutingHelper& routing, const NodeContainer& nodes) const
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    constexpr int64_t STREAMS_PER_NODE = 10;
    stack.AssignStreams(nodes, STACK + STREAMS_PER_NODE * nodes.Get(0)->GetId());
}

void
Routing::OnReceive(uint32_t /* node */,
                   const Ledger::PacketPtr& /* packet */,
                   uint32_t /* interface */) const
{
}

void
Routing::NoteLoop(uint32_t node, const Ledger::PacketPtr& packet, uint32_t interface) const
{
    static const Cause loop{"loop", Cause::EXACT};
    DataTag tag;
    if (interface == RADIO_INTERFACE && packet->PeekPacketTag(tag) &&
        tag.source == Manet::GetAddress(node))
    {
        m_stage.ledger.Drop(packet, node, loop);
    }
}

} // namespace ns3::aodvgw::scenario
