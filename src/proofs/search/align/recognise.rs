//! Loops that compute a library function which the other program simply calls.
//!
//! Sample runs of the loop suggest its result as a function of the state at *any* pass. Such a guess is its
//! own induction hypothesis, under the few bounds that all samples keep.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::run::Run;
use crate::proofs::kernel::{Attempt, Cite, Lemma, Rule, decreases};
use crate::proofs::search::explorer::{Explorer, Stuck};
use crate::proofs::search::flow::Loop;
use crate::proofs::search::invariants::Span;
use crate::proofs::search::leap::{Hop, Point};
use crate::proofs::search::summary::{Case, Site, Updates};
use crate::proofs::search::trial::is_huge;
use crate::proofs::search::walk::{Route, close, goal_of};
use crate::semantics::{Function, Int, Line, Snapshot, Var};
use crate::symbolic::trace::trace;
use crate::symbolic::{Atom, Facts, Formula, Kind, Symbol, Term, Valuation};

const TRIALS: u64 = 45;
const HOPS: usize = 6_000;
/// A trial keeps this many of its visits to the head.
const VISITS: usize = 5;
/// Limits on the variables of a loop, and on the paths through one pass.
const MAX_VARIABLES: usize = 6;
const MAX_PATHS: usize = 16;
/// The functions whose cost grows with the value of an argument are sampled up to this length.
const MAX_COSTLY_BITS: u64 = 8;

/// The values at a visit to the head, with those at the start and at the end of the same run.
struct Visit {
    now: Vec<Int>,
    first: Rc<[Int]>,
    last: Rc<[Int]>,
}

/// One loop under study.
struct Study<'a, 'k> {
    explorer: &'a Explorer<'k>,
    found: &'a Loop,
    functions: &'a BTreeSet<Function>,
    site: Site,
    exit: Line,
    visits: Vec<Visit>,
}

fn value(term: &Term, values: &[Int]) -> Option<Int> {
    Valuation::new(&|symbol| variable(symbol, values), &[]).value(term)
}

fn variable(symbol: Symbol, values: &[Int]) -> Option<Int> {
    if let Symbol::Var(var) = symbol { Some(values[var.index()].clone()) } else { None }
}

fn term(var: Var) -> Term {
    Symbol::Var(var).into()
}

fn skip(probe: &mut Attempt) -> Result<(), Stuck> {
    probe.give_up();
    Ok(())
}

impl<'k> Explorer<'k> {
    /// The library's recursive functions that the program calls, and those that they are defined by.
    pub(super) fn library_calls(&self) -> BTreeSet<Function> {
        use Function::*;
        let mut functions = BTreeSet::new();
        let mut note = |atom: &Atom| match atom.kind() {
            Kind::Apply(Gcd | Lcm, _) => functions.extend([Gcd]),
            Kind::Apply(Left | Right, _) => functions.extend([Left, Right]),
            Kind::Apply(it @ (Fact | Fib | Isqrt | Log2 | LeastFactor), _) => functions.extend([*it]),
            _ => {}
        };
        for transition in self.machine().lines().flat_map(|line| self.kernel.transitions(self.program, line))
        {
            transition.guard.walk(&mut note);
            transition.updates.iter().for_each(|(_, value)| value.walk(&mut note));
        }
        functions
    }

    /// A case across the loop, for states like this one. Its `steady` says which.
    pub(super) fn recognise(
        &self,
        found: &Loop,
        entry: &Run,
        facts: &Facts,
        functions: &BTreeSet<Function>,
    ) -> Option<Rc<Case>> {
        let mut exits =
            found.lines.iter().flat_map(|it| self.flow.successors(*it)).filter(|it| !found.contains(**it));
        let exit = *exits.next()?;
        let base = self.flow.known_at(found.head, self.flow.mentioned(&found.lines));
        let site = Site { line: found.head, base, counter: None };
        let mut study = Study { explorer: self, found, functions, site, exit, visits: Vec::new() };
        if exits.any(|other| *other != exit) {
            return None;
        }
        for trial in 0..TRIALS {
            study.sample(start(entry, facts, trial))?;
        }
        let updates = study.results()?;
        let guesses = study.bounds(&updates);
        trace!(1, "the loop at {:?} seems to do {updates:?}, given {guesses:?}", found.head);
        let case = study.prove(updates, guesses);
        case.inspect_err(|stuck| trace!(1, "that is not proved: {stuck:?}")).ok().map(Rc::new)
    }
}

