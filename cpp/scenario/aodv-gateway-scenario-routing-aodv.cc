// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-attributes.h"
#include "aodv-gateway-scenario-routing.h"
#include "aodv-gateway-scenario-traffic.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/aodv-gateway-stats-mac.h"
#include "ns3/aodv-helper.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/string.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/udp-socket-factory.h"

#include <limits>

namespace ns3::aodvgw::scenario
{

/// ns-3's AODV has neither an accessor nor a trace for its send buffer. An explicit
/// instantiation may name a private member, and this one hands it out.
aodv::RequestQueue& SendBufferOf(aodv::RoutingProtocol& protocol);

template <aodv::RequestQueue aodv::RoutingProtocol::*Member>
struct SendBufferAccess
{
    friend aodv::RequestQueue& SendBufferOf(aodv::RoutingProtocol& protocol)
    {
        return protocol.*Member;
    }
};

template struct SendBufferAccess<&aodv::RoutingProtocol::m_queue>;

namespace
{

/**
 * ns-3's AODV, which knows no gateways. Each upload is addressed to the nearest working one,
 * chosen from true positions, where a relay puts it on the uplink.
 *
 * The uplink is no IP interface of the gateway, since AODV would claim it.
 */
class AodvRouting : public Routing
{
  public:
    using Routing::Routing;

    void Install() override
    {
        const Manet& manet = m_stage.manet;
        AodvHelper helper;
        for (const Setting& attribute : m_stage.plan.attributes)
        {
            const std::string name(attribute.name);
            TypeId::AttributeInformation shared;
            if (IsModuleAttribute(attribute) &&
                aodv::RoutingProtocol::GetTypeId().LookupAttributeByName(name, &shared))
            {
                helper.Set(name, StringValue(std::string(attribute.value)));
            }
        }
        InstallStack(helper, manet.all);
        manet.AssignAddresses(m_stage.wired.GetSenders());
        helper.AssignStreams(manet.all, ROUTING);

        for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
        {
            const auto relay =
                Socket::CreateSocket(manet.gateways.Get(i), UdpSocketFactory::GetTypeId());
            relay->Bind(InetSocketAddress(Ipv4Address::GetAny(), UDP_SINK_PORT));
            relay->SetRecvCallback(MakeBoundCallback(&Relay, this, i));
            m_stage.stats.AddRelay(manet.gateways.Get(i));
        }
    }

    void SetUplink(uint32_t /* gateway */, bool /* up */) override
    {
    }

    Ipv4Address AddressUpload(uint32_t mobile, Ipv4Address /* host */) const override
    {
        return Manet::GetAddress(Nearest(mobile));
    }

    /// Looking into AODV's table would age its routes, so the next hop stays unknown.
    Way GetWay(uint32_t mobile) const override
    {
        return {static_cast<int32_t>(Nearest(mobile)), -1};
    }

    /// A gateway costs its distance.
    std::vector<Option> GetOptions(uint32_t mobile) const override
    {
        const uint32_t first = m_stage.manet.mobiles.GetN();
        const uint32_t nearest = Nearest(mobile);
        const Vector here = m_stage.movers[mobile].GetPosition();
        std::vector<Option> options;
        for (uint32_t i = first; i < m_stage.movers.size(); ++i)
        {
            if (m_stage.wired.IsUp(i - first))
            {
                const double metres = CalculateDistance(here, m_stage.movers[i].GetPosition());
                options.push_back({{static_cast<int32_t>(i), -1}, 0, metres, i == nearest});
            }
        }
        return options;
    }

