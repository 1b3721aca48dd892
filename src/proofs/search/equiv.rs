//! `equiv`: the methods for two programs, cheapest first.

use super::align::{Misfit, Pace, Stamina};
use super::deep::Doubts;
use super::describe::Description;
use super::explorer::{Detail, Stuck};
use super::session::Session;
use super::trial::Effort;
use super::walk::{Route, close, goal_of};
use crate::proofs::kernel::{Attempt, Conclusion, Goal, Rejection, Theorem};
use crate::proofs::{Counterexample, Proof, Reason, Unknown, Verdict};
use crate::symbolic::trace::trace;
use crate::symbolic::{Formula, Symbol};

/// Through both programs' summaries.
const MAX_PATHS: usize = 200;
/// In instructions.
const LONG: usize = 400;

fn refuted(found: Counterexample) -> Verdict {
    Verdict::Refuted(Box::new(found))
}

impl<'k> Session<'k> {
    pub fn equiv(&self) -> Verdict {
        let refute = |effort| self.test(effort).map(refuted);
        if let Some(verdict) = refute(Effort::GLANCE) {
            return verdict;
        }
        let misfit = match self.align(Pace::Fine, Stamina::Brief) {
            Ok(theorem) => return self.agreed(theorem),
            Err(misfit) => misfit,
        };
        // On long programs the other methods are slow, and a failed alignment most likely means a slip.
        let is_long = self.kernel.machines().iter().any(|machine| machine.instructions.len() > LONG);
        let align = |pace, stamina| self.align(pace, stamina).ok().map(|theorem| self.agreed(theorem));
        is_long
            .then(|| refute(Effort::THOROUGH))
            .flatten()
            .or_else(|| self.compare_summaries())
            .or_else(|| align(Pace::Coarse, Stamina::Brief))
            .or_else(|| Session::new(self.kernel, Detail::Named).compare_named())
            .or_else(|| align(Pace::Sampled, Stamina::Brief))
            .or_else(|| if is_long { None } else { refute(Effort::THOROUGH) })
            .or_else(|| self.agree_on_a_description().map(|theorem| self.agreed(theorem)))
            .or_else(|| align(Pace::Fine, Stamina::Full))
            .or_else(|| refute(Effort::REMOTE))
            .unwrap_or_else(|| Verdict::Unknown(self.explain_misfit(&misfit)))
    }

    fn agreed(&self, theorem: Theorem) -> Verdict {
        Verdict::Proved(Box::new(Proof { theorem, notes: self.loop_notes(), warnings: self.vacuities(true) }))
    }

    /// A proof by summaries alone, or a counterexample that solves the condition of a path.
    fn compare_summaries(&self) -> Option<Verdict> {
        let mut attempt = self.kernel.conclude(Conclusion::Holds).ok()?;
        let mut doubts = Doubts::default();
        let walked = self.walk_both(&mut attempt, &mut |attempt| {
            if close(attempt).is_err() {
                let failure = self.disagreement(goal_of(attempt)?)?;
                doubts.add(attempt, failure)?;
            }
            Ok(())
        });
        doubts.has_gaps |= walked.is_err();
        match attempt.into_theorem().ok().or_else(|| walked.ok().and_then(|()| self.agree_by_laws())) {
            Some(theorem) => Some(self.agreed(theorem)),
            None => self.solve_for_counterexample(&doubts).map(refuted),
        }
    }

    /// For summaries that are equal by a law, such as `a ^ m * a ^ n` and `a ^ (m + n)`.
    fn agree_by_laws(&self) -> Option<Theorem> {
        let mut attempt = self.kernel.conclude(Conclusion::Holds).ok()?;
        let walked = self.walk_both(&mut attempt, &mut |attempt| {
            let agreement = self.disagreement(goal_of(attempt)?)?.negated();
            close(attempt).or_else(|_| self.close_by_induction(attempt, &agreement))
        });
        walked.ok().and_then(|()| attempt.into_theorem().ok())
    }

