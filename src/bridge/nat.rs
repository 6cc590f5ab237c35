//! A gateway's NAT, as the adapter calls it.

use super::convert::{nanoseconds, time};
use super::settings::Settings;
use crate::gateway::nat::{
    self, Abandoned, Fate, Fragment, Protocol, Reassembly, Refusal, Rewritten, Site, Translator,
};

// SAFETY: this is the name that the main bridge gives the type in C++, which sees only references.
unsafe impl cxx::ExternType for Settings {
    type Id = cxx::type_id!("aodvgw::ffi::Settings");
    type Kind = cxx::kind::Opaque;
}

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod ffi {
    /// Of an IP packet.
    #[derive(Default)]
    struct NatHeader {
        source: u32,
        destination: u32,
        protocol: u8,
        identification: u16,
    }

    /// The gateway at the time of one packet.
    struct NatSite {
        now: i64,
        address: u32,
        checksums: bool,
    }

    enum NatFate {
        Out,
        In,
        Local,
        Reset,
        Full,
        Unmapped,
        Malformed,
        /// Of a fragment only.
        Timeout,
    }

    struct NatResult {
        fate: NatFate,
        header: NatHeader,
        /// The new start of the payload.
        head: Vec<u8>,
    }

    /// Some bytes of a fragment, or where it lies in its packet.
    struct NatPiece {
        handle: u64,
        start: u32,
        end: u32,
    }

    struct NatAbandoned {
        handle: u64,
        fate: NatFate,
    }

    unsafe extern "C++" {
        include!("ns3-aodv-gateway/src/bridge.rs.h");
        include!("ns3/aodv-gateway-sockets.h");

        type Settings = super::Settings;
        type Sockets;
        #[rust_name = "is_bound"]
        fn IsBound(self: &Sockets, protocol: u8, port: u16) -> bool;
    }

    extern "Rust" {
        /// How many bytes of a payload the core needs to see.
        fn nat_head_size(protocol: u8) -> u32;

        type NatTable;
        fn new_nat_table() -> Box<NatTable>;
        fn translate(
            self: &mut NatTable,
            settings: &Settings,
            site: &NatSite,
            sockets: &Sockets,
            is_inbound: bool,
            header: &NatHeader,
            head: &[u8],
        ) -> NatResult;
        /// The pieces of the packet, or none while it is not whole.
        fn add_fragment(
            self: &mut NatTable,
            now: i64,
            header: &NatHeader,
            place: &NatPiece,
            is_last: bool,
        ) -> Vec<NatPiece>;
        fn take_abandoned(self: &mut NatTable, now: i64) -> Vec<NatAbandoned>;
        /// When to call `take_abandoned`; negative if there is no need.
        fn deadline(self: &NatTable) -> i64;
        fn print(self: &NatTable, now: i64) -> String;
    }
}

impl nat::Sockets for ffi::Sockets {
    fn is_bound(&self, protocol: Protocol, port: u16) -> bool {
        ffi::Sockets::is_bound(self, protocol as u8, port)
    }
}

fn nat_head_size(protocol: u8) -> u32 {
    nat::head_size(protocol).try_into().unwrap_or(u32::MAX)
}

#[derive(Default)]
pub struct NatTable {
    translator: Translator,
    reassembly: Reassembly,
}

fn new_nat_table() -> Box<NatTable> {
    Box::default()
}

impl NatTable {
    fn translate(
        &mut self,
        settings: &Settings,
        site: &ffi::NatSite,
        sockets: &ffi::Sockets,
        is_inbound: bool,
        header: &ffi::NatHeader,
        head: &[u8],
    ) -> ffi::NatResult {
        let site = Site {
            now: time(site.now),
            config: &settings.0.gateway,
            address: site.address.into(),
            checksums: site.checksums,
            sockets,
        };
        let packet = nat::Packet {
            source: header.source.into(),
            destination: header.destination.into(),
            protocol: header.protocol,
            head,
        };
        match is_inbound {
            true => self.translator.inbound(&site, &packet).into(),
            false => self.translator.outbound(&site, &packet).into(),
        }
    }

    fn add_fragment(
        &mut self,
        now: i64,
        header: &ffi::NatHeader,
        place: &ffi::NatPiece,
        is_last: bool,
    ) -> Vec<ffi::NatPiece> {
        let name = (
            header.source.into(),
            header.destination.into(),
            header.protocol,
            header.identification,
        );
        let fragment = Fragment {
            handle: place.handle,
            bytes: place.start..place.end,
            is_last,
        };
        let pieces = self.reassembly.add(time(now), name, fragment);
        let pieces = pieces.into_iter().flatten();
        pieces
            .map(|(handle, bytes)| ffi::NatPiece {
                handle,
                start: bytes.start,
                end: bytes.end,
            })
            .collect()
    }

    fn take_abandoned(&mut self, now: i64) -> Vec<ffi::NatAbandoned> {
        let abandoned = self.reassembly.take_abandoned(time(now)).into_iter();
        abandoned
            .map(|(handle, why)| ffi::NatAbandoned {
                handle,
                fate: match why {
                    Abandoned::Timeout => ffi::NatFate::Timeout,
                    Abandoned::Full => ffi::NatFate::Full,
                    Abandoned::Malformed => ffi::NatFate::Malformed,
                },
            })
            .collect()
    }

    fn deadline(&self) -> i64 {
        nanoseconds(self.reassembly.deadline())
    }

    fn print(&self, now: i64) -> String {
        self.translator.print(time(now))
    }
}

impl From<Fate> for ffi::NatResult {
    fn from(fate: Fate) -> Self {
        use ffi::NatFate as Kind;
        let bare = |fate| Self {
            fate,
            header: ffi::NatHeader::default(),
            head: Vec::new(),
        };
        let with = |fate, packet: Rewritten| Self {
            fate,
            header: ffi::NatHeader {
                source: packet.source.into(),
                destination: packet.destination.into(),
                protocol: packet.protocol,
                identification: packet.identification,
            },
            head: packet.head,
        };
        match fate {
            Fate::Out(packet) => with(Kind::Out, packet),
            Fate::In(packet) => with(Kind::In, packet),
            Fate::Reset(packet) => with(Kind::Reset, packet),
            Fate::Local => bare(Kind::Local),
            Fate::Drop(Refusal::Full) => bare(Kind::Full),
            Fate::Drop(Refusal::Unmapped) => bare(Kind::Unmapped),
            Fate::Drop(Refusal::Malformed) => bare(Kind::Malformed),
        }
    }
}
