//! What a study leaves for its author: tables, figures and the report.

mod breakdown;
mod chart;
mod figure;
mod folder;
mod format;
mod glyph;
mod html;
mod latex;
mod notices;
mod summary;
mod table;
mod terminal;

use std::collections::HashSet;

use chart::Chart;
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
    /// Of the means, then of the series and the delays.
    figures: Vec<Figure>,
}

/// All that is shown of one metric in one sweep.
struct Part<'a> {
    metric: &'a Metric,
    tests: Option<Table>,
    published: Option<Table>,
}

struct Figure {
    /// Its files' path, without their endings.
    stem: String,
    svg: String,
}

/// Writes everything but the runs.
pub fn write(analysis: &Analysis, folder: &Folder) -> Result<Outcome> {
    let mut writer = Writer {
        analysis,
        folder,
        names: Names::default(),
        notices: Notices::new(analysis),
    };
    folder.write("summary.csv", |out| summary::write(analysis, out))?;
    let sections = analysis.sweeps.iter().map(|sweep| writer.section(sweep));
    let sections = sections.collect::<Result<Vec<_>>>()?;
    let notices = writer.notices;
    folder.put("report.html", html::page(analysis, &notices, &sections))?;
    Ok(Outcome {
        text: terminal::text(analysis, &notices, &sections, &folder.path("report.html")),
        pending: notices.pending,
        faulty: notices.faulty,
    })
}

/// Writes the figures and tables of one sweep after another.
struct Writer<'a> {
    analysis: &'a Analysis<'a>,
    folder: &'a Folder,
    names: Names,
    notices: Notices<'a>,
}

impl<'a> Writer<'a> {
    fn section(&mut self, sweep: &'a SweepView<'a>) -> Result<Section<'a>> {
        let analysis = self.analysis;
        let stem = self.names.unique(sweep.name);
        let measures = Vec::from_iter(analysis.metrics.iter().map(|m| sweep.measure(&m.key)));
        let (mut parts, mut figures) = (Vec::new(), Vec::new());
        for (metric, measures) in analysis.metrics.iter().zip(&measures) {
            let stem = self.names.unique(&format!("{stem}-{}", metric.key));
            figures.extend(self.figures(&stem, chart::means(analysis, sweep, metric, measures))?);
            let tests = table::tests(sweep, metric, measures);
            let published = table::published(sweep, metric, measures);
            self.table(&format!("{stem}.tests"), tests.as_ref())?;
            self.table(&format!("{stem}.published"), published.as_ref())?;
            parts.push(Part {
                metric,
                tests,
                published,
            });
        }
        for metric in &analysis.series {
            let stem = self.names.unique(&format!("{stem}-series-{}", metric.key));
            figures.extend(self.figures(&stem, chart::series(analysis, sweep, metric))?);
        }
        if analysis.delays {
            let stem = self.names.unique(&format!("{stem}-delay-distribution"));
            figures.extend(self.figures(&stem, chart::delays(analysis, sweep))?);
        }
        let means = table::means(sweep, &analysis.metrics, &measures);
        self.table(&stem, Some(&means))?;
        Ok(Section {
            sweep,
            stem,
            means,
            parts,
            figures,
        })
    }

    fn table(&self, stem: &str, table: Option<&Table>) -> Result<()> {
        let room = self.analysis.study.and_then(|study| study.table_width);
        let files = table.map(|table| latex::files(table, room.unwrap_or(latex::WIDTH)));
        (1..)
            .zip(files.unwrap_or_default())
            .try_for_each(|(part, text)| match part {
                1 => self.folder.put(&format!("tables/{stem}.tex"), text),
                _ => self.folder.put(&format!("tables/{stem}.{part}.tex"), text),
            })
    }

    /// `--only` may have left a chart none of the routings that it is to show.
    fn figures(&mut self, stem: &str, charts: Vec<Chart>) -> Result<Vec<Figure>> {
        let figure = |chart: Chart| {
            let stem = match &*chart.caption {
                "" => format!("figures/{stem}"),
                caption => format!(
                    "figures/{}",
                    self.names.unique(&format!("{stem}-{caption}"))
                ),
            };
            let drawing = figure::draw(&chart)?;
            self.notices.check_figure(&stem, &chart, drawing.height);
            self.folder.put(&format!("{stem}.svg"), &drawing.svg)?;
            self.folder.put(&format!("{stem}.pdf"), drawing.pdf)?;
            self.folder
                .write(&format!("{stem}.csv"), |out| chart.write_csv(out))?;
            Ok(Figure {
                stem,
                svg: drawing.svg,
            })
        };
        charts
            .into_iter()
            .filter(|chart| !chart.curves.is_empty())
            .map(figure)
            .collect()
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
