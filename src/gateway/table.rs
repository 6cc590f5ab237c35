//! The routing table as text, in the papers' three levels: host, default, gateway.

use super::Router;
use crate::io::Time;
use std::fmt::Display;

impl Router {
    pub fn print_table(&self, now: Time) -> String {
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
        let mut hosts: Vec<_> = self.outside.hosts.members(now).collect();
        hosts.sort();
        for host in hosts {
            text += &link(&host, &"default");
        }
        if self.is_gateway() {
            text += &link(&"default", &"uplink");
        } else if let Some(gateway) = self.gateway() {
            text += &link(&"default", &gateway);
        }
        let mut routes: Vec<_> = self.aodv.routes.iter(now, &self.aodv.config).collect();
        routes.sort_by_key(|(destination, _)| (Some(*destination) != self.gateway(), *destination));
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
        text
    }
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
