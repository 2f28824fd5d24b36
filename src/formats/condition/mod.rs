//! Conditions on attributes, as `ogr2ogr -where` and QGIS take them. They are evaluated here, and
//! never reach a file or a database.

mod evaluate;
mod like;
mod parse;

use crate::error::{Result, bail};
use evaluate::Evaluator;
use serde_json::Value;
use std::cmp::Ordering;

/// GDAL has SQLite evaluate a condition on a GeoPackage, and does that itself for other formats.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Dialect {
    /// `=` ignores case and `LIKE` does not. A comparison with NULL is false.
    #[default]
    Ogr,
    /// `LIKE` ignores case and `=` does not. A comparison with NULL is unknown, as is its negation.
    Sqlite,
}

#[derive(Clone)]
enum Term {
    /// An index into the names of the condition.
    Field(usize),
    Literal(Value),
    /// The value of a key in a field of OpenStreetMap tags.
    Tag(usize, String),
}

enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    Compare(Term, fn(Ordering) -> bool, Term),
    IsNull(Term),
    Like { term: Term, pattern: like::Pattern, any_case: bool },
}

pub(super) struct Condition {
    text: String,
    /// The fields that it reads.
    names: Vec<String>,
    test: Test,
}

/// The attributes of features, or the cells of a table.
pub(super) trait Records {
    fn count(&self) -> usize;
    fn fields(&self) -> Vec<&str>;
    /// The values of one of the fields, one for each record.
    fn values(&self, field: &str) -> Vec<Value>;
    /// The number that GDAL gives a record, which its SQL calls `FID`.
    fn fid(&self, record: usize) -> i64;
    fn dialect(&self) -> Dialect;
}

/// The values of the field `name`, in any case.
fn column(records: &impl Records, name: &str) -> Result<Vec<Value>> {
    let fields = records.fields();
    let exact = fields.iter().find(|&&field| field == name);
    match exact.or_else(|| fields.iter().find(|field| field.eq_ignore_ascii_case(name))) {
        Some(field) => Ok(records.values(field)),
        None if name.eq_ignore_ascii_case("fid") && records.dialect() == Dialect::Ogr => {
            Ok((0..records.count()).map(|record| records.fid(record).into()).collect())
        }
        None if fields.is_empty() => bail!(Input, "there is no field {name:?}, nor any other"),
        None => {
            let advice = match fields.contains(&"other_tags") {
                true => "; a tag in other_tags is hstore_get_value(other_tags, 'KEY')",
                false => "",
            };
            bail!(
                Input,
                "there is no field {name:?} (a text needs single quotes); the fields are: {}{advice}",
                fields.join(", ")
            )
        }
    }
}

impl Condition {
    /// Clears each of `kept` whose record does not meet it.
    fn apply(
        &self,
        records: &impl Records,
        kept: &mut [bool],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let columns = self.names.iter().map(|name| column(records, name));
        let evaluator = Evaluator::new(columns.collect::<Result<_>>()?, records.dialect());
        let mut doubtful = 0;
        for (record, kept) in kept.iter_mut().enumerate().filter(|(_, kept)| **kept) {
            let by_sql = evaluator.test(&self.test, record, None) == Some(true);
            let by_ogr = evaluator.test(&self.test, record, Some(false)) == Some(true);
            doubtful += usize::from(by_sql != by_ogr);
            *kept = if records.dialect() == Dialect::Ogr { by_ogr } else { by_sql };
        }
        if doubtful > 0 {
            let fate = match records.dialect() {
                Dialect::Ogr => "were kept, which GDAL does only before version 3.10",
                Dialect::Sqlite => "were left out, as SQL has it",
            };
            warnings.push(format!(
                "in the condition {:?}, NOT meets a NULL for {doubtful} of the features, which {fate}; settle that with IS NULL or IS NOT NULL",
                self.text
            ));
        }
        Ok(())
    }
}

/// Which of `records` meet all `conditions`. It is an error if there are some, and none does.
pub(super) fn select(
    conditions: &[Condition],
    records: &impl Records,
    warnings: &mut Vec<String>,
) -> Result<Vec<bool>> {
    let mut kept = vec![true; records.count()];
    if kept.is_empty() {
        return Ok(kept);
    }
    for condition in conditions {
        condition.apply(records, &mut kept, warnings)?;
        if !kept.contains(&true) {
            bail!(
                Input,
                "none of its {} features meets the condition {:?}",
                kept.len(),
                condition.text
            );
        }
    }
    Ok(kept)
}
