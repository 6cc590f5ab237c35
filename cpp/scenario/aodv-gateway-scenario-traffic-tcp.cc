// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-keepalive.h"
#include "aodv-gateway-scenario-traffic.h"
#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/simulator.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"

#include <cmath>
#include <utility>

namespace ns3::aodvgw::scenario
{

namespace
{

/// ns-3 has no keepalives, and no public way to end a connection without first sending what is
/// buffered.
struct Abortable : TcpSocketBase
{
    /// Forgets the connection without a word to the peer. Not for the socket's own callbacks.
    static void Abort(Ptr<Socket> socket)
    {
        if (socket)
        {
            socket->SetCloseCallbacks({}, {});
            (*DynamicCast<TcpSocketBase>(socket).*&Abortable::CloseAndNotify)();
        }
    }

    static void SendBareAck(Ptr<Socket> socket)
    {
        (*DynamicCast<TcpSocketBase>(socket).*&Abortable::SendEmptyPacket)(TcpHeader::ACK);
    }
};

/// Connections from the source to the sink, or from a sink that is behind a NAT. They end, at both
/// ends, when either goes off.
class TcpFlow : public FlowDriver
{
  public:
    void OnSent() override
    {
        ++m_counts.generated;
    }

  protected:
    explicit TcpFlow(const Parts& parts)
        : FlowDriver(parts),
          m_keepalive(Seconds(m_plan.traffic.keepalive), Seconds(m_plan.duration), m_stop, [this] {
              m_counts.keepalives += IsMeasuring() ? 1 : 0;
              Abortable::SendBareAck(m_client);
          })
    {
    }

    bool CrossesNat() const
    {
        return m_plan.wired.nat && (m_flow.from.wired || m_flow.to.wired);
    }

    /// \param port 0 for any.
    void Listen(uint16_t port)
    {
        m_listener =
            Socket::CreateSocket(IsPulled() ? m_source : m_sink, TcpSocketFactory::GetTypeId());
        port > 0 ? m_listener->Bind(AnyAddress(port)) : m_listener->Bind();
        m_listener->Listen();
        m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&TcpFlow::OnAccept, this));
    }

    /// \param port 0 for any.
    void Open(uint16_t port)
    {
        m_client =
            Socket::CreateSocket(IsPulled() ? m_sink : m_source, TcpSocketFactory::GetTypeId());
        port > 0 ? m_client->Bind(AnyAddress(port)) : m_client->Bind();
        m_client->SetConnectCallback(MakeCallback(&TcpFlow::OnConnect, this),
                                     MakeCallback(&TcpFlow::OnUnanswered, this));
    }

    /// It fails at once while a proactive routing has no route, and is tried until \p deadline.
    void Connect(Time deadline)
    {
        Address listening;
        m_listener->GetSockName(listening);
        const uint16_t port = InetSocketAddress::ConvertFrom(listening).GetPort();
        if (Simulator::Now() < deadline &&
            m_client->Connect(InetSocketAddress(IsPulled() ? m_origin : m_destination, port)) != 0)
        {
            m_next = Simulator::Schedule(Seconds(1), &TcpFlow::Connect, this, deadline);
        }
    }

    /// Gives \p socket as much as it takes of \p unsent bytes.
    void Write(Ptr<Socket> socket, uint64_t& unsent) const
    {
        while (unsent > 0)
        {
            const auto size =
                static_cast<uint32_t>(std::min<uint64_t>(unsent, m_plan.traffic.packet_size));
            if (socket->GetTxAvailable() < size || socket->Send(Create<Packet>(size)) < 0)
            {
                return;
            }
            unsent -= size;
        }
    }

    /// \return The bytes that were waiting at \p socket.
    uint64_t Read(Ptr<Socket> socket)
    {
        m_keepalive.Hear();
        uint64_t bytes = 0;
        for (auto data = socket->Recv(); data && data->GetSize() > 0; data = socket->Recv())
        {
            bytes += data->GetSize();
            // What was begun still flows after the stop.
            m_counts.stop = std::max(m_counts.stop, Simulator::Now().GetSeconds());
        }
        CountBytes(IsMeasuring() ? bytes : 0);
        return bytes;
    }

    /// Ends the sink's connections, except the \p spared newest.
    void AbortAccepted(size_t spared)
    {
        for (; m_accepted.size() > spared; m_accepted.pop_front())
        {
            Abortable::Abort(m_accepted.front().socket);
        }
    }

