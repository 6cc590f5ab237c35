//! Tables for `\input`, which need no package and fit a page.
//!
//! A table is cut into blocks that fit in the smallest type, and the blocks are put in files of a
//! page each. LaTeX then takes the largest type that the document has room for.

use super::table::{Cell, Table};
use super::{format, glyph};

/// The text of LaTeX's `article`, in points.
pub const WIDTH: f64 = 343.7;
const MAX_LINES: usize = 46;
/// Between two columns, at the least.
const GAP: f64 = 7.2;
/// A heading is wrapped to its column's values, or to this if they are narrower.
const HEADING: f64 = 52.0;

const OPENING: &str = r"\begingroup\def\aodvgwtable{%";
/// `\resizebox` is there if the document has figures.
const CLOSING: &str = r"}%
\def\aodvgwtry#1{\ifnum0\ifdim\wd2>\linewidth1\fi\ifdim\dimexpr\ht2+\dp2\relax>.85\textheight1\fi>0
  \sbox2{#1\tabcolsep.45em\aodvgwtable}\fi}%
\sbox2{\aodvgwtable}\aodvgwtry\small\aodvgwtry\footnotesize\aodvgwtry\scriptsize
\ifdefined\resizebox\ifdim\wd2>\linewidth\sbox2{\resizebox{\linewidth}{!}{\usebox2}}\fi\fi
\noindent\usebox2\endgroup
";

/// A `tabular`, or a part of one.
struct Block {
    text: String,
    lines: usize,
}

/// The texts of its files. `room` is the width that they may take, in points.
pub fn files(table: &Table, room: f64) -> Vec<String> {
    let widths = widths(table, room);
    let mut pages: Vec<Vec<Block>> = Vec::new();
    for columns in column_groups(&widths, table.labels, room) {
        let columns = Vec::from_iter(columns.into_iter().map(|at| (at, widths[at])));
        for block in blocks(table, &columns) {
            let lines = |page: &[Block]| page.iter().map(|block| block.lines + 1).sum::<usize>();
            match pages.last_mut() {
                Some(page) if lines(page) + block.lines <= MAX_LINES => page.push(block),
                _ => pages.push(vec![block]),
            }
        }
    }
    let file = |(at, page): (usize, &Vec<Block>)| {
        let mut parts: Vec<_> = page.iter().map(|block| block.text.clone()).collect();
        parts.extend((pages.len() > 1).then(|| format!("Part {} of {}", at + 1, pages.len())));
        let body = match &parts[..] {
            [only] => only.clone(),
            _ => format!(
                "\\begin{{tabular}}{{@{{}}l@{{}}}}\n{}\n\\end{{tabular}}",
                parts.join("\\\\\\noalign{\\medskip}\n")
            ),
        };
        let mut lines =
            Vec::from_iter(table.notes.iter().map(|note| format!("% {}", escape(note))));
        lines.extend(
            body.contains(glyph::FALLBACK)
                .then(|| glyph::DEFINITION.to_owned()),
        );
        lines.extend([OPENING.to_owned(), body + CLOSING]);
        lines.join("\n")
    };
    pages.iter().enumerate().map(file).collect()
}

/// In points, and rather too much, for Computer Modern in `\scriptsize`. Only the document knows
/// its font, which is why LaTeX has the last word.
fn width(text: &str) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | '-' | '(' | ')' | 'i' | 'j' | 'l' | 'f' | 'r' | 't' => 3.0,
        'm' | 'w' | '%' | '+' | '<' | '>' | '=' | '&' | '#' | '@' | 'A'..='Z' => 6.6,
        c if c.is_ascii() => 4.2,
        c if glyph::latex(c).starts_with(glyph::FALLBACK) => 42.0,
        _ => 6.6,
    };
    text.chars().map(width).sum()
}

