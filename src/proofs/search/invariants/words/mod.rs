//! Guessed invariants for loops over words.

mod equations;
mod measures;

use std::collections::BTreeSet;

use super::candidates::Richness;
use super::table::Table;
use super::{Network, bounds};
use crate::proofs::search::words::Leaf;
use crate::proofs::search::words::terms::{base_of, end, extended, is_word_function, of, span};
use crate::semantics::{Base, Function, Reading, Side, Tape, Var};
use crate::symbolic::{Formula, Kind, Symbol, Term};

impl Network<'_, '_> {
    /// Whether some path takes a word apart, or adds to one that is no number.
    pub(super) fn is_about_words(&self) -> bool {
        self.paths.iter().filter(|path| path.from.is_some()).any(|path| {
            let is_word =
                |symbol| self.base(symbol).is_some() && self.reading(symbol) != Reading::WordAndNumber;
            path.state.entries().any(|(symbol, value)| is_word(symbol) || value.has(is_word_function))
                || path.facts.formula().has(is_word_function)
        })
    }

    fn var(&self, symbol: Symbol) -> Option<Var> {
        match symbol {
            Symbol::Var(var) => Some(var),
            Symbol::Input(index) => self.explorer.machine().inputs.get(index as usize).copied(),
            _ => None,
        }
    }

    fn base(&self, symbol: Symbol) -> Option<Base> {
        base_of(self.explorer.machine(), self.var(symbol)?)
    }

    fn reading(&self, symbol: Symbol) -> Reading {
        match self.var(symbol).map(|var| self.explorer.machine().variable(var).reading) {
            Some(reading) if self.base(symbol).is_some() => reading,
            _ => Reading::Number,
        }
    }

    pub(super) fn true_of_words(&self, cut: usize, table: &Table, richness: Richness) -> Vec<Formula> {
        let symbols = self.symbols(cut);
        let features =
            |terms: Vec<Term>| terms.iter().filter_map(|term| table.feature(term)).collect::<Vec<_>>();
        let read_as = |readings: &[Reading]| {
            features(
                symbols
                    .iter()
                    .filter(|it| readings.contains(&self.reading(**it)))
                    .map(|&it| it.into())
                    .collect(),
            )
        };
        let counters = read_as(&[Reading::Number]);
        let mut guesses = self.shapes(&symbols, table);
        guesses.extend(self.explained(&symbols, table, richness));
        let measures = features(symbols.iter().flat_map(|&symbol| self.measures_of(symbol)).collect());
        let numbers = read_as(&[Reading::Number, Reading::WordAndNumber]);
        let (linear, mut free) = self.equations(table, &numbers, &measures, Richness::Plain);
        guesses.extend(linear.into_iter().filter(|guess| !self.spells_number(guess)));
        free.retain(|feature| feature.term.as_symbol().is_none_or(|it| self.base(it).is_none()));
        let sizes = [counters.clone(), measures].concat();
        let bounded = if richness == Richness::Plain { counters } else { sizes.clone() };
        // Sample words are short, so only a tight bound is likely to be more than an accident.
        let is_tight = |bound: &Formula| bound.term().is_none_or(|term| term.offset().bits() <= 1);
        guesses
            .extend(bounds::guesses(&bounded, &free, &sizes, Richness::Plain).into_iter().filter(is_tight));
        guesses.extend(self.wanted_at(cut));
        guesses.extend(self.assumptions_moved(&symbols));
        guesses.retain(|guess| guess.mentions(|it| !it.is_input()) && table.bears_out(guess));
        guesses
    }

    /// Whether the formula takes a number for a word.
    fn spells_number(&self, formula: &Formula) -> bool {
        formula.has(|atom| {
            matches!(atom.kind(), Kind::Apply(function, arguments)
                if function.is_of_words() && arguments[0].mentions(|symbol| self.base(symbol).is_none()))
        })
    }

