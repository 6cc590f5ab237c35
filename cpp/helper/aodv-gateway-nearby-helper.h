// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_NEARBY_HELPER_H
#define AODV_GATEWAY_NEARBY_HELPER_H

#include "ns3/yans-wifi-helper.h"

#include <typeinfo>

namespace ns3
{

/**
 * Stands wherever YansWifiPhyHelper does, under any routing protocol. Its radios offer a frame
 * only to those that may hear it, which changes the CPU time and no result. Where that cannot be
 * guaranteed they offer it to all, and say so on standard error.
 *
 * Set() takes two more attributes, Predict and Headroom: see docs/channel.md.
 */
class NearbyWifiPhyHelper : public YansWifiPhyHelper
{
  public:
    NearbyWifiPhyHelper();
    /// Keeps the channel and all else that \p plain was given.
    explicit NearbyWifiPhyHelper(const YansWifiPhyHelper& plain);

    /**
     * Vouches for a class of your own.
     *
     * A loss model must have no memory, draw no random number, depend on the distance alone, and
     * never deliver more at a greater distance or from a lower power. A mobility model must be
     * unchanged by being asked its position again at the same instant.
     */
    template <typename Model>
    static void Trust()
    {
        Trust(typeid(Model));
    }

  private:
    static void Trust(const std::type_info& model);
};

} // namespace ns3

#endif // AODV_GATEWAY_NEARBY_HELPER_H
