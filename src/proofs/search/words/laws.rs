//! Laws about words, proved by induction along a definition's own recursion or along a word.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{extended, mapped, of, shortened};
use crate::proofs::kernel::{Attempt, Cite, Lemma, Rule, Says};
use crate::proofs::search::explorer::Stuck;
use crate::proofs::search::session::Session;
use crate::proofs::search::walk::close;
use crate::semantics::{Base, Function, Int, Scope, Side};
use crate::symbolic::{Atom, Formula, Kind, Symbol, Term, Valuation};

/// Values for some ghosts, at which the law may be assumed.
type Hypothesis = Vec<(Symbol, Term)>;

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
        let parameters: Vec<Term> =
            (0..definitions[definition].parameters.len() as u32).map(|it| Symbol::Ghost(it).into()).collect();
        let repeat = |word: &Term, count: &Term| {
            Term::apply(Function::Repeat(base), vec![word.clone(), count.clone()])
        };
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
                    .chain([repeat(&images[0], word)])
                    .collect()
            }
            [first, second] => {
                vec![repeat(first, second), repeat(second, first), extended(base, Side::Back, first, second)]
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
            (0..TRIALS).all(holds).then(|| self.induct_on_words(&Formula::TRUE, &law, parameters.len()))?
        })
    }

    /// The law has this many ghosts.
    pub fn induct_on_words(&self, pre: &Formula, law: &Formula, ghosts: usize) -> Option<Cite> {
        let base = self.kernel.machines().iter().find_map(|machine| machine.alphabet.as_ref())?.base();
        let (both, mut schemes) = (Formula::And(vec![law.clone(), pre.clone()]), Vec::new());
        let mut calls = Vec::new();
        both.walk(&mut |atom| calls.extend(matches!(atom.kind(), Kind::Call(..)).then_some(atom)));
        schemes.extend(calls.iter().map(|call| self.recursive_calls(call)));
        for symbol in calls.iter().flat_map(|call| Formula::Zero(call.term()).symbols()) {
            schemes
                .extend(Side::BOTH.map(|side| vec![vec![(symbol, shortened(base, side, &symbol.into()))]]));
        }
        let mut tried = Vec::new();
        schemes.iter().filter(|scheme| !scheme.is_empty()).find_map(|scheme| {
            (!tried.contains(&scheme)).then(|| tried.push(scheme))?;
            self.by_scheme(pre, law, ghosts, scheme)
        })
    }

    /// The calls that this one makes of its own definition, as values for the ghosts that it is given.
    fn recursive_calls(&self, call: &Atom) -> Vec<Hypothesis> {
        let mut hypotheses = Vec::new();
        let (Kind::Call(definition, given), Some(body)) =
            (call.kind(), self.kernel.prover().theory().unfold(call))
        else {
            return hypotheses;
        };
        body.walk(&mut |inner| {
            if let Kind::Call(callee, arguments) = inner.kind()
                && callee == definition
            {
                let changed = given.iter().zip(arguments).filter(|(old, new)| old != new);
                let hypothesis: Hypothesis =
                    changed.filter_map(|(old, new)| Some((old.as_symbol()?, new.clone()))).collect();
                if !hypothesis.is_empty() && !hypotheses.contains(&hypothesis) {
                    hypotheses.push(hypothesis);
                }
            }
        });
        hypotheses
    }

    fn by_scheme(&self, pre: &Formula, law: &Formula, ghosts: usize, scheme: &[Hypothesis]) -> Option<Cite> {
        let falls = |(symbol, value): &&(Symbol, Term)| !(value - &(*symbol).into()).is_natural();
        let variant = vec![Term::sum(scheme[0].iter().filter(falls).map(|(symbol, _)| (*symbol).into()))];
        let mut attempt = self
            .kernel
            .attempt(vec![Lemma { pre: pre.clone(), says: Says::Law(law.clone()), variant }])
            .ok()?;
        for hypothesis in scheme {
            let value = |ghost: Symbol| {
                hypothesis.iter().find(|it| it.0 == ghost).map_or(ghost.into(), |it| it.1.clone())
            };
            let ghosts = (0..ghosts as u32).map(Symbol::Ghost).map(value).collect();
            attempt.apply(Rule::Use { lemma: Cite::Own(0), ghosts }).ok()?;
        }
        close(&mut attempt).ok()?;
        attempt.into_lemmas().ok()?.pop()
    }
}
