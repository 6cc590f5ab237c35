//! A report laid out for a terminal.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::{Echoes, Energy, Fetches, Report};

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
        let delay = spread([self.delay_ms, self.delay_median_ms, self.delay_p95_ms]);
        let delay = delay.as_deref().unwrap_or("- (nothing was delivered)");
        writeln!(f, "Delay       {delay}")?;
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

impl Display for Fetches {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let all = &self.all;
        writeln!(f, "\nFetches started       {:>9}", all.fetches_started)?;
        writeln!(f, "  completed           {:>9}", all.fetches_completed)?;
        writeln!(f, "  failed              {:>9}", all.fetches_failed)?;
        writeln!(f, "  interrupted         {:>9}", all.fetches_interrupted)?;
        writeln!(f, "  under way           {:>9}", all.fetches_under_way)?;
        let time = spread([
            all.fetch_time_ms,
            self.fetch_time_median_ms,
            self.fetch_time_p95_ms,
        ]);
        let time = time.as_deref().unwrap_or("- (none completed)");
        writeln!(f, "Fetch time  {time}")
    }
}

impl Display for Echoes {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let all = &self.all;
        let (share, sent) = (percent(all.echo_ratio), all.echo_requests);
        writeln!(f, "\nEchoed      {share} of {sent} requests")?;
        let time = spread([all.rtt_ms, self.rtt_median_ms, self.rtt_p95_ms]);
        writeln!(f, "Round trip  {}", time.as_deref().unwrap_or("-"))?;
        let jitter = all.jitter_ms.map(|jitter| format!("{jitter:.2} ms"));
        writeln!(f, "Jitter      {}", jitter.as_deref().unwrap_or("-"))
    }
}

impl Display for Energy {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (all, most) = (self.energy_j, self.energy_max_j);
        writeln!(f, "\nEnergy      {all:.1} J (at most {most:.1} J a node)")?;
        write!(f, "Deaths      {} of {}", self.deaths, self.batteries.len())?;
        match self.first_death_s {
            Some(time) => writeln!(f, ", the first at {time:.1} s"),
            None => writeln!(f),
        }
    }
}

/// A mean, a median and a 95th percentile, in milliseconds.
fn spread([mean, median, p95]: [Option<f64>; 3]) -> Option<String> {
    let (mean, median, p95) = (mean?, median?, p95?);
    Some(format!(
        "{mean:.1} ms (median {median:.1}, 95th percentile {p95:.1})"
    ))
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
