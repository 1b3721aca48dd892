//! Loops that compute a function of the library, such as one that the other program simply calls.
//!
//! Sample runs of the loop suggest its result as a function of the state at *any* pass. Such a guess is its
//! own induction hypothesis, under the few bounds that all samples keep.
//!
//! A walk along a list leaves a tail or a stack, for which the library has no name. Its result is sought
//! further on: where the tail has been used, or at a later loop that unwinds the stack.

mod guess;
mod induction;
mod trials;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::explorer::{Detail, Explorer};
use super::flow::Loop;
use super::summary::{Case, Site, holds_after};
use crate::semantics::{Function, Line, Var};
use crate::symbolic::trace::trace;
use crate::symbolic::{Atom, Facts, Formula, Kind, Symbol, Term};
use guess::Outcome;
use trials::{Trial, Values};

/// A loop is studied from at most this many of the states that it is entered in.
const MAX_STUDIES: usize = 3;
/// The result of a walk along a list is sought past at most this many later loops.
const MAX_LOOPS_AHEAD: usize = 24;
const FAMILIES: [&[Function]; 7] = {
    use Function::*;
    [&[Gcd], &[Isqrt], &[Log2], &[Fact], &[Fib], &[LeastFactor], &[Left, Right]]
};
const LIST_WALKS: [Function; 3] = [Function::Project, Function::Increment, Function::Decrement];

/// What an explorer has recognised.
#[derive(Default)]
pub struct Recognitions {
    /// The functions to look for, in sets that are tried one after another.
    families: OnceCell<Vec<BTreeSet<Function>>>,
    /// By head: what came of each study.
    studied: RefCell<FxHashMap<Line, Vec<Option<Rc<Case>>>>>,
}

/// The state in which a run comes to the head of a loop.
pub struct Entry<'a> {
    pub value: &'a dyn Fn(Var) -> Term,
    pub facts: &'a Facts,
}

impl Entry<'_> {
    /// What a formula over the program's variables says of this state.
    fn formula(&self, formula: &Formula) -> Formula {
        formula.substitute(&|symbol| symbol.var().map(self.value))
    }
}

/// One loop under study.
struct Study<'a, 'k> {
    explorer: &'a Explorer<'k>,
    found: &'a Loop,
    entry: &'a Entry<'a>,
    exit: Line,
    /// Variables that equal a term over the others at every visit.
    steady: Vec<(Var, Term)>,
    functions: &'a BTreeSet<Function>,
    trials: Vec<Trial>,
}

/// Where the loop's result is read.
struct Target {
    line: Line,
    /// Those that a run may execute on its way there.
    lines: Vec<Line>,
    /// Whether the line is the head of a loop that undoes the pushes of the one under study.
    unwinds: bool,
}

impl Explorer<'_> {
    /// A case that was recognised earlier, and that leads across the loop from this state too.
    pub fn recalled(&self, found: &Loop, entry: &Entry) -> Option<Rc<Case>> {
        let studied = self.recognitions.studied.borrow();
        let mut cases = studied.get(&found.head)?.iter().flatten();
        cases.find(|case| self.prover().proves(entry.facts, &entry.formula(&case.steady))).cloned()
    }

    /// `recalled`, after a new study of the loop from states like this one.
    pub fn recognised(&self, found: &Loop, entry: &Entry) -> Option<Rc<Case>> {
        let Recognitions { families, studied } = &self.recognitions;
        let families = families.get_or_init(|| {
            let called = Some(self.called_by_the_other()).filter(|it| !it.is_empty());
            let library = FAMILIES.iter().filter(|_| self.detail == Detail::Named);
            called.into_iter().chain(library.map(|it| it.iter().copied().collect())).collect()
        });
        let studies = studied.borrow().get(&found.head).map_or(0, Vec::len);
        if families.is_empty() || studies == MAX_STUDIES {
            return None;
        }
        let case = self.study(found, entry, families).map(Rc::new);
        studied.borrow_mut().entry(found.head).or_default().push(case);
        self.recalled(found, entry)
    }

    /// The library's recursive functions that the other program calls, and those that they are defined by.
    fn called_by_the_other(&self) -> BTreeSet<Function> {
        use Function::*;
        let (other, mut functions) = (1 - self.program, BTreeSet::new());
        let mut note = |atom: &Atom| match atom.kind() {
            Kind::Apply(Gcd | Lcm, _) => functions.extend([Gcd]),
            Kind::Apply(it @ (Left | Right | Length | Project | Increment | Decrement), _) => {
                functions.extend([Left, Right, *it]);
            }
            Kind::Apply(it @ (Fact | Fib | Isqrt | Log2 | LeastFactor), _) => functions.extend([*it]),
            _ => {}
        };
        let lines = self.kernel.machines().get(other).into_iter().flat_map(|machine| machine.lines());
        for transition in lines.flat_map(|line| self.kernel.transitions(other, line)) {
            transition.guard.walk(&mut note);
            transition.updates.iter().for_each(|(_, value)| value.walk(&mut note));
        }
        functions
    }

    /// A case across the loop. Its `steady` says for which states.
    fn study(&self, found: &Loop, entry: &Entry, families: &[BTreeSet<Function>]) -> Option<Case> {
        let (exit, steady) = (self.flow.only_exit(found)?, self.steady_at(found, entry));
        let mut study =
            Study { explorer: self, found, entry, exit, steady, functions: &families[0], trials: Vec::new() };
        study.sample()?;
        // A search along a list moves the trials on, so it comes last.
        let at_exit = families.iter().find_map(|functions| {
            study.functions = functions;
            study.case(&study.at_exit(), &|trial, _| Some(trial.now()))
        });
        study.functions = &families[0];
        at_exit.or_else(|| study.case_further_on())
    }

    /// The variables that each pass computes afresh, such as the loop's own test, and that come in so.
    fn steady_at(&self, found: &Loop, entry: &Entry) -> Vec<(Var, Term)> {
        let Some(Some(crossing)) = self.crossings.borrow().get(&found.head).cloned() else {
            return Vec::new();
        };
        let passes = || crossing.basic.iter().filter(|case| case.to == Some(found.head));
        let mut steady: Vec<(Var, Term)> = Vec::new();
        for var in
            self.flow.mentioned(&found.lines).into_iter().filter(|&var| self.flow.is_live(found.head, var))
        {
            let own = Symbol::Var(var);
            let is_kept = |value: &Term| {
                let equation = value.equals(&own.into());
                let holds_later = |pass: &Rc<Case>| {
                    let facts = Facts::of(&crossing.site.base).and(&pass.guard);
                    holds_after(&equation, &pass.updates).is_some_and(|it| self.follows(&facts, &it))
                };
                value.size() > 1
                    && !value.mentions(|it| steady.iter().any(|(other, _)| it == Symbol::Var(*other)))
                    && passes().all(holds_later)
                    && self.follows(entry.facts, &entry.formula(&equation))
            };
            let guess = |pass: &Rc<Case>| {
                self.steady_value(own, &pass.updates, &Facts::of(&crossing.site.base).and(&pass.guard))
            };
            let value = passes().filter_map(guess).find(is_kept);
            steady.extend(value.map(|value| (var, value)));
        }
        steady
    }
}

