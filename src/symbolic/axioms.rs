//! What the prover knows of functions: their defining equations and properties, at the terms at hand.
//!
//! Every formula made here is true for all values of its symbols. The property tests evaluate them.

use rustc_hash::FxHashSet;

use super::pairing::pair;
use super::{Atom, Formula, Kind, Symbol, Term, Valuation, notebook, words};
use crate::semantics::{Definition, Expr, Function};

/// At most this many atoms of one query get axioms.
const MAX_ATOMS: usize = 200;

/// The claim's definitions, of which only those shown to terminate may be unfolded.
#[derive(Clone, Debug, Default)]
pub struct Theory {
    definitions: Vec<Definition>,
    /// Over ghosts, for the definitions that are admitted.
    bodies: Vec<Option<Term>>,
    /// By definition: whether its form shows that it is never negative, if it terminates.
    natural: Vec<bool>,
}

impl Theory {
    pub fn new(definitions: &[Definition]) -> Theory {
        // By induction on the evaluation, a body may take for granted what is shown of its calls.
        let mut natural = vec![true; definitions.len()];
        while let Some(index) =
            (0..natural.len()).find(|&it| natural[it] && !is_natural(&definitions[it].body, &natural))
        {
            natural[index] = false;
        }
        Theory { definitions: definitions.to_vec(), bodies: vec![None; definitions.len()], natural }
    }

    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// Lets the definition be unfolded. The caller has shown that it terminates.
    pub fn admit(&mut self, definition: usize) {
        self.bodies[definition] = Some(Term::of(&self.definitions[definition].body));
    }

    pub fn is_admitted(&self, definition: usize) -> bool {
        self.bodies.get(definition).is_some_and(Option::is_some)
    }

    /// The right side of a recursive function's defining equation, or the value of a constant call.
    pub fn unfold(&self, atom: &Atom) -> Option<Term> {
        self.right_side(atom).inspect(|body| notebook::note(|| [notebook::equation(&atom.term(), body)]))
    }

    fn right_side(&self, atom: &Atom) -> Option<Term> {
        let (function, arguments) = match atom.kind() {
            Kind::Call(definition, arguments) => {
                let body = self.bodies.get(*definition)?.as_ref()?;
                if arguments.len() != self.definitions[*definition].parameters.len() {
                    return None;
                } else if let Some(value) = Valuation::new(&|_| None, &self.definitions).atom(atom) {
                    return Some(Term::constant(value));
                }
                return Some(body.substitute(&|symbol| match symbol {
                    Symbol::Ghost(index) => arguments.get(index as usize).map(Term::max0),
                    _ => None,
                }));
            }
            Kind::Apply(function, arguments) => (*function, arguments),
            _ => return None,
        };
        let (a, n) = (&arguments[0], &arguments[arguments.len() - 1]);
        let at = |n: Term| Term::apply(function, vec![n]);
        let from =
            |least: i32, step: Term, base: Term| Term::choice(Formula::natural(&a.plus(-least)), step, base);
        let part = |side: Function| Term::apply(side, vec![n.clone()]);
        let one = Term::constant(1);
        Some(match function {
            Function::Pow => Term::choice(Formula::positive(n), a * &a.power(&n.plus(-1)), one),
            Function::Fact => from(1, n * &at(n.plus(-1)), one),
            Function::Fib => from(2, &at(n.plus(-1)) + &at(n.plus(-2)), n.max0()),
            Function::Log2 => from(2, at(n.quotient(&Term::constant(2))).plus(1), Term::zero()),
            Function::Length => from(1, at(part(Function::Right)).plus(1), Term::zero()),
            Function::Project => {
                from(1, Term::apply(function, vec![a.plus(-1), part(Function::Right)]), part(Function::Left))
            }
            Function::Increment | Function::Decrement => {
                let (head, tail) = (part(Function::Left), part(Function::Right));
                let later = pair(&head, &Term::apply(function, vec![a.plus(-1), tail.clone()]));
                match function {
                    Function::Increment => from(1, later, pair(&head.plus(1), &tail)),
                    _ => Term::choice(
                        Formula::positive(n),
                        from(1, later, pair(&head.plus(-1), &tail)),
                        Term::zero(),
                    ),
                }
            }
            _ => return None,
        })
    }

    /// True formulas about one application.
    pub(super) fn properties(&self, atom: &Atom) -> Vec<Formula> {
        match atom.kind() {
            Kind::Call(it, _) if self.is_admitted(*it) && self.natural[*it] => {
                vec![Formula::natural(&atom.term())]
            }
            _ => properties(atom),
        }
    }

