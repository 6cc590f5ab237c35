//! Hamidian et al., section 3.2: a node asks, and each gateway reached unicasts a GWREP.

use crate::gateway::scheme::Discovery;

pub struct Reactive;

impl Discovery for Reactive {
    fn name(&self) -> &'static str {
        "Reactive"
    }
}
