//! Cases: proved ways from one line to another, each under a guard.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::proofs::kernel::{Attempt, Cite, End, Lemma, Rule, Says};
use crate::proofs::search::explorer::{Detail, Explorer, Stuck};
use crate::proofs::search::walk::{close, goal_of};
use crate::semantics::{Function, Line, Var};
use crate::symbolic::{Facts, Formula, State, Symbol, Term};

/// New values in terms of old ones. `None` is a value that is not tracked.
pub type Updates = BTreeMap<Symbol, Option<Term>>;

/// A line that cases start from.
#[derive(Clone, Debug)]
pub struct Site {
    pub line: Line,
    /// What holds there on every run. Each case's lemma assumes it.
    pub base: Formula,
    /// The counter of a loop that only clears it: dead outside, but needed within.
    pub counter: Option<Var>,
}

#[derive(Clone)]
pub struct Case {
    pub guard: Formula,
    /// A further precondition that earlier passes bring about. It is never split on.
    pub steady: Formula,
    /// `None` if the run never halts.
    pub to: Option<Line>,
    pub updates: Updates,
    pub lemma: Cite,
    pub ghosts: Vec<Term>,
    /// For a case that makes many passes: the updates after one more pass than `Ghost(0)`, which
    /// hold up to the value in `ghosts`.
    pub midway: Option<Updates>,
}

impl Case {
    pub fn new(guard: Formula, to: Option<Line>, updates: Updates, lemma: Cite) -> Case {
        Case { guard, steady: Formula::TRUE, to, updates, lemma, ghosts: Vec::new(), midway: None }
    }

    /// Whether its number of passes is a quotient by a variable.
    pub fn divides(&self) -> bool {
        let mut divisors = self
            .ghosts
            .iter()
            .flat_map(Term::atoms)
            .filter_map(|atom| Some(&atom.arguments_of(Function::Div)?[1]));
        divisors.any(|divisor| divisor.as_constant().is_none())
    }

    /// The rules that take a goal in this state through the case.
    pub fn rules(&self, state: &State) -> Vec<Rule> {
        let ghosts = self.ghosts.iter().map(|ghost| state.term(ghost)).collect();
        // A lemma of divergence leaves a goal in which the run halts, and that one is absurd.
        [Rule::Use { lemma: self.lemma, ghosts }]
            .into_iter()
            .chain(self.to.is_none().then_some(Rule::Absurd))
            .collect()
    }
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let known =
            self.updates.iter().filter_map(|(symbol, value)| Some((Term::from(*symbol), value.as_ref()?)));
        write!(
            f,
            "{:?} (steady {:?}) to {:?}: {:?}",
            self.guard,
            self.steady,
            self.to,
            known.collect::<Vec<_>>()
        )
    }
}

impl End {
    pub const DIVERGES: End = End { halts: Formula::FALSE, ensures: Formula::FALSE, watched: false };
}

impl<'k> Explorer<'k> {
    /// Whether a case from the site to this line is of no use without the symbol's value.
    pub fn needs(&self, site: &Site, to: Line, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Var(var) => self.flow.is_live(to, var) || site.counter == Some(var),
            _ => self.focus.steps,
        }
    }

    fn wants(&self, symbol: Symbol) -> bool {
        self.detail == Detail::Readable && !matches!(symbol, Symbol::Var(var) if self.flow.is_idle(var))
    }

    /// The statement that a case makes.
    pub fn statement(&self, site: &Site, guard: &Formula, to: Option<Line>, updates: &Updates) -> Lemma {
        let (program, from) = (self.program, site.line);
        let says = match to {
            Some(to) => Says::Reaches { program, from, to, updates: updates.clone() },
            None => Says::Ends { program, from, end: End::DIVERGES },
        };
        Lemma { pre: Formula::and([site.base.clone(), guard.clone()]), says, variant: Vec::new() }
    }

    /// An attempt that stands at the site in an arbitrary state, to see where its paths lead.
    pub fn probe(&self, site: &Site) -> Result<Attempt<'k>, Stuck> {
        Ok(self.kernel.attempt(vec![self.statement(site, &Formula::TRUE, None, &Updates::new())])?)
    }

    /// Proves one lemma by a tactic.
    pub fn establish(
        &self,
        lemma: Lemma,
        tactic: impl FnOnce(&mut Attempt<'k>) -> Result<(), Stuck>,
    ) -> Result<Cite, Stuck> {
        let mut attempt = self.kernel.attempt(vec![lemma])?;
        tactic(&mut attempt)?;
        Ok(attempt.into_lemmas()?[0])
    }

    /// The case for the path that a probe of the site has taken by these rules.
    pub fn case_of(&self, site: &Site, probe: &Attempt, rules: &[Rule]) -> Result<Rc<Case>, Stuck> {
        let (facts, run) = (&goal_of(probe)?.facts, self.run_of(probe)?);
        let is_fresh = |symbol| matches!(symbol, Symbol::Fresh(_));
        let guard = essential(&site.base, facts.formulas().cloned().collect());
        if guard.mentions(is_fresh) {
            return Err(Stuck::Loop(site.line));
        }
        let mut updates = Updates::new();
        for (to, (symbol, value)) in
            run.line.iter().flat_map(|to| run.state.entries().map(move |it| (*to, it)))
        {
            if !self.needs(site, to, symbol) && !self.wants(symbol) {
                updates.insert(symbol, None);
                continue;
            }
            let value = facts.simplify(value);
            // A variable that the base fixes is left out where it comes back to that value.
            if value.as_symbol() != Some(symbol)
                && !site.base.conjuncts().contains(&value.equals(&symbol.into()))
            {
                updates.insert(symbol, Some(value).filter(|value| !value.mentions(is_fresh)));
            }
        }
        let lemma = self.establish(self.statement(site, &guard, run.line, &updates), |attempt| {
            rules.iter().try_for_each(|rule| attempt.apply(rule.clone()))?;
            close(attempt)
        })?;
        Ok(Rc::new(Case::new(guard, run.line, updates, lemma)))
    }
}

/// The conjunction of the parts, without those that the base and the others imply.
pub fn essential(base: &Formula, mut parts: Vec<Formula>) -> Formula {
    parts.retain(|part| !base.conjuncts().contains(part));
    for index in (0..parts.len()).rev() {
        let part = std::mem::replace(&mut parts[index], Formula::TRUE);
        let others = Formula::and(parts.iter().cloned().chain([base.clone()]));
        parts[index] = Facts::of(&others).prune(&part);
    }
    Formula::and(parts)
}

/// The value of a term after the updates. `None` if it depends on one that is not tracked.
pub fn after(term: &Term, updates: &Updates) -> Option<Term> {
    let lost = |symbol| matches!(updates.get(&symbol), Some(None));
    (!term.mentions(lost)).then(|| term.substitute(&|symbol| updates.get(&symbol).cloned().flatten()))
}

/// See `after`.
pub fn holds_after(formula: &Formula, updates: &Updates) -> Option<Formula> {
    let lost = |symbol| matches!(updates.get(&symbol), Some(None));
    (!formula.mentions(lost)).then(|| formula.substitute(&|symbol| updates.get(&symbol).cloned().flatten()))
}
