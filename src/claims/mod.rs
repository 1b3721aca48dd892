//! Claims: what a program is said to do, and whether a run bears that out.

mod clause;
mod judge;

pub use clause::{Claim, Clause, Statement};
pub use judge::{Breach, Ending};
