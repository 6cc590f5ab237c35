//! The movement in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// Steady motion from `time` until the next leg.
    struct Leg {
        time: f64,
        x: f64,
        y: f64,
        vx: f64,
        vy: f64,
    }

    struct Course {
        /// The first is at time 0. With none, the start is drawn at random.
        legs: Vec<Leg>,
        /// Above 0, random waypoints follow the start.
        top_speed: f64,
    }

    struct Roaming {
        width: f64,
        height: f64,
        min_speed: f64,
        pause: f64,
        start_paused: bool,
    }

    struct Movement {
        /// Of the mobile nodes, then of the gateways.
        courses: Vec<Course>,
        roaming: Roaming,
    }
}
