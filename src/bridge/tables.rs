//! A node's tables as rows for C++, in the order of their addresses.

use super::convert::{nanoseconds, time};
use super::core::Core;
use crate::aodv::{Aodv, Route};
use crate::gateway::metric::Offer;
use crate::gateway::scheme::Advice;
use crate::io::{Context, Hop, Outbox, Time};
use cxx::{ExternType, kind, type_id};
use std::net::Ipv4Addr;
use std::pin::Pin;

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
        delivery: f64,
        /// NaN if it is not known, as is the signal.
        rate: f64,
        signal_dbm: f64,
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

    struct WayRow {
        gateway: u32,
        next_hop: u32,
        interface: u32,
        hops: u8,
        cost: f64,
        is_current: bool,
        is_usable: bool,
    }

    unsafe extern "C++" {
        include!("ns3-aodv-gateway/src/bridge.rs.h");

        type Core = super::Core;
        type Host = crate::bridge::ffi::Host;
    }

    extern "Rust" {
        fn routes(core: &Core, now: i64) -> Vec<RouteRow>;
        fn neighbours(core: &Core, host: Pin<&mut Host>) -> Vec<LinkRow>;
        fn link(core: &Core, host: Pin<&mut Host>, interface: u32, neighbour: u32) -> LinkRow;
        fn gateways(core: &Core, now: i64) -> Vec<GatewayRow>;
        fn ways(core: &Core, host: Pin<&mut Host>) -> Vec<WayRow>;
    }
}

fn routes(core: &Core, now: i64) -> Vec<ffi::RouteRow> {
    let (aodv, now) = (&core.node().router().aodv, time(now));
    let row = |(destination, route): (Ipv4Addr, &Route)| ffi::RouteRow {
        destination: destination.into(),
        next_hop: route.hop.address.into(),
        interface: route.hop.interface,
        hops: route.hops,
        cost: aodv.length(route),
        is_valid: route.is_active(now),
        lifetime: nanoseconds(Some(route.expires.saturating_sub(now))),
        has_seq: route.seq.is_some(),
        seq: route.seq.unwrap_or_default().0,
    };
    let mut rows: Vec<_> = aodv.routes.iter(now, &aodv.config).map(row).collect();
    rows.sort_by_key(|row| row.destination);
    rows
}

fn neighbours(core: &Core, mut host: Pin<&mut ffi::Host>) -> Vec<ffi::LinkRow> {
    let (aodv, now) = (&core.node().router().aodv, time(host.now()));
    let row = |(hop, heard)| link_row(aodv, host.as_mut(), hop, heard);
    let mut rows: Vec<_> = aodv.neighbours(now).map(row).collect();
    rows.sort_by_key(|row| (row.neighbour, row.interface));
    rows
}

fn link(core: &Core, host: Pin<&mut ffi::Host>, interface: u32, neighbour: u32) -> ffi::LinkRow {
    let (aodv, now) = (&core.node().router().aodv, time(host.now()));
    let hop = Hop {
        interface,
        address: neighbour.into(),
    };
    let known = aodv.neighbours(now).find(|(known, _)| *known == hop);
    link_row(aodv, host, hop, known.map_or(now, |(_, heard)| heard))
}

fn link_row(aodv: &Aodv, mut host: Pin<&mut ffi::Host>, hop: Hop, heard: Time) -> ffi::LinkRow {
    let mut cx = Context {
        now: time(host.now()),
        host: &mut host,
        outbox: &mut Outbox::default(),
    };
    let info = aodv.link_info(&mut cx, hop);
    ffi::LinkRow {
        neighbour: hop.address.into(),
        interface: hop.interface,
        last_heard: nanoseconds(Some(heard)),
        is_blacklisted: aodv.is_shunned(hop, cx.now),
        delivery: info.delivery,
        rate: info.rate.unwrap_or(f64::NAN),
        signal_dbm: info.signal_dbm.unwrap_or(f64::NAN),
    }
}

fn gateways(core: &Core, now: i64) -> Vec<ffi::GatewayRow> {
    let (router, now) = (core.node().router(), time(now));
    let offers = router.offers(now).iter(router.choice.selected());
    let mut rows: Vec<_> = offers.map(gateway_row).collect();
    // A scheme that finds the way by itself needs no offer, and goes by none.
    if let Advice::Take(Some((gateway, hops))) = router.advice()
        && let Some(hop) = router.gateway_next_hop(now)
    {
        rows.retain(|row| row.address != gateway.to_bits());
        rows.push(ffi::GatewayRow {
            address: gateway.into(),
            next_hop: hop.address.into(),
            interface: hop.interface,
            hops,
            path_cost: hops.into(),
            is_current: true,
            ..ffi::GatewayRow::default()
        });
    }
    rows.sort_by_key(|row| row.address);
    rows
}

fn ways(core: &Core, mut host: Pin<&mut ffi::Host>) -> Vec<ffi::WayRow> {
    let (router, now) = (core.node().router(), time(host.now()));
    let alternatives = router.alternatives(now, &mut host).into_iter();
    let rows = alternatives.map(|way| ffi::WayRow {
        gateway: way.gateway.into(),
        next_hop: way.hop.address.into(),
        interface: way.hop.interface,
        hops: way.hops,
        cost: way.cost,
        is_current: way.is_current,
        is_usable: way.is_usable,
    });
    rows.collect()
}

fn gateway_row(offer: Offer) -> ffi::GatewayRow {
    let prospect = offer.prospect;
    ffi::GatewayRow {
        address: offer.gateway.into(),
        next_hop: offer.route.hop.address.into(),
        interface: offer.route.hop.interface,
        hops: prospect.hops,
        path_cost: offer.length,
        is_current: prospect.current,
        queue: prospect.path.queue,
        neighbours: prospect.path.neighbours,
        registered: prospect.load.registered,
        nodes: prospect.load.nodes,
        airtime: prospect.cost,
    }
}
