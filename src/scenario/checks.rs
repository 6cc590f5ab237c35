//! Settings that are each possible, but not together.

use super::syntax::{Failure, Flow, Move, Place, Station};
use super::{Resolved, SettingError, layout, traffic};
use crate::quantity::{self, Unit};

type Checked = Result<(), SettingError>;

/// Attributes that the scenario sets on each object, where a default would have no effect, and
/// the parameter that stands for each.
const OWNED_ATTRIBUTES: [(&str, &str); 14] = [
    ("AreaLength", "gateway-areas"),
    ("AreaWidth", "gateway-areas"),
    ("Discovery", "routing"),
    ("ns3::ConstantRateWifiManager::DataMode", "data-rate"),
    ("ns3::MobilityModel::Position", "positions"),
    (
        "ns3::PointToPointChannel::Delay",
        "uplink-delay or wired-delay",
    ),
    (
        "ns3::PointToPointNetDevice::DataRate",
        "uplink-rate or wired-rate",
    ),
    ("ns3::TcpSocket::SegmentSize", "packet-size"),
    ("ns3::WifiPhy::TxPowerEnd", "range"),
    ("ns3::WifiPhy::TxPowerStart", "range"),
    ("ns3::WifiRemoteStationManager::RtsCtsThreshold", "rts-cts"),
    ("RngRun", "seed"),
    ("RngSeed", "seed"),
    ("SchedulerType", "scheduler"),
];

pub(super) fn check(settings: &Resolved) -> Checked {
    owned_attributes(settings)?;
    times(settings)?;
    speeds(settings)?;
    placement(settings)?;
    failures(settings)?;
    flows(settings)?;
    tcp_buffers(settings)
}

fn refuse(name: &str, message: impl Into<String>) -> Checked {
    Err(SettingError::new(name, message))
}

fn owned_attributes(settings: &Resolved) -> Checked {
    match OWNED_ATTRIBUTES
        .iter()
        .find(|(name, _)| settings.get(name).is_some())
    {
        Some((name, parameter)) => refuse(
            name,
            format!("the scenario sets this; use the parameter {parameter}"),
        ),
        None => Ok(()),
    }
}

fn times(settings: &Resolved) -> Checked {
    let duration: f64 = settings.value("duration");
    let (warm_up, cool_down): (f64, f64) = (settings.value("warm-up"), settings.value("cool-down"));
    if warm_up + cool_down < duration {
        return Ok(());
    }
    refuse(
        if warm_up > 0.0 {
            "warm-up"
        } else {
            "cool-down"
        },
        format!(
            "a warm-up of {warm_up} s and a cool-down of {cool_down} s leave nothing to measure; \
             allowed: together less than the duration, {duration} s"
        ),
    )
}

fn speeds(settings: &Resolved) -> Checked {
    let lowest: f64 = settings.value("min-speed");
    for name in ["speed", "gateway-speed"] {
        let top: f64 = settings.value(name);
        if top > 0.0 && top < lowest {
            return refuse(
                name,
                format!("cannot be {top}; allowed: 0, or at least min-speed, {lowest} m/s"),
            );
        }
    }
    Ok(())
}

fn placement(settings: &Resolved) -> Checked {
    let nodes: usize = settings.value("nodes");
    let places = settings.list::<Place>("positions").len();
    if let Some(movement) = &settings.movement {
        if places > 0 {
            return refuse(
                "positions",
                "the mobility file places the nodes; allowed with one: random",
            );
        }
        movement
            .expect_nodes(nodes)
            .or_else(|error| refuse("nodes", error.to_string()))?;
    }
    if places > 0 && places < nodes {
        return refuse(
            "nodes",
            format!("cannot be {nodes}; allowed: at most the {places} in positions"),
        );
    }
    let (gateways, room) = (
        settings.value::<usize>("gateways"),
        layout::gateway_places(settings).len(),
    );
    if room < gateways {
        let layout = settings.text("gateway-positions");
        return refuse(
            "gateways",
            format!(
                "cannot be {gateways}; allowed: at most {room} with gateway-positions {layout:?}, \
                 or any number with grid"
            ),
        );
    }
    for step in settings.list::<Move>("moves") {
        exists(settings, "moves", step.who)?;
        let problem = match step.who {
            Station::Node(_) if settings.movement.is_some() => "the mobility file moves the nodes",
            Station::Node(_) if places == 0 => "a node needs a start in positions",
            _ => continue,
        };
        return refuse("moves", format!("cannot hold {step}: {problem}"));
    }
    Ok(())
}

