//! Terms about words as a person would write them.

use super::terms::base_of;
use crate::proofs::search::phrase::Phrase;
use crate::semantics::{Base, Expr, Function, Machine, Reading};
use crate::symbolic::{Atom, Kind, Symbol, Term, Word};

/// The base of the atom's value, if that is a word which nobody would take for a number.
pub fn word_base(machine: &Machine, atom: &Atom) -> Option<Base> {
    use Function::*;
    let var = match atom.kind() {
        Kind::Symbol(Symbol::Var(var)) => *var,
        Kind::Symbol(Symbol::Input(index)) => *machine.inputs.get(*index as usize)?,
        Kind::Apply(
            Concat(base) | Reverse(base) | Map { to: base, .. } | TakeWhile(base, _) | DropWhile(base, _),
            _,
        )
        | Kind::Apply(First(base) | Rest(base) | Last(base) | Front(base), _) => return Some(*base),
        _ => return None,
    };
    base_of(machine, var).filter(|_| machine.variable(var).reading != Reading::WordAndNumber)
}

/// Whether a claim can say it, which it cannot of the words on a tape.
pub fn is_claimable(machine: &Machine, term: &Term) -> bool {
    let base = machine.alphabet.as_ref().map(|it| it.base());
    !term.has(|atom| match atom.kind() {
        Kind::Apply(Function::Map { from, to }, _) => Some(*to) != base || ![*to, Base::UNARY].contains(from),
        Kind::Apply(..) => word_base(machine, atom).is_some_and(|own| Some(own) != base),
        _ => false,
    })
}

impl Phrase<'_> {
    /// The term as a concatenation, if it is a word with constant symbols at its back.
    pub fn joined(&self, term: &Term) -> Option<Expr> {
        let [(monomial, _)] = term.variable_summands() else { return None };
        let [atom] = monomial.as_slice() else { return None };
        self.pieces(word_base(self.machine, atom)?, term)
    }

    fn pieces(&self, base: Base, term: &Term) -> Option<Expr> {
        let word = Some(Word::of(base, term)).filter(|word| word.pieces().len() > 1 && term.is_natural())?;
        // A negative piece counts as the empty word anyway.
        let pieces = word
            .pieces()
            .iter()
            .map(|piece| self.expr(piece.truncated().filter(|it| it.as_atom().is_some()).unwrap_or(piece)));
        pieces.reduce(|left, right| Expr::binary(Function::Concat(base), left, right))
    }

    /// A map by a more familiar name, if it has one.
    pub fn named_map(&self, function: Function, arguments: &[Term]) -> Option<Expr> {
        let (Function::Map { from, to }, [word, images @ ..]) = (function, arguments) else { return None };
        let kept = |symbol: u32| Term::constant(if symbol <= to.size() { symbol } else { 0 });
        if from == Base::UNARY {
            Some(Expr::binary(Function::Repeat(to), self.expr(&images[0]), self.expr(word)))
        } else {
            from.symbols()
                .map(kept)
                .eq(images.iter().cloned())
                .then(|| Expr::Apply(Function::Recode { from, to }, vec![self.expr(word)]))
        }
    }
}
