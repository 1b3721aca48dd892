//! Closed forms for a claim's definitions that map the symbols of a word, or repeat or join words.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{extended, mapped, of, repeated};
use crate::proofs::kernel::{Attempt, Cite, Rule};
use crate::proofs::search::explorer::Stuck;
use crate::proofs::search::induction::Law;
use crate::proofs::search::session::Session;
use crate::semantics::{Base, Function, Int, Scope, Side};
use crate::symbolic::{Formula, Kind, Symbol, Term, Valuation};

/// A closed form is tried on this many arguments before a proof of it is.
const TRIALS: u32 = 48;

impl Session<'_> {
    /// Tells the first goal of each call in the condition whose definition is a map or a repetition.
    /// False if there is none.
    pub fn add_closed_forms(&self, attempt: &mut Attempt, condition: &Formula) -> Result<bool, Stuck> {
        let mut calls: BTreeMap<usize, BTreeSet<&Vec<Term>>> = BTreeMap::new();
        condition.walk(&mut |atom| {
            if let Kind::Call(definition, arguments) = atom.kind() {
                calls.entry(*definition).or_default().insert(arguments);
            }
        });
        let mut added = false;
        for (definition, uses) in calls {
            let Some(lemma) = self.closed_form(definition) else { continue };
            uses.into_iter()
                .try_for_each(|ghosts| attempt.apply(Rule::Use { lemma, ghosts: ghosts.clone() }))?;
            added = true;
        }
        Ok(added)
    }

    fn closed_form(&self, definition: usize) -> Option<Cite> {
        let base = self.kernel.machines().iter().find_map(|machine| machine.alphabet.as_ref())?.base();
        let definitions = &self.kernel.claim().definitions;
        let parameters = Term::ghosts(definitions[definition].parameters.len());
        let forms = match &parameters[..] {
            [word] => {
                let image = |symbol: u32| {
                    Scope::new(&[], &[], definitions).call(definition, vec![symbol.into()]).ok()
                };
                let images: Vec<Term> =
                    base.symbols().map(|it| image(it).map(Term::constant)).collect::<Option<_>>()?;
                let maps = [
                    (base, word.clone()),
                    (base, of(Function::Reverse(base), word)),
                    (Base::UNARY, word.clone()),
                ];
                maps.iter()
                    .map(|(to, word)| mapped(base, *to, word, images.clone()))
                    .chain([repeated(base, &images[0], word)])
                    .collect()
            }
            [first, second] => {
                vec![
                    repeated(base, first, second),
                    repeated(base, second, first),
                    extended(base, Side::Back, first, second),
                ]
            }
            _ => return None,
        };
        let call = Term::call(definition, parameters.clone());
        forms.iter().map(|form| call.equals(form)).find_map(|law| {
            let holds = |trial: u32| {
                let value =
                    |symbol| Some(Int::from(if symbol == Symbol::Ghost(0) { trial } else { trial % 7 }));
                Valuation::new(&value, definitions).holds(&law) == Some(true)
            };
            (0..TRIALS)
                .all(holds)
                .then(|| Law::always(law.clone(), parameters.len()).along_recursion(self.kernel))?
        })
    }
}
