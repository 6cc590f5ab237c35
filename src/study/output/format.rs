//! Numbers and labels as people read them.

use crate::study::metric::Metric;
use crate::study::stats::Estimate;

/// Stands for a figure that overflows a double.
pub const TOO_LARGE: &str = "too large";

/// Writes the values of one column with the same number of decimals.
#[derive(Clone, Copy)]
pub struct Digits {
    scale: f64,
    decimals: usize,
}

impl Digits {
    /// Three significant digits for a typical value of the column.
    pub fn new(metric: &Metric, estimates: impl Iterator<Item = Estimate>) -> Self {
        let scale = metric.scale();
        let means = estimates.filter_map(|estimate| estimate.mean());
        let mut sizes: Vec<_> = means
            .map(|mean| (mean * scale).abs())
            .filter(|size| size.is_normal())
            .collect();
        sizes.sort_by(f64::total_cmp);
        let typical = sizes.get(sizes.len().saturating_sub(1) / 2).copied();
        let decimals = typical.map_or(0, |size| decimals_for(size, 3));
        Self {
            scale,
            decimals: decimals.max(usize::from(metric.percent)),
        }
    }

    /// Up to two more decimals, for differences that are small beside the values themselves.
    pub fn refined(self, differences: Self) -> Self {
        let decimals = differences.decimals.clamp(self.decimals, self.decimals + 2);
        Self { decimals, ..self }
    }

    /// Takes more decimals rather than show as 0 what is not.
    pub fn number(self, value: f64) -> String {
        let value = value * self.scale;
        if value == 0.0 {
            return fixed(0.0, self.decimals);
        }
        fixed(value, self.decimals.max(decimals_for(value.abs(), 1)))
    }

    pub fn signed(self, value: f64) -> String {
        format!(
            "{}{}",
            if value > 0.0 { "+" } else { "" },
            self.number(value)
        )
    }

    /// `12.3 ± 0.4`; without an interval, the mean alone.
    pub fn estimate(self, estimate: Estimate) -> Option<String> {
        let mean = self.number(estimate.mean()?);
        Some(match estimate.margin() {
            Some(margin) => format!("{mean} ± {}", self.number(margin)),
            None if estimate.overflows() => format!("{mean} ± {TOO_LARGE}"),
            None => mean,
        })
    }
}

fn decimals_for(size: f64, significant: i32) -> usize {
    (f64::from(significant - 1) - size.log10().floor()).max(0.0) as usize
}

/// With a true minus sign, and an exponent where the digits would be too many.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return TOO_LARGE.to_owned();
    }
    let text = if value != 0.0 && (decimals > 8 || value.abs() >= 1e12) {
        format!("{:.2e}", value.abs())
    } else {
        format!("{:.*}", decimals.min(8), value.abs())
    };
    format!("{}{text}", if value < 0.0 { "−" } else { "" })
}

pub fn p_value(p: f64) -> String {
    if p < 1e-300 {
        "< 1e-300".to_owned()
    } else if p < 0.001 {
        format!("{p:.1e}")
    } else if (0.0495..0.05).contains(&p) {
        // Rounded, it would read as not significant.
        "< 0.05".to_owned()
    } else {
        format!("{p:.3}")
    }
}

/// A ratio of change, as `+12.3%`.
pub fn change(ratio: f64) -> String {
    format!(
        "{}{}%",
        if ratio > 0.0 { "+" } else { "" },
        fixed(ratio * 100.0, 1)
    )
}

/// The lines of `text`, each as long as `fits` allows. A word that is too long by itself is cut.
pub fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let words = text.split_inclusive([' ', '-', '/', '_']);
    let pieces = words.flat_map(|word| match fits(word.trim_end()) {
        true => vec![word],
        false => word.split_inclusive(|_| true).collect(),
    });
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if fits(format!("{line}{piece}").trim_end()) => *line += piece,
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end().to_owned())
        .collect()
}
