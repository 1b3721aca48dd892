//! A theorem says what the claim does.

use super::script::{DRAIN, ENDLESS, Expected, Problem, expect};
use crate::proofs::kernel::Conclusion;
use crate::semantics::Int;

/// Checks a proof that crosses the loop of `DRAIN` by its summary.
fn holds(program: &str, claims: &[&str]) -> Result<(), crate::proofs::kernel::Rejection> {
    let p = Problem::new(&[program], claims);
    let summary = [p.reaches([0, 0], "true", "X1 := 0 | Y := Y + X1 | CLOCK := CLOCK + 4 * X1", "X1")];
    let induction = "split X1 > 0; then; step; step; step; own 0; done; done";
    p.conclude(&[(&summary, induction)], Conclusion::Holds, "use 0; else; step; done")
}

#[test]
fn each_clause_is_part_of_the_goal() {
    let wrong = Err("final state");
    let table: &[(&[&str], Expected)] = &[
        (
            &["computes x1", "halts always", "ensures X1 = 0", "steps = 4 * x1 + 2", "steps <= 5 * x1 + 2"],
            Ok(()),
        ),
        (&["requires x1 = 3", "computes 3"], Ok(())),
        (&["steps = 6 when x1 = 1"], Ok(())),
        (&["requires x1 <= 3", "computes 3"], wrong),
        (&["computes x1", "computes 1"], wrong),
        (&["computes x1 when x1 > 0"], wrong),
        (&["halts iff x1 > 0"], wrong),
        (&["ensures X1 = old(X1)"], wrong),
        (&["steps = 4 * x1 + 3"], wrong),
        (&["steps <= 4 * x1 + 1"], wrong),
    ];
    for &(claims, expected) in table {
        expect(&claims.join(", "), holds(DRAIN, claims), expected);
    }
}

#[test]
fn a_proof_does_not_move_to_another_program() {
    for (old, new) in
        [("Y <- Y + 1", "Y <- Y + 2"), ("X <- X - 1", "X <- X"), ("GOTO E", "GOTO B"), ("!=", "=")]
    {
        assert!(holds(&DRAIN.replace(old, new), &["computes x1"]).is_err(), "{new}");
    }
}

#[test]
fn an_invariant_at_the_end_is_checked() {
    let p = Problem::new(&["Y <- X\n[L]"], &["invariant at L: Y = 0"]);
    expect("it is false", p.conclude(&[], Conclusion::Holds, "step; done"), Err("final state"));
}

#[test]
fn a_run_that_never_halts_breaks_the_clauses_that_need_halting() {
    let table = [
        ("computes 0", true),
        ("computes 0 when x1 > 0", false),
        ("halts always", true),
        ("halts iff x1 = 1", false),
        ("steps <= 9", true),
        ("steps = 9 when x1 = 0", true),
        ("steps = 9 when x1 = 1", false),
        ("ensures Y = 0", false),
    ];
    for (claim, is_broken_at_zero) in table {
        let p = Problem::new(&[ENDLESS], &["requires x1 = 0", claim]);
        let diverges = [p.ends(0, "true", ["false", "false"], "")];
        let groups = [(&diverges[..], "step; step; own 0; absurd; done")];
        let accepts = |conclusion| p.conclude(&groups, conclusion, "use 0; absurd; done").is_ok();
        assert_eq!(accepts(Conclusion::EndsBadly(vec![Int::ZERO])), is_broken_at_zero, "{claim}");
        assert_eq!(accepts(Conclusion::Holds), !is_broken_at_zero, "{claim}");
    }
}

#[test]
fn a_counterexample_is_a_covered_input_that_breaks_the_claim() {
    let p = Problem::new(&[DRAIN], &["requires x1 < 9", "computes min(x1, 2)", "invariant at B: Y < 4"]);
    let (ends_badly, breaks) = (Conclusion::EndsBadly, Conclusion::BreaksInvariant);
    type Of = fn(Vec<Int>) -> Conclusion;
    let table: &[(&str, Of, &[i32], &str, Expected)] = &[
        ("a wrong output", ends_badly, &[3], "run 99; done", Ok(())),
        ("a false invariant", breaks, &[5], "run 17; done", Ok(())),
        ("a right output", ends_badly, &[2], "run 99; done", Err("final state")),
        ("an unfinished run", ends_badly, &[2], "run 3; done", Err("far enough")),
        ("a true invariant", breaks, &[5], "run 13; done", Err("invariant is false")),
        ("a line with no invariant", breaks, &[5], "run 18; done", Err("invariant is false")),
        ("an excluded input", ends_badly, &[9], "run 99; done", Err("does not speak")),
        ("a negative input", ends_badly, &[-1], "absurd", Err("does not speak")),
        ("too few inputs", ends_badly, &[], "run 99; done", Err("does not speak")),
        ("too many inputs", ends_badly, &[3, 3], "run 99; done", Err("does not speak")),
    ];
    for &(name, conclusion, inputs, script, expected) in table {
        expect(
            name,
            p.conclude(&[], conclusion(inputs.iter().map(|&n| n.into()).collect()), script),
            expected,
        );
    }
}
