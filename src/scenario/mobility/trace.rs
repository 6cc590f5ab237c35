//! The part of a file that a run needs, whatever its format.

use std::fs::File;
use std::io::{self, Read};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::format::{self, Format, Layout};
use super::gather::{Gathered, MAX_IDLE, Window};
use super::recent::{Recent, Version};
use super::text::Text;
use super::{Bounds, Course, MobilityError, Stop, Vector, bonnmotion, fcd, ns2, table};

/// When a node is on the air.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Presence {
    /// As the file's format has it.
    #[default]
    Auto,
    /// From its first step to its last, even in a file whose format says nothing of that.
    Steps,
    Always,
}

/// What to take from a file. The default is all of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    /// The file's time that becomes time 0.
    pub start: f64,
    pub duration: f64,
    pub presence: Presence,
    /// The activity file that goes with SUMO's ns-2 export.
    pub activity: Option<PathBuf>,
    /// Whether to keep the nodes that are never on the air, however many there are.
    pub keep_idle: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            start: 0.0,
            duration: f64::INFINITY,
            presence: Presence::Auto,
            activity: None,
            keep_idle: false,
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceNode {
    /// Its number or name in the file.
    pub name: String,
    /// How else it is called: `$node_(3)`, or SUMO's name for it in an activity file.
    pub aliases: Vec<String>,
    pub course: Course,
    /// In order and apart. The last ends at infinity if it outlasts the selection.
    pub on_air: Vec<Range<f64>>,
    /// The line that first has it.
    pub(super) line: usize,
}

impl TraceNode {
    /// The ends of each straight line that it covers while on the air, up to time `end`.
    pub fn lines(&self, end: f64) -> impl Iterator<Item = (Vector, Vector)> {
        let periods = self.on_air.iter();
        periods.flat_map(move |period| self.course.lines(period.start, period.end.min(end)))
    }
}

/// The nodes of a file, over the selected time.
#[derive(Debug)]
pub struct Trace {
    path: PathBuf,
    format: Format,
    nodes: Vec<TraceNode>,
    left_out: usize,
    bounds: Bounds,
    times: RangeInclusive<f64>,
    last_line: usize,
}

impl Trace {
    /// As [`Trace::read`], but reuses a recent result if the files have not changed since.
    ///
    /// A study checks each of its runs, and thousands may share one large file.
    pub fn load(path: &Path, selection: &Selection) -> Result<Arc<Self>, MobilityError> {
        static RECENT: Recent<(Version, Option<Version>, Selection), Trace> = Recent::new();
        let activity = selection.activity.as_deref().map(Version::of).transpose()?;
        let key = (Version::of(path)?, activity, selection.clone());
        RECENT.get(key, || Self::read(path, selection), Self::stretches)
    }

    /// Reads a file as a stream.
    pub fn read(path: &Path, selection: &Selection) -> Result<Self, MobilityError> {
        // A pipe cannot be read a second time.
        Self::open(path, selection, path.is_file(), || File::open(path))
    }

    /// Reads the contents of a file; `path` only names it in errors.
    pub fn parse(path: &Path, bytes: &[u8], selection: &Selection) -> Result<Self, MobilityError> {
        Self::open(path, selection, true, || Ok(bytes))
    }

    fn open<R: Read>(
        path: &Path,
        selection: &Selection,
        repeatable: bool,
        open: impl Fn() -> io::Result<R>,
    ) -> Result<Self, MobilityError> {
        let read = |frugal| gather(Text::new(open()?)?, selection, frugal);
        let gathered = match read(repeatable) {
            Err(Stop::Reread) => read(false),
            first => first,
        };
        let gathered = gathered.map_err(|stop| stop.within(path))?;
        Ok(Self::new(path, selection, gathered))
    }

    fn new(path: &Path, selection: &Selection, gathered: Gathered) -> Self {
        let (mut nodes, survey) = (gathered.nodes, gathered.survey);
        let mut bounds = survey.bounds;
        for (from, to) in nodes.iter().flat_map(|node| node.lines(selection.duration)) {
            bounds.include(from);
            bounds.include(to);
        }
        if !bounds.size().length().is_finite() {
            for node in &nodes {
                bounds.include(node.course.position(0.0));
            }
        }
        let idle = nodes.iter().filter(|node| node.on_air.is_empty()).count();
        let mut left_out = gathered.dropped;
        if left_out + idle > MAX_IDLE && !selection.keep_idle {
            left_out += idle;
            nodes.retain(|node| !node.on_air.is_empty());
        }
        nodes.shrink_to_fit();
        Self {
            path: path.to_owned(),
            format: gathered.format,
            nodes,
            left_out,
            bounds,
            times: survey.times(),
            last_line: gathered.last_line,
        }
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// By number if all have one, or else in the order of the file. Those that are never on the
    /// air in the selected time are left out if there are more than 200 of them.
    pub fn nodes(&self) -> &[TraceNode] {
        &self.nodes
    }

    /// How many were left out: exactly for an ns-2 file, and at least for the others.
    pub fn left_out(&self) -> usize {
        self.left_out
    }

    /// Around the movement in the whole file.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The first and the last time in the whole file, by its own clock.
    pub fn times(&self) -> RangeInclusive<f64> {
        self.times.clone()
    }

    /// Fails unless there are exactly `expected` nodes.
    pub fn expect_nodes(&self, expected: usize) -> Result<(), MobilityError> {
        let found = self.nodes.len();
        let (line, problem) = match self.nodes.get(expected) {
            Some(node) => {
                let name = node.aliases.first().unwrap_or(&node.name);
                (node.line, format!("{name} is one node too many"))
            }
            None if found < expected => (self.last_line, "the file ends too soon".to_owned()),
            None => return Ok(()),
        };
        let part = match self.left_out {
            0 => "",
            _ => " on the air in the simulated time,",
        };
        let problem = format!("{problem}: it has {found} nodes{part} and the run has {expected}");
        Err(Stop::Line(line, problem).within(&self.path))
    }

    pub(super) fn stretches(&self) -> usize {
        let nodes = self.nodes.iter();
        nodes.map(|node| node.course.stretches().len()).sum()
    }
}

fn gather(mut text: Text, selection: &Selection, frugal: bool) -> Result<Gathered, Stop> {
    let window = Window {
        start: selection.start,
        end: selection.start + selection.duration,
        presence: selection.presence,
        keep_idle: selection.keep_idle,
        frugal,
    };
    let layout = format::recognise(text.head()?).map_err(Stop::File)?;
    match (layout, selection.activity.as_deref()) {
        (Layout::Ns2, activity) => ns2::read(text, activity, window),
        (_, Some(activity)) => Err(Stop::File(format!(
            "only an ns-2 file goes with an activity file; leave out {}",
            activity.display()
        ))),
        (Layout::Fcd, None) => fcd::read(text, window),
        (Layout::BonnMotion { numbers }, None) => bonnmotion::read(text, numbers, window),
        (Layout::Table(columns), None) => table::read(text, &columns, window),
    }
}
