//! A `runs.csv` that another program saved again gives the same report, or says why not.

use crate::support::{Ended, Lab};

const BUILT_IN: &str = r#"
routings = ["reactive", "interactive"]
baseline = "reactive"
seeds = 2
[set]
nodes = 2
duration = 2
area = "500x500"
[sweep]
source-rate = [2.5, 10]
rts-cts = [true, false]
"#;
const OWN: &str = r#"
program = ["sh", "model.sh"]
routings = ["a", "b"]
baseline = "a"
seeds = 2
[sweep]
x = [2.5, 10]
y = ["1s", "NA"]
"#;
const SCORE: &str = r#"echo "{\"score\": ${#x}$RngRun.${#y}5, \"sent\": 7}""#;

/// The header, then the rows.
#[derive(Clone)]
struct Sheet(Vec<Vec<String>>);

impl Sheet {
    fn of(lab: &Lab) -> Self {
        lab.study("").expect(0, &[]);
        let cells = |line: &str| line.split(',').map(str::to_owned).collect();
        Self(lab.read("out/runs.csv").lines().map(cells).collect())
    }

    fn rows(&self, mut change: impl FnMut(usize, &mut Vec<String>)) -> Self {
        let mut sheet = self.clone();
        (0..)
            .zip(&mut sheet.0)
            .for_each(|(at, row)| change(at, row));
        sheet
    }

    /// `change` gets the row's number from 1, the column's name and the cell.
    fn cells(&self, change: impl Fn(usize, &str, &str) -> String) -> Self {
        self.rows(|at, row| {
            for (cell, name) in row.iter_mut().zip(&self.0[0]).filter(|_| at > 0) {
                *cell = change(at, name, cell);
            }
        })
    }

    fn column(&self, wanted: &str, change: impl Fn(usize, &str) -> String) -> Self {
        self.cells(|at, name, cell| {
            if name == wanted {
                change(at, cell)
            } else {
                cell.into()
            }
        })
    }

    fn numbers(&self, change: impl Fn(usize, f64) -> String) -> Self {
        self.cells(|at, name, cell| match cell.parse() {
            Ok(number) if name != "build" => change(at, number),
            _ => cell.into(),
        })
    }

    fn columns(&self, places: &[usize]) -> Self {
        self.rows(|_, row| *row = places.iter().map(|&at| row[at].clone()).collect())
    }

    fn keeping(&self, keep: impl Fn(usize) -> bool) -> Self {
        self.columns(&Vec::from_iter((0..self.0[0].len()).filter(|&at| keep(at))))
    }

    fn without(&self, name: &str) -> Self {
        self.keeping(|at| self.0[0][at] != name)
    }

    fn with(&self, place: usize, name: &str, cell: impl Fn(usize) -> String) -> Self {
        self.rows(|at, row| row.insert(place, if at == 0 { name.into() } else { cell(at) }))
    }

    fn joined(&self, delimiter: &str) -> String {
        let quoted = |cell: &String| match cell.contains(delimiter) {
            true => format!("\"{cell}\""),
            false => cell.clone(),
        };
        let line =
            |row: &Vec<String>| Vec::from_iter(row.iter().map(quoted)).join(delimiter) + "\r\n";
        self.0.iter().map(line).collect()
    }

    fn csv(&self) -> String {
        self.joined(",")
    }

    /// As other programs save it, each with what it shows.
    fn saved_again(&self) -> Vec<(&'static str, String)> {
        let (csv, width) = (self.csv(), self.0[0].len());
        let commas = self.numbers(|_, number| number.to_string().replace('.', ","));
        let filled =
            |word: &str| self.cells(|_, _, cell| if cell.is_empty() { word } else { cell }.into());
        let mut by_name: Vec<_> = (0..width).collect();
        by_name.sort_by_key(|&at| &self.0[0][at]);
        let moved = Vec::from_iter((0..width).filter(|at| *at != 3).chain([3]));
        let half_floats = |at: usize, number: f64| match at % 2 {
            0 => format!("{number:?}"),
            _ => format!("{number}"),
        };
        let header = |change: fn(&str) -> String| {
            self.rows(|at, row| {
                row.iter_mut()
                    .filter(|_| at == 0)
                    .for_each(|name| *name = change(name))
            })
        };
        let numbered = self.with(0, "", |at| at.to_string());
        let pretty = |at: usize| format!("The {}", self.0[at][1]);
        vec![
            ("decimal commas", commas.joined(";")),
            ("quoted decimal commas", commas.csv()),
            ("tabs", self.joined("\t")),
            (
                "a sep= line",
                format!("\u{feff}sep=;\n{}", self.joined(";")),
            ),
            (
                "a title and blank rows",
                format!("Runs; by seed,,\n\n{csv},,\n"),
            ),
            ("10 and 10.0", self.numbers(half_floats).csv()),
            (
                "exponents",
                self.numbers(|_, number| format!("{number:E}")).csv(),
            ),
            ("R's NA", filled("NA").csv()),
            ("NaN", filled("NaN").csv()),
            (
                "TRUE",
                csv.replace(",true,", ",TRUE,")
                    .replace(",false,", ",False,"),
            ),
            ("R's names", header(|name| name.replace('-', ".")).csv()),
            ("row numbers", numbered.csv()),
            (
                "R's write.table",
                numbered.joined(" ").trim_start().to_owned(),
            ),
            (
                "no empty columns",
                self.keeping(|at| self.0[1..].iter().any(|row| !row[at].is_empty()))
                    .csv(),
            ),
            ("columns by name", self.columns(&by_name).csv()),
            (
                "columns reversed",
                self.columns(&Vec::from_iter((0..width).rev())).csv(),
            ),
            ("a setting moved", self.columns(&moved).csv()),
            ("a column of words", self.with(2, "legend", pretty).csv()),
            (
                "a repeated header",
                format!("{csv}{}\n", self.0[0].join(",")),
            ),
        ]
    }
}

