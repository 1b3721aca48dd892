//! `verify`: the methods for one program and a claim, cheapest first.

use crate::symbolic::trace::trace;
use std::collections::BTreeSet;

use super::explorer::{Detail, Stuck};

use super::session::Session;
use super::trial::Effort;
use super::walk::{close, goal_of};
use crate::claims::Statement;
use crate::proofs::kernel::{Aim, Attempt, Conclusion, End};
use crate::proofs::{Proof, Reason, Unknown, Verdict};
use crate::semantics::Line;
use crate::symbolic::{Facts, Formula};

/// What summaries alone made of a goal.
#[derive(Default)]
struct Survey {
    /// Conditions on the inputs under which a path seems to break the claim.
    doubts: Vec<Formula>,
    /// Whether every path was followed to its end.
    complete: bool,
    halts: bool,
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
        match self.test(Effort::THOROUGH).or_else(|| self.follow_suspicions()) {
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
            let survey = self.survey(&mut direct, end);
            if survey.complete && survey.doubts.is_empty() {
                may_halt &= survey.halts || end.watched;
                attempt = direct;
                continue;
            }
            trace!(1, "summaries leave {:?}, complete: {}", survey.doubts, survey.complete);
            let watches = attempt.open_goals() > 1;
            if let Some(found) = self.solve_for_counterexample(&survey.doubts, survey.complete && !watches) {
                return Ok(Verdict::Refuted(Box::new(found)));
            }
            let leaf = &mut |attempt: &mut Attempt<'k>, _: &_| self.conclude_path(attempt, end);
            // Where the summaries are exact but too hard to compare with the claim, an invariant in
            // the claim's own terms may do.
            self.finish(&mut attempt, 0, end, leaf)
                .or_else(|stuck| match stuck {
                    Stuck::Rejected(_) | Stuck::Paths if !self.outer_loops().is_empty() => self
                        .finish_with_cuts(&mut attempt, 0, end, self.outer_loops(), leaf)
                        .map_err(|again| if stuck == Stuck::Paths { stuck } else { again }),
                    stuck => Err(stuck),
                })
                .or_else(|stuck| match self.word_loops() {
                    Some(heads) => {
                        self.finish_with_cuts(&mut attempt, 0, end, heads, leaf).map_err(|_| stuck)
                    }
                    None => Err(stuck),
                })?;
        }
        let proof = Proof {
            theorem: attempt.into_theorem()?,
            notes: self.proof_notes(),
            warnings: self.vacuities(may_halt),
        };
        Ok(Verdict::Proved(Box::new(proof)))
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
        let inside = |head: Line, outer: &super::flow::Loop| outer.head != head && outer.contains(head);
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
        let mut survey = Survey::default();
        let Ok(explorer) = self.explorer(0) else { return survey };
        let mut cuts = BTreeSet::new();
        if explorer.add_cuts(attempt, &mut cuts).is_err() {
            return survey;
        }
        let walked = explorer.walk_to(attempt, &cuts, &mut |attempt, _| {
            if explorer.run_of(attempt)?.line.is_some_and(|line| cuts.contains(&line)) {
                attempt.give_up();
                return Ok(());
            }
            survey.halts |= explorer.run_of(attempt)?.line.is_some();
            if self.conclude_path(attempt, end).is_err() {
                let doubt = Formula::and([
                    goal_of(attempt)?.facts.formula(),
                    self.condition(attempt, end)?.negated(),
                ]);
                survey.doubts.push(doubt);
                attempt.give_up();
            }
            if survey.doubts.len() > 16 { Err(Stuck::Paths) } else { Ok(()) }
        });
        survey.complete =
            walked.is_ok() && cuts.is_empty() && survey.doubts.iter().all(Formula::is_of_inputs);
        survey.doubts.retain(Formula::is_of_inputs);
        survey
    }

    /// What must hold at the end of a path.
    fn condition(&self, attempt: &Attempt, end: &End) -> Result<Formula, Stuck> {
        let run = goal_of(attempt)?.run(0)?;
        Ok(if run.line.is_some() { run.state.formula(&end.ensures) } else { end.halts.negated() })
    }

    fn conclude_path(&self, attempt: &mut Attempt<'k>, end: &End) -> Result<(), Stuck> {
        close(attempt).or_else(|_| self.close_by_induction(attempt, &self.condition(attempt, end)?))
    }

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

    fn explain(&self, stuck: &Stuck, reason: Reason) -> Unknown {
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
        Unknown { notes: self.all_notes(), ..unknown }
    }
}