    void OnReceive(uint32_t node,
                   const Ledger::PacketPtr& packet,
                   uint32_t interface) const override
    {
        NoteLoop(node, packet, interface);
        // The buffer, which packets enter by the loopback, silently turns away a retransmitted
        // segment whose original it still holds. One that it took is seen again, which undoes this.
        static const Cause turnedAway{"send_buffer", Cause::VAGUE};
        DataTag tag;
        if (interface != 0 || !packet->PeekPacketTag(tag))
        {
            return;
        }
        if (const FlowKind kind = m_stage.plan.traffic.flows[tag.sourcePort - FIRST_FLOW_PORT].kind;
            kind == FlowKind::Tcp || kind == FlowKind::Fetch)
        {
            m_stage.ledger.Drop(packet, node, turnedAway);
        }
    }

    void Discard(uint32_t node) const override
    {
        Routing::Discard(node);
        EmptyBuffer(node, [&](const auto& packet) { m_stage.ledger.Drop(packet, node, NODE_OFF); });
    }

    void SearchBuffers() const override
    {
        Routing::SearchBuffers();
        for (uint32_t i = 0; i < m_stage.manet.all.GetN(); ++i)
        {
            EmptyBuffer(i, [this](const auto& packet) { m_stage.ledger.Find(packet); });
        }
    }

  private:
    void EmptyBuffer(uint32_t node, const PacketVisitor& visit) const
    {
        const NodeContainer& nodes = m_stage.manet.all;
        auto& buffer = SendBufferOf(*nodes.Get(node)->GetObject<aodv::RoutingProtocol>());
        aodv::QueueEntry entry;
        for (uint32_t to = 0; to < nodes.GetN() && buffer.GetSize() > 0; ++to)
        {
            while (buffer.Dequeue(Manet::GetAddress(to), entry))
            {
                visit(entry.GetPacket());
            }
        }
    }

    /// \return The index of the nearest working gateway, or of the first if none works.
    uint32_t Nearest(uint32_t mobile) const
    {
        const uint32_t first = m_stage.manet.mobiles.GetN();
        const Vector here = m_stage.movers[mobile].GetPosition();
        std::pair nearest{std::numeric_limits<double>::infinity(), first};
        for (uint32_t i = first; i < m_stage.movers.size(); ++i)
        {
            if (m_stage.wired.IsUp(i - first))
            {
                nearest = std::min(nearest,
                                   {CalculateDistance(here, m_stage.movers[i].GetPosition()), i});
            }
        }
        return nearest.second;
    }

    static void Relay(AodvRouting* self, uint32_t gateway, Ptr<Socket> socket)
    {
        Address from;
        while (const auto packet = socket->RecvFrom(from))
        {
            if (self->m_stage.wired.IsUp(gateway))
            {
                self->PassOn(packet, InetSocketAddress::ConvertFrom(from), gateway);
            }
            else
            {
                self->m_stage.ledger.Drop(packet, socket->GetNode()->GetId(), UPLINK_DOWN);
            }
        }
    }

    void PassOn(Ptr<Packet> packet, const InetSocketAddress& source, uint32_t gateway) const
    {
        const Flow& flow = m_stage.plan.traffic.flows[source.GetPort() - FIRST_FLOW_PORT];
        UdpHeader udp;
        udp.SetSourcePort(source.GetPort());
        udp.SetDestinationPort(UDP_SINK_PORT);
        packet->AddHeader(udp);

        Ipv4Header ip;
        ip.SetSource(source.GetIpv4());
        ip.SetDestination(m_stage.wired.GetHost(flow.to.index).address);
        ip.SetProtocol(UdpL4Protocol::PROT_NUMBER);
        ip.SetPayloadSize(packet->GetSize());
        ip.SetTtl(64);
        ip.EnableChecksum();
        packet->AddHeader(ip);

        const auto uplink = m_stage.wired.GetUplink(gateway).device;
        uplink->Send(packet, uplink->GetBroadcast(), Ipv4L3Protocol::PROT_NUMBER);
    }
};

} // namespace

std::unique_ptr<Routing>
MakeAodvRouting(const Stage& stage)
{
    return std::make_unique<AodvRouting>(stage);
}

} // namespace ns3::aodvgw::scenario
