//! Where a data packet is to be taken.

use crate::aodv::Waiting;
use crate::wire::ANY_GATEWAY;
use std::net::Ipv4Addr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// To the Internet, through whichever gateway.
    AnyGateway,
    /// To the Internet, through this gateway.
    Gateway(Ipv4Addr),
    /// To its destination, inside the MANET.
    Node(Ipv4Addr),
}

impl Target {
    pub fn is_outside(self) -> bool {
        !matches!(self, Self::Node(_))
    }

    /// The node at the end of the way, if that is settled.
    pub fn address(self) -> Option<Ipv4Addr> {
        match self {
            Self::AnyGateway => None,
            Self::Gateway(address) | Self::Node(address) => Some(address),
        }
    }

    /// What stands for it in AODV's send buffer, which knows nothing of gateways.
    pub fn key(self) -> Ipv4Addr {
        self.address().unwrap_or(ANY_GATEWAY)
    }

    /// The inverse of `key`.
    pub fn of(waiting: &Waiting) -> Self {
        match waiting.target {
            ANY_GATEWAY => Self::AnyGateway,
            node if node == waiting.datagram.destination => Self::Node(node),
            gateway => Self::Gateway(gateway),
        }
    }
}
