//! Laws of recursive functions, proved by induction when a final condition needs them.

use super::explorer::Stuck;
use super::session::Session;
use super::walk::{close, goal_of};
use crate::proofs::kernel::{Attempt, Cite, Kernel, Lemma, Rejection, Rule, Says};
use crate::semantics::Function;
use crate::symbolic::{Atom, Formula, Symbol, Term};
use std::cell::OnceCell;

/// A condition with more symbols than this is not tried.
const MAX_SYMBOLS: usize = 6;

impl<'k> Session<'k> {
    /// Closes the first goal, whose aim comes to this condition, by proving the condition as a law.
    pub fn close_by_induction(&self, attempt: &mut Attempt<'k>, condition: &Formula) -> Result<(), Stuck> {
        let mut learnt = self.add_closed_forms(attempt, condition)?;
        let facts = goal_of(attempt)?.facts.clone();
        for part in facts.reduce(condition).conjuncts() {
            let mut recursive = false;
            part.walk(&mut |atom| recursive |= self.kernel.prover().theory().unfold(atom).is_some());
            if !recursive || self.kernel.prover().proves(&facts, part) {
                continue;
            }
            let pre = Formula::and(facts.relevant(part).into_iter().cloned());
            let symbols = Formula::And(vec![pre.clone(), part.clone()]).symbols();
            let ghost = |symbol| {
                symbols.iter().position(|it| *it == symbol).map(|index| Symbol::Ghost(index as u32).into())
            };
            let (pre, law) = (pre.substitute(&ghost), part.substitute(&ghost));
            let mut recursive = Vec::new();
            law.walk(&mut |atom| {
                if self.kernel.prover().theory().unfold(atom).is_some() {
                    atom.walk(&mut |inner| recursive.extend(inner.as_symbol()));
                }
            });
            let candidates = (0..symbols.len().min(MAX_SYMBOLS))
                .filter(|&it| recursive.contains(&Symbol::Ghost(it as u32)));
            let on_numbers =
                || { candidates }.find_map(|on| induct(self.kernel, &pre, &law, symbols.len(), on).ok());
            if let Some(lemma) = self.induct_on_words(&pre, &law, symbols.len()).or_else(on_numbers) {
                attempt.apply(Rule::Use {
                    lemma,
                    ghosts: symbols.iter().map(|&symbol| symbol.into()).collect(),
                })?;
                learnt = true;
            }
        }
        if learnt { close(attempt) } else { Err(Rejection::Unproved("the final state is as claimed").into()) }
    }
}

/// Proves the law from its instances at one and at two less of one ghost.
fn induct(kernel: &Kernel, pre: &Formula, law: &Formula, ghosts: usize, on: usize) -> Result<Cite, Stuck> {
    let ghost = |index: usize| Term::from(Symbol::Ghost(index as u32));
    let lemma = Lemma { pre: pre.clone(), says: Says::Law(law.clone()), variant: vec![ghost(on)] };
    let mut attempt = kernel.attempt(vec![lemma])?;
    attempt.apply(Rule::Split(Formula::positive(&ghost(on))))?;
    for less in [1, 2] {
        let ghosts =
            (0..ghosts).map(|index| ghost(index).plus(if index == on { -less } else { 0 })).collect();
        attempt.apply(Rule::Use { lemma: Cite::Own(0), ghosts })?;
        if attempt.apply(Rule::Done).is_ok() {
            close(&mut attempt)?;
            break;
        }
    }
    Ok(attempt.into_lemmas()?[0])
}

/// Proves `(a * a) ^ n = a ^ (2 * n)`, and gives its instances for the powers of squares in the formula.
pub fn laws_of_squares(
    kernel: &Kernel,
    proved: &OnceCell<Option<Cite>>,
    formula: &Formula,
) -> Vec<(Rule, Formula)> {
    let law = |a: &Term, n: &Term| (a * a).power(n).equals(&a.power(&n.times(2)));
    let mut instances = Vec::new();
    formula.walk(&mut |atom| {
        if let Some([base, n]) = atom.arguments_of(Function::Pow)
            && let Some(a) = base.atoms().next().map(Atom::term).filter(|a| a * a == *base)
            && a.is_natural()
            && n.is_natural()
            && let Some(lemma) = proved.get_or_init(|| {
                induct(kernel, &Formula::TRUE, &law(&Symbol::Ghost(0).into(), &Symbol::Ghost(1).into()), 2, 1)
                    .ok()
            })
        {
            instances.push((Rule::Use { lemma: *lemma, ghosts: vec![a.clone(), n.clone()] }, law(&a, n)));
        }
    });
    instances
}
