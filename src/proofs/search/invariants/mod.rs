//! Floyd's method, for loops with no closed form: guess invariants from sample runs, keep those that
//! every path preserves, and find variants.

mod bounds;
mod candidates;
mod equations;
mod instances;
mod samples;
mod variant;
mod words;

use super::laws::laws_of_squares;
use crate::symbolic::trace::trace;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;

pub use variant::{Edge, lexicographic_variants};

use super::explorer::{Explorer, Stuck};
use super::finish::MAX_PATHS;
use super::session::Session;
use super::summary::Site;
use super::walk::{Route, close, goal_of};
use crate::proofs::kernel::{Attempt, Cite, End, Lemma, Rule, Says, invariant_at};
use crate::proofs::{LoopNote, NoteKind};
use crate::semantics::Line;
use crate::symbolic::{Facts, Formula, State, Symbol, Term};
use candidates::Richness;
use samples::Samples;

/// The prover's work that one round of guesses may take.
const MAX_WORK: u64 = 25_000;

/// A path from a cut point, or from the goal at hand, to the next cut point or to the end.
struct Path {
    /// The index of a cut.
    from: Option<usize>,
    facts: Facts,
    state: State,
    to: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Cut(usize),
    Halt,
    Never,
}

/// The program, cut at some lines into paths without loops.
struct Network<'a, 'k> {
    explorer: &'a Explorer<'k>,
    end: &'a End,
    /// What the goal at hand says of the inputs.
    assumed: Formula,
    cuts: Vec<Site>,
    paths: Vec<Path>,
    /// The law of powers of squares, once it is needed.
    squares: OnceCell<Option<Cite>>,
    suspicions: RefCell<Vec<Formula>>,
}

impl<'k> Session<'k> {
    /// Applies a lemma that the run in the first goal, which stands at a cut, ends as described. That
    /// leaves a goal in which it has halted, and one in which it never does.
    pub(super) fn by_invariants(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        cuts: &BTreeSet<Line>,
    ) -> Result<(), Stuck> {
        let network = Network::new(self.explorer(program)?, attempt, end, cuts.clone())?;
        trace!(1, "cuts {:?}, assuming {:?}, for {end:?}", network.cuts, network.assumed);
        for Path { from, facts, state, to } in &network.paths {
            trace!(
                2,
                "  {from:?} to {to:?} if {facts:?}: {:?}",
                state
                    .entries()
                    .filter(|it| !it.1.mentions(|s| matches!(s, Symbol::Fresh(_))))
                    .collect::<Vec<_>>()
            );
        }
        let samples = Samples::collect(self, &network);
        let mut stuck = Stuck::Loop(network.cuts[0].line);
        for richness in [Richness::Plain, Richness::Conditional] {
            let guesses: Vec<Vec<Formula>> =
                (0..network.cuts.len()).map(|cut| network.guess(cut, &samples, richness)).collect();
            trace!(1, "guesses {guesses:?}");
            // Bounds on the claim's functions are seldom needed, and slow to prove or to drop.
            let lean: Vec<Vec<Formula>> =
                guesses.iter().map(|all| all.iter().filter(|it| is_lean(it)).cloned().collect()).collect();
            let first = (lean != guesses && richness == Richness::Plain).then_some(lean);
            for invariants in
                first.into_iter().chain([guesses]).filter_map(|guesses| network.inductive(guesses, &samples))
            {
                trace!(1, "invariants {invariants:?}");
                match network.variants(&invariants, &samples) {
                    Ok(variants) => {
                        trace!(1, "variants {variants:?}");
                        let lemma = network.establish(&invariants, &variants)?;
                        self.notes.borrow_mut().extend(network.notes(&invariants, &variants));
                        return Ok(attempt.apply(Rule::Use { lemma, ghosts: Vec::new() })?);
                    }
                    Err(cut) => stuck = Stuck::NoVariant(network.cuts[cut].line),
                }
            }
        }
        self.suspicions.borrow_mut().extend(network.suspicions.take());
        Err(stuck)
    }
}

/// Whether the guess is an equation, or has no function in it.
fn is_lean(guess: &Formula) -> bool {
    !matches!(guess, Formula::Natural(term) if term.atoms().any(|atom| atom.as_symbol().is_none()))
}

