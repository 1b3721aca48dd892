//! What relates the two states at a node, and how it weakens to take in a new arrival.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derive::{Basis, Row};
use super::equality::happens_to_hold;
use crate::semantics::{Int, Machine, Var};
use crate::symbolic::{Facts, Formula, Initially, Prover, State, Symbol, Term};

/// A class keeps at most this many dead variables, as partners for live ones of the other program.
const MAX_DEAD: usize = 24;
/// Limits on the facts of a path that a new node keeps.
const MAX_PATH_FACTS: usize = 8;
const MAX_FACT_SIZE: u32 = 12;

/// The variables of both programs in one row, the second's as twins.
pub struct Slots {
    terms: Vec<Term>,
    twins: usize,
}

impl Slots {
    pub fn new(machines: [&Machine; 2]) -> Slots {
        let symbols = machines[0].vars().map(Symbol::Var).chain(machines[1].vars().map(Symbol::Twin));
        Slots { terms: symbols.map(Term::from).collect(), twins: machines[0].variables.len() }
    }

    /// The first slot of the second program.
    pub fn twins(&self) -> usize {
        self.twins
    }

    /// The slot's program and variable.
    pub fn place(&self, slot: usize) -> (usize, Var) {
        slot.checked_sub(self.twins).map_or((0, Var(slot as u32)), |index| (1, Var(index as u32)))
    }

    /// The symbol of each slot.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn index(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Var(var) => Some(var.index()),
            Symbol::Twin(var) => Some(self.twins + var.index()),
            _ => None,
        }
    }

    fn value(&self, symbol: Symbol, values: &[Term]) -> Option<Term> {
        Some(values[self.index(symbol)?].clone())
    }

    /// What the formula says of these values.
    pub fn instance(&self, formula: &Formula, values: &[Term]) -> Formula {
        formula.substitute(&|symbol| self.value(symbol, values))
    }

    fn term(&self, term: &Term, values: &[Term]) -> Term {
        term.substitute(&|symbol| self.value(symbol, values))
    }

    /// A formula over one program's variables, as one over the slots.
    pub fn of_program(program: usize, formula: &Formula) -> Formula {
        if program == 0 { formula.clone() } else { State::new(Initially::Twin).formula(formula) }
    }
}

/// Two states that have come to a pair of lines.
pub struct Arrival {
    /// By slot.
    pub values: Vec<Term>,
    pub live: Vec<bool>,
    pub facts: Facts,
    /// Over the slots: the tests that the programs have just passed.
    pub guards: [Formula; 2],
    pub shared: Rc<FxHashSet<Symbol>>,
}

#[derive(Clone, Debug)]
pub struct Relation {
    /// By slot: a term over the free slots. A free one has its own symbol.
    pub values: Vec<Term>,
    /// Over the free slots.
    pub facts: Vec<Formula>,
    /// The free slots whose values both programs hold.
    pub shared: Rc<FxHashSet<Symbol>>,
}

/// How well two states match, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Each live value is a constant, or has a partner in the other program.
    Exact,
    /// Some are only functions of values that have one.
    Derived,
    /// Exact, but only as a further node at the same lines.
    Apart,
    /// This many values of one program are forgotten.
    Partial(usize),
    /// This many values are forgotten, of both programs.
    Loose(usize),
}

/// Slots whose values differ by the same constants in the old state and in the new.
struct Class {
    /// With the constant of each. The first has the least, and stands for the class.
    members: Vec<(usize, Int)>,
    is_constant: bool,
    /// Whether it has a member in each program.
    programs: [bool; 2],
}

/// Whether the value depends on one that only one program had, so that no partner can be expected.
fn is_stray(value: &Term, shared: &FxHashSet<Symbol>) -> bool {
    value.mentions(|symbol| !symbol.is_input() && !shared.contains(&symbol))
}

fn without_offset(term: &Term) -> Term {
    let offset = term.offset();
    if offset.is_zero() { term.clone() } else { term.plus(-&offset) }
}

impl Arrival {
    /// Gives one spelling to values of the two programs that are equal but look different.
    pub fn harmonise(&mut self, slots: &Slots, prover: &Prover) {
        let live = (0..self.values.len()).filter(|&slot| self.live[slot]);
        let sides: (Vec<_>, Vec<_>) = live.partition(|&slot| slot < slots.twins);
        for (own, other) in [(&sides.0, &sides.1), (&sides.1, &sides.0)] {
            let held: FxHashSet<Term> =
                other.iter().map(|&slot| without_offset(&self.values[slot])).collect();
            for &slot in own {
                let value = self.values[slot].clone();
                if value.size() <= 2
                    || held.contains(&without_offset(&value))
                    || is_stray(&value, &self.shared)
                {
                    continue;
                }
                let mut rivals = other.iter().map(|&slot| &self.values[slot]);
                if let Some(rival) =
                    rivals.find(|it| happens_to_hold(prover, &self.facts, &value.equals(it))).cloned()
                {
                    let (short, long) =
                        if rival.size() < value.size() { (rival, value) } else { (value, rival) };
                    self.values.iter_mut().filter(|it| **it == long).for_each(|it| *it = short.clone());
                }
            }
        }
    }

