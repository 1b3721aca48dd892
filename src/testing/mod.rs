//! Random programs, their mutants and their inputs, and differential testing with shrinking.

mod differential;
mod inputs;
mod mutants;
mod programs;
mod random;

pub use differential::{Failure, Fault, Oracle, Plan, Summary, run_for, test};
pub use programs::Shape;
pub use random::Random;
