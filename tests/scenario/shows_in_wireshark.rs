//! Captures under tshark, without and with our dissector.

use std::collections::BTreeSet;

use std::process::Command;

use tempfile::TempDir;

use crate::support::{CHAIN, run};

/// What the middle node of the chain, 2 hops from the gateway 10.1.0.4, sends and hears.
struct Capture(TempDir);

impl Capture {
    fn of(line: &str) -> Self {
        let folder = TempDir::new().unwrap();
        run(&format!(
            "{CHAIN} {line} --pcap {}/x",
            folder.path().display()
        ));
        Self(folder)
    }

    /// The distinct values of the fields in the packets that pass the filter.
    fn fields(&self, with_dissector: bool, filter: &str, fields: &str) -> Vec<String> {
        let mut tshark = Command::new("tshark");
        if with_dissector {
            let script = concat!(env!("CARGO_MANIFEST_DIR"), "/wireshark/aodv-gateway.lua");
            tshark.args(["-X", &format!("lua_script:{script}")]);
        }
        tshark.arg("-r").arg(self.0.path().join("x-n1.pcap"));
        tshark.args(["-n", "-Y", filter, "-T", "fields", "-E", "separator=/s"]);
        tshark.args(fields.split(' ').flat_map(|field| ["-e", field]));
        let output = tshark.output().expect("tshark is on PATH");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{errors}");
        let text = String::from_utf8(output.stdout).unwrap();
        Vec::from_iter(BTreeSet::from_iter(text.lines().map(str::to_owned)))
    }

    fn assert_well_formed(&self, with_dissector: bool) {
        let filter = "(aodv || mip || ip.proto == 4 || udp.port == 654) && (_ws.malformed || _ws.expert.severity == error)";
        let faulty = self.fields(with_dissector, filter, "frame.number");
        assert!(faulty.is_empty(), "frames {faulty:?}");
    }
}

#[test]
fn plain_tshark_decodes_requests_replies_errors_and_registrations() {
    let capture = Capture::of(
        "--duration 6 --routing reactive --mobile-ip --set Forwarding=Tunnel \
         --gateway-failures g0@4",
    );
    assert_eq!(capture.fields(false, "aodv", "aodv.type"), ["1", "2", "3"]);
    assert_eq!(
        capture.fields(false, "aodv.type == 3", "aodv.unreach_dest_ip"),
        ["10.1.0.4"]
    );
    assert_eq!(capture.fields(false, "mip", "mip.type"), ["1", "3"]);
    capture.assert_well_formed(false);
}

#[test]
fn the_dissector_shows_the_i_flag_and_an_advertisements_q_and_n() {
    let capture = Capture::of("--duration 4 --traffic-start 2.5");
    assert_eq!(
        capture.fields(
            true,
            "aodvgw.rreq.internet == 1",
            "aodvgw.kind aodv.orig_ip"
        ),
        ["GWDSC 10.1.0.1"]
    );
    // The gateway has one neighbour, and each relay two.
    let fields = "aodvgw.gateway aodvgw.hops aodvgw.q aodvgw.n aodvgw.lifetime";
    assert_eq!(
        capture.fields(true, "aodvgw.kind == \"GWADV\"", fields),
        ["10.1.0.4 1 0 3 20000", "10.1.0.4 2 0 5 20000"]
    );
    capture.assert_well_formed(true);
}

#[test]
fn the_dissector_shows_every_extension() {
    let replies = "aodvgw.rrep.internet == 1 && ip.src == 10.1.0.3";
    for (settings, filter, fields, expected) in [
        (
            "--routing reactive --set Selection=GatewayCost",
            replies,
            "aodvgw.kind aodvgw.extension aodvgw.q aodvgw.n",
            "GWREP 64 0 3",
        ),
        (
            "--routing reactive --set Selection=LoadBalance --gateway-areas 600x400",
            replies,
            "aodvgw.extension aodvgw.area.length aodvgw.area.width aodvgw.registered",
            "65 600 400 0",
        ),
        (
            "--routing reactive --set Selection=Airtime",
            replies,
            "aodvgw.extension aodvgw.cost",
            "66 100",
        ),
        (
            "--routing reactive --set PathMetric=Energy --battery 1000kJ",
            "aodv.type == 1 && ip.src == 10.1.0.3",
            "aodvgw.extension aodvgw.metric aodvgw.path_cost",
            "70 3 2000",
        ),
        (
            "--routing reactive --set PathMetric=Etx --set HelloInterval=0.4",
            "aodvgw.hello_number == 8 && ip.src == 10.1.0.1",
            "aodvgw.extension aodvgw.heard aodvgw.share",
            "71 10.1.0.2 255",
        ),
        (
            "--routing adaptive",
            "aodvgw.parent && ip.src == 10.1.0.2",
            "aodvgw.kind aodvgw.extension aodvgw.hops aodvgw.gateway aodvgw.parent",
            "Beacon 67 2 10.1.0.4 10.1.0.3",
        ),
        (
            "--routing adaptive --nat",
            "aodvgw.about && aodvgw.parent && ip.src == 10.1.0.2",
            "aodvgw.kind aodvgw.extension aodvgw.about aodvgw.reach aodvgw.hops",
            "Beacon 67,72 10.1.0.4 0 2,2",
        ),
        (
            "--routing adaptive --nat",
            "aodvgw.node == 10.1.0.1 && ip.src == 10.1.0.2",
            "aodvgw.kind aodvgw.gateway aodvgw.distance aodvgw.stride",
            "Announcement 10.1.0.4 16777216 24",
        ),
    ] {
        let capture = Capture::of(&format!("--duration 4 --traffic-start 2.5 {settings}"));
        assert_eq!(capture.fields(true, filter, fields), [expected]);
        capture.assert_well_formed(true);
    }
}
