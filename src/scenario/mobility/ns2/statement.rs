//! The few Tcl commands that movement files are made of.

use crate::scenario::mobility::format::DISASTER_AREA;
use crate::scenario::mobility::{Manoeuvre, non_negative, number};

const FORMS: &str = "expected `$node_(0) set X_ 10` or `$ns_ at 5 \"$node_(0) setdest 10 20 1.5\"`";

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// `set X_` and its like, or `setdest`.
    Move(Manoeuvre),
    /// `switch ON` or `OFF`.
    Switch(bool),
    /// `start` or `stop` in SUMO's activity file, which calls its nodes `$g(3)`.
    Activity(bool),
}

/// `$node_(3)` and `$mobile3` alike: a stem and a key.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    pub whole: &'a str,
    pub stem: &'a str,
    /// A number, or the vehicle's own name if SUMO's exporter had `--orig-ids`.
    pub key: &'a str,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Statement<'a> {
    /// `None` outside `$ns_ at`.
    pub time: Option<f64>,
    pub node: Name<'a>,
    pub action: Action,
}

/// A line's code and its comment. A vehicle's name, in brackets, may hold a `#`.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let outside = |(at, _): &(usize, &str)| line[..*at].rfind('(') <= line[..*at].rfind(')');
    match line.match_indices('#').find(outside) {
        Some((at, _)) => (&line[..at], &line[at + 1..]),
        None => (line, ""),
    }
}

/// What stands between semicolons.
pub(super) fn commands(code: &str) -> impl Iterator<Item = &str> {
    let mut nested = false;
    let separator = move |c: char| {
        nested ^= matches!(c, '"' | '{' | '}');
        c == ';' && !nested
    };
    code.split(separator)
        .map(str::trim)
        .filter(|command| !command.is_empty())
}

/// Reads one command. Those for ns-2's `god` object say nothing of movement and give `None`.
pub(super) fn parse(command: &str) -> Result<Option<Statement<'_>>, String> {
    let (first, rest) = word(command);
    if !matches!(first, "$ns_" | "$ns") {
        return parse_order(None, command);
    }
    let ("at", rest) = word(rest) else {
        return Err(FORMS.to_owned());
    };
    let (time, script) = word(rest);
    let time = non_negative(time, "the time")?;
    let script = [('"', '"'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| script.strip_prefix(open)?.strip_suffix(close))
        .ok_or(
            "the command after the time must stand in straight double quotes, both on this line",
        )?;
    let script = script.trim().trim_end_matches(';');
    if script.contains([';', '"']) {
        return Err("the quotes may hold one command only".to_owned());
    }
    parse_order(Some(time), script)
}

fn parse_order(time: Option<f64>, command: &str) -> Result<Option<Statement<'_>>, String> {
    let mut words = command.split_whitespace();
    let words: [_; 7] = std::array::from_fn(|_| words.next().unwrap_or_default());
    // Inside quotes Tcl may need the dollar sign escaped.
    let subject = words[0].trim_start_matches('\\');
    let head = |x, y, z: Option<&str>, speed| {
        Ok::<_, String>(Action::Move(Manoeuvre::Head {
            x: number(x, "x")?,
            y: number(y, "y")?,
            z: z.map(|z| number(z, "z")).transpose()?,
            speed: non_negative(speed, "the speed")?,
        }))
    };
    let action = match (subject, &words[1..]) {
        ("$god_" | "$god", _) | ("set", ["god_" | "god", ..]) => return Ok(None),
        (_, ["set", "X_", x, "", ..]) => Action::Move(Manoeuvre::JumpX(number(x, "X_")?)),
        (_, ["set", "Y_", y, "", ..]) => Action::Move(Manoeuvre::JumpY(number(y, "Y_")?)),
        (_, ["set", "Z_", z, "", ..]) => Action::Move(Manoeuvre::JumpZ(number(z, "Z_")?)),
        (_, ["setdest", x, y, speed, "", _]) => head(x, y, None, speed)?,
        (_, ["setdest", x, y, z, speed, ""]) => head(x, y, Some(z), speed)?,
        (_, ["setdest", ..]) => return Err("setdest takes x, y, perhaps z, and a speed".to_owned()),
        (_, ["switch", on, "", ..]) if on.eq_ignore_ascii_case("on") => Action::Switch(true),
        (_, ["switch", off, "", ..]) if off.eq_ignore_ascii_case("off") => Action::Switch(false),
        (_, ["switch", ..]) => return Err("switch takes ON or OFF".to_owned()),
        (_, [verb @ ("start" | "stop"), "", ..]) if subject.starts_with("$g(") => {
            Action::Activity(*verb == "start")
        }
        ("set", ["RoutingAgent", ..]) => return Err(DISASTER_AREA.to_owned()),
        _ => return Err(FORMS.to_owned()),
    };
    let node = name(subject)
        .ok_or("a node's name must end in its number, as $node_(3) and $mobile3 do")?;
    Ok(Some(Statement { time, node, action }))
}

fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn name(whole: &str) -> Option<Name<'_>> {
    let bare = whole.strip_prefix('$')?;
    let (stem, key) = match bare.strip_suffix(')') {
        Some(indexed) => indexed.split_once('(')?,
        None => bare.split_at(bare.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
    };
    let key = match key.parse::<u32>() {
        Ok(0) => "0",
        Ok(_) => key.trim_start_matches(['+', '0']),
        Err(_) if key.is_empty() || key.contains(['$', '[']) => return None,
        Err(_) => key,
    };
    Some(Name { whole, stem, key })
}
