//! A plug-in's extension follows any message, and leaves the message as it was.

use crate::golden_bytes::{advertisement, reply, request};
use crate::network::address;
use aodv_gateway::wire::*;

#[derive(Debug, PartialEq)]
struct Byte<const TYPE: u8>(u8);

impl<const TYPE: u8> Extension for Byte<TYPE> {
    const TYPE: u8 = TYPE;

    fn write(&self, out: &mut Vec<u8>) {
        out.push(self.0);
    }

    fn read(value: &[u8]) -> Option<Self> {
        value.first().copied().map(Self)
    }
}

#[test]
fn every_message_carries_a_trailer() {
    let full = Extensions {
        path: Some(Path::default()),
        cost: Some(Centihops(7)),
        ..Extensions::default()
    };
    let messages = [
        Message::Request(request()),
        Message::Reply(reply()),
        Message::Reply(Reply {
            extensions: full.clone(),
            ..reply()
        }),
        Message::Error(RouteError {
            no_delete: false,
            unreachable: vec![(address(1), Seq(1)); 3],
        }),
        Message::ReplyAck,
        advertisement(Extensions::default()),
        advertisement(full),
    ];
    let trailer = Trailer::of(&Byte::<100>(9));
    for message in messages {
        let mut bytes = message.encode();
        assert!(Trailer::decode(&bytes).is_empty(), "{message:?}");
        trailer.write(&mut bytes);
        assert!(bytes.ends_with(&[100, 1, 9]));
        assert_eq!(Trailer::decode(&bytes), trailer, "{message:?}");
        for length in 0..bytes.len() {
            assert!(Trailer::decode(&bytes[..length]).is_empty());
        }
        assert_eq!(Message::decode(&bytes), Ok(message));
    }
}

#[test]
fn a_later_extension_replaces_one_of_its_type() {
    let mut trailer = Trailer::of(&Byte::<100>(1));
    trailer.set(&Byte::<101>(2));
    trailer.set(&Byte::<102>(3));
    trailer.merge(&Trailer::of(&Byte::<101>(4)));
    let mut bytes = Vec::new();
    trailer.write(&mut bytes);
    assert_eq!(bytes, [100, 1, 1, 102, 1, 3, 101, 1, 4]);
    assert_eq!(trailer.get(), Some(Byte::<101>(4)));
    assert_eq!(trailer.get::<Byte<103>>(), None);
}
