//! The terms that guesses are made of, each with its values on the samples.

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{end, extended, of, shortened};
use crate::semantics::{Base, Definition, Function, Int, Reading, Side};
use crate::symbolic::{Formula, Symbol, Term, Valuation};

/// One template is filled in at most this many ways.
const MAX_INSTANCES: usize = 500;
/// Runs of one symbol are included over alphabets up to this size.
const MAX_RUN_SYMBOLS: u32 = 4;
/// Longer words than this are left out.
const MAX_BITS: u64 = 4096;

/// The value of a symbol in one sample.
pub type Point<'a> = Box<dyn Fn(Symbol) -> Option<Int> + 'a>;

#[derive(Clone)]
pub struct Entry<T> {
    pub term: Term,
    pub values: Vec<T>,
}

/// A term with ghosts as holes, and what fits each hole.
#[derive(Clone, PartialEq, Eq)]
pub struct Template {
    pub term: Term,
    pub holes: Vec<Reading>,
}

/// Simple terms come first, and no two of a list have the same values.
pub struct Vocabulary {
    pub base: Base,
    pub rows: usize,
    pub words: Vec<Entry<Vec<u32>>>,
    pub numbers: Vec<Entry<Int>>,
    pub basic_words: usize,
    pub basic_numbers: usize,
    /// Conditions that a guess may distinguish cases by.
    pub tests: Vec<(Formula, Vec<bool>)>,
    seen: FxHashSet<(bool, Vec<Int>)>,
}

pub struct Samples<'a> {
    pub points: Vec<Point<'a>>,
    pub definitions: &'a [Definition],
}

impl Samples<'_> {
    pub fn values(&self, term: &Term) -> Option<Vec<Int>> {
        self.points.iter().map(|point| Valuation::new(point, self.definitions).value(term)).collect()
    }

    pub fn truths(&self, formula: &Formula) -> Option<Vec<bool>> {
        self.points.iter().map(|point| Valuation::new(point, self.definitions).holds(formula)).collect()
    }
}

fn indicator(formula: Formula) -> Term {
    Term::choice(formula, Term::constant(1), Term::zero())
}

fn fits(reading: Reading, wanted: Reading) -> bool {
    reading == wanted || [reading, wanted].contains(&Reading::WordAndNumber)
}