    fn satisfies(&self, slots: &Slots, fact: &Formula) -> bool {
        self.facts.reduce(&slots.instance(fact, &self.values)) == Formula::TRUE
    }
}

impl Relation {
    /// As the precondition of a lemma.
    pub fn formula(&self, slots: &Slots, wanted: impl Fn(usize) -> bool) -> Formula {
        let equations = (0..self.values.len())
            .filter(|&it| wanted(it))
            .map(|it| slots.terms[it].equals(&self.values[it]));
        Formula::and(equations.chain(self.facts.iter().cloned()))
    }

    pub fn covers(&self, slots: &Slots, arrival: &Arrival) -> bool {
        let mut values = self.values.iter().zip(&slots.terms).zip(&arrival.values);
        values.all(|((value, own), new)| value == own || slots.term(value, &arrival.values) == *new)
            && self.facts.iter().all(|fact| arrival.satisfies(slots, fact))
    }

    /// A relation that the arrival satisfies, and that the old one implies.
    pub fn joined(old: Option<&Relation>, slots: &Slots, arrival: &Arrival) -> (Relation, Fit) {
        let join = Join {
            old,
            slots,
            arrival,
            states: [old.map_or(&arrival.values, |it| &it.values), &arrival.values],
        };
        join.relation()
    }
}

struct Join<'a> {
    old: Option<&'a Relation>,
    slots: &'a Slots,
    arrival: &'a Arrival,
    /// The old values and the new. They are the same for a new node.
    states: [&'a [Term]; 2],
}

