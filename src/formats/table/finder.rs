//! Finds a table's header and its rows of data among titles, comments and preambles.

use super::cells::Cells;
use super::header::{Name, Vocabulary};
use super::numbers;
use crate::dem::ReadOptions;
use crate::error::{Result, bail};

/// The header must be among this many first rows.
const PREAMBLE: usize = 1000;

pub(super) fn is_comment(cell: &str) -> bool {
    let failed_formula =
        cell.ends_with(['!', '?']) && !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    (cell.starts_with(['#', '%']) && !failed_formula && !numbers::is_missing(cell))
        || cell.starts_with("//")
}

/// Whether a row only draws a line.
fn is_rule(cells: &Cells, row: usize) -> bool {
    cells.row(row).all(|cell| cell.chars().all(|c| "-=+:_`".contains(c)))
        && cells.row(row).any(|cell| cell.len() > 2)
}

fn count_numbers(cells: &Cells, row: usize) -> usize {
    cells.row(row).filter(|cell| numbers::is_number(cell)).count()
}

/// The names in a row, without the sign that makes it a comment.
fn names(cells: &Cells, row: usize) -> Vec<Name> {
    let bare = cells.separator == b' ' && cells.get(row, 0).chars().all(|c| "#%/".contains(c));
    cells.row(row).skip(usize::from(bare)).map(Name::new).collect()
}

pub(super) struct Finder<'a> {
    cells: &'a Cells,
    vocabulary: &'a Vocabulary,
    /// A row of data has at least this many numbers.
    needed: usize,
    /// The ITU-R's files mark the beginning and the end of their profile among other tables.
    pub begin: Option<usize>,
    end: usize,
}

impl<'a> Finder<'a> {
    pub fn new(cells: &'a Cells, vocabulary: &'a Vocabulary, needed: usize) -> Self {
        let marker = |words: &str, rows: usize| {
            (0..rows).find(|&row| cells.get(row, 0).eq_ignore_ascii_case(words))
        };
        let begin = marker("{Begin of Profile}", cells.len().min(PREAMBLE));
        let end =
            begin.and_then(|_| marker("{End of Profile}", cells.len())).unwrap_or(cells.len());
        Self { cells, vocabulary, needed, begin, end }
    }

    fn is_comment(&self, row: usize) -> bool {
        is_comment(self.cells.get(row, 0))
    }

    fn has_numbers(&self, row: usize) -> bool {
        count_numbers(self.cells, row) > 0
    }

    fn is_data(&self, row: usize) -> bool {
        !self.is_comment(row) && count_numbers(self.cells, row) >= self.needed
    }

    pub fn first_data(&self, from: usize) -> usize {
        (from..self.end).find(|&row| self.is_data(row)).unwrap_or(self.end)
    }

    /// How many cells of `row` name a column that we know or that the user chose.
    fn known_names(&self, row: usize, options: &ReadOptions) -> usize {
        if self.has_numbers(row) {
            return 0;
        }
        let chosen =
            |cell: &&str| options.columns.iter().any(|(_, name)| name.eq_ignore_ascii_case(cell));
        let roles = names(self.cells, row)
            .iter()
            .filter(|name| name.role(self.vocabulary).is_some())
            .count();
        roles + self.cells.row(row).filter(chosen).count()
    }

    fn known_header(&self, options: &ReadOptions) -> Option<usize> {
        let cells = self.cells;
        let end = self.end;
        let known = |row| self.known_names(row, options);
        // Numbers in a title or preamble come before the header; two alike in a row are data.
        let repeats =
            |row: usize| self.is_data(row + 1) && cells.width(row) == cells.width(row + 1);
        let solid = |&row: &usize| self.is_data(row) && (row + 1 == end || repeats(row));
        let body = (self.begin.unwrap_or(0)..end).find(solid).unwrap_or(end);
        let fits = |row: usize| {
            body == end || names(cells, row).len() >= cells.filled(body) || known(row) >= 2
        };
        let candidates =
            (0..body.min(PREAMBLE)).filter(|&row| known(row) >= self.needed && fits(row));
        candidates.max_by_key(|&row| (!self.is_comment(row), known(row).min(2)))
    }

    /// The header if there is one, and the first row after it.
    pub fn header(&self, options: &ReadOptions) -> Result<(Option<usize>, usize)> {
        if let Some(row) = self.known_header(options) {
            return Ok((Some(row), row + 1));
        }
        let cells = self.cells;
        let first = self.first_data(0);
        let alike = |row: usize| first < self.end && cells.width(row) == cells.width(first);
        // Rows that start with a number belong to the data, also if the rest is missing or wrong.
        let partial = |&row: &usize| {
            let start = cells.get(row, 0);
            alike(row)
                && (numbers::is_number(start) || numbers::is_missing(start))
                && self.has_numbers(row)
        };
        let data = first - (0..first).rev().take_while(partial).count();
        let header = (0..data).rev().find(|&row| !self.is_comment(row)).filter(|&row| alike(row));
        if let Some(row) = header.filter(|&row| self.has_numbers(row)) {
            bail!(
                Input,
                "line {}: this row is neither a header nor all numbers; if it is a title, put # before it",
                cells.line(row)
            );
        }
        Ok((header, data))
    }

    /// The names in `header` with the units of a row of words at `first`, which is then passed.
    pub fn names(&self, header: usize, first: &mut usize, warnings: &mut Vec<String>) -> Vec<Name> {
        let cells = self.cells;
        let row = *first;
        let mut found = names(self.cells, header);
        let worded = || !(self.has_numbers(row) || self.is_comment(row) || is_rule(cells, row));
        if row + 1 < self.end && worded() && !cells.row(row).all(numbers::is_missing) {
            let units = names(cells, row);
            if units.iter().all(|name| name.unit.is_none()) {
                warnings.push(format!(
                    "line {} has no numbers and no known units, and was skipped",
                    cells.line(row)
                ));
            }
            found
                .iter_mut()
                .zip(units)
                .for_each(|(name, below)| name.unit = name.unit.or(below.unit));
            *first += 1;
        }
        found
    }

    /// The rows from `first` on, without comments and rules.
    pub fn rows(&self, first: usize, names: &[Name]) -> Vec<usize> {
        let cells = self.cells;
        // A name such as "#1" in a first column of names is no comment.
        let role = names.first().and_then(|name| name.role(self.vocabulary));
        let named = role.is_some_and(|(role, _)| role == "id" || role == "line");
        let comment = |row: usize| {
            self.is_comment(row)
                && !(named && cells.width(row) == names.len() && self.has_numbers(row))
        };
        let plain =
            |row: usize| cells.get(row, 0).as_bytes().first().is_some_and(u8::is_ascii_digit);
        (first..self.end)
            .filter(|&row| plain(row) || !(comment(row) || is_rule(cells, row)))
            .collect()
    }
}