impl Vocabulary {
    /// The leaves, and what the library makes of them.
    pub fn new(base: Base, leaves: &[(Term, Reading)], samples: &Samples) -> Vocabulary {
        let mut this = Vocabulary {
            base,
            rows: samples.points.len(),
            words: Vec::new(),
            numbers: Vec::new(),
            basic_words: 0,
            basic_numbers: 0,
            tests: Vec::new(),
            seen: FxHashSet::default(),
        };
        let add = |this: &mut Vocabulary, term: Term, reading| {
            if let Some(values) = samples.values(&term) {
                this.add(term, values, reading);
            }
        };
        let leaves_of =
            |wanted| leaves.iter().filter(move |(_, reading)| fits(*reading, wanted)).map(|it| &it.0);
        let (words, numbers): (Vec<_>, Vec<_>) =
            (leaves_of(Reading::Word).collect(), leaves_of(Reading::Number).collect());
        let measures = |word: &Term| {
            let counts = base.symbols().map(|symbol| of(Function::Count(base, symbol), word));
            [of(Function::Len(base), word)].into_iter().chain(counts).collect::<Vec<_>>()
        };
        let measures: Vec<Term> = words.iter().flat_map(|word| measures(word)).collect();
        add(&mut this, Term::constant(1), Reading::Number);
        leaves.iter().for_each(|(term, reading)| add(&mut this, term.clone(), *reading));
        measures.iter().for_each(|measure| add(&mut this, measure.clone(), Reading::Number));
        (this.basic_words, this.basic_numbers) = (this.words.len(), this.numbers.len());
        let mut tests: Vec<Formula> = leaves.iter().map(|(leaf, _)| Formula::zero(leaf)).collect();
        for &word in &words {
            let reversed = of(Function::Reverse(base), word);
            add(&mut this, reversed.clone(), Reading::Word);
            for side in Side::BOTH {
                add(&mut this, shortened(base, side, word), Reading::Word);
                add(&mut this, end(base, side, word), Reading::Word);
                tests.extend(
                    base.symbols().take(3).map(|it| end(base, side, word).equals(&Term::constant(it))),
                );
            }
            for &other in &words {
                let [ours, theirs] = [word, other].map(|it| of(Function::Len(base), it));
                for test in [word.equals(other), ours.equals(&theirs), ours.at_least(&theirs)] {
                    add(&mut this, indicator(test), Reading::Number);
                }
            }
            add(&mut this, indicator(word.equals(&reversed)), Reading::Number);
            for count in numbers.iter().filter(|count| !words.contains(count)) {
                add(
                    &mut this,
                    Term::apply(Function::Repeat(base), vec![word.clone(), Term::clone(count)]),
                    Reading::Word,
                );
            }
        }
        for (&number, &other) in
            numbers.iter().flat_map(|number| numbers.iter().map(move |other| (number, other)))
        {
            add(&mut this, number * other, Reading::Number);
            (0..2).for_each(|more| add(&mut this, (number - other).plus(more).max0(), Reading::Number));
        }
        for count in numbers
            .iter()
            .copied()
            .filter(|count| !words.contains(count))
            .chain(&measures)
            .filter(|_| base.size() <= MAX_RUN_SYMBOLS)
        {
            for symbol in base.symbols().map(Term::constant) {
                add(
                    &mut this,
                    Term::apply(Function::Repeat(base), vec![symbol, count.clone()]),
                    Reading::Word,
                );
            }
        }
        for number in numbers.into_iter().chain(&measures) {
            add(&mut this, number.plus(-1).max0(), Reading::Number);
            add(&mut this, indicator(Formula::positive(number)), Reading::Number);
            add(&mut this, number.quotient(&Term::constant(2)), Reading::Number);
            add(&mut this, number.remainder(&Term::constant(2)), Reading::Number);
        }
        for test in tests {
            let truths =
                samples.truths(&test).filter(|truths| this.tests.iter().all(|(_, known)| known != truths));
            this.tests.extend(truths.map(|truths| (test, truths)));
        }
        this
    }

    fn add(&mut self, term: Term, values: Vec<Int>, reading: Reading) {
        if values.iter().all(Int::is_zero) || values.iter().any(|value| value.bits() > MAX_BITS) {
            return;
        }
        let is_word = self.base != Base::UNARY && !values.iter().any(Int::is_negative);
        let varies = values.iter().any(|value| *value != values[0]);
        if fits(reading, Reading::Word) && is_word && varies && self.seen.insert((true, values.clone())) {
            let values = values.iter().map(|value| self.base.spell(value)).collect();
            self.words.push(Entry { term: term.clone(), values });
        }
        if fits(reading, Reading::Number) && self.seen.insert((false, values.clone())) {
            self.numbers.push(Entry { term, values });
        }
    }

