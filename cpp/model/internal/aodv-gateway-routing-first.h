// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_ROUTING_FIRST_H
#define AODV_GATEWAY_INTERNAL_ROUTING_FIRST_H

#include "aodv-gateway-ip.h"

#include "ns3/queue-disc.h"

namespace ns3
{
namespace aodvgw
{

/**
 * Queues as ns-2's PriQueue does. A message of AODV or OLSR goes to the very front, even before
 * older ones, and pushes the last packet out if there is no room. Everything else, ARP included,
 * joins the back or is dropped.
 *
 * It orders only what the device has no room for, so the device should queue a single frame.
 */
class RoutingFirstQueueDisc : public QueueDisc
{
  public:
    static TypeId GetTypeId();

    RoutingFirstQueueDisc();

    /// Takes out the IP packets that wait for the neighbour with the address \p hardware.
    std::vector<IpPacket> TakeFor(const Address& hardware);

  private:
    class Line;

    Line& GetLine() const;

    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;
    bool CheckConfig() override;
    void InitializeParams() override;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_ROUTING_FIRST_H
