//! Finds a table's columns, and reads their numbers.

use super::header::{Name, PROFILE, Vocabulary};
use super::layout::{Table, quote};
use super::numbers;
use super::site::is_length;
use crate::dem::{DecimalMark, ReadOptions};
use crate::earth::Unit;
use crate::error::{Result, fault};

/// Metres in a degree of latitude, roughly.
const DEGREE: f64 = 111_200.0;

impl Table {
    /// The cell of the header in `column`.
    pub fn title(&self, column: usize) -> &str {
        self.header.map_or("", |row| self.cells.get(row, column))
    }

    /// Whether `column`, whose name could be that of a distance, only numbers the points `xy`: it has
    /// whole numbers that count up, or that lie far closer together than the points do.
    pub fn only_numbers(&self, column: usize, xy: [usize; 2], options: &ReadOptions) -> bool {
        let Some(name) = self.names.get(column) else { return false };
        let sure = name.role(PROFILE).is_some_and(|(_, rank)| rank < 2) || name.unit.is_some();
        if sure || options.columns.iter().any(|(role, _)| *role == "distance") {
            return false;
        }
        let cells = |at: usize| self.rows.iter().map(move |&row| self.cells.get(row, at));
        let span = |at: usize| {
            let marks = [DecimalMark::Point, DecimalMark::Comma];
            let value = |cell| marks.into_iter().find_map(|mark| numbers::parse(cell, mark));
            let values = || cells(at).filter_map(value);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        // Names such as "A1" number points too.
        let mut filled = cells(column).filter(|cell| !numbers::is_missing(cell));
        if filled.any(|cell| numbers::is_number(cell) && cell.parse::<u64>().is_err()) {
            return false;
        }
        let scale = if self.names[xy[0]].is_longitude() { DEGREE } else { 1.0 };
        let apart = scale * span(xy[0]).hypot(span(xy[1]));
        let counts = cells(column).zip(1u64..).all(|(cell, number)| cell.parse() == Ok(number));
        // Points that are a metre apart may well be counted in metres.
        let agrees = span(column) > 0.0 && (span(column) - apart).abs() <= 0.5 * apart;
        !agrees && (counts || span(column) < 0.1 * apart)
    }

    /// The column that an option names for `role`, or else the one that the header does.
    pub fn column(
        &self,
        role: &str,
        vocabulary: &Vocabulary,
        options: &ReadOptions,
    ) -> Result<Option<usize>> {
        let title = |column: usize| self.title(column);
        let chosen = |wanted: &str| {
            let all = || 0..self.names.len();
            let words = Name::new(wanted).words;
            let width =
                self.rows.first().map_or(0, |&row| self.cells.width(row)).max(self.names.len());
            let numbered =
                || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width);
            all()
                .find(|&c| title(c).eq_ignore_ascii_case(wanted))
                .or_else(|| all().find(|&c| self.names[c].words == words))
                .or_else(numbered)
        };
        if let Some((_, wanted)) = options.columns.iter().find(|(other, _)| *other == role) {
            let names: Vec<_> = (0..self.names.len().min(20)).map(title).collect();
            return chosen(wanted).map(Some).ok_or_else(|| {
                fault!(
                    Input,
                    "there is no column {wanted:?} for the {role}; the header has {names:?}"
                )
            });
        }
        let taken: Vec<_> =
            options.columns.iter().filter_map(|(_, wanted)| chosen(wanted)).collect();
        let rank = |column: usize| {
            self.names[column]
                .role(vocabulary)
                .filter(|&(other, _)| other == role)
                .map(|(_, rank)| (rank, column))
        };
        let mut found: Vec<_> = (0..self.names.len())
            .filter(|column| !taken.contains(column))
            .filter_map(rank)
            .collect();
        found.sort_unstable();
        if let [(first, a), (second, b), ..] = found[..]
            && first == second
            && role != "id"
        {
            let message = format!(
                "both {} and {} could be the {role}: choose with --column {role}=NAME",
                quote(title(a)),
                quote(title(b))
            );
            return Err(self.fault(self.header.unwrap_or(0), message));
        }
        Ok(found.first().map(|&(_, column)| column))
    }

