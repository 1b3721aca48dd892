//! Loops that compute a library function which the other program simply calls.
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

use super::explorer::Explorer;
use super::flow::Loop;
use super::summary::{Case, Site};
use crate::semantics::{Function, Line, Var};
use crate::symbolic::trace::trace;
use crate::symbolic::{Atom, Facts, Kind, Symbol, Term};
use guess::Outcome;
use trials::{Trial, Values};

/// A loop is studied from at most this many of the states that it is entered in.
const MAX_STUDIES: usize = 3;
/// The result of a walk along a list is sought past at most this many later loops.
const MAX_LOOPS_AHEAD: usize = 24;
const LIST_WALKS: [Function; 3] = [Function::Project, Function::Increment, Function::Decrement];

/// What an explorer has recognised.
#[derive(Default)]
pub struct Recognitions {
    /// Those to look for.
    functions: OnceCell<BTreeSet<Function>>,
    /// By head: what came of each study.
    studied: RefCell<FxHashMap<Line, Vec<Option<Rc<Case>>>>>,
}

/// The state in which a run comes to the head of a loop.
pub struct Entry<'a> {
    pub value: &'a dyn Fn(Var) -> Term,
    pub facts: &'a Facts,
}

/// One loop under study.
struct Study<'a, 'k> {
    explorer: &'a Explorer<'k>,
    found: &'a Loop,
    exit: Line,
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
        let value = |symbol: Symbol| symbol.var().map(entry.value);
        let mut cases = studied.get(&found.head)?.iter().flatten();
        cases.find(|case| self.prover().proves(entry.facts, &case.steady.substitute(&value))).cloned()
    }

    /// `recalled`, after a new study of the loop from states like this one.
    pub fn recognised(&self, found: &Loop, entry: &Entry) -> Option<Rc<Case>> {
        let Recognitions { functions, studied } = &self.recognitions;
        let functions = functions.get_or_init(|| self.called_by_the_other());
        let studies = studied.borrow().get(&found.head).map_or(0, Vec::len);
        if functions.is_empty() || studies == MAX_STUDIES {
            return None;
        }
        let case = self.study(found, entry, functions).map(Rc::new);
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
    fn study(&self, found: &Loop, entry: &Entry, functions: &BTreeSet<Function>) -> Option<Case> {
        let exit = self.flow.only_exit(found)?;
        let mut study = Study { explorer: self, found, exit, functions, trials: Vec::new() };
        study.sample(entry)?;
        study.nearest_case()
    }
}

impl<'a> Study<'a, '_> {
    /// The case to the first place from the exit on where every live variable has a closed form.
    fn nearest_case(&mut self) -> Option<Case> {
        let walks = LIST_WALKS.iter().any(|function| self.functions.contains(function));
        let mut target = Target { line: self.exit, lines: self.found.lines.clone(), unwinds: false };
        for ahead in 0.. {
            let case = self.case(&target, &|trial, _| Some(trial.now()));
            if case.is_some() || !walks || ahead == MAX_LOOPS_AHEAD {
                return case;
            }
            let next = self.next_loop(target.line, &mut target.lines)?;
            target.line = self.explorer.flow.only_exit(next)?;
            self.run_on(next.head, target.line)?;
            let case = self.unwound(&Target { line: next.head, lines: target.lines.clone(), unwinds: true });
            if case.is_some() {
                return case;
            }
        }
        None
    }

    fn case(&self, target: &Target, outcome: Outcome) -> Option<Case> {
        let (head, flow) = (self.found.head, &self.explorer.flow);
        let updates = self.results(target, outcome)?;
        let guesses = self.bounds(&updates);
        trace!(1, "from {head:?} to {:?} seems to do {updates:?}, given {guesses:?}", target.line);
        let site =
            Site { line: head, base: flow.known_at(head, flow.mentioned(&target.lines)), counter: None };
        let case = self.prove(&site, target, updates, guesses);
        case.inspect_err(|stuck| trace!(1, "that is not proved: {stuck:?}")).ok()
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
