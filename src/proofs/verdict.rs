//! What the prover answers.

use super::kernel::Theorem;
use crate::claims::Ending;
pub use crate::claims::Failure;
use crate::semantics::{Int, Line};

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved(Box<Proof>),
    Refuted(Box<Counterexample>),
    /// No run of at most this many steps breaks the claim, but some runs are longer.
    Bounded {
        steps: u64,
    },
    Unknown(Unknown),
}

/// A theorem of the kernel, with what a reader needs to follow it.
#[derive(Clone, Debug)]
pub struct Proof {
    pub theorem: Theorem,
    pub notes: Vec<LoopNote>,
    /// Ways in which the claim holds vacuously.
    pub warnings: Vec<String>,
}

/// What was proved of one loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopNote {
    /// 0, or 1 for the second program of an equivalence.
    pub program: usize,
    pub head: Line,
    /// The loop's lines, in order.
    pub lines: Vec<Line>,
    pub kind: NoteKind,
    /// Such as `Y += X1, X1 := 0`.
    pub text: String,
    /// The loop's cost, such as `5 * X1 + 2`.
    pub steps: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Summary,
    Invariant,
    Variant,
    Divergence,
    /// The relation that holds between two programs at aligned loops.
    Alignment,
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub inputs: Vec<Int>,
    pub failure: Failure,
    /// Whether every smaller input (by sum, then from the left) is known to be no counterexample.
    pub smallest: bool,
    /// The kernel's theorem that these inputs are a counterexample.
    pub theorem: Theorem,
}

#[derive(Clone, Debug)]
pub struct Unknown {
    pub reason: Reason,
    /// What was proved on the way, a phrase each: "if it halts, the output is right".
    pub established: Vec<String>,
    /// How many inputs were run to their end without breaking the claim.
    pub tested: usize,
    /// The loops that were not understood, as (program, head, lines).
    pub loops: Vec<(usize, Line, Vec<Line>)>,
    /// What was proved of the other loops.
    pub notes: Vec<LoopNote>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("the time ran out")]
    Timeout,
    #[error("a number or a formula grew past the limits")]
    TooLarge,
    #[error("no invariant strong enough was found")]
    NoInvariant,
    #[error("no variant was found to show that the program halts")]
    NoVariant,
    #[error("no closed form was found")]
    NoClosedForm,
    #[error("the loops of the two programs could not be aligned")]
    NoAlignment,
    #[error("the solver could not decide a condition")]
    Undecided,
    #[error("the kernel rejected the proof that was found: {0}")]
    Rejected(String),
}

impl From<Reason> for Unknown {
    fn from(reason: Reason) -> Unknown {
        Unknown { reason, established: Vec::new(), tested: 0, loops: Vec::new(), notes: Vec::new() }
    }
}

/// What `infer` found: clauses that `verify` accepts, and the verdict on them.
#[derive(Clone, Debug)]
pub struct Inference {
    /// Empty unless the verdict is `Proved`.
    pub clauses: Vec<String>,
    pub verdict: Verdict,
}

/// How far a run got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    Ended(Ending),
    /// The snapshot at the step limit, or where the time or a size limit stopped the run.
    Stopped {
        reason: Stop,
        line: Line,
        values: Vec<Int>,
        steps: Int,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfSteps,
    Timeout,
    TooLarge,
}
