//! Looking ahead in both programs for the nearest place where they make the same test in matching states.

use super::bridge::Reach;
use super::equality::polarity;
use super::graph::Meeting;
use super::leg::{Draft, End, Fork, Script};
use super::relation::{Arrival, Fit};
use super::run::{Joint, Run};
use super::scout::{Scout, Status, Stop};
use super::slots::Slots;
use super::{Aligner, Misfit, Pace};
use crate::symbolic::trace::trace;
use crate::symbolic::{Facts, Formula};

/// With a fair meeting in hand, this many more crossings are spent on looking for an exact one.
const PATIENCE: usize = 60;
/// The longer program is the likelier to have a loop of its own, so it crosses this many times as often.
const BIAS: usize = 6;
/// A leg crosses loops that both programs share until a value is this large, or it has passed this many.
const MAX_CARRIED_SIZE: u32 = 40;
const MAX_CARRIED: usize = 60;
/// The cost of comparing two states, where a move costs 1.
const MEETING_WORK: usize = 10;

/// The search for a meeting on one path.
pub struct Lookout<'a, 'k> {
    pub aligner: &'a Aligner<'a, 'k>,
    pub joint: &'a Joint,
    pub scouts: [Scout<'a, 'k>; 2],
    /// How many candidates of each scout have been compared.
    compared: [usize; 2],
    /// The best meeting so far, which is not exact.
    pub best: Option<(Fit, Draft)>,
}

impl<'a, 'k> Lookout<'a, 'k> {
    pub fn new(aligner: &'a Aligner<'a, 'k>, joint: &'a Joint) -> Self {
        let scouts = [0, 1].map(|it| Scout::new(aligner, it, joint.runs[it].clone(), &joint.facts));
        Lookout { aligner, joint, scouts, compared: [0; 2], best: None }
    }

    /// The nearest good meeting, or the end of both runs. Failing that, the scouts go as far as they can.
    pub fn search(&mut self) -> Result<Option<Draft>, Misfit> {
        let (longer, mut crossings, mut patience) = (self.aligner.longer(), [0; 2], PATIENCE);
        let (mut blocked, mut was_cut) = ([[false; 2]; 2], [false; 2]);
        loop {
            self.aligner.may_go_on()?;
            self.scouts.iter_mut().for_each(Scout::advance);
            if let Some(draft) = self.compare() {
                return Ok(Some(draft));
            } else if self.scouts.iter().any(|scout| scout.status == Status::Running) {
                continue;
            }
            let first =
                if crossings[longer] <= BIAS * crossings[1 - longer] + BIAS { longer } else { 1 - longer };
            let far = if self.best.is_some() { Reach::Shallow } else { Reach::Any };
            let order = [Reach::Plain, far].map(|reach| [first, 1 - first].map(|it| (reach, it)));
            let mut crossed = None;
            for (reach, program) in order.into_iter().flatten() {
                if self.scouts[program].status == Status::Spinning
                    && self.aligner.pace == Pace::Fine
                    && !std::mem::replace(&mut was_cut[program], true)
                    && let Some(draft) = self.cut_cycle()
                {
                    return Ok(Some(draft));
                }
                let is_blocked = &mut blocked[program][usize::from(reach == far)];
                *is_blocked = *is_blocked || !self.scouts[program].cross(reach);
                if !*is_blocked {
                    crossed = Some(program);
                    break;
                }
            }
            let Some(program) = crossed.filter(|_| patience > 0) else { return Ok(self.settle()) };
            blocked[program] = [false; 2];
            crossings[program] += 1;
            patience -= usize::from(self.best.as_ref().is_some_and(|best| best.0 < Fit::Loose(0)));
        }
    }

