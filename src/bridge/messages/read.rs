//! From a UDP payload to its fields.

use super::{KINDS, ffi, number_of};
use crate::wire::{
    Beacon, Extension, Extensions, Kind, MOBILE_IP_PORT, Message, PathCost, Registration, Trailer,
};

pub(super) fn read_message(
    port: u16,
    bytes: &[u8],
    path_metric: &str,
    fields: &mut ffi::Fields,
) -> bool {
    let read = if port == MOBILE_IP_PORT {
        Registration::decode(bytes).map(of_registration)
    } else {
        Message::decode(bytes)
            .map(|message| with_path_cost(of_message(message, bytes), bytes, path_metric))
    };
    read.map(|read| *fields = read).is_ok()
}

fn of_kind(kind: Kind) -> ffi::Fields {
    let index = KINDS.iter().position(|listed| *listed == kind);
    ffi::Fields {
        kind: index.unwrap_or_default() as u32,
        ..ffi::Fields::default()
    }
}

fn of_message(message: Message, bytes: &[u8]) -> ffi::Fields {
    let blank = ffi::Fields {
        extensions: untyped_extensions(&message, bytes),
        ..of_kind(message.kind())
    };
    match message {
        Message::Request(request) => ffi::Fields {
            hops: request.hops.into(),
            id: request.id,
            destination: request.destination.into(),
            destination_seq: request.destination_seq.unwrap_or_default().0,
            originator: request.originator.into(),
            originator_seq: request.originator_seq.0,
            unknown_seq: request.destination_seq.is_none(),
            gratuitous: request.gratuitous,
            destination_only: request.destination_only,
            ..blank
        },
        Message::Reply(reply) => ffi::Fields {
            hops: reply.hops.into(),
            destination: reply.destination.into(),
            destination_seq: reply.destination_seq.0,
            originator: reply.originator.into(),
            lifetime_ms: reply.lifetime_ms.into(),
            ack_required: reply.ack_required,
            ..with_extensions(blank, &reply.extensions)
        },
        Message::Advertisement(advertisement) => ffi::Fields {
            hops: advertisement.hops.into(),
            id: advertisement.id,
            destination: advertisement.gateway.into(),
            destination_seq: advertisement.seq.0,
            lifetime_ms: advertisement.lifetime_ms.into(),
            ..with_extensions(blank, &advertisement.extensions)
        },
        Message::Error(error) => ffi::Fields {
            no_delete: error.no_delete,
            unreachable: (error.unreachable.iter())
                .map(|(destination, seq)| ffi::UnreachableFields {
                    destination: destination.to_bits(),
                    seq: seq.0,
                })
                .collect(),
            ..blank
        },
        Message::ReplyAck => blank,
    }
}

fn of_registration(message: Registration) -> ffi::Fields {
    let (lifetime_s, registration) = match message {
        Registration::Request(request) => (
            request.lifetime_s,
            ffi::RegistrationFields {
                home_address: request.home_address.into(),
                home_agent: request.home_agent.into(),
                care_of: request.care_of.into(),
                code: 0,
                identification: request.identification,
            },
        ),
        Registration::Reply(reply) => (
            reply.lifetime_s,
            ffi::RegistrationFields {
                home_address: reply.home_address.into(),
                home_agent: reply.home_agent.into(),
                care_of: 0,
                code: reply.code.into(),
                identification: reply.identification,
            },
        ),
    };
    ffi::Fields {
        lifetime_ms: i64::from(lifetime_s) * 1000,
        registration,
        ..of_kind(message.kind())
    }
}

fn with_extensions(fields: ffi::Fields, extensions: &Extensions) -> ffi::Fields {
    let (path, load) = (extensions.path, extensions.load);
    let (sums, counts) = (path.unwrap_or_default(), load.unwrap_or_default());
    ffi::Fields {
        figures: ffi::Figures {
            has_gateway_cost: extensions.cost.is_some(),
            gateway_cost: extensions.cost.unwrap_or_default().hops(),
            has_path: path.is_some(),
            queue: sums.queue,
            neighbours: sums.neighbours,
            has_load: load.is_some(),
            registered: counts.registered.into(),
            nodes: counts.nodes.into(),
            length: counts.length,
            width: counts.width,
        },
        beacon: extensions.beacon.map(of_beacon).unwrap_or_default(),
        ..fields
    }
}

/// The cost of another metric than the node's stays among the untyped extensions.
fn with_path_cost(mut fields: ffi::Fields, bytes: &[u8], path_metric: &str) -> ffi::Fields {
    if let Some(stated) = Trailer::decode(bytes).get::<PathCost>()
        && Some(stated.metric) == number_of(path_metric)
    {
        (fields.has_path_cost, fields.path_cost) = (true, stated.cost.value());
        let is_other =
            |extension: &ffi::ExtensionFields| extension.kind != u32::from(PathCost::TYPE);
        fields.extensions.retain(is_other);
    }
    fields
}

fn of_beacon(beacon: Beacon) -> ffi::BeaconFields {
    let later_than = beacon.ask.and_then(|ask| ask.later_than);
    let asking = ffi::BeaconFields {
        is_present: true,
        asks: beacon.ask.is_some(),
        whom: beacon.ask.map_or(0, |ask| ask.whom.into()),
        has_later_than: later_than.is_some(),
        later_than: later_than.unwrap_or_default().0,
        ..ffi::BeaconFields::default()
    };
    match beacon.way {
        Some(way) => ffi::BeaconFields {
            gateway: way.gateway.into(),
            next_hop: way.next.into(),
            hops: way.hops.into(),
            cost: way.cost.hops(),
            epoch: way.epoch.0,
            ..asking
        },
        None => asking,
    }
}

/// The extensions in `bytes` that `message` would not write again. Going by that rather than by a
/// list of types keeps those that a later scheme or metric adds.
fn untyped_extensions(message: &Message, bytes: &[u8]) -> Vec<ffi::ExtensionFields> {
    let start = without_extensions(message.clone()).encode().len();
    let written = message.encode();
    let is_typed = |kind| extensions(&written[start..]).any(|(typed, _)| typed == kind);
    extensions(bytes.get(start..).unwrap_or_default())
        .filter(|(kind, _)| !is_typed(*kind))
        .map(|(kind, value)| ffi::ExtensionFields {
            kind: kind.into(),
            value: value.to_vec(),
        })
        .collect()
}

fn without_extensions(mut message: Message) -> Message {
    match &mut message {
        Message::Reply(reply) => reply.extensions = Extensions::default(),
        Message::Advertisement(advertisement) => {
            advertisement.extensions = Extensions {
                // In a GWADV, Q and N are fixed fields.
                path: advertisement.extensions.path,
                ..Extensions::default()
            }
        }
        _ => {}
    }
    message
}

/// Each type with its value.
fn extensions(mut rest: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let head = rest.split_off(..2)?;
        Some((head[0], rest.split_off(..head[1].into())?))
    })
}
