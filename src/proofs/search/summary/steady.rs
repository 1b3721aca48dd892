//! Variables that each pass computes afresh from the others, such as the loop's own test.
//!
//! After the first pass such a variable is a function of the current state, and can be replaced by it.

use std::collections::BTreeMap;

use super::{Updates, after};
use crate::proofs::search::explorer::Explorer;
use crate::symbolic::{Facts, Symbol, Term};

impl Explorer<'_> {
    /// The term over the other variables that this one equals after every such pass.
    pub fn steady_value(&self, symbol: Symbol, updates: &Updates, facts: &Facts) -> Option<Term> {
        let update =
            updates.get(&symbol)?.as_ref().filter(|update| !update.mentions(|other| other == symbol))?;
        let (earlier, twin) = (earlier_values(updates), twin_of(symbol, update, updates));
        let undone = update.substitute(&|other| earlier.get(&other).cloned());
        // A case distinction that is the new value of a variable can be replaced by that variable.
        let named = update.replace(&|atom| {
            let holder = updates.iter().find(|(other, value)| {
                **other != symbol && value.as_ref().and_then(Term::as_atom) == Some(atom)
            });
            holder.map(|(other, _)| Term::from(*other)).or_else(|| earlier.get(&atom.as_symbol()?).cloned())
        });
        [undone, named].into_iter().chain(twin).find(|value| {
            !value.mentions(|other| other == symbol)
                && after(value, updates).is_some_and(|next| self.follows(facts, &next.equals(update)))
        })
    }
}

/// Another variable that is set to the same value, give or take a constant.
fn twin_of(symbol: Symbol, update: &Term, updates: &Updates) -> Option<Term> {
    updates.iter().filter(|(other, _)| **other != symbol).find_map(|(other, value)| {
        let (value, other) = (value.as_ref()?, Term::from(*other));
        let shifted = (update - value).as_constant().map(|gap| other.plus(gap));
        shifted.or_else(|| (value.plus(-1).max0() == *update).then(|| other.plus(-1).max0()))
    })
}

/// Guesses at the values before a pass, in terms of those after it.
pub fn earlier_values(updates: &Updates) -> BTreeMap<Symbol, Term> {
    let mut earlier = BTreeMap::new();
    loop {
        let next = updates.iter().filter(|(symbol, _)| !earlier.contains_key(*symbol)).find_map(
            |(&symbol, update)| {
                let update = update.as_ref()?;
                let added = update.truncated().unwrap_or(update) - &symbol.into();
                let unknown = |other| updates.contains_key(&other) && !earlier.contains_key(&other);
                let undone =
                    || &Term::from(symbol) - &added.substitute(&|other| earlier.get(&other).cloned());
                (!added.mentions(unknown)).then(|| (symbol, undone()))
            },
        );
        let Some((symbol, value)) = next else { return earlier };
        earlier.insert(symbol, value);
    }
}