    /// What is left to do without a fork, once neither scout goes on.
    fn settle(&mut self) -> Option<Draft> {
        let status = self.scouts.each_ref().map(|scout| scout.status);
        let has_cycle = self
            .scouts
            .iter()
            .any(|scout| scout.status == Status::Spinning || (scout.has_hurried && self.best.is_none()));
        if status == [Status::Ended; 2] && self.end_alike() {
            return Some(Script::after(&mut self.scouts.each_ref().map(|it| it.run.clone()), End::Close));
        } else if let Some(draft) = has_cycle.then(|| self.cut_cycle()).flatten() {
            return Some(draft);
        }
        let has_cases = || self.scouts.iter().any(|scout| scout.ways_out(Reach::Any).is_some());
        let is_coarse = self.aligner.pace != Pace::Fine;
        if status == [Status::Waiting; 2] && self.best.is_none() && !(is_coarse && has_cases()) {
            // Loops that cannot be crossed must be aligned, however little the states have in common.
            let last = self.scouts.each_ref().map(|scout| &scout.stops[scout.stops.len() - 1]);
            let must = || self.scouts.iter().all(Scout::is_at_exit) && !has_cases();
            self.best = self.meet(last).filter(|(fit, _)| *fit < Fit::Loose(0) || must());
        }
        self.best.take_if(|best| best.0 == Fit::Exact).map(|(_, draft)| draft)
    }

    fn end_alike(&self) -> bool {
        let output = |program: usize| {
            let (run, machine) = (&self.scouts[program].run, self.aligner.explorers[program].machine());
            run.line.map(|_| &run.values[machine.output.index()])
        };
        match (output(0), output(1)) {
            (Some(first), Some(second)) => {
                self.aligner.prover().proves(&self.joint.facts, &first.equals(second))
            }
            (first, second) => first == second,
        }
    }

    /// Compares the new candidates with all of the other scout's, and returns an exact meeting.
    fn compare(&mut self) -> Option<Draft> {
        let counts = self.scouts.each_ref().map(|scout| scout.candidates.len());
        let old = std::mem::replace(&mut self.compared, counts);
        let with_new = (0..old[0]).flat_map(|first| (old[1]..counts[1]).map(move |second| [first, second]));
        for pair in
            with_new.chain((old[0]..counts[0]).flat_map(|first| (0..counts[1]).map(move |it| [first, it])))
        {
            let stops = [0, 1].map(|it| &self.scouts[it].stops[self.scouts[it].candidates[pair[it]]]);
            let met = match stops.map(Stop::branch) {
                [None, None] if self.aligner.pace == Pace::Fine && !self.had_better_cross(stops) => {
                    self.meet(stops)
                }
                [Some(first), Some(second)] => {
                    let edges = [(stops[0].line, first), (stops[1].line, second)];
                    let is_known = self.aligner.graph.borrow().has_node(edges);
                    is_known.then(|| self.pass(stops)).flatten().filter(|(fit, _)| *fit <= Fit::Derived)
                }
                _ => None,
            };
            match met {
                Some((Fit::Exact, draft)) => return Some(draft),
                Some((fit, draft)) if fit < self.best.as_ref().map_or(Fit::Loose(0), |best| best.0) => {
                    self.best = Some((fit, draft));
                }
                _ => {}
            }
        }
        None
    }

    /// Two loops that copy different things often match by chance, and plain loops are cheap to cross.
    /// They are aligned only to keep terms small.
    fn had_better_cross(&self, stops: [&Stop; 2]) -> bool {
        let is_small = |stop: &Stop| stop.run.values.iter().all(|value| value.size() <= MAX_CARRIED_SIZE);
        (0..2).all(|it| {
            stops[it].is_plain && is_small(stops[it]) && self.scouts[it].candidates.len() < MAX_CARRIED
        })
    }

    /// If the open tests are one and the same, a split on it with a meeting on either side.
    fn meet(&self, stops: [&Stop; 2]) -> Option<(Fit, Draft)> {
        let facts = &self.joint.facts;
        let is_same = polarity(self.aligner.prover(), facts, &stops[0].test, &stops[1].test)?;
        let mut runs = stops.map(|stop| stop.run.clone());
        let moves = runs.each_mut().map(Run::take_moves);
        let case = |branch: usize, test: Formula| {
            self.draft(runs.clone(), [branch, if is_same { branch } else { 1 - branch }], facts.and(&test))
        };
        let (holds, fails) = (case(0, stops[0].test.clone())?, case(1, stops[0].test.negated())?);
        let guard = self.aligner.decision(0, stops[0].line).test;
        Some((
            holds.0.max(fails.0),
            Script { moves, end: End::Split(0, guard, Box::new([holds.1, fails.1])) },
        ))
    }

