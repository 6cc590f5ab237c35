//! Every link of the manual leads to a file, and to a heading if it names one.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{files, root};

fn pages() -> Vec<PathBuf> {
    let mut pages = files("docs");
    pages.retain(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages.push(root().join("README.md"));
    pages
}

/// A page without its fenced code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("\n```").step_by(2).collect()
}

/// The targets of `[text](target)`.
fn links(page: &Path) -> Vec<String> {
    let outside_code: String = prose(page).split('`').step_by(2).collect();
    let starts = outside_code.split("](").skip(1);
    let targets = starts.map(|rest| rest.split_once(')').unwrap().0);
    targets.map(str::to_owned).collect()
}

/// As GitHub and GitLab make them.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase();
        let kept = title
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().replace(' ', "-")
    };
    let text = prose(page);
    text.lines()
        .filter(|line| line.starts_with('#'))
        .map(anchor)
        .collect()
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor))
}

#[test]
fn in_the_readme_and_in_docs() {
    let mut broken = Vec::new();
    for page in pages() {
        let local = links(&page)
            .into_iter()
            .filter(|link| !link.contains("://"));
        let unresolved = local.filter(|link| !resolves(&page, link));
        broken.extend(unresolved.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_wrong_file_or_heading_would_be_noticed() {
    let readme = root().join("README.md");
    assert!(links(&readme).iter().any(|link| link.starts_with("docs/")));
    assert!(resolves(&readme, "docs/install.md#from-python"));
    assert!(!resolves(&readme, "docs/install.md#from-perl"));
    assert!(!resolves(&readme, "docs/instal.md"));
}
