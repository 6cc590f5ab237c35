//! The command's calls into the scenario's C++.

#[cxx::bridge(namespace = "ns3::aodvgw::cli")]
pub(crate) mod ffi {
    #[namespace = "ns3::aodvgw::scenario"]
    extern "C++" {
        include!("ns3-aodv-gateway/src/bridge/scenario.rs.h");

        type Outcome = crate::bridge::scenario_outcome::ffi::Outcome;
        type Plan = crate::bridge::scenario::ffi::Plan;
        type Setting = crate::bridge::scenario::ffi::Setting;
        type Verdict = crate::bridge::scenario::ffi::Verdict;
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