fn exists(settings: &Resolved, name: &str, station: Station) -> Checked {
    let (index, parameter, letter) = match station {
        Station::Node(index) => (index, "nodes", 'n'),
        Station::Gateway(index) => (index, "gateways", 'g'),
        Station::Host(index) => (index, "hosts", 'h'),
    };
    let last = settings.value::<u32>(parameter) - 1;
    if index > last {
        return refuse(
            name,
            format!("there is no {station}; allowed: {letter}0 to {letter}{last}"),
        );
    }
    Ok(())
}

fn failures(settings: &Resolved) -> Checked {
    let mut failures = settings.list::<Failure>("gateway-failures");
    for failure in &failures {
        exists(
            settings,
            "gateway-failures",
            Station::Gateway(failure.gateway),
        )?;
    }
    failures.sort_by(|a, b| {
        a.gateway
            .cmp(&b.gateway)
            .then(a.period.from.total_cmp(&b.period.from))
    });
    for (first, second) in failures.iter().zip(failures.iter().skip(1)) {
        let over = first
            .period
            .until
            .is_some_and(|until| until < second.period.from);
        if first.gateway == second.gateway && !over {
            return refuse(
                "gateway-failures",
                format!(
                    "{first} and {second} overlap; allowed: one failure of a gateway at a time"
                ),
            );
        }
    }
    Ok(())
}

fn flows(settings: &Resolved) -> Checked {
    let (nodes, sources) = (settings.value::<u32>("nodes"), traffic::sources(settings));
    if sources > nodes {
        return refuse(
            "sources",
            format!("cannot be {sources}; allowed: all, or 0 to nodes, {nodes}"),
        );
    }
    if sources > 0 && nodes < 2 && settings.text("traffic").ends_with("local") {
        return refuse("traffic", "local traffic needs at least 2 nodes");
    }
    for flow in settings.list::<Flow>("flows") {
        exists(settings, "flows", flow.from)?;
        exists(settings, "flows", flow.to)?;
    }
    let flows = traffic::flows(settings);
    let needs_the_wired_side = |flow: &&Flow| {
        matches!(flow.from, Station::Host(_)) || (flow.tcp && matches!(flow.to, Station::Host(_)))
    };
    match flows.iter().find(needs_the_wired_side) {
        Some(flow) if settings.text("routing") == "aodv" => refuse(
            "routing",
            format!(
                "ns-3's AODV cannot carry {flow}, because it has no gateways; allowed with aodv: \
                 UDP uploads and traffic between nodes"
            ),
        ),
        _ => Ok(()),
    }
}

/// The TCP of ns-3.39 and older crashes if a loss finds the receiver's window exactly full and
/// more data waiting, which takes a send buffer larger than the receive buffer.
fn tcp_buffers(settings: &Resolved) -> Checked {
    const SEND: &str = "ns3::TcpSocket::SndBufSize";
    const RECEIVE: &str = "ns3::TcpSocket::RcvBufSize";
    const USUAL_SIZE: u64 = 131_072;
    let size = |name| {
        settings.get(name).map_or(Some(USUAL_SIZE), |size| {
            quantity::whole(size, Some(Unit::BYTE)).ok()
        })
    };
    let uses_tcp = traffic::flows(settings).iter().any(|flow| flow.tcp);
    match (size(SEND), size(RECEIVE)) {
        (Some(send), Some(receive)) if uses_tcp && send > receive => refuse(
            if settings.get(RECEIVE).is_some() {
                RECEIVE
            } else {
                SEND
            },
            format!(
                "a send buffer of {send} bytes with a receive buffer of {receive} can crash \
                 ns-3's TCP; allowed: SndBufSize at most RcvBufSize"
            ),
        ),
        _ => Ok(()),
    }
}
