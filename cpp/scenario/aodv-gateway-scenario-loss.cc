// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-loss.h"

#include "ns3-aodv-gateway/src/scenario/bridge/radio.rs.h"

#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"

namespace ns3::aodvgw::scenario
{

void
SetLossDefaults(const Loss& loss)
{
    const std::pair<const char*, double> defaults[] = {
        {"ns3::FriisPropagationLossModel::Frequency", loss.frequency},
        {"ns3::LogDistancePropagationLossModel::Exponent", loss.exponent},
        {"ns3::LogDistancePropagationLossModel::ReferenceLoss", loss.at_one_metre},
        {"ns3::TwoRayGroundPropagationLossModel::Frequency", loss.frequency},
        {"ns3::TwoRayGroundPropagationLossModel::HeightAboveZ", loss.antenna_height},
    };
    for (const auto& [name, value] : defaults)
    {
        Config::SetDefault(name, DoubleValue(value));
    }
}

DistanceLoss::DistanceLoss(const Loss& loss)
    : m_model(ObjectFactory(std::string(loss.model)).Create<PropagationLossModel>()),
      m_here(CreateObject<ConstantPositionMobilityModel>()),
      m_there(CreateObject<ConstantPositionMobilityModel>())
{
}

double
DistanceLoss::After(double power, double distance) const
{
    m_there->SetPosition({distance, 0, 0});
    return m_model->CalcRxPower(power, m_here, m_there);
}

double
DistanceLoss::DoCalcRxPower(double power, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    return After(power, a->GetDistanceFrom(b));
}

int64_t
DistanceLoss::DoAssignStreams(int64_t stream)
{
    return m_model->AssignStreams(stream);
}

} // namespace ns3::aodvgw::scenario