/// Of each column. The labels are narrowed until the widest of the others has room beside them.
fn widths(table: &Table, room: f64) -> Vec<f64> {
    let column = |(at, heading): (usize, &String)| {
        let cells = table.rows.iter().map(|row| width(&row.cells[at].text));
        let words = heading
            .split(' ')
            .map(|word| width(word).min(1.5 * HEADING));
        cells
            .chain(words)
            .fold(width(heading).min(HEADING), f64::max)
    };
    let mut widths: Vec<_> = table.header.iter().enumerate().map(column).collect();
    let (labels, values) = widths.split_at_mut(table.labels);
    let free = room - values.iter().copied().fold(room / 3.0, f64::max) - GAP;
    let mut most = room;
    while most > 20.0
        && labels
            .iter()
            .map(|width| width.min(most) + GAP)
            .sum::<f64>()
            > free
    {
        most -= 1.0;
    }
    labels.iter_mut().for_each(|width| *width = width.min(most));
    widths
}

/// The columns of values, in as few equal groups as have room, each after the labels.
fn column_groups(widths: &[f64], labels: usize, room: f64) -> Vec<Vec<usize>> {
    let values = Vec::from_iter(labels..widths.len());
    let groups = |count: usize| {
        let groups = values.chunks(values.len().div_ceil(count));
        Vec::from_iter(groups.map(|group| (0..labels).chain(group.to_vec()).collect()))
    };
    let fits = |group: &Vec<usize>| group.iter().map(|at| widths[*at] + GAP).sum::<f64>() <= room;
    let fitting = (1..values.len())
        .map(groups)
        .find(|all| all.iter().all(fits));
    fitting.unwrap_or_else(|| groups(values.len()))
}

/// The rows of a point stay together if a page holds them. Each of `columns` comes with its width.
fn blocks(table: &Table, columns: &[(usize, f64)]) -> Vec<Block> {
    let row = |cells: &dyn Fn(usize) -> Cell, side: char| {
        let set = |&(at, room): &(usize, f64)| cell(&cells(at), room, side, at < table.labels);
        let (texts, lines): (Vec<_>, Vec<_>) = columns.iter().map(set).unzip();
        Block {
            text: texts.join(" & ") + " \\\\\n",
            lines: lines.into_iter().max().unwrap_or(1),
        }
    };
    let letters = "l".repeat(table.labels) + &"r".repeat(columns.len() - table.labels);
    let header = row(&|at| table.header[at].as_str().into(), 'b');
    let opened = || Block {
        text: format!(
            "\\begin{{tabular}}{{{letters}}}\n\\hline\n{}\\hline\n",
            header.text
        ),
        lines: header.lines,
    };
    let (mut blocks, mut block, mut at) = (Vec::new(), opened(), 0);
    for point in table.rows.chunk_by(|a, b| a.point == b.point) {
        // Only the first row of a point names it.
        let set = |own: usize, named: bool| {
            let from = |column| {
                if named && column + 1 < table.labels {
                    0
                } else {
                    own
                }
            };
            row(&|column| point[from(column)].cells[column].clone(), 't')
        };
        let rows: Vec<_> = (0..point.len()).map(|own| set(own, false)).collect();
        let all: usize = rows.iter().map(|row| row.lines).sum();
        for (own, mut next) in rows.into_iter().enumerate() {
            let needed = if own == 0 { all } else { next.lines };
            if block.lines > header.lines && block.lines + needed > MAX_LINES {
                blocks.push(std::mem::replace(&mut block, opened()));
                next = set(own, true);
            } else if table.is_ruled(at) {
                block.text += "\\noalign{\\smallskip}\n";
            }
            block.text += &next.text;
            block.lines += next.lines;
            at += 1;
        }
    }
    blocks.push(block);
    blocks
        .iter_mut()
        .for_each(|block| block.text += "\\hline\n\\end{tabular}");
    blocks
}

/// With the number of its lines, of which the one at `side` is level with the row.
fn cell(cell: &Cell, room: f64, side: char, is_label: bool) -> (String, usize) {
    let lines = format::wrap(&cell.text, |line| width(line) <= room);
    let mut text = Vec::from_iter(lines.iter().map(|line| escape(line))).join("\\\\");
    if lines.len() > 1 {
        let letter = if is_label { 'l' } else { 'r' };
        text = format!("\\begin{{tabular}}[{side}]{{@{{}}{letter}@{{}}}}{text}\\end{{tabular}}");
    }
    if cell.tone.is_some() {
        text += "\\rlap{$^*$}";
    }
    (text, lines.len().max(1))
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