impl Join<'_> {
    fn row(&self, class: &Class) -> Row {
        let slot = class.members[0].0;
        Row { term: self.slots.terms[slot].clone(), values: self.states.map(|state| state[slot].clone()) }
    }

    /// The classes that have a live member.
    fn classes(&self) -> Vec<Class> {
        let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<Vec<(usize, Int)>>::new());
        let live = &self.arrival.live;
        for slot in (0..live.len()).filter(|&it| live[it]).chain((0..live.len()).filter(|&it| !live[it])) {
            let values = self.states.map(|state| &state[slot]);
            // Constants that have moved in step once are no evidence of anything.
            let offset = if values.iter().all(|it| it.as_constant().is_some()) {
                Int::ZERO
            } else {
                values[0].offset()
            };
            let key = values.map(|it| if offset.is_zero() { it.clone() } else { it.plus(-&offset) });
            if live[slot] && !numbers.contains_key(&key) {
                numbers.insert(key.clone(), groups.len());
                groups.push(Vec::new());
            }
            numbers.get(&key).into_iter().for_each(|&group| groups[group].push((slot, offset.clone())));
        }
        let class = |mut members: Vec<(usize, Int)>| {
            let program = |slot: usize| self.slots.place(slot).0;
            let count =
                [0, 1].map(|side| members.iter().filter(|it| live[it.0] && program(it.0) == side).count());
            members.retain(|&(slot, _)| live[slot] || count[program(slot)] < count[1 - program(slot)]);
            members.truncate(count[0] + count[1] + MAX_DEAD);
            members.sort_by(|a, b| a.1.cmp(&b.1));
            let [old, new] = self.states.map(|state| &state[members[0].0]);
            Class {
                is_constant: old == new && new.as_constant().is_some(),
                programs: [0, 1].map(|side| members.iter().any(|it| program(it.0) == side)),
                members,
            }
        };
        groups.into_iter().map(class).collect()
    }

    fn relation(&self) -> (Relation, Fit) {
        let (slots, classes) = (self.slots, self.classes());
        let mut values = slots.terms.clone();
        let define = |values: &mut [Term], class: &Class, value: &Term| {
            let least = &class.members[0].1;
            for (slot, offset) in &class.members {
                values[*slot] = if offset == least { value.clone() } else { value.plus(offset - least) };
            }
        };
        let (mut free, mut lonely, mut shared) = (Vec::new(), Vec::new(), FxHashSet::default());
        for class in &classes {
            let row = self.row(class);
            define(&mut values, class, if class.is_constant { &row.values[1] } else { &row.term });
            if !class.is_constant && class.programs == [true; 2] {
                shared.extend(row.term.as_symbol());
                free.push(row);
            } else if !class.is_constant {
                lonely.push((class, row));
            }
        }
        let (mut basis, mut facts) = (Basis::new(), Vec::new());
        if !lonely.is_empty() || self.old.is_none() {
            free.iter().for_each(|row| basis.add(row));
        }
        lonely.sort_by_key(|(_, row)| row.values.each_ref().map(Term::size));
        let (mut unexplained, mut derived) = (Vec::<(&Class, Row)>::new(), false);
        for (class, row) in lonely {
            let is_excused = self.is_excused(&row);
            let Some(equation) = basis.equation(&row).or_else(|| self.definition(&row, &basis, &free)) else {
                basis.add(&row);
                free.push(row.clone());
                unexplained.extend((!is_excused).then_some((class, row)));
                continue;
            };
            derived |= !is_excused;
            // An equation ties the programs together if it has a shared value, or values of both.
            let symbols = Formula::Zero(equation.clone()).symbols();
            let twins = symbols.iter().filter(|it| matches!(it, Symbol::Twin(_))).count();
            if (twins > 0 && twins < symbols.len()) || symbols.iter().any(|it| shared.contains(it)) {
                shared.extend(symbols);
            }
            let solutions = [&row.term - &equation, &row.term + &equation];
            match solutions.iter().find(|it| !it.mentions(|symbol| Some(symbol) == row.term.as_symbol())) {
                Some(value) => {
                    define(&mut values, class, value);
                    facts.push(Formula::natural(value));
                }
                None => facts.push(Formula::zero(&equation)),
            }
        }
        unexplained.retain(|(_, row)| row.term.as_symbol().is_some_and(|it| !shared.contains(&it)));
        facts.extend(self.facts(&free, &basis).iter().map(|fact| slots.instance(fact, &values)));
        let facts = Formula::and(facts).conjuncts().to_vec();
        let lost = [0, 1].map(|side| unexplained.iter().filter(|(class, _)| class.programs[side]).count());
        let fit = match lost {
            [0, 0] if derived => Fit::Derived,
            [0, 0] => Fit::Exact,
            [0, count] | [count, 0] => Fit::Partial(count),
            [first, second] => Fit::Loose(first + second),
        };
        (Relation { values, facts, shared: Rc::new(shared) }, fit)
    }

    fn is_excused(&self, row: &Row) -> bool {
        is_stray(&row.values[1], &self.arrival.shared)
            || self.old.is_some_and(|old| is_stray(&row.values[0], &old.shared))
    }

    /// An equation that gives the row as a function of free ones, which need not be linear.
    fn definition(&self, row: &Row, basis: &Basis, free: &[Row]) -> Option<Term> {
        let is_bound = |symbol| !free.iter().any(|row| row.term.as_symbol() == Some(symbol));
        let fits = |guess: &Term| {
            !guess.mentions(is_bound)
                && (0..2).all(|it| self.slots.term(guess, self.states[it]) == row.values[it])
        };
        let mut guesses =
            self.old.map(|_| row.values[0].clone()).into_iter().chain(basis.name(&row.values[1]));
        guesses.find(fits).map(|value| &row.term - &value)
    }

    /// The guesses that hold in both states. Only a new node takes any from its path, so that a node can
    /// weaken only so often.
    fn facts(&self, free: &[Row], basis: &Basis) -> Vec<Formula> {
        let one = Term::constant(1);
        let bounds = free.iter().flat_map(|row| [row.term.at_least(&one), one.at_least(&row.term)]);
        let mut guesses: Vec<Formula> = bounds.chain(self.arrival.guards.clone()).collect();
        let Some(old) = self.old else {
            let renamed = |fact: &Formula| match fact {
                Formula::Natural(term) => Some(Formula::natural(&basis.name(term)?)),
                Formula::Zero(term) => Some(Formula::zero(&basis.name(term)?)),
                Formula::NonZero(term) => Some(Formula::zero(&basis.name(term)?).negated()),
                _ => None,
            };
            let facts =
                self.arrival.facts.formulas().rev().filter(|fact| {
                    fact.size() > 2 || fact.term().is_some_and(|it| it.offset().abs() > Int::ONE)
                });
            guesses.extend(
                facts.filter(|it| it.size() <= MAX_FACT_SIZE).filter_map(renamed).take(MAX_PATH_FACTS),
            );
            guesses.retain(|guess| self.arrival.satisfies(self.slots, guess));
            return guesses;
        };
        let known = Facts::of(&Formula::and(old.facts.iter().cloned()));
        guesses.retain(|guess| known.shows(&self.slots.instance(guess, &old.values)));
        guesses.extend(old.facts.iter().cloned());
        guesses.retain(|guess| self.arrival.satisfies(self.slots, guess));
        guesses
    }
}
