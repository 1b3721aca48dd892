//! Laws of recursive functions, proved by induction when a final condition needs them.

use std::cell::OnceCell;

use super::explorer::Stuck;
use super::induction::Law;
use super::session::Session;
use super::walk::{close, goal_of};
use crate::proofs::kernel::{Attempt, Cite, Kernel, Rejection, Rule};
use crate::semantics::Function;
use crate::symbolic::{Atom, Facts, Formula, Symbol, Term};

/// Induction on a number is tried on at most this many of a condition's symbols.
const MAX_SYMBOLS: usize = 6;

impl<'k> Session<'k> {
    /// Closes the first goal, whose aim comes to this condition, by proving the condition as a law.
    pub fn close_by_induction(&self, attempt: &mut Attempt<'k>, condition: &Formula) -> Result<(), Stuck> {
        let mut learnt = self.add_closed_forms(attempt, condition)?;
        let facts = goal_of(attempt)?.facts.clone();
        for part in facts.reduce(condition).conjuncts() {
            if part.has(|atom| self.is_recursive(atom))
                && !self.kernel.prover().proves(&facts, part)
                && let Some(rule) = self.as_law(&facts, part)
            {
                attempt.apply(rule)?;
                learnt = true;
            }
        }
        if learnt { close(attempt) } else { Err(Rejection::Unproved("the final state is as claimed").into()) }
    }

    fn is_recursive(&self, atom: &Atom) -> bool {
        self.kernel.prover().theory().unfold(atom).is_some()
    }

    /// Proves that the facts imply the condition whatever their symbols are, and gives that for these symbols.
    fn as_law(&self, facts: &Facts, condition: &Formula) -> Option<Rule> {
        let pre = Formula::and(facts.relevant(condition).into_iter().cloned());
        let symbols = Formula::And(vec![pre.clone(), condition.clone()]).symbols();
        let ghost = |symbol| symbols.iter().position(|it| *it == symbol).map(Term::ghost);
        let law =
            Law { pre: pre.substitute(&ghost), says: condition.substitute(&ghost), ghosts: symbols.len() };
        let drives = |ghost: &Symbol| {
            law.says.has(|atom| self.is_recursive(atom) && atom.term().mentions(|it| it == *ghost))
        };
        let mut numbers = (0..law.ghosts.min(MAX_SYMBOLS) as u32).map(Symbol::Ghost).filter(drives);
        let lemma = law
            .along_recursion(self.kernel)
            .or_else(|| numbers.find_map(|ghost| law.on_number(self.kernel, ghost)))?;
        Some(Rule::Use { lemma, ghosts: symbols.into_iter().map(Term::from).collect() })
    }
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
                Law::always(law(&Term::ghost(0), &Term::ghost(1)), 2).on_number(kernel, Symbol::Ghost(1))
            })
        {
            instances.push((Rule::Use { lemma: *lemma, ghosts: vec![a.clone(), n.clone()] }, law(&a, n)));
        }
    });
    instances
}