impl<'a> Study<'a, '_> {
    fn at_exit(&self) -> Target {
        Target { line: self.exit, lines: self.found.lines.clone(), unwinds: false }
    }

    /// For a walk along a list: the case to the first later place where all that is live has a closed form.
    fn case_further_on(&mut self) -> Option<Case> {
        LIST_WALKS.iter().find(|function| self.functions.contains(function))?;
        let mut target = self.at_exit();
        for _ in 0..MAX_LOOPS_AHEAD {
            let next = self.next_loop(target.line, &mut target.lines)?;
            target.line = self.explorer.flow.only_exit(next)?;
            self.run_on(next.head, target.line)?;
            let unwound =
                self.unwound(&Target { line: next.head, lines: target.lines.clone(), unwinds: true });
            if let Some(case) = unwound.or_else(|| self.case(&target, &|trial, _| Some(trial.now()))) {
                return Some(case);
            }
        }
        None
    }

    fn case(&self, target: &Target, outcome: Outcome) -> Option<Case> {
        let (head, flow) = (self.found.head, &self.explorer.flow);
        let updates = self.results(target, outcome)?;
        let site =
            Site { line: head, base: flow.known_at(head, flow.mentioned(&target.lines)), counter: None };
        let prove = |guesses: Vec<Formula>| {
            trace!(1, "from {head:?} to {:?} seems to do {updates:?}, given {guesses:?}", target.line);
            let case = self.prove(&site, target, updates.clone(), guesses);
            case.inspect_err(|stuck| trace!(1, "that is not proved: {stuck:?}")).ok()
        };
        let bounds = self.bounds(&updates);
        prove(bounds.clone()).or_else(|| {
            let mut ceilings = self.ceilings(&updates);
            ceilings.retain(|it| self.explorer.prover().proves(self.entry.facts, &self.entry.formula(it)));
            (!ceilings.is_empty()).then(|| prove([bounds, ceilings].concat()))?
        })
    }

    /// The next loop that every run from this line comes to. The lines up to its end are added.
    fn next_loop(&self, mut line: Line, lines: &mut Vec<Line>) -> Option<&'a Loop> {
        let flow = &self.explorer.flow;
        loop {
            if let Some(next) = flow.loop_at(line) {
                lines.extend(&next.lines);
                return Some(next).filter(|next| !next.contains(self.found.head));
            }
            let branch = flow.branch(line)?;
            lines.extend(branch.lines);
            line = branch.join;
        }
    }

    /// The case to that pass of the later loop at which some stack is again as it was.
    fn unwound(&self, target: &Target) -> Option<Case> {
        let stacks = self.varying().into_iter().filter(|&var| self.explorer.flow.is_live(target.line, var));
        { stacks }.find_map(|stack| {
            let is_level = |later: &Values, now: &Values| later[stack.index()] == now[stack.index()];
            self.case(target, &|trial, now| trial.later_visits.iter().find(|it| is_level(it, now)))
        })
    }
}