    /// Takes both programs to their ends by summaries, and hands each goal to `leaf`.
    fn walk_both(
        &self,
        attempt: &mut Attempt<'k>,
        leaf: &mut dyn FnMut(&mut Attempt<'k>) -> Result<(), Stuck>,
    ) -> Result<(), Stuck> {
        let (first, second, mut paths) = (self.explorer(0)?, self.explorer(1)?, 0);
        let route = Route { stops: &|_| false, enters: false, max_paths: MAX_PATHS };
        first.walk(attempt, route, &mut |attempt, _| {
            second.walk(attempt, route, &mut |attempt, _| {
                leaf(attempt)?;
                paths += 1;
                if paths > MAX_PATHS { Err(Stuck::Paths) } else { Ok(()) }
            })
        })
    }

    /// For loops that compute one function in different ways, or in another order.
    fn compare_named(&self) -> Option<Verdict> {
        self.compare_summaries().or_else(|| Some(self.agreed(self.align(Pace::Coarse, Stamina::Brief).ok()?)))
    }

    /// That the programs differ at the end of this path.
    fn disagreement(&self, goal: &Goal) -> Result<Formula, Rejection> {
        let output = |program: usize| {
            let (run, machine) = (goal.run(program)?, self.kernel.machines()[program]);
            Ok::<_, Rejection>(run.line.map(|_| run.state.get(Symbol::Var(machine.output))))
        };
        let outputs = output(0)?.zip(output(1)?);
        Ok(outputs.map_or(Formula::TRUE, |(first, second)| first.equals(&second).negated()))
    }

    /// For different algorithms: a closed form that is guessed from either program, and proved of both.
    fn agree_on_a_description(&self) -> Option<Theorem> {
        let mut tried = Vec::new();
        let guesses =
            (0..2).filter_map(|program| self.explorer(program).ok()).flat_map(|it| it.descriptions());
        for description in guesses.take_while(|_| !self.is_late()) {
            if tried.contains(&description) {
                continue;
            }
            let (mut attempt, notes) =
                (self.kernel.conclude(Conclusion::Holds).ok()?, self.notes.borrow().len());
            match self.describe(&mut attempt, &description, 0) {
                Ok(()) => return attempt.into_theorem().ok(),
                Err(stuck) => trace!(1, "not both are {description:?}: {stuck:?}"),
            }
            self.notes.borrow_mut().truncate(notes);
            tried.push(description);
        }
        None
    }

    /// Takes the programs from this one on to their ends, and closes the goal.
    fn describe(
        &self,
        attempt: &mut Attempt<'k>,
        description: &Description,
        program: usize,
    ) -> Result<(), Stuck> {
        let Some(machine) = self.kernel.machines().get(program) else { return close(attempt) };
        if self.explorer(program)?.follows(&goal_of(attempt)?.facts, &Formula::FALSE) {
            return close(attempt);
        }
        self.finish(attempt, program, &description.end(machine), &mut |attempt, _| {
            self.describe(attempt, description, program + 1)
        })
    }

    fn explain_misfit(&self, misfit: &Misfit) -> Unknown {
        let around = |program: usize| {
            let found = self.explorer(program).ok()?.flow.loop_around(misfit.lines[program]?)?;
            Some((program, found.head, found.lines.clone()))
        };
        let loops: Vec<_> = (0..2).filter_map(around).collect();
        let reason = match self.reason(&misfit.stuck) {
            Reason::TooLarge if misfit.stuck != Stuck::Paths => Reason::TooLarge,
            Reason::Timeout => Reason::Timeout,
            _ if self.explorer(0).is_ok() && self.explorer(1).is_ok() => Reason::NoAlignment,
            reason => reason,
        };
        Unknown { tested: self.tested.get(), loops, notes: self.loop_notes(), ..reason.into() }
    }
}