impl<'a, 'k> Network<'a, 'k> {
    /// Cuts further loops as they turn out to need it. The goal's own line becomes the first cut.
    fn new(
        explorer: &'a Explorer<'k>,
        attempt: &Attempt,
        end: &'a End,
        mut lines: BTreeSet<Line>,
    ) -> Result<Self, Stuck> {
        let (facts, run) = (&goal_of(attempt)?.facts, explorer.run_of(attempt)?);
        let assumed = Formula::and(facts.formulas().filter(|fact| fact.is_of_inputs()).cloned());
        loop {
            let entry =
                Path { from: None, facts: facts.clone(), state: run.state.clone(), to: Target::Cut(0) };
            let mut network = Network {
                explorer,
                end,
                assumed: assumed.clone(),
                cuts: Vec::new(),
                paths: vec![entry],
                squares: OnceCell::new(),
                suspicions: RefCell::default(),
            };
            network.cut_at(run.line.ok_or(Stuck::Paths)?);
            match network.explore(&lines) {
                Ok(()) => return Ok(network),
                Err(Stuck::Loop(head)) if lines.insert(head) => {}
                Err(stuck) => return Err(stuck),
            }
        }
    }

    fn cut_at(&mut self, line: Line) -> usize {
        self.cuts.iter().position(|cut| cut.line == line).unwrap_or_else(|| {
            let flow = &self.explorer.flow;
            self.cuts.push(Site { line, base: flow.known_at(line, flow.live_at(line)), counter: None });
            self.cuts.len() - 1
        })
    }

    fn explore(&mut self, lines: &BTreeSet<Line>) -> Result<(), Stuck> {
        let (explorer, mut from) = (self.explorer, 0);
        let route = Route { stops: &|line| lines.contains(&line), enters: true, max_paths: MAX_PATHS / 8 };
        while let Some(site) = self.cuts.get(from) {
            explorer.walk(&mut explorer.probe(site)?, route, &mut |probe, _| {
                let (facts, run) = (goal_of(probe)?.facts.clone(), explorer.run_of(probe)?);
                let to = match run.line {
                    None => Target::Never,
                    Some(line) if line == explorer.machine().terminal() => Target::Halt,
                    Some(line) => Target::Cut(self.cut_at(line)),
                };
                self.paths.push(Path { from: Some(from), facts, state: run.state.clone(), to });
                probe.give_up();
                Ok(())
            })?;
            from += 1;
        }
        Ok(())
    }

    /// What is known along a path, given invariants for the cuts.
    fn premises(&self, path: &Path, invariants: &[Vec<Formula>]) -> Facts {
        let mut facts = path.facts.and(&self.assumed);
        path.from.iter().flat_map(|&from| &invariants[from]).for_each(|invariant| facts.assume(invariant));
        for (_, law) in
            if let Target::Cut(to) = path.to { self.laws(&path.state, &invariants[to]) } else { Vec::new() }
        {
            facts.assume(&law);
        }
        facts
    }

    /// The laws that may help to show an invariant in this state.
    fn laws(&self, state: &State, invariant: &[Formula]) -> Vec<(Rule, Formula)> {
        let equations = invariant.iter().filter(|part| matches!(part, Formula::Zero(_)));
        equations
            .flat_map(|part| laws_of_squares(self.explorer.kernel, &self.squares, &state.formula(part)))
            .collect()
    }

    /// Whether the invariants show what the end asks of each path that comes to one, and of each cut.
    fn suffice(&self, invariants: &[Vec<Formula>]) -> bool {
        let (prover, claim) = (self.explorer.prover(), self.explorer.kernel.claim());
        self.paths.iter().all(|path| {
            let wanted = match path.to {
                Target::Halt => path.state.formula(&self.end.ensures),
                Target::Never => self.end.halts.negated(),
                Target::Cut(_) => Formula::TRUE,
            };
            let watched =
                path.from.filter(|_| self.end.watched).map(|from| invariant_at(claim, self.cuts[from].line));
            let facts = self.premises(path, invariants);
            let wanted = Formula::and(watched.into_iter().chain([wanted]));
            let holds = prover.proves(&facts, &wanted) || prover.proves(&facts, &Formula::FALSE);
            if !holds {
                self.suspicions.borrow_mut().push(Formula::and([facts.formula(), wanted.negated()]));
            }
            holds
        })
    }

