//! Traces written by Debian's `sumo` and `sumo-tools`, against SUMO's own account of the trips.

use std::fs;
use std::path::Path;
use std::process::Command;

use aodv_gateway::mobility::{Format, Selection, Trace, TraceNode, Vector};
use tempfile::TempDir;

const ROUTES: &str = r#"<routes>
    <flow id="east#1" from="A0B0" to="C1C2" begin="0" end="20" period="5"/>
    <flow id="south" from="A2A1" to="B0C0" begin="3" end="20" period="6"/>
</routes>"#;
const TOOLS: &str = "python3 /usr/share/sumo/tools";
/// With validation SUMO would look for its schemas on the web.
const SUMO: &str = "sumo -X never --xml-validation.net never --xml-validation.routes never \
    -n grid.xml -r routes.xml";

fn run(folder: &Path, line: &str) {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.args(words).current_dir(folder);
    let output = command.env("SUMO_HOME", "/usr/share/sumo").output();
    let output = output.expect("Debian's sumo and sumo-tools are needed");
    assert!(output.status.success(), "{line}: {output:?}");
}

/// Seven cars cross a grid of streets, far from the origin.
fn town() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("routes.xml"), ROUTES).unwrap();
    for line in [
        "netgenerate -X never --grid --grid.number 3 --grid.length 150 --offset.x 5000 \
         --offset.y 3000 --offset.disable-normalization -o grid.xml",
        &format!("{SUMO} --fcd-output fcd.xml --tripinfo-output trips.xml"),
    ] {
        run(folder.path(), line);
    }
    folder
}

fn read(folder: &TempDir, name: &str, activity: Option<&str>) -> Trace {
    let selection = Selection {
        activity: activity.map(|name| folder.path().join(name)),
        ..Selection::default()
    };
    Trace::read(&folder.path().join(name), &selection).unwrap()
}

fn attribute<'a>(line: &'a str, name: &str) -> &'a str {
    let rest = line.split_once(&format!(" {name}=\"")).unwrap().1;
    rest.split_once('"').unwrap().0
}

fn number(line: &str, name: &str) -> f64 {
    attribute(line, name).parse().unwrap()
}

fn named<'a>(trace: &'a Trace, name: &str) -> &'a TraceNode {
    let is_it = |node: &&TraceNode| node.name == name || node.aliases.iter().any(|a| a == name);
    trace.nodes().iter().find(is_it).unwrap()
}

/// The greatest distance between the trace and a line of FCD, which it follows `lag` behind.
fn worst_error(trace: &Trace, fcd: &str, lag: f64) -> f64 {
    let (mut time, mut errors) = (0.0, Vec::new());
    for line in fcd.lines() {
        if line.contains("<timestep") {
            time = number(line, "time");
        } else if line.contains("<vehicle ") {
            let place = Vector::new(number(line, "x"), number(line, "y"), 0.0);
            let course = &named(trace, attribute(line, "id")).course;
            errors.push((course.position(time + lag) - place).length());
        }
    }
    assert!(errors.len() > 200);
    errors.into_iter().fold(0.0, f64::max)
}

#[test]
fn every_export_agrees_with_sumo_on_places_departures_and_arrivals() {
    let town = town();
    let export = format!("{TOOLS}/traceExporter.py -i fcd.xml --ns2mobility-output");
    for line in [
        format!("{export} ns2.tcl --ns2activity-output activity.tcl"),
        format!("{export} names.tcl --orig-ids"),
        format!("{TOOLS}/xml/xml2csv.py fcd.xml"),
        format!("{SUMO} --fcd-output clock.xml.gz --human-readable-time"),
    ] {
        run(town.path(), &line);
    }
    let text = |name| fs::read_to_string(town.path().join(name)).unwrap();
    let (fcd, trips) = (text("fcd.xml"), text("trips.xml"));
    let trips: Vec<_> = trips.lines().filter(|l| l.contains("<tripinfo ")).collect();
    assert_eq!(trips.len(), 7);

    // The export sets off for each place at the time at which the vehicle was there.
    for (name, activity, format, lag, error, leaves_early) in [
        ("fcd.xml", None, Format::SumoFcd, 0.0, 1e-9, 0.0),
        ("clock.xml.gz", None, Format::SumoFcd, 0.0, 1e-9, 0.0),
        ("fcd.csv", None, Format::Csv, 0.0, 1e-9, 1.0),
        (
            "ns2.tcl",
            Some("activity.tcl"),
            Format::SumoNs2,
            1.0,
            3.0,
            0.0,
        ),
        ("names.tcl", None, Format::SumoNs2, 1.0, 3.0, 0.0),
    ] {
        let trace = read(&town, name, activity);
        assert_eq!((trace.format(), trace.nodes().len()), (format, 7), "{name}");
        let worst = worst_error(&trace, &fcd, lag);
        assert!(worst < error, "{name}: {worst} m");
        for trip in &trips {
            let expected = number(trip, "depart")..number(trip, "arrival") - leaves_early;
            assert_eq!(
                named(&trace, attribute(trip, "id")).on_air,
                [expected],
                "{name}"
            );
        }
    }
    let [with, without] = [Some("activity.tcl"), None].map(|activity| {
        let trace = read(&town, "ns2.tcl", activity);
        Vec::from_iter(trace.nodes().iter().map(|node| node.on_air.clone()))
    });
    assert_eq!(with, without);
}

#[test]
fn sumos_inputs_and_geographic_output_are_refused_by_name() {
    let town = town();
    let net = fs::read_to_string(town.path().join("grid.xml")).unwrap();
    let utm = "projParameter=\"+proj=utm +zone=33 +ellps=WGS84 +units=m\"";
    fs::write(
        town.path().join("grid.xml"),
        net.replace("projParameter=\"!\"", utm),
    )
    .unwrap();
    run(
        town.path(),
        &format!("{SUMO} --fcd-output geo.xml --fcd-output.geo"),
    );
    for (name, expected) in [
        ("grid.xml", "a SUMO network"),
        ("routes.xml", "a SUMO route file"),
        ("trips.xml", "other than FCD"),
        ("geo.xml", "geographic FCD"),
    ] {
        let read = Trace::read(&town.path().join(name), &Selection::default());
        let message = read.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
