//! Scans: loops that take one symbol off a word in each pass, for as long as it is one of some set.

use std::rc::Rc;

use super::effect::Consumed;
use super::register::Register;
use super::terms::{end, of, span};
use crate::proofs::kernel::{Attempt, Cite, Lemma, Rule};
use crate::proofs::search::explorer::{Explorer, Stuck};
use crate::proofs::search::summary::{Case, Crossing, Site, Updates, after};
use crate::proofs::search::walk::close;
use crate::semantics::{Base, Function, Side};
use crate::symbolic::{Facts, Formula, State, Symbol, Term};

pub struct Scan {
    source: Register,
    base: Base,
    side: Side,
    passes: Vec<Pass>,
}

/// The pass that consumes one symbol.
struct Pass {
    symbol: u32,
    case: Rc<Case>,
    /// With that symbol put in.
    updates: Updates,
}

impl Scan {
    fn symbols(&self) -> Vec<u32> {
        self.passes.iter().map(|pass| pass.symbol).collect()
    }

    fn shows(&self, symbol: u32) -> Formula {
        end(self.base, self.side, &self.source.value()).equals(&Term::constant(symbol))
    }

    /// Where it makes at least one pass.
    pub fn guard(&self) -> Formula {
        if self.is_total() && self.source.cell.is_none() {
            return Formula::positive(&self.source.value());
        }
        Formula::or(self.passes.iter().map(|pass| self.shows(pass.symbol)))
    }

    /// Whether it consumes the whole word.
    pub fn is_total(&self) -> bool {
        self.passes.len() == self.base.size() as usize
    }

    pub fn takes(&self, case: &Rc<Case>) -> bool {
        self.passes.iter().any(|pass| Rc::ptr_eq(&pass.case, case))
    }

    /// The pass on a blank, where only blanks lie ahead.
    pub fn past_the_end(&self, explorer: &Explorer) -> Option<Case> {
        explorer.machine().tape?;
        let pass = self.passes.iter().find(|pass| pass.symbol == self.base.size())?;
        let blank = self.source.cell.map(|(cell, _)| Term::from(cell).equals(&Term::constant(pass.symbol)));
        let guard = Formula::and(blank.into_iter().chain([Formula::zero(&self.source.symbol.into())]));
        Some(Case { guard, ..Case::clone(&pass.case) })
    }
}

impl<'k> Explorer<'k> {
    /// The ways to read some of the loop's passes as a scan.
    pub(super) fn scans(&self, crossing: &Crossing) -> Vec<Scan> {
        let passes: Vec<_> =
            crossing.basic.iter().filter(|case| case.to == Some(crossing.site.line)).collect();
        let mut changed: Vec<Symbol> = passes.iter().flat_map(|case| case.updates.keys().copied()).collect();
        changed.sort_unstable();
        changed.dedup();
        let mut scans = Vec::new();
        for register in changed.into_iter().map(|symbol| Register::plain(self.machine(), symbol)) {
            let Some(base) = register.base else { continue };
            let with_cell = register.with_cell(self.machine()).and_then(|it| Some((it, it.cell?.1)));
            let mut sources = Side::BOTH.map(|side| (register, side)).into_iter().chain(with_cell);
            scans.extend(sources.find_map(|(source, side)| {
                let pass = |symbol| {
                    passes.iter().find_map(|case| pass_on(&crossing.site, case, source, side, symbol))
                };
                let passes: Vec<Pass> = base.symbols().filter_map(pass).collect();
                (!passes.is_empty()).then_some(Scan { source, base, side, passes })
            }));
        }
        scans
    }

