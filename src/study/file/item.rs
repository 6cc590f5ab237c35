//! A view of the `toml` crate's values that words a mistake with its key and line.

use toml::de::{DeTable, DeValue};

use crate::study::error::Mistake;
use crate::suggest::hint;

pub type Parsed<T> = Result<T, Mistake>;

const DAMAGED: &str = "holds bytes that are not text; save the file as UTF-8";

/// The whole file.
pub struct Document<'a> {
    root: DeValue<'a>,
    line_ends: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        let table = DeTable::parse(text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            let above = text.bytes().take(start).filter(|b| *b == b'\n').count();
            let source = text.lines().nth(above).unwrap_or("");
            syntax(above + 1, source, error.message())
        })?;
        Ok(Self {
            root: DeValue::Table(table.into_inner()),
            line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
        })
    }

    pub fn root(&self) -> Item<'_> {
        self.item("the study", 0, &self.root)
    }

    fn item(&'a self, key: &'a str, offset: usize, value: &'a DeValue) -> Item<'a> {
        Item {
            key: key.trim(),
            line: self.line_ends.partition_point(|end| *end < offset) + 1,
            value,
            document: self,
        }
    }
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

#[derive(Clone, Copy)]
pub struct Item<'a> {
    /// The members of a list have the list's key.
    pub key: &'a str,
    pub line: usize,
    pub value: &'a DeValue<'a>,
    document: &'a Document<'a>,
}

impl<'a> Item<'a> {
    /// Whether the study is one of the built-in scenario.
    pub fn is_built_in(self) -> bool {
        self.document.root().get("program").is_none()
    }

    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.line, self.key, message)
    }

    fn expected<T>(self, wanted: &str) -> Parsed<T> {
        let found = match self.value {
            DeValue::String(text) => format!("{text:?}"),
            DeValue::Array(_) => "a list".to_owned(),
            DeValue::Table(_) => "a table".to_owned(),
            _ => self.text()?,
        };
        Err(self.mistake(format!("expected {wanted}, found {found}")))
    }

    /// Text, a number or a flag, as it would be typed on a command line.
    pub fn text(self) -> Parsed<String> {
        let text = match self.value {
            DeValue::String(text) if is_damaged(text) => Err(DAMAGED),
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix())
                .map(|whole| whole.to_string())
                .map_err(|_| "the number is too large"),
            DeValue::Float(number) => match number.as_str().parse::<f64>() {
                Ok(number) if number.is_finite() => Ok(number.to_string()),
                _ => Err("expected a finite number"),
            },
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            DeValue::Datetime(_) => Err("a date or time needs quotes around it"),
            _ => return self.expected("one value"),
        };
        text.map_err(|message| self.mistake(message))
    }

    /// Text for a heading or a cell: one line, and not empty.
    pub fn label(self) -> Parsed<String> {
        self.as_label(&self.text()?)
    }

    pub fn as_label(self, text: &str) -> Parsed<String> {
        let label = Some(one_line(text)).filter(|label| !label.is_empty());
        label.ok_or_else(|| self.mistake("is empty"))
    }

    /// The one of `choices` that it names, in any letter case.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Parsed<T> {
        let typed = self.label()?.to_lowercase();
        let found = choices.iter().find(|choice| choice.0 == typed);
        found.map(|choice| choice.1).ok_or_else(|| {
            let hint = hint(&typed, choices.iter().map(|choice| choice.0));
            self.mistake(format!("cannot be {typed:?}; {hint}"))
        })
    }

    pub fn number(self) -> Parsed<f64> {
        match self.value.is_integer() || self.value.is_float() {
            true => self.text()?.parse().or_else(|_| self.expected("a number")),
            false => self.expected("a number"),
        }
    }

    pub fn flag(self) -> Parsed<bool> {
        let flag = self.value.as_bool();
        flag.map_or_else(|| self.expected("true or false"), Ok)
    }

    /// The members of a list; anything else is a list of one.
    pub fn members(self) -> Parsed<Vec<Self>> {
        match self.value.as_array() {
            Some(list) if list.is_empty() => Err(self.mistake("the list is empty")),
            Some(list) => Ok(list
                .iter()
                .map(|one| {
                    self.document
                        .item(self.key, one.span().start, one.get_ref())
                })
                .collect()),
            None => Ok(vec![self]),
        }
    }

    fn inside(self) -> impl Iterator<Item = Self> {
        let entries = self.value.as_table().into_iter().flatten();
        entries.map(|(key, value)| {
            self.document
                .item(key.get_ref(), key.span().start, value.get_ref())
        })
    }

    pub fn entries(self) -> Parsed<Vec<Self>> {
        match self.inside().find(|entry| is_damaged(entry.key)) {
            Some(entry) => Err(entry.mistake(DAMAGED)),
            None if self.value.is_table() => Ok(self.inside().collect()),
            None => self.expected("a table"),
        }
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.inside().find(|entry| entry.key == key)
    }

    /// Reads an entry that may be absent.
    pub fn read<T>(self, key: &str, read: impl FnOnce(Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Reads each member of an entry that may be absent.
    pub fn each<T>(self, key: &str, read: impl FnMut(Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let members = self.read(key, Self::members)?.unwrap_or_default();
        members.into_iter().map(read).collect()
    }

    pub fn need(self, key: &str) -> Parsed<Self> {
        self.get(key)
            .ok_or_else(|| self.mistake(format!("needs the key {key}")))
    }

    /// Refuses a table that has any other key.
    pub fn only(self, keys: &[&str]) -> Parsed<()> {
        match self
            .entries()?
            .iter()
            .find(|entry| !keys.contains(&entry.key))
        {
            Some(entry) => {
                let hint = hint(entry.key, keys.iter().copied());
                Err(entry.mistake(format!("no such key; {hint}")))
            }
            None => Ok(()),
        }
    }
}

fn is_damaged(text: &str) -> bool {
    text.contains([char::REPLACEMENT_CHARACTER, '\0'])
}

/// Control characters have no place in a label, and XML forbids most of them.
pub fn one_line(text: &str) -> String {
    let gap = |c: char| c.is_control() || c == ' ' || matches!(c, '\u{fffe}' | '\u{ffff}');
    let words: Vec<_> = text.split(gap).filter(|word| !word.is_empty()).collect();
    words.join(" ")
}
