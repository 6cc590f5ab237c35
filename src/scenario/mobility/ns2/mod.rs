//! ns-2 movement files, as setdest, BonnMotion and SUMO write them.

mod export;
mod node;
mod statement;

use std::fs::File;
use std::path::Path;

use export::Export;
use node::Node;
use statement::{Action, Statement};

use super::course::JUMP_SPEED;
use super::gather::{Gathered, MAX_IDLE, Roster, Survey, Window, sort_by_number};
use super::text::Text;
use super::{Format, Manoeuvre, Presence, Stop, Vector, misread};

const MAX_LINE: usize = 1 << 26;

struct Network {
    window: Window,
    survey: Survey,
    export: Export,
    nodes: Roster<Node>,
    /// The stem of the first node's name, and the whole of it.
    first_name: Option<(String, String)>,
    /// Whether a position has SUMO's name for its vehicle beside it, as its older exporter writes.
    signed: bool,
    /// Vehicles of SUMO's that enter after the window; all but the first few are dropped.
    late: usize,
    dropped: usize,
}

pub(super) fn read(
    mut text: Text,
    activity: Option<&Path>,
    window: Window,
) -> Result<Gathered, Stop> {
    let mut network = Network {
        window,
        survey: Survey::NEW,
        export: Export::default(),
        nodes: Roster::default(),
        first_name: None,
        signed: false,
        late: 0,
        dropped: 0,
    };
    each_statement(&mut text, |statement, comment, line| {
        network.take(statement, comment, line)
    })?;
    if let Some(path) = activity {
        let read = network.read_activity(path);
        read.map_err(|stop| Stop::File(format!("its activity file, {}", stop.within(path))))?;
    }
    network.finish(text.line() - 1)
}

/// Gives `take` each statement, with its line's comment and number.
fn each_statement(
    text: &mut Text,
    mut take: impl FnMut(Statement, &str, usize) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut piece = String::new();
    loop {
        let line = text.line();
        text.read_piece(&mut piece, MAX_LINE, |byte| byte == b'\n')?;
        if piece.is_empty() {
            return Ok(());
        }
        let (code, comment) = statement::split_comment(&piece);
        for command in statement::commands(code) {
            let parsed = statement::parse(command);
            if let Some(statement) = parsed.map_err(|problem| misread(line, command, &problem))? {
                take(statement, comment, line)?;
            }
        }
    }
}

impl Network {
    fn take(&mut self, statement: Statement, comment: &str, line: usize) -> Result<(), Stop> {
        let Statement { time, action, .. } = statement;
        let name = statement.node;
        let enters = self.export.follow(&statement);
        let is_activity = matches!(action, Action::Activity(_));
        if !is_activity {
            let first = || (name.stem.to_owned(), name.whole.to_owned());
            let (stem, first) = self.first_name.get_or_insert_with(first);
            if stem != name.stem {
                let problem = format!(
                    "earlier nodes are named like {first}, and the file may hold mobile nodes only"
                );
                return Err(misread(line, name.whole, &problem));
            }
            self.survey(time, action);
        }
        let dropping = self.window.frugal && self.late > MAX_IDLE;
        if dropping && !self.export.is_possible() {
            return Err(Stop::Reread);
        }
        let index = match self.nodes.get_index_of(name.key) {
            Some(index) => index,
            None if dropping => {
                self.dropped += usize::from(enters);
                return Ok(());
            }
            None => self.nodes.insert_full(name.key.into(), Node::default()).0,
        };
        self.late += usize::from(enters && time.is_some_and(|t| self.window.is_too_late(t)));
        let node = &mut self.nodes[index];
        if node.spelled.is_empty() {
            node.line = line;
            if !is_activity {
                node.spelled = name.whole.to_owned();
            }
        }
        if let Some(name) = comment.trim().strip_prefix("SUMO-ID:") {
            node.sumo_name = Some(name.trim().to_owned());
            self.signed |= !is_activity;
        }
        match action {
            Action::Move(order) => node.take(time, order, &self.window)?,
            Action::Switch(on) | Action::Activity(on) => {
                node.switches.add(&self.window, time.unwrap_or(0.0), on);
            }
        }
        Ok(())
    }

