//! Guesses at the invariant of one cut: formulas that are true of all its samples.

use std::collections::BTreeSet;

use super::relations::{Column, Span, column, product};
use super::samples::{Sample, Samples};
use super::{Network, Path, Target};
use crate::proofs::kernel::invariant_at;
use crate::proofs::search::summary::{Updates, earlier_values};
use crate::semantics::{Definition, Function, Int};
use crate::symbolic::{Atom, Facts, Formula, Kind, Symbol, Term};

/// Relations are fitted to this many samples, and then tried on all.
const ROWS: usize = 160;
const MAX_MONOMIALS: usize = 130;
/// Limits on the instances of the claim's functions that are tried, and on the relations they give.
const MAX_INSTANCES: usize = 500;
const MAX_INSTANCE_RELATIONS: usize = 8;
/// Samples are split by at most this many conditions.
const MAX_CONDITIONS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Richness {
    Plain,
    /// Also what holds under a condition, and relations of higher degree.
    Conditional,
}

/// A term, and its value on each sample.
#[derive(Clone)]
pub struct Feature {
    pub term: Term,
    pub values: Vec<Int>,
}

/// Some of the samples of one cut.
pub struct Table<'a> {
    pub rows: Vec<&'a Sample>,
    pub definitions: &'a [Definition],
}

impl Table<'_> {
    pub fn feature(&self, term: &Term) -> Option<Feature> {
        let values = self.rows.iter().take(ROWS).map(|row| row.value(term, self.definitions));
        Some(Feature { term: term.clone(), values: values.collect::<Option<_>>()? })
    }

    pub fn bears_out(&self, formula: &Formula) -> bool {
        self.rows.iter().all(|row| row.holds(formula, self.definitions) == Some(true))
    }
}

impl Path {
    fn updates(&self) -> Updates {
        self.state.entries().map(|(symbol, value)| (symbol, Some(value.clone()))).collect()
    }
}

impl Network<'_, '_> {
    pub(super) fn guess(&self, cut: usize, samples: &Samples, richness: Richness) -> Vec<Formula> {
        let definitions = &self.explorer.kernel.claim().definitions;
        let table = Table { rows: samples.visits[cut].iter().collect(), definitions };
        let hint = invariant_at(self.explorer.kernel.claim(), self.cuts[cut].line);
        let mut guesses: Vec<Formula> = hint.conjuncts().to_vec();
        if table.rows.is_empty() {
            return [guesses, vec![Formula::FALSE]].concat();
        }
        guesses.extend(self.steady_relations(cut).into_iter().filter(|guess| table.bears_out(guess)));
        let mut known = Facts::of(&self.cuts[cut].base).and(&self.assumed);
        guesses.extend(self.novel(self.true_of(cut, &table, richness), &mut known, richness));
        if richness == Richness::Conditional {
            for condition in self.conditions(cut, &table) {
                let rows =
                    table.rows.iter().copied().filter(|row| row.holds(&condition, definitions) == Some(true));
                let part = Table { rows: rows.collect(), definitions };
                if part.rows.len() < table.rows.len() && !part.rows.is_empty() {
                    let found = self.novel(
                        self.true_of(cut, &part, Richness::Plain),
                        &mut known.and(&condition),
                        Richness::Plain,
                    );
                    guesses.extend(found.into_iter().map(|guess| condition.implies(guess)));
                }
            }
            guesses.extend(self.recurring_states(cut, &table));
        }
        let mut seen = BTreeSet::from([Formula::TRUE]);
        guesses.retain(|guess| seen.insert(guess.clone()));
        guesses
    }

    /// Those that do not follow linearly from what is known, which they are then added to.
    fn novel(&self, guesses: Vec<Formula>, known: &mut Facts, richness: Richness) -> Vec<Formula> {
        let (mut kept, mut equations) = (Vec::new(), known.clone());
        for guess in guesses {
            // A bound that follows from other bounds may be inductive where they are not.
            if !(if richness == Richness::Plain { &*known } else { &equations }).shows(&guess) {
                known.assume(&guess);
                if matches!(guess, Formula::Zero(_)) {
                    equations.assume(&guess);
                }
                kept.push(guess);
            }
        }
        kept
    }