    /// The length of a word, its blanks, and its counts of the symbols that the claim counts.
    fn measures_of(&self, symbol: Symbol) -> Vec<Term> {
        let (Some(base), word) = (self.base(symbol), Term::from(symbol)) else { return Vec::new() };
        if self.explorer.machine().tape.is_some_and(|tape| symbol == Symbol::Var(tape.head)) {
            return Vec::new();
        }
        let claimed = self.claimed_functions().into_iter().filter_map(|atom| match atom.kind() {
            Kind::Apply(Function::Count(_, counted), _) => Some(*counted),
            _ => None,
        });
        let counted: BTreeSet<u32> =
            claimed.chain((self.reading(symbol) == Reading::Tape).then_some(base.size())).collect();
        let counts =
            counted.into_iter().take(base.size() as usize - 1).map(|it| of(Function::Count(base, it), &word));
        [of(Function::Len(base), &word)].into_iter().chain(counts).collect()
    }

    /// Which words are equal, which symbols they lack, and which they end in.
    fn shapes(&self, symbols: &[Symbol], table: &Table) -> Vec<Formula> {
        let mut guesses = Vec::new();
        for (index, &symbol) in symbols.iter().enumerate() {
            let (Some(base), word) = (self.base(symbol), Term::from(symbol)) else { continue };
            guesses.extend(symbols[..index].iter().map(|&other| word.equals(&other.into())));
            if self.explorer.machine().tape.is_some_and(|tape| symbol == Symbol::Var(tape.head)) {
                guesses.extend(base.symbols().map(|it| word.equals(&Term::constant(it)).negated()));
                continue;
            }
            guesses.extend(base.symbols().map(|it| Formula::zero(&of(Function::Count(base, it), &word))));
            for end in Side::BOTH.map(|side| end(base, side, &word)) {
                let Some(seen) = table.feature(&end).map(|it| it.values.into_iter().collect::<BTreeSet<_>>())
                else {
                    continue;
                };
                if seen.len() == 1
                    || seen.len() <= (base.size() as usize).div_ceil(2)
                        && self.reading(symbol) != Reading::Tape
                {
                    guesses
                        .push(Formula::or(seen.into_iter().map(|value| end.equals(&Term::constant(value)))));
                }
            }
        }
        guesses
    }

    /// What is assumed of an input, said of a variable.
    fn assumptions_moved(&self, symbols: &[Symbol]) -> Vec<Formula> {
        let (inputs, variables): (Vec<Symbol>, Vec<Symbol>) = symbols.iter().partition(|it| it.is_input());
        let (leaves, mut guesses) = (self.leaves(&variables), Vec::new());
        for part in self.assumed.conjuncts() {
            let mut forms = vec![part.clone()];
            for &input in inputs.iter().filter(|&&input| part.mentions(|it| it == input)).take(2) {
                let fitting = || leaves.iter().filter(|(_, reading)| *reading == self.reading(input));
                forms =
                    forms.iter().flat_map(|form| fitting().map(|(leaf, _)| form.with(input, leaf))).collect();
            }
            guesses.extend(forms);
        }
        guesses
    }

    /// The values that guesses start from. A tape gives the words on it.
    fn leaves(&self, symbols: &[Symbol]) -> Vec<Leaf> {
        let machine = self.explorer.machine();
        let plain = symbols
            .iter()
            .filter(|&&symbol| self.reading(symbol) != Reading::Tape && symbol != Symbol::Clock);
        let mut leaves: Vec<_> = plain.map(|&symbol| (symbol.into(), self.reading(symbol))).collect();
        if let (Some(Tape { left, head, right }), Some(alphabet)) = (machine.tape, &machine.alphabet) {
            let (from, to) = (alphabet.tape_base(), alphabet.base());
            let live = |var| {
                Some(Symbol::Var(var)).filter(|it| symbols.contains(it)).map_or(Term::zero(), Term::from)
            };
            let [left, head, right] = [left, head, right].map(live);
            let joined =
                [extended(from, Side::Back, &left, &head), extended(from, Side::Front, &right, &head)];
            let letters: Vec<u32> = to.symbols().collect();
            let words = [span(from, Side::Back, &left, &letters), span(from, Side::Front, &right, &letters)];
            let stretches = joined.into_iter().chain([left, right]).chain(words.into_iter().flatten());
            let reading = if to == Base::UNARY { Reading::Number } else { Reading::WordAndNumber };
            leaves.extend(stretches.map(|stretch| (of(Function::Recode { from, to }, &stretch), reading)));
        }
        leaves
    }
}
