//! The span and the ticks of an axis, in the form in which plotters draws them.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

use super::{GAP, text_width};
use crate::study::file::Limits;
use crate::study::output::format;

#[derive(Clone)]
pub struct Axis {
    /// Of the logarithms, if `log`.
    span: Range<f64>,
    log: bool,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Takes in `values`, with a share of their spread to spare, as far as `limits` leave it free to.
    pub fn around(
        values: impl Iterator<Item = f64>,
        spare: f64,
        limits: Option<Limits>,
        log: bool,
    ) -> Self {
        let scaled = |value: f64| if log { value.ln() } else { value };
        let limits = limits.unwrap_or_default();
        let [from, to] = limits.map(|end| end.map(scaled).filter(|end| end.is_finite()));
        let inside = |value: f64| value.clamp(from.unwrap_or(f64::MIN), to.unwrap_or(f64::MAX));
        let values = values.map(scaled).map(inside).chain(from).chain(to);
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = match values.fold((f64::INFINITY, f64::NEG_INFINITY), widen) {
            (low, high) if !(high - low).is_finite() => (0.0, 1.0),
            // A narrower range cannot be divided into ticks.
            (low, high) if low.abs().max(high.abs()) < 1e-290 => (-1.0, 1.0),
            (low, high) if high - low <= 1e-9 * high.abs() => {
                (low - low.abs() / 10.0, high + high.abs() / 10.0)
            }
            (low, high) => (low - (high - low) * spare, high + (high - low) * spare),
        };
        Self {
            span: from.unwrap_or(low)..to.unwrap_or(high),
            log,
            ticks: Vec::new(),
        }
    }

    /// For names at 0, 1, 2 and so on. Its ticks lie between them.
    pub fn of_names(count: usize, backwards: bool) -> Self {
        let (first, last) = (-0.5, count as f64 - 0.5);
        Self {
            span: if backwards { last..first } else { first..last },
            log: false,
            ticks: (1..count)
                .map(|at| (at as f64 - 0.5, String::new()))
                .collect(),
        }
    }

    /// About `most` ticks, at round values. Plotters' own choice loses the last to rounding, as it
    /// does the 100 of an axis from 99 to 100.06.
    pub fn round_ticks(&mut self, most: i32) {
        let Range { start, end } = self.range();
        let number = |digits: i64, power: i32| format!("{digits}e{power}").parse().unwrap_or(0.0);
        let power = |x: f64| x.log10().clamp(-320.0, 308.0).floor() as i32;
        let powers = |least: f64, most: f64| power(least)..=power(most) + 1;
        if self.log {
            let factors: &[i64] = if end / start > 300.0 {
                &[1]
            } else {
                &[1, 2, 5]
            };
            let values =
                powers(start, end).flat_map(|power| factors.iter().map(move |k| number(*k, power)));
            self.ticks_at(values.filter(|x| (start * 0.999_999..=end * 1.000_001).contains(x)));
            if self.ticks.len() > 1 {
                return;
            }
        }
        let least = (end - start) / f64::from(most.max(5));
        let mut steps = powers(least, least).flat_map(|power| [1, 2, 5].map(|k| (k, power)));
        let Some((k, power)) = steps.find(|&(k, power)| number(k, power) >= least) else {
            return;
        };
        let step: f64 = number(k, power);
        let counts = (start / step - 1e-6).ceil() as i64..=(end / step + 1e-6).floor() as i64;
        let values = counts.map(|count| number(count * k, power));
        self.ticks = values
            .map(|x| (x, format::fixed(x, (-power).max(0) as usize)))
            .collect();
    }

    /// A long fraction is cut to six digits, as a change of unit may give 0.16666666666666666.
    pub fn ticks_at(&mut self, values: impl Iterator<Item = f64>) {
        let label = |x: f64| match format!("{x:.5e}").parse::<f64>() {
            Ok(rounded) if x.to_string().len() > 12 && x.abs() < 1e6 => rounded.to_string(),
            _ => x.to_string(),
        };
        let short = |x: f64| {
            Some(label(x))
                .filter(|text| text.len() < 16)
                .unwrap_or(format!("{x:.2e}"))
        };
        self.ticks = values.map(|x| (x, short(x).replace('-', "−"))).collect();
    }

    /// Drops each tick whose label would touch the last, and tells whether there was any.
    pub fn thin(&mut self, length: i32) -> bool {
        let (all, mut free) = (std::mem::take(&mut self.ticks), i32::MIN);
        for (value, text) in &all {
            let (x, half) = (self.map(value, (0, length)), text_width(text) / 2 + GAP / 3);
            if x - half >= free {
                free = x + half;
                self.ticks.push((*value, text.clone()));
            }
        }
        self.ticks.len() < all.len()
    }

    pub fn label(&self, value: f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == value);
        tick.map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        let value = if self.log { value.ln() } else { *value };
        RangedCoordf64::from(self.span.clone()).map(&value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().map(|tick| tick.0);
        ticks
            .filter(|_| !hint.weight().allow_light_points())
            .collect()
    }

    fn range(&self) -> Range<f64> {
        match self.log {
            true => self.span.start.exp()..self.span.end.exp(),
            false => self.span.clone(),
        }
    }
}
