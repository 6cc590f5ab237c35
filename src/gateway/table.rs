//! The routing table as text, in the papers' three levels: host, default, gateway.

use super::{Shared, Target};
use crate::io::{Hop, Time};
use std::fmt::Display;

pub fn print(now: Time, shared: &Shared, of_scheme: &[(Target, Hop)]) -> String {
    let gateway = shared.choice.current();
    let mut text = row([
        &"Destination",
        &"NextHop",
        &"Interface",
        &"Hops",
        &"Sequence",
        &"State",
        &"Expires",
    ]);
    let link = |from: &dyn Display, to: &dyn Display| row([from, to, &"", &"", &"", &"", &""]);
    for host in shared.locator.hosts(now) {
        text += &link(&host, &"default");
    }
    if shared.is_gateway() {
        text += &link(&"default", &"uplink");
    } else if let Some(gateway) = gateway {
        text += &link(&"default", &gateway);
    }
    let mut routes: Vec<_> = shared.aodv.routes.iter(now, &shared.aodv.config).collect();
    routes.sort_by_key(|(destination, _)| (Some(*destination) != gateway, *destination));
    for (destination, route) in routes {
        let seq = route.seq.map_or("-".into(), |seq| seq.0.to_string());
        let (state, expires) = match route
            .expires
            .checked_sub(now)
            .filter(|_| route.is_active(now))
        {
            Some(left) => ("UP", format!("{:.2}s", left.as_secs_f64())),
            None => ("DOWN", "-".into()),
        };
        text += &row([
            &destination,
            &route.hop.address,
            &route.hop.interface,
            &route.hops,
            &seq,
            &state,
            &expires,
        ]);
    }
    for (target, hop) in of_scheme {
        let destination = target
            .address()
            .map_or("any gateway".into(), |to| to.to_string());
        text += &row([
            &destination,
            &hop.address,
            &hop.interface,
            &"-",
            &"-",
            &"SCHEME",
            &"-",
        ]);
    }
    text
}

fn row(cells: [&dyn Display; 7]) -> String {
    const WIDTHS: [usize; 7] = [16, 16, 10, 5, 11, 6, 0];
    let line: String = cells
        .iter()
        .zip(WIDTHS)
        .map(|(cell, width)| format!("{:width$}", cell.to_string()))
        .collect();
    format!("{}\n", line.trim_end())
}
