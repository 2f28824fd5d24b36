//! Whether one record meets a condition, with the rules for types and case of either dialect.

use super::{Dialect, Term, Test};
use crate::formats::tags;
use serde_json::{Number, Value};
use std::borrow::Cow;
use std::cmp::Ordering;

pub(super) struct Evaluator {
    /// For each name in the condition, its values. Each is null, a number or a text.
    columns: Vec<Vec<Value>>,
    dialect: Dialect,
}

fn text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}

/// Makes truth values 0 and 1. In GDAL a field has one type, so one text makes all its values texts.
fn settle_type(column: &mut [Value], dialect: Dialect) {
    let mixed = dialect == Dialect::Ogr && column.iter().any(Value::is_string);
    for value in column {
        match value {
            Value::Null | Value::String(_) => {}
            Value::Number(_) if !mixed => {}
            Value::Bool(truth) if !mixed => *value = u8::from(*truth).into(),
            _ => *value = value.to_string().into(),
        }
    }
}

pub(super) fn number(text: &str) -> Option<Number> {
    let text = text.trim();
    text.parse::<i64>().map(Number::from).ok().or_else(|| Number::from_f64(text.parse().ok()?))
}

/// Whole numbers are compared exactly, since ids can be too long for a float.
fn compare_numbers(a: &Number, b: &Number) -> Option<Ordering> {
    match a.as_i64().zip(b.as_i64()) {
        Some((a, b)) => Some(a.cmp(&b)),
        None => a.as_f64()?.partial_cmp(&b.as_f64()?),
    }
}

/// A text as OGR compares it: in lower case, and a date or time in one of its spellings.
fn folded(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    match lower.as_bytes() {
        [b'0'..=b'9', _, _, _, b'-' | b'/', _, _, b'-' | b'/', _, b'0'..=b'9', ..] => {
            lower.replacen('/', "-", 2).replacen('t', " ", 1)
        }
        _ => lower,
    }
}

impl Evaluator {
    pub fn new(mut columns: Vec<Vec<Value>>, dialect: Dialect) -> Self {
        for column in &mut columns {
            settle_type(column, dialect);
        }
        Self { columns, dialect }
    }

    fn value<'a>(&'a self, term: &'a Term, record: usize) -> Cow<'a, Value> {
        match term {
            Term::Field(field) => Cow::Borrowed(&self.columns[*field][record]),
            Term::Literal(value) => Cow::Borrowed(value),
            Term::Tag(field, key) => {
                Cow::Owned(tags::get(&self.columns[*field][record], key).into())
            }
        }
    }

    /// A text is read as a number. But SQLite writes a literal number as text for a field of texts,
    /// and puts other texts after all numbers.
    fn compare_mixed(&self, text: &str, other: &Number, other_term: &Term) -> Option<Ordering> {
        if self.dialect == Dialect::Sqlite && matches!(other_term, Term::Literal(_)) {
            return Some(text.cmp(&other.to_string()));
        }
        match number(text) {
            Some(own) => compare_numbers(&own, other),
            None => (self.dialect == Dialect::Sqlite).then_some(Ordering::Greater),
        }
    }

    fn compare(&self, left: &Term, right: &Term, record: usize) -> Option<Ordering> {
        match (&*self.value(left, record), &*self.value(right, record)) {
            (Value::Number(a), Value::Number(b)) => compare_numbers(a, b),
            (Value::String(a), Value::String(b)) => Some(match self.dialect {
                Dialect::Ogr => folded(a).cmp(&folded(b)),
                Dialect::Sqlite => a.cmp(b),
            }),
            (Value::String(a), Value::Number(b)) => self.compare_mixed(a, b, right),
            (Value::Number(a), Value::String(b)) => {
                self.compare_mixed(b, a, left).map(Ordering::reverse)
            }
            _ => None,
        }
    }

    /// AND if `decisive` is false, and OR if it is true.
    fn join(outcomes: impl Iterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
        let mut joined = Some(!decisive);
        for outcome in outcomes {
            joined = joined.filter(|_| outcome.is_some());
            if outcome == Some(decisive) {
                return outcome;
            }
        }
        joined
    }

    /// `None` is unknown. A comparison with NULL gives `on_null`.
    pub fn test(&self, test: &Test, record: usize, on_null: Option<bool>) -> Option<bool> {
        let inner = |test| self.test(test, record, on_null);
        match test {
            Test::All(tests) => Self::join(tests.iter().map(inner), false),
            Test::Any(tests) => Self::join(tests.iter().map(inner), true),
            Test::Not(test) => inner(test).map(|truth| !truth),
            Test::Compare(left, holds, right) => {
                self.compare(left, right, record).map(holds).or(on_null)
            }
            Test::IsNull(term) => Some(self.value(term, record).is_null()),
            Test::Like { term, pattern, any_case } => {
                let value = self.value(term, record);
                if value.is_null() {
                    return on_null;
                }
                let same = |a: char, b: char| match self.dialect {
                    _ if *any_case => a.to_lowercase().eq(b.to_lowercase()),
                    Dialect::Ogr => a == b,
                    Dialect::Sqlite => a.eq_ignore_ascii_case(&b),
                };
                Some(pattern.matches(&text(&value), same))
            }
        }
    }
}
