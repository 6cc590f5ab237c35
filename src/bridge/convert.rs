//! Between the core's types and the flat ones that cxx can pass.

use super::ffi;
use crate::aodv::{Interface, Prefix};
use crate::gateway::nat::LostFlow;
use crate::io::{Action, Datagram, DropReason, Hop, Origin, Time, Verdict};
use crate::wire::Kind;
use std::net::Ipv4Addr;

pub fn time(nanoseconds: i64) -> Time {
    Time::from_nanos(nanoseconds.try_into().unwrap_or(0))
}

/// `None` is negative.
pub fn nanoseconds(time: Option<Time>) -> i64 {
    time.map_or(-1, |time| time.as_nanos().try_into().unwrap_or(i64::MAX))
}

/// `None` is 0.0.0.0.
pub fn bits(address: Option<Ipv4Addr>) -> u32 {
    address.map_or(0, Ipv4Addr::to_bits)
}

impl From<ffi::Hop> for Hop {
    fn from(hop: ffi::Hop) -> Self {
        Self {
            interface: hop.interface,
            address: hop.address.into(),
        }
    }
}

impl From<Hop> for ffi::Hop {
    fn from(hop: Hop) -> Self {
        Self {
            interface: hop.interface,
            address: hop.address.into(),
        }
    }
}

impl From<&ffi::Interface> for Interface {
    fn from(interface: &ffi::Interface) -> Self {
        let address = interface.address.into();
        Self {
            index: interface.index,
            address,
            prefix: Prefix::new(address, interface.prefix_length),
            link_feedback: interface.link_feedback,
        }
    }
}

impl From<&ffi::Datagram> for Datagram {
    fn from(datagram: &ffi::Datagram) -> Self {
        Self {
            handle: datagram.handle,
            origin: match datagram.origin {
                ffi::Origin::Local => Origin::Local,
                ffi::Origin::Wired => Origin::Wired,
                ffi::Origin::Tunnel => Origin::Tunnel,
                ffi::Origin::Requeued => Origin::Requeued,
                ffi::Origin::Failed => Origin::Failed,
                _ => Origin::Neighbour,
            },
            source: datagram.source.into(),
            destination: datagram.destination.into(),
            identity: datagram.identity,
            ttl: datagram.ttl,
        }
    }
}

/// Converts between enums whose variants have the same names.
macro_rules! same_variants {
    ($from:ty => $to:ty: $($variant:ident)+) => {
        impl From<$from> for $to {
            fn from(value: $from) -> Self {
                match value { $( <$from>::$variant => Self::$variant, )+ }
            }
        }
    };
}

same_variants!(DropReason => ffi::DropReason: NoRoute NoGateway BufferFull BufferTimeout LinkBreak Loop Congestion);
same_variants!(Kind => ffi::MessageKind: Rreq Rrep Rerr RrepAck Hello Gwdsc Gwrep Gwadv RegRequest RegReply);

impl Default for ffi::Verdict {
    fn default() -> Self {
        Self {
            kind: ffi::VerdictKind::Hold,
            hop: ffi::Hop::default(),
            gateway: 0,
            reason: ffi::DropReason::NoRoute,
        }
    }
}

impl From<Verdict> for ffi::Verdict {
    fn from(verdict: Verdict) -> Self {
        use ffi::VerdictKind as Kind;
        let blank = Self::default();
        match verdict {
            Verdict::Forward(hop) => Self {
                kind: Kind::Forward,
                hop: hop.into(),
                ..blank
            },
            Verdict::Tunnel { gateway, hop } => Self {
                kind: Kind::Tunnel,
                hop: hop.into(),
                gateway: gateway.into(),
                ..blank
            },
            Verdict::Uplink => Self {
                kind: Kind::Uplink,
                ..blank
            },
            Verdict::Hold => blank,
            Verdict::Drop(reason) => Self {
                kind: Kind::Drop,
                reason: reason.into(),
                ..blank
            },
        }
    }
}

impl From<LostFlow> for ffi::LostFlow {
    fn from(LostFlow { flow, from, to }: LostFlow) -> Self {
        Self {
            protocol: flow.protocol as u8,
            source: flow.source.ip().to_bits(),
            source_port: flow.source.port(),
            destination: flow.destination.ip().to_bits(),
            destination_port: flow.destination.port(),
            old_gateway: from.into(),
            new_gateway: to.into(),
        }
    }
}

impl ffi::Action {
    fn about(kind: ffi::ActionKind, peer: Option<Ipv4Addr>) -> Self {
        Self {
            kind,
            peer: ffi::Hop {
                interface: 0,
                address: bits(peer),
            },
            old_gateway: 0,
            ttl: 0,
            message: ffi::MessageKind::None,
            bytes: Vec::new(),
            handle: 0,
            verdict: ffi::Verdict::default(),
        }
    }
}

impl From<Action> for ffi::Action {
    fn from(action: Action) -> Self {
        use ffi::ActionKind as Kind;
        match action {
            Action::Send { to, ttl, message } => Self {
                peer: to.into(),
                ttl,
                message: message.kind().into(),
                bytes: message.encode(),
                ..Self::about(Kind::Send, None)
            },
            Action::Register { to, message } => Self {
                message: message.kind().into(),
                bytes: message.encode(),
                ..Self::about(Kind::Register, Some(to))
            },
            Action::Release { handle, verdict } => Self {
                handle,
                verdict: verdict.into(),
                ..Self::about(Kind::Release, None)
            },
            Action::LinkBroken(hop) => Self {
                peer: hop.into(),
                ..Self::about(Kind::LinkBroken, None)
            },
            Action::GatewayChanged { from, to } => Self {
                old_gateway: bits(from),
                ..Self::about(Kind::GatewayChanged, to)
            },
            Action::Received { from, kind } => Self {
                message: kind.into(),
                ..Self::about(Kind::Received, Some(from))
            },
            Action::Malformed { from, .. } => Self::about(Kind::Malformed, Some(from)),
        }
    }
}
