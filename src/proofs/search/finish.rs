//! Taking a run to its end: across summaries where they exist, and by invariants where they do not.

use std::collections::BTreeSet;

use super::explorer::Stuck;
use super::session::Session;
use super::walk::{Leaf, Route, goal_of};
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
        loop {
            let (mut trial, mut failed) = (attempt.clone(), false);
            let at_cut = |attempt: &Attempt| {
                Ok::<_, Stuck>(explorer.run_of(attempt)?.line.is_some_and(|it| cuts.contains(&it)))
            };
            let mut arrive = |attempt: &mut Attempt<'k>, trail: &_| {
                let result = if at_cut(attempt)? {
                    self.by_cases(attempt, program, end, &cuts, leaf)
                } else {
                    leaf(attempt, trail)
                };
                failed = result.is_err();
                result
            };
            let route = Route { stops: &|line| cuts.contains(&line), enters: false, max_paths: MAX_PATHS };
            let result = match at_cut(&trial)? {
                true => arrive(&mut trial, &Default::default()),
                false => explorer.walk(&mut trial, route, &mut arrive),
            };
            match result {
                Ok(()) => break *attempt = trial,
                Err(Stuck::Loop(head)) if !failed && cuts.insert(head) => {}
                Err(stuck) => return Err(stuck),
            }
        }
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
