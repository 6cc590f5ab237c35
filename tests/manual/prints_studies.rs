//! `aodvgw new` has every file of `studies/`.

use std::fs;

use crate::support::{Desk, files};

#[test]
fn each_is_listed_with_its_title_and_printed_as_it_is() {
    let desk = Desk::new();
    let listing = desk.shell("aodvgw new");
    let mut studies = files("studies");
    studies.retain(|path| !path.file_name().unwrap().to_str().unwrap().starts_with('.'));
    assert_eq!(listing.lines().count(), studies.len(), "{listing}");
    for (line, path) in listing.lines().zip(studies) {
        let (name, title) = line.split_once(' ').unwrap();
        assert_eq!(name, path.file_stem().unwrap());
        let text = fs::read_to_string(&path).unwrap();
        assert!(
            text.contains(&format!("title = \"{}\"", title.trim())),
            "{line}"
        );
        assert_eq!(desk.shell(&format!("aodvgw new {name}")), text);
    }
}

#[test]
fn a_name_may_be_spelt_as_its_file_is() {
    let desk = Desk::new();
    let demo = desk.shell("aodvgw new demo");
    for name in ["Demo", "demo.toml", "studies/demo.toml"] {
        assert_eq!(desk.shell(&format!("aodvgw new {name}")), demo);
    }
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    let message = Desk::new().refusal("aodvgw new theses");
    assert!(
        message.contains("similar value exists: 'thesis'"),
        "{message}"
    );
}
