//! Guesses at the invariant of one cut: formulas that are true of all its samples.

use std::collections::BTreeSet;

use super::samples::Samples;
use super::table::{Feature, ROWS, Table};
use super::{Network, Path, Target};
use crate::proofs::kernel::invariant_at;
use crate::proofs::search::summary::{Updates, earlier_values};
use crate::semantics::{Function, Int};
use crate::symbolic::{Atom, Facts, Formula, Kind, Symbol, Term};

/// Samples are split by at most this many conditions.
const MAX_CONDITIONS: usize = 10;
/// And by this many more, which say that a variable has come up to one of the claim's functions.
const MAX_ARRIVALS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Richness {
    Plain,
    /// Also what holds at each value of a flag, such as the one that WHILE keeps the result of a test in.
    Flagged,
    /// Also what holds under other conditions, and relations of higher degree.
    Conditional,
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
        let (overall, conditions) = match richness {
            Richness::Plain => (richness, Vec::new()),
            Richness::Flagged => (Richness::Plain, self.flag_values(cut, &table)),
            Richness::Conditional => (richness, self.conditions(cut, &table)),
        };
        guesses.extend(self.novel(self.true_of(cut, &table, overall), &mut known, overall));
        for condition in conditions {
            guesses.extend(self.true_under(cut, &table, &condition, &known));
        }
        if richness == Richness::Conditional {
            guesses.extend(self.recurring_states(cut, &table));
        }
        let mut seen = BTreeSet::from([Formula::TRUE]);
        guesses.retain(|guess| seen.insert(guess.clone()));
        guesses
    }

    /// The news that the samples which meet the condition bear out, each as an implication.
    fn true_under(&self, cut: usize, table: &Table, condition: &Formula, known: &Facts) -> Vec<Formula> {
        let rows =
            table.rows.iter().copied().filter(|row| row.holds(condition, table.definitions) == Some(true));
        let part = Table { rows: rows.collect(), definitions: table.definitions };
        if part.rows.is_empty() || part.rows.len() == table.rows.len() {
            return Vec::new();
        }
        let found =
            self.novel(self.true_of(cut, &part, Richness::Plain), &mut known.and(condition), Richness::Plain);
        found.into_iter().map(|guess| condition.implies(guess)).collect()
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
            symbol => !symbol.is_input(),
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
        guesses.extend(self.budgets(table, &symbols));
        let margins = all(self.margins(cut));
        let bounds = super::bounds::guesses(&[symbols, landmarks].concat(), &free, &margins, richness);
        guesses.extend(bounds.into_iter().map(|bound| table.loosened(bound)));
        guesses.extend(self.wanted_at(cut));
        guesses.retain(|guess| table.bears_out(guess));
        guesses
    }

    /// The applications of functions in the claim that depend on the inputs alone.
    pub(super) fn claimed_functions(&self) -> BTreeSet<Atom> {
        let mut atoms = BTreeSet::new();
        for formula in [&self.end.ensures, &self.assumed] {
            formula.walk(&mut |atom| {
                let of_inputs = atom.term().is_of_inputs();
                if of_inputs && matches!(atom.kind(), Kind::Apply(..) | Kind::Call(..)) {
                    atoms.insert(atom.clone());
                    // A least common multiple is mostly found by way of the greatest common divisor.
                    let gcd = atom
                        .arguments_of(Function::Lcm)
                        .map(|given| Term::apply(Function::Gcd, given.to_vec()));
                    atoms.extend(gcd.as_ref().and_then(Term::as_atom).cloned());
                }
            });
        }
        atoms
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
                term.walk(&mut |atom| margins.extend(atom.truncated().cloned()));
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
        margins.into_iter().filter(|term| self.speaks(cut, term) && term.is_polynomial()).collect()
    }

    /// What would settle the paths that lead from the cut straight to the end.
    pub(super) fn wanted_at(&self, cut: usize) -> Vec<Formula> {
        let exits = self.paths.iter().filter(|path| path.from == Some(cut) && path.to == Target::Halt);
        let wanted = exits.flat_map(|path| path.state.formula(&self.end.ensures).conjuncts().to_vec());
        wanted
            .filter(|formula| formula.symbols().into_iter().all(|symbol| self.speaks(cut, &symbol.into())))
            .collect()
    }

    /// That a symbol has one of its values, for each that takes only two or three.
    fn flag_values(&self, cut: usize, table: &Table) -> Vec<Formula> {
        let mut conditions = Vec::new();
        for feature in self.symbols(cut).into_iter().filter_map(|symbol| table.feature(&symbol.into())) {
            let values: BTreeSet<&Int> = feature.values.iter().collect();
            if (2..=3).contains(&values.len()) {
                conditions.extend(
                    values.into_iter().map(|value| feature.term.equals(&Term::constant(value.clone()))),
                );
            }
        }
        conditions.truncate(MAX_CONDITIONS);
        conditions
    }

    /// The conditions to split the samples by: the values of flags, the tests made at the cut, and whether
    /// a search has passed what it seeks.
    fn conditions(&self, cut: usize, table: &Table) -> Vec<Formula> {
        let mut conditions = self.flag_values(cut, table);
        let features: Vec<Feature> =
            self.symbols(cut).into_iter().filter_map(|symbol| table.feature(&symbol.into())).collect();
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
        let mut is_new = |it: &Formula| {
            seen.insert(table.rows.iter().map(|row| row.holds(it, table.definitions)).collect::<Vec<_>>())
        };
        conditions.retain(&mut is_new);
        conditions.truncate(MAX_CONDITIONS);
        conditions.extend(self.arrivals(cut).into_iter().filter(is_new).take(MAX_ARRIVALS));
        conditions
    }

    /// For each variable that counts up and each function of the claim, that the one has reached the other.
    fn arrivals(&self, cut: usize) -> Vec<Formula> {
        let passes = || self.paths.iter().filter(|path| path.from.is_some() && path.to == Target::Cut(cut));
        let counts =
            |&symbol: &Symbol| passes().any(|path| path.state.get(symbol) == Term::from(symbol).plus(1));
        let (counters, sought) = (self.symbols(cut).into_iter().filter(counts), self.claimed_functions());
        counters.flat_map(|it| sought.iter().map(move |atom| Term::from(it).at_least(&atom.term()))).collect()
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