fn report(lab: &Lab, table: &str, options: &str) -> Ended {
    lab.write("saved.csv", table);
    lab.run(&format!("report saved.csv --out again {options}"))
}

fn assert_always_the_same(lab: &Lab, sheet: &Sheet) {
    let outputs = |table: &str| {
        report(lab, table, "").expect(0, &[]);
        ["summary.csv", "report.html"].map(|file| lab.read(&format!("again/{file}")))
    };
    let clean = outputs(&sheet.csv());
    assert_eq!(clean[0], lab.read("out/summary.csv"));
    for (how, table) in sheet.saved_again() {
        println!("{how}");
        assert!(outputs(&table) == clean, "{how}:\n{table}");
    }
}

#[test]
fn the_scenarios_table_gives_the_same_report_or_a_cause() {
    let lab = Lab::new(BUILT_IN);
    let sheet = Sheet::of(&lab);
    assert_always_the_same(&lab, &sheet);

    let ipdr =
        |change: fn(f64) -> String| sheet.column("ipdr", |_, cell| change(cell.parse().unwrap()));
    let delay = |text: &str| {
        sheet.column("delay_ms", |at, cell| {
            if at == 2 { text } else { cell }.into()
        })
    };
    for (table, cause) in [
        (
            ipdr(|ratio| (ratio * 100.0).to_string()),
            "a ratio from 0 to 1",
        ),
        (
            ipdr(|ratio| format!("{:.1}%", ratio * 100.0)),
            "formatted in per cent",
        ),
        (
            delay("26.268.853"),
            "saved.csv:3: delay_ms: cannot be \"26.268.853\"",
        ),
        (delay("1,234"), "thousands separator"),
        (sheet.column("error", |_, _| "0.0".into()), "filled with 0"),
        (
            sheet.column("rts-cts", |at, cell| {
                if at == 2 { "#REF!" } else { cell }.into()
            }),
            "3: rts-cts: is \"#REF!\" here",
        ),
        (sheet.without("seed"), "seed: the column is missing"),
        (sheet.without("rts-cts"), "moved or removed"),
        (
            sheet.with(9, "ipdr", |_| "0".into()),
            "two columns have this name",
        ),
        (sheet.column("seed", |_, _| "1.5".into()), "a whole number"),
        (
            sheet.column("routing", |_, _| String::new()),
            "routing: is empty",
        ),
    ] {
        report(&lab, &table.csv(), "").expect(1, &[cause]);
    }
    report(&lab, &ipdr(|_| "0.01".into()).csv(), "").expect(0, &["rounded or edited"]);

    // A count is taken for 0 only where the others leave no room for it.
    report(&lab, &sheet.csv(), "--metrics control.olsr").expect(0, &["0 (no variance)"]);
    report(
        &lab,
        &sheet.without("control.hello").csv(),
        "--metrics control.hello",
    )
    .expect(0, &["control.hello is undefined in 16 runs"]);
}

#[test]
fn a_programs_table_gives_the_same_report() {
    let lab = Lab::with_program(OWN, SCORE);
    assert_always_the_same(&lab, &Sheet::of(&lab));
}

#[test]
fn an_added_column_of_numbers_is_a_metric_wherever_it_stands() {
    let lab = Lab::with_program(OWN, SCORE);
    let sheet = Sheet::of(&lab);
    for place in [0, 2, 7, sheet.0[0].len()] {
        let table = sheet.with(place, "loss", |at| at.to_string());
        report(&lab, &table.csv(), "--metrics loss").expect(0, &[]);
        let first = &lab.rows("again/summary.csv")[0];
        assert_eq!((&*first["metric"], &*first["mean"]), ("loss", "1.5"));
    }
}

#[test]
fn an_absent_baseline_is_a_warning() {
    let lab = Lab::with_program(OWN, SCORE);
    let mut sheet = Sheet::of(&lab);
    let renamed = sheet.column("routing", |_, name| name.to_uppercase());
    report(&lab, &renamed.csv(), "").expect(0, &["The baseline a is absent from the sweep x"]);
    sheet.0.drain(1..3);
    report(&lab, &sheet.csv(), "").expect(0, &["The baseline a is absent at 1 point"]);
}

#[test]
fn spellings_that_were_different_runs_stay_different_points() {
    let lab = Lab::with_program(OWN, SCORE);
    let table = Sheet::of(&lab).column("x", |_, cell| cell.replace("10", "2.50"));
    report(&lab, &table.csv(), "").expect(0, &[]);
    let expected = lab.read("out/summary.csv").replace("x,a,10,", "x,a,2.50,");
    assert_eq!(
        lab.read("again/summary.csv"),
        expected.replace("x,b,10,", "x,b,2.50,")
    );
}

#[test]
fn the_study_gives_its_values_their_spelling_back() {
    let lab = Lab::with_program(&OWN.replace("[2.5, 10]", "['1.10', '1.20']"), SCORE);
    let table = Sheet::of(&lab).numbers(|_, number| number.to_string());
    report(&lab, &table.csv(), "--study study.toml").expect(0, &[]);
    assert_eq!(lab.read("again/report.html"), lab.read("out/report.html"));
}
