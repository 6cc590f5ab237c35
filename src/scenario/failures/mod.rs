//! What stops working during a run.

mod syntax;

use super::Resolved;
use super::concern::{Checked, Concern, exists, refuse};
use super::syntax::Station;
use super::table::parameters;
use super::unused::{Facts, Idle};
use super::value::{list, structured};
use crate::bridge::scenario_failures::ffi;
use syntax::Failure;

parameters! {
    /// Failures at given times.
    struct Failures {
        gateway_failures: Vec<Failure> = "gateway-failures", "none",
            structured(&["none"], "a list of GATEWAY@FROM or GATEWAY@FROM-UNTIL such as g0@30-60", list::<Failure>),
            "When uplinks are down";
    }
}

impl Failures {
    pub fn plan(&self, _settings: &Resolved) -> ffi::Failures {
        let outage = |Failure { gateway, period }: &Failure| ffi::Outage {
            gateway: *gateway,
            from: period.from,
            until: period.until.unwrap_or(f64::INFINITY),
        };
        let mut outages: Vec<_> = self.gateway_failures.iter().map(outage).collect();
        outages.sort_by_key(|outage| outage.gateway);
        ffi::Failures { outages }
    }
}

impl Concern for Failures {
    fn check(&self, settings: &Resolved) -> Checked {
        let mut failures = self.gateway_failures.clone();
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

    fn idle(&self, facts: &Facts, name: &str) -> Option<Idle> {
        let duration = facts.settings.general().duration;
        let late = |failure: &&Failure| failure.period.from >= duration;
        match name {
            "gateway-failures" => {
                Idle::items(self.gateway_failures.iter().filter(late), facts.run_ends())
            }
            _ => None,
        }
    }
}
