//! Laws about words, proved by induction along a definition's own recursion or along a word.

use super::terms::shortened;
use crate::proofs::kernel::{Cite, Lemma, Rule, Says};
use crate::proofs::search::session::Session;
use crate::proofs::search::walk::close;
use crate::semantics::Side;
use crate::symbolic::{Atom, Formula, Kind, Symbol, Term};

/// Values for some ghosts, at which the law may be assumed.
type Hypothesis = Vec<(Symbol, Term)>;

impl Session<'_> {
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
