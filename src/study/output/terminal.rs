//! The comparison that the command ends with.

use std::path::Path;

use super::Section;
use super::notices::Notices;
use super::table::{Cell, Table};
use crate::study::analysis::Analysis;
use crate::study::file::one_line;

/// Beyond these a terminal is the wrong place to read.
const MAX_ROWS: usize = 100;
const MAX_FAILURES: usize = 5;
const ERROR_LINES: usize = 3;

pub fn text(analysis: &Analysis, notices: &Notices, sections: &[Section], report: &Path) -> String {
    let mut lines = vec![analysis.title.to_owned()];
    for section in sections.iter().filter(|_| notices.done > 0) {
        lines.push(String::new());
        if sections.len() > 1 {
            lines.push(section.sweep.title());
        }
        lines.extend(table(&section.means));
    }
    lines.push(String::new());
    for (run, failure) in notices.failures.iter().take(MAX_FAILURES) {
        lines.push(format!("Failed: {run} {}", failure.reason));
        let said: Vec<_> = failure
            .stderr
            .lines()
            .map(one_line)
            .filter(|l| !l.is_empty())
            .collect();
        let last = &said[said.len().saturating_sub(ERROR_LINES)..];
        lines.extend(last.iter().map(|line| format!("  | {line:.200}")));
        if !failure.command.is_empty() {
            lines.push(format!("  To repeat it: {}", failure.command));
        }
    }
    lines.extend(
        notices
            .warnings
            .iter()
            .map(|warning| format!("Warning: {warning}")),
    );
    lines.push(format!("Report: {}\n", report.display()));
    lines.join("\n")
}

fn table(table: &Table) -> Vec<String> {
    // The place of the star is kept free in every row, so that digits line up.
    let starred = |(column, cell): (usize, &Cell)| match cell.tone {
        _ if column <= table.labels => cell.text.clone(),
        Some(_) => format!("{} *", cell.text),
        None => format!("{}  ", cell.text),
    };
    let shown = &table.rows[..table.rows.len().min(MAX_ROWS)];
    let mut rows: Vec<Vec<_>> = shown
        .iter()
        .map(|row| row.cells.iter().enumerate().map(starred).collect())
        .collect();
    for column in table.labels..table.header.len() {
        align_margins(&mut rows, column);
    }
    let width = |column: usize| {
        let cells = rows
            .iter()
            .chain([&table.header])
            .map(|row| row[column].chars().count());
        cells.max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..table.header.len()).map(width).collect();
    let line = |cells: &[String]| {
        let pad = |(column, (cell, width)): (usize, (&String, &usize))| match column < table.labels
        {
            true => format!("{cell:<width$}"),
            false => format!("{cell:>width$}"),
        };
        let cells: Vec<_> = cells.iter().zip(&widths).enumerate().map(pad).collect();
        cells.join("  ").trim_end().to_owned()
    };
    let rule: Vec<_> = widths.iter().map(|width| "-".repeat(*width)).collect();
    let mut lines = vec![line(&table.header), line(&rule)];
    lines.extend(rows.iter().map(|row| line(row)));
    if let more @ 1.. = table.rows.len() - shown.len() {
        lines.push(format!("... and {more} more rows in the report"));
    }
    lines.extend_from_slice(&table.notes);
    lines
}

/// Lines up the ± signs of a column.
fn align_margins(rows: &mut [Vec<String>], column: usize) {
    let margin = |row: &Vec<String>| Some(row[column].split_once("± ")?.1.chars().count());
    let width = rows.iter().filter_map(margin).max().unwrap_or(0);
    for row in rows {
        if let Some((mean, margin)) = row[column].split_once("± ") {
            row[column] = format!("{mean}± {margin:>width$}");
        }
    }
}
