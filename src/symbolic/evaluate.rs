//! What terms and formulas mean: their values at given symbols.

use super::{Atom, Formula, Kind, Symbol, Term};
use crate::semantics::{Definition, Int, Scope};

/// Values for symbols. A result is `None` if a symbol has none, or if a number grows too large.
pub struct Valuation<'a> {
    symbols: &'a dyn Fn(Symbol) -> Option<Int>,
    definitions: &'a [Definition],
}

impl<'a> Valuation<'a> {
    pub fn new(symbols: &'a dyn Fn(Symbol) -> Option<Int>, definitions: &'a [Definition]) -> Self {
        Valuation { symbols, definitions }
    }

    pub fn value(&self, term: &Term) -> Option<Int> {
        let mut sum = Int::ZERO;
        for (monomial, coefficient) in term.summands() {
            let mut product = coefficient.clone();
            for atom in monomial {
                product = &product * &self.atom(atom)?;
                if product.bits() > crate::semantics::MAX_BITS {
                    return None;
                }
            }
            sum = &sum + &product;
        }
        Some(if *term.denominator() == Int::ONE { sum } else { sum.quotient(term.denominator()) })
    }

    pub fn atom(&self, atom: &Atom) -> Option<Int> {
        let values = |terms: &[Term]| terms.iter().map(|term| self.value(term)).collect::<Option<Vec<_>>>();
        match atom.kind() {
            Kind::Symbol(symbol) => (self.symbols)(*symbol),
            Kind::Max0(inner) => self.value(inner).map(Int::natural),
            Kind::If(test, then, otherwise) => self.value(if self.holds(test)? { then } else { otherwise }),
            Kind::Apply(function, arguments) => function.apply(&values(arguments)?).ok(),
            Kind::Call(definition, arguments) => {
                self.definitions.get(*definition).filter(|it| it.parameters.len() == arguments.len())?;
                Scope::new(&[], &[], self.definitions).call(*definition, values(arguments)?).ok()
            }
        }
    }

    pub fn holds(&self, formula: &Formula) -> Option<bool> {
        match formula {
            Formula::Natural(term) => Some(!self.value(term)?.is_negative()),
            Formula::Zero(term) => Some(self.value(term)?.is_zero()),
            Formula::NonZero(term) => Some(!self.value(term)?.is_zero()),
            Formula::And(parts) | Formula::Or(parts) => {
                let decisive = matches!(formula, Formula::Or(_));
                for part in parts {
                    if self.holds(part)? == decisive {
                        return Some(decisive);
                    }
                }
                Some(!decisive)
            }
        }
    }
}
