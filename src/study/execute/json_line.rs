//! Finding the results in what a program printed.

use serde_json::{Map, Value};

/// The last line that begins with `{`. An earlier one never stands in for a last that is broken,
/// since it may hold interim results.
pub fn find(stdout: &[u8]) -> Result<Map<String, Value>, String> {
    let text = String::from_utf8_lossy(stdout);
    let Some(line) = text
        .lines()
        .map(str::trim)
        .rfind(|line| line.starts_with('{'))
    else {
        return Err("printed no line of JSON".to_owned());
    };
    let object: Map<String, Value> = serde_json::from_str(line)
        .or_else(|_| serde_json::from_str(&with_nulls(line)))
        .map_err(|error| format!("printed a line that is not a JSON object: {error}"))?;
    if !object.values().any(is_measure) {
        return Err("printed JSON without any number".to_owned());
    }
    Ok(object)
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