    /// The guesses that every path preserves (Houdini's algorithm), if they suffice.
    fn inductive(&self, mut invariants: Vec<Vec<Formula>>, samples: &Samples) -> Option<Vec<Vec<Formula>>> {
        let prover = self.explorer.prover();
        let (limit, mut pending) = (prover.work() + MAX_WORK, (0..self.paths.len()).collect::<BTreeSet<_>>());
        if !self.suffice(&invariants) {
            return None;
        }
        let count = |invariants: &[Vec<Formula>]| invariants.iter().map(Vec::len).sum::<usize>();
        let guessed = count(&invariants);
        while let Some(index) = pending.pop_first() {
            let path = &self.paths[index];
            let Target::Cut(to) = path.to else { continue };
            let (facts, before) = (self.premises(path, &invariants), invariants[to].len());
            // A path that no sample takes may well be impossible.
            if path.from.is_some()
                && samples.moves_along(path).is_empty()
                && prover.proves(&facts, &Formula::FALSE)
            {
                continue;
            }
            invariants[to]
                .retain(|guess| prover.work() < limit && prover.proves(&facts, &path.state.formula(guess)));
            if invariants[to].len() < before {
                pending.extend((0..self.paths.len()).filter(|&other| self.paths[other].from == Some(to)));
            }
        }
        (count(&invariants) == guessed || self.suffice(&invariants)).then_some(invariants)
    }

    /// One for each cut, or the index of a cut that has none.
    fn variants(&self, invariants: &[Vec<Formula>], samples: &Samples) -> Result<Vec<Vec<Term>>, usize> {
        if self.end.halts == Formula::FALSE {
            return Ok(vec![Vec::new(); self.cuts.len()]);
        }
        let edge = |path: &Path| {
            let (Some(from), Target::Cut(to)) = (path.from, path.to) else { return None };
            let (facts, examples) = (self.premises(path, invariants), samples.moves_along(path));
            let impossible = examples.is_empty() && self.explorer.prover().proves(&facts, &Formula::FALSE);
            (!impossible).then(|| Edge { from, to, facts, state: path.state.clone(), examples })
        };
        let edges: Vec<Edge> = self.paths.iter().filter_map(edge).collect();
        let (measures, features) = self.measures(invariants);
        lexicographic_variants(self.explorer.prover(), self.cuts.len(), &edges, &measures, &features)
    }

    /// Proves a lemma for each cut, and cites the first.
    fn establish(&self, invariants: &[Vec<Formula>], variants: &[Vec<Term>]) -> Result<Cite, Stuck> {
        let explorer = self.explorer;
        let lemmas =
            self.cuts.iter().zip(invariants).zip(variants).map(|((cut, invariant), variant)| Lemma {
                pre: Formula::and(invariant.iter().chain([&cut.base, &self.assumed]).cloned()),
                says: Says::Ends { program: explorer.program, from: cut.line, end: self.end.clone() },
                variant: variant.clone(),
            });
        let mut attempt = explorer.kernel.attempt(lemmas.collect())?;
        let cut = |line: Line| self.cuts.iter().position(|cut| cut.line == line);
        let route = Route { stops: &|line| cut(line).is_some(), enters: true, max_paths: MAX_PATHS };
        for _ in &self.cuts {
            explorer.walk(&mut attempt, route, &mut |attempt, _| {
                let Some(cut) = explorer.run_of(attempt)?.line.and_then(cut) else { return close(attempt) };
                for (rule, _) in self.laws(&explorer.run_of(attempt)?.state, &invariants[cut]) {
                    attempt.apply(rule)?;
                }
                match attempt.apply(Rule::Use { lemma: Cite::Own(cut), ghosts: Vec::new() }) {
                    Ok(()) => (0..2).try_for_each(|_| close(attempt)),
                    Err(rejection) => attempt.apply(Rule::Absurd).map_err(|_| rejection.into()),
                }
            })?;
        }
        Ok(attempt.into_lemmas()?[0])
    }

    fn notes(&self, invariants: &[Vec<Formula>], variants: &[Vec<Term>]) -> Vec<LoopNote> {
        let (explorer, mut notes) = (self.explorer, Vec::new());
        for ((cut, invariant), variant) in self.cuts.iter().zip(invariants).zip(variants) {
            let diverges = self.end.ensures == Formula::FALSE;
            let kind = if diverges { NoteKind::Divergence } else { NoteKind::Invariant };
            let parts = invariant.iter().chain(diverges.then_some(&self.assumed)).cloned();
            let shown = super::summary::essential(&cut.base, parts.collect());
            if shown != Formula::TRUE || diverges {
                notes.extend(explorer.note(cut.line, kind, explorer.phrase().formula(&shown)));
            }
            let falling = variant.iter().filter(|term| term.as_constant().is_none());
            let falling: Vec<String> = falling.map(|term| explorer.phrase().term(term)).collect();
            if !falling.is_empty() {
                notes.extend(explorer.note(cut.line, NoteKind::Variant, falling.join(", then ")));
            }
        }
        notes
    }
}
