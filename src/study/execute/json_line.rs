//! Finding the results in what a program printed.

use std::io::BufRead;

use serde_json::{Map, Value};

/// Far more than the results of the largest scenario.
const LONGEST_MIB: usize = 64;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The last line that begins with `{`, however much is printed around it. An earlier one never
/// stands in for a last that is broken, since it may hold interim results.
#[derive(Default)]
pub struct LastObject {
    line: Vec<u8>,
    place: Place,
}

#[derive(Default, PartialEq)]
enum Place {
    #[default]
    LineStart,
    InObject,
    InOther,
}

impl LastObject {
    /// Takes the next piece of output, which may end anywhere.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        while let Some(&first) = bytes.first() {
            if self.place == Place::LineStart {
                if first.is_ascii_whitespace() || BYTE_ORDER_MARK.contains(&first) {
                    bytes = &bytes[1..];
                    continue;
                }
                self.place = Place::InOther;
                if first == b'{' {
                    self.place = Place::InObject;
                    self.line.clear();
                }
            }
            let before = bytes;
            let length = bytes.skip_until(b'\n').unwrap_or(before.len());
            let piece = &before[..length];
            if self.place == Place::InObject && !self.is_too_long() {
                self.line.extend_from_slice(piece);
            }
            if piece.ends_with(b"\n") {
                self.place = Place::LineStart;
            }
        }
    }

    fn is_too_long(&self) -> bool {
        self.line.len() > LONGEST_MIB << 20
    }

    pub fn parse(&self) -> Result<Map<String, Value>, String> {
        if self.line.is_empty() {
            return Err("printed no line of JSON".to_owned());
        }
        if self.is_too_long() {
            return Err(format!(
                "printed a line of JSON of more than {LONGEST_MIB} MiB"
            ));
        }
        let line = String::from_utf8_lossy(&self.line);
        let line = line.trim_end();
        let object: Map<String, Value> = serde_json::from_str(line)
            .or_else(|_| serde_json::from_str(&with_nulls(line)))
            .map_err(|error| format!("printed a line that is not a JSON object: {error}"))?;
        if !object.values().any(is_measure) {
            return Err("printed JSON without any number".to_owned());
        }
        Ok(object)
    }
}

fn is_measure(value: &Value) -> bool {
    match value {
        Value::Number(_) | Value::Null => true,
        Value::Array(members) => members.iter().any(is_measure),
        Value::Object(members) => members.values().any(is_measure),
        Value::Bool(_) | Value::String(_) => false,
    }
}

/// C++ prints 0/0 as `nan` or `-nan` and Python as `NaN`. That is a value left undefined by a run
/// that delivered nothing, and no reason to lose the run's other results.
fn with_nulls(line: &str) -> String {
    let mut mended = String::new();
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => quoted_length(rest),
            '-' | 'a'..='z' | 'A'..='Z' => {
                let end = rest[1..].find(|c: char| !c.is_ascii_alphabetic());
                end.map_or(rest.len(), |end| end + 1)
            }
            other => other.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        let word = token.trim_start_matches('-').to_ascii_lowercase();
        let undefined = ["nan", "inf", "infinity"].contains(&word.as_str());
        mended.push_str(if undefined { "null" } else { token });
        rest = after;
    }
    mended
}

fn quoted_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == '"' && !escaped {
            return at + 1;
        }
        escaped = c == '\\' && !escaped;
    }
    text.len()
}
