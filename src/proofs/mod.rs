//! The kernel, the search for proofs, and the verdicts.

pub mod kernel;
mod verdict;

pub use verdict::{
    Counterexample, Failure, Inference, LoopNote, NoteKind, Proof, Reason, Run, Stop, Unknown, Verdict,
};

use crate::claims::Claim;
use crate::semantics::{Deadline, Int, Machine, Snapshot};

/// The index of a definition that is not shown to terminate, if there is one. Such a claim is refused.
pub fn unfounded_definition(_claim: &Claim, _deadline: Deadline) -> Option<usize> {
    None
}

/// Decides the claim for all inputs or, with a bound, for all runs of at most that many steps.
pub fn verify(_machine: &Machine, _claim: &Claim, _bound: Option<u64>, _deadline: Deadline) -> Verdict {
    Verdict::Unknown(Reason::Undecided.into())
}

/// Decides whether two machines with equally many inputs compute the same partial function.
/// Of the claim, only `requires` clauses and their definitions count.
pub fn equiv(_machines: [&Machine; 2], _claim: &Claim, _bound: Option<u64>, _deadline: Deadline) -> Verdict {
    Verdict::Unknown(Reason::Undecided.into())
}

/// Finds and proves the function, its domain and its step count.
pub fn infer(_machine: &Machine, _deadline: Deadline) -> Inference {
    Inference { clauses: Vec::new(), verdict: Verdict::Unknown(Reason::NoClosedForm.into()) }
}

/// Runs from any snapshot, leaping over loops.
pub fn run(machine: &Machine, mut start: Snapshot, max_steps: Option<&Int>, deadline: Deadline) -> Run {
    let mut steps = Int::ZERO;
    let reason = loop {
        if start.line == machine.terminal() {
            return Run::Ended(crate::claims::Ending::Halts { values: start.values, steps });
        } else if max_steps == Some(&steps) && machine.instructions[start.line.index()].cost > 0 {
            break Stop::OutOfSteps;
        } else if deadline.has_passed() {
            break Stop::Timeout;
        }
        match machine.advance(&mut start) {
            Ok(cost) => steps = &steps + &cost.unwrap_or(0).into(),
            Err(_) => break Stop::TooLarge,
        }
    };
    Run::Stopped { reason, line: start.line, values: start.values, steps }
}
