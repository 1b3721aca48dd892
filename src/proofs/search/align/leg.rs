//! A leg: the way from one node to the next ones. Both programs look ahead for the nearest meeting, and
//! the path forks only if there is none.

use std::rc::Rc;

use super::bridge::Reach;
use super::equality::polarity;
use super::graph::{Meeting, Placement};
use super::relation::{Arrival, Fit, Relation, Slots};
use super::run::{Joint, Move, Run};
use super::scout::{Scout, Status, Stop};
use super::{Aligner, Misfit, Pace};
use crate::proofs::search::explorer::Stuck;
use crate::proofs::search::summary::Case;
use crate::semantics::{Line, Var};
use crate::symbolic::trace::trace;
use crate::symbolic::{Facts, Formula};

/// Limits on the forks of one leg: in all, along one path, and along one path at one line.
const MAX_FORKS: usize = 120;
const MAX_DEPTH: usize = 14;
const MAX_PEELS: usize = 2;
/// With a fair meeting in hand, this many more crossings are spent on looking for an exact one.
const PATIENCE: usize = 60;
/// The longer program is the likelier to have a loop of its own, so it crosses this many times as often.
const BIAS: usize = 6;
/// A leg crosses loops that both programs share until a value is this large, or it has passed this many.
const MAX_CARRIED_SIZE: u32 = 40;
const MAX_CARRIED: usize = 60;
/// The cost of comparing two states, where a move costs 1.
const MEETING_WORK: usize = 10;
/// So many repeated stops of a spinning run are tried as a place to cut its cycle.
const CYCLE_STOPS: usize = 12;

/// A proof in outline. It speaks only of the programs' variables, so it fits the kernel's goal too.
pub struct Script<M = usize> {
    /// By program.
    pub moves: [Vec<Move>; 2],
    pub end: End<M>,
}

pub enum End<M> {
    /// On a condition over one program's variables: where it holds, and where it does not.
    Split(usize, Formula, Box<[Script<M>; 2]>),
    Meet(M),
    /// The runs end alike, or no run comes here.
    Close,
}

/// A script whose meetings are not yet in the graph.
type Draft = Script<Box<(Meeting, Placement)>>;

/// The programs and lines at which the path has forked.
type Forks<'a> = &'a [(usize, Line)];

/// A way for one program to fork, from where the run stands.
enum Fork {
    Test(Run),
    Cases(Run, Vec<Rc<Case>>),
}

impl<M> Script<M> {
    fn after(runs: &mut [Run; 2], end: End<M>) -> Script<M> {
        Script { moves: runs.each_mut().map(Run::take_moves), end }
    }

    fn map<N>(self, map: &mut impl FnMut(M) -> N) -> Script<N> {
        let end = match self.end {
            End::Split(program, test, cases) => {
                End::Split(program, test, Box::new(cases.map(|it| it.map(map))))
            }
            End::Meet(meeting) => End::Meet(map(meeting)),
            End::Close => End::Close,
        };
        Script { moves: self.moves, end }
    }
}

impl Script {
    pub fn targets(&self) -> Vec<usize> {
        match &self.end {
            End::Split(_, _, cases) => cases.iter().flat_map(Script::targets).collect(),
            End::Meet(node) => vec![*node],
            End::Close => Vec::new(),
        }
    }
}

impl Draft {
    /// That of its worst meeting.
    fn fit(&self) -> Fit {
        match &self.end {
            End::Split(_, _, cases) => cases[0].fit().max(cases[1].fit()),
            End::Meet(met) => met.1.fit,
            End::Close => Fit::Exact,
        }
    }
}

/// The search for a meeting on one path.
struct Lookout<'a, 'k> {
    aligner: &'a Aligner<'a, 'k>,
    joint: &'a Joint,
    scouts: [Scout<'a, 'k>; 2],
    /// How many candidates of each scout have been compared.
    compared: [usize; 2],
    best: Option<(Fit, Draft)>,
}

impl Aligner<'_, '_> {
    /// Finds the way on from these states, and enters its meetings in the graph.
    pub(super) fn leg(&self, joint: &Joint) -> Result<Script, Misfit> {
        self.forks.set(MAX_FORKS);
        let draft = self.explore(joint, &[])?;
        Ok(draft.map(&mut |met| self.graph.borrow_mut().accept(&self.slots, &met.0, met.1)))
    }

    fn explore(&self, joint: &Joint, forks: Forks) -> Result<Draft, Misfit> {
        let scouts = [0, 1].map(|it| Scout::new(self, it, joint.runs[it].clone(), &joint.facts));
        let mut lookout = Lookout { aligner: self, joint, scouts, compared: [0; 2], best: None };
        if let Some(draft) = lookout.search()? {
            return Ok(draft);
        }
        let lines = lookout.scouts.each_ref().map(|scout| scout.run.line);
        trace!(
            2,
            "no exact meeting after {forks:?}: at {lines:?}, {:?}",
            lookout.best.as_ref().map(|it| it.0)
        );
        let mut misfit = Misfit { stuck: Stuck::Paths, lines };
        for (program, fork) in lookout.forks() {
            match self.fork(joint, program, fork, forks) {
                Some(Ok(draft)) if lookout.best.as_ref().is_none_or(|best| draft.fit() < best.0) => {
                    return Ok(draft);
                }
                Some(Err(deeper)) => misfit.stuck = deeper.stuck,
                _ => {}
            }
        }
        self.may_go_on()?;
        if let Some((_, draft)) = lookout.best {
            Ok(draft)
        } else if self.prover().proves(&joint.facts, &Formula::FALSE) {
            Ok(Script::after(&mut joint.runs.clone(), End::Close))
        } else {
            Err(misfit)
        }
    }

