//! A value of the attribute `Discovery`: a scheme's name, its factory and its policy for floods.

use super::{Adaptive, Flooding, SCHEMES, Scheme};
use crate::aodv;
use crate::attribute::{Declared, Setting, Value, choose};
use crate::gateway::Config;
use crate::gateway::metric::{HopCount, Metric};

/// How a gateway answers a GWDSC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// With a GWREP to the requester.
    Reply,
    /// With a GWADV to everyone within so many hops.
    Advertise { ttl: u8 },
}

/// Where a node stands in its search for a gateway.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// TTL of the last request of this search.
    pub last_ttl: Option<u8>,
    /// How far away the last gateway was.
    pub last_distance: Option<u8>,
}

/// What sets a scheme apart. The defaults are those of plain reactive discovery.
pub trait Discovery: Sync {
    fn name(&self) -> &'static str;

    /// Attributes of its own. They become ns-3 attributes like any other.
    fn attributes(&self) -> &'static [&'static dyn Declared] {
        &[]
    }

    /// The state of one node. Without any of its own, one that `sends_beacons` sends Adaptive's.
    fn start(&self) -> Box<dyn Scheme> {
        if self.sends_beacons() {
            Adaptive.start()
        } else {
            Box::<Flooding>::default()
        }
    }

    /// The metric that `Selection=Auto` stands for.
    fn metric(&self) -> &'static dyn Metric {
        &HopCount
    }

    /// The TTL of a gateway's periodic GWADVs, if it sends any.
    fn advertisement_ttl(&self, _config: &Config, _aodv: &aodv::Config) -> Option<u8> {
        None
    }

    /// Whether GWADVs carry Q and N even for a metric that does not need them.
    fn always_carries_path(&self) -> bool {
        false
    }

    /// Whether all nodes send beacons, which take the place of hellos.
    fn sends_beacons(&self) -> bool {
        false
    }

    /// `MaxQueueLen`, unless that is set.
    fn buffer_size(&self) -> u32 {
        aodv::Config::default().max_queue_len
    }

    /// Whether a node that has no gateway sends GWDSCs. If not, it can only ask AODV for a route
    /// to the gateway that it had.
    fn solicits(&self) -> bool {
        true
    }

    /// The TTL of the next request; the caller caps it.
    fn next_ttl(&self, progress: Progress, _config: &Config, aodv: &aodv::Config) -> u8 {
        match progress.last_ttl {
            None => aodv.first_ring(progress.last_distance),
            last => aodv.next_ring(last),
        }
    }

    /// The answer to a GWDSC from `distance` hops away.
    fn answer(&self, _distance: u8) -> Answer {
        Answer::Reply
    }
}

pub fn names() -> Vec<&'static str> {
    SCHEMES.iter().map(|scheme| scheme.name()).collect()
}

impl Setting for &'static dyn Discovery {
    fn to_value(&self) -> Value {
        Value::Text(self.name().into())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        choose(value, SCHEMES.iter().map(|scheme| (scheme.name(), *scheme)))
    }
}
