// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_NEARBY_MEDIUM_H
#define AODV_GATEWAY_INTERNAL_NEARBY_MEDIUM_H

#include "aodv-gateway-nearby-grid.h"
#include "aodv-gateway-nearby-models.h"
#include "aodv-gateway-nearby-reach.h"

#include "ns3/yans-wifi-channel.h"

#include <cmath>
#include <deque>
#include <set>
#include <string>
#include <vector>

namespace ns3::aodvgw::nearby
{

/**
 * Offers a frame to those radios of a YansWifiChannel that may hear it. Aggregated to the channel.
 *
 * Each radio gets a YansWifiChannel to itself, with the models of the real one, so ns-3's own code
 * delivers the frame. Radios are taken in the real channel's order, which keeps that of events at
 * equal times.
 *
 * A radio is either asked or predicted. ns-3 announces no change of gain or sensitivity, and its
 * moving models round anew at each question, so only asking whenever the real channel would have
 * gives the same bits. Predicted radios cost nothing while they are far away.
 */
class Medium : public Object
{
  public:
    static TypeId GetTypeId();
    static Ptr<Medium> Of(Ptr<Channel> channel);

    explicit Medium(YansWifiChannel* channel);

    bool Serves(const Channel& channel) const
    {
        return &channel == m_channel;
    }

    /// \return whether Send may follow; if not, the frame must go through the real channel
    bool Prepare(const YansWifiPhy& sender);
    /// \param spread what the frame's width adds to a receiver's sensitivity, in dB
    void Send(Ptr<YansWifiPhy> sender, Ptr<const WifiPpdu> ppdu, double power, double spread);

  private:
    struct Radio
    {
        Ptr<YansWifiPhy> phy;
        Ptr<YansWifiChannel> inlet;
        Ptr<MobilityModel> mobility;
        Motion motion{Motion::UNKNOWN};
        bool predicted{false};
    };

    /// The predicted radios whose course has changed. Their models may outlive the medium.
    struct Changes : SimpleRefCount<Changes>
    {
        std::set<uint32_t> radios;
    };

    struct Frame;

    void DoDispose() override;
    static void OnCourseChange(Ptr<Changes> changes, uint32_t index, Ptr<const MobilityModel>);

    bool AdmitNewRadios();
    void Admit(Ptr<YansWifiPhy> phy);
    void Follow(Radio& radio, Ptr<MobilityModel> mobility);
    bool FollowModels();
    void FollowCourses();
    void Audit();

    bool MayHear(Radio& radio, Frame& frame);
    void FindReach(Frame& frame);
    void Offer(Radio& radio, const Frame& frame);
    void FallBack(const std::string& reason);

    YansWifiChannel* m_channel;
    Ptr<PropagationLossModel> m_loss;
    Ptr<PropagationDelayModel> m_delay;
    std::string m_lastReason;

    std::deque<Radio> m_radios;    //!< In the channel's order
    std::vector<uint32_t> m_asked; //!< Indices, ascending
    std::set<const YansWifiPhy*> m_admitted;
    Grid m_grid;
    Ptr<Changes> m_changes{Create<Changes>()};
    uint32_t m_audited{0};

    Reach m_reach;
    // The extremes of all time, so that a receiver may go deaf and recover with a frame under way.
    double m_faintest{INFINITY}; //!< The least power that a radio hears, in dBm before its gain
    Heights m_heights;
};

} // namespace ns3::aodvgw::nearby

#endif // AODV_GATEWAY_INTERNAL_NEARBY_MEDIUM_H
