// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_GAUGE_H
#define AODV_GATEWAY_INTERNAL_GAUGE_H

#include "ns3/event-id.h"
#include "ns3/node.h"

namespace ns3
{
namespace aodvgw
{

/**
 * Reads a node's energy sources.
 *
 * A source that is asked settles its account, and may find itself empty and switch things off. That
 * must not happen while the core is running, so each reading is taken in an event of its own.
 */
class Gauge
{
  public:
    /// Orders a new reading.
    /// \return the last: the share of usable energy that is left, or -1 if there is no source
    double Read(Ptr<Node> node);

  private:
    void Update(Ptr<Node> node);

    double m_left{-1};
    EventId m_update;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_GAUGE_H
