//! Loop summaries, from the inside out.
//!
//! Once its inner loops can be crossed, a loop is a few guarded passes and exits. Passes that repeat
//! are accelerated, and if every path then comes to an exit, those paths are the loop's summary.

mod accelerate;
mod case;
mod merge;
mod recurrence;
mod steady;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

pub use case::{Case, Site, Updates, after, essential, holds_after};
pub use steady::earlier_values;

use super::explorer::{Explorer, Stuck};
use super::flow::{Branch, Loop};
use super::walk::{Route, goal_of};
use crate::proofs::kernel::Rule;
use crate::semantics::Line;
use crate::symbolic::Formula;
use crate::symbolic::trace::trace;

/// Limits on the paths through one pass, across a whole loop, and across a branch.
const MAX_PASS_PATHS: usize = 96;
const MAX_SUMMARY_PATHS: usize = 20;
const MAX_BRANCH_PATHS: usize = 8;
/// At most this many sequences of passes are tried as cycles of one loop.
const MAX_CYCLES: usize = 10;
/// After a summary has been sought in vain under this many conditions, no other is tried.
const MAX_FAILED_CONTEXTS: usize = 2;

/// Cases that all lead out of a loop, and between them cover the states that it is entered in.
type Summary = Vec<Rc<Case>>;

/// The proved ways on from the head of a loop, or from a branch.
pub struct Crossing {
    pub site: Site,
    /// Single passes and exits, which cover every state.
    pub basic: Vec<Rc<Case>>,
    /// Cases that make many passes at once, the most far-reaching first.
    pub leaps: RefCell<Vec<Rc<Case>>>,
    /// The summary for any state, if one has been found.
    pub summary: RefCell<Option<Summary>>,
    /// The conditions that a summary has been sought under, with the summary if one was found.
    contexts: RefCell<Vec<(Formula, Option<Summary>)>>,
    /// Whether one is being sought.
    busy: Cell<bool>,
    cycles_tried: RefCell<Vec<Vec<Rc<Case>>>>,
}

/// The cases of the summaries that assume something.
fn specific(contexts: &[(Formula, Option<Summary>)]) -> impl Iterator<Item = &Rc<Case>> {
    contexts
        .iter()
        .filter(|(steady, _)| *steady != Formula::TRUE)
        .flat_map(|(_, cases)| cases.iter().flatten())
}

impl Crossing {
    fn new(site: Site, basic: Vec<Rc<Case>>) -> Crossing {
        Crossing {
            site,
            basic,
            leaps: RefCell::default(),
            summary: RefCell::default(),
            contexts: RefCell::default(),
            busy: Cell::new(false),
            cycles_tried: RefCell::default(),
        }
    }

    /// The summaries that have been found, the most specific first.
    pub fn summaries(&self) -> Vec<Rc<Case>> {
        specific(&self.contexts.borrow()).chain(self.summary.borrow().iter().flatten()).cloned().collect()
    }

    /// The first answer for the summaries, and then for the passes and exits.
    pub fn find_map<T>(&self, mut answer: impl FnMut(&Case) -> Option<T>) -> Option<T> {
        let (contexts, summary, leaps) = (self.contexts.borrow(), self.summary.borrow(), self.leaps.borrow());
        let cases = specific(&contexts).chain(summary.iter().flatten()).chain(&*leaps).chain(&self.basic);
        { cases }.find_map(|case| answer(case))
    }

    /// Whether a summary is being sought, so that a walk must make do with the passes.
    pub fn is_busy(&self) -> bool {
        self.busy.get()
    }

    pub fn passes_and_exits(&self) -> Vec<Rc<Case>> {
        [self.leaps.borrow().as_slice(), &self.basic].concat()
    }
}