    /// The inputs, and the live variables that the graph does not show to be constant.
    pub(super) fn symbols(&self, cut: usize) -> Vec<Symbol> {
        let (explorer, site) = (self.explorer, &self.cuts[cut]);
        let inputs = (0..explorer.machine().inputs.len() as u32).map(Symbol::Input);
        let (base, variables) = (Facts::of(&site.base), explorer.flow.live_at(site.line).map(Symbol::Var));
        let variables = variables.filter(|&symbol| base.simplify(&symbol.into()).as_constant().is_none());
        inputs.chain(variables).chain(explorer.focus.steps.then_some(Symbol::Clock)).collect()
    }

    /// Whether the cut's invariant may mention all of the term's symbols.
    pub(super) fn speaks(&self, cut: usize, term: &Term) -> bool {
        !term.mentions(|symbol| match symbol {
            Symbol::Var(var) => !self.explorer.flow.is_live(self.cuts[cut].line, var),
            Symbol::Clock => !self.explorer.focus.steps,
            symbol => !matches!(symbol, Symbol::Input(_)),
        })
    }

    fn true_of(&self, cut: usize, table: &Table, richness: Richness) -> Vec<Formula> {
        if self.is_about_words() {
            return self.true_of_words(cut, table, richness);
        }
        let all = |terms: Vec<Term>| terms.iter().filter_map(|term| table.feature(term)).collect::<Vec<_>>();
        let symbols = all(self.symbols(cut).into_iter().map(Term::from).collect());
        let landmarks = all(self.claimed_functions().into_iter().map(|atom| atom.term()).collect());
        let (mut guesses, free) = self.equations(table, &symbols, &landmarks, richness);
        let margins = all(self.margins(cut));
        guesses.extend(super::bounds::guesses(&[symbols, landmarks].concat(), &free, &margins, richness));
        guesses.extend(self.wanted_at(cut));
        guesses.retain(|guess| table.bears_out(guess));
        guesses
    }

    /// The applications of functions in the claim that depend on the inputs alone.
    pub(super) fn claimed_functions(&self) -> BTreeSet<Atom> {
        let mut atoms = BTreeSet::new();
        for formula in [&self.end.ensures, &self.assumed] {
            formula.walk(&mut |atom| {
                let of_inputs = !atom.term().mentions(|symbol| !matches!(symbol, Symbol::Input(_)));
                if of_inputs && matches!(atom.kind(), Kind::Apply(..) | Kind::Call(..)) {
                    atoms.insert(atom.clone());
                }
            });
        }
        atoms
    }

    /// Polynomial equations, and the features that no linear one determines.
    pub(super) fn equations(
        &self,
        table: &Table,
        symbols: &[Feature],
        landmarks: &[Feature],
        richness: Richness,
    ) -> (Vec<Formula>, Vec<Feature>) {
        let rows = table.rows.len().min(ROWS);
        let (mut span, mut found, mut free) = (Span::default(), Vec::new(), Vec::new());
        span.insert(&Term::constant(1), &vec![1; rows]);
        let inputs =
            symbols.iter().take_while(|it| matches!(it.term.as_symbol(), Some(Symbol::Input(_)))).count();
        for feature in symbols[..inputs].iter().chain(landmarks).chain(&symbols[inputs..]) {
            let values = column(&feature.values);
            match span.relation(&feature.term, &values) {
                Some(relation) => found.push(Formula::zero(&relation)),
                None if span.insert(&feature.term, &values) => free.push(feature.clone()),
                None => {}
            }
        }
        let linear = span.clone();
        // Multiples of a monomial that is already determined would only repeat its relation.
        let factors: Vec<(Term, Column)> = free
            .iter()
            .filter(|it| it.term.as_symbol().is_some())
            .map(|it| (it.term.clone(), column(&it.values)))
            .collect();
        let mut layer: Vec<(Vec<usize>, Term, Column)> = factors
            .iter()
            .enumerate()
            .map(|(index, (term, values))| (vec![index], term.clone(), values.clone()))
            .collect();
        let (mut determined, mut count) = (Vec::<Vec<usize>>::new(), 0);
        for _ in 0..if richness == Richness::Plain && factors.len() > 3 { 1 } else { 3 } {
            let mut next = Vec::new();
            for (indices, term, values) in &layer {
                for (index, (factor, its)) in factors.iter().enumerate().skip(indices[indices.len() - 1]) {
                    let indices = [indices.as_slice(), &[index]].concat();
                    if count >= MAX_MONOMIALS
                        || !span.has_room(rows)
                        || determined.iter().any(|it| divides(it, &indices))
                    {
                        continue;
                    }
                    let (term, values) = (term * factor, product(values, its));
                    count += 1;
                    if let Some(relation) = span.relation(&term, &values) {
                        found.extend(is_meaningful(&relation).then(|| Formula::zero(&relation)));
                        determined.push(indices);
                    } else if span.insert(&term, &values) {
                        next.push((indices, term, values));
                    }
                }
            }
            layer = next;
        }
        if linear.has_room(rows) {
            found.extend(self.instance_equations(table, symbols, &factors, &linear));
        }
        (found, free)
    }

