//! One program's way ahead, as far as it leads without a fork, and the tests on it at which it could
//! meet the other.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Aligner;
use super::run::{Move, Run};
use crate::proofs::search::explorer::Explorer;
use crate::proofs::search::flow::{Loop, as_var};
use crate::proofs::search::summary::Case;
use crate::semantics::Line;
use crate::symbolic::{Facts, Formula, Term};

/// A run spins once it has taken this many steps for each line that it has seen, and a few more.
/// A loop over a program counter takes many steps to come to a new line.
const STEPS_PER_LINE: usize = 24;
const SPARE_STEPS: usize = 60;
/// It also spins if a value outgrows these on a line that it has seen.
const MAX_REPEATED_SIZE: u32 = 500;
const MAX_REPEATED_BITS: u64 = 512;
/// No loop is crossed with a value larger than this.
const MAX_CROSSING_SIZE: u32 = 4_000;
/// A plain loop whose tests are decided is crossed at one of these visits to its head: the first if it
/// counts a constant down, and else the second, since its test may yet be open.
const PLAIN_VISITS: [usize; 2] = [3, 12];

/// A run that stands before a test, or before a jump backwards.
#[derive(Clone)]
pub struct Stop {
    pub run: Run,
    pub line: Line,
    /// The condition for the line's first transition. It is constant if the facts decide it.
    pub test: Formula,
    /// Whether it is the only test of a loop that the run has entered by the head.
    pub is_plain: bool,
}

impl Stop {
    /// The transition that it takes, if that is decided.
    pub fn branch(&self) -> Option<usize> {
        self.test.as_constant().map(|holds| usize::from(!holds))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    /// At its last stop, whose test is open.
    Waiting,
    /// It goes round and round, with every test decided.
    Spinning,
    /// It has halted, or never will.
    Ended,
}

/// How much work a crossing may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Only loops with one path, such as those that copy a value.
    Plain,
    Any,
}

pub struct Scout<'a, 'k> {
    aligner: &'a Aligner<'a, 'k>,
    explorer: &'a Explorer<'k>,
    facts: &'a Facts,
    pub run: Run,
    pub status: Status,
    pub stops: Vec<Stop>,
    /// Whether it has crossed a loop before coming to an open test in it.
    pub has_hurried: bool,
    /// The stops worth comparing: those that are open, and those where the graph has a node.
    pub candidates: Vec<usize>,
    /// By the head of a loop: the run as it came there first, and its visits since.
    entries: FxHashMap<Line, (Run, usize)>,
    seen: FxHashSet<Line>,
    steps: usize,
}

impl<'a, 'k> Scout<'a, 'k> {
    pub fn new(aligner: &'a Aligner<'a, 'k>, program: usize, run: Run, facts: &'a Facts) -> Self {
        let mut scout = Scout {
            aligner,
            explorer: aligner.explorers[program],
            facts,
            run,
            status: Status::Running,
            stops: Vec::new(),
            has_hurried: false,
            candidates: Vec::new(),
            entries: FxHashMap::default(),
            seen: FxHashSet::default(),
            steps: 0,
        };
        scout.arrive();
        scout
    }

    fn is_tiresome(&self, head: Line) -> bool {
        let Some((_, visits)) = self.entries.get(&head) else { return false };
        let mut tests = self.stops.iter().rev().take(PLAIN_VISITS[0]).flat_map(|stop| {
            let guard = &self.explorer.kernel.transitions(self.explorer.program, stop.line)[0].guard;
            guard.symbols().into_iter().filter_map(as_var).map(|var| &stop.run.values[var.index()])
        });
        *visits == PLAIN_VISITS[1]
            || (*visits == PLAIN_VISITS[0] && tests.all(|it| it.as_constant().is_some()))
    }

    /// Takes decided steps, up to the next candidate.
    pub fn advance(&mut self) {
        let (program, known) = (self.explorer.program, self.candidates.len());
        while let (Status::Running, Some(line), true) =
            (self.status, self.run.line, self.candidates.len() == known)
        {
            let found = self.explorer.flow.loop_at(line).filter(|_| self.is_tiresome(line));
            if found.is_some_and(|found| self.leave(found, Reach::Plain)) {
                self.has_hurried = true;
                continue;
            }
            let transitions = self.explorer.kernel.transitions(program, line);
            let test = match (transitions, self.explorer.flow.successors(line)) {
                ([first, second], [only]) if first.next != second.next => {
                    Formula::constant(first.next == *only)
                }
                _ => self.facts.prune(&self.run.formula(&transitions[0].guard)),
            };
            let branch = test.as_constant().map(|holds| usize::from(!holds));
            if transitions.len() > 1 || transitions[0].next <= line {
                if branch.is_none_or(|branch| self.aligner.graph.borrow().has_edge(program, (line, branch))) {
                    self.candidates.push(self.stops.len());
                }
                let is_plain = branch.is_none() && self.entered().first().is_some_and(|it| self.is_plain(it));
                self.stops.push(Stop { run: self.run.clone(), line, test, is_plain });
            }
            match branch {
                Some(branch) => self.make(self.run.clone(), Move::Step(branch)),
                None => self.status = Status::Waiting,
            }
        }
    }