    void Abort()
    {
        m_next.Cancel();
        m_keepalive.Stop();
        Abortable::Abort(std::exchange(m_client, nullptr));
        AbortAccepted(0);
    }

    virtual void OnConnect(Ptr<Socket> socket) = 0;
    virtual void OnUnanswered(Ptr<Socket> socket) = 0;
    virtual void OnAccept(Ptr<Socket> socket, const Address& from) = 0;

    struct Accepted
    {
        Ptr<Socket> socket;
        uint64_t unsent;
    };

    Ptr<Socket> m_listener;
    Ptr<Socket> m_client;
    std::deque<Accepted> m_accepted;
    EventId m_next;        //!< The client's next step
    Keepalive m_keepalive; //!< Of a client that receives through a NAT
};

/// One long transfer. Unlike ns-3's application it keeps trying until it has a connection.
class BulkFlow : public TcpFlow
{
  public:
    explicit BulkFlow(const Parts& parts)
        : TcpFlow(parts),
          m_size(m_plan.traffic.transfer_size > 0 ? m_plan.traffic.transfer_size : UINT64_MAX)
    {
        Listen(m_port);
    }

  private:
    void Start() override
    {
        if (AreBothOn() && m_received < m_size)
        {
            m_unsent = m_size - m_received;
            // The data must come from the flow's port.
            Open(IsPulled() ? 0 : m_port);
            Connect(m_stop);
        }
    }

    void Suspend() override
    {
        Abort();
        m_sender = nullptr;
        if (!IsPulled())
        {
            // On another port, so that no stray segment is taken for one of the next connection.
            Abortable::Abort(m_listener);
            Listen(0);
        }
    }

    void Resume() override
    {
        Start();
    }

    void OnUnanswered(Ptr<Socket> /* socket */) override
    {
        m_next = Simulator::Schedule(Seconds(1), &BulkFlow::Start, this);
    }

    void OnConnect(Ptr<Socket> socket) override
    {
        if (CrossesNat())
        {
            const auto onBroken = MakeCallback(&BulkFlow::OnBroken, this);
            socket->SetCloseCallbacks(onBroken, onBroken);
        }
        if (IsPulled())
        {
            m_keepalive.Start();
            ReceiveAt(socket);
        }
        else
        {
            SendFrom(socket);
        }
    }

    /// A new gateway has reset the connection. The next goes on from the last byte received.
    void OnBroken(Ptr<Socket> /* socket */)
    {
        m_next.Cancel();
        m_next = Simulator::ScheduleNow(&BulkFlow::Reconnect, this);
    }

    void Reconnect()
    {
        Suspend();
        Start();
    }

    void SendFrom(Ptr<Socket> socket)
    {
        m_sender = socket;
        socket->SetSendCallback(MakeCallback(&BulkFlow::Fill, this));
        Fill(socket, 0);
    }

    void ReceiveAt(Ptr<Socket> socket)
    {
        socket->SetRecvCallback(MakeCallback(&BulkFlow::OnReceive, this));
    }

    void Fill(Ptr<Socket> socket, uint32_t /* room */)
    {
        if (Simulator::Now() < m_stop && socket == m_sender)
        {
            Write(socket, m_unsent);
        }
    }

    void OnAccept(Ptr<Socket> socket, const Address& /* from */) override
    {
        m_accepted.push_back({socket, 0});
        IsPulled() ? SendFrom(socket) : ReceiveAt(socket);
    }

    void OnReceive(Ptr<Socket> socket)
    {
        m_received += Read(socket);
        if (m_received >= m_size && std::isnan(m_counts.completed))
        {
            m_counts.completed = Simulator::Now().GetSeconds();
            m_keepalive.Stop();
        }
    }

    Ptr<Socket> m_sender;
    uint64_t m_size;
    uint64_t m_unsent{0};
    uint64_t m_received{0};
};

/// The source connects, the sink sends a fixed amount and closes, and the source pauses.
class FetchFlow : public TcpFlow
{
  public:
    explicit FetchFlow(const Parts& parts)
        : TcpFlow(parts),
          m_times(parts.timings.fetches),
          m_timeout(Seconds(m_plan.traffic.fetch_timeout))
    {
        Listen(m_port);
    }

    void Finish() override
    {
        TcpFlow::Finish();
        Tally(m_counts.exchanges.under_way);
    }

  private:
    struct Fetch
    {
        Time start;
        Time progress; //!< When it last got a byte further
        bool isCounted;
        uint64_t received;
    };

