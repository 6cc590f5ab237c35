//! What a study leaves for its author: tables, figures and the report.

mod breakdown;
mod chart;
mod figure;
mod folder;
mod format;
mod glyph;
mod html;
mod latex;
mod marks;
mod notices;
mod summary;
mod table;
mod terminal;

use std::collections::HashSet;

pub use folder::Folder;
use notices::Notices;
use table::Table;

use super::analysis::{Analysis, SweepView};
use super::error::Result;
use super::metric::Metric;

/// How a study stands once its outputs are written.
pub struct Outcome {
    /// The comparison, for a terminal.
    pub text: String,
    /// Runs that have yet to be done.
    pub pending: usize,
    /// Whether a run failed, or no run has a metric that was asked for.
    pub faulty: bool,
}

/// All that is shown of one sweep.
struct Section<'a> {
    sweep: &'a SweepView<'a>,
    /// The start of its files' names.
    stem: String,
    means: Table,
    parts: Vec<Part<'a>>,
}

/// All that is shown of one metric in one sweep.
struct Part<'a> {
    metric: &'a Metric,
    stem: String,
    figures: Vec<Figure>,
    tests: Option<Table>,
    published: Option<Table>,
}

struct Figure {
    file: String,
    svg: String,
}

/// Writes everything but `runs.csv`.
pub fn write(analysis: &Analysis, folder: &Folder) -> Result<Outcome> {
    let notices = Notices::new(analysis);
    let mut names = Names::default();
    let sections = analysis.sweeps.iter();
    let sections = sections.map(|sweep| Section::new(analysis, sweep, &mut names));
    let sections = sections.collect::<Result<Vec<_>>>()?;

    folder.write("summary.csv", |out| summary::write(analysis, out))?;
    let write_text =
        |name: &str, text: &str| folder.write(name, |out| out.write_all(text.as_bytes()));
    for section in &sections {
        let write_table =
            |stem: &str, table| write_text(&format!("tables/{stem}.tex"), &latex::table(table));
        write_table(&section.stem, &section.means)?;
        for part in &section.parts {
            for (kind, table) in [("tests", &part.tests), ("published", &part.published)] {
                if let Some(table) = table {
                    write_table(&format!("{}.{kind}", part.stem), table)?;
                }
            }
            for figure in &part.figures {
                write_text(&figure.file, &figure.svg)?;
            }
        }
    }
    write_text("report.html", &html::page(analysis, &notices, &sections))?;
    Ok(Outcome {
        text: terminal::text(analysis, &notices, &sections, &folder.path("report.html")),
        pending: notices.pending,
        faulty: notices.faulty,
    })
}

impl<'a> Section<'a> {
    fn new(analysis: &'a Analysis, sweep: &'a SweepView, names: &mut Names) -> Result<Self> {
        let stem = names.unique(sweep.name);
        let measures: Vec<_> = analysis
            .metrics
            .iter()
            .map(|m| sweep.measure(&m.key))
            .collect();
        let mut parts = Vec::new();
        for (metric, measures) in analysis.metrics.iter().zip(&measures) {
            let stem = names.unique(&format!("{stem}-{}", metric.key));
            let mut figures = Vec::new();
            for chart in chart::charts(analysis, sweep, metric, measures) {
                let name = match &*chart.caption {
                    "" => stem.clone(),
                    caption => names.unique(&format!("{stem}-{caption}")),
                };
                figures.push(Figure {
                    file: format!("figures/{name}.svg"),
                    svg: figure::svg(&chart)?,
                });
            }
            parts.push(Part {
                metric,
                stem,
                figures,
                tests: table::tests(sweep, metric, measures),
                published: table::published(sweep, metric, measures),
            });
        }
        Ok(Self {
            means: table::means(sweep, &analysis.metrics, &measures),
            sweep,
            stem,
            parts,
        })
    }
}

/// File names made from labels: safe in a shell, a URL and LaTeX, and never the same twice.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn unique(&mut self, label: &str) -> String {
        let words = label.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let mut stem = words.join("-").to_lowercase();
        stem.truncate(120);
        if stem.is_empty() {
            stem.push_str("sweep");
        }
        let mut name = stem.clone();
        for number in 2.. {
            if self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}");
        }
        name
    }
}
