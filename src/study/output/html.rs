//! `report.html`: one page that needs no other file and no script.

use indexmap::IndexMap;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::notices::Notices;
use super::table::{Cell, Table, Tone};
use super::{Part, Section, breakdown};
use crate::page::head;
use crate::study::analysis::{Analysis, SweepView};
use crate::study::error::count;

const STYLE: &str = include_str!("report.css");
/// A page with more would not be read; `runs.csv` and the store have all.
const MAX_FAILURES: usize = 100;
/// Longer tables start folded.
const OPEN_ROWS: usize = 40;

pub fn page(analysis: &Analysis, notices: &Notices, sections: &[Section]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            (head(analysis.title, STYLE))
            body {
                (heading(analysis, notices, sections))
                @for section in sections { (sweep(analysis, section)) }
                @if !notices.failures.is_empty() { (failures(notices)) }
                (provenance(analysis, notices))
            }
        }
    };
    page.into_string()
}

fn heading(analysis: &Analysis, notices: &Notices, sections: &[Section]) -> Markup {
    let seeds = analysis
        .runs
        .groups
        .iter()
        .map(|group| group.runs.len())
        .max();
    let replicate = match analysis.runs.traces().is_empty() {
        true => "seed",
        false => "trace",
    };
    html! {
        header {
            h1 { (analysis.title) }
            p.facts { (count(notices.done, "run")) " done · " (count(seeds.unwrap_or(0), replicate)) }
            @for paragraph in analysis.description.split("\n\n") {
                @if !paragraph.trim().is_empty() { p { (paragraph) } }
            }
            @if !notices.warnings.is_empty() {
                ul.warnings { @for warning in &notices.warnings { li { (warning) } } }
            }
            nav {
                @for section in sections { a href={ "#sweep-" (section.stem) } { (section.sweep.title()) } }
                @if !notices.failures.is_empty() { a href="#failures" { "Failed runs" } }
                a href="#provenance" { "How these numbers were made" }
            }
        }
    }
}

fn sweep(analysis: &Analysis, section: &Section) -> Markup {
    html! {
        section id={ "sweep-" (section.stem) } {
            h2 { (section.sweep.title()) }
            div.figures {
                @for figure in &section.figures {
                    figure {
                        (PreEscaped(&figure.svg))
                        figcaption { (figure.stem) ".pdf, .svg, .csv" }
                    }
                }
            }
            p.note { "Means over seeds, with 95% intervals." }
            (titled("Means", &section.means))
            @for part in &section.parts { (comparisons(section.sweep, part)) }
            @for (title, table) in breakdown::tables(analysis.runs, section.sweep) {
                (titled(title, &table))
            }
        }
    }
}

fn comparisons(sweep: &SweepView, part: &Part) -> Markup {
    let label = &part.metric.label;
    html! {
        div.beside {
            @if let Some((tests, baseline)) = part.tests.as_ref().zip(sweep.baseline) {
                (titled(&format!("{label}: against {}", sweep.series[baseline]), tests))
            }
            @if let Some(published) = &part.published {
                (titled(&format!("{label}: against the paper"), published))
            }
        }
    }
}

fn titled(title: &str, table: &Table) -> Markup {
    let class = |column: usize| (column < table.labels).then_some("label");
    html! {
        details open[table.rows.len() <= OPEN_ROWS] {
            summary { h3 { (title) } }
            div.scroll {
                table {
                    thead { tr {
                        @for (column, text) in table.header.iter().enumerate() { th class=[class(column)] { (text) } }
                    } }
                    tbody {
                        @for (at, row) in table.rows.iter().enumerate() {
                            tr class=[table.is_ruled(at).then_some("ruled")] {
                                @for (column, one) in row.cells.iter().enumerate() { (cell(one, class(column))) }
                            }
                        }
                    }
                }
            }
            p.note { (table.notes.join(" ")) }
        }
    }
}

fn cell(cell: &Cell, class: Option<&str>) -> Markup {
    let tone = cell.tone.map(|tone| match tone {
        Tone::Better => "better",
        Tone::Worse => "worse",
        Tone::Different => "different",
    });
    let class = tone.or(cell.bar.map(|_| "bar")).or(class);
    let bar = cell
        .bar
        .map(|share| format!("--share:{:.1}%", share * 100.0));
    html! { td class=[class] style=[bar] { (cell.text) } }
}

fn failures(notices: &Notices) -> Markup {
    html! {
        section #failures {
            h2 { "Failed runs" }
            @for (at, (run, failure)) in notices.failures.iter().take(MAX_FAILURES).enumerate() {
                details open[at == 0] {
                    summary { (run) " " (failure.reason) }
                    @let parts = [
                        ("To repeat it", &failure.command),
                        ("Standard error", &failure.stderr),
                        ("Standard output", &failure.stdout),
                    ];
                    @for (title, text) in parts {
                        @if !text.is_empty() { p.note { (title) } pre { (text) } }
                    }
                }
            }
            @if notices.failures.len() > MAX_FAILURES {
                p { "These are the first " (MAX_FAILURES) "; runs.csv lists all." }
            }
        }
    }
}

fn provenance(analysis: &Analysis, notices: &Notices) -> Markup {
    let runs = analysis.runs;
    let mut seeds: Vec<_> = runs.distinct().map(|(_, run)| run.seed).collect();
    seeds.sort_unstable();
    seeds.dedup();
    let traces = runs.traces();
    html! {
        section #provenance {
            h2 { "How these numbers were made" }
            dl {
                dt { "Program" }
                dd { code { (runs.program.as_deref().unwrap_or("aodvgw run")) } }
                dt { "Builds" }
                dd { @for build in &notices.builds { div { (build) } } }
                dt { "Seeds" }
                dd { (ranges(&seeds)) ", shared by all routings" }
                @if !traces.is_empty() {
                    dt { "Traces" }
                    dd { @for (seed, trace) in &traces { div { "seed " (seed) ": " code { (trace) } } } }
                }
                @for sweep in &analysis.sweeps {
                    dt { (sweep.title()) }
                    dd { @for (who, settings) in settings(sweep) { div { (who) ": " code { (settings) } } } }
                }
                @if runs.program.is_none() && runs.groups.iter().any(|group| uses_peer(&group.settings)) {
                    dt { "ns-3's protocols" }
                    dd {
                        "Unless the settings say otherwise, aodv and olsr start with their ARP caches "
                        "filled. aodv is told each source's nearest gateway; olsr announces gateways by HNA."
                    }
                }
            }
        }
    }
}

fn uses_peer(settings: &str) -> bool {
    settings
        .split(' ')
        .any(|word| ["routing=aodv", "routing=olsr"].contains(&word))
}

/// The settings of each routing, by point where labelled points differ in them.
fn settings<'a>(sweep: &SweepView<'a>) -> Vec<(String, &'a str)> {
    let mut found: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (&(point, series), group) in &sweep.cells {
        found
            .entry((series, group.settings.as_str()))
            .or_default()
            .push(point);
    }
    let line = |((series, settings), points): ((usize, &'a str), Vec<usize>)| {
        let name = sweep.series[series];
        if points.len() == sweep.points.len() {
            return (name.to_owned(), settings);
        }
        let points: Vec<_> = points
            .iter()
            .map(|&point| sweep.describe(point, 0))
            .collect();
        (format!("{name} at {}", points.join("; ")), settings)
    };
    found.into_iter().map(line).collect()
}

fn ranges(seeds: &[u64]) -> String {
    let range = |run: &[u64]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    let runs = seeds.chunk_by(|a, b| a + 1 == *b);
    runs.map(range).collect::<Vec<_>>().join(", ")
}
