//! Which column of a table holds what.

use csv::{ReaderBuilder, StringRecord};

use crate::quantity::{self, Unit};
use crate::scenario::mobility::format::PROJECT;

const DELIMITERS: [u8; 5] = *b",;\t| ";
/// How many lines of titles or `sep=` may stand above the header.
const PREAMBLE: usize = 50;
/// No header is longer, in bytes; a line of BonnMotion's may be.
const MAX_HEADER: usize = 4096;

pub(super) const ROLES: [&str; 5] = ["time", "node", "x", "y", "z"];
/// For each role, the names that it goes by, in letters only; the surest first. Those that begin
/// with `timestep` or `vehicle` are what SUMO's `xml2csv.py` makes of FCD.
#[rustfmt::skip]
const NAMES: [&[&str]; 5] = [
    &["time", "t", "timesteptime", "simtime", "timestamp", "seconds", "sec", "timestep"],
    &["node", "nodeid", "vehicleid", "vehicle", "vehid", "droneid", "drone", "uavid", "uav",
      "personid", "userid", "id", "name"],
    &["x", "posx", "xpos", "positionx", "xposition", "vehiclex", "personx", "easting"],
    &["y", "posy", "ypos", "positiony", "yposition", "vehicley", "persony", "northing"],
    &["z", "posz", "zpos", "positionz", "zposition", "vehiclez", "personz", "altitude", "alt",
      "height", "elevation"],
];
const DEGREES: [&str; 6] = ["lat", "latitude", "lon", "lng", "long", "longitude"];

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub index: usize,
    /// The seconds or metres in its unit.
    pub scale: f64,
}

pub(in crate::scenario::mobility) struct Columns {
    pub(super) delimiter: u8,
    /// The lines above the first row.
    pub(super) above: usize,
    /// Empty if there is none.
    pub(super) header: Vec<String>,
    pub(super) width: usize,
    /// In the order of [`ROLES`]; only z may be missing.
    pub(super) roles: [Option<Column>; 5],
}

