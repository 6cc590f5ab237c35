//! Reads the files of series and delays that lie beside a `runs.csv`.

use std::collections::HashMap;
use std::path::Path;

use super::Parsed;
use super::cell::Decimal;
use super::sheet::{Row, Sheet};
use crate::scenario::text::decode_lossy;
use crate::study::error::Result;
use crate::study::runs::details::OWNER;
use crate::study::runs::{Columns, Detail, Runs};
use crate::study::store;

impl Runs {
    /// Rows of another run or build are left out, so that a stale file adds nothing.
    pub(super) fn read_detail(&mut self, detail: Detail, path: &Path) -> Result<()> {
        let Some(bytes) = store::read(path)? else {
            return Ok(());
        };
        let found = Sheet::parse(&decode_lossy(&bytes)).and_then(|sheet| by_run(&sheet, detail));
        let found = found.map_err(|mistake| mistake.within(path))?;
        for run in self.done_mut() {
            run.details[detail.at] = found.get(&(run.id.clone(), run.build.clone())).cloned();
        }
        Ok(())
    }
}

fn by_run(sheet: &Sheet, detail: Detail) -> Parsed<HashMap<(String, String), Columns>> {
    let header = &sheet.header;
    let find = |name: &str| {
        let at = header.cells().position(|cell| cell == name);
        at.ok_or_else(|| header.mistake(name, "the table lacks this column"))
    };
    let (run, build, x) = (find("run")?, find("build")?, find(detail.x)?);
    let is_value = |&(at, name): &(_, &str)| at != x && !name.is_empty() && !OWNER.contains(&name);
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

    let mut found = HashMap::new();
    for (place, row) in rows {
        let owner = (row.cell(run).to_owned(), row.cell(build).to_owned());
        let columns = found.entry(owner).or_insert_with(|| Columns {
            x: Vec::new(),
            values: names
                .iter()
                .map(|name| (name.1.to_owned(), Vec::new()))
                .collect(),
        });
        let Some(place) = place else { continue };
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
