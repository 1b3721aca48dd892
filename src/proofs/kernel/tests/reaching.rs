//! `Step`, `Run`, `Split`, `Absurd`, and lemmas that a run reaches a line.

use super::script::{DRAIN, ENDLESS, Expected, Problem, expect};
use crate::proofs::kernel::Says;

const POURED: &str = "X1 := 0 | Y := Y + X1 | CLOCK := CLOCK + 4 * X1";
const INDUCTION: &str = "split X1 > 0; then; step; step; step; own 0; done; done";

#[test]
fn steps_and_cases() {
    let p = Problem::new(&[DRAIN], &[]);
    type Row = (&'static str, [u32; 2], &'static str, &'static str, &'static str, Expected);
    let table: &[Row] = &[
        ("a test that holds", [0, 2], "X1 > 0", "CLOCK := CLOCK + 1", "then; done", Ok(())),
        ("a test that fails", [0, 1], "X1 = 0", "CLOCK := ?", "else; done", Ok(())),
        ("a decrement stops at 0", [2, 3], "X1 = 0", "CLOCK := ?", "step; done", Ok(())),
        ("an impossible case", [0, 2], "X1 > 5", "CLOCK := ?", "split X1 < 2; absurd; then; done", Ok(())),
        ("an undecided test", [0, 2], "true", "CLOCK := ?", "then; done", Err("the test goes")),
        ("the wrong way", [0, 1], "X1 > 0", "CLOCK := ?", "else; done", Err("the test goes")),
        ("a branch that is not there", [2, 3], "X1 = 0", "CLOCK := ?", "else; done", Err("no such step")),
        ("a step after halting", [5, 5], "true", "CLOCK := ?", "step; done", Err("no such step")),
        ("a step of no program", [2, 3], "X1 = 0", "CLOCK := ?", "step'; done", Err("no such run")),
        (
            "a decrement below 0",
            [2, 3],
            "true",
            "X1 := X1 - 1 | CLOCK := ?",
            "step; done",
            Err("variables hold"),
        ),
        ("a change left out", [3, 4], "true", "CLOCK := ?", "step; done", Err("variables hold")),
        ("a step for free", [3, 4], "true", "Y := Y + 1", "step; done", Err("variables hold")),
        ("a change not made", [4, 0], "true", "Y := 1 | CLOCK := ?", "step; done", Err("variables hold")),
        ("stopping short", [0, 5], "true", "", "done", Err("far enough")),
        ("a missing case", [0, 2], "true", "CLOCK := ?", "split X1 > 0; then; done", Err("missing")),
        ("no case at all", [0, 2], "true", "", "", Err("missing")),
        (
            "a possible case",
            [0, 2],
            "true",
            "CLOCK := ?",
            "split X1 > 0; then; done; absurd",
            Err("impossible"),
        ),
        (
            "a case taken twice",
            [0, 2],
            "true",
            "CLOCK := ?",
            "split X1 > 0; then; done; then",
            Err("the test goes"),
        ),
        ("a rule too many", [0, 0], "true", "", "done; done", Err("more rules")),
        ("a line that is not there", [6, 6], "true", "", "done", Err("does not exist")),
        ("a twin with one program", [0, 0], "TY = 0", "", "done", Err("does not exist")),
        ("an input that changes", [0, 0], "true", "x1 := ?", "done", Err("only variables")),
    ];
    for &(name, lines, pre, updates, script, expected) in table {
        expect(name, p.prove(&[(&[p.reaches(lines, pre, updates, "")], script)]), expected);
    }
}

#[test]
fn a_lemma_uses_itself_only_where_its_variant_fell() {
    let p = Problem::new(&[DRAIN], &[]);
    let table: &[(&str, &str, &str, &str, Expected)] = &[
        ("induction", POURED, "X1", INDUCTION, Ok(())),
        ("a later component falls", POURED, "X1 + Y | X1", INDUCTION, Ok(())),
        ("a wrong sum", "X1 := 0 | Y := Y + 2 * X1 | CLOCK := ?", "X1", INDUCTION, Err("variables hold")),
        ("no variant", POURED, "", INDUCTION, Err("variant")),
        ("no step taken", "Y := 7", "X1", "own 0; done", Err("variant")),
        ("an earlier component rises", POURED, "Y | X1", INDUCTION, Err("variant")),
    ];
    for &(name, updates, variant, script, expected) in table {
        expect(name, p.prove(&[(&[p.reaches([0, 0], "true", updates, variant)], script)]), expected);
    }
}

