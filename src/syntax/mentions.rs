//! The alphabet that the programs and the claim imply, where none is given.

use std::collections::BTreeSet;

use super::alphabet::{from_names, index_in, numbered, symbols_of};
use super::claim::Spec;
use super::diagnostic::Report;
use super::front::Findings;
use super::tree::{Op, Test};
use super::{Diagnostic, Language};
use crate::semantics::Alphabet;

pub(super) struct Mentions {
    pub has_words: bool,
    /// Whether some program calls its symbols s1, s2…
    pub is_indexed: bool,
    highest_index: usize,
    /// The symbols of S^Σ programs.
    in_programs: BTreeSet<String>,
    in_claim: BTreeSet<String>,
}

impl Mentions {
    pub fn of(found: &[Findings], spec: &Spec) -> Mentions {
        let programs = || found.iter().filter_map(|findings| findings.program.as_ref());
        let items = programs().flat_map(|program| program.listings()).flat_map(|listing| &listing.items);
        let symbols = items.filter_map(|item| match item.op {
            Op::Append(_, symbol) | Op::If(Test::Begins(_, symbol), _) => Some(symbol.to_string()),
            _ => None,
        });
        Mentions {
            has_words: programs().any(|program| program.language.has_words()),
            is_indexed: programs()
                .any(|program| matches!(program.language, Language::Sn | Language::PostTuring)),
            highest_index: found.iter().map(|findings| findings.highest_symbol).max().unwrap_or(0),
            in_programs: symbols.collect(),
            in_claim: spec.literals().into_iter().flat_map(symbols_of).map(str::to_owned).collect(),
        }
    }

    fn symbols(&self) -> Vec<String> {
        self.in_programs.union(&self.in_claim).cloned().collect()
    }

    pub fn infer(&self, report: &mut Report) -> Result<Alphabet, Diagnostic> {
        let symbols = self.symbols();
        if self.is_indexed && self.in_programs.iter().all(|symbol| index_in(symbol) > Some(0)) {
            let size =
                symbols.iter().filter_map(|symbol| index_in(symbol)).fold(self.highest_index, usize::max);
            if size == 0 {
                let warning = Diagnostic::warning("no symbol is written out, so the alphabet is just s1");
                report.add(warning.hint("give its size with `--alphabet`"));
            }
            return numbered(size.max(1));
        }
        from_names(if symbols.is_empty() { vec!["a".to_owned()] } else { symbols })
    }

    /// What a size alone means to S^Σ, which has no s1, s2…: the symbols mentioned, and then unused letters.
    /// `None` where the symbols are digits after all.
    pub fn letters(&self, size: usize) -> Option<Alphabet> {
        let mut symbols = self.symbols();
        if self.is_indexed || symbols.iter().any(|symbol| index_in(symbol).is_some()) {
            return None;
        }
        let unused: Vec<String> =
            ('a'..='z').map(String::from).filter(|letter| !symbols.contains(letter)).collect();
        symbols.extend(unused);
        symbols.truncate(size);
        symbols.sort();
        Alphabet::new(symbols).filter(|alphabet| alphabet.names().len() == size)
    }
}
