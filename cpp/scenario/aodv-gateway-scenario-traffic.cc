// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-traffic.h"

#include "ns3-aodv-gateway/src/bridge/scenario.rs.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

#include <cmath>

namespace ns3::aodvgw::scenario
{

namespace
{

Ptr<Node>
NodeOf(const Stage& stage, const EndPoint& end)
{
    return end.wired ? stage.wired.GetHost(end.index).device->GetNode()
                     : stage.manet.mobiles.Get(end.index);
}

InetSocketAddress
AnyAddress(uint16_t port)
{
    return InetSocketAddress(Ipv4Address::GetAny(), port);
}

void
Discard(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
    }
}

/// Constant bit rate. Unlike ns-3's applications it counts the packets that its socket refuses.
class UdpFlow : public FlowDriver
{
  public:
    UdpFlow(const Stage& stage, const Routing& routing, uint32_t index, FlowCounts& counts)
        : FlowDriver(stage, index, counts),
          m_routing(routing),
          m_socket(Socket::CreateSocket(m_source, UdpSocketFactory::GetTypeId()))
    {
        m_socket->Bind(AnyAddress(m_port));
        // Without a listener each packet would be answered by ICMP. The first flow to a node
        // binds the port; the others fail to, which is as good.
        const auto sink = Socket::CreateSocket(m_sink, UdpSocketFactory::GetTypeId());
        sink->Bind(AnyAddress(UDP_SINK_PORT));
        sink->SetRecvCallback(MakeCallback(&Discard));
    }

    void OnSent() override
    {
    }

    void OnDelivered(Time age) override
    {
        FlowDriver::OnDelivered(age);
        m_counts.bytes += m_plan.traffic.packet_size;
    }

  private:
    void Start() override
    {
        if (Simulator::Now() >= m_stop)
        {
            return;
        }
        m_counts.generated += IsMeasuring() ? 1 : 0;
        const Ipv4Address to = m_flow.to.wired
                                   ? m_routing.AddressUpload(m_flow.from.index, m_destination)
                                   : m_destination;
        m_socket->SendTo(Create<Packet>(m_plan.traffic.packet_size),
                         0,
                         InetSocketAddress(to, UDP_SINK_PORT));
        Simulator::Schedule(Seconds(m_plan.traffic.packet_interval), &UdpFlow::Start, this);
    }

    const Routing& m_routing;
    Ptr<Socket> m_socket;
};

/// A bulk transfer. Unlike ns-3's application it keeps trying until it has a connection.
class TcpFlow : public FlowDriver
{
  public:
    TcpFlow(const Stage& stage, uint32_t index, FlowCounts& counts)
        : FlowDriver(stage, index, counts),
          m_unsent(m_plan.traffic.transfer_size > 0 ? m_plan.traffic.transfer_size : UINT64_MAX)
    {
        const auto listener = Socket::CreateSocket(m_sink, TcpSocketFactory::GetTypeId());
        listener->Bind(AnyAddress(m_port));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&TcpFlow::OnAccept, this));
    }

    void OnSent() override
    {
        ++m_counts.generated;
    }

  private:
    void Start() override
    {
        m_socket = Socket::CreateSocket(m_source, TcpSocketFactory::GetTypeId());
        m_socket->Bind(AnyAddress(m_port));
        m_socket->SetConnectCallback(MakeCallback(&TcpFlow::OnConnect, this),
                                     MakeCallback(&TcpFlow::OnTimeout, this));
        Connect();
    }

    /// It fails at once while a proactive routing has no route.
    void Connect()
    {
        if (Simulator::Now() < m_stop &&
            m_socket->Connect(InetSocketAddress(m_destination, m_port)) != 0)
        {
            Simulator::Schedule(Seconds(1), &TcpFlow::Connect, this);
        }
    }

    void OnTimeout(Ptr<Socket> /* socket */)
    {
        Simulator::Schedule(Seconds(1), &TcpFlow::Start, this);
    }

    void OnConnect(Ptr<Socket> socket)
    {
        socket->SetSendCallback(MakeCallback(&TcpFlow::Fill, this));
        Fill(socket, 0);
    }

    void Fill(Ptr<Socket> socket, uint32_t /* room */)
    {
        while (m_unsent > 0 && Simulator::Now() < m_stop)
        {
            const auto size =
                static_cast<uint32_t>(std::min<uint64_t>(m_unsent, m_plan.traffic.packet_size));
            if (socket->GetTxAvailable() < size || socket->Send(Create<Packet>(size)) < 0)
            {
                return;
            }
            m_unsent -= size;
        }
    }

    void OnAccept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&TcpFlow::OnReceive, this));
    }

    void OnReceive(Ptr<Socket> socket)
    {
        for (auto data = socket->Recv(); data && data->GetSize() > 0; data = socket->Recv())
        {
            const double now = Simulator::Now().GetSeconds();
            m_received += data->GetSize();
            m_counts.bytes += IsMeasuring() ? data->GetSize() : 0;
            // What the socket had buffered still flows after the stop.
            m_counts.stop = std::max(m_counts.stop, now);
            if (m_received == m_plan.traffic.transfer_size)
            {
                m_counts.completed = now;
            }
        }
    }

    Ptr<Socket> m_socket;
    uint64_t m_unsent;
    uint64_t m_received{0};
};

} // namespace

std::unique_ptr<FlowDriver>
FlowDriver::Make(const Stage& stage, const Routing& routing, uint32_t index, FlowCounts& counts)
{
    if (stage.plan.traffic.flows[index].tcp)
    {
        return std::make_unique<TcpFlow>(stage, index, counts);
    }
    return std::make_unique<UdpFlow>(stage, routing, index, counts);
}

FlowDriver::FlowDriver(const Stage& stage, uint32_t index, FlowCounts& counts)
    : m_plan(stage.plan),
      m_flow(stage.plan.traffic.flows[index]),
      m_counts(counts),
      m_port(FIRST_FLOW_PORT + index),
      m_source(NodeOf(stage, m_flow.from)),
      m_sink(NodeOf(stage, m_flow.to)),
      m_destination(m_flow.to.wired ? stage.wired.GetHost(m_flow.to.index).address
                                    : Manet::GetAddress(m_flow.to.index)),
      m_stop(Seconds(m_flow.stop))
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(TRAFFIC + index);
    counts.start = m_flow.start + random->GetValue(0, m_flow.spread);
    counts.stop = m_flow.stop;
    counts.completed = std::nan("");
    Simulator::ScheduleWithContext(GetSourceId(), Seconds(counts.start), &FlowDriver::Start, this);
}

uint32_t
FlowDriver::GetSourceId() const
{
    return m_source->GetId();
}

void
FlowDriver::OnDelivered(Time age)
{
    ++m_counts.delivered.packets;
    m_counts.delivered.seconds += age.GetSeconds();
}

bool
FlowDriver::IsMeasuring() const
{
    return Simulator::Now() >= Seconds(m_plan.warm_up);
}

} // namespace ns3::aodvgw::scenario
