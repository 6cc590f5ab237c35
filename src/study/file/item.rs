//! TOML values that remember their key and line.

use toml::de::{DeTable, DeValue};

use crate::study::error::Mistake;
use crate::suggest::hint;

pub type Parsed<T> = Result<T, Mistake>;

pub struct Item {
    /// The members of a list have the list's key.
    pub key: String,
    pub line: usize,
    pub value: Value,
}

pub enum Value {
    Text(String),
    Number(f64, String),
    Flag(bool),
    List(Vec<Item>),
    Table(Vec<Item>),
}

/// The whole file, as a table.
pub fn parse(text: &str) -> Parsed<Item> {
    let lines = Lines(text.match_indices('\n').map(|(at, _)| at).collect());
    let table = DeTable::parse(text).map_err(|error| {
        let line = lines.of(error.span().map_or(0, |span| span.start));
        syntax(
            line,
            text.lines().nth(line - 1).unwrap_or(""),
            error.message(),
        )
    })?;
    Ok(Item {
        key: "the study".to_owned(),
        line: 1,
        value: lines.table(table.get_ref())?,
    })
}

fn syntax(line: usize, source: &str, message: &str) -> Mistake {
    let key = source.split('=').next().unwrap_or(source).trim();
    let advice = if key.contains("::") && !key.starts_with(['"', '\'']) {
        "; a name with :: needs quotes around it"
    } else if source.contains(['“', '”', '‘', '’']) {
        "; TOML takes only straight quotes"
    } else if source.contains(char::REPLACEMENT_CHARACTER) {
        "; the line holds bytes that are not text, so save the file as UTF-8"
    } else if source.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        "; the line holds a no-break or other special space, where TOML takes only a plain one"
    } else if key.starts_with("```") {
        "; remove the Markdown fence around the study"
    } else {
        ""
    };
    let key: String = key.chars().filter(|c| !c.is_control()).take(60).collect();
    let key = if key.is_empty() { "syntax" } else { &key };
    Mistake::new(line, key, format!("{message}{advice}"))
}

/// The offsets of the line ends.
struct Lines(Vec<usize>);

impl Lines {
    fn of(&self, offset: usize) -> usize {
        self.0.partition_point(|end| *end < offset) + 1
    }

    fn table(&self, table: &DeTable) -> Parsed<Value> {
        let entries = table
            .iter()
            .map(|(key, value)| self.item(key.get_ref(), key.span().start, value.get_ref()));
        Ok(Value::Table(entries.collect::<Parsed<_>>()?))
    }

    fn item(&self, key: &str, offset: usize, value: &DeValue) -> Parsed<Item> {
        let line = self.of(offset);
        let wrong = |message| Err(Mistake::new(line, key, message));
        let damaged = |text: &str| text.contains([char::REPLACEMENT_CHARACTER, '\0']);
        if damaged(key) || value.as_str().is_some_and(damaged) {
            return wrong("holds bytes that are not text; save the file as UTF-8");
        }
        let value = match value {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(whole) => match i128::from_str_radix(whole.as_str(), whole.radix()) {
                Ok(whole) => Value::Number(whole as f64, whole.to_string()),
                Err(_) => return wrong("the number is too large"),
            },
            DeValue::Float(number) => match number.as_str().parse::<f64>() {
                Ok(number) if number.is_finite() => Value::Number(number, number.to_string()),
                _ => return wrong("expected a finite number"),
            },
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => return wrong("a date or time needs quotes around it"),
            DeValue::Array(list) => {
                let members = list.iter();
                let members = members.map(|one| self.item(key, one.span().start, one.get_ref()));
                Value::List(members.collect::<Parsed<_>>()?)
            }
            DeValue::Table(table) => self.table(table)?,
        };
        let key = key.trim().to_owned();
        Ok(Item { key, line, value })
    }
}

impl Item {
    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.line, &self.key, message)
    }

    fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = match &self.value {
            Value::Text(text) => format!("{text:?}"),
            Value::Number(_, text) => text.clone(),
            Value::Flag(flag) => flag.to_string(),
            Value::List(_) => "a list".to_owned(),
            Value::Table(_) => "a table".to_owned(),
        };
        Err(self.mistake(format!("expected {wanted}, found {found}")))
    }

    /// Text, a number or a flag, as it would be typed on a command line.
    pub fn text(&self) -> Parsed<String> {
        match &self.value {
            Value::Text(text) | Value::Number(_, text) => Ok(text.clone()),
            Value::Flag(flag) => Ok(flag.to_string()),
            _ => self.expected("one value"),
        }
    }

    /// Text for a heading or a cell: one line, and not empty.
    pub fn label(&self) -> Parsed<String> {
        match one_line(&self.text()?) {
            text if text.is_empty() => Err(self.mistake("is empty")),
            text => Ok(text),
        }
    }

    pub fn number(&self) -> Parsed<f64> {
        match self.value {
            Value::Number(number, _) => Ok(number),
            _ => self.expected("a number"),
        }
    }

    pub fn flag(&self) -> Parsed<bool> {
        match self.value {
            Value::Flag(flag) => Ok(flag),
            _ => self.expected("true or false"),
        }
    }

    /// The members of a list; anything else is a list of one.
    pub fn members(&self) -> Parsed<&[Item]> {
        match &self.value {
            Value::List(list) if list.is_empty() => Err(self.mistake("the list is empty")),
            Value::List(list) => Ok(list),
            _ => Ok(std::slice::from_ref(self)),
        }
    }

    pub fn entries(&self) -> Parsed<&[Item]> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => self.expected("a table"),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Item> {
        self.entries().ok()?.iter().find(|entry| entry.key == key)
    }

    /// Reads an entry that may be absent.
    pub fn read<'a, T>(
        &'a self,
        key: &str,
        read: impl FnOnce(&'a Item) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn need(&self, key: &str) -> Parsed<&Item> {
        self.get(key)
            .ok_or_else(|| self.mistake(format!("needs the key {key}")))
    }

    /// Refuses a table that has any other key.
    pub fn only(&self, keys: &[&str]) -> Parsed<()> {
        let mut entries = self.entries()?.iter();
        match entries.find(|entry| !keys.contains(&entry.key.as_str())) {
            Some(entry) => {
                let hint = hint(&entry.key, keys.iter().copied());
                Err(entry.mistake(format!("no such key; {hint}")))
            }
            None => Ok(()),
        }
    }
}

/// Control characters have no place in a label, and XML forbids most of them.
pub fn one_line(text: &str) -> String {
    let gap = |c: char| c.is_control() || c == ' ' || matches!(c, '\u{fffe}' | '\u{ffff}');
    let words: Vec<_> = text.split(gap).filter(|word| !word.is_empty()).collect();
    words.join(" ")
}
