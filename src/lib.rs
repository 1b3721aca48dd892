//! A model checker and equivalence prover for the languages of computability courses.

pub mod claims;
pub mod cli;
pub mod proofs;
mod report;
pub mod semantics;
pub mod symbolic;
pub mod syntax;
pub mod testing;
pub mod translate;
