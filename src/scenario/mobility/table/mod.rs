//! A CSV of time, node, x, y and perhaps z, with its rows in any order.

mod columns;

use std::borrow::Cow;
use std::io::BufRead;

use csv::StringRecord;

pub(super) use columns::Columns;
use columns::ROLES;

use super::format::PROJECT;
use super::gather::{Gathered, MAX_IDLE, Roster, Survey, Window, sort_by_number};
use super::samples::{self, Sample, Sampled};
use super::text::Text;
use super::{Format, Stop, TraceNode, Vector, misread, number, seconds};

struct Node {
    sampled: Sampled,
    /// The time of its last row.
    last: f64,
}

pub(super) fn read(mut text: Text, columns: &Columns, window: Window) -> Result<Gathered, Stop> {
    for _ in 0..columns.above {
        text.skip_until(b'\n')?;
    }
    let mut reader = columns::reader(columns.delimiter).from_reader(text);
    let (mut record, mut marks) = (StringRecord::new(), Marks::default());
    let (mut nodes, mut survey) = (Roster::<Node>::default(), Survey::NEW);
    let (mut late, mut skipped, mut line) = (0, false, columns.above);
    let unreadable = |error: csv::Error| Stop::File(error.to_string());
    while reader.read_record(&mut record).map_err(unreadable)? {
        line = columns.above + reader.position().line() as usize - 1;
        let row = row(&record, columns, &mut marks).map_err(|problem| {
            let delimiter = char::from(columns.delimiter).to_string();
            misread(line, &Vec::from_iter(&record).join(&delimiter), &problem)
        })?;
        let Some((time, name, place)) = row else {
            continue;
        };
        survey.note_time(time);
        survey.bounds.include(place);
        // In a file that goes by time, no node of the run follows.
        let too_late = window.is_too_late(time);
        if skipped && !too_late {
            return Err(Stop::Reread);
        }
        let index = match nodes.get_index_of(name) {
            Some(index) => index,
            None if window.frugal && too_late && late > MAX_IDLE => {
                skipped = true;
                continue;
            }
            None => {
                late += usize::from(too_late);
                let sampled = Sampled::new(line);
                let node = Node {
                    sampled,
                    last: time,
                };
                nodes.insert_full(name.into(), node).0
            }
        };
        let node = &mut nodes[index];
        node.last = node.last.max(time);
        node.sampled.samples.add(&window, time, Sample::at(place));
    }
    check(&nodes, &survey)?;
    sort_by_number(&mut nodes);
    let finish = |(name, node): (Box<str>, Node)| node.finish(&name, &window, &survey);
    Ok(Gathered {
        format: Format::Csv,
        nodes: nodes.into_iter().map(finish).collect::<Result<_, _>>()?,
        dropped: 0,
        survey,
        last_line: line,
    })
}

fn check(nodes: &Roster<Node>, survey: &Survey) -> Result<(), Stop> {
    if nodes.is_empty() {
        return Err(Stop::File("it has a header and no rows".to_owned()));
    }
    let span = survey.bounds.size().flat().length();
    if survey.bounds.could_be_degrees() && span > 0.0 && span < 0.9 {
        return Err(Stop::File(format!(
            "all its places lie within a metre, so x and y seem to be degrees; {PROJECT}"
        )));
    }
    Ok(())
}

impl Node {
    fn finish(self, name: &str, window: &Window, survey: &Survey) -> Result<TraceNode, Stop> {
        let (line, samples) = (self.sampled.line, self.sampled.samples.sorted());
        let clash =
            |two: &&[(f64, Sample)]| two[0].0 == two[1].0 && two[0].1.place != two[1].1.place;
        if let Some(two) = samples.windows(2).find(clash) {
            let problem = format!("node {name} is in two places at {} s", two[0].0);
            return Err(Stop::File(problem));
        }
        // One that is only placed, at the file's first time, stays.
        let stay = match self.last == *survey.times().start() {
            true => f64::INFINITY,
            false => 0.0,
        };
        let (course, on_air) = samples::join(&samples, stay);
        Ok(window.node(name, line, course, &on_air))
    }
}

/// The decimal marks seen so far. A file that has both must use one for thousands.
#[derive(Default)]
struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    fn with_point<'a>(&mut self, cell: &'a str, delimiter: u8) -> Result<Cow<'a, str>, String> {
        if delimiter == b',' {
            return Ok(cell.into());
        }
        let comma = cell.contains(',');
        self.comma |= comma;
        self.point |= cell.contains('.');
        match (self.comma && self.point, comma) {
            (true, _) => Err(
                "the numbers have both points and commas; use one decimal mark, \
                              and nothing between thousands"
                    .to_owned(),
            ),
            (false, true) => Ok(cell.replace(',', ".").into()),
            (false, false) => Ok(cell.into()),
        }
    }
}

/// `None` for a row that places nobody.
fn row<'a>(
    record: &'a StringRecord,
    columns: &Columns,
    marks: &mut Marks,
) -> Result<Option<(f64, &'a str, Vector)>, String> {
    let all = || columns::cells(record, columns.delimiter);
    let (mut cells, mut width) = ([""; 5], 0);
    for (index, cell) in all().enumerate() {
        let role = (columns.roles.iter()).position(|role| role.is_some_and(|c| c.index == index));
        if let Some(role) = role {
            cells[role] = cell;
        }
        if !cell.is_empty() {
            width = index + 1;
        }
    }
    // Tables that were joined repeat their header, and SUMO's has a row for an empty timestep.
    // A spreadsheet's `#N/A` or `#REF!` is no comment.
    let is_error = |cell: &str| cell == "#N/A" || cell.ends_with(['!', '?']);
    let is_comment = (all().next())
        .is_some_and(|cell| cell.starts_with('#') && !(is_error(cell) && width == columns.width));
    let is_empty = cells[1..] == [""; 4] && (width == 0 || all().count() == columns.width);
    if is_comment || is_empty || all().eq(&columns.header) {
        return Ok(None);
    }
    if width > columns.width {
        return Err(format!("it has {width} cells, not {}", columns.width));
    }
    let mut value = |role: usize| {
        let Some(column) = columns.roles[role] else {
            return Ok(0.0);
        };
        let cell = marks.with_point(cells[role], columns.delimiter)?;
        let value = match role {
            0 => seconds(&cell).map_err(|problem| problem + "; expected seconds")?,
            _ => number(&cell, ROLES[role])?,
        };
        Ok::<_, String>(value * column.scale)
    };
    let (time, place) = (value(0)?, Vector::new(value(2)?, value(3)?, value(4)?));
    match cells[1] {
        "" => Err("the node is missing".to_owned()),
        name => Ok(Some((time, name, place))),
    }
}