impl<'k> Explorer<'k> {
    /// `None` for a loop with an inner loop that cannot be crossed, and for a branch that does not
    /// come to a single case.
    pub fn crossing(&self, line: Line) -> Option<Rc<Crossing>> {
        if let Some(known) = self.crossings.borrow().get(&line) {
            return known.clone();
        }
        self.crossings.borrow_mut().insert(line, None);
        let Some(found) = self.flow.loop_at(line) else {
            let crossing = self
                .branch(line)
                .or_else(|| self.dispatch(line).map(|(site, cases)| Crossing::new(site, cases)))
                .map(Rc::new);
            self.crossings.borrow_mut().insert(line, crossing.clone());
            return crossing;
        };
        let passes = self.passes(found).inspect_err(|stuck| trace!(1, "no passes at {line:?}: {stuck:?}"));
        let crossing = Rc::new(passes.ok()?);
        self.crossings.borrow_mut().insert(line, Some(crossing.clone()));
        let scanned = self.cross_words(found, &crossing);
        if crossing.summary.borrow().is_some() {
            trace!(1, "loop over words at {line:?}: {:?}", crossing.summary.borrow());
            return Some(crossing);
        }
        for pass in crossing.basic.iter().filter(|case| case.to == Some(line)) {
            if !scanned.iter().any(|case| Rc::ptr_eq(case, pass)) {
                crossing.leaps.borrow_mut().extend(self.accelerate(&crossing.site, pass));
            }
            crossing.cycles_tried.borrow_mut().push(vec![pass.clone()]);
        }
        crossing.passes_and_exits().iter().for_each(|case| trace!(2, "  pass {case:?}"));
        // A loop with steady variables is mostly entered with them in place, which is a simpler matter.
        if crossing.leaps.borrow().iter().all(|leap| leap.steady == Formula::TRUE) {
            self.summary_under(&crossing, Formula::TRUE);
        }
        Some(crossing)
    }

    /// The cases to try, in order, from a state that this is true of.
    pub fn cases_from(&self, crossing: &Crossing, is_true: &dyn Fn(&Formula) -> bool) -> Vec<Rc<Case>> {
        if crossing.busy.get() {
            return crossing.passes_and_exits();
        }
        let steadies: BTreeSet<Formula> =
            crossing.leaps.borrow().iter().flat_map(|leap| leap.steady.conjuncts().to_vec()).collect();
        let steady = Formula::and(steadies.into_iter().filter(is_true));
        self.summary_under(crossing, steady).unwrap_or_else(|| crossing.passes_and_exits())
    }

    fn summary_under(&self, crossing: &Crossing, steady: Formula) -> Option<Vec<Rc<Case>>> {
        let known = crossing
            .contexts
            .borrow()
            .iter()
            .find(|(known, _)| *known == steady)
            .map(|(_, cases)| cases.clone());
        let general = || crossing.summary.borrow().clone();
        if let Some(known) = known.or_else(|| general().filter(|_| steady == Formula::TRUE).map(Some)) {
            return known.or_else(general);
        }
        if crossing.contexts.borrow().iter().filter(|(_, cases)| cases.is_none()).count()
            >= MAX_FAILED_CONTEXTS
        {
            return general();
        }
        let site = Site {
            base: Formula::and([crossing.site.base.clone(), steady.clone()]),
            ..crossing.site.clone()
        };
        let cases = self.summarise(self.flow.loop_at(site.line)?, crossing, &site);
        trace!(1, "loop at {:?}: {:?} cases, from {:?}", site.line, cases.as_ref().map(Vec::len), site.base);
        cases.iter().flatten().for_each(|case| trace!(2, "  summary {case:?}"));
        let assuming = |case: Rc<Case>| Rc::new(Case { steady: steady.clone(), ..Case::clone(&case) });
        let cases: Option<Vec<_>> = cases.map(|cases| cases.into_iter().map(assuming).collect());
        if steady == Formula::TRUE {
            crossing.summary.replace(cases.clone());
        }
        crossing.contexts.borrow_mut().push((steady, cases.clone()));
        cases.or_else(general)
    }