    /// True formulas about the functions in these formulas, and about those that they bring in.
    pub fn axioms(&self, formulas: &[Formula]) -> Vec<Formula> {
        let (mut seen, mut atoms, mut axioms) = (FxHashSet::default(), Vec::new(), Vec::new());
        let mut collect = |formula: &Formula, atoms: &mut Vec<Atom>| {
            formula.walk(&mut |atom| {
                if matches!(atom.kind(), Kind::Apply(..) | Kind::Call(..)) && seen.insert(atom.clone()) {
                    atoms.push(atom.clone());
                }
            });
        };
        formulas.iter().for_each(|formula| collect(formula, &mut atoms));
        let (given, mut next) = (atoms.len(), 0);
        while next < atoms.len().min(MAX_ATOMS) {
            let (atom, count) = (atoms[next].clone(), axioms.len());
            axioms.extend(self.properties(&atom));
            // Only the given atoms are unfolded, or there would be no end to it.
            if next < given {
                axioms.extend(self.unfold(&atom).map(|body| equation(&atom.term(), &body)));
            }
            axioms[count..].iter().for_each(|axiom| collect(axiom, &mut atoms));
            next += 1;
        }
        atoms.truncate(MAX_ATOMS);
        let (count, related) = (axioms.len(), atoms.len());
        for (left, right) in atoms.iter().flat_map(|left| atoms.iter().map(move |right| (left, right))) {
            if left != right {
                axioms.extend(relations(left, right));
            }
        }
        // The quotients that those relations bring in.
        axioms[count..].iter().for_each(|axiom| collect(axiom, &mut atoms));
        axioms.extend(atoms.iter().take(MAX_ATOMS).skip(related).flat_map(properties));
        axioms.retain(|axiom| *axiom != Formula::TRUE);
        notebook::note(|| axioms.clone());
        axioms
    }
}

/// Whether its form shows that it is never negative, given which definitions are not.
fn is_natural(expr: &Expr, definitions: &[bool]) -> bool {
    match expr {
        Expr::Const(value) => !value.is_negative(),
        Expr::Var(_) | Expr::Input(_) | Expr::Parameter(_) => true,
        Expr::Call(definition, _) => definitions[*definition],
        Expr::If(_, then, otherwise) => is_natural(then, definitions) && is_natural(otherwise, definitions),
        Expr::Apply(Function::Sub, _) => false,
        Expr::Apply(function, arguments) => {
            *function > Function::Abs
                || *function == Function::Monus
                || arguments.iter().all(|it| is_natural(it, definitions))
        }
    }
}

/// `left = right`, with a choice on the right taken apart so that its products are seen.
fn equation(left: &Term, right: &Term) -> Formula {
    match right.as_atom().map(Atom::kind) {
        Some(Kind::If(test, then, otherwise)) => Formula::and([
            test.implies(equation(left, then)),
            test.negated().implies(equation(left, otherwise)),
        ]),
        _ => left.equals(right),
    }
}

fn divides(divisor: &Term, multiple: &Term) -> Formula {
    Formula::zero(&multiple.remainder(divisor))
}

/// `divides`, with multiples of the divisor taken off so that it reads like a division at hand.
fn divides_like(divisor: &Term, multiple: &Term, at_hand: &Term) -> Formula {
    let congruent = (multiple - at_hand).divided(divisor).1.is_zero();
    divides(divisor, &if congruent { at_hand.clone() } else { multiple.divided(divisor).1 })
}

/// `low <= term < high`.
fn within(low: &Term, term: &Term, high: &Term) -> Formula {
    Formula::and([term.at_least(low), high.exceeds(term)])
}