    /// A meeting at two decided tests.
    fn pass(&self, stops: [&Stop; 2]) -> Option<(Fit, Draft)> {
        self.draft(
            stops.map(|it| it.run.clone()),
            [stops[0].branch()?, stops[1].branch()?],
            self.joint.facts.clone(),
        )
    }

    fn draft(&self, mut runs: [Run; 2], branches: [usize; 2], facts: Facts) -> Option<(Fit, Draft)> {
        let meeting = self.meeting(&mut runs, branches, facts)?;
        let placement = self.aligner.place(&meeting);
        trace!(3, "  meeting at {:?}: {:?}", meeting.edges, placement.fit);
        Some((placement.fit, Script::after(&mut runs, End::Meet(Box::new((meeting, placement))))))
    }

    /// Takes each run along one transition.
    pub fn meeting(&self, runs: &mut [Run; 2], branches: [usize; 2], facts: Facts) -> Option<Meeting> {
        let (aligner, edges) = (self.aligner, [(runs[0].line?, branches[0]), (runs[1].line?, branches[1])]);
        let decisions = [0, 1].map(|it| aligner.decision(it, edges[it].0));
        *runs = [0, 1]
            .map(|it| aligner.moved(it, runs[it].clone(), decisions[it].moves[branches[it]].clone(), &facts));
        let lines = [runs[0].line?, runs[1].line?];
        aligner.spend(MEETING_WORK);
        let values: Vec<_> =
            runs.iter().flat_map(|run| run.values.iter()).map(|it| facts.simplify(it)).collect();
        let live = (0..values.len()).map(|slot| aligner.is_live(lines, slot)).collect();
        let guards = [0, 1].map(|it| Slots::of_program(it, &decisions[it].guard(branches[it])));
        let mut arrival = Arrival { values, live, facts, guards, shared: self.joint.shared.clone() };
        arrival.harmonise(&aligner.slots, aligner.prover());
        Some(Meeting { edges, lines, arrival })
    }

    /// The program that waits at a loop without a summary, although the other is known never to halt.
    pub fn outlasting(&self) -> Option<usize> {
        (0..2).filter(|_| self.aligner.pace != Pace::Fine).find(|&program| {
            let scout = &self.scouts[program];
            self.joint.runs[1 - program].line.is_none()
                && scout.is_at_exit()
                && scout.ways_out(Reach::Any).is_none()
        })
    }

    /// The forks worth trying, the most promising first.
    pub fn forks(&self) -> Vec<(usize, Fork)> {
        if self.best.is_some() {
            // The meeting in hand may be one with a loop that only the longer program has.
            let longer = self.aligner.longer();
            let ways =
                self.scouts[longer].ways_out(Reach::Shallow).filter(|_| self.aligner.pace == Pace::Fine);
            return ways.into_iter().map(|(run, cases)| (longer, Fork::Cases(run, cases))).collect();
        }
        let mut forks = Vec::new();
        for (program, scout) in self.scouts.iter().enumerate().filter(|it| it.1.status != Status::Ended) {
            let is_shorter = program != self.aligner.longer();
            if let Some((run, cases)) = scout.ways_out(Reach::Any) {
                forks.push(((0, is_shorter), program, Fork::Cases(run, cases)));
            }
            if scout.status == Status::Waiting {
                forks.push((
                    (1 + usize::from(scout.is_at_exit()), is_shorter),
                    program,
                    Fork::Test(scout.run.clone()),
                ));
            }
        }
        forks.sort_by_key(|fork| fork.0);
        forks.into_iter().map(|(_, program, fork)| (program, fork)).collect()
    }
}
