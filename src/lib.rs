//! A model checker and equivalence prover for the languages of computability courses.

pub mod claims;
pub mod proofs;
pub mod semantics;
pub mod syntax;
