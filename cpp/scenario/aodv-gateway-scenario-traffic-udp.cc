// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-keepalive.h"
#include "aodv-gateway-scenario-traffic.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

#include <array>
#include <utility>

namespace ns3::aodvgw::scenario
{

namespace
{

/// Seconds by which a node behind a NAT asks for a flow before that is due.
constexpr double HEAD_START = 1;
/// Seconds between its requests while data come, the least that RFC 8085 allows.
constexpr double REFRESH = 15;
/// Shorter than any echo.
constexpr uint32_t REQUEST_SIZE = 1;

/// Constant bit rate. Unlike ns-3's applications it counts the packets that its socket refuses.
class PacedFlow : public FlowDriver
{
  public:
    void OnSent() override
    {
    }

    void OnDelivered(Time age) override
    {
        FlowDriver::OnDelivered(age);
        CountBytes(m_plan.traffic.packet_size);
    }

  protected:
    explicit PacedFlow(const Parts& parts)
        : FlowDriver(parts),
          m_interval(Seconds(m_plan.traffic.packet_interval)),
          m_socket(Open(m_source, m_port)),
          m_keepalive(Max(Seconds(m_plan.traffic.keepalive), m_interval * int64_t{2}),
                      Seconds(REFRESH),
                      m_stop,
                      [this] { Ask(); })
    {
        m_socket->SetRecvCallback(MakeCallback(&PacedFlow::ReadAtSource, this));
        if (IsPulled() && m_counts.start < m_flow.stop)
        {
            Simulator::ScheduleWithContext(m_sink->GetId(),
                                           Seconds(std::max(m_counts.start - HEAD_START, 0.0)),
                                           &PacedFlow::BeginToAsk,
                                           this);
        }
    }

    /// Gives the sink a socket on the flow's own port.
    void OpenSink()
    {
        m_sinkSocket = Open(m_sink, m_port);
        m_sinkSocket->SetRecvCallback(MakeCallback(&PacedFlow::ReadAtSink, this));
    }

    /// \return Where the sink was last heard from, if it is behind a NAT, or else \p usual. Until
    /// it has been heard, its packets are lost like those for any other address in the MANET.
    Address GetSink(const InetSocketAddress& usual) const
    {
        return m_mapped.value_or(usual);
    }

    virtual void OnRequest(const Packet& /* request */, const Address& /* from */)
    {
    }

    virtual void OnReply(const Packet& /* reply */)
    {
    }

    static Ptr<Socket> Open(Ptr<Node> node, uint16_t port)
    {
        const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        socket->Bind(AnyAddress(port));
        return socket;
    }

    void Send(Ptr<Socket> socket, Ptr<Packet> packet, const Address& to)
    {
        m_counts.generated += IsMeasuring() ? 1 : 0;
        Announce();
        socket->SendTo(packet, 0, to);
    }

    /// Sends the packet that is due \p beat intervals after the start.
    virtual void OnBeat(uint32_t beat) = 0;

    Time m_interval;
    Ptr<Socket> m_socket;
    Ptr<Socket> m_sinkSocket;

  private:
    void BeginToAsk()
    {
        m_keepalive.Start();
        Ask();
    }

    void Ask()
    {
        if (m_presence.IsOn(m_sink->GetId()))
        {
            const auto request = Create<Packet>(REQUEST_SIZE);
            AodvGatewayStats::Ignore(request);
            m_counts.keepalives += IsMeasuring() ? 1 : 0;
            m_sinkSocket->SendTo(request, 0, InetSocketAddress(m_origin, m_port));
        }
    }

    void ReadAtSource(Ptr<Socket> socket)
    {
        Address from;
        while (const auto packet = socket->RecvFrom(from))
        {
            if (IsPulled())
            {
                m_mapped = from;
            }
            if (packet->GetSize() > REQUEST_SIZE)
            {
                OnReply(*packet);
            }
        }
    }

    void ReadAtSink(Ptr<Socket> socket)
    {
        Address from;
        while (const auto packet = socket->RecvFrom(from))
        {
            m_keepalive.Hear();
            OnRequest(*packet, from);
        }
    }

