//! Taking a run to its end: across summaries where they exist, and by invariants where they do not.

use std::collections::BTreeSet;

use super::explorer::{Explorer, Stuck};
use super::session::Session;
use super::walk::{Leaf, Route, Trail, goal_of};
use crate::proofs::kernel::{Attempt, End, Rule, invariant_at};
use crate::semantics::Line;
use crate::symbolic::Formula;

/// A whole program may have this many paths between its cut points.
pub const MAX_PATHS: usize = 1_500;

impl<'k> Session<'k> {
    /// Takes the program's run in the first goal to the terminal line, or shows that it never halts,
    /// and hands each goal to `leaf`. Past a loop that needs an invariant, all that is known is `end`.
    pub fn finish(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        leaf: Leaf<'_, 'k>,
    ) -> Result<(), Stuck> {
        let (machine, claim) = (self.kernel.machines()[program], self.kernel.claim());
        let watched =
            machine.lines().filter(|&line| end.watched && invariant_at(claim, line) != Formula::TRUE);
        let cuts = watched
            .filter(|&line| self.explorer(program).is_ok_and(|it| it.flow.loop_around(line).is_some()));
        self.finish_with_cuts(attempt, program, end, cuts.collect(), leaf)
    }

    /// `finish`, with invariants at these lines at least.
    pub fn finish_with_cuts(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        mut cuts: BTreeSet<Line>,
        leaf: Leaf<'_, 'k>,
    ) -> Result<(), Stuck> {
        let explorer = self.explorer(program)?;
        explorer.add_cuts(attempt, &mut cuts)?;
        let mut trial = attempt.clone();
        explorer.walk_to(&mut trial, &cuts, &mut |attempt, trail| match explorer.run_of(attempt)?.line {
            Some(line) if cuts.contains(&line) => self.by_cases(attempt, program, end, &cuts, leaf),
            _ => leaf(attempt, trail),
        })?;
        *attempt = trial;
        Ok(())
    }

    /// Runs that must halt and runs that need not have different invariants, so they are taken apart.
    fn by_cases(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        cuts: &BTreeSet<Line>,
        leaf: Leaf<'_, 'k>,
    ) -> Result<(), Stuck> {
        let halts = goal_of(attempt)?.facts.reduce(&end.halts);
        let cases = halts.as_constant().map_or(vec![true, false], |halts| vec![halts]);
        if cases.len() > 1 {
            attempt.apply(Rule::Split(halts))?;
        }
        for halts in cases {
            if self.explorer(program)?.follows(&goal_of(attempt)?.facts, &Formula::FALSE) {
                attempt.apply(Rule::Absurd)?;
                continue;
            }
            let ensures = goal_of(attempt)?.facts.prune(&end.ensures);
            let end = End { halts: Formula::constant(halts), ensures, watched: end.watched };
            match self.by_invariants(attempt, program, &end, cuts) {
                Ok(()) => (0..2).try_for_each(|_| leaf(attempt, &Default::default()))?,
                Err(stuck) => attempt.apply(Rule::Absurd).map_err(|_| stuck)?,
            }
        }
        Ok(())
    }
}

impl<'k> Explorer<'k> {
    /// Adds the heads of the loops that the first goal's run comes to and cannot cross.
    pub fn add_cuts(&self, attempt: &Attempt<'k>, cuts: &mut BTreeSet<Line>) -> Result<(), Stuck> {
        loop {
            let walked = self.walk_to(&mut attempt.clone(), cuts, &mut |attempt, _| {
                attempt.give_up();
                Ok(())
            });
            match walked {
                Err(Stuck::Loop(head)) if cuts.insert(head) => {}
                walked => return walked,
            }
        }
    }

    /// Walks up to the cuts, which is nowhere if the run stands at one.
    pub fn walk_to(
        &self,
        attempt: &mut Attempt<'k>,
        cuts: &BTreeSet<Line>,
        leaf: Leaf<'_, 'k>,
    ) -> Result<(), Stuck> {
        match self.run_of(attempt)?.line {
            Some(line) if cuts.contains(&line) => leaf(attempt, &Trail::default()),
            _ => self.walk(
                attempt,
                Route { stops: &|line| cuts.contains(&line), enters: false, max_paths: MAX_PATHS },
                leaf,
            ),
        }
    }
}
