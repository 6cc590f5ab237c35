//! Telling formats apart by their content, and naming those that are not read.

use super::table::Columns;
use super::text::CHUNK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Ns2,
    /// An ns-2 file from one of SUMO's exporters.
    SumoNs2,
    /// One laid out otherwise, whose nodes all begin with a step to where they are, as SUMO's do.
    LikeSumoNs2,
    SumoFcd,
    BonnMotion,
    Csv,
}

/// What the beginning of a file shows.
pub(super) enum Layout {
    Ns2,
    Fcd,
    /// A waypoint has so many numbers.
    BonnMotion {
        numbers: usize,
    },
    Table(Columns),
}

const READ: &str = "the formats read are ns-2 movement, SUMO's FCD XML, BonnMotion's .movements \
    and a CSV with the header time,node,x,y";
pub(super) const PROJECT: &str = "project it to metres (with PROJ's cs2cs, or pyproj) and write \
    a CSV with the header time,node,x,y";
pub(super) const DISASTER_AREA: &str = "it comes from BonnMotion's DisasterArea model, which \
    puts a status beside each waypoint; convert the scenario with `bm CSVFile -f NAME -h`";
const RUN_SUMO: &str = "run `sumo -n NET -r ROUTES --fcd-output trace.xml` and give trace.xml";

/// The refusal of a file that is not text.
pub(super) fn packed(bytes: &[u8]) -> Option<String> {
    let at =
        |offset: usize, magic: &[u8]| bytes.get(offset..).is_some_and(|b| b.starts_with(magic));
    let export = "export a CSV with the header time,node,x,y";
    let (what, remedy) = match bytes {
        [b'P', b'K', 3, 4, ..] => (
            "a zip archive (or a KMZ file or a workbook)",
            "unpack it with `unzip`, or save the sheet as CSV",
        ),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            ("compressed with bzip2", "unpack it with `bunzip2`")
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("compressed with xz", "unpack it with `unxz`"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("compressed with zstd", "unpack it with `unzstd`"),
        [0x1f, 0x8b, ..] => ("gzipped twice", "unpack it once with `gunzip`"),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", "unpack it with `7z x`"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an Excel workbook", "save the sheet as CSV"),
        _ if at(0, b"Rar!") => ("a RAR archive", "unpack it with `unrar x`"),
        _ if at(257, b"ustar") => ("a tar archive", "unpack it with `tar xf`"),
        _ if at(0, b"PAR1") => ("a Parquet file", export),
        _ if at(0, b"SQLite format") => ("an SQLite database", export),
        _ if at(0, b"MATLAB ") => ("a MATLAB file", export),
        _ if at(1, b"HDF\r\n") => ("an HDF5 file", export),
        _ => return None,
    };
    Some(unread(what, remedy))
}

fn unread(what: &str, remedy: &str) -> String {
    format!("this is {what}, which is not read; {remedy}")
}

/// The refusal of an XML file whose root element is not that of SUMO's FCD.
pub(super) fn other_xml(root: &str) -> String {
    let (what, remedy) = match root {
        "gpx" => ("a GPX file", PROJECT),
        "kml" => ("a KML file", PROJECT),
        "TrainingCenterDatabase" => ("a TCX file", PROJECT),
        "net" => ("a SUMO network, with roads and no movement", RUN_SUMO),
        "routes" | "route-alternatives" | "trips" | "flows" => {
            ("a SUMO route file, with no positions", RUN_SUMO)
        }
        "additional" | "nodes" | "edges" => ("a part of SUMO's input", RUN_SUMO),
        "configuration" | "sumoConfiguration" => (
            "a SUMO configuration",
            "run `sumo -c FILE --fcd-output trace.xml` and give trace.xml",
        ),
        "netstate" | "sumo-netstate" | "tripinfos" | "summary" | "full-export"
        | "emission-export" | "trajectories" => ("an output of SUMO's other than FCD", RUN_SUMO),
        "osm" => (
            "an OpenStreetMap map",
            "make a network with SUMO's `netconvert --osm-files` and trips with `randomTrips.py`, \
             then run `sumo --fcd-output trace.xml`",
        ),
        "anim" => (
            "a NetAnim file",
            "write its positions as a CSV with the header time,node,x,y",
        ),
        "mobility_trace" => (
            "SUMO's export for OMNeT++",
            "give the FCD file that it was made from",
        ),
        _ => return format!("this is XML whose root is <{root}>, not <fcd-export>; {READ}"),
    };
    unread(what, remedy)
}