    /// The beat goes on while the source is off, so that every routing gets the same packets. A
    /// source cannot know that its sink has failed, but none sends to a node that is not there.
    void Start() override
    {
        if (Simulator::Now() >= m_stop)
        {
            return;
        }
        if (m_presence.IsOn(m_source->GetId()) && AreBothPresent())
        {
            OnBeat(m_beats);
        }
        ++m_beats;
        Simulator::Schedule(m_interval, &PacedFlow::Start, this);
    }

    uint32_t m_beats{0};
    Keepalive m_keepalive;
    std::optional<Address> m_mapped;
};

class UdpFlow : public PacedFlow
{
  public:
    explicit UdpFlow(const Parts& parts)
        : PacedFlow(parts),
          m_routing(parts.routing)
    {
        if (IsPulled())
        {
            OpenSink();
        }
        // Without a listener each packet would be answered by ICMP. The first flow to a node
        // binds the port; the others fail to, which is as good.
        Open(m_sink, UDP_SINK_PORT)->SetRecvCallback(MakeCallback(&Discard));
    }

  private:
    static void Discard(Ptr<Socket> socket)
    {
        while (socket->Recv())
        {
        }
    }

    void OnBeat(uint32_t /* beat */) override
    {
        const Ipv4Address to = m_flow.to.wired
                                   ? m_routing.AddressUpload(m_flow.from.index, m_destination)
                                   : m_destination;
        Send(m_socket, Create<Packet>(m_plan.traffic.packet_size), GetSink({to, UDP_SINK_PORT}));
    }

    const Routing& m_routing;
};

/// The sink answers each packet with one of the same size. Both begin with the number of the beat.
class EchoFlow : public PacedFlow
{
  public:
    explicit EchoFlow(const Parts& parts)
        : PacedFlow(parts),
          m_roundTrips(parts.timings.roundTrips)
    {
        OpenSink();
    }

  private:
    using Number = std::array<uint8_t, 4>;

    Ptr<Packet> Write(uint32_t beat) const
    {
        Number bytes;
        for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte, beat >>= 8)
        {
            *byte = beat & 0xff;
        }
        const auto packet = Create<Packet>(bytes.data(), bytes.size());
        packet->AddAtEnd(Create<Packet>(m_plan.traffic.packet_size - bytes.size()));
        return packet;
    }

    static uint32_t Read(const Packet& packet)
    {
        Number bytes{};
        packet.CopyData(bytes.data(), bytes.size());
        return uint32_t{bytes[0]} << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
    }

    void OnBeat(uint32_t beat) override
    {
        m_awaited.resize(beat + 1);
        m_awaited[beat] = IsMeasuring();
        m_counts.exchanges.started += IsMeasuring() ? 1 : 0;
        Send(m_socket, Write(beat), GetSink({m_destination, m_port}));
    }

    void OnRequest(const Packet& request, const Address& from) override
    {
        Send(m_sinkSocket, Write(Read(request)), from);
    }

    void OnReply(const Packet& reply) override
    {
        if (const uint32_t beat = Read(reply); beat < m_awaited.size() && m_awaited[beat])
        {
            m_awaited[beat] = false;
            Count(Simulator::Now() - Seconds(m_counts.start) - m_interval * int64_t{beat});
        }
    }

    void Count(Time roundTrip)
    {
        Exchanges& exchanges = m_counts.exchanges;
        m_roundTrips.Add(roundTrip);
        ++exchanges.completed.packets;
        exchanges.completed.seconds += roundTrip.GetSeconds();
        if (const auto last = std::exchange(m_last, roundTrip))
        {
            ++exchanges.variation.packets;
            exchanges.variation.seconds += Abs(roundTrip - *last).GetSeconds();
        }
    }

    DelayHistogram& m_roundTrips;
    std::vector<bool> m_awaited; //!< By beat: the request counts, and has had no reply yet
    std::optional<Time> m_last;
};

} // namespace

std::unique_ptr<FlowDriver>
MakeUdpFlow(const FlowDriver::Parts& parts)
{
    return std::make_unique<UdpFlow>(parts);
}

std::unique_ptr<FlowDriver>
MakeEchoFlow(const FlowDriver::Parts& parts)
{
    return std::make_unique<EchoFlow>(parts);
}

} // namespace ns3::aodvgw::scenario
