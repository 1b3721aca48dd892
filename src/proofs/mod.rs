//! The kernel, the search for proofs, and the verdicts.

mod bounded;
pub mod certificate;
pub mod horn;
pub mod kernel;
mod search;
mod verdict;

pub use search::{infer, run};
pub use verdict::{
    Counterexample, Failure, Inference, LoopNote, NoteKind, Proof, Reason, Run, Stop, Unknown, Verdict,
};

use crate::claims::Claim;
use crate::semantics::{Deadline, Machine};
use kernel::Kernel;
use search::{Detail, Session, admit_all};

/// The index of a definition that is not shown to terminate, if there is one. Such a claim is refused.
pub fn unfounded_definition(claim: &Claim, deadline: Deadline) -> Option<usize> {
    admit_all(&Kernel::new(&[], claim, deadline)).err()
}

/// Decides the claim for all inputs or, with a bound, for all runs of at most that many steps.
pub fn verify(machine: &Machine, claim: &Claim, bound: Option<u64>, deadline: Deadline) -> Verdict {
    decide(&[machine], claim, bound, deadline)
}

/// Decides whether two machines with equally many inputs compute the same partial function.
/// Of the claim, only `requires` clauses and their definitions count.
pub fn equiv(machines: [&Machine; 2], claim: &Claim, bound: Option<u64>, deadline: Deadline) -> Verdict {
    decide(&machines, claim, bound, deadline)
}

fn decide(machines: &[&Machine], claim: &Claim, bound: Option<u64>, deadline: Deadline) -> Verdict {
    let kernel = Kernel::new(machines, claim, deadline);
    if admit_all(&kernel).is_err() {
        return Verdict::Unknown(Reason::Rejected("a definition is not shown to terminate".into()).into());
    }
    let session = Session::new(&kernel, if machines.len() == 1 { Detail::Readable } else { Detail::Needed });
    match bound {
        Some(bound) => bounded::decide(&session, bound),
        None => match unbounded(&session) {
            unknown @ Verdict::Unknown(_) => bounded::last_resort(&session).unwrap_or(unknown),
            verdict => verdict,
        },
    }
}

fn unbounded(session: &Session) -> Verdict {
    if session.kernel.machines().len() == 1 { session.verify() } else { session.equiv() }
}
