//! The radio that the settings come to, with every `auto` decided.

use super::path::{ANTENNA_HEIGHT, Loss, Path};
use super::standard::{Mode, Standard};
use super::syntax::{DataRate, Power, Width};
use super::{Arp, Fading, Like, QueueDisc, Radio, RateControl};
use crate::scenario::bridge::radio::ffi;
use crate::scenario::{Resolved, SettingError};

/// Carrier sense reaches so many times the range, as ns-2's 550 m to its 250 m.
const SENSE_RATIO: f64 = 2.2;

pub(super) struct Design {
    pub standard: Standard,
    /// In MHz.
    pub width: u32,
    /// Never `Auto`.
    pub control: RateControl,
    /// The constant one, or else the slowest.
    pub mode: Mode,
    pub path: Path,
    /// In dBm.
    pub power: f64,
    pub range: f64,
}

impl Design {
    pub fn new(radio: &Radio) -> Result<Self, SettingError> {
        let standard = radio.radio;
        let width = width(standard, radio.channel_width)?;
        let control = match radio.rate_control {
            RateControl::Auto if radio.data_rate.is_some() => RateControl::Constant,
            RateControl::Auto if matches!(standard, Standard::B | Standard::P) => {
                RateControl::Constant
            }
            RateControl::Auto => RateControl::Ideal,
            chosen => chosen,
        };
        let mode = match control {
            RateControl::Constant => constant_mode(standard, width, radio.data_rate)?,
            _ => standard.modes(width).swap_remove(0),
        };
        let path = Path {
            model: radio.loss,
            frequency: standard.frequency(),
            exponent: radio.loss_exponent.0,
        };
        let at_the_edge = match standard {
            // What is left of ns-2's 24.5 dBm after 250 m.
            Standard::B => {
                24.5 - Path {
                    model: Loss::TwoRay,
                    ..path
                }
                .loss(250.0)
            }
            // So that rounding never leaves out a node at the very range.
            _ => mode.sensitivity + 1e-6,
        };
        let (power, range) = match radio.tx_power {
            Some(Power(power)) => (power, path.distance(power - at_the_edge)),
            None => (at_the_edge + path.loss(radio.range), radio.range),
        };
        Ok(Self {
            standard,
            width,
            control,
            mode,
            path,
            power,
            range,
        })
    }

    /// ns-3's name of the rate control.
    pub fn manager(&self) -> &'static str {
        match self.control {
            RateControl::Auto | RateControl::Constant => "ConstantRateWifiManager",
            RateControl::Ideal => "IdealWifiManager",
            RateControl::Minstrel if self.standard.has_mcs() => "MinstrelHtWifiManager",
            RateControl::Minstrel => "MinstrelWifiManager",
        }
    }

    /// ns-3's name of the loss model.
    pub fn loss_model(&self) -> &'static str {
        match self.path.model {
            Loss::TwoRay => "TwoRayGroundPropagationLossModel",
            Loss::LogDistance => "LogDistancePropagationLossModel",
            Loss::Friis => "FriisPropagationLossModel",
        }
    }

    pub fn plan(&self, settings: &Resolved) -> ffi::Radio {
        let radio = settings.radio();
        let sensed = self.power - self.path.loss(SENSE_RATIO * self.range);
        let sensed = (sensed * 100.0).round() / 100.0;
        // ns-3 raises this threshold with the width of a frame, by up to 9 dB.
        let heard = match self.standard {
            Standard::B => f64::min(-78.5, sensed - 0.42),
            _ => f64::min(-101.0, sensed - 10.0),
        };
        // Two aggregates of 64 frames. Under block acknowledgement only its lifetime ends the
        // attempts to send a frame, and 30 s of them to a lost neighbour would jam the channel.
        let (queue_size, lifetime) = match self.standard.has_mcs() {
            true => (128, 0.5),
            false if radio.queue_disc == QueueDisc::Ns2 => (1, 30.0),
            false => (50, 30.0),
        };
        let full_name = |name| format!("ns3::{name}");
        ffi::Radio {
            standard: self.standard.to_string(),
            width: self.width,
            manager: full_name(self.manager()),
            data_mode: self.mode.name.clone(),
            basic_mode: self.standard.basic_mode(self.width).name,
            rts_cts: radio.rts_cts,
            power: self.power,
            received: self.mode.sensitivity,
            sensed,
            heard,
            loss: ffi::Loss {
                model: full_name(self.loss_model()),
                frequency: self.path.frequency,
                antenna_height: ANTENNA_HEIGHT,
                exponent: self.path.exponent,
                at_one_metre: self.path.loss_at_one_metre(),
            },
            nakagami: radio.fading == Fading::Nakagami,
            nearby: radio.is_nearby(),
            queue_size,
            lifetime,
            queue_disc: radio.queue_disc.model().map(full_name).unwrap_or_default(),
            range: self.range,
            fill_arp: settings.fills_arp(),
            guard_agreements: self.standard.has_mcs() && settings.uses_peer(),
            ns2: ffi::Ns2 {
                reception: radio.reception == Like::Ns2,
                carrier_sense: radio.carrier_sense == Like::Ns2,
                retry_limits: radio.has_ns2_retry_limits(),
                arp: radio.arp == Arp::Ns2,
            },
        }
    }
}

impl QueueDisc {
    /// ns-3's name.
    pub(super) fn model(self) -> Option<&'static str> {
        match self {
            Self::None => None,
            Self::Fifo => Some("FifoQueueDisc"),
            Self::PfifoFast => Some("PfifoFastQueueDisc"),
            Self::Codel => Some("CoDelQueueDisc"),
            Self::FqCodel => Some("FqCoDelQueueDisc"),
            Self::Pie => Some("PieQueueDisc"),
            Self::Ns2 => Some("aodvgw::RoutingFirstQueueDisc"),
        }
    }
}

fn width(standard: Standard, given: Option<Width>) -> Result<u32, SettingError> {
    let mut widths = standard.widths().to_vec();
    match given {
        Some(Width(width)) if !widths.contains(&width) => {
            widths.sort_unstable();
            let allowed: Vec<_> = widths.iter().map(u32::to_string).collect();
            let message = format!(
                "802.11{standard} has no channel of {width} MHz; allowed with it: auto, {}",
                allowed.join(", ")
            );
            Err(SettingError::new("channel-width", message))
        }
        Some(Width(width)) if standard != Standard::B => Ok(width),
        _ => Ok(widths[0]),
    }
}

fn constant_mode(
    standard: Standard,
    width: u32,
    rate: Option<DataRate>,
) -> Result<Mode, SettingError> {
    standard.mode(width, rate).map_err(|allowed| {
        let rate = rate.map(|rate| rate.to_string()).unwrap_or_default();
        let message = format!(
            "cannot be {rate}; allowed with 802.11{standard} on {width} MHz: auto, {allowed}"
        );
        SettingError::new("data-rate", message)
    })
}