    void Start() override
    {
        if (!AreBothOn() || Simulator::Now() >= m_stop)
        {
            return;
        }
        m_fetch = Fetch{Simulator::Now(), Simulator::Now(), IsMeasuring(), 0};
        m_counts.exchanges.started += m_fetch->isCounted;
        m_watch = Simulator::Schedule(m_timeout, &FetchFlow::Watch, this);
        Open(0);
        m_client->SetRecvCallback(MakeCallback(&FetchFlow::OnReceive, this));
        // ns-3 reports a reset as a normal close.
        const auto onBroken = MakeCallback(&FetchFlow::OnUnanswered, this);
        m_client->SetCloseCallbacks(CrossesNat() ? onBroken : decltype(onBroken)(), onBroken);
        Connect(Time::Max());
    }

    void Suspend() override
    {
        Tally(m_counts.exchanges.interrupted);
        Abort();
    }

    void Resume() override
    {
        Start();
    }

    /// Ends the present fetch, if there is one, with the outcome that \p count counts.
    void Tally(uint64_t& count)
    {
        count += m_fetch && m_fetch->isCounted;
        m_fetch.reset();
        m_watch.Cancel();
        m_keepalive.Stop();
    }

    void Watch()
    {
        if (const Time left = m_fetch->progress + m_timeout - Simulator::Now();
            left.IsStrictlyPositive())
        {
            m_watch = Simulator::Schedule(left, &FetchFlow::Watch, this);
            return;
        }
        OnUnanswered(m_client);
    }

    void OnUnanswered(Ptr<Socket> socket) override
    {
        if (m_fetch && socket == m_client)
        {
            Tally(m_counts.exchanges.failed);
            m_next.Cancel();
            m_next = Simulator::ScheduleNow(&FetchFlow::Pause, this, false);
        }
    }

    void OnConnect(Ptr<Socket> socket) override
    {
        if (CrossesNat() && m_fetch && socket == m_client)
        {
            m_keepalive.Start();
        }
    }

    void OnReceive(Ptr<Socket> socket)
    {
        const uint64_t bytes = Read(socket);
        if (bytes == 0 || !m_fetch || socket != m_client)
        {
            return;
        }
        m_fetch->progress = Simulator::Now();
        m_fetch->received += bytes;
        if (m_fetch->received < m_plan.traffic.fetch_size)
        {
            return;
        }
        if (const Time taken = Simulator::Now() - m_fetch->start; m_fetch->isCounted)
        {
            m_times.Add(taken);
            m_counts.exchanges.completed.seconds += taken.GetSeconds();
        }
        Tally(m_counts.exchanges.completed.packets);
        m_next = Simulator::ScheduleNow(&FetchFlow::Pause, this, true);
    }

    void Pause(bool isComplete)
    {
        if (isComplete)
        {
            std::exchange(m_client, nullptr)->Close();
            // Older ones would wait out TIME_WAIT, and slow down every lookup of a socket.
            AbortAccepted(1);
        }
        else
        {
            Abort();
        }
        m_next = Simulator::Schedule(Seconds(m_plan.traffic.fetch_pause), &FetchFlow::Start, this);
    }

    void OnAccept(Ptr<Socket> socket, const Address& /* from */) override
    {
        // A fetch that was given up in mid-handshake gets nothing.
        m_accepted.push_back({socket, m_fetch ? m_plan.traffic.fetch_size : 0});
        socket->SetSendCallback(MakeCallback(&FetchFlow::Serve, this));
        Serve(socket, 0);
    }

    void Serve(Ptr<Socket> socket, uint32_t /* room */)
    {
        for (auto& [accepted, unsent] : m_accepted)
        {
            if (accepted == socket && unsent > 0)
            {
                Write(socket, unsent);
                if (unsent == 0)
                {
                    socket->Close();
                }
            }
        }
    }

    DelayHistogram& m_times;
    Time m_timeout;
    std::optional<Fetch> m_fetch;
    EventId m_watch;
};

} // namespace

std::unique_ptr<FlowDriver>
MakeBulkFlow(const FlowDriver::Parts& parts)
{
    return std::make_unique<BulkFlow>(parts);
}

std::unique_ptr<FlowDriver>
MakeFetchFlow(const FlowDriver::Parts& parts)
{
    return std::make_unique<FetchFlow>(parts);
}

} // namespace ns3::aodvgw::scenario
