//! A table: its header, and its rows of data without the footer.
//!
//! A row is skipped only where it cannot be data. One that could be is an error, never dropped.

use super::cells::Cells;
use super::finder::{Finder, is_comment};
use super::header::{Name, Vocabulary};
use super::numbers::{self, Evidence};
use crate::dem::{DecimalMark, ReadOptions};
use crate::error::{Error, Result, bail, fault};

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

pub(super) fn quote(cell: &str) -> String {
    format!("{:?}", cell.chars().take(40).collect::<String>())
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
        let finder = Finder::new(&cells, vocabulary, needed);
        let mut warnings = Vec::new();
        let (header, mut first) = finder.header(options)?;
        let names =
            header.map_or_else(Vec::new, |row| finder.names(row, &mut first, &mut warnings));
        let first = finder.begin.map_or(first, |begin| finder.first_data(begin));
        let rows = finder.rows(first, &names);
        let itu = finder.begin.is_some();
        let table = Self { cells, names, header, rows, mark: DecimalMark::Point, warnings };
        table.check_count(first, itu)?;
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

    /// Cuts off the last rows, whose cell in the column `key` is no number.
    fn drop_footer(&mut self, key: usize, used: &[usize]) {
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
    }

    /// Cuts off the footer, checks the rows' widths, and settles the decimal mark from the columns
    /// `used`.
    pub fn settle(&mut self, key: usize, used: &[usize], options: &ReadOptions) -> Result<()> {
        self.drop_footer(key, used);
        let Some(&first) = self.rows.first() else { return Ok(()) };
        let cells = &self.cells;
        let width = if self.names.is_empty() { cells.width(first) } else { self.names.len() };
        let least = used.iter().max().map_or(0, |c| c + 1);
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