    /// Starts and the fastest moves are left out: nodes that are switched off are often parked at
    /// the origin.
    fn survey(&mut self, time: Option<f64>, action: Action) {
        let Some(time) = time else { return };
        self.survey.note_time(time);
        let unknown = f64::NAN;
        self.survey.bounds.include(match action {
            Action::Move(Manoeuvre::Head { x, y, z, speed })
                if speed > 0.0 && speed < JUMP_SPEED =>
            {
                Vector::new(x, y, z.unwrap_or(unknown))
            }
            Action::Move(Manoeuvre::JumpX(x)) if time > 0.0 => Vector::new(x, unknown, unknown),
            Action::Move(Manoeuvre::JumpY(y)) if time > 0.0 => Vector::new(unknown, y, unknown),
            _ => return,
        });
    }

    fn read_activity(&mut self, path: &Path) -> Result<(), Stop> {
        let mut text = Text::new(File::open(path)?)?;
        each_statement(&mut text, |statement, comment, line| {
            let (key, whole) = (statement.node.key, statement.node.whole);
            let problem = match statement.action {
                Action::Activity(_) if self.dropped > 0 || self.nodes.contains_key(key) => {
                    return self.take(statement, comment, line);
                }
                Action::Activity(_) => format!("the movement has no node {key}"),
                _ => "expected `$ns_ at 5 \"$g(0) start\"` or stop".to_owned(),
            };
            Err(misread(line, whole, &problem))
        })?;
        match self.nodes.values().find(|node| node.switches.is_empty()) {
            Some(node) => Err(Stop::File(format!("it never starts {}", node.spelled))),
            None => Ok(()),
        }
    }

    fn finish(mut self, last_line: usize) -> Result<Gathered, Stop> {
        if self.first_name.is_none() {
            return Err(Stop::File(match self.nodes.is_empty() {
                true => {
                    "it places no node; expected lines such as `$node_(0) set X_ 10`".to_owned()
                }
                false => "this is SUMO's activity file, with no positions; give it as \
                          trace-activity, and the file of --ns2mobility-output as mobility"
                    .to_owned(),
            }));
        }
        if let Some((key, node)) = self.nodes.iter().find(|(_, node)| node.spelled.is_empty()) {
            return Err(Stop::Line(node.line, format!("node {key} has no position")));
        }
        if self.dropped > 0 && !self.export.is_certain() {
            return Err(Stop::Reread);
        }
        let exported = self.export.is_certain() || self.signed;
        if sort_by_number(&mut self.nodes) && !exported {
            self.check_numbers()?;
        }
        let is_rearranged = !exported
            && self.window.presence == Presence::Auto
            && self.nodes.values().all(Node::begins_in_place)
            && self
                .nodes
                .values()
                .any(|node| node.begins_after(*self.survey.times().start()));
        let by_steps = exported || self.window.presence == Presence::Steps;
        let stay = by_steps.then(|| self.survey.stay());
        let nodes = self.nodes.into_iter();
        let nodes = nodes.map(|(key, node)| node.finish(&key, &self.window, stay));
        Ok(Gathered {
            format: match (exported, is_rearranged) {
                (true, _) => Format::SumoNs2,
                (_, true) => Format::LikeSumoNs2,
                _ => Format::Ns2,
            },
            nodes: nodes.collect::<Result<_, _>>()?,
            dropped: self.dropped,
            survey: self.survey,
            last_line,
        })
    }

    /// A gap means that lines were lost, except among SUMO's own names.
    fn check_numbers(&self) -> Result<(), Stop> {
        let numbered =
            (self.nodes.iter()).filter_map(|(key, node)| Some((key.parse().ok()?, node)));
        let numbered: Vec<(u32, &Node)> = numbered.collect();
        match numbered.windows(2).find(|two| two[1].0 - two[0].0 > 1) {
            Some([(before, _), (_, node)]) => Err(Stop::Line(
                node.line,
                format!(
                    "node {} has no position, although {} follows it",
                    before + 1,
                    node.spelled
                ),
            )),
            _ => Ok(()),
        }
    }
}
