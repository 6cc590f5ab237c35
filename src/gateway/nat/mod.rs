//! Network address translation. docs/nat.md has the rules.
//!
//! A gateway runs a [`Translator`] and a [`Reassembly`] beside its router. Every other node keeps
//! each of its flows with one gateway, since only that one knows the flow.

mod doubt;
mod flow;
mod pinning;
mod pins;
mod reassembly;
mod recalled;
mod rewrite;
mod sessions;
mod translator;

pub use flow::{Flow, Packet, Protocol, head_size};
pub use pinning::LostFlow;
pub(super) use pinning::Pinning;
pub use pins::Pins;
pub use reassembly::{Abandoned, Fragment, PacketName, Reassembly};
pub use rewrite::Rewritten;
pub use sessions::{PORTS, Sockets};
pub use translator::{Fate, Refusal, Site, Translator};