#[test]
fn an_endless_loop_reaches_no_end() {
    let p = Problem::new(&[ENDLESS], &[]);
    let halts = |variant| p.reaches([0, 2], "true", "Y := ? | CLOCK := ?", variant);
    let table = [
        ("a variant that can be negative", "0 - Y", "step; step; own 0; done"),
        ("a variant that stays", "X1", "step; step; own 0; done"),
        ("a variant that stops at 0", "monus(9, Y)", "step; step; own 0; done"),
        ("a ghost that is taken below 0", "G0", "own 0 G0 - 1; done"),
    ];
    for (name, variant, script) in table {
        expect(name, p.prove(&[(&[halts(variant)], script)]), Err("variant"));
    }
    let each_other = [halts("1"), halts("0")];
    expect(
        "lemmas that justify one another",
        p.prove(&[(&each_other, "own 1; done; own 0; done")]),
        Err("variant"),
    );
    expect("a lemma not yet proved", p.prove(&[(&[halts("")], "use 0; done")]), Err("no such lemma"));
    let uneven = [halts("1 | 0"), halts("0")];
    expect("variants of two lengths", p.prove(&[(&uneven, "")]), Err("one length"));
    let mixed = [halts(""), p.ends(0, "true", ["false", "false"], "")];
    expect("lemmas of two kinds", p.prove(&[(&mixed, "")]), Err("one kind"));
}

#[test]
fn earlier_lemmas_apply_as_stated() {
    let p = Problem::new(&[DRAIN], &[]);
    let exact = [p.reaches([0, 0], "X1 = G0", "X1 := 0 | Y := Y + G0 | CLOCK := ?", "X1")];
    let vague = [p.reaches([0, 0], "true", "X1 := ? | Y := ? | CLOCK := ?", "")];
    let induction = "split X1 > 0; then; step; step; step; own 0 G0 - 1; done; done";
    let table: &[(&str, u32, &str, &str, &str, Expected)] = &[
        ("a ghost", 0, "true", "Y + X1", "use 0 X1; done", Ok(())),
        ("a ghost of the same name", 0, "X1 = G0 + 1", "Y + G0 + 1", "use 0 G0 + 1; done", Ok(())),
        (
            "a case of a fresh value",
            0,
            "true",
            "?",
            "use 1; split FRESH = 0; use 0 FRESH; done; use 0 FRESH; done",
            Ok(()),
        ),
        ("a false precondition", 0, "true", "Y + 3", "use 0 3; done", Err("precondition")),
        ("another line", 3, "true", "Y + X1", "use 0 X1; done", Err("another line")),
        ("a ghost that escapes", 0, "X1 = G0", "Y + G0", "use 0; done", Err("ghost")),
        ("an unspecified value", 0, "X1 = 0", "Y", "use 1; done", Err("variables hold")),
        ("a case of a value to come", 0, "true", "?", "split FRESH = 0", Err("does not exist yet")),
        ("a ghost that is a value to come", 0, "true", "?", "use 0 FRESH", Err("does not exist yet")),
        ("a fresh value that escapes", 0, "FRESH = 0", "?", "use 1; done", Err("does not exist")),
    ];
    for &(name, from, pre, y, script, expected) in table {
        let lemma = [p.reaches([from, 0], pre, &format!("X1 := 0 | Y := {y} | CLOCK := ?"), "")];
        expect(name, p.prove(&[(&exact, induction), (&vague, "done"), (&lemma, script)]), expected);
    }
    let equal = [p.reaches([0, 0], "true", "X1 := ? | Y := ? | CLOCK := ?", "")];
    let twice = p.prove(&[(&vague, "done"), (&equal, "use 0; split FRESH > 0; use 0; then")]);
    expect("two unspecified values taken for one", twice, Err("the test goes"));
}

#[test]
fn the_interpreter_runs_constant_states_only() {
    let p = Problem::new(&[DRAIN], &[]);
    let table: &[(&str, &str, &str, Expected)] = &[
        ("a constant state", "X1 = 3 and Y = 0", "X1 := 0 | Y := 3 | CLOCK := CLOCK + 12", Ok(())),
        (
            "a wrong count",
            "X1 = 3 and Y = 0",
            "X1 := 0 | Y := 3 | CLOCK := CLOCK + 11",
            Err("variables hold"),
        ),
        ("an unknown variable", "X1 > 0 and Y = 0", "X1 := ? | Y := ? | CLOCK := ?", Err("cannot run")),
    ];
    for &(name, pre, updates, expected) in table {
        let lemma = p.reaches([0, 0], pre, updates, "");
        expect(name, p.prove(&[(&[lemma], "then; step; step; step; run 8; done")]), expected);
    }
}

#[test]
fn an_attempt_that_dropped_a_goal_proves_nothing() {
    let p = Problem::new(&[DRAIN], &["computes 7"]);
    let kernel = p.kernel();
    let mut lemma = kernel.attempt(vec![p.lemma("true", Says::Law(p.formula("false")), "")]).unwrap();
    let mut theorem = kernel.conclude(crate::proofs::kernel::Conclusion::Holds).unwrap();
    lemma.give_up();
    theorem.give_up();
    expect("a lemma", lemma.into_lemmas().map(drop), Err("missing"));
    expect("a theorem", theorem.into_theorem().map(drop), Err("missing"));
}
