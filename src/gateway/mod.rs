//! Internet access on top of AODV: finding gateways, choosing one, and getting packets to it.

/// Declares each `module::Type`, exports the type and lists it in the constant.
macro_rules! register {
    ($(#[$meta:meta])* pub const $list:ident: $type:ty = [$( $module:ident::$item:ident, )+];) => {
        $( mod $module; pub use $module::$item; )+
        $(#[$meta])*
        pub const $list: $type = &[$( &$item ),+];
    };
}

mod activity;
mod adaptive;
mod candidates;
mod choice;
mod config;
mod control;
mod forwarding;
mod locate;
mod offering;
mod solicit;
mod table;
mod uplink_probe;

pub mod mobile_ip;

pub mod discovery;
pub mod selection;

pub use config::{Config, Forwarding, Locate};

use crate::aodv::{self, Aodv};
use crate::bounded::Expiring;
use crate::io::Context;
use std::net::Ipv4Addr;

/// AODV with gateways. Each of the sibling files adds the handlers for one concern.
#[derive(Default)]
pub struct Router {
    pub aodv: Aodv,
    pub config: Config,
    offering: offering::Offering,
    candidates: candidates::Candidates,
    choice: choice::Choice,
    solicitation: Option<solicit::Solicitation>,
    outside: locate::Outside,
    /// This node's packets that have been given a new route after they failed.
    retried: Expiring<(Ipv4Addr, Ipv4Addr, u64)>,
    adaptive: adaptive::Adaptive,
    mobile: mobile_ip::MobileNode,
    foreign_agent: mobile_ip::ForeignAgent,
}

impl Router {
    pub fn new(aodv: Aodv, config: Config) -> Self {
        let mut router = Self {
            aodv,
            ..Self::default()
        };
        router.configure(router.aodv.config.clone(), config);
        router
    }

    pub fn configure(&mut self, mut aodv: aodv::Config, config: Config) {
        // Beacons are hellos too.
        aodv.enable_hello &= !config.discovery.sends_beacons();
        self.aodv.config = aodv;
        self.config = config;
    }

    pub fn on_timer(&mut self, cx: &mut Context) {
        self.aodv.on_timer(cx);
        self.review_uplink(cx);
        self.on_advertisement_timer(cx);
        self.on_review_timer(cx);
        self.on_adaptive_timer(cx);
        self.settle(cx);
    }

    /// Draws the consequences of whatever has changed. It may be called at any time.
    pub fn settle(&mut self, cx: &mut Context) {
        self.choose(cx);
        self.conclude_searches(cx);
        self.aodv.advance_searches(cx);
        self.release_waiting(cx);
        self.solicit(cx);
        self.settle_adaptive(cx);
    }
}