/// `head` is the beginning of a file, or all of it.
pub(super) fn recognise(head: &str) -> Result<Layout, String> {
    if head.trim().is_empty() {
        return Err("it is empty".to_owned());
    }
    if head.contains('\0') {
        return Err(format!("this is not a text file; {READ}"));
    }
    let lines = head.lines().map(str::trim);
    let lines: Vec<_> = lines
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let Some(first) = lines.first() else {
        return Ok(Layout::Ns2);
    };
    if first.starts_with('<') {
        return Ok(Layout::Fcd);
    }
    if let Some((what, remedy)) = other_text(first) {
        return Err(unread(what, remedy));
    }
    let is_tcl = |line: &&str| line.starts_with('$') || line.contains(" set X_ ");
    if lines.iter().any(is_tcl) {
        return Ok(Layout::Ns2);
    }
    match Columns::find(head)? {
        Some(columns) => Ok(Layout::Table(columns)),
        None => bare_numbers(head, &lines),
    }
}

fn other_text(first: &str) -> Option<(&'static str, &'static str)> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    Some(if starts(&["{", "["]) {
        ("JSON or GeoJSON", PROJECT)
    } else if starts(&["$GP", "$GN"]) {
        ("an NMEA log", PROJECT)
    } else if starts(&["Geolife"]) {
        ("a GeoLife PLT file", PROJECT)
    } else if starts(&["set opt(", "set val("]) {
        (
            "the configuration that goes with an ns-2 movement file",
            "give the file of SUMO's --ns2mobility-output, or BonnMotion's .ns_movements",
        )
    } else if starts(&["model="]) {
        (
            "BonnMotion's .params file",
            "give the .movements.gz beside it",
        )
    } else if starts(&["LINESTRING", "MULTILINESTRING", "POINT"]) {
        (
            "a WKT map, as the ONE uses",
            "have the simulator report positions, and write a CSV with the header time,node,x,y",
        )
    } else if starts(&["now="]) {
        (
            "ns-3's ASCII mobility trace",
            "write its now, node and pos as a CSV with the header time,node,x,y,z",
        )
    } else if starts(&["version https://git-lfs"]) {
        ("a Git LFS pointer", "fetch the file with `git lfs pull`")
    } else {
        return None;
    })
}

/// Lines of words with no header: BonnMotion's, if the numbers make waypoints.
fn bare_numbers(head: &str, lines: &[&str]) -> Result<Layout, String> {
    if head.trim_start().starts_with("#3D") {
        return Ok(Layout::BonnMotion { numbers: 4 });
    }
    let rows = lines.iter().map(|line| line.split_whitespace().collect());
    let mut rows: Vec<Vec<_>> = rows.collect();
    // The last line, and its last number, may go on beyond the head.
    let mut whole = rows.len();
    if head.len() >= CHUNK / 4 {
        whole -= 1;
        rows[whole].pop();
    }
    let is_number = |word: &&str| word.replace(',', ".").parse::<f64>().is_ok();
    if !rows[0].iter().take(3).all(is_number) {
        let excerpt: String = lines[0].chars().take(60).collect();
        return Err(format!("no known format begins with {excerpt:?}; {READ}"));
    }
    let all_have = |from: usize, widths: &[usize]| {
        whole > from && rows[from..whole].iter().all(|r| widths.contains(&r.len()))
    };
    let fits = |numbers: usize| {
        let times = |row: &[&str]| -> Vec<f64> {
            let times = row.iter().step_by(numbers);
            times.filter_map(|time| time.parse().ok()).collect()
        };
        rows[..whole].iter().all(|row| row.len() % numbers == 0)
            && rows.iter().all(|row| times(row).is_sorted())
    };
    if matches!(rows[0].len(), 6 | 8) && all_have(1, &[4, 5]) {
        Err(unread(
            "the ONE's external movement format",
            "replace its first line with the header `time node x y`",
        ))
    } else if all_have(0, &[1]) && whole > 3 {
        Err(DISASTER_AREA.to_owned())
    } else if all_have(0, &[4, 5]) {
        Err(
            "its columns have no names; add a first line such as `time node x y`, or `#3D` if \
             each line is a node of BonnMotion's"
                .to_owned(),
        )
    } else {
        let numbers = if !fits(3) && fits(4) { 4 } else { 3 };
        Ok(Layout::BonnMotion { numbers })
    }
}
