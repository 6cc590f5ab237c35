//! The settings of AODV, under the names and defaults that ns-3's AODV has.

use super::PathMetric;
use crate::attribute::{ANY_SPAN, POSITIVE, Setting, SettingError, Value, attributes};
use std::time::Duration;

attributes! {
    /// RFC 3561, section 10.
    pub struct Config {
        /// Whether nodes send hellos.
        "EnableHello" enable_hello: bool = true;
        /// Time between hellos.
        "HelloInterval" hello_interval: Duration = Duration::from_secs(1), in POSITIVE;
        /// Hellos that may be missed before a neighbour counts as lost.
        "AllowedHelloLoss" allowed_hello_loss: u32 = 2, in 1..=1000;
        /// TTL of the first RREQ of a search.
        "TtlStart" ttl_start: u8 = 1, in 1..=255;
        /// Growth of the TTL from one ring of a search to the next.
        "TtlIncrement" ttl_increment: u8 = 2, in 1..=255;
        /// Largest TTL of a ring; beyond it the search is network-wide.
        "TtlThreshold" ttl_threshold: u8 = 7, in 1..=255;
        /// Hops added to a ring's TTL when working out how long to wait for a reply.
        "TimeoutBuffer" timeout_buffer: u8 = 2;
        /// Network-wide RREQs of one search; at least one is sent.
        "RreqRetries" rreq_retries: u32 = 2;
        /// RREQs and GWDSCs that a node may originate in a second.
        "RreqRateLimit" rreq_rate_limit: u32 = 10, in 1..=100_000;
        /// RERRs that a node may send in a second.
        "RerrRateLimit" rerr_rate_limit: u32 = 10, in 1..=100_000;
        /// Most hops between two nodes.
        "NetDiameter" net_diameter: u8 = 35, in 1..=255;
        /// Cautious estimate of the time that one hop takes.
        "NodeTraversalTime" node_traversal_time: Duration = Duration::from_millis(40), in POSITIVE;
        /// How long a route lives after its last use.
        "ActiveRouteTimeout" active_route_timeout: Duration = Duration::from_secs(3), in POSITIVE;
        /// Wait for a RREP-ACK. Follows NodeTraversalTime + 10 ms.
        "NextHopWait" next_hop_wait: Duration = Duration::from_millis(50), in POSITIVE,
            follows |c| c.node_traversal_time + Duration::from_millis(10);
        /// Wait for the reply to a network-wide RREQ. Follows 2 x NodeTraversalTime x NetDiameter.
        "NetTraversalTime" net_traversal_time: Duration = Duration::from_millis(2800), in POSITIVE,
            follows |c| c.node_traversal_time * 2 * c.net_diameter.into();
        /// How long a flood is remembered. Follows 2 x NetTraversalTime.
        "PathDiscoveryTime" path_discovery_time: Duration = Duration::from_millis(5600), in POSITIVE,
            follows |c| c.net_traversal_time * 2;
        /// Lifetime in a destination's RREP. Follows 2 x max(PathDiscoveryTime, ActiveRouteTimeout).
        "MyRouteTimeout" my_route_timeout: Duration = Duration::from_millis(11_200), in POSITIVE,
            follows |c| c.path_discovery_time.max(c.active_route_timeout) * 2;
        /// How long floods from a neighbour that cannot hear us are ignored.
        /// Follows RreqRetries x NetTraversalTime.
        "BlackListTimeout" blacklist_timeout: Duration = Duration::from_millis(5600), in ANY_SPAN,
            follows |c| c.net_traversal_time * c.rreq_retries;
        /// How long a dead route is remembered. Follows 5 x max(ActiveRouteTimeout, HelloInterval).
        "DeletePeriod" delete_period: Duration = Duration::from_secs(15), in ANY_SPAN,
            follows |c| c.active_route_timeout.max(c.hello_interval) * 5;
        /// Packets that the send buffer holds; the oldest makes way. Follows Discovery: 160 under Adaptive.
        "MaxQueueLen" max_queue_len: u32 = 64;
        /// How long a packet may wait in the send buffer.
        "MaxQueueTime" max_queue_time: Duration = Duration::from_secs(30), in ANY_SPAN;
        /// Whether a relay that answers a RREQ also tells the destination.
        "GratuitousReply" gratuitous_reply: bool = true;
        /// Whether only the destination may answer a RREQ.
        "DestinationOnly" destination_only: bool = false;
        /// Whether broadcast data is flooded through the MANET.
        "EnableBroadcast" enable_broadcast: bool = true;
        /// Whether a relay holds packets and searches for a new route itself after a break.
        "LocalRepair" local_repair: bool = false;
        /// Whether every RREP asks for a RREP-ACK. On links without link-layer feedback it always does.
        "ReplyAck" reply_ack: bool = false;
        /// Frames in a row that must reach the retry limit before a neighbour counts as lost.
        /// One is enough if the neighbour has been silent for HelloInterval.
        "LinkFailureThreshold" link_failure_threshold: u32 = 2, in 1..=1000;
        /// How long a relay or gateway in use may be silent before it is probed, if no hello and no
        /// forwarded packet is due from it sooner; 0 is for ever. Follows 5 x HelloInterval.
        "ProbeInterval" probe_interval: Duration = Duration::from_secs(5), in ANY_SPAN,
            follows |c| c.hello_interval * 5;
        /// Whether packets queued for a lost neighbour take another route; if not, they are dropped.
        "RerouteQueued" reroute_queued: bool = true;
        /// Whether a hello or any other message gives a route to the neighbour that sent it; in
        /// ns-2 it does not.
        "NeighbourRoutes" neighbour_routes: bool = true;
        /// RERRs as in AODV+ on ns-2: broadcast, one for each packet without a route, and taken to
        /// break the way to any gateway through their sender and to recall what is queued for it.
        "Ns2Errors" ns2_errors: bool = false;
        /// Least time between two packets that leave the send buffer by AODV's routes; ns-2 has
        /// 10 ms, for its ARP's sake.
        "ReleaseInterval" release_interval: Duration = Duration::ZERO, in ANY_SPAN;
        /// What makes one path better than another: HopCount, Etx, Airtime, Energy or Custom.
        /// Etx, Airtime and Custom measure links by hellos, which they send whatever EnableHello is.
        "PathMetric" path_metric: PathMetric = PathMetric::default();
        /// How often a source looks for a cheaper path than the one in use, unless PathMetric is
        /// HopCount; 0 is never.
        "PathReviewInterval" path_review_interval: Duration = Duration::from_secs(10), in ANY_SPAN;
        /// Entries that the routing table holds; the one nearest to deletion makes way.
        "MaxRoutes" max_routes: u32 = 65_536, in 16..=16_777_216;
    }
}

