//! A stream of bytes as UTF-8 with LF line ends, whether it was gzipped, UTF-16 or Latin-1.

use std::io::{self, BufRead, Cursor, Read};

use flate2::read::MultiGzDecoder;

/// How much is decoded at a time, and so how much [`Text::head`] shows.
pub(super) const CHUNK: usize = 1 << 16;

pub(super) struct Text<'a> {
    source: Box<dyn Read + 'a>,
    gzipped: bool,
    utf16: Option<fn([u8; 2]) -> u16>,
    /// Read, and not yet decoded.
    raw: Vec<u8>,
    decoded: String,
    consumed: usize,
    /// The last character decoded, before line ends were changed.
    last: char,
    line: usize,
}

impl<'a> Text<'a> {
    pub fn new(mut source: impl Read + 'a) -> io::Result<Self> {
        let mut magic = Vec::new();
        source.by_ref().take(2).read_to_end(&mut magic)?;
        let gzipped = magic == [0x1f, 0x8b];
        let source = Cursor::new(magic).chain(source);
        let mut text = Self {
            source: match gzipped {
                true => Box::new(MultiGzDecoder::new(source)),
                false => Box::new(source),
            },
            gzipped,
            utf16: None,
            raw: Vec::new(),
            decoded: String::new(),
            consumed: 0,
            last: '\n',
            line: 1,
        };
        text.read_raw()?;
        if let Some(refusal) = super::format::packed(&text.raw) {
            return Err(io::Error::other(refusal));
        }
        // Without a mark, UTF-16 shows in the zero byte beside a first character that is ASCII.
        text.utf16 = match text.raw[..] {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
            _ => None,
        };
        Ok(text)
    }

    /// The beginning, before anything is consumed.
    pub fn head(&mut self) -> io::Result<&str> {
        self.fill_buf()?;
        Ok(&self.decoded)
    }

    /// The line of the next character, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Reads up to and including the first byte that `ends`, which must be ASCII, and keeps at
    /// most `limit` bytes of it. `piece` is left empty at the end of the text.
    pub fn read_piece(
        &mut self,
        piece: &mut String,
        limit: usize,
        ends: impl Fn(u8) -> bool,
    ) -> io::Result<()> {
        piece.clear();
        loop {
            let found = self.fill_buf()?.iter().position(|&byte| ends(byte));
            let rest = &self.decoded[self.consumed..];
            let length = found.map_or(rest.len(), |at| at + 1);
            if piece.len() + length > limit {
                let problem = format!("line {} runs on for over {limit} bytes", self.line);
                return Err(io::Error::other(problem));
            }
            piece.push_str(&rest[..length]);
            self.consume(length);
            if found.is_some() || length == 0 {
                return Ok(());
            }
        }
    }

    /// Whether there may be more.
    fn read_raw(&mut self) -> io::Result<bool> {
        let read = (&mut self.source)
            .take(CHUNK as u64)
            .read_to_end(&mut self.raw);
        match read {
            Ok(count) => Ok(count == CHUNK),
            Err(error) if self.gzipped => Err(io::Error::other(format!(
                "its gzip data is damaged or cut short: {error}"
            ))),
            Err(error) => Err(error),
        }
    }

    fn decode(&mut self) -> io::Result<()> {
        let more = self.read_raw()?;
        self.decoded.clear();
        self.consumed = 0;
        let whole = match self.utf16 {
            Some(unit) => decode_utf16(&self.raw, unit, more, &mut self.decoded),
            None => decode_utf8(&self.raw, more, &mut self.decoded),
        };
        self.raw.drain(..whole);

        let split_pair = self.last == '\r' && self.decoded.starts_with('\n');
        self.last = self.decoded.chars().next_back().unwrap_or(self.last);
        if split_pair {
            self.decoded.remove(0);
        }
        // Files that were joined keep a byte-order mark at each seam, and DOS ended with Ctrl-Z.
        for (odd, plain) in [
            ("\r\n", "\n"),
            ("\r", "\n"),
            ("\u{feff}", ""),
            ("\u{1a}", ""),
        ] {
            if self.decoded.contains(odd) {
                self.decoded = self.decoded.replace(odd, plain);
            }
        }
        if !more && !matches!(self.last, '\n' | '\r') {
            self.decoded.push('\n');
            self.last = '\n';
        }
        Ok(())
    }
}

/// How many bytes it took: if there is `more`, it leaves a character that may be incomplete.
///
/// Bytes that are not UTF-8 count as Latin-1, so that names in a legacy code page stay distinct.
fn decode_utf8(raw: &[u8], more: bool, decoded: &mut String) -> usize {
    let mut taken = 0;
    for chunk in raw.utf8_chunks() {
        decoded.push_str(chunk.valid());
        taken += chunk.valid().len();
        if more && taken + chunk.invalid().len() == raw.len() {
            break;
        }
        decoded.extend(chunk.invalid().iter().copied().map(char::from));
        taken += chunk.invalid().len();
    }
    taken
}

fn decode_utf16(raw: &[u8], unit: fn([u8; 2]) -> u16, more: bool, decoded: &mut String) -> usize {
    let pairs = match raw.as_chunks().0 {
        [whole @ .., last] if more && (0xd800..0xdc00).contains(&unit(*last)) => whole,
        all => all,
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    decoded.extend(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    pairs.len() * 2
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.decoded.len() {
            self.decode()?;
        }
        Ok(&self.decoded.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        let bytes = &self.decoded.as_bytes()[self.consumed..][..amount];
        self.line += bytes.iter().filter(|&&byte| byte == b'\n').count();
        self.consumed += amount;
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
