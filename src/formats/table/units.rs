//! Units that a table states outside a column's own name: in a column of units, a title or a comment.

use super::header::{Name, words};
use super::layout::{Table, quote};
use crate::earth::Unit;
use crate::error::Result;

/// Notes are looked for in this many last rows, as in all rows before the data.
const FOOT: usize = 20;
const UNIT: [&str; 9] =
    ["unit", "units", "uom", "einheit", "einheiten", "unité", "unités", "unidad", "unidades"];
const ALL: [&str; 4] = ["all", "values", "dimensions", "measurements"];
const ALONG: [&str; 9] = [
    "distance",
    "distances",
    "dist",
    "station",
    "stations",
    "chainage",
    "horizontal",
    "x",
    "length",
];
const UP: [&str; 11] = [
    "elevation",
    "elevations",
    "elev",
    "height",
    "heights",
    "altitude",
    "altitudes",
    "vertical",
    "z",
    "y",
    "depth",
];

/// Whether `words` speak of the column of `role`; `None` if they speak of no column.
fn concerns(words: &[String], role: &str) -> Option<bool> {
    let has = |list: &[&str]| words.iter().any(|word| list.contains(&word.as_str()));
    (has(&ALONG) || has(&UP))
        .then(|| has(if matches!(role, "distance" | "range") { &ALONG } else { &UP }))
}

/// Whether the field `name` holds the unit of `role`.
pub(super) fn names_unit_of(name: &str, role: &str) -> bool {
    let words = words(name);
    words.iter().any(|word| UNIT.contains(&word.as_str()))
        && concerns(&words, role).unwrap_or(words.len() == 1)
}

/// The first unit among `words` that does not follow a number, and how many words lead up to its end.
fn first_unit(words: &[String]) -> Option<(Unit, usize)> {
    let after_number =
        |at: usize| at > 0 && words[at - 1].starts_with(|c: char| c.is_ascii_digit());
    let spelled = |at: usize| {
        (1..=3.min(words.len() - at))
            .rev()
            .find_map(|n| Some((Unit::spelled(&words[at..at + n].join(" "))?, at + n)))
    };
    (0..words.len()).filter(|&at| !after_number(at)).find_map(spelled)
}

impl Table {
    /// The unit in a column of units. Of several that name no role, it is the one beside `column`.
    fn unit_column(&self, column: usize, role: &str) -> Result<Option<Unit>> {
        let columns: Vec<usize> =
            (0..self.names.len()).filter(|&c| names_unit_of(self.title(c), role)).collect();
        let Some(&own) = columns.iter().find(|&&c| c == column + 1).or(columns.first()) else {
            return Ok(None);
        };
        let mut cells = self
            .rows
            .iter()
            .map(|&row| (row, self.cells.get(row, own)))
            .filter(|(_, cell)| !cell.is_empty());
        let Some((_, first)) = cells.next() else { return Ok(None) };
        let unit = Unit::spelled(first);
        match cells.find(|(_, cell)| *cell != first && Unit::spelled(cell) != unit) {
            Some((row, cell)) => Err(self.fault(
                row,
                format!("the unit {} is another than the {} before it", quote(cell), quote(first)),
            )),
            None => Ok(unit),
        }
    }

    /// The unit that a title or a comment gives. One that is named for no clear column is a warning.
    fn noted_unit(&mut self, role: &str) -> Option<Unit> {
        let (first, last) = (*self.rows.first()?, *self.rows.last()?);
        let mut doubt = None;
        for row in (0..first)
            .chain((last + 1..self.cells.len()).take(FOOT))
            .filter(|&row| Some(row) != self.header)
        {
            let text = self.cells.row(row).collect::<Vec<_>>().join(" ");
            let all = words(&text.chars().take(300).collect::<String>());
            let mut rest = &all[..];
            while let Some((unit, end)) = first_unit(rest) {
                let general = rest[..end]
                    .iter()
                    .any(|word| UNIT.contains(&word.as_str()) || ALL.contains(&word.as_str()));
                match concerns(&rest[..end], role).or(general.then_some(true)) {
                    Some(true) => return Some(unit),
                    None if unit != Unit::Metre
                        && self.header.is_none_or(|header| row != header + 1) =>
                    {
                        doubt = Some((row, rest[end - 1].clone()))
                    }
                    _ => {}
                }
                rest = &rest[end..];
            }
        }
        self.warnings.extend(doubt.map(|(row, word)| {
            format!("line {} mentions {word:?}, but the {role} was read in metres; if it is not, put its unit in the header", self.cells.line(row))
        }));
        None
    }

    /// The unit of a column of lengths whose name and cells state none.
    pub fn stated_unit(&mut self, column: usize, role: &str) -> Result<Option<Unit>> {
        Ok(self.unit_column(column, role)?.or_else(|| self.noted_unit(role)))
    }

    /// The title of the first column that `fits`, is not `used`, and holds a number other than 0.
    pub fn overlooked(&self, used: &[usize], fits: impl Fn(&Name) -> bool) -> Option<&str> {
        let filled = |&column: &usize| {
            self.rows.iter().any(|&row| {
                self.cells.get(row, column).contains(|c: char| ('1'..='9').contains(&c))
            })
        };
        let column = (0..self.names.len())
            .filter(|c| !used.contains(c) && fits(&self.names[*c]))
            .find(filled)?;
        Some(self.cells.get(self.header?, column))
    }
}