    /// The case that makes all of the scan's passes, which may be none.
    pub(super) fn scanned(&self, site: &Site, scan: &Scan) -> Option<Case> {
        let mut updates = self.effects(site, scan);
        let needed = |symbol: &Symbol| self.needs(site, site.line, *symbol);
        if updates.iter().any(|(symbol, value)| value.is_none() && needed(symbol)) {
            return None;
        }
        let lemma = self.by_induction(site, scan, &updates).or_else(|_| {
            updates.iter_mut().filter(|(symbol, _)| !needed(symbol)).for_each(|(_, value)| *value = None);
            self.by_induction(site, scan, &updates)
        });
        Some(Case::new(Formula::TRUE, Some(site.line), updates, lemma.ok()?))
    }

    fn effects(&self, site: &Site, scan: &Scan) -> Updates {
        let (symbols, facts) = (scan.symbols(), Facts::of(&site.base));
        let changing: Vec<Symbol> =
            scan.passes.iter().flat_map(|pass| pass.case.updates.keys().copied()).collect();
        let [word, left] = span(scan.base, scan.side, &scan.source.value(), &symbols);
        let consumed =
            Consumed { word, base: scan.base, side: scan.side, symbols: &symbols, changing: &changing };
        let effect = |register: Register| {
            let values = scan.passes.iter().map(|pass| after(&register.value(), &pass.updates));
            consumed.effect(register, &values.collect::<Option<Vec<_>>>()?)
        };
        let mut updates = scan.source.set_to(Some(&left));
        for &symbol in changing.iter().filter(|symbol| !scan.source.holds(**symbol)) {
            let plain = Register::plain(self.machine(), symbol);
            if !updates.contains_key(&symbol) {
                updates.insert(symbol, effect(plain));
            }
            // Behind a head that moves before it looks, the last cell read is still under it.
            if let (None, None, Some(joined)) =
                (&updates[&symbol], scan.source.cell, plain.with_cell(self.machine()))
            {
                updates.extend(joined.set_to(effect(joined).as_ref()));
            }
        }
        updates.values_mut().flatten().for_each(|value| *value = facts.simplify(value));
        updates
    }

    fn by_induction(&self, site: &Site, scan: &Scan, updates: &Updates) -> Result<Cite, Stuck> {
        let ahead = Term::from(scan.source.symbol);
        let variant = vec![of(Function::Len(scan.base), &ahead)];
        let go_on = |attempt: &mut Attempt<'k>| {
            attempt.apply(Rule::Use { lemma: Cite::Own(0), ghosts: Vec::new() })?;
            close(attempt)
        };
        self.establish(
            Lemma { variant, ..self.statement(site, &Formula::TRUE, Some(site.line), updates) },
            |attempt| {
                for pass in &scan.passes {
                    attempt.apply(Rule::Split(scan.shows(pass.symbol)))?;
                    pass.case
                        .rules(&State::default())
                        .into_iter()
                        .try_for_each(|rule| attempt.apply(rule))?;
                    if scan.source.cell.is_some() {
                        attempt.apply(Rule::Split(Formula::zero(&ahead)))?;
                        close(attempt)?;
                    }
                    go_on(attempt)?;
                }
                close(attempt)
            },
        )
    }
}

/// The pass, if it is sure to be taken on this symbol, and takes just that symbol off the source.
fn pass_on(site: &Site, case: &Rc<Case>, source: Register, side: Side, symbol: u32) -> Option<Pass> {
    let (target, shown) = source.showing(source.base?, side, symbol);
    let guard = case.guard.with(target, &shown);
    if guard == Formula::FALSE {
        return None;
    }
    let facts = Facts::of(&site.base.with(target, &shown));
    let put_in = |value: &Term| facts.simplify(&value.with(target, &shown));
    let updates: Updates =
        case.updates.iter().map(|(symbol, value)| (*symbol, value.as_ref().map(put_in))).collect();
    let remainder = source.set_to(Some(&source.symbol.into()));
    let consumes = remainder.iter().all(|(symbol, value)| updates.get(symbol) == Some(value));
    (consumes && facts.reduce(&guard) == Formula::TRUE).then(|| Pass { symbol, case: case.clone(), updates })
}