    fn make(&mut self, from: Run, made: Move) {
        // With no other copy left, the values change in place.
        self.run.values = Rc::default();
        self.run = self.aligner.moved(self.explorer.program, from, made, self.facts);
        self.arrive();
    }

    fn arrive(&mut self) {
        let Some(line) = self.run.line.filter(|line| *line != self.explorer.machine().terminal()) else {
            self.status = Status::Ended;
            return;
        };
        let flow = &self.explorer.flow;
        self.entries.retain(|head, _| flow.loop_at(*head).is_some_and(|it| it.contains(line)));
        let (is_new, is_head) = (self.seen.insert(line), flow.loop_at(line).is_some());
        if is_head {
            self.entries.entry(line).or_insert_with(|| (self.run.clone(), 0)).1 += 1;
        }
        self.steps += 1;
        let is_large = |value: &Term| {
            value.size() > MAX_REPEATED_SIZE
                || value.summands().iter().any(|it| it.1.bits() > MAX_REPEATED_BITS)
        };
        let spins = self.steps > SPARE_STEPS + STEPS_PER_LINE * self.seen.len()
            || (is_head && !is_new && self.run.values.iter().any(is_large));
        self.status = if spins { Status::Spinning } else { Status::Running };
    }

    /// Gets a run that waits or spins going again, by a summary or a merged branch. False if none applies.
    pub fn cross(&mut self, reach: Reach) -> bool {
        let (Status::Waiting | Status::Spinning, Some(line)) = (self.status, self.run.line) else {
            return false;
        };
        if self.run.values.iter().any(|value| value.size() > MAX_CROSSING_SIZE) {
            return false;
        }
        if reach == Reach::Any
            && self.status == Status::Waiting
            && let Some(case) = self.aligner.bridge(self.explorer.program, line, &self.run)
        {
            self.make(self.run.clone(), Move::Cross(case));
            return true;
        }
        self.entered().into_iter().any(|found| self.leave(found, reach))
    }

    /// The loops that the run is in, and whose heads it has been at, innermost first.
    fn entered(&self) -> Vec<&'a Loop> {
        let mut loops: Vec<_> =
            self.entries.keys().filter_map(|it| self.explorer.flow.loop_at(*it)).collect();
        loops.sort_by_key(|found| found.lines.len());
        loops
    }

    /// Goes back to where the run entered the loop, and takes the one case that leads across.
    fn leave(&mut self, found: &Loop, reach: Reach) -> bool {
        if reach == Reach::Plain && !self.is_plain(found) {
            return false;
        }
        let Some((entry, cases)) = self.cases(found) else { return false };
        let [case] = cases.as_slice() else { return false };
        // Where it never ends the other program must not either, and alignment shows that best.
        if case.to.is_none() || !self.explorer.follows(self.facts, &entry.formula(&case.guard)) {
            return false;
        }
        if self.status == Status::Spinning {
            self.steps = self.seen.len();
        }
        self.make(entry, Move::Cross(case.clone()));
        true
    }

    fn is_plain(&self, found: &Loop) -> bool {
        let forks = found.lines.iter().filter(|line| self.explorer.flow.successors(**line).len() > 1);
        forks.take(2).count() == 1
    }

    /// The run at the loop's head, and the cases of the loop's summary that may apply to it.
    fn cases(&self, found: &Loop) -> Option<(Run, Vec<Rc<Case>>)> {
        let entry = self.entries.get(&found.head)?.0.clone();
        let mut cases = self.aligner.summary(self.explorer.program, found, &entry, self.facts)?;
        cases.retain(|case| self.facts.reduce(&entry.formula(&case.guard)) != Formula::FALSE);
        Some((entry, cases))
    }

    /// `cases`, for the innermost loop around the run that has a summary.
    pub fn ways_out(&self) -> Option<(Run, Vec<Rc<Case>>)> {
        self.entered().into_iter().find_map(|found| self.cases(found))
    }

    /// Whether it waits at a test that may end a loop which it has gone round or entered by the head.
    pub fn is_at_exit(&self) -> bool {
        let flow = &self.explorer.flow;
        self.run.line.and_then(|line| Some((line, flow.loop_around(line)?))).is_some_and(|(line, found)| {
            self.entries.contains_key(&found.head)
                && flow.successors(line).iter().any(|it| !found.contains(*it))
        })
    }
}
