//! Tables for `\input`, which need no package.

use super::glyph;
use super::table::{Cell, Table};

pub fn table(table: &Table) -> String {
    let columns = "l".repeat(table.labels) + &"r".repeat(table.header.len() - table.labels);
    let row = |cells: Vec<String>| format!("{} \\\\", cells.join(" & "));
    let mut lines: Vec<_> = table
        .notes
        .iter()
        .map(|note| format!("% {}", escape(note)))
        .collect();
    lines.push(format!("\\begin{{tabular}}{{{columns}}}\n\\hline"));
    lines.push(row(table.header.iter().map(|text| escape(text)).collect()));
    lines.push("\\hline".to_owned());
    for (at, cells) in table.rows.iter().map(|row| &row.cells).enumerate() {
        if table.is_ruled(at) {
            lines.push("\\noalign{\\smallskip}".to_owned());
        }
        lines.push(row(cells.iter().map(cell).collect()));
    }
    lines.push("\\hline\n\\end{tabular}\n".to_owned());
    if lines.iter().any(|line| line.contains(glyph::FALLBACK)) {
        lines.insert(table.notes.len(), glyph::DEFINITION.to_owned());
    }
    lines.join("\n")
}

fn cell(cell: &Cell) -> String {
    let star = if cell.tone.is_some() {
        "\\rlap{$^*$}"
    } else {
        ""
    };
    escape(&cell.text) + star
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After the end of a row these would be taken for its options.
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '<' => escaped.push_str("\\textless{}"),
            '>' => escaped.push_str("\\textgreater{}"),
            '|' => escaped.push_str("\\textbar{}"),
            c if c.is_control() => escaped.push(' '),
            c if c.is_ascii() => escaped.push(c),
            c => escaped.push_str(&glyph::latex(c)),
        }
    }
    escaped
}
