//! The pages that a newcomer reads give an abbreviation's words where they first use it.

use std::fs;

use crate::support::root;

const TERMS: [(&str, &str); 6] = [
    ("GWADV", "gateway advertisement"),
    ("GWDSC", "gateway discovery"),
    ("GWREP", "gateway reply"),
    ("IPDR", "internet packet delivery ratio"),
    ("NCO", "normalised control overhead"),
    ("MANET", "ad hoc network"),
];

#[test]
fn in_the_paragraph_of_its_first_use() {
    for page in [
        "tutorial",
        "glossary",
        "migrating",
        "scenario",
        "architecture",
    ] {
        let text = fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap();
        // Headings and a program's output have no room for it.
        let prose: String = text.split("\n```").step_by(2).collect();
        let paragraphs = || prose.split("\n\n").filter(|text| !text.starts_with('#'));
        for (term, words) in TERMS {
            let Some(first) = paragraphs().find(|paragraph| paragraph.contains(term)) else {
                assert_ne!(page, "glossary", "{term}");
                continue;
            };
            let first = first.replace('\n', " ").to_lowercase();
            assert!(first.contains(words), "{page}.md, {term}: {first}");
        }
    }
}
