//! Equalities that normal forms miss. A few sample points weed out most guesses before the prover sees them.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::semantics::Int;
use crate::symbolic::{Facts, Formula, Prover, Symbol, Valuation};

const POINTS: u64 = 40;
/// Z3 is asked only about a guess that this many points bear out.
const CONVINCING: usize = 6;

/// Whether the facts imply a formula that is more likely false than true.
pub fn happens_to_hold(prover: &Prover, facts: &Facts, guess: &Formula) -> bool {
    if let Some(holds) = guess.as_constant() {
        return holds;
    }
    let (relevant, mut support) = (facts.relevant(guess), 0);
    for point in 0..POINTS {
        let value = |symbol: Symbol| {
            let scattered = FxBuildHasher.hash_one((point, symbol)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
            Some(Int::from(scattered % [13, 4, 40, 7, 2][point as usize % 5]))
        };
        let valuation = Valuation::new(&value, &[]);
        if relevant.iter().all(|fact| valuation.holds(fact) == Some(true)) {
            match valuation.holds(guess) {
                Some(false) => return false,
                holds => support += usize::from(holds.is_some()),
            }
        }
    }
    if support >= CONVINCING { prover.proves(facts, guess) } else { prover.proves_quickly(facts, guess) }
}

/// `Some(true)` if the tests go the same way, and `Some(false)` if they go opposite ways.
pub fn polarity(prover: &Prover, facts: &Facts, first: &Formula, second: &Formula) -> Option<bool> {
    let opposite = second.negated();
    if first == second || *first == opposite {
        return Some(first == second);
    } else if first.symbols() != second.symbols() {
        return None;
    }
    let alike = |test: &Formula| Formula::and([first.implies(test.clone()), test.implies(first.clone())]);
    [true, false]
        .into_iter()
        .find(|&same| happens_to_hold(prover, facts, &alike(if same { second } else { &opposite })))
}
