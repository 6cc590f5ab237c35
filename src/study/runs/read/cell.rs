//! Numbers and missing values, as spreadsheets, pandas and R spell them.

use std::borrow::Cow;

/// What those programs write in a cell that was empty.
const MISSING: [&str; 10] = [
    "", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None",
];
/// What they write for a division by zero and the like.
const UNDEFINED: [&str; 7] = ["Inf", "-Inf", "NaN", "-NaN", "N/A", "#DIV/0!", "#NUM!"];

pub fn is_missing(cell: &str) -> bool {
    MISSING.contains(&cell)
}

/// What stands before a number's fraction, throughout one table.
#[derive(Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    /// By the majority of the cells that can be read in only one way.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let (mut points, mut commas, mut any_point) = (0, 0, false);
        for cell in cells {
            if cell.contains(',') && Self::Comma.number(cell).is_some() {
                commas += usize::from(!may_be_thousands(cell));
            } else if cell.contains('.') && Self::Point.number(cell).is_some() {
                points += usize::from(!may_be_thousands(cell));
                any_point = true;
            }
        }
        match commas > points || (delimiter == b';' && !any_point) {
            true => Self::Comma,
            false => Self::Point,
        }
    }

    /// A number with a decimal point, and any other text as it is.
    pub fn with_point(self, cell: &str) -> Cow<'_, str> {
        match self == Self::Comma && self.number(cell).is_some() {
            true => cell.replace(',', ".").into(),
            false => cell.into(),
        }
    }

    pub fn number(self, cell: &str) -> Option<f64> {
        let number = match self {
            Self::Point => cell.parse(),
            Self::Comma if cell.contains('.') => return None,
            Self::Comma => cell.replace(',', ".").parse(),
        };
        number.ok().filter(|number: &f64| number.is_finite())
    }

    /// A metric's value. The error follows the cell's text in a message.
    pub fn value(self, cell: &str) -> Result<Option<f64>, String> {
        if let Some(number) = self.number(cell) {
            return Ok(Some(number));
        }
        if is_missing(cell) || UNDEFINED.iter().any(|word| word.eq_ignore_ascii_case(cell)) {
            return Ok(None);
        }
        let mark = match self {
            Self::Point => "point",
            Self::Comma => "comma",
        };
        Err(if cell.ends_with('%') {
            "a cell was formatted in per cent; save it as a plain number".to_owned()
        } else if cell.contains(|c: char| c.is_ascii_digit()) {
            format!(
                "the other numbers have a decimal {mark}, and none may have a thousands separator \
                 or be a date. If a spreadsheet misread the file, import it as English (US)"
            )
        } else {
            format!("allowed: a number with a decimal {mark}, or nothing")
        })
    }
}

/// As `1,234` and `12.345` may.
fn may_be_thousands(cell: &str) -> bool {
    let parts = cell.trim_start_matches('-').split_once([',', '.']);
    parts.is_some_and(|(head, tail)| head.len() <= 3 && !head.starts_with('0') && tail.len() == 3)
}
