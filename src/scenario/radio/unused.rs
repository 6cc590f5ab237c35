//! Settings that the run's radio leaves idle.

use super::path::Loss;
use super::standard::Standard;
use super::{Fading, QueueDisc, Radio, RateControl};
use crate::scenario::unused::{Family, Idle, model_of};

pub(super) fn idle(radio: &Radio, name: &str) -> Option<Idle> {
    let design = radio.design();
    match name {
        "data-rate" if radio.data_rate.is_some() && design.control != RateControl::Constant => {
            return Idle::because(format!(
                "the rate control {} chooses the rate",
                design.control
            ));
        }
        "loss-exponent" if radio.loss != Loss::LogDistance => {
            return Idle::because(format!(
                "it belongs to log-distance, and loss is {}",
                radio.loss
            ));
        }
        _ => {}
    }
    if model_of(name)?.starts_with("Nakagami") && radio.fading == Fading::None {
        return Idle::because("fading is none");
    }
    if name.contains("NearbyWifiPhy") && !radio.is_nearby() {
        return Idle::because("channel is all");
    }
    let configurations = ["HtConfiguration", "VhtConfiguration", "HeConfiguration"];
    let configured = match radio.radio {
        Standard::N => 1,
        Standard::Ac => 2,
        Standard::Ax => 3,
        _ => 0,
    };
    let mut discs = Vec::from_iter(radio.queue_disc.model());
    if radio.queue_disc != QueueDisc::None {
        discs.push("QueueDisc");
    }
    if radio.queue_disc == QueueDisc::FqCodel {
        discs.extend(QueueDisc::Codel.model());
    }
    let loss = format!("loss is {}; see also range and fading", radio.loss);
    let control = format!("rate-control is {}", design.control);
    let disc = format!("queue-disc is {}", radio.queue_disc);
    let kind = format!(
        "the radios are 802.11{}, ad hoc, on a YansWifiChannel",
        radio.radio
    );
    let families: [Family; 5] = [
        (
            &["LossModel"],
            &[design.loss_model(), "NakagamiPropagationLossModel"],
            &loss,
        ),
        (&["WifiManager"], &[design.manager()], &control),
        (&["QueueDisc"], &discs, &disc),
        (&configurations, &configurations[..configured], &kind),
        (&["ApWifiMac", "StaWifiMac", "Spectrum"], &[], &kind),
    ];
    Idle::among(&families, name)
}