impl Columns {
    /// `None` if `head` does not begin a table.
    pub fn find(head: &str) -> Result<Option<Self>, String> {
        let top = || head.lines().take(PREAMBLE).enumerate();
        let is_short = |(_, line): &(usize, &str)| line.len() <= MAX_HEADER;
        let headers = top().filter(is_short).flat_map(|(above, line)| {
            // NumPy writes the header as a comment.
            let line = line.trim_start_matches(['#', '%', ' ']);
            DELIMITERS.map(|delimiter| (above, delimiter, split(line, delimiter)))
        });
        let known = |cells: &[String]| {
            if !cells
                .iter()
                .any(|cell| cell.starts_with(char::is_alphabetic))
            {
                return 0;
            }
            let roles = (0..5).filter(|&role| column(cells, role).is_some()).count();
            roles + cells.iter().filter(|cell| is_degrees(cell)).count()
        };
        let best = headers.min_by_key(|(.., cells)| std::cmp::Reverse(known(cells)));
        let first = top().find(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
        let is_comment = |above| head.lines().nth(above).is_some_and(|l| l.starts_with('#'));
        match best {
            Some((above, delimiter, cells)) if known(&cells) >= 2 => {
                let width = |line| split(line, delimiter).len();
                if is_comment(above) && first.is_none_or(|(_, line)| width(line) != cells.len()) {
                    return first.map_or(Ok(None), Self::unnamed);
                }
                Self::named(above + 1, delimiter, cells).map(Some)
            }
            _ => first.map_or(Ok(None), Self::unnamed),
        }
    }

    fn named(above: usize, delimiter: u8, header: Vec<String>) -> Result<Self, String> {
        let roles: [_; 5] = std::array::from_fn(|role| column(&header, role));
        if let Some(role) = roles[..4].iter().position(Option::is_none) {
            return Err(match header.iter().any(|cell| is_degrees(cell)) {
                true => format!("it has latitudes and longitudes, which are not read; {PROJECT}"),
                false => format!(
                    "its header, on line {above}, has no column {}; expected time, node, x, y and \
                     perhaps z",
                    ROLES[role]
                ),
            });
        }
        for Column { index, scale } in roles.into_iter().flatten() {
            let cell = &header[index];
            if scale.is_nan() {
                return Err(format!(
                    "the unit of its column {cell:?} is not known; use s and m"
                ));
            }
            if header[index + 1..].contains(cell) {
                return Err(format!("its header, on line {above}, has {cell:?} twice"));
            }
        }
        Ok(Self {
            delimiter,
            above,
            width: header.len(),
            header,
            roles,
        })
    }

    /// With no header, the columns are those of [`ROLES`]. Spaces alone make no table, as other
    /// formats look the same.
    fn unnamed((above, line): (usize, &str)) -> Result<Option<Self>, String> {
        let splits = DELIMITERS[..4].iter().map(|&d| (d, split(line, d)));
        let mut splits = splits.filter(|(_, cells)| matches!(cells.len(), 4 | 5));
        let is_number = |cell: &String| cell.replace(',', ".").parse::<f64>().is_ok();
        let Some((delimiter, cells)) = splits.rfind(|(_, cells)| cells[2..].iter().all(is_number))
        else {
            return Ok(None);
        };
        // BonnMotion's CSVFile puts the node first.
        let is_fraction = |cell: &String| is_number(cell) && cell.contains(['.', ',']);
        if !is_number(&cells[0]) || (is_fraction(&cells[1]) && !is_fraction(&cells[0])) {
            return Err(
                "its columns have no names, and do not look like time, node, x, y; add a \
                        header that names them"
                    .to_owned(),
            );
        }
        let column = |index| (index < cells.len()).then_some(Column { index, scale: 1.0 });
        Ok(Some(Self {
            delimiter,
            above,
            header: Vec::new(),
            width: cells.len(),
            roles: std::array::from_fn(column),
        }))
    }
}

pub(super) fn reader(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
}

/// Several spaces part two cells as one does.
pub(super) fn cells(record: &StringRecord, delimiter: u8) -> impl Iterator<Item = &str> {
    let cells = record.iter().map(str::trim);
    cells.filter(move |cell| delimiter != b' ' || !cell.is_empty())
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut records = reader(delimiter)
        .from_reader(line.as_bytes())
        .into_records();
    let record = records.next().and_then(Result::ok).unwrap_or_default();
    cells(&record, delimiter).map(str::to_owned).collect()
}

fn letters(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    letters.collect::<String>().to_lowercase()
}

fn is_degrees(cell: &str) -> bool {
    DEGREES.contains(&&*letters(cell.split(['(', '[']).next().unwrap_or(cell)))
}

/// A name may have a unit after it: `time (ms)`, `x [km]`, `x_m`. One in brackets that is not
/// known gives the scale NaN.
fn column(header: &[String], role: usize) -> Option<Column> {
    let base = if role == 0 { Unit::SECOND } else { Unit::METRE };
    let scale_of = |unit: &str| quantity::read(&format!("1 {unit}"), Some(base)).ok();
    let scale = |cell: &str, name: &str| {
        if letters(cell) == name {
            return Some(1.0);
        }
        if let Some((stem, unit)) = cell.split_once(['(', '[']) {
            let unit = unit.trim_end_matches([')', ']']);
            let unknown = if role == 1 { 1.0 } else { f64::NAN };
            return (letters(stem) == name).then(|| scale_of(unit).unwrap_or(unknown));
        }
        let (stem, unit) = cell.rsplit_once(['_', ' ', '/'])?;
        (letters(stem) == name).then(|| scale_of(unit))?
    };
    NAMES[role].iter().find_map(|name| {
        let mut cells = header.iter().enumerate();
        cells.find_map(|(index, cell)| scale(cell, name).map(|scale| Column { index, scale }))
    })
}
