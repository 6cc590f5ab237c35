//! What each amendment of 802.11 offers: a band, channel widths and rates.

use super::syntax::DataRate;
use crate::scenario::table::choice;

choice! {
    enum Standard {
        A = "a",
        B = "b",
        G = "g",
        P = "p",
        N = "n",
        Ac = "ac",
        Ax = "ax",
    }
}

/// ns-2's WaveLAN radio has one threshold for all its rates, in dBm.
const WAVELAN_SENSITIVITY: f64 = -64.38;

/// Of OFDM on 20 MHz: Mb/s, and the least sensitivity that 802.11 asks of a receiver, in dBm.
#[rustfmt::skip]
const OFDM: [(f64, f64); 8] = [
    (6.0, -82.0), (9.0, -81.0), (12.0, -79.0), (18.0, -77.0),
    (24.0, -74.0), (36.0, -70.0), (48.0, -66.0), (54.0, -65.0),
];

/// Of each MCS: data bits in a subcarrier's symbol, and the sensitivity as above.
#[rustfmt::skip]
const MCS: [(f64, f64); 12] = [
    (0.5, -82.0), (1.0, -79.0), (1.5, -77.0), (2.0, -74.0), (3.0, -70.0), (4.0, -66.0),
    (4.5, -65.0), (5.0, -64.0), (6.0, -59.0), (20.0 / 3.0, -57.0), (7.5, -54.0), (25.0 / 3.0, -52.0),
];

/// A way to send data.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mode {
    /// ns-3's.
    pub name: String,
    pub megabits: f64,
    /// The weakest frame that is received, in dBm.
    pub sensitivity: f64,
}

impl Standard {
    /// In MHz, the default first. 802.11b fills 22 MHz of a channel that is called 20 MHz wide.
    pub(super) fn widths(self) -> &'static [u32] {
        match self {
            Self::B => &[22, 20],
            Self::A | Self::G => &[20],
            Self::P => &[10, 5],
            Self::N => &[20, 40],
            Self::Ac | Self::Ax => &[80, 20, 40, 160],
        }
    }

    /// In Hz, for the loss model.
    pub(super) fn frequency(self) -> f64 {
        match self {
            Self::B => 914e6,
            Self::G => 2412e6,
            Self::P => 5860e6,
            Self::A | Self::N | Self::Ac | Self::Ax => 5180e6,
        }
    }

    /// Whether it has MCSs, and with them QoS, aggregation and block acknowledgements.
    pub(super) fn has_mcs(self) -> bool {
        matches!(self, Self::N | Self::Ac | Self::Ax)
    }

    /// The mode of broadcasts and of RTS frames.
    pub(super) fn basic_mode(self, width: u32) -> Mode {
        match self.has_mcs() {
            true => Self::A.basic_mode(20),
            false => self.modes(width).swap_remove(0),
        }
    }

    /// Slowest first, with one spatial stream and a guard interval of 800 ns.
    pub(super) fn modes(self, width: u32) -> Vec<Mode> {
        let share = f64::from(width) / 20.0;
        // 3 dB for each doubling of the noise.
        let widened = |sensitivity: f64| sensitivity + 3.0 * share.log2();
        let by_rate = |family: &str, megabits: f64, suffix: &str, sensitivity| Mode {
            name: format!("{family}Rate{megabits}Mbps{suffix}").replace('.', "_"),
            megabits,
            sensitivity,
        };
        let ofdm = |family, suffix: &str| {
            let mode = |(rate, least)| by_rate(family, rate * share, suffix, widened(least));
            OFDM.map(mode).to_vec()
        };
        let by_mcs = |family: &str, count, subcarriers: [f64; 4], microseconds: f64| {
            let symbols = subcarriers[share.log2() as usize] / microseconds;
            let mode = |(index, &(bits, least)): (usize, &(f64, f64))| Mode {
                name: format!("{family}Mcs{index}"),
                megabits: bits * symbols,
                sensitivity: widened(least),
            };
            MCS.iter().take(count).enumerate().map(mode).collect()
        };
        const NARROW: [f64; 4] = [52.0, 108.0, 234.0, 468.0];
        match self {
            Self::B => [1.0, 2.0, 5.5, 11.0]
                .map(|rate| by_rate("Dsss", rate, "", WAVELAN_SENSITIVITY))
                .to_vec(),
            Self::A => ofdm("Ofdm", ""),
            Self::G => ofdm("ErpOfdm", ""),
            Self::P => ofdm("Ofdm", &format!("BW{width}MHz")),
            Self::N => by_mcs("Ht", 8, NARROW, 4.0),
            // MCS 9 leaves a symbol of 20 MHz no whole number of bits.
            Self::Ac => by_mcs("Vht", if width == 20 { 9 } else { 10 }, NARROW, 4.0),
            Self::Ax => by_mcs("He", 12, [234.0, 468.0, 980.0, 1960.0], 13.6),
        }
    }

    /// The mode of a constant rate, or what is allowed instead.
    pub(super) fn mode(self, width: u32, rate: Option<DataRate>) -> Result<Mode, String> {
        let modes = self.modes(width);
        let found = match rate {
            // Vehicles use QPSK at a code rate of 1/2, which is 6 Mb/s on 10 MHz.
            None => modes.get(if self == Self::P { 2 } else { 0 }),
            Some(DataRate::Mcs(index)) => modes.get(index).filter(|_| self.has_mcs()),
            // Tables of MCSs give one decimal.
            Some(DataRate::Megabits(rate)) => {
                let slack = if self.has_mcs() { 0.1 } else { 1e-9 };
                modes
                    .iter()
                    .find(|mode| (mode.megabits - rate).abs() < slack)
            }
        };
        found.cloned().ok_or_else(|| {
            let scale = if self.has_mcs() { 10.0 } else { 100.0 };
            let rates = modes
                .iter()
                .map(|mode| ((mode.megabits * scale).round() / scale).to_string());
            let rates = rates.collect::<Vec<_>>().join(", ");
            match self.has_mcs() {
                true => format!("mcs0 to mcs{}, which are {rates}", modes.len() - 1),
                false => rates,
            }
        })
    }
}
