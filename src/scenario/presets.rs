//! The papers' experiments and three networks of today, as differences from the parameters' defaults.

/// The preset of a run that names none.
pub const DEFAULT_PRESET: &str = "thesis";

/// A named set of parameters and attributes.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    /// Whose experiment it is, or what it models.
    pub about: &'static str,
    pub settings: &'static [(&'static str, &'static str)],
}

/// Every preset, the default first.
pub fn presets() -> &'static [Preset] {
    &[
        THESIS,
        HAMIDIAN,
        EL_MOSHRIFY,
        LE_TRUNG,
        HIGHWAY,
        DRONES,
        CAMPUS,
    ]
}

const THESIS: Preset = Preset {
    name: DEFAULT_PRESET,
    about: "Iqbal 2011: every node sends, 4 gateways",
    settings: &[],
};

const HAMIDIAN: Preset = Preset {
    name: "hamidian",
    about: "Hamidian, Körner and Nilsson 2004: 60 nodes, 10 sources, 2 gateways",
    settings: &[
        ("routing", "reactive"),
        ("duration", "1000"),
        ("warm-up", "100"),
        ("nodes", "60"),
        ("area", "1300x800"),
        ("speed", "19"),
        ("min-speed", "1"),
        ("pause", "10"),
        ("start-paused", "false"),
        ("gateways", "2"),
        ("gateway-positions", "200,500 1100,500"),
        ("routers", "2"),
        ("sources", "10"),
        ("source-rate", "20kbps"),
        ("traffic-spread", "10"),
        ("data-rate", "2"),
        ("EnableHello", "false"),
        ("ProbeInterval", "0s"),
        ("Locate", "Search"),
    ],
};

const EL_MOSHRIFY: Preset = Preset {
    name: "el-moshrify",
    about: "El-Moshrify, Mangoud and Rizk: 15 nodes, 6 sources, 3 gateways",
    settings: &[
        ("routing", "reactive"),
        ("duration", "600"),
        ("nodes", "15"),
        ("area", "1200x800"),
        ("speed", "1"),
        ("pause", "5"),
        ("gateways", "3"),
        ("gateway-positions", "250,200 600,500 950,200"),
        ("routers", "2"),
        ("sources", "6"),
        ("source-rate", "5"),
        ("traffic-start", "0"),
        ("traffic-spread", "10"),
        ("cool-down", "1"),
        ("data-rate", "2"),
        ("EnableHello", "false"),
        ("ProbeInterval", "0s"),
        ("Locate", "Search"),
    ],
};

/// The paper's M3 to M20 are n0 to n17. Its figure of positions is lost, so these are made to
/// fit its text; the manual lists what they satisfy.
const LE_TRUNG: Preset = Preset {
    name: "le-trung",
    about: "Le-Trung et al. 2008: 3 TCP and 3 UDP flows, 2 gateways, Mobile IP",
    settings: &[
        ("routing", "reactive"),
        ("duration", "150"),
        ("nodes", "18"),
        ("area", "1200x1600"),
        ("speed", "0"),
        (
            "positions",
            "520,760 60,950 280,450 380,600 390,170 520,60 100,120 \
             150,520 330,980 200,850 150,700 \
             650,880 880,1000 760,1200 950,1300 800,1450 900,780 980,1530",
        ),
        ("moves", "n6@50:200,500,10 n6@100:800,1200,10"),
        ("gateways", "2"),
        ("gateway-positions", "200,300 700,1000"),
        ("gateway-areas", "600x1000 400x1000"),
        ("uplink-rate", "5Mbps"),
        ("wired-rate", "5Mbps"),
        ("mobile-ip", "true"),
        ("sources", "0"),
        (
            "flows",
            "tcp:n2-h1@6 tcp:n3-h1@11 tcp:n6-h0@16 udp:n0-n7@5 udp:n1-n8@10 udp:n4-n5@15",
        ),
        ("source-rate", "4"),
        ("data-rate", "2"),
        ("DestinationOnly", "true"),
        ("EnableHello", "false"),
        ("ProbeInterval", "0s"),
        ("Forwarding", "Tunnel"),
        ("Locate", "Search"),
        ("Selection", "LoadBalance"),
        ("ns3::TcpL4Protocol::SocketType", "ns3::TcpNewReno"),
        ("ns3::TcpSocket::SndBufSize", "10240"),
    ],
};

const HIGHWAY: Preset = Preset {
    name: "highway",
    about: "802.11p: 40 vehicles on 3 km of road, 2 roadside NAT gateways",
    settings: &[
        ("duration", "60"),
        ("radio", "p"),
        ("data-rate", "6"),
        ("range", "300"),
        ("nodes", "40"),
        ("area", "3000x50"),
        ("movement", "highway"),
        ("speed", "36"),
        ("min-speed", "22"),
        ("gateways", "2"),
        ("gateway-positions", "roadside"),
        ("nat", "true"),
        ("packet-size", "1200"),
    ],
};

const DRONES: Preset = Preset {
    name: "drones",
    about: "802.11n: 25 drones in three dimensions, 12 sending video, 2 NAT gateways",
    settings: &[
        ("duration", "100"),
        ("radio", "n"),
        ("data-rate", "mcs0"),
        ("range", "350"),
        ("loss", "friis"),
        ("nodes", "25"),
        ("altitude", "50-150"),
        ("movement", "gauss-markov"),
        ("speed", "25"),
        ("min-speed", "10"),
        ("gateways", "2"),
        ("nat", "true"),
        ("sources", "12"),
        ("packet-size", "1200"),
        ("source-rate", "400kbps"),
    ],
};

const CAMPUS: Preset = Preset {
    name: "campus",
    about: "802.11ac: 30 walkers, 20 fetching over TCP, 2 NAT gateways",
    settings: &[
        ("duration", "60"),
        ("radio", "ac"),
        ("rate-control", "minstrel"),
        ("data-rate", "auto"),
        ("channel-width", "20"),
        ("range", "80"),
        ("loss", "log-distance"),
        ("nodes", "30"),
        ("area", "350x200"),
        ("speed", "1.5"),
        ("min-speed", "0.5"),
        ("start-paused", "false"),
        ("gateways", "2"),
        ("uplink-rate", "100Mbps"),
        ("nat", "true"),
        ("sources", "20"),
        ("traffic", "fetch"),
        ("packet-size", "1400"),
        ("transfer-size", "100000"),
    ],
};
