//! The settings of gateway discovery, selection and forwarding.

use super::metric::{METRICS, Metric, Selection};
use super::scheme::{self, Discovery};
use crate::aodv::{self, Prefix};
use crate::attribute::{
    ANY_SPAN, Declared, OwnValues, POSITIVE, Setting, SettingError, Value, attributes, choice,
};
use std::net::Ipv4Addr;
use std::time::Duration;

choice! {
    /// How a packet for the Internet gets to a gateway.
    pub enum Forwarding {
        /// Bare; each relay sends it toward its own gateway.
        DefaultRoute,
        /// In IP-in-IP to the gateway that the source chose.
        Tunnel,
    }
}

choice! {
    /// How a node tells that a destination is outside the MANET.
    pub enum Locate {
        /// By its address.
        Prefix,
        /// By a network-wide RREQ that only gateways answer.
        Search,
    }
}

attributes! {
    pub struct Config {
        /// How gateways are found.
        "Discovery" discovery: &'static dyn Discovery = scheme::SCHEMES[0];
        /// The metric that ranks gateways. Auto is the one that goes with the discovery scheme.
        "Selection" selection: Selection = Selection::Auto;
        /// How packets reach the gateway: DefaultRoute or Tunnel. Selection=Custom always tunnels.
        "Forwarding" forwarding: Forwarding = Forwarding::DefaultRoute;
        /// How a destination is found to be outside the MANET: Prefix or Search.
        "Locate" locate: Locate = Locate::Prefix;
        /// The MANET's addresses, such as 10.1.0.0/16; several are separated by commas.
        /// If empty, the subnets of the node's MANET interfaces.
        "ManetPrefix" manet_prefix: Vec<Prefix> = Vec::new();
        /// With Locate=Search, how long the finding that a destination is outside is trusted.
        "OutsideLifetime" outside_lifetime: Duration = Duration::from_secs(120), in POSITIVE;
        /// Time between a gateway's GWADVs under Proactive and Hybrid.
        "AdvertisementInterval" advertisement_interval: Duration = Duration::from_secs(5), in POSITIVE;
        /// Hops that a GWADV travels under Hybrid.
        "AdvertisementZone" advertisement_zone: u8 = 3, in 1..=255;
        /// How long an unused gateway is kept after its GWADV. Follows max(20 s, 4 x AdvertisementInterval).
        "AdvertisementLifetime" advertisement_lifetime: Duration = Duration::from_secs(20), in POSITIVE,
            follows |c| (c.advertisement_interval * 4).max(Duration::from_secs(20));
        /// How long an unused gateway is kept after its GWREP.
        "GatewayLifetime" gateway_lifetime: Duration = Duration::from_secs(10), in POSITIVE;
        /// TTL of the first GWDSC under Interactive.
        "GatewayTtlStart" ttl_start: u8 = 1, in 1..=255;
        /// Growth of the TTL from one GWDSC to the next under Interactive.
        "GatewayTtlIncrement" ttl_increment: u8 = 2, in 1..=255;
        /// Largest TTL of a GWDSC; 0 stands for NetDiameter.
        "GatewayTtlMax" ttl_max: u8 = 0;
        /// Longest wait between two GWDSCs of the largest TTL.
        "GatewayMaxBackoff" max_backoff: Duration = Duration::from_secs(4), in POSITIVE;
        /// Whether a node falls back on a gateway that it passed over; AODV+ asks anew instead.
        "BackupGateways" backup_gateways: bool = true;
        /// LoadBalance: weight of the hop count. The three weights sum to 1.
        "HopWeight" hop_weight: f64 = 0.2, in 0.0..=1.0;
        /// LoadBalance: weight of the number of nodes that use the gateway.
        "LoadWeight" load_weight: f64 = 0.5, in 0.0..=1.0;
        /// LoadBalance: weight of the node density in the gateway's area.
        "DensityWeight" density_weight: f64 = 0.3, in 0.0..=1.0;
        /// LoadBalance: K, the node degree at which the MANET works best.
        "OptimalDegree" optimal_degree: u32 = 20, in 1..=65_535;
        /// LoadBalance: r, the radio's range in metres.
        "RadioRange" radio_range: f64 = 250.0, in 1.0..=1e7;
        /// LoadBalance: length in metres of the area that this gateway manages.
        "AreaLength" area_length: f64 = 500.0, in 1.0..=1e7;
        /// LoadBalance: width in metres of the area that this gateway manages.
        "AreaWidth" area_width: f64 = 500.0, in 1.0..=1e7;
        /// LoadBalance and Custom: mean time between a busy node's reviews of its choice.
        "ReviewInterval" review_interval: Duration = Duration::from_secs(10), in POSITIVE;
        /// Adaptive: time between a node's beacons while nothing changes; 4/5 of it for a gateway with traffic.
        "BeaconInterval" beacon_interval: Duration = Duration::from_secs(4), in POSITIVE;
        /// Adaptive: the same for a node on Wi-Fi that is no gateway and carries no Internet traffic.
        /// Follows 3 x BeaconInterval.
        "IdleBeaconInterval" idle_beacon_interval: Duration = Duration::from_secs(12), in POSITIVE,
            follows |c| c.beacon_interval * 3;
        /// Adaptive, Airtime: a link is left this long before its signal is expected to be lost; 0 is off.
        "Lookahead" lookahead: Duration = Duration::from_millis(500), in ANY_SPAN;
        /// Adaptive, Airtime: how many hops cheaper another way must be before it is taken.
        "Hysteresis" hysteresis: f64 = 0.3, in 0.0..=100.0;
        /// Adaptive: the most hops that a node's backlog adds to the cost of passing it.
        "CongestionWeight" congestion_weight: f64 = 1.0, in 0.0..=100.0;
        /// Adaptive, Airtime: weight of the price that a gateway asks while its uplink is full.
        "UplinkWeight" uplink_weight: f64 = 1.0, in 0.0..=10.0;
        /// Adaptive: packets to and from the Internet stay in the send buffer, without a next hop, while the
        /// interface queue holds this many; 0 is off.
        "InterfaceBacklog" interface_backlog: u32 = 2;
        /// Adaptive: the interface queue holds more than InterfaceBacklog if they take no longer
        /// than this to send, so that fast radios can aggregate. It is 0 if InterfaceBacklog is set.
        "InterfaceTime" interface_time: Duration = Duration::from_millis(15), in ANY_SPAN;
        /// Adaptive: packets wait while the next hop has kept an earlier one for this long; 0 is off.
        "Backpressure" backpressure: Duration = Duration::from_millis(50), in ANY_SPAN;
        /// Adaptive: how long a packet may wait in a send buffer that has a route and is not draining; 0 is off.
        "MaxSojourn" max_sojourn: Duration = Duration::from_millis(500), in ANY_SPAN;
        /// Adaptive: whether a packet that reached the MAC's retry limit is sent again.
        "Salvage" salvage: bool = true;
        /// A wired address that a gateway pings every second. It withdraws after 4 s without an
        /// answer, and returns with the next one; 0.0.0.0 is off.
        "UplinkProbe" uplink_probe: Ipv4Addr = Ipv4Addr::UNSPECIFIED;
        /// Gateways translate addresses, and other nodes keep each flow with one gateway. Set it on every node.
        "Nat" nat: bool = false;
        /// Nat: how long packets wait for their flow's gateway before the flow moves to another.
        "NatPatience" nat_patience: Duration = Duration::from_secs(3), in POSITIVE;
        /// Nat: the most flows that a gateway keeps.
        "NatTableSize" nat_table_size: u32 = 16_384, in 1..=1_000_000;
        /// Nat: how long an idle UDP flow is kept.
        "NatUdpTimeout" nat_udp_timeout: Duration = Duration::from_secs(300), in POSITIVE;
        /// Nat: how long an idle TCP connection is kept.
        "NatTcpTimeout" nat_tcp_timeout: Duration = Duration::from_secs(7440), in POSITIVE;
        /// Nat: the same for a connection that is being opened, or has been closed or reset.
        "NatTcpTransitoryTimeout" nat_tcp_transitory_timeout: Duration = Duration::from_secs(240), in POSITIVE;
        /// Nat: how long an idle ping is kept.
        "NatIcmpTimeout" nat_icmp_timeout: Duration = Duration::from_secs(60), in POSITIVE;
        /// The node's Mobile IP home agent; 0.0.0.0 turns Mobile IP off.
        "HomeAgent" home_agent: Ipv4Addr = Ipv4Addr::UNSPECIFIED;
        /// Whether a node stays registered without Internet traffic, so that wired hosts can reach it.
        "AlwaysRegister" always_register: bool = true;
        /// Lifetime that a registration asks for, in whole seconds. It is renewed halfway.
        "RegistrationLifetime" registration_lifetime: Duration = Duration::from_secs(30),
            in Duration::from_secs(1)..=Duration::from_secs(65_534);
        /// Wait for the first registration reply; it doubles with each retry.
        "RegistrationTimeout" registration_timeout: Duration = Duration::from_secs(1), in POSITIVE;
        /// Retries of a registration before the gateway is given up.
        "RegistrationRetries" registration_retries: u32 = 3, in 0..=16;
    } and {
        /// The attributes that schemes and metrics declare for themselves.
        own: OwnValues,
    }
}

