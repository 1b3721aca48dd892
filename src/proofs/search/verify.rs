//! `verify`: the methods for one program and a claim, cheapest first.

use std::collections::BTreeSet;

use super::deep::Doubts;
use super::explorer::{Detail, Stuck};
use super::flow::Loop;
use super::session::Session;
use super::trial::Effort;
use super::walk::{close, goal_of};
use crate::proofs::kernel::{Aim, Attempt, Conclusion, End};
use crate::proofs::{Proof, Verdict};
use crate::semantics::Line;
use crate::symbolic::Formula;
use crate::symbolic::trace::trace;

/// What summaries alone made of a goal.
struct Survey {
    doubts: Doubts,
    /// Whether the run halts on some path.
    halts: bool,
    /// The heads of the loops that have no summary.
    cuts: BTreeSet<Line>,
}

impl<'k> Session<'k> {
    pub fn verify(&self) -> Verdict {
        if let Some(found) = self.test(Effort::GLANCE) {
            return Verdict::Refuted(Box::new(found));
        }
        trace!(1, "{} inputs pass", self.tested.get());
        let compact = |stuck| match stuck {
            Stuck::Paths => Session::new(self.kernel, Detail::Joined).prove().map_err(|_| stuck),
            stuck => Err(stuck),
        };
        let stuck = match self.prove().or_else(compact) {
            Ok(verdict) => return verdict,
            Err(stuck) => stuck,
        };
        trace!(1, "stuck: {stuck:?}");
        let reason = self.reason(&stuck);
        let found = self.test(Effort::THOROUGH).or_else(|| self.follow_suspicions());
        match found.or_else(|| self.test(Effort::REMOTE)) {
            Some(found) => Verdict::Refuted(Box::new(found)),
            None => Verdict::Unknown(self.explain(&stuck, reason)),
        }
    }

    /// A proof, or a counterexample that the failure of a proof points to.
    pub fn prove(&self) -> Result<Verdict, Stuck> {
        let (mut attempt, mut may_halt) = (self.kernel.conclude(Conclusion::Holds)?, true);
        while let Some(Aim::End(end)) = attempt.goal().map(|goal| goal.aim.clone()).as_deref() {
            if let Some(crossed) = self.over_tape(&attempt, end) {
                attempt = crossed;
                continue;
            }
            let mut direct = attempt.clone();
            let mut survey = self.survey(&mut direct, end);
            if survey.doubts.is_empty() {
                may_halt &= survey.halts || end.watched;
                attempt = direct;
                continue;
            }
            trace!(1, "summaries leave {:?}", survey.doubts);
            survey.doubts.has_gaps |= attempt.open_goals() > 1;
            if let Some(found) = self.solve_for_counterexample(&survey.doubts) {
                return Ok(Verdict::Refuted(Box::new(found)));
            }
            self.with_invariants(&mut attempt, end, survey.cuts)?;
        }
        let proof = Proof {
            theorem: attempt.into_theorem()?,
            notes: self.proof_notes(),
            warnings: self.vacuities(may_halt),
        };
        Ok(Verdict::Proved(Box::new(proof)))
    }

    /// Closes the first goal with invariants at these cuts, or failing that at others too.
    fn with_invariants(
        &self,
        attempt: &mut Attempt<'k>,
        end: &End,
        mut cuts: BTreeSet<Line>,
    ) -> Result<(), Stuck> {
        let leaf = &mut |attempt: &mut Attempt<'k>, _: &_| self.conclude_path(attempt, end);
        cuts.extend(self.watched_loops(0, end));
        let Err(mut stuck) = self.finish_with_cuts(attempt, 0, end, cuts, leaf) else { return Ok(()) };
        // Where the summaries are exact but too hard to compare with the claim, an invariant in the
        // claim's own terms may do.
        if matches!(stuck, Stuck::Rejected(_) | Stuck::Paths) && !self.outer_loops().is_empty() {
            match self.finish_with_cuts(attempt, 0, end, self.outer_loops(), leaf) {
                Err(again) if stuck != Stuck::Paths => stuck = again,
                Err(_) => {}
                Ok(()) => return Ok(()),
            }
        }
        match self.word_loops() {
            Some(heads) => self.finish_with_cuts(attempt, 0, end, heads, leaf).map_err(|_| stuck),
            None => Err(stuck),
        }
    }

    /// The attempt without its first goal, if the shapes of a tape settle that.
    fn over_tape(&self, attempt: &Attempt<'k>, end: &End) -> Option<Attempt<'k>> {
        let (rule, notes) = self.explorer(0).ok().filter(|_| !end.watched)?.across_tape()?;
        let mut attempt = attempt.clone();
        attempt.apply(rule).ok()?;
        self.conclude_path(&mut attempt, end).ok()?;
        self.notes.borrow_mut().extend(notes);
        Some(attempt)
    }

    /// The heads of the outermost loops that have others inside.
    fn outer_loops(&self) -> BTreeSet<Line> {
        let loops = self.explorer(0).map_or(&[][..], |explorer| explorer.flow.loops());
        let inside = |head: Line, outer: &Loop| outer.head != head && outer.contains(head);
        let outermost = || loops.iter().filter(|it| !loops.iter().any(|outer| inside(it.head, outer)));
        let nests: BTreeSet<Line> = outermost()
            .filter(|it| loops.iter().any(|inner| inside(inner.head, it)))
            .map(|it| it.head)
            .collect();
        if nests.is_empty() { outermost().map(|it| it.head).collect() } else { nests }
    }

    /// The heads of all loops, if the program is about words and some of them are nested. Those are the
    /// states of an automaton, each with an invariant of its own.
    fn word_loops(&self) -> Option<BTreeSet<Line>> {
        self.kernel.machines()[0].alphabet.as_ref()?;
        let heads = self.explorer(0).ok()?.flow.loops().iter().map(|found| found.head).collect();
        Some(heads).filter(|heads| *heads != self.outer_loops())
    }

    fn survey(&self, attempt: &mut Attempt<'k>, end: &End) -> Survey {
        let (mut doubts, mut halts, mut cuts) = (Doubts::default(), false, BTreeSet::new());
        let walked = self.explorer(0).and_then(|explorer| {
            explorer.add_cuts(attempt, &mut cuts)?;
            explorer.walk_to(attempt, &cuts, &mut |attempt, _| {
                let line = explorer.run_of(attempt)?.line;
                if line.is_some_and(|line| cuts.contains(&line)) {
                    attempt.give_up();
                    return Ok(());
                }
                halts |= line.is_some();
                self.conclude_path(attempt, end).or_else(|_| {
                    let failure = self.condition(attempt, end)?.negated();
                    doubts.add(attempt, failure)
                })
            })
        });
        doubts.has_gaps |= walked.is_err() || !cuts.is_empty();
        Survey { doubts, halts, cuts }
    }

    /// What must hold at the end of a path.
    pub(super) fn condition(&self, attempt: &Attempt, end: &End) -> Result<Formula, Stuck> {
        let run = goal_of(attempt)?.run(0)?;
        Ok(if run.line.is_some() { run.state.formula(&end.ensures) } else { end.halts.negated() })
    }

    fn conclude_path(&self, attempt: &mut Attempt<'k>, end: &End) -> Result<(), Stuck> {
        close(attempt).or_else(|_| self.close_by_induction(attempt, &self.condition(attempt, end)?))
    }
}
