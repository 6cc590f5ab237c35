//! BonnMotion's `.movements`: a line for each node, of waypoints `time x y` or `time x y z`.

use super::gather::{ALWAYS, Gathered, Nearby, Survey, Window};
use super::samples::{self, Sample};
use super::text::Text;
use super::{Format, Presence, Stop, Vector, misread, non_negative, number};

/// Lines have no limit, as one holds a node's whole way.
const MAX_WORD: usize = 1 << 16;

/// A waypoint has so many `numbers`.
pub(super) fn read(mut text: Text, numbers: usize, window: Window) -> Result<Gathered, Stop> {
    let (mut nodes, mut survey) = (Vec::new(), Survey::NEW);
    while let Some(samples) = read_line(&mut text, numbers, &window, &mut survey)? {
        if samples.is_empty() {
            continue;
        }
        let (course, mut on_air) = samples::join(&samples, 0.0);
        if window.presence != Presence::Steps {
            on_air = vec![ALWAYS];
        }
        nodes.push(window.node(&nodes.len().to_string(), text.line() - 1, course, &on_air));
    }
    if nodes.is_empty() {
        return Err(Stop::File("it places no node".to_owned()));
    }
    Ok(Gathered {
        format: Format::BonnMotion,
        nodes,
        dropped: 0,
        survey,
        last_line: text.line() - 1,
    })
}

/// `None` at the end of the file.
fn read_line(
    text: &mut Text,
    numbers: usize,
    window: &Window,
    survey: &mut Survey,
) -> Result<Option<Vec<(f64, Sample)>>, Stop> {
    let line = text.line();
    let (mut samples, mut piece) = (Nearby::default(), String::new());
    let (mut waypoint, mut count, mut latest) = ([0.0; 4], 0, 0.0);
    while !piece.ends_with('\n') {
        text.read_piece(&mut piece, MAX_WORD, |byte| byte.is_ascii_whitespace())?;
        let word = piece.trim();
        if piece.is_empty() {
            return Ok(None);
        } else if word.starts_with('#') && !piece.ends_with('\n') {
            text.read_piece(&mut piece, MAX_WORD, |byte| byte == b'\n')?;
            continue;
        } else if word.is_empty() || word.starts_with('#') {
            continue;
        }
        let value = match count % numbers {
            0 => non_negative(word, "the time"),
            _ => number(word, "a coordinate"),
        };
        waypoint[count % numbers] = value.map_err(|problem| misread(line, word, &problem))?;
        count += 1;
        if count % numbers == 0 {
            let [time, x, y, z] = waypoint;
            if time < latest {
                let problem = format!("the time goes back from {latest} to {time}");
                return Err(Stop::Line(line, problem + form(numbers)));
            }
            latest = time;
            survey.note_time(time);
            survey.bounds.include(Vector::new(x, y, z));
            samples.add(window, time, Sample::at(Vector::new(x, y, z)));
        }
    }
    if count % numbers != 0 {
        let problem = format!("its {count} numbers leave a waypoint unfinished");
        return Err(Stop::Line(line, problem + form(numbers)));
    }
    Ok(Some(samples.sorted()))
}

fn form(numbers: usize) -> &'static str {
    match numbers {
        3 => "; a waypoint of BonnMotion's is `time x y`, or `time x y z` below a first line #3D",
        _ => "; a waypoint of BonnMotion's in three dimensions is `time x y z`",
    }
}
