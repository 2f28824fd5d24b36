//! The rows of a table that meet a condition.

use super::layout::Table;
use crate::error::Result;
use crate::formats::choice::Choice;
use crate::formats::collection::retain;
use crate::formats::condition::{self, Dialect, Records};
use serde_json::Value;

impl Records for Table {
    fn count(&self) -> usize {
        self.rows.len()
    }

    fn fields(&self) -> Vec<&str> {
        (0..self.names.len()).map(|column| self.title(column)).collect()
    }

    fn values(&self, field: &str) -> Vec<Value> {
        let column = self.fields().iter().position(|&title| title == field).unwrap_or_default();
        self.rows.iter().map(|&row| self.cells.get(row, column).into()).collect()
    }

    fn fid(&self, record: usize) -> i64 {
        record as i64 + 1
    }

    fn dialect(&self) -> Dialect {
        Dialect::Ogr
    }
}

impl Table {
    pub fn select(&mut self, choice: &Choice) -> Result<()> {
        let mut warnings = Vec::new();
        let kept = condition::select(&choice.conditions, self, &mut warnings)?;
        retain(&mut self.rows, &kept);
        self.warnings.append(&mut warnings);
        Ok(())
    }
}
