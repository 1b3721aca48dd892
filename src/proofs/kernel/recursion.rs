//! Admitting the claim's definitions. One that does not terminate would prove anything.

use super::Kernel;
use super::lemma::{Recursion, Rejection, decreases};
use crate::semantics::{Cond, Expr};
use crate::symbolic::{Facts, Formula, Symbol, Term};

/// A call in the body of a definition, over that definition's parameters as ghosts.
#[derive(Clone, Debug)]
pub struct CallSite {
    /// The call is evaluated only where this holds.
    pub guard: Formula,
    pub callee: usize,
    /// As the callee sees them: naturals.
    pub arguments: Vec<Term>,
}

impl CallSite {
    pub fn all_in(body: &Expr) -> Vec<CallSite> {
        let mut sites = Vec::new();
        in_expr(body, &Formula::TRUE, &mut sites);
        sites
    }

    /// A term over the callee's parameters, at this call.
    pub fn bind(&self, term: &Term) -> Term {
        term.substitute(&|symbol| match symbol {
            Symbol::Ghost(index) => self.arguments.get(index as usize).cloned(),
            _ => None,
        })
    }
}

fn in_expr(expr: &Expr, guard: &Formula, sites: &mut Vec<CallSite>) {
    match expr {
        Expr::Const(_) | Expr::Var(_) | Expr::Input(_) | Expr::Parameter(_) => {}
        Expr::Apply(_, arguments) | Expr::Call(_, arguments) => {
            arguments.iter().for_each(|argument| in_expr(argument, guard, sites));
            if let Expr::Call(callee, _) = expr {
                let arguments = arguments.iter().map(|argument| Term::of(argument).max0()).collect();
                sites.push(CallSite { guard: guard.clone(), callee: *callee, arguments });
            }
        }
        Expr::If(test, then, otherwise) => {
            in_cond(test, guard, sites);
            let test = Formula::of(test);
            in_expr(then, &Formula::and([guard.clone(), test.clone()]), sites);
            in_expr(otherwise, &Formula::and([guard.clone(), test.negated()]), sites);
        }
    }
}

fn in_cond(cond: &Cond, guard: &Formula, sites: &mut Vec<CallSite>) {
    match cond {
        Cond::Compare(_, left, right) => {
            [left, right].into_iter().for_each(|side| in_expr(side, guard, sites))
        }
        Cond::Not(inner) => in_cond(inner, guard, sites),
        // Evaluation stops at the first part that settles the whole.
        Cond::And(parts) | Cond::Or(parts) => {
            let mut guard = guard.clone();
            for part in parts {
                in_cond(part, &guard, sites);
                let part = Formula::of(part);
                guard =
                    Formula::and([guard, if matches!(cond, Cond::And(_)) { part } else { part.negated() }]);
            }
        }
    }
}

impl Kernel<'_> {
    /// Lets proofs unfold these definitions, if every call in them is to an admitted definition or
    /// has a smaller variant. Meanwhile nothing is assumed of the values of their own calls.
    pub fn admit(&self, recursion: Recursion) -> Result<(), Rejection> {
        let width = recursion.values().next().map_or(0, Vec::len);
        for (&index, variant) in &recursion {
            let definition = self
                .claim
                .definitions
                .get(index)
                .ok_or(Rejection::Malformed("there is no such definition"))?;
            let mut foreign = false;
            for term in variant {
                term.walk(&mut |atom| foreign |= matches!(atom.kind(), crate::symbolic::Kind::Call(..)));
                foreign |= term.mentions(
                    |s| !matches!(s, Symbol::Ghost(i) if (i as usize) < definition.parameters.len()),
                );
            }
            if foreign || variant.len() != width {
                return Err(Rejection::Malformed(
                    "a definition's variant is not a tuple over its parameters",
                ));
            }
            for site in CallSite::all_in(&definition.body) {
                if self.prover.theory().is_admitted(site.callee) {
                    continue;
                }
                let callee = recursion
                    .get(&site.callee)
                    .ok_or(Rejection::Malformed("a definition calls a later one"))?;
                let smaller =
                    decreases(variant, &callee.iter().map(|term| site.bind(term)).collect::<Vec<_>>());
                self.require(&Facts::of(&site.guard), &smaller, "a definition terminates")?;
            }
        }
        recursion.keys().for_each(|&index| self.theory.borrow_mut().admit(index));
        self.recursions.borrow_mut().push(recursion);
        Ok(())
    }
}
