//! The algebra of words. A word is a natural, so these are more normal forms and axioms over the
//! integers, and no solver needs a theory of sequences.

mod axioms;
mod equations;
mod functions;
mod split;
#[cfg(test)]
mod tests;
mod word;

pub(super) use axioms::{bounds, properties};
pub(super) use equations::{natural, zero};
pub(super) use functions::apply;
pub(super) use split::{hides_split, split};
pub use word::Word;
