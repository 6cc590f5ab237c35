// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_SCENARIO_NETWORK_H
#define AODV_GATEWAY_SCENARIO_NETWORK_H

#include "aodv-gateway-scenario-plan.h"
#include "aodv-gateway-scenario-radio.h"

#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <string>
#include <vector>

namespace ns3::aodvgw::scenario
{

/// The first random stream of each part. They are fixed and far apart, so that what one part
/// draws never shifts another: this is what pairs runs across routings.
enum Stream : int64_t
{
    NODE_MOVEMENT = 0,
    GAUSS_MARKOV = 100'000,
    GATEWAY_MOVEMENT = 1'000'000,
    TRAFFIC = 2'000'000,
    CHANNEL = 3'000'000,
    WIFI = 4'000'000,
    STACK = 5'000'000,
    ROUTING = 6'000'000,
};

/// Interface 0 is the loopback.
constexpr uint32_t RADIO_INTERFACE = 1;
constexpr uint32_t UPLINK_INTERFACE = 2;

constexpr const char* MANET_NETWORK = "10.1.0.0";
constexpr const char* MANET_MASK = "255.255.0.0";

/// The nodes that have a radio. Their ns-3 ids are their indices: mobiles first, then gateways.
struct Manet
{
    explicit Manet(const Plan& plan);

    /// Gives every node its radio, which needs its mobility model.
    void InstallRadios(const Plan& plan);
    /// Gives every radio its address and queue disc, which need the Internet stack.
    void AssignAddresses(const std::vector<Ipv4Address>& wiredSenders) const;

    static Ipv4Address GetAddress(uint32_t index);
    /// \return The index of the node with \p address, or -1.
    int32_t GetIndex(Ipv4Address address) const;
    /// \return "n3" or "g0".
    std::string GetName(uint32_t index) const;

    NodeContainer mobiles;
    NodeContainer gateways;
    NodeContainer all;
    NetDeviceContainer radios;
    Reach reach;
    /// The type of the radios' queue discs, or empty.
    std::string queueDisc;
    /// Whether the radios share one ARP cache that knows them all. Nothing then writes to it.
    bool arpFilled{false};
};

/// Sets the defaults that make ns-3's radio and TCP the scenario's, then the user's on top.
void SetDefaults(const Plan& plan);

/// Brings \p device up with an address. Unlike Ipv4AddressHelper it adds no queue disc.
/// \return The interface.
uint32_t AddInterface(Ptr<NetDevice> device, Ipv4Address address, Ipv4Mask mask);

} // namespace ns3::aodvgw::scenario

#endif