    /// Equations with one of the claim's functions applied to the current state, such as
    /// `Y * fact(X) = fact(x1)`.
    fn instance_equations(
        &self,
        table: &Table,
        symbols: &[Feature],
        factors: &[(Term, Column)],
        span: &Span,
    ) -> Vec<Formula> {
        let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
        for instance in self.instances(symbols) {
            let Some(values) = table.feature(&instance).map(|feature| column(&feature.values)) else {
                continue;
            };
            let distinct = values.iter().collect::<BTreeSet<_>>().len();
            if distinct < 3 || !seen.insert(values.clone()) {
                continue;
            }
            let multiples = factors.iter().map(|(factor, its)| (&instance * factor, product(&values, its)));
            let mut forms = [(instance.clone(), values.clone())].into_iter().chain(multiples);
            found
                .extend(forms.find_map(|(term, values)| span.relation(&term, &values)).filter(is_meaningful));
        }
        found.sort_by_key(Term::size);
        found.iter().take(MAX_INSTANCE_RELATIONS).map(Formula::zero).collect()
    }

    /// The claim's functions, and powers, at arguments made from the state.
    fn instances(&self, symbols: &[Feature]) -> Vec<Term> {
        let mut templates = self.claimed_functions();
        let claim = self.explorer.kernel.claim();
        for definition in &claim.definitions {
            Term::of(&definition.body)
                .walk(&mut |atom| templates.extend(atom.arguments_of(Function::Pow).map(|_| atom.clone())));
        }
        let two = Term::constant(2);
        if templates.iter().any(|it| it.arguments_of(Function::Log2).is_some()) || self.doubles() {
            templates.extend(two.power(&Symbol::Input(0).into()).as_atom().cloned());
        }
        let is_input = |feature: &&Feature| matches!(feature.term.as_symbol(), Some(Symbol::Input(_)));
        let mut plain: Vec<Feature> = symbols.to_vec();
        // How far a counter has come down from an input.
        for (input, var) in symbols
            .iter()
            .filter(is_input)
            .flat_map(|a| symbols.iter().filter(|b| !is_input(b)).map(move |b| (a, b)))
        {
            let values: Vec<Int> = input.values.iter().zip(&var.values).map(|(a, b)| a - b).collect();
            if values.iter().all(|value| *value >= Int::from(-1)) {
                plain.push(Feature { term: &input.term - &var.term, values });
            }
        }
        let mut seen = BTreeSet::new();
        plain.retain(|feature| {
            feature.values.iter().any(|value| *value != feature.values[0])
                && seen.insert(feature.values.clone())
        });
        let mut instances = Vec::new();
        // Polynomials say what there is to say of these, and of a quotient by a variable.
        let polynomial = [Function::Isqrt, Function::Left, Function::Right, Function::LeastFactor];
        templates.retain(|it| polynomial.iter().all(|function| it.arguments_of(*function).is_none()));
        templates
            .retain(|it| it.arguments_of(Function::Div).is_none_or(|given| given[1].as_constant().is_some()));
        for template in &templates {
            let (Kind::Apply(_, given) | Kind::Call(_, given)) = template.kind() else { continue };
            let mut tuples: Vec<Vec<Term>> = vec![Vec::new()];
            for (place, argument) in given.iter().enumerate() {
                // The cost of these functions grows with the value of an argument, not with its length.
                let costly = match template.kind() {
                    Kind::Apply(Function::Pow, _) => place == 1,
                    Kind::Apply(function, _) => {
                        matches!(function, Function::Fact | Function::Fib | Function::LeastFactor)
                    }
                    _ => place == 0,
                };
                let usable =
                    plain.iter().filter(|it| !costly || it.values.iter().all(|value| value.bits() <= 10));
                let shifts: &[i32] = if costly {
                    &[0, 1, -1, 2]
                } else if given.len() == 1 {
                    &[0, 1]
                } else {
                    &[0]
                };
                let mut choices: Vec<Term> = vec![argument.clone()];
                if argument.as_constant().is_none() || matches!(template.kind(), Kind::Call(..)) {
                    choices.extend(
                        shifts.iter().flat_map(|&shift| usable.clone().map(move |it| it.term.plus(shift))),
                    );
                }
                choices.retain(|choice| !choice.mentions(|symbol| matches!(symbol, Symbol::Ghost(_))));
                let longer = tuples.iter().flat_map(|tuple| {
                    choices.iter().map(move |it| [tuple.as_slice(), std::slice::from_ref(it)].concat())
                });
                tuples = longer.take(MAX_INSTANCES).collect();
            }
            instances.extend(tuples.into_iter().map(|arguments| match template.kind() {
                Kind::Call(definition, _) => Term::call(*definition, arguments),
                Kind::Apply(function, _) => Term::apply(*function, arguments),
                _ => template.term(),
            }));
        }
        instances.retain(|instance| {
            instance.as_atom().is_some_and(|atom| atom.cases().is_none())
                && instance.mentions(|symbol| matches!(symbol, Symbol::Var(_)))
        });
        instances.sort_by_key(Term::size);
        instances
    }