impl Config {
    /// The attributes of all listed schemes and metrics.
    pub fn listed_attributes() -> impl Iterator<Item = &'static dyn Declared> {
        let schemes = scheme::SCHEMES
            .iter()
            .flat_map(|scheme| scheme.attributes());
        let metrics = METRICS.iter().flat_map(|metric| metric.attributes());
        schemes.chain(metrics).copied()
    }

    /// The attributes of the scheme and the metric in force, which need not be listed.
    pub fn attributes_in_force(&self) -> impl Iterator<Item = &'static dyn Declared> + use<> {
        let of_scheme = self.discovery.attributes().iter();
        of_scheme.chain(self.metric().attributes()).copied()
    }

    pub fn metric(&self) -> &'static dyn Metric {
        match self.selection {
            Selection::Auto => self.discovery.metric(),
            Selection::Metric(metric) => metric,
        }
    }

    pub fn max_ttl(&self, aodv: &aodv::Config) -> u8 {
        if self.ttl_max == 0 {
            aodv.net_diameter
        } else {
            self.ttl_max
        }
    }

    /// Whether some of a node's packets must reach one particular gateway.
    pub(crate) fn names_gateways(&self) -> bool {
        self.tunnels() || self.uses_mobile_ip()
    }

    /// Whether a node's packets go in a tunnel to one particular gateway.
    pub(crate) fn tunnels(&self) -> bool {
        self.forwarding == Forwarding::Tunnel || self.nat
    }

    pub fn uses_mobile_ip(&self) -> bool {
        !self.home_agent.is_unspecified()
    }

    /// Whether the metric needs the gateways' load, which a node's own choice changes.
    pub fn follows_load(&self) -> bool {
        self.metric().needs(self).load
    }

    /// A gateway passes packets on by wire, so only its beacons show that it still does.
    pub fn serving_beacon_interval(&self) -> Duration {
        self.beacon_interval * 4 / 5
    }

    pub fn check(&self, aodv: &aodv::Config) -> Result<(), SettingError> {
        aodv.check_within_diameter("GatewayTtlStart", self.ttl_start)?;
        aodv.check_within_diameter("GatewayTtlMax", self.max_ttl(aodv))?;
        if self.ttl_start > self.max_ttl(aodv) {
            let allowed = format!("from 1 to GatewayTtlMax ({})", self.ttl_max);
            return Err(SettingError::Invalid {
                name: "GatewayTtlStart",
                value: self.ttl_start.to_value(),
                allowed,
            });
        }
        if self.nat && self.uses_mobile_ip() {
            return Err(SettingError::Invalid {
                name: "HomeAgent",
                value: self.home_agent.to_value(),
                allowed: "0.0.0.0 while Nat is true: a NAT hides the home address by which \
                          Mobile IP reaches a node"
                    .into(),
            });
        }
        self.check_ns2_switches(aodv)?;
        let sum = self.hop_weight + self.load_weight + self.density_weight;
        if (sum - 1.0).abs() > 1e-5 {
            return Err(SettingError::Invalid {
                name: "HopWeight + LoadWeight + DensityWeight",
                value: Value::Real((sum * 1e6).round() / 1e6),
                allowed: "1".into(),
            });
        }
        Ok(())
    }

    /// Refuses to do without what the scheme or a metric is built on.
    fn check_ns2_switches(&self, aodv: &aodv::Config) -> Result<(), SettingError> {
        let beacons = self.discovery.sends_beacons();
        let (name, reason) = match (aodv.neighbour_routes, self.backup_gateways) {
            (false, _) if beacons => ("NeighbourRoutes", "under a scheme with beacons"),
            (false, _) if aodv.path_metric.has_costs() => {
                ("NeighbourRoutes", "unless PathMetric is HopCount")
            }
            (_, false) if beacons => ("BackupGateways", "under a scheme with beacons"),
            (_, false) if self.follows_load() => (
                "BackupGateways",
                "under a Selection that reviews all gateways",
            ),
            _ => return Ok(()),
        };
        Err(SettingError::Invalid {
            name,
            value: false.to_value(),
            allowed: format!("true {reason}"),
        })
    }
}

impl Setting for Vec<Prefix> {
    fn to_value(&self) -> Value {
        Value::Text(
            self.iter()
                .map(Prefix::to_string)
                .collect::<Vec<_>>()
                .join(","),
        )
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let allowed = || "empty, or prefixes such as 10.1.0.0/16 separated by commas".to_owned();
        let Value::Text(text) = value else {
            return Err(allowed());
        };
        text.trim()
            .split_terminator(',')
            .map(|prefix| prefix.parse().map_err(|()| allowed()))
            .collect()
    }
}
