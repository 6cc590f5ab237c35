//! From settings to the plain description of a run that C++ builds.

use super::syntax::{Area, BitRate, Failure, SourceRate};
use super::{Resolved, layout, traffic};
use crate::bridge::scenario::{ffi, setting};

impl Resolved {
    pub(crate) fn plan(&self) -> ffi::Plan {
        let Area(width, height) = self.one("area");
        let packet_size = self.value("packet-size");
        ffi::Plan {
            routing: self.value("routing"),
            attributes: self.attribute_settings(),
            seed: self.value("seed"),
            scheduler: self.value("scheduler"),
            duration: self.value("duration"),
            warm_up: self.value("warm-up"),
            nodes: self.value("nodes"),
            courses: layout::courses(self),
            roaming: ffi::Roaming {
                width,
                height,
                min_speed: self.value("min-speed"),
                pause: self.value("pause"),
                start_paused: self.value("start-paused"),
            },
            radio: ffi::Radio {
                data_mode: format!("DsssRate{}Mbps", self.text("data-rate").replace('.', "_")),
                range: self.value("range"),
                rts_cts: self.value("rts-cts"),
                nakagami: self.text("fading") == "nakagami",
                fill_arp: self.fills_arp(),
            },
            gateways: self.gateways(),
            wired: ffi::Wired {
                routers: self.value("routers"),
                hosts: self.value("hosts"),
                rate: self.one::<BitRate>("wired-rate").0,
                delay: self.value::<f64>("wired-delay") / 1e3,
                uplink_delay: self.value::<f64>("uplink-delay") / 1e3,
                home_agent: self.has_home_agent(),
            },
            flows: traffic::plan(self),
            packet_size,
            packet_interval: self
                .one::<SourceRate>("source-rate")
                .packets_a_second(packet_size)
                .recip(),
            transfer_size: self.value("transfer-size"),
            pcap_prefix: String::new(),
            sample_interval: 0.0,
        }
    }

    pub(crate) fn attribute_settings(&self) -> Vec<ffi::Setting> {
        self.attributes()
            .map(|(name, value)| setting(name, value))
            .collect()
    }

    pub(super) fn fills_arp(&self) -> bool {
        match self.text("arp") {
            "auto" => self.uses_peer(),
            choice => choice == "filled",
        }
    }

    pub(super) fn has_home_agent(&self) -> bool {
        self.value("mobile-ip") && !self.uses_peer()
    }

    fn gateways(&self) -> Vec<ffi::Gateway> {
        let rates = self.list::<BitRate>("uplink-rate");
        let mut areas = self.list::<Area>("gateway-areas");
        if areas.is_empty() {
            areas.push(self.one("area"));
        }
        let failures = self.list::<Failure>("gateway-failures");
        let outages = |gateway: u32| {
            let own = failures.iter().filter(|failure| failure.gateway == gateway);
            own.map(|Failure { period, .. }| ffi::Outage {
                from: period.from,
                until: period.until.unwrap_or(f64::INFINITY),
            })
            .collect()
        };
        (0..self.value("gateways"))
            .zip(rates.iter().cycle().zip(areas.iter().cycle()))
            .map(|(index, (rate, area))| ffi::Gateway {
                uplink_rate: rate.0,
                area_length: area.0,
                area_width: area.1,
                outages: outages(index),
            })
            .collect()
    }
}
