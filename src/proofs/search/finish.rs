//! Taking a run to its end: across summaries where they exist, and by invariants where they do not.

use std::collections::BTreeSet;

use super::explorer::{Explorer, Stuck};
use super::session::Session;
use super::walk::{Leaf, Route, Trail, goal_of};
use crate::proofs::kernel::{Attempt, End, Rule, invariant_at};
use crate::semantics::Line;
use crate::symbolic::{Atom, Facts, Formula, Symbol};

/// A whole program may have this many paths between its cut points.
pub const MAX_PATHS: usize = 1_500;
/// The inputs are split at most this often in a row, in search of invariants.
const MAX_SPLITS: usize = 1;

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
        self.finish_with_cuts(attempt, program, end, self.watched_loops(program, end), leaf)
    }

    /// The lines in loops at which the claim has an invariant that this end must keep.
    pub fn watched_loops(&self, program: usize, end: &End) -> BTreeSet<Line> {
        let (machine, claim) = (self.kernel.machines()[program], self.kernel.claim());
        let watched =
            machine.lines().filter(|&line| end.watched && invariant_at(claim, line) != Formula::TRUE);
        watched
            .filter(|&line| self.explorer(program).is_ok_and(|it| it.flow.loop_around(line).is_some()))
            .collect()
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
            let end = End { halts: Formula::constant(halts), ..end.clone() };
            self.by_invariants_or_cases(attempt, program, &end, cuts, MAX_SPLITS, leaf)?;
        }
        Ok(())
    }

    /// Where no one invariant is found, the inputs are split by a test that the claim or the entry makes.
    fn by_invariants_or_cases(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        cuts: &BTreeSet<Line>,
        splits: usize,
        leaf: Leaf<'_, 'k>,
    ) -> Result<(), Stuck> {
        let (explorer, facts) = (self.explorer(program)?, &goal_of(attempt)?.facts);
        if explorer.follows(facts, &Formula::FALSE) {
            return Ok(attempt.apply(Rule::Absurd)?);
        }
        let known = Facts::of(&Formula::and(facts.formulas().filter(|it| it.is_of_inputs()).cloned()));
        let end = End { ensures: known.reduce(&end.ensures), ..end.clone() };
        let (run, mut tests) = (explorer.run_of(attempt)?, Vec::new());
        let mut note = |atom: &Atom| tests.extend(atom.cases().map(|[(test, _), _]| known.prune(&test)));
        end.ensures.walk(&mut note);
        let live = run.line.into_iter().flat_map(|line| explorer.flow.live_at(line));
        live.for_each(|var| run.state.get(Symbol::Var(var)).walk(&mut note));
        let test = tests.into_iter().find(|test| test.is_of_inputs() && test.as_constant().is_none());
        match (self.by_invariants(attempt, program, &end, cuts), test) {
            (Ok(()), _) => (0..2).try_for_each(|_| leaf(attempt, &Trail::default())),
            (Err(_), _) if attempt.apply(Rule::Absurd).is_ok() => Ok(()),
            (Err(Stuck::Loop(_)), Some(test)) if splits > 0 => {
                attempt.apply(Rule::Split(test))?;
                (0..2).try_for_each(|_| {
                    self.by_invariants_or_cases(attempt, program, &end, cuts, splits - 1, leaf)
                })
            }
            (Err(stuck), _) => Err(stuck),
        }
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
