//! Reads the files of series and delays that lie beside a `runs.csv`.

use std::collections::HashMap;
use std::path::Path;

use super::Parsed;
use super::cell::{Decimal, is_missing};
use super::sheet::{Row, Sheet};
use crate::scenario::text::decode_lossy;
use crate::study::error::{Result, count};
use crate::study::runs::details::OWNER;
use crate::study::runs::{Columns, Detail, Runs};
use crate::study::store;

impl Runs {
    /// Rows of another run or build are left out with a note, so that a stale file adds nothing.
    pub(super) fn read_detail(&mut self, detail: Detail, path: &Path) -> Result<()> {
        let Some(bytes) = store::read(path)? else {
            return Ok(());
        };
        let found = Sheet::parse(&decode_lossy(&bytes))
            .and_then(|sheet| by_run(&sheet, detail, self.program.is_none()));
        let mut found = found.map_err(|mistake| mistake.within(path))?;
        for run in self.done_mut() {
            run.details[detail.at] = found.get(&(run.id.clone(), run.build.clone())).cloned();
        }
        for (_, run) in self.distinct() {
            found.remove(&(run.id.clone(), run.build.clone()));
        }
        if let Some((id, build)) = found.keys().min() {
            let rows = found.values().map(|columns| columns.x.len().max(1)).sum();
            eprintln!(
                "note: {}: left out {} of runs that runs.csv lacks, such as {id:?} of the build {build:?}",
                path.display(),
                count(rows, "row")
            );
        }
        Ok(())
    }
}

fn by_run(
    sheet: &Sheet,
    detail: Detail,
    built_in: bool,
) -> Parsed<HashMap<(String, String), Columns>> {
    let header = &sheet.header;
    let find = |name: &str| {
        let at = header
            .cells()
            .position(|cell| cell.eq_ignore_ascii_case(name));
        at.ok_or_else(|| header.mistake(name, "the table lacks this column"))
    };
    let (run, build, x) = (find("run")?, find("build")?, find(detail.x)?);
    // A column of words was added by hand.
    let is_value = |&(at, name): &(_, &str)| {
        let mut cells = sheet.rows.iter().map(|row| row.cell(at));
        let is_number =
            |cell: &str| cell.starts_with(|c: char| c.is_numeric() || "+-.,".contains(c));
        let is_owner = OWNER.iter().any(|own| own.eq_ignore_ascii_case(name));
        at != x
            && !name.is_empty()
            && !is_owner
            && (cells.clone().any(is_number) || cells.all(is_missing))
    };
    let names: Vec<_> = header.cells().enumerate().filter(is_value).collect();
    let cells = (sheet.rows.iter()).flat_map(|row| names.iter().map(|name| row.cell(name.0)));
    let decimal = Decimal::of(cells, sheet.delimiter);
    let value = |row: &Row, at: usize| {
        let refusal = |why| format!("cannot be {:?}; {why}", row.cell(at));
        let value = decimal.value(row.cell(at));
        value.map_err(|why| row.mistake(header.cell(at), refusal(why)))
    };
    let placed = sheet.rows.iter().map(|row| Ok((value(row, x)?, row)));
    let mut rows = placed.collect::<Parsed<Vec<_>>>()?;
    rows.sort_by(|a, b| a.0.unwrap_or(0.0).total_cmp(&b.0.unwrap_or(0.0)));

    let spell = |name: &str| {
        if built_in {
            name.to_lowercase()
        } else {
            name.to_owned()
        }
    };
    let mut found = HashMap::new();
    for (place, row) in rows {
        let owner = (row.cell(run).to_owned(), row.cell(build).to_owned());
        let columns = found.entry(owner).or_insert_with(|| Columns {
            x: Vec::new(),
            values: names
                .iter()
                .map(|name| (spell(name.1), Vec::new()))
                .collect(),
        });
        let Some(place) = place else {
            match names.iter().all(|(at, _)| is_missing(row.cell(*at))) {
                true => continue,
                false => return Err(row.mistake(detail.x, "is empty in a row that has values")),
            }
        };
        if columns.x.last() == Some(&place) {
            return Err(row.mistake(detail.x, format!("its run has {place} twice")));
        }
        columns.x.push(place);
        for (column, (at, _)) in columns.values.values_mut().zip(&names) {
            column.push(value(row, *at)?);
        }
    }
    Ok(found)
}
