//! The terms that variants are made of.

use std::collections::BTreeSet;

use super::Network;
use crate::symbolic::{Atom, Formula, Symbol, Term};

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
