//! Numbers in every usual spelling. The decimal mark is decided once for a whole table.

use crate::dem::DecimalMark;
use crate::earth::Unit;

/// Signs that only ever group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

const MISSING: [&str; 18] = [
    "", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "n.a.", "null", "none", "nil", "nodata",
    "no data", "*", "-", "--", "\u{2013}", "\\n",
];

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A cell's number and the unit written after it.
pub(super) fn split_unit(cell: &str) -> (&str, Option<Unit>) {
    if cell.as_bytes().last().is_some_and(u8::is_ascii_digit) {
        return (cell, None);
    }
    let number = cell.trim_end_matches(char::is_alphabetic);
    if number.len() == cell.len() {
        return (cell, None);
    }
    Unit::spelled(&cell[number.len()..])
        .map_or((cell, None), |unit| (number.trim_end(), Some(unit)))
}

/// The metres in a cell such as `100'`, `65'6"` or `65 ft 6 in`.
pub(super) fn feet_and_inches(cell: &str, mark: DecimalMark) -> Option<f64> {
    const FEET: [&str; 4] = ["'", "\u{2032}", "\u{2019}", "ft"];
    const INCHES: [&str; 5] = ["\"", "\u{2033}", "\u{201d}", "''", "in"];
    let number = |text: &str| parse(text.trim(), mark).filter(|value| value.is_sign_positive());
    let (feet, inches) = match INCHES.iter().find_map(|sign| cell.strip_suffix(sign)) {
        Some(rest) => FEET.iter().find_map(|sign| rest.split_once(sign))?,
        // `ft` alone is a unit like any other.
        None => (FEET[..3].iter().find_map(|sign| cell.strip_suffix(sign))?, "0"),
    };
    let inches = number(inches.trim_start_matches([' ', '-']))?;
    Some((number(feet)? + inches / 12.0) * Unit::Foot.metres())
}

/// A survey station such as `12+34.5` or `K1+234` as a plain number, and its digits after the plus.
pub(super) fn station(cell: &str) -> Option<(String, usize)> {
    let (before, after) = cell.split_once('+')?;
    let before = before.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.').trim();
    let hundreds = before.strip_prefix('-').unwrap_or(before);
    let after = after.trim_start();
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    let plain = !hundreds.is_empty() && hundreds.bytes().all(|byte| byte.is_ascii_digit());
    (plain && (2..=3).contains(&digits) && !after.contains('+'))
        .then(|| (format!("0{hundreds}{after}"), digits))
        .map(|(number, digits)| {
            (if before.starts_with('-') { format!("-{number}") } else { number }, digits)
        })
}

/// The value of `cell` if `mark` is its decimal mark and the other sign groups its digits.
pub(super) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let (mark, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    if (mark == '.' || !cell.contains('.'))
        && cell.ends_with(|c: char| c.is_ascii_digit())
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    if let Some((number, _)) = station(cell) {
        return number.replace(mark, ".").parse().ok().filter(|_| !number.contains(other));
    }
    let plain_sign = |c: char| match c {
        '\u{2212}' | '\u{2013}' => '-',
        // The full-width forms of East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    let bare = cell.trim_start_matches('\'').trim_matches(['°', '$', '€', '£', '¥']).trim();
    let cell: String = bare.chars().map(plain_sign).collect();
    let (mantissa, exponent) = cell.split_once(['e', 'E', 'd', 'D']).unwrap_or((&cell, "0"));
    let (sign, digits) = mantissa.split_at(usize::from(mantissa.starts_with(['-', '+'])));
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| c == other || SPACERS.contains(&c)).collect();
    let grouped = match groups[..] {
        [_] => true,
        // Indian grouping has pairs before the last three digits.
        [first, ref middle @ .., last] => {
            let even = |size: usize| middle.iter().all(|group| group.len() == size);
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && (even(3) || even(2))
        }
        [] => false,
    };
    let plain =
        groups.iter().chain([&fraction]).all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
    (grouped && plain)
        .then(|| format!("{sign}{}.{fraction}e{exponent}", groups.concat()).parse().ok())
        .flatten()
}

/// Whether `cell` is meant as a number. That includes an exact distance, `p/q`.
pub(super) fn is_number(cell: &str) -> bool {
    let marks = [DecimalMark::Point, DecimalMark::Comma];
    let number = split_unit(cell).0;
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    number.trim_start_matches('-').split_once('/').is_some_and(|(p, q)| digits(p) && digits(q))
        || marks
            .iter()
            .any(|&mark| parse(number, mark).or_else(|| feet_and_inches(cell, mark)).is_some())
}

/// What the cells seen so far say of the decimal mark. Each finding keeps its first row and cell.
#[derive(Default)]
pub(super) struct Evidence<'a> {
    point: Option<(usize, &'a str)>,
    comma: Option<(usize, &'a str)>,
    /// A cell such as `1,234` or `1.234`, which has a value either way.
    doubtful: Option<(usize, &'a str)>,
    /// Whether some cell is a whole number of three digits, and whether some has more.
    hundreds: bool,
    thousands: bool,
}

impl<'a> Evidence<'a> {
    pub fn add(&mut self, row: usize, cell: &'a str) {
        let digits = cell.trim_start_matches('-');
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            self.hundreds |= digits.len() == 3;
            self.thousands |= digits.len() > 3;
            return;
        }
        if self.point.is_some() && !cell.contains(',') {
            return;
        }
        let number = split_unit(cell).0;
        let finding = match (parse(number, DecimalMark::Point), parse(number, DecimalMark::Comma)) {
            (Some(_), None) => &mut self.point,
            (None, Some(_)) => &mut self.comma,
            (Some(a), Some(b)) if a != b => &mut self.doubtful,
            _ => return,
        };
        finding.get_or_insert((row, cell));
    }

    /// The decimal mark, or the row that leaves it open and why.
    pub fn mark(&self, separator: u8) -> Result<DecimalMark, (usize, String)> {
        match (self.point, self.comma, self.doubtful) {
            (Some((a, point)), Some((b, comma)), _) => Err((
                a.max(b),
                format!("{point:?} has a decimal point but {comma:?} a decimal comma"),
            )),
            (None, Some(_), _) => Ok(DecimalMark::Comma),
            // Whoever groups digits does so in every number that is long enough.
            (None, None, Some((_, cell))) if self.thousands => {
                Ok(if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point })
            }
            (None, None, Some((row, cell)))
                if cell.contains(',')
                    || separator == b';'
                    || (separator != b',' && self.hundreds) =>
            {
                Err((row, format!("{cell:?} may be a decimal or a number of thousands")))
            }
            _ => Ok(DecimalMark::Point),
        }
    }
}