    /// Whether some path doubles a variable.
    fn doubles(&self) -> bool {
        let mut updates = self.paths.iter().flat_map(|path| path.state.entries());
        updates.any(|(symbol, value)| (value - &Term::from(symbol).times(2)).as_constant().is_some())
    }

    /// What the paths to the cut make of the variables that they compute afresh.
    fn steady_relations(&self, cut: usize) -> Vec<Formula> {
        let mut relations = Vec::new();
        for path in self.paths.iter().filter(|path| path.from.is_some() && path.to == Target::Cut(cut)) {
            let updates = path.updates();
            for symbol in self.symbols(cut) {
                let value = self.explorer.steady_value(symbol, &updates, &path.facts);
                relations.extend(
                    value.filter(|value| self.speaks(cut, value)).map(|value| value.equals(&symbol.into())),
                );
            }
        }
        relations
    }

    /// The terms that tests compare with 0: on the way from the cut, and on the way to it as they
    /// read afterwards.
    pub(super) fn margins(&self, cut: usize) -> Vec<Term> {
        let mut margins = BTreeSet::new();
        let mut add = |formula: &Formula| {
            formula.for_each_term(&mut |term| {
                margins.insert(term.clone());
                term.walk(&mut |atom| {
                    margins.extend(if let Kind::Max0(inner) = atom.kind() {
                        Some(inner.clone())
                    } else {
                        None
                    })
                });
            });
        };
        let steady = self.steady_relations(cut);
        for path in self
            .paths
            .iter()
            .filter(|path| path.from == Some(cut) || (path.from.is_some() && path.to == Target::Cut(cut)))
        {
            let earlier = earlier_values(&path.updates());
            for formula in path.facts.formulas().chain(&steady) {
                add(formula);
                add(&formula.substitute(&|symbol| earlier.get(&symbol).cloned()));
            }
        }
        let is_polynomial = |term: &Term| term.atoms().all(|atom| atom.as_symbol().is_some());
        margins.into_iter().filter(|term| self.speaks(cut, term) && is_polynomial(term)).collect()
    }

    /// What would settle the paths that lead from the cut straight to the end.
    pub(super) fn wanted_at(&self, cut: usize) -> Vec<Formula> {
        let exits = self.paths.iter().filter(|path| path.from == Some(cut) && path.to == Target::Halt);
        let wanted = exits.flat_map(|path| path.state.formula(&self.end.ensures).conjuncts().to_vec());
        wanted
            .filter(|formula| formula.symbols().into_iter().all(|symbol| self.speaks(cut, &symbol.into())))
            .collect()
    }

