//! Which columns are the fixed ones, which are swept settings and which are metrics.
//!
//! As written, the settings stand between `routing` and `seed`. Where columns were moved or added,
//! the `run` column tells: a setting has one value in all the runs of a case, and the settings are
//! what tells the cases of a routing apart.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::Parsed;
use super::cell::{Decimal, is_missing};
use super::labels::plain;
use super::names::{self, Known};
use super::sheet::{Row, Sheet};
use crate::scenario;
use crate::study::file::{Study, Sweep, one_line};
use crate::study::metric;
use crate::study::runs::csv::{FIXED, METRIC, PARAMETER, TRACE};
use crate::study::runs::{case_of, is_traced, metric_order};

/// These may be empty in every row, and so be dropped by a program that tidies tables.
#[rustfmt::skip]
const OPTIONAL: [&str; 8] = [
    "baseline", "axis", "settings", "program", "build", "ns3", "module", "error",
];

/// Where each of [`FIXED`] is.
pub struct Fixed([Option<usize>; FIXED.len()]);

impl Fixed {
    pub fn find(header: &Row) -> Parsed<Self> {
        let place = |name: &str| {
            let exact = header.cells().position(|cell| cell == name);
            exact.or_else(|| {
                header
                    .cells()
                    .position(|cell| cell.eq_ignore_ascii_case(name))
            })
        };
        let fixed = Self(FIXED.map(place));
        let is_lacking = |name: &&str| !fixed.has(name) && !OPTIONAL.contains(name);
        match FIXED.into_iter().find(is_lacking) {
            Some(name) => {
                Err(header.mistake(name, "the column is missing; is this a study's runs.csv?"))
            }
            None => Ok(fixed),
        }
    }

    fn place(&self, name: &str) -> Option<usize> {
        let at = FIXED.iter().position(|fixed| *fixed == name);
        self.0[at.expect("the name is that of a fixed column")]
    }

    pub fn has(&self, name: &str) -> bool {
        self.place(name).is_some()
    }

    pub fn text<'a>(&self, row: &'a Row, name: &str) -> &'a str {
        self.place(name).map_or("", |at| row.cell(at))
    }

    /// Empty also where the cell says `NA`.
    pub fn optional<'a>(&self, row: &'a Row, name: &str) -> &'a str {
        Some(self.text(row, name))
            .filter(|text| !is_missing(text))
            .unwrap_or_default()
    }

    /// Where the traces' names are, if they are the replicates.
    pub fn trace(&self, sheet: &Sheet) -> Option<usize> {
        let at = sheet.header.cells().position(|cell| cell == TRACE)?;
        is_traced(self.text(sheet.rows.first()?, "run")).then_some(at)
    }

    fn are_in_order(&self) -> bool {
        self.0.iter().flatten().is_sorted()
    }
}

pub struct Column {
    pub name: String,
    pub at: usize,
    /// Whether it is a setting, where that needs no look at its cells.
    swept: Option<bool>,
}

pub struct Columns {
    pub parameters: Vec<Column>,
    pub metrics: Vec<Column>,
    /// Those that were added and hold no numbers.
    pub ignored: Vec<Column>,
}

/// A table whose other columns are yet to be told apart.
pub struct Sorter<'a> {
    pub sheet: &'a Sheet,
    pub fixed: &'a Fixed,
    pub built_in: bool,
}

impl<'a> Sorter<'a> {
    pub fn sort(&self, study: Option<&Study>) -> Parsed<Columns> {
        let is_swept = |column: &Column| column.swept.unwrap_or_else(|| self.stands_swept(column));
        let (mut parameters, mut others): (Vec<_>, Vec<_>) =
            self.named(study)?.into_iter().partition(is_swept);
        let moved = self.moved(&parameters, &others);
        parameters.extend(others.extract_if(.., |column| moved.contains(&column.at)));
        if !moved.is_empty() || !self.fixed.are_in_order() {
            parameters.sort_by_cached_key(|column| self.order(column));
        }
        let is_metric = |column: &Column| column.swept.is_some() || !self.holds_words(column);
        let (mut metrics, ignored): (Vec<_>, Vec<_>) = others.into_iter().partition(is_metric);
        metrics.sort_by_cached_key(|column| metric_order(&column.name));
        Ok(Columns {
            parameters,
            metrics,
            ignored,
        })
    }

