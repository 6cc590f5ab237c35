//! Extensions that a plug-in defines for itself. They follow the bytes of `Message::encode`.

use super::extension::BUILT_IN;
use super::{Advertisement, Reply, Request, RouteError};

/// The value of a type-length-value extension (RFC 3561, section 9).
pub trait Extension: Sized {
    /// From 68 to 127; this project leaves those from 96 to others.
    const TYPE: u8;

    /// Appends at most 255 bytes.
    fn write(&self, out: &mut Vec<u8>);

    /// `None` if the bytes are no such value; the extension then counts as absent.
    fn read(value: &[u8]) -> Option<Self>;
}

/// The extensions of a message that `Extensions` has no field for, at most one of each type.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trailer(Vec<u8>);

impl Trailer {
    pub fn of<E: Extension>(extension: &E) -> Self {
        let mut trailer = Self::default();
        trailer.set(extension);
        trailer
    }

    /// Those in the bytes of a whole message. Whether the message is sound is for
    /// `Message::decode` to say.
    pub fn decode(message: &[u8]) -> Self {
        let mut trailer = Self::default();
        for (kind, value) in entries(after_fixed_fields(message).unwrap_or_default()) {
            if !BUILT_IN.contains(&kind) {
                trailer.put(kind, value);
            }
        }
        trailer
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get<E: Extension>(&self) -> Option<E> {
        let (_, value) = entries(&self.0).find(|(kind, _)| *kind == E::TYPE)?;
        E::read(value)
    }

    /// # Panics
    /// If the extension writes more than 255 bytes.
    pub fn set<E: Extension>(&mut self, extension: &E) {
        const {
            assert!(
                E::TYPE > *BUILT_IN.end() && E::TYPE < 128,
                "an extension's TYPE must be from 68 to 127"
            );
        }
        let mut value = Vec::new();
        extension.write(&mut value);
        self.put(E::TYPE, &value);
    }

    /// Adds the extensions of `other`, in place of any of the same type.
    pub fn merge(&mut self, other: &Self) {
        for (kind, value) in entries(&other.0) {
            self.put(kind, value);
        }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend(&self.0);
    }

    fn put(&mut self, kind: u8, value: &[u8]) {
        let Ok(length) = u8::try_from(value.len()) else {
            panic!("extension {kind} has {} bytes; 255 fit", value.len());
        };
        let mut start = 0;
        let replaced = entries(&self.0).find_map(|(other, value)| {
            let range = start..start + 2 + value.len();
            start = range.end;
            (other == kind).then_some(range)
        });
        self.0.drain(replaced.unwrap_or_default());
        self.0.extend([kind, length]);
        self.0.extend(value);
    }
}

fn after_fixed_fields(message: &[u8]) -> Option<&[u8]> {
    let length = match *message.first()? {
        Request::TYPE => 24,
        Reply::TYPE => 20,
        RouteError::TYPE => 4 + 8 * usize::from(*message.get(3)?),
        // Q and N.
        Advertisement::TYPE if message.get(24) == Some(&0) => 32,
        Advertisement::TYPE => 24,
        super::REPLY_ACK_TYPE => 2,
        _ => return None,
    };
    message.get(length..)
}

/// Type and value of each whole extension.
fn entries(mut bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let (&[kind, length], rest) = bytes.split_first_chunk()?;
        let (value, rest) = rest.split_at_checked(length.into())?;
        bytes = rest;
        Some((kind, value))
    })
}
