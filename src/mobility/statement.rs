//! The few Tcl commands that movement files are made of.

use super::Point;

/// Far beyond any map or run, and small enough for arithmetic to stay exact to the millimetre.
const MAX_MAGNITUDE: f64 = 1e12;

const FORMS: &str = "expected `$node_(0) set X_ 10` or `$ns_ at 5 \"$node_(0) setdest 10 20 1.5\"`";

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    SetX(f64),
    SetY(f64),
    SetZ(f64),
    Setdest { to: Point, speed: f64 },
}

/// `$node_(3)` and `$mobile3` alike: a stem and a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    pub whole: &'a str,
    pub stem: &'a str,
    pub number: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Statement<'a> {
    /// `None` outside `$ns_ at`.
    pub time: Option<f64>,
    pub node: Name<'a>,
    pub action: Action,
}

/// The commands on a line: what stands between semicolons, up to a comment.
pub(super) fn commands(line: &str) -> impl Iterator<Item = &str> {
    let mut nested = false;
    let code = line.split('#').next().unwrap_or_default();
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
    let words: [_; 6] = std::array::from_fn(|_| words.next().unwrap_or_default());
    // Inside quotes Tcl may need the dollar sign escaped.
    let subject = words[0].trim_start_matches('\\');
    let action = match (subject, &words[1..]) {
        ("$god_" | "$god", _) | ("set", ["god_" | "god", ..]) => return Ok(None),
        (_, ["set", "X_", x, "", ""]) => Action::SetX(number(x, "X_")?),
        (_, ["set", "Y_", y, "", ""]) => Action::SetY(number(y, "Y_")?),
        (_, ["set", "Z_", z, "", ""]) => Action::SetZ(number(z, "Z_")?),
        (_, ["setdest", x, y, speed, ""]) => Action::Setdest {
            to: Point {
                x: number(x, "x")?,
                y: number(y, "y")?,
            },
            speed: non_negative(speed, "the speed")?,
        },
        (_, ["setdest", ..]) => return Err("setdest takes x, y and a speed".to_owned()),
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
    let (stem, digits) = match bare.strip_suffix(')') {
        Some(indexed) => indexed.split_once('(')?,
        None => bare.split_at(bare.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
    };
    Some(Name {
        whole,
        stem,
        number: digits.parse().ok()?,
    })
}

fn number(text: &str, what: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() <= MAX_MAGNITUDE => Ok(value + 0.0),
        Ok(_) => Err(format!(
            "{what} must be finite and within ±{MAX_MAGNITUDE:e}"
        )),
        Err(_) if text.is_empty() => Err(format!("{what} is missing")),
        Err(_) if text.contains(',') => Err(format!(
            "{what} must be written with a decimal point and no comma"
        )),
        Err(_) => Err(format!("{what} is not a number")),
    }
}

fn non_negative(text: &str, what: &str) -> Result<f64, String> {
    let value = number(text, what)?;
    if value < 0.0 {
        return Err(format!("{what} is negative"));
    }
    Ok(value)
}
