//! Bounded model checking: the claim for all inputs, on runs of at most some number of steps.
//!
//! A proof or a refutation goes through the kernel as usual. The verdict `bounded` is no theorem: it
//! rests on the unrolling and the prover.

mod breach;
mod exhaust;
mod probe;
#[cfg(test)]
mod tests;

use super::kernel::Theorem;
use super::search::{Effort, Session, ascending, scattered};
use super::{Failure, Proof, Reason, Unknown, Verdict};
use crate::claims::Ending;
use crate::semantics::Int;
use crate::symbolic::Paths;
use breach::{Finding, Search, Seek};
use probe::{Probe, probe};

/// How many instructions may be executed symbolically, for a bound and as a last resort.
const FUEL: usize = 400_000;
const LAST_FUEL: usize = 5_000;
const LAST_BOUND: u64 = 4096;
/// The depth doubles from this one.
const FIRST_DEPTH: u64 = 16;
/// Inputs are tested first, each for at most this many steps.
const TESTS: usize = 100;
const TEST_STEPS: u64 = 10_000;

/// What has been found so far.
#[derive(Default)]
struct Progress {
    /// No run of at most this many steps breaks the claim.
    safe: Option<u64>,
    /// Whether some input is known to run for longer than the bound.
    has_longer: bool,
}

pub fn decide(session: &Session, bound: u64) -> Verdict {
    let (kernel, mut progress) = (session.kernel, Progress::default());
    let length = kernel.machines()[0].inputs.len();
    for inputs in ascending(length).take(TESTS).chain(scattered(length, 20).take(TESTS)) {
        match probe(kernel, &inputs, bound.min(TEST_STEPS)) {
            Probe::Breaks => match refutation(session, &inputs) {
                Some(verdict) => return verdict,
                None => break,
            },
            Probe::Longer => progress.has_longer |= bound <= TEST_STEPS,
            Probe::Fine => {}
        }
    }
    if let Some(verdict) =
        deepen(session, Search { kernel, paths: Paths::Apart, fuel: FUEL }, bound, &mut progress)
    {
        return verdict;
    }
    // With too many paths to follow, the whole claim is often easier than its bounded part.
    let unbounded = match super::unbounded(session) {
        Verdict::Proved(_) if progress.has_longer => return Verdict::Bounded { steps: bound },
        Verdict::Refuted(found) if !is_within(&found.failure, bound) => {
            progress.has_longer = true;
            Verdict::Refuted(found)
        }
        unknown @ Verdict::Unknown(_) => unknown,
        settled => return settled,
    };
    let merged = Search { kernel, paths: Paths::Merged, fuel: FUEL };
    deepen(session, merged, bound, &mut progress).unwrap_or_else(|| match unbounded {
        Verdict::Unknown(Unknown { tested, .. }) => {
            let reason = if session.is_late() { Reason::Timeout } else { Reason::Undecided };
            let established =
                progress.safe.map(|steps| format!("no run of at most {steps} steps breaks the claim"));
            Verdict::Unknown(Unknown { established: Vec::from_iter(established), tested, ..reason.into() })
        }
        refuted => refuted,
    })
}

fn is_within(failure: &Failure, bound: u64) -> bool {
    let halts = |ending: &Ending| matches!(ending, Ending::Halts { steps, .. } if *steps <= bound.into());
    match failure {
        Failure::Clause { ending, .. } => halts(ending),
        Failure::Invariant { steps, .. } => *steps <= bound.into(),
        Failure::Differ(endings) => endings.iter().all(halts),
    }
}

/// For a claim that the search has left open: a counterexample with a short run, or a proof if the runs
/// are all short or few.
pub fn last_resort(session: &Session) -> Option<Verdict> {
    match exhaust::every_input(session.kernel) {
        Some(Ok(theorem)) => return Some(proved(session, theorem)),
        Some(Err(inputs)) => return refutation(session, &inputs),
        None => {}
    }
    let search = Search { kernel: session.kernel, paths: Paths::Apart, fuel: LAST_FUEL };
    deepen(session, search, LAST_BOUND, &mut Progress::default())
        .filter(|it| !matches!(it, Verdict::Bounded { .. }))
}

/// Unrolls ever further, so that a shallow fault is found even if the bound is out of reach.
fn deepen(session: &Session, search: Search, bound: u64, progress: &mut Progress) -> Option<Verdict> {
    let mut depth = progress.safe.map_or(FIRST_DEPTH, |safe| safe.saturating_mul(2).max(1));
    loop {
        // A depth just short of the bound would be nearly all the work twice.
        depth = if depth > bound / 2 { bound } else { depth };
        let seek = if depth == bound && !progress.has_longer { Seek::BreachOrLonger } else { Seek::Breach };
        match search.run(depth, seek)? {
            Finding::Breach(inputs) => return refutation(session, &search.least(inputs, depth)),
            Finding::Safe { may_be_longer: false, .. } => return proof(session, depth),
            Finding::Safe { is_longer, .. } if depth == bound => {
                progress.safe = Some(bound);
                return if is_longer || progress.has_longer {
                    Some(Verdict::Bounded { steps: bound })
                } else {
                    proof(session, depth)
                };
            }
            Finding::Safe { .. } => (progress.safe, depth) = (Some(depth), depth.saturating_mul(2)),
        }
    }
}

fn refutation(session: &Session, inputs: &[Int]) -> Option<Verdict> {
    let found = session.test(Effort::GLANCE).or_else(|| Some(session.shrunk(session.refute_at(inputs)?)))?;
    Some(Verdict::Refuted(Box::new(found)))
}

/// No run is longer than this, and none breaks the claim.
fn proof(session: &Session, depth: u64) -> Option<Verdict> {
    exhaust::every_path(session.kernel, depth).map(|theorem| proved(session, theorem))
}

fn proved(session: &Session, theorem: Theorem) -> Verdict {
    Verdict::Proved(Box::new(Proof { theorem, notes: Vec::new(), warnings: session.vacuities(true) }))
}
