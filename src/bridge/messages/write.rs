//! From fields to a UDP payload. Errors name the fields as C++ does.

use super::{KINDS, ffi, number_of};
use crate::wire::{
    Advertisement, Ask, Beacon, Centihops, Cost, Extensions, Kind, Load, Message, Path, PathCost,
    Registration, RegistrationReply, RegistrationRequest, Reply, Request, RouteError, Seq, Trailer,
    Way,
};
use std::fmt::Display;
use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

type Result<T> = std::result::Result<T, String>;

/// The largest payload of a UDP datagram.
const MAX_LENGTH: usize = 65_507;

pub(super) fn write_message(fields: &ffi::Fields, path_metric: &str) -> ffi::Written {
    match write(fields, path_metric) {
        Ok(bytes) => ffi::Written {
            bytes,
            ..ffi::Written::default()
        },
        Err(problem) => ffi::Written {
            problem,
            ..ffi::Written::default()
        },
    }
}

fn write(fields: &ffi::Fields, path_metric: &str) -> Result<Vec<u8>> {
    let kind = KINDS.get(fields.kind as usize);
    let kind = *kind.ok_or("its kind is no MessageKind")?;
    let message = match kind {
        Kind::Rreq | Kind::Gwdsc => request(kind, fields)?,
        Kind::Rrep | Kind::Gwrep | Kind::Hello => reply(kind, fields)?,
        Kind::Gwadv => advertisement(fields)?,
        Kind::Rerr => route_error(fields)?,
        Kind::RrepAck => Message::ReplyAck,
        Kind::RegRequest | Kind::RegReply => return Ok(registration(kind, fields)?.encode()),
    };
    let mut bytes = message.encode();
    if fields.has_path_cost
        && !matches!(kind, Kind::Rerr | Kind::RrepAck)
        && let Some(metric) = number_of(path_metric)
    {
        let cost = path_cost(fields.path_cost)?;
        Trailer::of(&PathCost { metric, cost }).write(&mut bytes);
    }
    for extension in &fields.extensions {
        bytes.push(within("an extension's type", extension.kind, 1..=255)? as u8);
        bytes.push(within("an extension's length", extension.value.len(), 0..=255)? as u8);
        bytes.extend(&extension.value);
    }
    within("its length", bytes.len(), 0..=MAX_LENGTH)?;
    Message::decode(&bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

fn request(kind: Kind, fields: &ffi::Fields) -> Result<Message> {
    Ok(Message::Request(Request {
        gratuitous: fields.gratuitous,
        destination_only: fields.destination_only,
        internet: kind == Kind::Gwdsc,
        hops: byte("hops", fields.hops)?,
        id: fields.id,
        destination: fields.destination.into(),
        destination_seq: (!fields.unknown_seq).then_some(Seq(fields.destination_seq)),
        originator: node("originator", fields.originator)?,
        originator_seq: Seq(fields.originator_seq),
    }))
}

fn reply(kind: Kind, fields: &ffi::Fields) -> Result<Message> {
    let destination = node("destination", fields.destination)?;
    let originator = match kind {
        Kind::Hello => destination,
        _ if fields.originator == fields.destination => {
            return Err(format!(
                "originator and destination are both {destination}, as only a hello's are"
            ));
        }
        _ => node("originator", fields.originator)?,
    };
    Ok(Message::Reply(Reply {
        ack_required: fields.ack_required,
        internet: kind == Kind::Gwrep,
        hops: byte("hops", fields.hops)?,
        destination,
        destination_seq: Seq(fields.destination_seq),
        originator,
        lifetime_ms: lifetime_ms(fields, u32::MAX)?,
        extensions: extensions(fields)?,
    }))
}

fn advertisement(fields: &ffi::Fields) -> Result<Message> {
    Ok(Message::Advertisement(Advertisement {
        hops: byte("hops", fields.hops)?,
        id: fields.id,
        gateway: node("destination", fields.destination)?,
        seq: Seq(fields.destination_seq),
        lifetime_ms: lifetime_ms(fields, u32::MAX)?,
        extensions: extensions(fields)?,
    }))
}

fn route_error(fields: &ffi::Fields) -> Result<Message> {
    within("the size of unreachable", fields.unreachable.len(), 1..=255)?;
    let entries = fields.unreachable.iter();
    Ok(Message::Error(RouteError {
        no_delete: fields.no_delete,
        unreachable: entries
            .map(|entry| (entry.destination.into(), Seq(entry.seq)))
            .collect(),
    }))
}

fn registration(kind: Kind, fields: &ffi::Fields) -> Result<Registration> {
    within("the number of extensions", fields.extensions.len(), 0..=0)?;
    let given = &fields.registration;
    let lifetime_s = lifetime_ms(fields, u32::from(u16::MAX) * 1000)?.div_ceil(1000) as u16;
    let home_address = node("registration.homeAddress", given.home_address)?;
    let home_agent = node("registration.homeAgent", given.home_agent)?;
    Ok(if kind == Kind::RegRequest {
        Registration::Request(RegistrationRequest {
            lifetime_s,
            home_address,
            home_agent,
            care_of: node("registration.careOf", given.care_of)?,
            identification: given.identification,
        })
    } else {
        Registration::Reply(RegistrationReply {
            code: byte("registration.code", given.code)?,
            lifetime_s,
            home_address,
            home_agent,
            identification: given.identification,
        })
    })
}

fn extensions(fields: &ffi::Fields) -> Result<Extensions> {
    let figures = &fields.figures;
    let path = Path {
        queue: figures.queue,
        neighbours: figures.neighbours,
    };
    let load = Load {
        length: figures.length,
        width: figures.width,
        registered: within("load.registered", figures.registered, 0..=0xffff)? as u16,
        nodes: within("load.nodes", figures.nodes, 0..=0xffff)? as u16,
    };
    let (cost, beacon) = (
        centihops("gatewayCost", figures.gateway_cost)?,
        beacon(&fields.beacon)?,
    );
    Ok(Extensions {
        path: figures.has_path.then_some(path),
        load: figures.has_load.then_some(load),
        cost: figures.has_gateway_cost.then_some(cost),
        beacon: fields.beacon.is_present.then_some(beacon),
    })
}

fn beacon(fields: &ffi::BeaconFields) -> Result<Beacon> {
    let way = || -> Result<Way> {
        Ok(Way {
            gateway: node("beacon.gateway", fields.gateway)?,
            epoch: Seq(fields.epoch),
            cost: centihops("beacon.cost", fields.cost)?,
            hops: byte("beacon.hops", fields.hops)?,
            next: fields.next_hop.into(),
        })
    };
    Ok(Beacon {
        way: (fields.gateway != 0).then(way).transpose()?,
        ask: fields.asks.then_some(Ask {
            whom: fields.whom.into(),
            later_than: fields.has_later_than.then_some(Seq(fields.later_than)),
        }),
    })
}

fn lifetime_ms(fields: &ffi::Fields, longest: u32) -> Result<u32> {
    Ok(within("lifetime in ms", fields.lifetime_ms, 0..=longest.into())? as u32)
}

/// A cost that is too high for the message saturates, as the protocol's own do.
fn centihops(name: &str, hops: f64) -> Result<Centihops> {
    Ok(within(name, hops, 0.0..=f64::INFINITY)?.into())
}

/// A sum may exceed what one link can cost, so only infinity is cut down to that.
fn path_cost(value: f64) -> Result<Cost> {
    Ok(match within("pathCost", value, 0.0..=f64::INFINITY)? {
        f64::INFINITY => value.into(),
        _ => Cost((value / Cost(1).value()).round() as u64),
    })
}

fn byte(name: &str, value: u32) -> Result<u8> {
    Ok(within(name, value, 0..=255)? as u8)
}

fn within<T: PartialOrd + Display>(name: &str, value: T, range: RangeInclusive<T>) -> Result<T> {
    if range.contains(&value) {
        return Ok(value);
    }
    let (low, high) = range.into_inner();
    Err(format!(
        "{name} is {value}, but must be from {low} to {high}"
    ))
}

fn node(name: &str, bits: u32) -> Result<Ipv4Addr> {
    let address = Ipv4Addr::from_bits(bits);
    if address.is_unspecified() || address.is_broadcast() || address.is_multicast() {
        return Err(format!(
            "{name} is {address}, but must be the address of a node"
        ));
    }
    Ok(address)
}