/// The constants as they are, and a number for each other term that keeps its simplest bounds.
fn start(entry: &Run, facts: &Facts, trial: u64) -> Vec<Int> {
    let (mut random, mut chosen) = (fastrand::Rng::with_seed(trial), BTreeMap::new());
    let mut choose = |value: &Term| {
        let least = (1..=2).filter(|&least| facts.is_natural(&value.plus(-least))).count() as u64;
        Int::from(least + random.u64(..4 + trial))
    };
    let values = entry.values.iter();
    values
        .map(|it| it.as_constant().unwrap_or_else(|| chosen.entry(it).or_insert_with(|| choose(it)).clone()))
        .collect()
}

impl<'k> Study<'_, 'k> {
    /// Runs the loop from these values. `None` if it does not end soon.
    fn sample(&mut self, values: Vec<Int>) -> Option<()> {
        let (first, head): (Rc<[Int]>, _) = (values.as_slice().into(), self.found.head);
        let (mut point, mut visits) = (Point::new(Snapshot { line: head, values }), Vec::new());
        for _ in 0..HOPS {
            let hop = match point.snapshot.line {
                line if line == self.exit => {
                    // At the last visit a flag may have fallen, and the proof steps out from there.
                    visits.truncate((visits.len() - 1).max(1));
                    let stride = visits.len().div_ceil(VISITS);
                    let last: Rc<[Int]> = point.snapshot.values.into();
                    self.visits.extend(visits.into_iter().step_by(stride).map(|now| Visit {
                        now,
                        first: first.clone(),
                        last: last.clone(),
                    }));
                    return Some(());
                }
                line if line == head => {
                    visits.push(point.snapshot.values.clone());
                    self.explorer.step(&mut point, None)
                }
                _ => self.explorer.hop(&mut point, None),
            };
            if hop != Ok(Hop::Moved) || is_huge(&point.snapshot) {
                break;
            }
        }
        None
    }

    fn column(&self, value: impl Fn(&Visit) -> Option<Int>) -> Option<Vec<u64>> {
        Some(Span::column(&self.visits.iter().map(value).collect::<Option<Vec<_>>>()?))
    }

    fn live(&self) -> Vec<Var> {
        let mentioned = self.explorer.flow.mentioned(&self.found.lines).into_iter();
        mentioned.filter(|&var| self.explorer.flow.is_live(self.found.head, var)).collect()
    }

    /// The live variables that are not the same at all visits.
    fn variables(&self) -> Vec<Term> {
        let varies =
            |var: &Var| self.visits.iter().any(|it| it.now[var.index()] != self.visits[0].now[var.index()]);
        self.live().into_iter().filter(varies).map(term).collect()
    }

    /// Polynomials of degree at most 2 that no pass changes, each with a variable to itself.
    fn conserved(&self, variables: &[Term]) -> Vec<Term> {
        let change = |term: &Term| self.column(|it| Some(&value(term, &it.now)? - &value(term, &it.first)?));
        let moving: Vec<&Term> = variables
            .iter()
            .filter(|it| change(it).is_some_and(|column| column.iter().any(|it| *it != 0)))
            .collect();
        let products =
            moving.iter().enumerate().flat_map(|(index, a)| moving[index..].iter().map(|b| *a * *b));
        let (mut span, mut found) = (Span::default(), Vec::new());
        for monomial in products.chain(moving.iter().copied().cloned()) {
            let Some(column) = change(&monomial) else { continue };
            match span.relation(&monomial, &column).filter(|_| monomial.degree() == 1) {
                Some(relation) => {
                    found.push(relation.quotient(&Term::constant(
                        relation.summands().iter().map(|it| it.1.abs()).max().unwrap_or_default(),
                    )));
                }
                None => _ = span.insert(&monomial, &column),
            }
        }
        found.retain(|it| it.atoms().all(|atom| atom.as_symbol().is_some()));
        found
    }

    /// The terms that a result may be a linear combination of.
    fn features(&self, variables: &[Term]) -> Vec<Term> {
        let conserved = self.conserved(variables).into_iter().flat_map(|it| [it.plus(1), it]);
        let arguments: Vec<Term> = variables.iter().cloned().chain(conserved).collect();
        let is_small = |term: &&Term| {
            self.visits.iter().all(|it| value(term, &it.now).is_some_and(|it| it.bits() <= MAX_COSTLY_BITS))
        };
        let mut features = [&[Term::constant(1)], variables].concat();
        for &function in self.functions {
            let at = |argument: &Term| Term::apply(function, vec![argument.clone()]);
            match function {
                Function::Gcd => features.extend(variables.iter().enumerate().flat_map(|(index, a)| {
                    variables[..index].iter().map(move |b| Term::apply(function, vec![a.clone(), b.clone()]))
                })),
                // A pass of Fibonacci's recurrence is linear, so the result is too.
                Function::Fib => features.extend(variables.iter().filter(is_small).flat_map(|count| {
                    let factors = variables.iter().filter(move |it| *it != count);
                    factors.flat_map(move |factor| [0, 1].map(|shift| factor * &at(&count.plus(shift))))
                })),
                Function::Fact | Function::LeastFactor => {
                    features.extend(arguments.iter().filter(is_small).map(at))
                }
                _ => features.extend(arguments.iter().map(at)),
            }
        }
        features
    }

    /// What the loop leaves in each variable, in terms of the state at a visit.
    fn results(&self) -> Option<Updates> {
        let variables = Some(self.variables()).filter(|it| it.len() <= MAX_VARIABLES)?;
        let (mut span, unknown) = (Span::default(), Term::from(Symbol::Clock));
        for feature in self.features(&variables) {
            self.column(|visit| value(&feature, &visit.now))
                .into_iter()
                .for_each(|it| _ = span.insert(&feature, &it));
        }
        let mut updates = Updates::from([(Symbol::Clock, None)]);
        for var in self.explorer.flow.mentioned(&self.found.lines) {
            if !self.explorer.flow.is_live(self.exit, var) {
                updates.insert(Symbol::Var(var), None);
            } else if self.visits.iter().any(|visit| visit.now[var.index()] != visit.last[var.index()]) {
                let wanted = self.column(|visit| Some(visit.last[var.index()].clone()))?;
                let relation =
                    span.relation(&unknown, &wanted).filter(|_| span.has_room(self.visits.len()))?;
                let (scale, rest) = relation.factor_out(unknown.as_atom()?);
                updates.insert(Symbol::Var(var), Some((-&rest).quotient(&scale)));
            }
        }
        Some(updates)
    }

    /// Guesses at the precondition that all visits bear out.
    fn bounds(&self, updates: &Updates) -> Vec<Formula> {
        let (variables, two) = (self.variables(), Term::constant(2));
        let fixed = self
            .live()
            .into_iter()
            .map(|it| term(it).equals(&Term::constant(self.visits[0].now[it.index()].clone())));
        let mut guesses: Vec<Formula> = fixed.collect();
        for own in &variables {
            guesses.extend([Formula::positive(own), own.at_least(&two)]);
            let result = own.as_symbol().and_then(|it| updates.get(&it)?.as_ref());
            guesses.extend(result.filter(|it| it.as_atom().is_some()).map(|result| result.at_least(own)));
            for other in variables.iter().filter(|other| *other != own) {
                guesses.extend((own < other).then(|| own.equals(other)));
                if self.functions.contains(&Function::Log2) {
                    guesses.extend([0, 1].map(|shift| own.equals(&two.power(&other.plus(shift)))));
                }
                if self.functions.contains(&Function::Fact) {
                    guesses.push(own.equals(&Term::apply(Function::Fact, vec![other.clone()])));
                }
            }
        }
        let holds = |guess: &Formula, visit: &Visit| {
            Valuation::new(&|symbol| variable(symbol, &visit.now), &[]).holds(guess) == Some(true)
        };
        guesses.retain(|guess| self.visits.iter().all(|visit| holds(guess, visit)));
        guesses
    }

    /// Makes one pass from the head. Paths that lead out go to `out`, and those that come round to `again`.
    fn pass(
        &self,
        attempt: &mut Attempt<'k>,
        out: &dyn Fn(&mut Attempt<'k>) -> Result<(), Stuck>,
        again: &mut dyn FnMut(&mut Attempt<'k>) -> Result<(), Stuck>,
    ) -> Result<(), Stuck> {
        let (explorer, head) = (self.explorer, self.found.head);
        let route =
            Route { stops: &|line| line == head || line == self.exit, enters: true, max_paths: MAX_PATHS };
        explorer.walk(attempt, route, &mut |attempt, _| {
            let run = explorer.run_of(attempt)?;
            if run.line != Some(head) {
                return out(attempt);
            }
            let mut transitions = explorer.kernel.transitions(explorer.program, head).iter();
            match transitions
                .position(|it| it.next == self.exit && run.state.formula(&it.guard) == Formula::TRUE)
            {
                Some(branch) => {
                    attempt.apply(Rule::Step { program: explorer.program, branch })?;
                    out(attempt)
                }
                None => again(attempt),
            }
        })
    }

    /// Keeps the guesses that each pass preserves, and proves the results under them.
    fn prove(&self, updates: Updates, mut guesses: Vec<Formula>) -> Result<Case, Stuck> {
        let (explorer, prover) = (self.explorer, self.explorer.prover());
        let lemma = |guesses: &[Formula]| {
            explorer.statement(&self.site, &Formula::and(guesses.iter().cloned()), Some(self.exit), &updates)
        };
        let variant = loop {
            let (count, mut rounds) = (guesses.len(), Vec::new());
            self.pass(&mut explorer.kernel.attempt(vec![lemma(&guesses)])?, &skip, &mut |probe| {
                rounds.push((goal_of(probe)?.facts.clone(), explorer.run_of(probe)?.state.clone()));
                skip(probe)
            })?;
            guesses.retain(|guess| {
                rounds.iter().all(|(facts, state)| prover.proves(facts, &state.formula(guess)))
            });
            if guesses.len() == count {
                let gaps =
                    updates.iter().filter_map(|(symbol, result)| Some(result.as_ref()? - &(*symbol).into()));
                let falls = |measure: &[Term; 1]| {
                    let mut rounds = rounds.iter();
                    rounds.all(|(facts, state)| {
                        prover.proves(facts, &decreases(measure, &[state.term(&measure[0])]))
                    })
                };
                let mut measures = self.variables().into_iter().chain(gaps).map(|it| [it]);
                break measures.find(falls).ok_or(Stuck::NoVariant(self.found.head))?;
            }
        };
        let lemma = explorer.establish(Lemma { variant: variant.into(), ..lemma(&guesses) }, |attempt| {
            self.pass(attempt, &close, &mut |attempt| {
                attempt.apply(Rule::Use { lemma: Cite::Own(0), ghosts: Vec::new() })?;
                close(attempt)
            })
        })?;
        Ok(Case {
            steady: Formula::and(guesses),
            ..Case::new(Formula::TRUE, Some(self.exit), updates, lemma)
        })
    }
}
