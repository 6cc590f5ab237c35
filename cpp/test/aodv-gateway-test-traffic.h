// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_TEST_TRAFFIC_H
#define AODV_GATEWAY_TEST_TRAFFIC_H

// Traffic from plain sockets, whose interface is the same in every version of ns-3.

#include "ns3/abort.h"
#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <functional>

namespace ns3::aodvgw::test
{

/// Lets a lambda be a callback, which ns-3.35 does not.
template <typename... Args>
struct Listener : SimpleRefCount<Listener<Args...>>
{
    void Hear(Args... args)
    {
        body(args...);
    }

    std::function<void(Args...)> body;
};

template <typename... Args, typename Body>
Callback<void, Args...>
Lambda(Body body)
{
    auto listener = Create<Listener<Args...>>();
    listener->body = body;
    return MakeCallback(&Listener<Args...>::Hear, listener);
}

template <typename... Args, typename Body>
void
Trace(Ptr<Object> source, const std::string& name, Body body)
{
    NS_ABORT_UNLESS(source->TraceConnectWithoutContext(name, Lambda<Args...>(body)));
}

struct Pace
{
    double start{1};
    uint32_t count{20};
    double interval{0.1};
    uint32_t size{512};
};

class UdpFlow
{
  public:
    UdpFlow(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, const Pace& pace = {});

    /// Counts what arrives at a further node too.
    void AlsoCountAt(Ptr<Node> node);

    Ptr<Socket> sender;
    uint32_t received{0};
    Ipv4Address source; //!< of the last packet

  private:
    void Send();

    InetSocketAddress m_to;
    uint32_t m_size;
};

/// Sends numbered bytes, and counts those that arrive intact and in order.
class TcpTransfer
{
  public:
    TcpTransfer(Ptr<Node> from,
                Ptr<Node> to,
                Ipv4Address address,
                uint32_t bytes,
                double start = 1);

    uint32_t received{0};
    Ipv4Address peer; //!< the source address that the receiver saw

  private:
    void Connect();
    void Fill(Ptr<Socket> socket, uint32_t room);
    void Accept(Ptr<Socket> socket, const Address& from);
    void Drain(Ptr<Socket> socket);

    InetSocketAddress m_to;
    Ptr<Socket> m_sender;
    uint32_t m_bytes;
    uint32_t m_sent{0};
};

/// An ICMP echo request a second.
class Ping
{
  public:
    Ping(Ptr<Node> from, Ipv4Address address, uint32_t count);

    uint32_t replies{0};

  private:
    void Send(uint16_t number);
    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_socket;
    Ipv4Address m_to;
};

} // namespace ns3::aodvgw::test

#endif // AODV_GATEWAY_TEST_TRAFFIC_H
