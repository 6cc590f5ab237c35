//! Each message against bytes worked out from the RFCs and the thesis's figures.

use aodv_gateway::wire::*;
use std::net::Ipv4Addr;

const A: Ipv4Addr = Ipv4Addr::new(10, 1, 0, 1);
const B: Ipv4Addr = Ipv4Addr::new(10, 1, 0, 2);
const C: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 1);

fn bytes(hex: &str) -> Vec<u8> {
    let digits: String = hex.split_whitespace().collect();
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

#[track_caller]
fn check(message: Message, kind: Kind, hex: &str) {
    assert_eq!(message.encode(), bytes(hex));
    assert_eq!(classify(AODV_PORT, &bytes(hex)), Some(kind));
    assert_eq!(Message::decode(&bytes(hex)), Ok(message));
}

pub fn request() -> Request {
    Request {
        gratuitous: true,
        destination_only: false,
        internet: false,
        hops: 3,
        id: 7,
        destination: B,
        destination_seq: Some(Seq(0x0102_0304)),
        originator: A,
        originator_seq: Seq(9),
    }
}

pub fn reply() -> Reply {
    Reply {
        ack_required: false,
        internet: false,
        hops: 2,
        destination: B,
        destination_seq: Seq(5),
        originator: A,
        lifetime_ms: 10_000,
        extensions: Extensions::default(),
    }
}

pub fn advertisement(extensions: Extensions) -> Message {
    Message::Advertisement(Advertisement {
        hops: 1,
        id: 7,
        gateway: A,
        seq: Seq(5),
        lifetime_ms: 20_000,
        extensions,
    })
}

const LOAD: Load = Load {
    length: 600,
    width: 1000,
    registered: 3,
    nodes: 11,
};
const PATH: Path = Path {
    queue: 3,
    neighbours: 7,
};
const GWADV: &str = "05000001 00000007 0a010001 00000005 0a010001 00004e20";

#[test]
fn rreq_and_gwdsc() {
    check(
        Message::Request(request()),
        Kind::Rreq,
        "01200003 00000007 0a010002 01020304 0a010001 00000009",
    );
    let gwdsc = Request {
        gratuitous: false,
        destination_only: true,
        internet: true,
        destination_seq: None,
        ..request()
    };
    check(
        Message::Request(gwdsc),
        Kind::Gwdsc,
        "011c0003 00000007 0a010002 00000000 0a010001 00000009",
    );
}

#[test]
fn rrep_hello_and_ack() {
    let acked = Reply {
        ack_required: true,
        ..reply()
    };
    check(
        Message::Reply(acked),
        Kind::Rrep,
        "02400002 0a010002 00000005 0a010001 00002710",
    );
    let hello = Reply {
        hops: 0,
        originator: B,
        lifetime_ms: 2000,
        ..reply()
    };
    check(
        Message::Reply(hello),
        Kind::Hello,
        "02000000 0a010002 00000005 0a010002 000007d0",
    );
    check(Message::ReplyAck, Kind::RrepAck, "0400");
}

#[test]
fn gwrep_with_what_the_metrics_need() {
    let extensions = Extensions {
        path: Some(PATH),
        load: Some(LOAD),
        cost: Some(Centihops(250)),
        beacon: None,
    };
    check(
        Message::Reply(Reply {
            internet: true,
            extensions,
            ..reply()
        }),
        Kind::Gwrep,
        "02200002 0a010002 00000005 0a010001 00002710 4008 00000003 00000007 410c 00000258 000003e8 0003 000b 4202 00fa",
    );
}

#[test]
fn rerr_with_either_n_flag() {
    let error = Message::Error(RouteError {
        no_delete: true,
        unreachable: vec![(A, Seq(1)), (B, Seq(2))],
    });
    check(
        error.clone(),
        Kind::Rerr,
        "03800002 0a010001 00000001 0a010002 00000002",
    );
    assert_eq!(
        Message::decode(&bytes("03010002 0a010001 00000001 0a010002 00000002")),
        Ok(error)
    );
}

#[test]
fn gwadv_of_24_and_32_bytes_and_with_extensions() {
    let with = |path, load| {
        advertisement(Extensions {
            path,
            load,
            ..Extensions::default()
        })
    };
    let load = "410c 00000258 000003e8 0003 000b";
    check(with(None, None), Kind::Gwadv, GWADV);
    check(
        with(Some(PATH), None),
        Kind::Gwadv,
        &format!("{GWADV} 00000003 00000007"),
    );
    check(
        with(None, Some(LOAD)),
        Kind::Gwadv,
        &format!("{GWADV} {load}"),
    );
    check(
        with(Some(PATH), Some(LOAD)),
        Kind::Gwadv,
        &format!("{GWADV} 00000003 00000007 {load}"),
    );
}

#[test]
fn beacon() {
    let way = Way {
        gateway: A,
        epoch: Seq(4),
        cost: Centihops(215),
        hops: 2,
        next: C,
    };
    let beacon = Beacon {
        way: Some(way),
        ask: Some(Ask {
            whom: A,
            later_than: Some(Seq(4)),
        }),
    };
    let extensions = Extensions {
        beacon: Some(beacon),
        ..Extensions::default()
    };
    check(
        Message::Reply(Reply {
            hops: 0,
            originator: B,
            extensions,
            ..reply()
        }),
        Kind::Hello,
        "02000000 0a010002 00000005 0a010002 00002710 4318 e0 02 00d7 00000004 0a010001 c0000201 0a010001 00000004",
    );
}

#[test]
fn ways_to_one_gateway_and_back() {
    let ask = Ask {
        whom: B,
        later_than: None,
    };
    let beacon = Beacon {
        way: None,
        ask: Some(ask),
    };
    let beacons = GatewayBeacons(vec![
        GatewayBeacon {
            gateway: A,
            reach: 3,
            beacon
        };
        2
    ]);
    let ways = WaysBack(vec![WayBack {
        node: B,
        gateway: A,
        seq: Seq(7),
        distance: 1 << 24,
        stride: 22,
    }]);
    let mut trailer = Trailer::of(&beacons);
    trailer.set(&ways);
    let mut written = Vec::new();
    trailer.write(&mut written);
    let hex = "4814 0a010001 03 40 0a010002 0a010001 03 40 0a010002 4911 0a010002 0a010001 00000007 01000000 16";
    assert_eq!(written, bytes(hex));
    assert_eq!((trailer.get(), trailer.get()), (Some(beacons), Some(ways)));
    assert_eq!(WaysBack::read(&written[24..40]), None);
}

#[test]
fn registrations() {
    let request = RegistrationRequest {
        lifetime_s: 30,
        home_address: A,
        home_agent: C,
        care_of: B,
        identification: 0x0102,
    };
    for (message, hex) in [
        (
            Registration::Request(request),
            "0100001e 0a010001 c0000201 0a010002 0000000000000102",
        ),
        (
            request.reply(code::IDENTIFICATION_MISMATCH, 0),
            "03850000 0a010001 c0000201 0000000000000102",
        ),
    ] {
        assert_eq!(message.encode(), bytes(hex));
        assert_eq!(Registration::decode(&bytes(hex)), Ok(message));
    }
}

#[test]
fn unknown_extensions_are_skipped() {
    // Eight bytes, like Q and N.
    assert_eq!(
        Message::decode(&bytes(&format!("{GWADV} 0906 010203040506"))),
        Ok(advertisement(Extensions::default()))
    );
}

#[test]
fn errors_carry_the_bad_value() {
    let error = |hex: &str| Message::decode(&bytes(hex)).unwrap_err();
    assert_eq!(error("09"), DecodeError::UnknownType(9));
    assert_eq!(
        error("01200003 0000"),
        DecodeError::Short {
            length: 6,
            needed: 8
        }
    );
    assert_eq!(error("03000000"), DecodeError::EmptyRouteError);
    assert_eq!(
        error(&format!("{GWADV} 4101 00")),
        DecodeError::ExtensionLength {
            kind: 65,
            length: 1
        }
    );
    assert_eq!(
        error("02000000 ffffffff 00000005 0a010002 000007d0"),
        DecodeError::NotUnicast(Ipv4Addr::BROADCAST)
    );
}

#[test]
fn sequence_numbers_compare_across_the_wrap() {
    assert!(Seq(u32::MAX).next().is_newer_than(Seq(u32::MAX)));
    assert!(!Seq(u32::MAX).is_newer_than(Seq(5)));
    assert!(!Seq(5).is_newer_than(Seq(5)));
}

#[test]
fn a_path_cost_follows_a_request_and_a_sounding_a_hello() {
    let cost = PathCost {
        metric: 2,
        cost: Cost::from(1.552),
    };
    let mut encoded = Message::Request(request()).encode();
    Trailer::of(&cost).write(&mut encoded);
    assert_eq!(encoded[24..], bytes("4609 02 0000000000000610"));
    assert_eq!(Trailer::decode(&encoded).get(), Some(cost));
    assert_eq!(Message::decode(&encoded), Ok(Message::Request(request())));

    let sounding = Sounding {
        number: 258,
        heard: vec![(A, 255), (C, 51)],
    };
    let mut encoded = Message::Reply(reply()).encode();
    Trailer::of(&sounding).write(&mut encoded);
    assert_eq!(encoded[20..], bytes("470c 0102 0a010001 ff c0000201 33"));
    assert_eq!(Trailer::decode(&encoded).get(), Some(sounding));

    assert_eq!(PathCost::read(&bytes("02 00000000000006")), None);
    assert_eq!(Sounding::read(&bytes("0102 0a010001")), None);
}