    /// The columns that hold only numbers and missing values in the first rows.
    pub fn numeric_columns(&self) -> Vec<usize> {
        let sample = &self.rows[..self.rows.len().min(20)];
        let width = sample.first().map_or(0, |&row| self.cells.width(row));
        let numeric = |&column: &usize| {
            let cells = || {
                sample
                    .iter()
                    .map(|&row| self.cells.get(row, column))
                    .filter(|cell| !numbers::is_missing(cell))
            };
            let count = cells().filter(|cell| numbers::is_number(cell)).count();
            count > 0 && 2 * count >= cells().count()
        };
        (0..width).filter(numeric).collect()
    }

    /// The numbers of a column, NaN where missing, and the unit that it or its cells state.
    pub fn numbers(
        &mut self,
        column: usize,
        role: &str,
        required: bool,
    ) -> Result<(Vec<f64>, Option<Unit>)> {
        let name = self.names.get(column);
        let mut unit = name.and_then(|name| name.unit);
        let mut values = Vec::with_capacity(self.rows.len());
        let length = is_length(role);
        // Cells such as 100' say nothing of the unit of the others. They are in metres at first.
        let mut marked = Vec::new();
        for &row in &self.rows {
            let cell = self.cells.get(row, column);
            if length
                && !cell.ends_with(|c: char| c.is_ascii_digit())
                && let Some(metres) = numbers::feet_and_inches(cell, self.mark)
            {
                marked.push(values.len());
                values.push(metres);
                continue;
            }
            let (number, own) = numbers::split_unit(cell);
            if own.is_some_and(|own| *unit.get_or_insert(own) != own) {
                return Err(self.fault(
                    row,
                    format!("the {role} {} is in another unit than the rest", quote(cell)),
                ));
            }
            values.push(match numbers::parse(number, self.mark) {
                Some(value) => value,
                None if !required && numbers::is_missing(cell) => f64::NAN,
                None if cell.is_empty() => {
                    return Err(self.fault(row, format!("the {role} is missing")));
                }
                None => {
                    return Err(
                        self.fault(row, format!("the {role} {} is not a number", quote(cell)))
                    );
                }
            });
        }
        if let Some(remark) =
            name.and_then(|name| name.remark.as_ref()).filter(|_| length && unit.is_none())
        {
            self.warnings.push(format!("({remark}) after the {role} is not a known unit; give --distance-unit or --elevation-unit unless it is metres"));
        }
        if length && unit.is_none() {
            unit = self.stated_unit(column, role)?;
        }
        if unit.is_none() && marked.len() == values.iter().filter(|value| !value.is_nan()).count() {
            unit = marked.first().map(|_| Unit::Foot);
        }
        for index in marked {
            values[index] /= unit.map_or(1.0, Unit::metres);
        }
        self.check_stations(column, unit)?;
        Ok((values, unit))
    }

    /// Survey stations have two digits after the plus in feet, and mostly three in metres.
    fn check_stations(&mut self, column: usize, unit: Option<Unit>) -> Result<()> {
        let digits = |&row: &usize| Some((row, numbers::station(self.cells.get(row, column))?.1));
        let Some((_, first)) = self.rows.iter().take(20).find_map(digits) else { return Ok(()) };
        if let Some((row, _)) =
            self.rows.iter().filter_map(digits).find(|&(_, digits)| digits != first)
        {
            return Err(
                self.fault(row, "the stations differ in their number of digits after the plus")
            );
        }
        if first == 2 && unit.is_none() {
            self.warnings.push("stations such as 12+34 are often in feet, but the table states no unit; give --distance-unit and --elevation-unit unless they are metres".into());
        }
        Ok(())
    }
}
