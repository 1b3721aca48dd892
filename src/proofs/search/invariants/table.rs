//! The samples of one cut as a table, with a column for any term.

use super::samples::Sample;
use crate::semantics::{Definition, Int};
use crate::symbolic::{Formula, Term};

/// Relations are fitted to this many samples, and then tried on all.
pub const ROWS: usize = 160;

/// A term, and its value on each sample.
#[derive(Clone)]
pub struct Feature {
    pub term: Term,
    pub values: Vec<Int>,
}

/// Some of the samples of one cut.
pub struct Table<'a> {
    pub rows: Vec<&'a Sample>,
    pub definitions: &'a [Definition],
}

impl Table<'_> {
    pub fn feature(&self, term: &Term) -> Option<Feature> {
        let values = self.rows.iter().take(ROWS).map(|row| row.value(term, self.definitions));
        Some(Feature { term: term.clone(), values: values.collect::<Option<_>>()? })
    }

    /// The bound without its constant, if it is only the rows that were fitted that keep off 0.
    pub fn loosened(&self, bound: Formula) -> Formula {
        match &bound {
            Formula::Natural(term) if term.offset().is_negative() && !self.bears_out(&bound) => {
                Formula::natural(&term.plus(-&term.offset()))
            }
            _ => bound,
        }
    }

    pub fn bears_out(&self, formula: &Formula) -> bool {
        self.rows.iter().all(|row| row.holds(formula, self.definitions) == Some(true))
    }
}