impl Config {
    pub fn check(&self) -> Result<(), SettingError> {
        self.check_within_diameter("TtlStart", self.ttl_start)
    }

    /// Settings that work, but break the bounds that section 10 sets between them.
    pub fn warnings(&self) -> Vec<String> {
        let (hellos, route) = (self.hello_lifetime(), self.active_route_timeout);
        let mut warnings = Vec::new();
        let mut warn = |name: &str, value: Duration, bound: &str, limit: Duration, effect: &str| {
            let (value, limit) = (value.to_value(), limit.to_value());
            warnings.push(format!(
                "{name} is {value}, but RFC 3561 wants it {bound} ({limit}): {effect}"
            ));
        };
        if self.sends_hellos() && route <= hellos {
            let bound = "above AllowedHelloLoss x HelloInterval";
            let effect = "routes expire before missed hellos can show a break";
            warn("ActiveRouteTimeout", route, bound, hellos, effect);
        }
        let (own, least) = (self.my_route_timeout, self.path_discovery_time * 2);
        if own < least {
            let bound = "at least 2 x PathDiscoveryTime";
            let effect = "a new route may expire before it is used";
            warn("MyRouteTimeout", own, bound, least, effect);
        }
        let (bound, least) = if self.sends_hellos() && hellos > route {
            ("at least AllowedHelloLoss x HelloInterval", hellos)
        } else {
            ("at least ActiveRouteTimeout", route)
        };
        if self.delete_period < least {
            let effect = "a route may be forgotten while neighbours use it, which allows loops";
            warn("DeletePeriod", self.delete_period, bound, least, effect);
        }
        warnings
    }

    pub fn check_within_diameter(&self, name: &'static str, ttl: u8) -> Result<(), SettingError> {
        if ttl <= self.net_diameter {
            return Ok(());
        }
        let allowed = format!("from 1 to NetDiameter ({})", self.net_diameter);
        Err(SettingError::Invalid {
            name,
            value: Value::Count(ttl.into()),
            allowed,
        })
    }

    /// How long to wait for the answer to a request of this TTL (section 6.4).
    pub fn ring_time(&self, ttl: u8) -> Duration {
        if ttl >= self.net_diameter {
            return self.net_traversal_time;
        }
        self.node_traversal_time * 2 * (u32::from(ttl) + u32::from(self.timeout_buffer))
    }

    /// Whether hellos are sent, for their own sake or for the path metric's.
    pub fn sends_hellos(&self) -> bool {
        self.enable_hello || self.path_metric.measures_links()
    }

    /// The TTL of a search's first ring, if the destination was last `known` hops away (section 6.4).
    pub fn first_ring(&self, known: Option<u8>) -> u8 {
        let ttl = known.map(|hops| hops.saturating_add(self.ttl_increment));
        ttl.unwrap_or(self.ttl_start)
            .max(self.least_ring())
            .min(self.net_diameter)
    }

    /// A small ring would find the path of fewest hops and end the search, whatever others cost.
    pub fn least_ring(&self) -> u8 {
        if self.path_metric.has_costs() {
            self.ttl_threshold
        } else {
            1
        }
    }

    /// The TTL of the ring after one of `previous` hops (section 6.4).
    pub fn next_ring(&self, previous: Option<u8>) -> u8 {
        match previous.map(|ttl| ttl.saturating_add(self.ttl_increment)) {
            None => self.ttl_start,
            Some(ttl) if ttl > self.ttl_threshold => self.net_diameter,
            Some(ttl) => ttl.min(self.net_diameter),
        }
    }

    /// A message may wait in its sender's queue; one that is merely this late is not a lost one.
    pub(super) fn queueing_allowance(&self) -> Duration {
        self.node_traversal_time * 2
    }

    /// How long a neighbour that sends hellos may be silent (section 6.9).
    pub fn hello_lifetime(&self) -> Duration {
        self.hello_interval * self.allowed_hello_loss
    }
}