    /// All but the fixed columns and the row numbers, under the names that they were written with.
    fn named(&self, study: Option<&Study>) -> Parsed<Vec<Column>> {
        let (header, rows) = (&self.sheet.header, &self.sheet.rows);
        let sweeps = study.into_iter().flat_map(|study| &study.sweeps);
        let axes = rows.iter().map(|row| self.fixed.optional(row, "axis"));
        let swept = axes.chain(sweeps.flat_map(Sweep::coordinates));
        let swept: IndexSet<_> = swept.filter(|name| !name.is_empty()).collect();
        let shown = study.into_iter().flat_map(|study| &study.metrics);
        let known = swept
            .iter()
            .copied()
            .chain(shown.map(|metric| &*metric.key));
        let known = Known::new(known, self.built_in);
        let mut columns = Vec::new();
        for (at, cell) in header.cells().enumerate() {
            let is_index = names::is_index(cell) && Some(at) < self.fixed.place("sweep");
            if cell.is_empty() || is_index {
                continue;
            }
            if header.cells().take(at).any(|earlier| earlier == cell) {
                return Err(header.mistake(cell, "two columns have this name"));
            }
            if self.fixed.0.contains(&Some(at)) || self.fixed.trace(self.sheet) == Some(at) {
                continue;
            }
            let restored = known.restore(cell);
            let restored = restored.filter(|name| header.cells().all(|other| other != name));
            let name = one_line(restored.as_deref().unwrap_or(cell));
            let is_metric = self.built_in && metric::check_built_in(&name).is_ok();
            let (name, swept) = match (name.strip_prefix(PARAMETER), name.strip_prefix(METRIC)) {
                (Some(name), _) => (name, Some(true)),
                (_, Some(name)) => (name, Some(false)),
                _ if swept.contains(&*name) => (&*name, Some(true)),
                _ => (&*name, is_metric.then_some(false)),
            };
            let name = name.to_owned();
            columns.push(Column { name, at, swept });
        }
        Ok(columns)
    }

    /// Whether it is where a setting is written, or is one of the scenario's in a shuffled table.
    fn stands_swept(&self, column: &Column) -> bool {
        let [routing, seed] = ["routing", "seed"].map(|name| self.fixed.place(name));
        let is_parameter = scenario::parameters()
            .iter()
            .any(|one| one.name == column.name);
        let is_parameter = self.built_in && is_parameter;
        match self.fixed.are_in_order() {
            true if !(routing..seed).contains(&Some(column.at)) => false,
            true => is_parameter || self.may_be_swept(column),
            false => is_parameter && self.may_be_swept(column),
        }
    }

    /// It has one value in each case, and is not just another name for the routing.
    fn may_be_swept(&self, column: &Column) -> bool {
        let case =
            |row: &'a Row| case_of(self.fixed.text(row, "run")).map(|id| (self.series(row), id));
        self.follows(column, case)
            && (!self.follows(column, |row| Some(self.series(row)))
                || self.follows(column, |row| Some(self.series(row).0)))
    }

    /// Whether rows with one `key` have one value in `column`.
    fn follows<K: Eq + std::hash::Hash>(
        &self,
        column: &Column,
        key: impl Fn(&'a Row) -> Option<K>,
    ) -> bool {
        let mut seen = HashMap::new();
        self.sheet.rows.iter().all(|row| {
            let cell = row.cell(column.at);
            let first = key(row).map_or(cell, |key| *seen.entry(key).or_insert(cell));
            first == cell || is_same(first, cell)
        })
    }

    fn series(&self, row: &'a Row) -> (&'a str, &'a str) {
        (
            self.fixed.text(row, "sweep"),
            self.fixed.text(row, "routing"),
        )
    }

    /// The places of the `others` without which cases would fall on one point. None if there is a
    /// choice, or if with one seed any result would do as well.
    fn moved(&self, parameters: &[Column], others: &[Column]) -> Vec<usize> {
        let rows = &self.sheet.rows;
        let points = |more: &[usize]| {
            let places = parameters.iter().map(|column| &column.at).chain(more);
            let point = |row: &'a Row| Vec::from_iter(places.clone().map(|&at| row.cell(at)));
            let points = rows.iter().map(|row| (self.series(row), point(row)));
            points.collect::<HashSet<_>>().len()
        };
        let case = |row: &'a Row| (self.series(row), case_of(self.fixed.text(row, "run")));
        let cases = rows.iter().map(case).collect::<HashSet<_>>().len();
        let before = points(&[]);
        if before >= cases || cases == rows.len() {
            return Vec::new();
        }
        let open = others.iter().filter(|column| column.swept.is_none());
        let open = open.filter(|column| self.may_be_swept(column));
        let open = open.map(|column| column.at);
        let found: Vec<_> = open.filter(|&at| points(&[at]) > before).collect();
        let is_needed = |at: usize| points(&[&found[..at], &found[at + 1..]].concat()) < cases;
        match (0..found.len()).all(is_needed) {
            true => found,
            false => Vec::new(),
        }
    }

    /// Settings are written as sweeps bring them in: the x axis, then the one that changes next.
    fn order(&self, column: &Column) -> impl Ord + use<> {
        let rows = &self.sheet.rows;
        let first = rows.iter().position(|row| !is_missing(row.cell(column.at)));
        let rest = &rows[first.unwrap_or(0)..];
        let changes = |row: &Row| row.cell(column.at) != rest[0].cell(column.at);
        let change = rest.iter().position(changes).unwrap_or(usize::MAX);
        (
            first,
            self.fixed.text(&rest[0], "axis") != column.name,
            change,
        )
    }

    fn holds_words(&self, column: &Column) -> bool {
        let cells = self.sheet.rows.iter().map(|row| row.cell(column.at));
        let mut cells = cells
            .filter(|cell| Decimal::Point.value(cell) != Ok(None))
            .peekable();
        let is_word = |cell: &str| {
            !cell
                .trim_start_matches('-')
                .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        };
        cells.peek().is_some() && cells.all(is_word)
    }
}

fn is_same(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|cell| plain(&Decimal::Comma.with_point(cell)));
    crate::quantity::same(&a, &b) || (is_missing(&a) && is_missing(&b))
}
