// SPDX-License-Identifier: GPL-2.0-only

#include "air.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"

using namespace ns3;

namespace conformance
{
namespace
{

constexpr double DETOUR_DB = 50;
constexpr double MAIN_DB = 80;
constexpr double TWO_HOPS_DB = 125;
constexpr double SILENT_DB = 1000;
/// The weakest signal whose preamble ns-3's Wi-Fi detects.
constexpr double THRESHOLD_DBM = -82;

} // namespace

Air::Air()
{
    for (auto& row : m_loss)
    {
        row.fill(SILENT_DB);
    }
    const auto chain = [this](const std::vector<Role>& nodes, double loss) {
        for (size_t i = 1; i < nodes.size(); ++i)
        {
            m_loss[nodes[i - 1]][nodes[i]] = m_loss[nodes[i]][nodes[i - 1]] = loss;
        }
    };
    chain({SOURCE, RELAY1, RELAY2, FAR}, MAIN_DB);
    chain({SOURCE, RELAY2}, TWO_HOPS_DB);
    chain({RELAY1, FAR}, TWO_HOPS_DB);
    chain({SOURCE, DETOUR1, DETOUR2}, DETOUR_DB);
}

void
Air::Cut(Role from, Role to)
{
    m_loss[from][to] = SILENT_DB;
}

void
Air::SetDetour(bool isWhole)
{
    for (Role neighbour : {DETOUR2, FAR, SPARE})
    {
        m_loss[DETOUR3][neighbour] = m_loss[neighbour][DETOUR3] = isWhole ? DETOUR_DB : SILENT_DB;
    }
}

void
Air::Fade(Role from, Role to, std::vector<bool> fades)
{
    m_fades[from][to] = std::move(fades);
}

double
Air::GetLoss(uint32_t from, uint32_t to) const
{
    const std::vector<bool>& fades = m_fades[from][to];
    if (!fades.empty() && fades.at(Simulator::Now().GetMilliSeconds() * FADES_A_SECOND / 1000))
    {
        return SILENT_DB;
    }
    return m_loss[from][to];
}

double
Air::DoCalcRxPower(double power, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const
{
    return power - GetLoss(from->GetPosition().x, to->GetPosition().x);
}

int64_t
Air::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

SimpleAir::SimpleAir(Ptr<Air> air)
    : m_air(air)
{
    power.fill(Air::POWER_DBM);
}

void
SimpleAir::Send(Ptr<Packet> packet,
                uint16_t protocol,
                Mac48Address to,
                Mac48Address from,
                Ptr<SimpleNetDevice> sender)
{
    // The MANET's nodes are made first, so their ids are their roles.
    const uint32_t origin = sender->GetNode()->GetId();
    for (uint32_t node = 0; node < GetNDevices() && !isOff[origin]; ++node)
    {
        if (!isOff[node] && power[origin] - m_air->GetLoss(origin, node) >= THRESHOLD_DBM)
        {
            Simulator::ScheduleWithContext(node,
                                           MicroSeconds(1),
                                           &SimpleNetDevice::Receive,
                                           DynamicCast<SimpleNetDevice>(GetDevice(node)),
                                           packet->Copy(),
                                           protocol,
                                           to,
                                           from);
        }
    }
}

} // namespace conformance