/// The properties that single out the value of one application.
fn properties(atom: &Atom) -> Vec<Formula> {
    let Kind::Apply(function, arguments) = atom.kind() else { return Vec::new() };
    let (a, b, value) = (&arguments[0], &arguments[arguments.len() - 1], &atom.term());
    let (zero, two) = (&Term::zero(), &Term::constant(2));
    let zero_unless =
        |test: Formula, then: Formula| vec![test.implies(then), test.negated().implies(Formula::zero(value))];
    match function {
        Function::Div => {
            let remainder = &(a - &(b * value));
            vec![
                Formula::positive(b).implies(within(zero, remainder, b)),
                Formula::positive(&-b).implies(within(zero, &-remainder, &-b)),
                Formula::zero(b).implies(Formula::zero(value)),
                Formula::and([Formula::natural(a), Formula::natural(b)]).implies(within(
                    zero,
                    value,
                    &a.plus(1),
                )),
            ]
        }
        Function::Pow => {
            let mut facts = vec![
                Formula::positive(a).implies(Formula::positive(value)),
                a.at_least(two).implies(value.exceeds(b)),
                Formula::and([Formula::zero(a), Formula::positive(b)]).implies(Formula::zero(value)),
                Formula::zero(&a.plus(-1)).implies(Formula::zero(&value.plus(-1))),
            ];
            // Geometric sums divide by the base less one.
            facts.extend(a.as_constant().map(|_| divides(&a.plus(-1), &value.plus(-1))));
            facts
        }
        Function::Fact => vec![Formula::positive(value)],
        Function::Fib => vec![Formula::positive(a).implies(Formula::positive(value))],
        Function::Isqrt => {
            zero_unless(Formula::natural(a), within(&(value * value), a, &value.plus(1).power(two)))
        }
        Function::Log2 => {
            zero_unless(Formula::positive(a), within(&two.power(value), a, &two.power(value).times(2)))
        }
        Function::Left | Function::Right => {
            let part = |side| Term::apply(side, vec![a.clone()]);
            let whole = pair(&part(Function::Left), &part(Function::Right));
            let mut facts = zero_unless(Formula::positive(a), a.equals(&whole));
            facts.push(Formula::positive(a).implies(a.exceeds(value)));
            facts
        }
        Function::LeastFactor => {
            let small = Formula::or([value.equals(a), a.at_least(&(value * value))]);
            vec![
                a.at_least(two).implies(Formula::and([within(two, value, &a.plus(1)), small])),
                two.exceeds(a).implies(value.equals(&a.max0())),
            ]
        }
        Function::Gcd => [(a, b), (b, a)]
            .into_iter()
            .flat_map(|(a, b)| {
                let multiple = Formula::and([Formula::natural(a), Formula::zero(&b.divided(a).1)]);
                let other = Formula::or([Formula::nonpositive(b), a.equals(b), multiple]);
                [
                    Formula::positive(a).implies(within(&Term::constant(1), value, &a.plus(1))),
                    other.implies(value.equals(&a.max0())),
                ]
            })
            .collect(),
        Function::Lcm => {
            let (gcd, product) = (Term::apply(Function::Gcd, arguments.clone()), &(a * b));
            let multiple = [
                value.at_least(a),
                value.at_least(b),
                (value * &gcd).equals(product),
                product.at_least(value),
                divides(a, value),
                divides(b, value),
            ];
            zero_unless(Formula::and([Formula::positive(a), Formula::positive(b)]), Formula::and(multiple))
        }
        _ => words::properties(atom),
    }
}

/// The properties that tie one application to another.
fn relations(left: &Atom, right: &Atom) -> Vec<Formula> {
    let (Kind::Apply(f, ours), Kind::Apply(g, theirs)) = (left.kind(), right.kind()) else {
        return Vec::new();
    };
    let (a, b, value) = (&ours[0], &ours[ours.len() - 1], &left.term());
    let (c, d, other) = (&theirs[0], &theirs[theirs.len() - 1], &right.term());
    let all = |tests: &[Formula], then: Formula| Formula::and(tests.iter().cloned()).implies(then);
    let (natural, positive) = (Formula::natural, Formula::positive);
    match (f, g) {
        (Function::Pow, Function::Pow) if a == c => {
            vec![all(&[positive(a), natural(b), d.exceeds(b)], other.at_least(&(a * value)))]
        }
        // Adding a multiple of one argument to the other changes no common divisor.
        (Function::Gcd, Function::Gcd) => [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)]
            .into_iter()
            .map(|(a, b, c, d)| {
                let step = a - c;
                let shift = &step - &(&step.divided(b).0 * b);
                let multiple = Formula::or([Formula::zero(&shift), Formula::zero(&step), step.equals(b)]);
                all(&[b.equals(d), multiple, natural(a), natural(b), natural(c)], value.equals(other))
            })
            .collect(),
        // The remaining ones say which trial divisions come out even.
        (Function::Gcd, Function::Div) => {
            let common = Formula::and([a, b].map(|multiple| divides_like(d, multiple, c)));
            let naturals = Formula::and([natural(a), natural(b)]);
            vec![
                all(&[naturals.clone(), d.equals(value)], common.clone()),
                all(&[naturals, positive(&(a + b)), positive(d), common], value.at_least(d)),
            ]
        }
        (Function::Lcm, Function::Div) => {
            // The candidate for the least common multiple may have lost multiples of the divisor.
            let candidates = [-1, 0, 1].map(|times| c + &d.times(times));
            let facts = candidates.iter().filter(|_| d == a || d == b).flat_map(|multiple| {
                let common = Formula::and([a, b].map(|divisor| divides_like(divisor, multiple, c)));
                let positives = Formula::and([a, b, multiple].map(positive));
                [
                    all(&[positives.clone(), multiple.equals(value)], common.clone()),
                    all(&[positives, common], multiple.at_least(value)),
                ]
            });
            facts.collect()
        }
        (Function::LeastFactor, Function::Div) => vec![
            all(&[natural(a), d.equals(value)], divides_like(d, a, c)),
            all(&[positive(&d.plus(-1)), value.exceeds(d)], divides_like(d, a, c).negated()),
        ],
        _ => Vec::new(),
    }
}
