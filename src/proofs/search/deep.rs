//! Counterexamples that testing cannot reach, found by solving the conditions that could not be proved.

use super::explorer::Stuck;
use super::inputs::{ascending, input_value, of_model, rank, satisfy};
use super::session::Session;
use super::walk::goal_of;
use super::words::terms::is_word_function;
use crate::proofs::Counterexample;
use crate::proofs::kernel::{Attempt, decreases};
use crate::semantics::Int;
use crate::symbolic::{Facts, Formula, Term};

/// So many of the least inputs are tried before Z3 is asked: few where Z3 is good, and where trying is slow.
const ENUMERATED: usize = 60_000;
const ENUMERATED_LINEAR: usize = 100;
const ENUMERATED_COSTLY: usize = 600;
/// A solution is lowered by at most this many queries.
const MAX_BISECTIONS: usize = 200;
const MAX_SUSPICIONS: usize = 4;
const MAX_DOUBTS: usize = 16;

/// The conditions under which the paths of a walk seem to break the claim.
#[derive(Debug, Default)]
pub struct Doubts {
    conditions: Vec<Formula>,
    /// Whether some path was not followed to its end, or has a condition over other values.
    pub has_gaps: bool,
}

impl Doubts {
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty() && !self.has_gaps
    }

    /// Gives up the first goal, whose aim fails where this holds.
    pub fn add(&mut self, attempt: &mut Attempt, failure: Formula) -> Result<(), Stuck> {
        let condition = Formula::and([goal_of(attempt)?.facts.formula(), failure]);
        attempt.give_up();
        self.has_gaps |= !condition.is_of_inputs();
        self.conditions.push(condition);
        if self.conditions.len() < MAX_DOUBTS { Ok(()) } else { Err(Stuck::Paths) }
    }
}

impl Session<'_> {
    pub fn solve_for_counterexample(&self, doubts: &Doubts) -> Option<Counterexample> {
        let mut conditions = doubts.conditions.iter().filter(|it| it.is_of_inputs());
        let mut solutions: Vec<Vec<Int>> =
            conditions.clone().filter_map(|it| self.least_solution(it)).collect();
        solutions.sort_by_key(|inputs| rank(inputs));
        let found = solutions.iter().find_map(|inputs| self.refute_at(inputs))?;
        let none_below = |condition: &Formula| {
            self.kernel.prover().proves(&Facts::of(condition), &below(&found.inputs).negated())
        };
        Some(Counterexample { smallest: !doubts.has_gaps && conditions.all(none_below), ..found })
    }

    /// Runs the inputs at which the guessed invariants allow the claim to fail.
    pub fn follow_suspicions(&self) -> Option<Counterexample> {
        let length = self.kernel.machines()[0].inputs.len();
        let models = self
            .suspicions
            .take()
            .into_iter()
            .take(MAX_SUSPICIONS)
            .filter_map(|it| self.kernel.prover().near_model(&it));
        { models }.find_map(|model| self.refute_at(&of_model(&model, length))).map(|found| self.shrunk(found))
    }

    /// Inputs that satisfy the condition, as small as can be found.
    pub fn least_solution(&self, condition: &Formula) -> Option<Vec<Int>> {
        let (length, prover) = (self.kernel.machines()[0].inputs.len(), self.kernel.prover());
        let is_costly = || {
            condition.has(|atom| prover.theory().unfold(atom).is_some()) || condition.has(is_word_function)
        };
        let count = match condition.compares(|term| !term.is_linear()) {
            false => ENUMERATED_LINEAR,
            true if is_costly() => ENUMERATED_COSTLY,
            true => ENUMERATED,
        };
        let mut least = ascending(length).take(count).take_while(|_| !self.is_late());
        if let Some(inputs) =
            least.find(|inputs| satisfy(inputs, condition, &self.kernel.claim().definitions))
        {
            return Some(inputs);
        }
        let solve = |bounds: &[Formula]| {
            let model = prover.model(&Formula::and(bounds.iter().chain([condition]).cloned()))?;
            Some(of_model(&model, length))
        };
        let (mut best, mut fixed, mut queries) = (solve(&[])?, Vec::new(), 0);
        for key in keys(length) {
            let value = |inputs: &[Int]| at(&key, inputs);
            // Solvers tend to answer at a boundary, so the value just below is tried first.
            let (mut low, mut probe) = (Int::ZERO, value(&best).monus(&Int::ONE));
            while low < value(&best) && queries < MAX_BISECTIONS {
                match solve(&[fixed.as_slice(), &[Term::constant(probe.clone()).at_least(&key)]].concat()) {
                    Some(better) => best = better,
                    None => low = &probe + &Int::ONE,
                }
                (probe, queries) = ((&low + &value(&best)).quotient(&2.into()), queries + 1);
            }
            fixed.push(Term::constant(value(&best)).at_least(&key));
        }
        Some(best)
    }
}

/// The sum of the inputs and then each input, which is the order of counterexamples.
fn keys(length: usize) -> Vec<Term> {
    let inputs = || (0..length).map(Term::input);
    [Term::sum(inputs())].into_iter().chain(inputs().take(length.saturating_sub(1))).collect()
}

fn at(key: &Term, inputs: &[Int]) -> Int {
    key.substitute(&|symbol| input_value(inputs, symbol).map(Term::constant)).offset()
}

/// That the inputs come before these.
fn below(inputs: &[Int]) -> Formula {
    let keys = keys(inputs.len());
    let values: Vec<Term> = keys.iter().map(|key| Term::constant(at(key, inputs))).collect();
    decreases(&values, &keys)
}
