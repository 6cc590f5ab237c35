//! Big-endian reads that fail instead of running off the end.

use super::{DecodeError, Seq};
use bytes::{Buf, TryGetError};
use std::net::Ipv4Addr;

pub struct Reader<'a> {
    rest: &'a [u8],
    length: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            rest: bytes,
            length: bytes.len(),
        }
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], DecodeError> {
        self.rest
            .split_off(..count)
            .ok_or_else(|| self.short(count))
    }

    pub fn u8(&mut self) -> Result<u8, DecodeError> {
        self.get(Buf::try_get_u8)
    }

    pub fn u16(&mut self) -> Result<u16, DecodeError> {
        self.get(Buf::try_get_u16)
    }

    pub fn u32(&mut self) -> Result<u32, DecodeError> {
        self.get(Buf::try_get_u32)
    }

    pub fn u64(&mut self) -> Result<u64, DecodeError> {
        self.get(Buf::try_get_u64)
    }

    pub fn seq(&mut self) -> Result<Seq, DecodeError> {
        self.u32().map(Seq)
    }

    pub fn address(&mut self) -> Result<Ipv4Addr, DecodeError> {
        self.u32().map(Ipv4Addr::from_bits)
    }

    /// An address that a route may be made to.
    pub fn node_address(&mut self) -> Result<Ipv4Addr, DecodeError> {
        let address = self.address()?;
        if address.is_unspecified() || address.is_broadcast() || address.is_multicast() {
            return Err(DecodeError::NotUnicast(address));
        }
        Ok(address)
    }

    fn get<T>(
        &mut self,
        read: fn(&mut &'a [u8]) -> Result<T, TryGetError>,
    ) -> Result<T, DecodeError> {
        read(&mut self.rest).map_err(|error| self.short(error.requested))
    }

    fn short(&self, wanted: usize) -> DecodeError {
        DecodeError::Short {
            length: self.length,
            needed: self.length - self.rest.len() + wanted,
        }
    }
}
