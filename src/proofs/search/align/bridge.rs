//! Ways across what only one program has: its branches, and the loops that spell out a macro.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Aligner;
use super::run::Run;
use crate::proofs::search::explorer::Explorer;
use crate::proofs::search::flow::Loop;
use crate::proofs::search::summary::{Case, Site, Updates};
use crate::proofs::search::walk::{Route, close};
use crate::semantics::Line;
use crate::symbolic::{Formula, Symbol, Term};

const MAX_PATHS: usize = 12;
const MAX_LINES: usize = 600;

/// By program, line, and what was assumed there.
type Branches = FxHashMap<(usize, Line, Formula), Option<Rc<Case>>>;

#[derive(Default)]
pub struct Bridges {
    branches: RefCell<Branches>,
}

impl Aligner<'_, '_> {
    pub(super) fn summary(&self, program: usize, found: &Loop) -> Option<Vec<Rc<Case>>> {
        self.explorers[program].summary(found.head)
    }

    /// One case from the test at this line to where its paths join again.
    pub(super) fn bridge(&self, program: usize, line: Line, run: &Run) -> Option<Rc<Case>> {
        let explorer = self.explorers[program];
        let (join, lines) = explorer.branch_lines(line)?;
        let (mentioned, tested) = (explorer.flow.mentioned(&lines), explorer.flow.mentioned(&[line]));
        // WHILE tests a copy of the variable that the branch goes on to use.
        let copies = tested.iter().flat_map(|&copy| {
            let is_same =
                move |var: &&crate::semantics::Var| run.values[var.index()] == run.values[copy.index()];
            let originals = mentioned.iter().filter(|var| explorer.flow.is_live(line, **var)).filter(is_same);
            originals.map(move |&var| Term::from(Symbol::Var(var)).equals(&Symbol::Var(copy).into()))
        });
        let base = Formula::and(copies.chain([explorer.flow.known_at(line, mentioned.iter().copied())]));
        let mut branches = self.bridges.branches.borrow_mut();
        let case = branches.entry((program, line, base.clone()));
        case.or_insert_with(|| explorer.as_one_case(&Site { line, base, counter: None }, join)).clone()
    }
}

impl Explorer<'_> {
    /// Where the paths from this test join, and the lines before that, if none leaves or repeats a loop.
    fn branch_lines(&self, line: Line) -> Option<(Line, Vec<Line>)> {
        let (join, around) = (self.flow.join(line)?, self.flow.loop_around(line));
        let (mut lines, mut pending) = (BTreeSet::from([line]), vec![line]);
        while let Some(from) = pending.pop() {
            for &to in self.flow.successors(from).iter().filter(|&&to| to != join) {
                if lines.len() > MAX_LINES || around.is_some_and(|it| to == it.head || !it.contains(to)) {
                    return None;
                }
                pending.extend(lines.insert(to).then_some(to));
            }
        }
        Some((join, lines.into_iter().collect()))
    }

    /// Values that have no common form become case distinctions.
    fn as_one_case(&self, site: &Site, join: Line) -> Option<Rc<Case>> {
        let route = Route { stops: &|line| line == join, enters: true, max_paths: MAX_PATHS };
        let cases = self.merged(site, self.paths(site, route).ok()?);
        if cases.iter().any(|case| case.to != Some(join)) {
            return None;
        } else if let [case] = cases.as_slice() {
            return Some(case.clone());
        }
        let value = |symbol: Symbol| {
            let of = |case: &Case| case.updates.get(&symbol).cloned().unwrap_or_else(|| Some(symbol.into()));
            let (last, others) = cases.split_last().filter(|_| self.needs(site, join, symbol))?;
            let choose = |rest, case: &Rc<Case>| Some(Term::choice(case.guard.clone(), of(case)?, rest));
            others.iter().rev().try_fold(of(last)?, choose)
        };
        let updates: Updates =
            cases.iter().flat_map(|it| it.updates.keys()).map(|&it| (it, value(it))).collect();
        let lemma = self.establish(self.statement(site, &Formula::TRUE, Some(join), &updates), |attempt| {
            self.cross(attempt, &cases, &mut |attempt, _| close(attempt))
        });
        Some(Rc::new(Case::new(Formula::TRUE, Some(join), updates, lemma.ok()?)))
    }
}
