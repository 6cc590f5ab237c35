//! A report laid out for a terminal.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::Report;

/// Beyond this many rows a table hides more than it shows.
const MAX_ROWS: usize = 12;

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.heading(f)?;
        self.figures(f)?;
        self.packets(f)?;
        writeln!(f, "\nControl transmissions {:>9}", self.control_packets)?;
        tallies(f, &self.control)?;
        self.gateway_table(f)?;
        self.flow_table(f)
    }
}

impl Report {
    fn heading(&self, f: &mut Formatter) -> fmt::Result {
        let [preset, routing, nodes, duration, seed] =
            ["preset", "routing", "nodes", "duration", "seed"].map(|name| {
                let value = self.parameters.get(name).map(ToString::to_string);
                value.unwrap_or_default().replace('"', "")
            });
        let ns3 = &self.versions.ns3;
        writeln!(
            f,
            "{routing} on {preset}: {nodes} nodes, {duration} s, seed {seed}, ns-3 {ns3}"
        )?;
        if self.setup.arp == "filled" {
            writeln!(f, "ARP caches were filled beforehand.")?;
        }
        if self.setup.gateway_choice == "nearest" {
            writeln!(
                f,
                "Each upload packet was addressed to the gateway nearest its source."
            )?;
        }
        Ok(())
    }

    fn figures(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "\nIPDR        {}", percent(self.ipdr))?;
        match (self.delay_ms, self.delay_median_ms, self.delay_p95_ms) {
            (Some(mean), Some(median), Some(p95)) => writeln!(
                f,
                "Delay       {mean:.1} ms (median {median:.1}, 95th percentile {p95:.1})"
            )?,
            _ => writeln!(f, "Delay       - (nothing was delivered)")?,
        }
        writeln!(f, "NCO         {}", fixed(self.nco, 3))?;
        writeln!(f, "Throughput  {:.1} kb/s", self.throughput_kbps)?;
        writeln!(f, "Fairness    {}", fixed(self.fairness, 3))?;
        writeln!(
            f,
            "Handoffs    {}",
            fixed(self.handoffs.map(|count| count as f64), 0)
        )
    }

    fn packets(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "\nPackets generated     {:>9}", self.generated)?;
        writeln!(f, "  delivered           {:>9}", self.delivered)?;
        writeln!(f, "  under way           {:>9}", self.under_way)?;
        if self.unaccounted != 0 {
            writeln!(f, "  not accounted for   {:>9}", self.unaccounted)?;
        }
        writeln!(f, "\nPackets dropped       {:>9}", self.dropped)?;
        tallies(f, &self.drops)
    }

    fn gateway_table(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "\nGateway                outbound   inbound")?;
        for gateway in self.gateways.iter().take(MAX_ROWS) {
            let name = format!("{} {}", gateway.name, gateway.address);
            writeln!(
                f,
                "  {name:<19} {:>9} {:>9}",
                gateway.outbound, gateway.inbound
            )?;
        }
        remainder(f, self.gateways.len())
    }

    fn flow_table(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(
            f,
            "\nFlow                  generated delivered  delay ms      kb/s"
        )?;
        for flow in self.flows.iter().take(MAX_ROWS) {
            let (ipdr, delay, rate) = (
                percent(flow.ipdr),
                fixed(flow.delay_ms, 1),
                fixed(flow.throughput_kbps, 1),
            );
            write!(
                f,
                "  {:<19} {:>9} {ipdr:>9} {delay:>9} {rate:>9}",
                flow.name, flow.generated
            )?;
            if let Some(time) = flow.completed_s {
                write!(f, "  complete at {time:.1} s")?;
            }
            writeln!(f)?;
        }
        remainder(f, self.flows.len())
    }
}

fn tallies(f: &mut Formatter, counts: &BTreeMap<String, u64>) -> fmt::Result {
    let mut rows: Vec<_> = counts.iter().collect();
    rows.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    rows.into_iter()
        .try_for_each(|(name, count)| writeln!(f, "  {name:<19} {count:>9}"))
}

fn remainder(f: &mut Formatter, rows: usize) -> fmt::Result {
    match rows.saturating_sub(MAX_ROWS) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more, which --json lists"),
    }
}

fn fixed(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.decimals$}"))
}

fn percent(ratio: Option<f64>) -> String {
    ratio.map_or("-".to_owned(), |ratio| format!("{:.1}%", ratio * 100.0))
}
