//! Finds a table's header and its rows of data among titles, comments, preambles and footers.
//!
//! A row is skipped only where it cannot be data. One that could be is an error, never dropped.

use super::cells::Cells;
use super::header::{Name, Vocabulary};
use super::numbers::{self, Evidence};
use crate::error::{Error, Result, bail, fault};
use crate::profile::{DecimalMark, ReadOptions};

/// The header must be among this many first rows.
const PREAMBLE: usize = 1000;
const TOTALS: [&str; 14] = [
    "total", "totals", "sum", "summe", "gesamt", "mean", "average", "avg", "min", "max", "minimum",
    "maximum", "count", "end",
];

pub(super) struct Table {
    pub cells: Cells,
    /// Empty if there is no header.
    pub names: Vec<Name>,
    pub header: Option<usize>,
    /// The rows from the first of data on, without comments.
    pub rows: Vec<usize>,
    pub mark: DecimalMark,
    pub warnings: Vec<String>,
}

fn is_comment(cell: &str) -> bool {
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

pub(super) fn quote(cell: &str) -> String {
    format!("{:?}", cell.chars().take(40).collect::<String>())
}

fn count_numbers(cells: &Cells, row: usize) -> usize {
    cells.row(row).filter(|cell| numbers::is_number(cell)).count()
}

/// The names in a row, without the sign that makes it a comment.
fn names(cells: &Cells, row: usize) -> Vec<Name> {
    let bare = cells.separator == b' ' && cells.get(row, 0).chars().all(|c| "#%/".contains(c));
    cells.row(row).skip(usize::from(bare)).map(Name::new).collect()
}

impl Table {
    /// A row of data has at least `needed` numbers.
    pub fn new(
        text: &str,
        needed: usize,
        vocabulary: &Vocabulary,
        options: &ReadOptions,
    ) -> Result<Self> {
        let cells = Cells::new(text, needed, options.decimal_mark)?;
        // The ITU-R's files mark their profile among other tables.
        let marker = |words: &str| {
            (0..cells.len()).find(|&row| cells.get(row, 0).eq_ignore_ascii_case(words))
        };
        let begin = cells.len().min(PREAMBLE);
        let begin =
            (0..begin).find(|&row| cells.get(row, 0).eq_ignore_ascii_case("{Begin of Profile}"));
        let end = begin.and_then(|_| marker("{End of Profile}")).unwrap_or(cells.len());

        let is_data =
            |row: usize| !is_comment(cells.get(row, 0)) && count_numbers(&cells, row) >= needed;
        let known = |row: usize| {
            let chosen = |cell: &str| {
                options.columns.iter().any(|(_, name)| name.eq_ignore_ascii_case(cell))
            };
            let roles =
                names(&cells, row).iter().filter(|name| name.role(vocabulary).is_some()).count();
            if count_numbers(&cells, row) > 0 {
                0
            } else {
                roles + cells.row(row).filter(|cell| chosen(cell)).count()
            }
        };
        // Numbers in a title or preamble come before the header; two alike in a row are data.
        let solid = |row: usize| {
            is_data(row)
                && (row + 1 == end
                    || (is_data(row + 1) && cells.width(row) == cells.width(row + 1)))
        };
        let body = (begin.unwrap_or(0)..end).find(|&row| solid(row)).unwrap_or(end);
        let fits = |row: usize| {
            body == end || names(&cells, row).len() >= cells.filled(body) || known(row) >= 2
        };
        let candidates = (0..body.min(PREAMBLE)).filter(|&row| known(row) >= needed && fits(row));
        let mut header =
            candidates.max_by_key(|&row| (!is_comment(cells.get(row, 0)), known(row).min(2)));

        let mut first =
            header.map_or_else(|| (0..end).find(|&row| is_data(row)).unwrap_or(end), |row| row + 1);
        if header.is_none() {
            // Rows that start with a number belong to the data, also if the rest is missing or
            // wrong.
            let alike = |row: usize| first < end && cells.width(row) == cells.width(first);
            let partial = |row: usize| {
                alike(row)
                    && (numbers::is_number(cells.get(row, 0))
                        || numbers::is_missing(cells.get(row, 0)))
                    && count_numbers(&cells, row) > 0
            };
            let data = first - (0..first).rev().take_while(|&row| partial(row)).count();
            header = (0..data)
                .rev()
                .find(|&row| !is_comment(cells.get(row, 0)))
                .filter(|&row| alike(row));
            first = data;
            if let Some(row) = header.filter(|&row| count_numbers(&cells, row) > 0) {
                bail!(
                    Input,
                    "line {}: this row is neither a header nor all numbers; if it is a title, put # before it",
                    cells.line(row)
                );
            }
        }
        let mut names = header.map_or_else(Vec::new, |row| names(&cells, row));
        let mut warnings = Vec::new();
        let worded = |row: usize| {
            count_numbers(&cells, row) == 0
                && !is_comment(cells.get(row, 0))
                && !is_rule(&cells, row)
        };
        if header.is_some()
            && first + 1 < end
            && worded(first)
            && !cells.row(first).all(numbers::is_missing)
        {
            let units = self::names(&cells, first);
            if units.iter().all(|name| name.unit.is_none()) {
                warnings.push(format!(
                    "line {} has no numbers and no known units, and was skipped",
                    cells.line(first)
                ));
            }
            names
                .iter_mut()
                .zip(units)
                .for_each(|(name, below)| name.unit = name.unit.or(below.unit));
            first += 1;
        }
        if let Some(begin) = begin {
            first = (begin..end).find(|&row| is_data(row)).unwrap_or(end);
        }
        // A name such as "#1" in a first column of names is no comment.
        let named = names
            .first()
            .and_then(|name| name.role(vocabulary))
            .is_some_and(|(role, _)| role == "id" || role == "line");
        let comment = |row: usize| {
            is_comment(cells.get(row, 0))
                && !(named && cells.width(row) == names.len() && count_numbers(&cells, row) > 0)
        };
        let rows = (first..end)
            .filter(|&row| {
                cells.get(row, 0).as_bytes().first().is_some_and(u8::is_ascii_digit)
                    || !(comment(row) || is_rule(&cells, row))
            })
            .collect();
        let table = Self { cells, names, header, rows, mark: DecimalMark::Point, warnings };
        table.check_count(first, begin.is_some())?;
        Ok(table)
    }

    /// Checks the count of points that TGPIL and ITU-R files give just before their data.
    fn check_count(&self, first: usize, itu: bool) -> Result<()> {
        let Some(row) = first.checked_sub(1) else { return Ok(()) };
        let stated = itu || (row == 0 && self.header.is_none() && self.cells.width(row) == 1);
        match self.cells.get(row, usize::from(itu)).parse::<usize>() {
            Ok(count) if stated && count != self.rows.len() => {
                bail!(
                    Input,
                    "line {}: it promises {count} points, but {} follow",
                    self.cells.line(row),
                    self.rows.len()
                )
            }
            _ => Ok(()),
        }
    }

    pub fn fault(&self, row: usize, message: impl std::fmt::Display) -> Error {
        fault!(Input, "line {}: {message}", self.cells.line(row))
    }

    /// Cuts off the footer: the last rows, whose cell in the column `key` is no number. Then checks
    /// the rows' widths, and settles the decimal mark from the columns `used`.
    pub fn settle(&mut self, key: usize, used: &[usize], options: &ReadOptions) -> Result<()> {
        let cells = &self.cells;
        let footer = |&&row: &&usize| {
            let cell = cells.get(row, key);
            let total = cells
                .row(row)
                .any(|cell| Name::new(cell).words.split(' ').any(|word| TOTALS.contains(&word)));
            let others = used.iter().any(|&column| numbers::is_number(cells.get(row, column)));
            let prose = cells.row(row).any(|cell| {
                cell.chars().filter(|c| c.is_alphabetic()).count() > 2 && !numbers::is_missing(cell)
            });
            let wide = cells.width(row) == cells.width(self.rows[0]) && cells.filled(row) > 1;
            let tally = || {
                let word = Name::new(cells.get(row, 1)).words;
                ["points", "rows", "records", "samples"].contains(&word.as_str())
                    || cells
                        .row(row)
                        .any(|cell| TOTALS[..5].contains(&cell.to_lowercase().as_str()))
            };
            tally()
                || !numbers::is_number(cell)
                    && (total || (prose && !(others && wide) && (key == 0 || !wide)))
        };
        let kept = self.rows.len() - self.rows.iter().skip(1).rev().take_while(footer).count();
        if let Some(&row) = self.rows.get(kept) {
            self.warnings.push(format!(
                "line {} and any after it were skipped as a footer",
                cells.line(row)
            ));
        }
        self.rows.truncate(kept);
        let Some(&first) = self.rows.first() else { return Ok(()) };

        let (width, least) = (
            if self.names.is_empty() { cells.width(first) } else { self.names.len() },
            used.iter().max().map_or(0, |c| c + 1),
        );
        let mut evidence = Evidence::default();
        for &row in &self.rows {
            if cells.width(row) > width
                && cells
                    .row(row)
                    .skip(width)
                    .find(|cell| !cell.is_empty())
                    .is_some_and(|cell| !is_comment(cell))
            {
                let message = format!(
                    "there are {} cells, but {width} columns; if commas are decimal marks, quote the numbers or give --decimal-mark comma",
                    cells.filled(row)
                );
                return Err(self.fault(row, message));
            }
            // Blanks cannot mark an empty cell, so a short row there might have lost any of them.
            let shifted = cells.separator == b' ' && cells.width(row) < width;
            if cells.width(row) < least.min(cells.width(first)) || shifted {
                return Err(self.fault(
                    row,
                    format!(
                        "there are {} cells, but {width} columns: {}",
                        cells.width(row),
                        quote(cells.get(row, 0))
                    ),
                ));
            }
            used.iter().for_each(|&column| evidence.add(row, cells.get(row, column)));
        }
        let open =
            |(row, why)| self.fault(row, format!("{why}; give --decimal-mark point or comma"));
        self.mark = options
            .decimal_mark
            .map_or_else(|| evidence.mark(cells.separator).map_err(open), Ok)?;
        Ok(())
    }
}
