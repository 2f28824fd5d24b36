//! Splits text into rows of cells, with the separator that makes the most rows of numbers.

use super::numbers;
use crate::dem::DecimalMark;
use crate::error::{Result, bail, fault};
use crate::limits;

pub(super) struct Cells {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// For each row, its first cell and its line in the file. A last entry closes the list.
    rows: Vec<(u32, u32)>,
    /// A space stands for any run of blanks.
    pub separator: u8,
}

/// In order of preference: a comma may also be a decimal mark, and a space may group digits.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
const SAMPLE_BYTES: usize = 1 << 14;

impl Cells {
    /// Splits `text`, in which a row of data has at least `numbers` numbers.
    pub fn new(text: &str, numbers: usize, mark: Option<DecimalMark>) -> Result<Self> {
        if let Some(&[separator, b'\n']) =
            text.strip_prefix("sep=").and_then(|rest| rest.as_bytes().get(..2))
        {
            return Self::split(&text[5..], separator);
        }
        // Both ends of the file are sampled, since a preamble may fill the first.
        let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let tail = text
            [text.floor_char_boundary(text.len().saturating_sub(SAMPLE_BYTES).max(head.len()))..]
            .split_once('\n');
        let score = |separator: u8| -> usize {
            let samples = [head, tail.map_or("", |(_, rest)| rest)];
            let holds = |sample: &&str| {
                sample.contains(separator as char) || (separator == b' ' && sample.contains('\t'))
            };
            let score_of =
                |cells: Self| (0..cells.len()).map(|row| cells.score(row, numbers)).sum::<usize>();
            samples
                .into_iter()
                .filter(holds)
                .filter_map(|sample| Self::split(sample, separator).ok())
                .map(score_of)
                .sum()
        };
        // With a decimal comma, a comma separates only if the cells that hold one are quoted.
        let usable = |&separator: &u8| {
            separator != b',' || mark != Some(DecimalMark::Comma) || head.contains('"')
        };
        let scores =
            SEPARATORS.into_iter().filter(usable).map(|separator| (score(separator), separator));
        let (best, separator) = scores.rev().max_by_key(|&(score, _)| score).unwrap_or_default();
        let present =
            || SEPARATORS[..4].iter().copied().filter(usable).find(|&s| head.contains(s as char));
        Self::split(text, if best > 0 { separator } else { present().unwrap_or(b'\t') })
    }

    fn score(&self, row: usize, needed: usize) -> usize {
        let numeric = || self.row(row).filter(|cell| numbers::is_number(cell));
        match self.width(row) > 1 && numeric().count() >= needed {
            true if self.separator == b',' && numeric().any(|cell| cell.contains(' ')) => 1,
            true => 2,
            false => 0,
        }
    }

    fn split(text: &str, separator: u8) -> Result<Self> {
        let mut cells = Self {
            text: String::with_capacity(text.len()),
            ends: Vec::new(),
            rows: Vec::new(),
            separator,
        };
        if text.contains('"') && separator != b' ' {
            cells.split_quoted(text)?;
        } else {
            for (line, number) in text.split('\n').zip(1..) {
                match separator {
                    b' ' => cells.push(words(line), number)?,
                    _ => cells.push(parts(line, separator), number)?,
                }
            }
        }
        cells.rows.push((cells.ends.len() as u32, 0));
        Ok(cells)
    }

    fn split_quoted(&mut self, text: &str) -> Result<()> {
        let mut builder = csv::ReaderBuilder::new();
        let mut reader = builder
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        while reader
            .read_record(&mut record)
            .map_err(|cause| fault!(Input, "malformed table: {cause}"))?
        {
            let (byte, line) =
                record.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
            let line = (line
                + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count())
                as u32;
            let quotes = text.as_bytes()[byte..reader.position().byte() as usize]
                .iter()
                .filter(|&&byte| byte == b'"');
            if record.as_slice().contains('\n') && quotes.count() % 2 == 1 {
                bail!(Input, "line {line}: a quote is opened and never closed");
            }
            self.push(record.iter(), line)?;
        }
        Ok(())
    }

    /// Adds a row, without its empty cells at the end. A row of only those is left out.
    fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>, line: u32) -> Result<()> {
        let (first, start) = (self.ends.len(), self.text.len());
        for cell in cells {
            if self.ends.len() - first == limits::COLUMNS {
                bail!(Limit, "line {line}: a row may have at most {} cells", limits::COLUMNS);
            }
            self.text.push_str(trim(cell));
            self.ends.push(self.text.len() as u32);
        }
        if self.text.len() == start {
            self.ends.truncate(first);
        } else if self.rows.len() > limits::VERTICES + 1000 {
            bail!(Limit, "line {line}: a table may have at most {} rows", limits::VERTICES);
        } else {
            self.rows.push((first as u32, line));
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].1
    }

    /// The cells in a row, empty ones included.
    #[inline]
    pub fn width(&self, row: usize) -> usize {
        (self.rows[row + 1].0 - self.rows[row].0) as usize
    }

    /// The cells in a row up to the last that is not empty.
    pub fn filled(&self, row: usize) -> usize {
        (1..=self.width(row)).rev().find(|&width| !self.get(row, width - 1).is_empty()).unwrap_or(0)
    }

    /// A cell; empty past the end of its row.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> &str {
        let index = self.rows[row].0 as usize + column;
        if column >= self.width(row) {
            return "";
        }
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
            ..self.ends[index] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.get(row, column))
    }
}

/// A cell without the blanks, invisible marks and stray quotes around it.
fn trim(cell: &str) -> &str {
    let bytes = cell.as_bytes();
    if bytes.last().is_some_and(u8::is_ascii_digit)
        && (bytes[0].is_ascii_digit() || bytes[0] == b'-')
    {
        return cell;
    }
    let cell = cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')
    });
    let unquoted = |quote: char| {
        cell.trim_start_matches('=')
            .strip_prefix(quote)?
            .strip_suffix(quote)
            .filter(|inner| !inner.contains(quote))
    };
    unquoted('"').or_else(|| unquoted('\'')).map_or(cell, str::trim)
}

/// The parts of a line between ASCII separators. Cells are too short for `str::split` to pay.
fn parts(line: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut start = 0;
    line.as_bytes().split(move |&byte| byte == separator).map(move |part| {
        start += part.len() + 1;
        &line[start - part.len() - 1..start - 1]
    })
}

/// The words of a line. Quotes hold words together, and a unit in brackets stays with its name.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line.trim_ascii();
    std::iter::from_fn(move || {
        let mut quoted = false;
        let mut depth = 0;
        let end = rest.char_indices().find(|&(at, c)| {
            quoted ^= c == '"';
            depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
            let next = || rest[at..].trim_ascii_start();
            c.is_ascii_whitespace()
                && !quoted
                && depth <= 0
                && !(rest[..at].ends_with(|c: char| !c.is_ascii_whitespace())
                    && next().starts_with(['(', '[']))
        });
        let (word, after) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        rest = after.trim_ascii_start();
        Some(word).filter(|word| !word.is_empty())
    })
}
