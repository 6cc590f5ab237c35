//! `--help`, `--version`, the attributes, the completions and the man pages.

use std::fs;

use crate::support::{Desk, root};

/// Those that `--help` lists.
fn subcommands(desk: &Desk) -> Vec<String> {
    let help = desk.shell("aodvgw --help");
    let lines = help.split_once("Commands:\n").unwrap().1.lines();
    let names = lines.map_while(|line| line.split_whitespace().next());
    let names = names.filter(|name| *name != "help");
    names.map(str::to_owned).collect()
}

#[test]
fn every_help_ends_in_examples_that_work() {
    // A run is cut short, a study is planned, and a report's options are only parsed.
    const BRIEFLY: &str = r#"aodvgw() {
        case $1 in
        run) "$AODVGW" "$@" --duration 0.6 ;;
        study) "$AODVGW" "${@/--dry-run/--jobs=1}" --dry-run ;;
        report) "$AODVGW" "$@" --help ;;
        *) "$AODVGW" "$@" ;;
        esac
    }"#;
    let desk = Desk::new();
    for name in [String::new()].into_iter().chain(subcommands(&desk)) {
        let help = desk.shell(&format!("aodvgw {name} --help"));
        let (_, examples) = help.split_once("\nExamples:\n").expect(&name);
        assert!(examples.contains(&format!("aodvgw {name}")), "{help}");
        desk.shell(&format!("{BRIEFLY}\n{examples}"));
    }
    assert!(desk.shell("aodvgw run -h").contains("\nPresets:\n"));
}

#[test]
fn the_version_names_the_build_that_a_study_records() {
    let desk = Desk::new();
    desk.shell(
        r"printf 'routings = [\42reactive\42]\nseeds = 1\n[set]\nnodes = 1\nduration = 1' >s.toml
        aodvgw study s.toml --out out",
    );
    let runs = desk.read("out/runs.csv");
    let mut rows = runs.lines().map(|line| line.split(','));
    let cells: Vec<_> = rows.next().unwrap().zip(rows.next().unwrap()).collect();
    let cell = |column| cells.iter().find(|cell| cell.0 == column).unwrap().1;
    let (module, ns3, build) = (cell("module"), cell("ns3"), cell("build"));
    let printed = desk.shell("aodvgw --version");
    let expected = format!("aodvgw {module}\nns-{ns3}\nbuild {build} (");
    assert!(printed.starts_with(&expected), "{printed}");

    let citation = fs::read_to_string(root().join("CITATION.cff")).unwrap();
    assert!(citation.contains(&format!("\nversion: {module}\n")));
}

#[test]
fn the_attributes_are_those_of_the_manual() {
    let page = fs::read_to_string(root().join("docs/attributes.md")).unwrap();
    let rows = page.lines().filter_map(|line| {
        let cells: Vec<_> = line.trim_matches('|').split('|').map(str::trim).collect();
        let [name, default, allowed, help] = cells[..] else {
            return None;
        };
        let name = name.strip_prefix('`')?.strip_suffix('`')?;
        Some(format!(
            "{name} = {default}\n    {help}\n    Allowed: {allowed}\n"
        ))
    });
    let documented = rows.collect::<Vec<_>>().join("\n");
    assert_eq!(Desk::new().shell("aodvgw attributes"), documented);
}

#[test]
fn attributes_are_found_by_a_word() {
    let desk = Desk::new();
    for word in [
        "maxroutes",
        "ns3::aodvgw::RoutingProtocol::MaxRoutes",
        "'routing table holds'",
    ] {
        let found = desk.shell(&format!("aodvgw attributes {word}"));
        assert!(found.starts_with("MaxRoutes = 65536\n"), "{found}");
        assert_eq!(found.lines().count(), 3, "{found}");
    }
    let message = desk.refusal("aodvgw attributes HeloInterval");
    assert!(message.contains("did you mean HelloInterval?"), "{message}");
}

#[test]
fn bash_completes_subcommands_options_and_studies() {
    let desk = Desk::new();
    let offers = |typed: &str| {
        desk.shell(&format!(
            r#"source <(aodvgw completions bash)
            COMP_WORDS=({typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _aodvgw aodvgw "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"
            echo -n "${{COMPREPLY[@]}}""#
        ))
    };
    assert_eq!(offers("aodvgw st"), "study");
    assert_eq!(offers("aodvgw run --dura"), "--duration");
    assert_eq!(offers("aodvgw new le-"), "le-trung");
    for shell in ["zsh", "fish"] {
        let script = desk.shell(&format!("aodvgw completions {shell}"));
        assert!(script.contains("gateway-positions"), "{shell}");
    }
}

#[test]
fn each_subcommand_has_a_man_page() {
    let desk = Desk::new();
    desk.shell("aodvgw man --out pages/man1");
    let names = subcommands(&desk);
    assert_eq!(desk.shell("ls pages/man1").lines().count(), names.len() + 1);
    assert_eq!(desk.shell("aodvgw man"), desk.read("pages/man1/aodvgw.1"));
    for name in names {
        let page = desk.read(&format!("pages/man1/aodvgw-{name}.1"));
        assert_eq!(desk.shell(&format!("aodvgw man {name}")), page);
    }
    let shown = desk.shell("MANWIDTH=200 LC_ALL=C man -l pages/man1/aodvgw-run.1");
    for part in ["aodvgw run", "--duration", "Presets:", "Examples:"] {
        assert!(shown.contains(part), "no {part} in:\n{shown}");
    }
    assert!(
        desk.refusal("aodvgw man stdy")
            .contains("did you mean study?")
    );
    let message = desk.refusal("aodvgw man --out pages/man1/aodvgw.1");
    assert!(
        message.contains("cannot write to pages/man1/aodvgw.1"),
        "{message}"
    );
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let desk = Desk::new();
    for line in ["new", "new demo", "attributes", "completions bash", "man"] {
        let message = desk.refusal(&format!("aodvgw {line} >/dev/full"));
        assert!(
            message.contains("cannot write to standard output"),
            "{message}"
        );
    }
}