    /// The conditions to split the samples by: the values of flags, and the tests made at the cut.
    fn conditions(&self, cut: usize, table: &Table) -> Vec<Formula> {
        let mut conditions = Vec::new();
        let features: Vec<Feature> =
            self.symbols(cut).into_iter().filter_map(|symbol| table.feature(&symbol.into())).collect();
        for feature in &features {
            let values: BTreeSet<&Int> = feature.values.iter().collect();
            if (2..=3).contains(&values.len()) {
                conditions.extend(
                    values.into_iter().map(|value| feature.term.equals(&Term::constant(value.clone()))),
                );
            }
        }
        let tests =
            self.paths.iter().filter(|path| path.from == Some(cut)).flat_map(|path| path.facts.formulas());
        let zeros = features.iter().flat_map(|it| [Formula::positive(&it.term), Formula::zero(&it.term)]);
        let tests = tests.filter(|test| {
            test.size() <= 4 && test.symbols().into_iter().all(|it| self.speaks(cut, &it.into()))
        });
        conditions.extend(tests.cloned().chain(zeros));
        // Two conditions that pick the same samples are one.
        let mut seen =
            BTreeSet::from([vec![Some(true); table.rows.len()], vec![Some(false); table.rows.len()]]);
        conditions.retain(|it| {
            seen.insert(table.rows.iter().map(|row| row.holds(it, table.definitions)).collect::<Vec<_>>())
        });
        conditions.truncate(MAX_CONDITIONS);
        conditions
    }

    /// That the variables which take few values take only the combinations seen, as in a run that cycles.
    fn recurring_states(&self, cut: usize, table: &Table) -> Option<Formula> {
        let features = self.symbols(cut).into_iter().filter_map(|symbol| table.feature(&symbol.into()));
        let few = |feature: &Feature| {
            (2..=table.rows.len().min(ROWS) / 3)
                .contains(&feature.values.iter().collect::<BTreeSet<_>>().len())
        };
        let features: Vec<Feature> = features.filter(few).collect();
        let state = |row: usize| {
            Formula::and(features.iter().map(|it| it.term.equals(&Term::constant(it.values[row].clone()))))
        };
        let states: BTreeSet<Formula> = (0..table.rows.len().min(ROWS)).map(state).collect();
        Some(Formula::or(states.iter().cloned()))
            .filter(|formula| states.len() <= 16 && table.bears_out(formula))
    }
}

/// Whether one sorted list of factors is part of another.
fn divides(part: &[usize], whole: &[usize]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|factor| rest.any(|other| other == factor))
}

/// False for a relation that only says a variable has few values, or that fits by its many parts.
fn is_meaningful(relation: &Term) -> bool {
    let symbols = Formula::Zero(relation.clone()).symbols();
    let numbers = || relation.summands().iter().map(|(_, coefficient)| coefficient.bits());
    symbols.len() > 1 && relation.summands().len() <= 12 && numbers().all(|bits| bits <= 10)
}

impl Network<'_, '_> {
    /// Terms that may fall on each pass, and those that a combination of which may.
    pub(super) fn measures(&self, invariants: &[Vec<Formula>]) -> (Vec<Term>, Vec<Term>) {
        let cuts = 0..self.cuts.len();
        let symbols: BTreeSet<Symbol> = cuts.clone().flat_map(|cut| self.symbols(cut)).collect();
        if self.is_about_words() {
            return self.sizes(&symbols);
        }
        let mut features: Vec<Term> =
            symbols.into_iter().filter(|it| *it != Symbol::Clock).map(Term::from).collect();
        features.extend(self.claimed_functions().iter().map(Atom::term));
        let mut measures: Vec<Term> =
            cuts.flat_map(|cut| self.margins(cut)).flat_map(|term| [-&term, term]).collect();
        measures.extend(
            invariants
                .iter()
                .flatten()
                .filter_map(|it| if let Formula::Natural(term) = it { Some(term.clone()) } else { None }),
        );
        measures.extend(features.iter().cloned());
        measures.retain(|term| term.mentions(|symbol| matches!(symbol, Symbol::Var(_))));
        measures.sort_by_key(|term| (term.size(), term.offset().abs(), term.clone()));
        measures.dedup();
        (measures, features)
    }
}
