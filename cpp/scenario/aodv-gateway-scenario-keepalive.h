// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_KEEPALIVE_H
#define AODV_GATEWAY_SCENARIO_KEEPALIVE_H

#include "ns3/simulator.h"

#include <functional>

namespace ns3::aodvgw::scenario
{

/// When a client behind a NAT, which only receives, says a word. That keeps its mapping, and is
/// how it finds out that its gateway is gone.
class Keepalive
{
  public:
    /// Calls \p send after each \p silence without a word from either end, and after \p longest
    /// without one from this end, until \p stop.
    Keepalive(Time silence, Time longest, Time stop, std::function<void()> send)
        : m_silence(silence),
          m_longest(longest),
          m_stop(stop),
          m_send(std::move(send))
    {
    }

    /// This end has just spoken.
    void Start()
    {
        Stop();
        m_heard = m_sent = Simulator::Now();
        Check();
    }

    void Stop()
    {
        m_next.Cancel();
    }

    void Hear()
    {
        m_heard = Simulator::Now();
    }

  private:
    void Check()
    {
        const Time due = Min(m_heard + m_silence, m_sent + m_longest);
        if (due <= Simulator::Now())
        {
            Start();
            m_send();
        }
        else if (due < m_stop)
        {
            m_next = Simulator::Schedule(due - Simulator::Now(), &Keepalive::Check, this);
        }
    }

    Time m_silence;
    Time m_longest;
    Time m_stop;
    std::function<void()> m_send;
    Time m_heard;
    Time m_sent;
    EventId m_next;
};

} // namespace ns3::aodvgw::scenario

#endif
