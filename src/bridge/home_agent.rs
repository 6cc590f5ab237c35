//! The home agent, as its `Ipv4RoutingProtocol` calls it.

use super::convert::{bits, time};
use crate::gateway::mobile_ip::{self, HomeVerdict, WiredWay};
use crate::wire::{Registration, code};
use std::net::Ipv4Addr;
use std::pin::Pin;

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod ffi {
    /// The answer to a registration request.
    #[derive(Default)]
    struct Answer {
        /// Empty if the request was none.
        reply: Vec<u8>,
        /// The home address if the request was accepted, otherwise 0.
        registered: u32,
    }

    enum WiredWay {
        None,
        Back,
        Onward,
    }

    enum HomeVerdict {
        Decline,
        /// By the route that was found last.
        Tunnel,
        NoBinding,
        NoRoute,
    }

    unsafe extern "C++" {
        include!("ns3/aodv-gateway-wired-routes.h");

        type WiredRoutes;
        #[rust_name = "find"]
        fn Find(self: Pin<&mut WiredRoutes>, address: u32) -> WiredWay;
    }

    extern "Rust" {
        type HomeAgent;
        fn new_home_agent() -> Box<HomeAgent>;
        fn serve(self: &mut HomeAgent, home: u32);
        fn on_request(self: &mut HomeAgent, now: i64, bytes: &[u8]) -> Answer;
        fn takes_own(
            self: &HomeAgent,
            now: i64,
            destination: u32,
            routes: Pin<&mut WiredRoutes>,
        ) -> bool;
        fn route(
            self: &HomeAgent,
            now: i64,
            destination: u32,
            ttl: u8,
            routes: Pin<&mut WiredRoutes>,
        ) -> HomeVerdict;
        /// 0 if there is no binding.
        fn care_of(self: &HomeAgent, now: i64, home: u32) -> u32;
        fn print_bindings(self: &HomeAgent, now: i64) -> String;
    }
}

#[derive(Default)]
struct HomeAgent(mobile_ip::HomeAgent);

fn new_home_agent() -> Box<HomeAgent> {
    Box::default()
}

impl HomeAgent {
    fn serve(&mut self, home: u32) {
        self.0.serve(home.into());
    }

    fn on_request(&mut self, now: i64, bytes: &[u8]) -> ffi::Answer {
        let Ok(Registration::Request(request)) = Registration::decode(bytes) else {
            return ffi::Answer::default();
        };
        let reply = self.0.on_request(time(now), &request);
        let accepted = matches!(reply, Registration::Reply(reply) if reply.code == code::ACCEPTED);
        ffi::Answer {
            reply: reply.encode(),
            registered: bits(accepted.then_some(request.home_address)),
        }
    }

    fn takes_own(&self, now: i64, destination: u32, routes: Pin<&mut ffi::WiredRoutes>) -> bool {
        self.0
            .takes_own(time(now), destination.into(), |to| find(routes, to))
    }

    fn route(
        &self,
        now: i64,
        destination: u32,
        ttl: u8,
        routes: Pin<&mut ffi::WiredRoutes>,
    ) -> ffi::HomeVerdict {
        match self
            .0
            .route(time(now), destination.into(), ttl, |to| find(routes, to))
        {
            HomeVerdict::Decline => ffi::HomeVerdict::Decline,
            HomeVerdict::Tunnel { .. } => ffi::HomeVerdict::Tunnel,
            HomeVerdict::NoBinding => ffi::HomeVerdict::NoBinding,
            HomeVerdict::NoRoute => ffi::HomeVerdict::NoRoute,
        }
    }

    fn care_of(&self, now: i64, home: u32) -> u32 {
        bits(self.0.care_of(time(now), home.into()))
    }

    fn print_bindings(&self, now: i64) -> String {
        let rows = self
            .0
            .bindings(time(now))
            .map(|(home, care_of)| format!("{home:<16}{care_of}\n"));
        rows.fold(format!("{:<16}CareOf\n", "Home"), |text, row| text + &row)
    }
}

fn find(routes: Pin<&mut ffi::WiredRoutes>, address: Ipv4Addr) -> WiredWay {
    match routes.find(address.into()) {
        ffi::WiredWay::Back => WiredWay::Back,
        ffi::WiredWay::Onward => WiredWay::Onward,
        _ => WiredWay::None,
    }
}
