//! A node's own addresses.

use std::fmt;
use std::net::Ipv4Addr;
use std::str::FromStr;

/// An address block such as 10.1.0.0/16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prefix {
    network: u32,
    mask: u32,
}

impl Prefix {
    /// The block of `length` bits that holds `address`.
    pub fn new(address: Ipv4Addr, length: u8) -> Self {
        let mask = !u32::MAX.checked_shr(length.into()).unwrap_or(0);
        Self {
            network: address.to_bits() & mask,
            mask,
        }
    }

    pub fn contains(self, address: Ipv4Addr) -> bool {
        address.to_bits() & self.mask == self.network
    }
}

impl FromStr for Prefix {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (address, length) = text.trim().split_once('/').ok_or(())?;
        let length = length
            .parse()
            .ok()
            .filter(|length| *length <= 32)
            .ok_or(())?;
        Ok(Self::new(address.parse().map_err(drop)?, length))
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}/{}",
            Ipv4Addr::from_bits(self.network),
            self.mask.count_ones()
        )
    }
}

/// An interface that is up and takes part in the MANET.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interface {
    pub index: u32,
    pub address: Ipv4Addr,
    pub prefix: Prefix,
    /// Its link layer reports the frames that it could not deliver.
    pub link_feedback: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interfaces {
    pub manet: Vec<Interface>,
    /// Every further address: aliases, and those of wired interfaces.
    pub other_addresses: Vec<Ipv4Addr>,
}

impl Interfaces {
    /// The address under which the node originates floods, whichever radio they leave by.
    pub fn primary(&self) -> Option<Ipv4Addr> {
        self.manet.first().map(|interface| interface.address)
    }

    pub fn get(&self, index: u32) -> Option<&Interface> {
        self.manet.iter().find(|interface| interface.index == index)
    }

    pub fn owns(&self, address: Ipv4Addr) -> bool {
        self.manet
            .iter()
            .any(|interface| interface.address == address)
            || self.other_addresses.contains(&address)
    }
}
