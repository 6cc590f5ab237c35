//! The command's calls into the scenario's C++.

#[cxx::bridge(namespace = "ns3::aodvgw::cli")]
pub(crate) mod ffi {
    #[namespace = "ns3::aodvgw::scenario"]
    extern "C++" {
        include!("ns3-aodv-gateway/src/scenario/bridge.rs.h");

        type Outcome = crate::scenario::bridge::outcome::ffi::Outcome;
        type Plan = crate::scenario::bridge::ffi::Plan;
        type Setting = crate::scenario::bridge::ffi::Setting;
        type Verdict = crate::scenario::bridge::ffi::Verdict;
    }

    extern "Rust" {
        type Progress;

        fn reach(self: &mut Progress, seconds: f64);
    }

    unsafe extern "C++" {
        include!("ns3/aodv-gateway-command.h");

        #[cxx_name = "AttributeNames"]
        fn attribute_names() -> Vec<String>;
        #[cxx_name = "CheckAttributes"]
        fn check_attributes(attributes: &[Setting]) -> Verdict;
        #[cxx_name = "Simulate"]
        fn simulate(plan: &Plan, progress: &mut Progress) -> Result<Outcome>;
    }
}

/// Hears how far the simulated time has come.
pub(crate) struct Progress(pub Box<dyn FnMut(f64)>);

impl Progress {
    fn reach(&mut self, seconds: f64) {
        (self.0)(seconds);
    }
}
