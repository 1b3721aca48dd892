//! The kernel's side conditions as SMT-LIB scripts, whose being unsatisfiable confirms them.

use rustc_hash::FxHashSet;

use crate::proofs::kernel::{Kernel, Obligation, Rejection};
use crate::symbolic::{Formula, Query, SmtLib};

/// One obligation, as a file for any SMT solver. The answer `unsat` confirms it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script {
    /// Such as `00007.smt2`.
    pub name: String,
    pub text: String,
}

/// A script for each distinct conjunct of an obligation, and for each case of one that splits a symbol.
pub fn scripts(kernel: &Kernel, obligations: &[Obligation]) -> Result<Vec<Script>, Rejection> {
    let (mut seen, mut scripts) = (FxHashSet::default(), Vec::new());
    for obligation in obligations {
        let facts = obligation.facts.as_stated();
        for condition in obligation.condition.conjuncts() {
            // Leaving out the facts about other symbols makes the obligation only stronger.
            let mut given: Vec<Formula> = match condition {
                _ if *condition == Formula::FALSE => facts.formulas().cloned().collect(),
                _ => facts.relevant(condition).into_iter().rev().cloned().collect(),
            };
            given.push(condition.negated());
            if !seen.insert(given.clone()) {
                continue;
            }
            for (case, query) in kernel.prover().explain(given).iter().enumerate() {
                let suffix = if case == 0 { String::new() } else { format!("-{case:04}") };
                let name = format!("{:05}{suffix}.smt2", seen.len());
                scripts.push(Script { name, text: heading(kernel, obligation, case) + &body(query, case) });
            }
            if kernel.prover().deadline().has_passed() {
                return Err(Rejection::Timeout);
            }
        }
    }
    Ok(scripts)
}

fn heading(kernel: &Kernel, Obligation { what, lemmas_before, .. }: &Obligation, case: usize) -> String {
    let names: Vec<&str> = kernel.machines().iter().map(|machine| machine.name.as_str()).collect();
    let subject = if case == 0 { "An" } else { "A case of an" };
    SmtLib::comment(&format!(
        "{subject} obligation of {}, after {lemmas_before} lemmas.",
        names.join(" and ")
    )) + &SmtLib::comment(&format!("`unsat` confirms that {what}."))
}

fn body(query: &Query, case: usize) -> String {
    let (facts, denial) = query.given.split_at(query.given.len() - usize::from(case == 0));
    let sections = [
        ("What is known here.", facts),
        ("Instances of laws of products and functions, true for all values.", &query.laws),
        ("What the files of this obligation's cases rule out.", &query.deferred),
        ("The condition, denied.", denial),
    ];
    let (mut smt, mut text) = (SmtLib::default(), String::new());
    for (title, formulas) in sections.into_iter().filter(|(_, formulas)| !formulas.is_empty()) {
        text += &SmtLib::comment(title);
        text.extend(formulas.iter().map(|formula| format!("(assert {})\n", smt.formula(formula))));
    }
    format!("(set-info :smt-lib-version 2.6)\n{}{text}(check-sat)\n", smt.preamble())
}
