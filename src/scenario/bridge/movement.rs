//! The movement in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// Steady motion from `time` until the next leg.
    struct Leg {
        time: f64,
        x: f64,
        y: f64,
        z: f64,
        vx: f64,
        vy: f64,
        vz: f64,
    }

    /// `until` may be infinite.
    struct Absence {
        from: f64,
        until: f64,
    }

    enum Pattern {
        RandomWaypoint,
        GaussMarkov,
        Highway,
        StreetGrid,
    }

    struct Course {
        /// The first is at time 0. With none, the start is drawn at random.
        legs: Vec<Leg>,
        /// Above 0, random moves follow the start.
        top_speed: f64,
        pattern: Pattern,
        /// The heights between which they stay.
        floor: f64,
        ceiling: f64,
        absences: Vec<Absence>,
    }

    struct Roaming {
        west: f64,
        south: f64,
        width: f64,
        height: f64,
        min_speed: f64,
        pause: f64,
        start_paused: bool,
        alpha: f64,
        lanes: u32,
        lane_width: f64,
        block: f64,
    }

    struct Movement {
        /// Of the mobile nodes, then of the gateways.
        courses: Vec<Course>,
        roaming: Roaming,
        /// The radio's range.
        reach: f64,
    }
}
