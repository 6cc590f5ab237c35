//! From the text of a CSV file to its header and rows, whichever program saved it.

use csv::StringRecord;

use super::Parsed;
use crate::study::error::Mistake;
use crate::study::runs::csv::FIXED;

/// R's `write.table` separates with spaces.
const DELIMITERS: [u8; 5] = *b",;\t| ";
/// How many rows of titles, comments or `sep=` may stand above the header.
const PREAMBLE: usize = 50;

pub struct Sheet {
    pub delimiter: u8,
    pub header: Row,
    /// Each as long as the header.
    pub rows: Vec<Row>,
}

pub struct Row {
    record: StringRecord,
    /// 1 where R has put a row's name before its cells, with no header for it.
    skipped: usize,
    line: usize,
}

impl Row {
    /// Without the quote that keeps a spreadsheet from taking it for a formula.
    pub fn cell(&self, at: usize) -> &str {
        let cell = self.record.get(self.skipped + at).unwrap_or_default();
        cell.strip_prefix('\'').unwrap_or(cell)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|at| self.cell(at))
    }

    pub fn mistake(&self, column: &str, message: impl Into<String>) -> Mistake {
        Mistake::new(self.line, column, message)
    }

    fn width(&self) -> usize {
        self.record.len() - self.skipped
    }

    fn check(&self, width: usize) -> Parsed<()> {
        let found = self.width();
        if found < width || self.cells().skip(width).any(|cell| !cell.is_empty()) {
            return Err(self.mistake("the row", format!("has {found} cells, not {width}")));
        }
        if self.record.as_slice().contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.mistake("the row", "holds bytes that are not text; save it as UTF-8"));
        }
        Ok(())
    }
}

impl Sheet {
    pub fn parse(text: &str) -> Parsed<Self> {
        let whole = |message| Mistake::new(1, "the table", message);
        if text.starts_with("PK\x03\x04") {
            return Err(whole("is a workbook or an archive; save it as CSV"));
        }
        let (delimiter, above) = find_header(text).ok_or_else(|| {
            whole("has no header with sweep, routing and seed; is this a study's runs.csv?")
        })?;
        let mut all = rows(text, delimiter).skip(above);
        let header = all.next().expect("the header was found there");
        // Tables that were joined with `cat` repeat their header.
        let mut rows: Vec<_> = all.filter(|row| row.record != header.record).collect();
        if rows.is_empty() {
            return Err(whole("holds no runs"));
        }
        let width = header.width();
        header.check(width)?;
        let named = |row: &Row| row.width() == width + 1 && row.cell(0).parse::<u64>().is_ok();
        let skipped = usize::from(rows.iter().all(named));
        for row in &mut rows {
            row.skipped = skipped;
            row.check(width)?;
        }
        Ok(Self {
            delimiter,
            header,
            rows,
        })
    }
}

/// The delimiter and the row that yield the most of the fixed columns' names.
fn find_header(text: &str) -> Option<(u8, usize)> {
    let is_fixed = |cell: &&str| FIXED.iter().any(|name| name.eq_ignore_ascii_case(cell));
    let rated = DELIMITERS.into_iter().flat_map(|delimiter| {
        let top = rows(text, delimiter).take(PREAMBLE).enumerate();
        top.map(move |(at, row)| (row.cells().filter(is_fixed).count(), delimiter, at))
    });
    let (names, delimiter, at) = rated.min_by_key(|(names, ..)| std::cmp::Reverse(*names))?;
    (names >= 2).then_some((delimiter, at))
}

/// Those that are not blank.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .trim(csv::Trim::All)
        .flexible(true)
        .from_reader(text.as_bytes());
    let records = reader.into_records();
    let records = records.map(|record| record.expect("text in memory is read without fail"));
    let row = move |record: StringRecord| {
        // A position is that of the last record's end, which may be before blank lines or an LF.
        let (line, byte) = record
            .position()
            .map_or((1, 0), |at| (at.line(), at.byte()));
        let gap = text.bytes().skip(byte as usize);
        let gap = gap.take_while(|byte| b"\r\n".contains(byte));
        Row {
            line: line as usize + gap.filter(|byte| *byte == b'\n').count(),
            record,
            skipped: 0,
        }
    };
    records
        .map(row)
        .filter(|row| row.cells().any(|cell| !cell.is_empty()))
}
