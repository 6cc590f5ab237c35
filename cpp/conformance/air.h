// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_CONFORMANCE_AIR_H
#define AODV_GATEWAY_CONFORMANCE_AIR_H

#include "ns3/nstime.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simple-channel.h"

#include <array>
#include <vector>

namespace conformance
{

/**
 * The nodes of the MANET. FAR is the first gateway, or the destination where there is no uplink.
 *
 *     SOURCE --- RELAY1 --- RELAY2 --- FAR
 *        |                              |
 *     DETOUR1 ------ DETOUR2 ------ DETOUR3 --- SPARE
 */
enum Role : uint32_t
{
    SOURCE,
    RELAY1,
    RELAY2,
    FAR,
    DETOUR1,
    DETOUR2,
    DETOUR3,
    SPARE,
    ROLES
};

/// Who hears whom: a table of losses, so that every radio has the same links. A node's x
/// coordinate is its role.
class Air : public ns3::PropagationLossModel
{
  public:
    static constexpr double POWER_DBM = 16;
    /// Too weak for the main path, and enough for the detour.
    static constexpr double LOW_POWER_DBM = -24;
    /// Reaches two hops along the main path, from where no answer comes back.
    static constexpr double HIGH_POWER_DBM = 51;

    Air();

    /// From now on \p to does not hear \p from.
    void Cut(Role from, Role to);
    /// The detour, which also leads to the spare gateway, is broken until this is called.
    void SetDetour(bool isWhole);
    /// From now on \p to does not hear \p from in the slots of 5 ms that \p fades marks.
    void Fade(Role from, Role to, std::vector<bool> fades);
    /// \return the loss in dB at this moment
    double GetLoss(uint32_t from, uint32_t to) const;

    static constexpr int FADES_A_SECOND = 200;

  private:
    double DoCalcRxPower(double power,
                         ns3::Ptr<ns3::MobilityModel> from,
                         ns3::Ptr<ns3::MobilityModel> to) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    std::array<std::array<double, ROLES>, ROLES> m_loss;
    std::array<std::array<std::vector<bool>, ROLES>, ROLES> m_fades;
};

/// Carries SimpleNetDevice's frames over the same links, with no ACK and no feedback. That device
/// has neither power nor a switch, so they are kept here.
class SimpleAir : public ns3::SimpleChannel
{
  public:
    explicit SimpleAir(ns3::Ptr<Air> air);

    void Send(ns3::Ptr<ns3::Packet> packet,
              uint16_t protocol,
              ns3::Mac48Address to,
              ns3::Mac48Address from,
              ns3::Ptr<ns3::SimpleNetDevice> sender) override;

    std::array<double, ROLES> power;
    std::array<bool, ROLES> isOff{};

  private:
    ns3::Ptr<Air> m_air;
};

} // namespace conformance

#endif // AODV_GATEWAY_CONFORMANCE_AIR_H