    /// `None` past the limits. The other program waits where it was.
    fn fork(&self, joint: &Joint, program: usize, fork: Fork, forks: Forks) -> Option<Result<Draft, Misfit>> {
        let (Fork::Test(run) | Fork::Cases(run, _)) = &fork;
        let place = (program, run.line?);
        if forks.len() >= MAX_DEPTH || forks.iter().filter(|it| **it == place).count() >= MAX_PEELS {
            return None;
        }
        self.forks.set(self.forks.get().checked_sub(1)?);
        let (forks, mut runs) = ([forks, &[place]].concat(), joint.runs.clone());
        runs[program] = run.clone();
        let mut draft = Script::after(&mut runs, End::Close);
        let follow = |guard: &Formula, made: Move| {
            let (facts, mut runs) =
                (joint.facts.and(&joint.facts.reduce(&runs[program].formula(guard))), runs.clone());
            for run in &mut runs {
                run.values = Rc::new(run.values.iter().map(|value| facts.simplify(value)).collect());
            }
            if facts.is_absurd() {
                return Ok(Script::after(&mut runs, End::Close));
            }
            runs[program] = self.moved(program, runs[program].clone(), made, &facts);
            self.explore(&Joint { runs, facts, shared: joint.shared.clone() }, &forks)
        };
        let end = || match &fork {
            Fork::Test(_) => {
                let decision = self.decision(program, place.1);
                let case = |branch: usize| follow(&decision.guard(branch), decision.moves[branch].clone());
                Ok(End::Split(program, decision.guard(0), Box::new([case(0)?, case(1)?])))
            }
            Fork::Cases(_, cases) => cases.iter().rev().try_fold(End::Close, |end, case| {
                let both = [
                    follow(&case.guard, Move::Cross(case.clone()))?,
                    Script { moves: Default::default(), end },
                ];
                Ok(End::Split(program, case.guard.clone(), Box::new(both)))
            }),
        };
        Some(end().map(|end| {
            draft.end = end;
            draft
        }))
    }
}

impl Lookout<'_, '_> {
    /// The nearest good meeting, or the end of both runs. Failing that, the scouts go as far as they can.
    fn search(&mut self) -> Result<Option<Draft>, Misfit> {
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
    fn meeting(&self, runs: &mut [Run; 2], branches: [usize; 2], facts: Facts) -> Option<Meeting> {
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

    /// A meeting on a cycle of decided tests. Constants always match, so one visit shows nothing: the
    /// states must match in the same way on the next round too.
    fn cut_cycle(&self) -> Option<Draft> {
        let edge = |stop: &Stop| Some((stop.line, stop.branch()?));
        [0, 1].into_iter().find_map(|leader| {
            let (own, other) = (&self.scouts[leader].stops, &self.scouts[1 - leader].stops);
            let again = |index: usize| {
                let later =
                    own[index + 1..].iter().find(|it| edge(it).is_some() && edge(it) == edge(&own[index]));
                Some([&own[index], later?])
            };
            // The first rounds may differ from the rest, and the last ones may be past the other's horizon.
            let starts = [0, own.len() / 4]
                .into_iter()
                .flat_map(|from| (from..own.len()).filter_map(again).take(CYCLE_STOPS));
            starts.take_while(|_| self.aligner.may_go_on().is_ok()).find_map(|visits| {
                let [early, late] = visits.map(|visit| {
                    let live = self.aligner.explorers[leader].flow.live_at(visit.line);
                    let varies = |var: &Var| {
                        let [before, after] = visits.map(|it| &it.run.values[var.index()]);
                        before != after || before.as_constant().is_none()
                    };
                    let wanted: Vec<_> =
                        live.filter(varies).map(|var| &visit.run.values[var.index()]).collect();
                    let holds = |index: &usize| wanted.iter().all(|it| other[*index].run.values.contains(it));
                    (0..other.len())
                        .filter(|&it| edge(&other[it]).is_some())
                        .filter(holds)
                        .collect::<Vec<_>>()
                });
                let pairs = early.iter().flat_map(|&first| {
                    let same = move |second: &&usize| {
                        **second > first && edge(&other[**second]) == edge(&other[first])
                    };
                    late.iter().filter(same).take(3).map(move |&second| [first, second])
                });
                pairs.take(8 * CYCLE_STOPS).find_map(|pair| {
                    self.repeat([0, 1].map(|round| {
                        let stops = [visits[round], &other[pair[round]]];
                        [stops[leader], stops[1 - leader]]
                    }))
                })
            })
        })
    }

    /// The first of two meetings at the same edges, if one exact relation holds of both.
    fn repeat(&self, rounds: [[&Stop; 2]; 2]) -> Option<Draft> {
        let (slots, branches) = (&self.aligner.slots, [rounds[0][0].branch()?, rounds[0][1].branch()?]);
        let mut runs = rounds.map(|stops| stops.map(|stop| stop.run.clone()));
        let [first, second] =
            runs.each_mut().map(|runs| self.meeting(runs, branches, self.joint.facts.clone()));
        let (first, second) = (first?, second?);
        let (relation, fit) = Relation::joined(None, slots, &first.arrival);
        let (relation, later) = Relation::joined(Some(&relation), slots, &second.arrival);
        let placement = self.aligner.graph.borrow().place_as(&first, relation);
        (fit.max(later) == Fit::Exact).then_some(())?;
        Some(Script::after(&mut runs[0], End::Meet(Box::new((first, placement?)))))
    }

    /// The forks worth trying, the most promising first.
    fn forks(&self) -> Vec<(usize, Fork)> {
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
