// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_AGREEMENTS_H
#define AODV_GATEWAY_INTERNAL_AGREEMENTS_H

#include "ns3/block-ack-manager.h"
#include "ns3/ctrl-headers.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-psdu.h"

#include <map>
#include <type_traits>

namespace ns3
{
namespace aodvgw
{

/// Nothing to do from ns-3.38 on, where QosTxop has no GetBaAgreementEstablished.
template <typename Txop, typename = void>
class AgreementGuard
{
  public:
    explicit AgreementGuard(Ptr<Txop>)
    {
    }

    void OnAcked(const WifiMacHeader&)
    {
    }

    void OnUnanswered(const WifiPsdu&)
    {
    }
};

/**
 * Until ns-3.37 the two ends of a block-ack agreement may disagree on when it began, whenever an
 * ADDBA response is late or its acknowledgement is lost. The receiver then either waits for ever
 * for frames that it has had, or answers each part of an aggregate with an ACK, which aborts the
 * simulation in its PHY.
 *
 * So each agreement begins with a BlockAckReq. It sets the receiver's window, and no data passes
 * it until the receiver holds the agreement too.
 */
template <typename Txop>
class AgreementGuard<Txop, std::void_t<decltype(&Txop::GetBaAgreementEstablished)>>
{
  public:
    explicit AgreementGuard(Ptr<Txop> txop)
        : m_txop(txop)
    {
        txop->GetBaManager()->TraceConnectWithoutContext(
            "AgreementState",
            MakeCallback(&AgreementGuard::OnState, this));
    }

    void OnAcked(const WifiMacHeader& header)
    {
        if (header.IsQosData())
        {
            m_opening.erase({header.GetAddr1(), header.GetQosTid()});
        }
    }

    void OnUnanswered(const WifiPsdu& psdu)
    {
        // Data goes out only after the request was answered.
        OnAcked(psdu.GetHeader(0));
        if (psdu.GetHeader(0).IsBlockAckReq())
        {
            CtrlBAckRequestHeader request;
            psdu.GetPayload(0)->PeekHeader(request);
            const auto opening = m_opening.find({psdu.GetAddr1(), request.GetTidInfo()});
            if (opening != m_opening.end() && ++opening->second == MAX_REQUESTS)
            {
                Simulator::ScheduleNow(&AgreementGuard::StartOver, this, opening->first);
            }
        }
    }

  private:
    using Key = std::pair<Mac48Address, uint8_t>; //!< receiver and TID

    /// ns-3 would repeat the request for ever, though the receiver may have given up its response.
    static constexpr uint32_t MAX_REQUESTS = 7;

    void OnState(Time, Mac48Address to, uint8_t tid, OriginatorBlockAckAgreement::State state)
    {
        if (state == OriginatorBlockAckAgreement::ESTABLISHED)
        {
            Simulator::ScheduleNow(&AgreementGuard::Open, this, Key(to, tid));
        }
    }

    void Open(Key key)
    {
        m_opening[key] = 0;
        m_txop->ScheduleBar(m_txop->PrepareBlockAckRequest(key.first, key.second));
    }

    void StartOver(Key key)
    {
        m_opening.erase(key);
        m_txop->GetBaManager()->DestroyAgreement(key.first, key.second);
    }

    Ptr<Txop> m_txop;
    std::map<Key, uint32_t> m_opening; //!< agreements that carried no data yet: unanswered requests
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_AGREEMENTS_H