    fn passes(&self, found: &Loop) -> Result<Crossing, Stuck> {
        let base = self.flow.known_at(found.head, self.flow.mentioned(&found.lines));
        let site = Site { line: found.head, base, counter: found.clears };
        let stops = |line| line == found.head || !found.contains(line);
        let cases = self.paths(&site, Route { stops: &stops, enters: true, max_paths: MAX_PASS_PATHS })?;
        let mut cases = self.merged(&site, cases);
        cases.sort_by_key(|case| case.to != Some(found.head));
        Ok(Crossing::new(site, cases))
    }

    fn summarise(&self, found: &Loop, crossing: &Crossing, site: &Site) -> Option<Vec<Rc<Case>>> {
        let route =
            Route { stops: &|line| !found.contains(line), enters: false, max_paths: MAX_SUMMARY_PATHS };
        loop {
            // Paths that went round before a cycle was learnt are needlessly long, so start again.
            let known = crossing.leaps.borrow().len();
            crossing.busy.set(true);
            let cases = self.paths(site, route);
            crossing.busy.set(false);
            if crossing.leaps.borrow().len() == known {
                return Some(self.merged(site, cases.ok()?));
            }
        }
    }

    fn branch(&self, line: Line) -> Option<Crossing> {
        let Branch { join, lines } = self.flow.branch(line)?;
        let site = Site { line, base: self.flow.known_at(line, self.flow.mentioned(&lines)), counter: None };
        let route = Route { stops: &|line| line == join, enters: true, max_paths: MAX_BRANCH_PATHS };
        let cases = self.paths(&site, route).ok()?;
        let cases = self.merged(&site, cases);
        (cases.len() == 1).then(|| Crossing::new(site, cases))
    }

    /// A case for each path from the site.
    pub fn paths(&self, site: &Site, route: Route) -> Result<Vec<Rc<Case>>, Stuck> {
        let mut ends = Vec::new();
        self.walk(&mut self.probe(site)?, route, &mut |probe, trail| {
            ends.push((probe.clone(), trail.rules.clone()));
            probe.give_up();
            Ok(())
        })?;
        ends.iter().map(|(probe, rules)| self.case_of(site, probe, rules)).collect()
    }

    /// Tries to accelerate passes that follow one another in a cycle, and says whether that is news.
    pub(super) fn learn_cycle(&self, crossing: &Crossing, cycle: &[Rc<Case>]) -> bool {
        let same = |tried: &Vec<Rc<Case>>| {
            tried.len() == cycle.len() && tried.iter().zip(cycle).all(|(a, b)| Rc::ptr_eq(a, b))
        };
        let tried = crossing.cycles_tried.borrow().clone();
        if tried.len() >= MAX_CYCLES + crossing.basic.len()
            || tried.iter().any(same)
            || cycle.iter().any(|case| case.divides())
        {
            return false;
        }
        crossing.cycles_tried.borrow_mut().push(cycle.to_vec());
        let leaps = self.composed(&crossing.site, cycle).map(|pass| self.accelerate(&crossing.site, &pass));
        let leaps = leaps.unwrap_or_default();
        crossing.leaps.borrow_mut().splice(..0, leaps.iter().cloned());
        !leaps.is_empty()
    }

    /// The cases one after another, as one case.
    pub fn composed(&self, site: &Site, cases: &[Rc<Case>]) -> Result<Rc<Case>, Stuck> {
        let (mut probe, mut rules) = (self.probe(site)?, Vec::new());
        for case in cases {
            let state = self.run_of(&probe)?.state.clone();
            let pre = state.formula(&Formula::and([case.steady.clone(), case.guard.clone()]));
            probe.apply(Rule::Split(goal_of(&probe)?.facts.reduce(&pre)))?;
            for rule in case.rules(&state) {
                probe.apply(rule.clone())?;
                rules.push(rule);
            }
        }
        self.case_of(site, &probe, &rules)
    }
}
