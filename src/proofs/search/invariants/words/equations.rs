//! Equations between the words of a loop and those of the claim, such as `done ++ rest = input`.

use std::collections::BTreeSet;

use crate::proofs::search::invariants::table::Table;
use crate::proofs::search::invariants::{Network, Richness};
use crate::proofs::search::words::{Filling, Guesser, Leaf, Point, Samples, Template, Vocabulary};
use crate::semantics::{Base, Reading};
use crate::symbolic::{Formula, Kind, Symbol, Term};

const ROWS: usize = 90;
/// How deep a conditional guess distinguishes cases.
const DEPTH: usize = 2;

impl Network<'_, '_> {
    /// What the end says of the inputs alone: the value of a variable, and the functions in a condition.
    fn targets(&self) -> Vec<Leaf> {
        let mut targets = Vec::new();
        for part in self.end.ensures.conjuncts() {
            let Formula::Zero(term) = part else { continue };
            let summands =
                term.variable_summands().iter().map(|summand| Term::polynomial(vec![summand.clone()]));
            let (given, found): (Vec<Term>, Vec<Term>) = summands.partition(Term::is_of_inputs);
            let (given, found) = (Term::sum(given).plus(term.offset()), Term::sum(found));
            let (given, found) = if found.leads_negative() { (given, -&found) } else { (-&given, found) };
            targets.push((given, found.as_symbol().map_or(Reading::Number, |symbol| self.reading(symbol))));
        }
        for atom in self.claimed_functions().into_iter().filter(|atom| matches!(atom.kind(), Kind::Call(..)))
        {
            targets.push((atom.term(), Reading::WordAndNumber));
        }
        let mut seen = BTreeSet::new();
        targets.retain(|(target, _)| target.as_constant().is_none() && seen.insert(target.clone()));
        targets
    }

    /// The claimed values and the inputs in terms of the variables, and the variables in terms of the inputs.
    pub(super) fn explained(&self, symbols: &[Symbol], table: &Table, richness: Richness) -> Vec<Formula> {
        let Some(base) = self.explorer.machine().alphabet.as_ref().map(|it| it.base()) else {
            return Vec::new();
        };
        let points =
            table.rows.iter().take(ROWS).map(|row| -> Point { Box::new(|symbol| row.symbol(symbol)) });
        let claimed = self.targets();
        let explainer = Explainer {
            base,
            samples: Samples { points: points.collect(), definitions: table.definitions },
            templates: Template::all(
                claimed.iter().map(|it| &it.0),
                |it| self.reading(it),
                table.definitions,
            ),
            depth: if richness == Richness::Conditional { DEPTH } else { 0 },
        };
        let (inputs, variables): (Vec<Symbol>, Vec<Symbol>) = symbols.iter().partition(|it| it.is_input());
        let leaf = |&symbol: &Symbol| (Term::from(symbol), self.reading(symbol));
        let words = |symbols: &[Symbol]| {
            symbols.iter().filter(|&&it| self.base(it) == Some(base)).map(leaf).collect::<Vec<_>>()
        };
        let from_variables = explainer.equations(&self.leaves(&variables), &claimed, &words(&inputs));
        let from_inputs =
            explainer.equations(&Vec::from_iter(inputs.iter().map(leaf)), &[], &words(&variables));
        [from_variables, from_inputs].concat()
    }
}

struct Explainer<'a> {
    base: Base,
    samples: Samples<'a>,
    templates: Vec<Template>,
    depth: usize,
}

impl Explainer<'_> {
    /// Equations that give the targets in terms of the leaves. The vital ones get a second, harder try.
    fn equations(&self, leaves: &[Leaf], vital: &[Leaf], others: &[Leaf]) -> Vec<Formula> {
        let equation = |guesser: &Guesser, (target, reading): &Leaf, depth| {
            Some(guesser.explain(&self.samples.values(target)?, *reading, depth)?.equals(target))
        };
        let mut vocabulary = Vocabulary::new(self.base, leaves, &self.samples);
        vocabulary.fill(&self.templates, leaves, &self.samples, Filling::Leaves);
        let guesser = Guesser::new(&vocabulary);
        let found: Vec<_> = vital.iter().chain(others).map(|target| equation(&guesser, target, 0)).collect();
        let missed: Vec<&Leaf> =
            vital.iter().zip(&found).filter(|it| it.1.is_none()).map(|it| it.0).collect();
        let mut equations: Vec<Formula> = found.into_iter().flatten().collect();
        if !missed.is_empty() {
            vocabulary.fill(&self.templates, leaves, &self.samples, Filling::OneNeighbour);
            let guesser = Guesser::new(&vocabulary);
            equations.extend(missed.into_iter().filter_map(|target| equation(&guesser, target, self.depth)));
        }
        equations
    }
}
