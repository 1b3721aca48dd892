//! The kernel's side conditions as SMT-LIB scripts, each unsatisfiable exactly if its condition holds.

use rustc_hash::FxHashSet;

use crate::proofs::kernel::{Kernel, Obligation, Rejection};
use crate::symbolic::{Formula, SmtLib};

/// One obligation, as a file for any SMT solver. The answer `unsat` confirms it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script {
    /// Such as `0007.smt2`.
    pub name: String,
    pub text: String,
}

/// A script for each distinct obligation.
pub fn scripts(kernel: &Kernel, obligations: &[Obligation]) -> Result<Vec<Script>, Rejection> {
    let (mut seen, mut texts) = (FxHashSet::default(), Vec::new());
    for obligation in obligations {
        let facts = obligation.facts.as_stated();
        // Leaving out the facts about other symbols makes the obligation only stronger.
        let facts: Vec<Formula> = match &obligation.condition {
            condition if *condition == Formula::FALSE => facts.formulas().cloned().collect(),
            condition => facts.relevant(condition).into_iter().rev().cloned().collect(),
        };
        if seen.insert((facts.clone(), &obligation.condition)) {
            texts.push(script(kernel, obligation, &facts));
        }
        if kernel.prover().deadline().has_passed() {
            return Err(Rejection::Timeout);
        }
    }
    let width = texts.len().to_string().len().max(4);
    let named = |(text, number)| Script { name: format!("{number:0width$}.smt2"), text };
    Ok(texts.into_iter().zip(1usize..).map(named).collect())
}

fn script(kernel: &Kernel, obligation: &Obligation, facts: &[Formula]) -> String {
    let query = [facts, &[obligation.condition.negated()]].concat();
    let lemmas = kernel.prover().linearised(&query).split_off(query.len());
    let mut smt = SmtLib::default();
    let mut section = |title: &str, formulas: &[Formula]| {
        let assertions = formulas.iter().map(|formula| format!("(assert {})\n", smt.formula(formula)));
        let assertions: String = assertions.collect();
        if assertions.is_empty() { assertions } else { SmtLib::comment(title) + &assertions }
    };
    let body = section("What is known on this path.", facts)
        + &section("Instances of laws of products and of the functions, true for all values.", &lemmas);
    let denial = format!("(assert (not {}))\n", smt.formula(&obligation.condition));
    let names: Vec<&str> = kernel.machines().iter().map(|machine| machine.name.as_str()).collect();
    let place =
        format!("An obligation of {}, after {} lemmas.", names.join(" and "), obligation.lemmas_before);
    [
        SmtLib::comment(&place),
        SmtLib::comment(&format!("`unsat` confirms that {}.", obligation.what)),
        "(set-info :smt-lib-version 2.6)\n".into(),
        smt.preamble(),
        body,
        SmtLib::comment("The condition, denied."),
        denial,
        "(check-sat)\n".into(),
    ]
    .concat()
}
