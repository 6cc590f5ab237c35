//! A node's tables as rows for C++, in the order of their addresses.

use super::convert::{nanoseconds, time};
use super::core::Core;
use crate::aodv::{Aodv, Route};
use crate::io::{Hop, Time};
use cxx::{ExternType, kind, type_id};
use std::net::Ipv4Addr;

// SAFETY: the main bridge declares `Core` under this C++ name, as an opaque Rust type.
unsafe impl ExternType for Core {
    type Id = type_id!("aodvgw::ffi::Core");
    type Kind = kind::Opaque;
}

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod ffi {
    struct RouteRow {
        destination: u32,
        next_hop: u32,
        interface: u32,
        hops: u8,
        cost: f64,
        is_valid: bool,
        lifetime: i64,
        has_seq: bool,
        seq: u32,
    }

    struct LinkRow {
        neighbour: u32,
        interface: u32,
        last_heard: i64,
        is_blacklisted: bool,
    }

    #[derive(Default)]
    struct GatewayRow {
        address: u32,
        next_hop: u32,
        interface: u32,
        hops: u8,
        path_cost: f64,
        is_current: bool,
        queue: u32,
        neighbours: u32,
        registered: u16,
        nodes: u16,
        airtime: f64,
    }

    unsafe extern "C++" {
        include!("ns3-aodv-gateway/src/bridge.rs.h");

        type Core = super::Core;
    }

    extern "Rust" {
        fn routes(core: &Core, now: i64) -> Vec<RouteRow>;
        fn neighbours(core: &Core, now: i64) -> Vec<LinkRow>;
        fn link(core: &Core, now: i64, interface: u32, neighbour: u32) -> LinkRow;
        fn gateways(core: &Core, now: i64) -> Vec<GatewayRow>;
    }
}

fn routes(core: &Core, now: i64) -> Vec<ffi::RouteRow> {
    let (aodv, now) = (&core.node().router().aodv, time(now));
    let row = |(destination, route): (Ipv4Addr, &Route)| ffi::RouteRow {
        destination: destination.into(),
        next_hop: route.hop.address.into(),
        interface: route.hop.interface,
        hops: route.hops,
        cost: route.hops.into(),
        is_valid: route.is_active(now),
        lifetime: nanoseconds(Some(route.expires.saturating_sub(now))),
        has_seq: route.seq.is_some(),
        seq: route.seq.unwrap_or_default().0,
    };
    let mut rows: Vec<_> = aodv.routes.iter(now, &aodv.config).map(row).collect();
    rows.sort_by_key(|row| row.destination);
    rows
}

fn neighbours(core: &Core, now: i64) -> Vec<ffi::LinkRow> {
    let (aodv, now) = (&core.node().router().aodv, time(now));
    let row = |(hop, heard)| link_row(aodv, now, hop, heard);
    let mut rows: Vec<_> = aodv.neighbours(now).map(row).collect();
    rows.sort_by_key(|row| (row.neighbour, row.interface));
    rows
}

fn link(core: &Core, now: i64, interface: u32, neighbour: u32) -> ffi::LinkRow {
    let (aodv, now) = (&core.node().router().aodv, time(now));
    let hop = Hop {
        interface,
        address: neighbour.into(),
    };
    let known = aodv.neighbours(now).find(|(known, _)| *known == hop);
    link_row(aodv, now, hop, known.map_or(now, |(_, heard)| heard))
}

fn link_row(aodv: &Aodv, now: Time, hop: Hop, heard: Time) -> ffi::LinkRow {
    ffi::LinkRow {
        neighbour: hop.address.into(),
        interface: hop.interface,
        last_heard: nanoseconds(Some(heard)),
        is_blacklisted: aodv.is_shunned(hop, now),
    }
}

fn gateways(core: &Core, now: i64) -> Vec<ffi::GatewayRow> {
    let (router, now) = (core.node().router(), time(now));
    let in_use = router.gateway().zip(router.gateway_next_hop(now));
    let row = |(address, hop): (Ipv4Addr, Hop)| ffi::GatewayRow {
        address: address.into(),
        next_hop: hop.address.into(),
        interface: hop.interface,
        is_current: true,
        ..ffi::GatewayRow::default()
    };
    in_use.map(row).into_iter().collect()
}