    /// Adds the templates, filled with leaves. With `near`, one hole has a term close to a leaf instead.
    pub fn fill(
        &mut self,
        templates: &[Template],
        leaves: &[(Term, Reading)],
        samples: &Samples,
        near: bool,
    ) {
        let entry = |(term, reading): (Term, Reading)| {
            Some((Entry { values: samples.values(&term)?, term }, reading))
        };
        let constants = [(Term::zero(), Reading::WordAndNumber), (Term::constant(1), Reading::Number)];
        let plain: Vec<_> = leaves.iter().cloned().chain(constants).filter_map(entry).collect();
        let close: Vec<_> =
            if near { self.neighbours(leaves).into_iter().filter_map(entry).collect() } else { Vec::new() };
        for template in templates {
            let mut memo: FxHashMap<Vec<Int>, Option<Int>> = FxHashMap::default();
            let odd_holes: Vec<Option<usize>> =
                if near { (0..template.holes.len()).map(Some).collect() } else { vec![None] };
            for odd in odd_holes {
                let mut fillings: Vec<Vec<&Entry<Int>>> = vec![Vec::new()];
                for (hole, wanted) in template.holes.iter().enumerate() {
                    let choices = if odd == Some(hole) { &close } else { &plain };
                    let longer = fillings.iter().flat_map(|filling| {
                        choices
                            .iter()
                            .filter(|it| fits(it.1, *wanted))
                            .map(move |it| [&filling[..], &[&it.0]].concat())
                    });
                    fillings = longer.take(MAX_INSTANCES).collect();
                }
                for filling in fillings {
                    let value = |row: usize| {
                        let arguments = filling.iter().map(|entry| entry.values[row].clone()).collect();
                        let at = |arguments: &Vec<Int>| {
                            Valuation::new(&|symbol| ghost(symbol, arguments), samples.definitions)
                                .value(&template.term)
                        };
                        memo.entry(arguments).or_insert_with_key(at).clone()
                    };
                    if let Some(values) = (0..self.rows).map(value).collect() {
                        let arguments: Vec<Term> = filling.iter().map(|entry| entry.term.clone()).collect();
                        self.add(
                            template.term.substitute(&|symbol| ghost(symbol, &arguments)),
                            values,
                            Reading::WordAndNumber,
                        );
                    }
                }
            }
        }
    }

    fn neighbours(&self, leaves: &[(Term, Reading)]) -> Vec<(Term, Reading)> {
        let (base, mut near) = (self.base, Vec::new());
        for (leaf, reading) in leaves {
            if fits(*reading, Reading::Word) {
                let mut words = vec![of(Function::Reverse(base), leaf)];
                for side in Side::BOTH {
                    words.push(shortened(base, side, leaf));
                    words.extend(
                        base.symbols()
                            .take(4)
                            .map(|symbol| extended(base, side, leaf, &Term::constant(symbol))),
                    );
                }
                for (other, _) in
                    leaves.iter().filter(|(other, it)| other != leaf && fits(*it, Reading::Word))
                {
                    words.push(extended(base, Side::Back, leaf, other));
                }
                for (count, _) in leaves.iter().filter(|(_, it)| *it == Reading::Number) {
                    let run = |symbol| {
                        Term::apply(Function::Repeat(base), vec![Term::constant(symbol), count.clone()])
                    };
                    words.extend(
                        base.symbols().take(4).map(|symbol| extended(base, Side::Front, leaf, &run(symbol))),
                    );
                }
                near.extend(words.into_iter().map(|word| (word, *reading)));
            }
            if fits(*reading, Reading::Number) {
                near.extend([leaf.plus(1), leaf.plus(-1).max0()].map(|number| (number, *reading)));
            }
        }
        near
    }
}

fn ghost<T: Clone>(symbol: Symbol, values: &[T]) -> Option<T> {
    if let Symbol::Ghost(index) = symbol { values.get(index as usize).cloned() } else { None }
}

impl Template {
    /// The terms with holes for their symbols, and a call of each definition.
    pub fn all<'a>(
        terms: impl Iterator<Item = &'a Term>,
        reading: impl Fn(Symbol) -> Reading,
        definitions: &[Definition],
    ) -> Vec<Template> {
        let hole = |index: usize| Term::from(Symbol::Ghost(index as u32));
        let mut templates = Vec::new();
        for term in terms.filter(|term| term.as_symbol().is_none()) {
            let symbols = Formula::Zero(term.clone()).symbols();
            let term = term.substitute(&|symbol| symbols.iter().position(|it| *it == symbol).map(hole));
            templates.push(Template { term, holes: symbols.into_iter().map(&reading).collect() });
        }
        for (index, definition) in definitions.iter().enumerate() {
            let arity = definition.parameters.len();
            let term = Term::call(index, (0..arity).map(hole).collect());
            if templates.iter().all(|known| known.term != term) {
                templates.push(Template { term, holes: vec![Reading::WordAndNumber; arity] });
            }
        }
        templates
    }
}
