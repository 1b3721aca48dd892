//! The search for proofs and counterexamples. Nothing here is trusted: it only proposes rules to the kernel.

mod align;
mod confirm;
mod deep;
mod definitions;
mod describe;
mod equiv;
mod explorer;
mod finish;
mod fit;
mod flow;
mod induction;
mod infer;
mod inputs;
mod invariants;
mod laws;
mod leap;
mod notes;
mod phrase;
mod recognise;
mod remarks;
mod run;
mod session;
mod span;
mod summary;
#[cfg(test)]
mod tests;
mod trial;
mod verify;
mod walk;
mod words;

pub use definitions::admit_all;
pub use explorer::Detail;
pub use infer::infer;
pub use inputs::{ascending, of_model, scattered};
pub use run::run;
pub use session::Session;
pub use trial::Effort;
