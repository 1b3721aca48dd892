//! What a verdict says beyond its theorem: that a claim is vacuous, or which half of it was established.

use super::explorer::Stuck;
use super::session::Session;
use super::walk::goal_of;
use crate::claims::Statement;
use crate::proofs::kernel::{Conclusion, End};
use crate::proofs::{Reason, Unknown};
use crate::symbolic::{Facts, Formula};

impl Session<'_> {
    /// Warnings for a claim that holds because it speaks of no run.
    pub fn vacuities(&self, may_halt: bool) -> Vec<String> {
        let (claim, prover) = (self.kernel.claim(), self.kernel.prover());
        let required = Facts::of(&Formula::of(&claim.requirement()));
        let ensures = claim.statements().any(|statement| matches!(statement, Statement::Ensures(_)));
        if self.tested.get() > 0 && may_halt {
            Vec::new()
        } else if prover.proves(&required, &Formula::FALSE) {
            vec!["no input satisfies `requires`, so the claim says nothing".into()]
        } else if ensures && (!may_halt || self.establishes(End::DIVERGES)) {
            vec!["the program never halts, so `ensures` says nothing".into()]
        } else {
            Vec::new()
        }
    }

    /// Whether every run on a required input can be shown to end like this. That is no theorem, since
    /// the goals are given up, but every lemma behind it has been proved.
    fn establishes(&self, end: End) -> bool {
        let Ok(mut attempt) = self.kernel.conclude(Conclusion::Holds) else { return false };
        let finished = self.finish(&mut attempt, 0, &end, &mut |attempt, _| {
            let holds =
                self.kernel.prover().proves(&goal_of(attempt)?.facts, &self.condition(attempt, &end)?);
            attempt.give_up();
            if holds { Ok(()) } else { Err(Stuck::Paths) }
        });
        finished.is_ok()
    }

    pub(super) fn explain(&self, stuck: &Stuck, reason: Reason) -> Unknown {
        let mut unknown = Unknown { tested: self.tested.get(), ..reason.into() };
        let end = End::claimed(self.kernel.claim(), self.kernel.machines()[0]);
        if end.halts != Formula::FALSE && end.ensures != Formula::TRUE {
            let partial = End { halts: Formula::FALSE, ..end.clone() };
            if matches!(stuck, Stuck::NoVariant(_)) && self.establishes(partial) {
                unknown.established.push("whenever it halts, the claim holds".into());
            } else if self.establishes(End { ensures: Formula::TRUE, ..end }) {
                unknown.established.push("it halts wherever the claim says that it does".into());
            }
        }
        if let (Stuck::Loop(line) | Stuck::NoVariant(line), Ok(explorer)) = (stuck, self.explorer(0)) {
            unknown
                .loops
                .extend(explorer.flow.loop_around(*line).map(|found| (0, found.head, found.lines.clone())));
        }
        Unknown { notes: self.loop_notes(), ..unknown }
    }
}
