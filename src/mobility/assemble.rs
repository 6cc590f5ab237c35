//! Gathers a file's statements by node, and checks that they describe a whole network.

use std::collections::BTreeMap;
use std::path::Path;

use super::statement::{self, Action, Name, Statement};
use super::{Command, MobilityError, Movement, Order, Point, Track, file_error, line_error};

/// How much of a bad line an error repeats.
const EXCERPT_CHARS: usize = 100;

struct Node<'a> {
    name: Name<'a>,
    first_line: usize,
    x: Option<f64>,
    y: Option<f64>,
    orders: Vec<Order>,
}

#[derive(Default)]
struct Network<'a> {
    nodes: BTreeMap<u32, Node<'a>>,
    first_name: Option<Name<'a>>,
    height: Option<f64>,
}

pub(super) fn movement(path: &Path, text: &str) -> Result<Movement, MobilityError> {
    let mut network = Network::default();
    let mut last_line = 0;
    // `lines` leaves a lone carriage return, the line end of old Macs, in place.
    for line in text
        .lines()
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
    {
        last_line += 1;
        // Files that were joined keep a byte-order mark at each seam.
        for command in statement::commands(line.trim_matches(['\u{feff}', '\u{1a}'])) {
            network.read(command, last_line).map_err(|problem| {
                let excerpt: String = command.chars().take(EXCERPT_CHARS).collect();
                line_error(
                    path,
                    last_line,
                    format!("cannot understand {excerpt:?}: {problem}"),
                )
            })?;
        }
    }

    let Some(&lowest) = network.nodes.keys().next() else {
        return Err(file_error(
            path,
            "it places no node; expected lines such as `$node_(0) set X_ 10`",
        ));
    };
    let mut movement = Movement {
        path: path.to_owned(),
        tracks: Vec::new(),
        mentions: Vec::new(),
        last_line,
    };
    for (expected, node) in (u64::from(lowest)..).zip(network.nodes.into_values()) {
        let (name, line) = (node.name.whole, node.first_line);
        let track = node.into_track(expected);
        movement
            .tracks
            .push(track.map_err(|problem| line_error(path, line, problem))?);
        movement.mentions.push((name.to_owned(), line));
    }
    Ok(movement)
}

impl<'a> Network<'a> {
    fn read(&mut self, command: &'a str, line: usize) -> Result<(), String> {
        let Some(Statement {
            time,
            node: name,
            action,
        }) = statement::parse(command)?
        else {
            return Ok(());
        };
        let first = self.first_name.get_or_insert(name);
        if first.stem != name.stem {
            return Err(format!(
                "earlier nodes are named like {}, and the file may hold mobile nodes only",
                first.whole
            ));
        }
        if let Action::SetZ(z) = action {
            let height = *self.height.get_or_insert(z);
            if z != height {
                return Err(format!(
                    "the scenario is flat, and an earlier Z_ is {height}"
                ));
            }
        }
        let new = || Node {
            name,
            first_line: line,
            x: None,
            y: None,
            orders: Vec::new(),
        };
        self.nodes
            .entry(name.number)
            .or_insert_with(new)
            .take(time, action);
        Ok(())
    }
}

impl Node<'_> {
    fn take(&mut self, time: Option<f64>, action: Action) {
        let command = match (action, time) {
            (Action::SetZ(_), _) => return,
            (Action::SetX(x), None) => return self.x = Some(x),
            (Action::SetY(y), None) => return self.y = Some(y),
            (Action::SetX(x), Some(_)) => Command::JumpX(x),
            (Action::SetY(y), Some(_)) => Command::JumpY(y),
            (Action::Setdest { to, speed }, _) => Command::Head { to, speed },
        };
        self.orders.push(Order {
            time: time.unwrap_or(0.0),
            command,
        });
    }

    fn into_track(mut self, expected_number: u64) -> Result<Track, String> {
        let name = self.name.whole;
        if u64::from(self.name.number) != expected_number {
            return Err(format!(
                "node {expected_number} has no position, although {name} follows it"
            ));
        }
        // A jump at time 0 is as good as a start.
        for order in self.orders.iter().filter(|order| order.time == 0.0) {
            match order.command {
                Command::JumpX(x) => self.x = self.x.or(Some(x)),
                Command::JumpY(y) => self.y = self.y.or(Some(y)),
                Command::Head { .. } => {}
            }
        }
        let missing =
            |axis| format!("{name} has no position at the start; add `{name} set {axis} ...`");
        let start = Point {
            x: self.x.ok_or_else(|| missing("X_"))?,
            y: self.y.ok_or_else(|| missing("Y_"))?,
        };
        Ok(Track::new(start, self.orders))
    }
}
