//! Lemmas about how a run ends, and about the invariants that it keeps.

use super::script::{DRAIN, ENDLESS, Expected, Problem, expect};
use crate::proofs::kernel::Conclusion;

#[test]
fn safety_needs_a_step_and_halting_a_variant() {
    let p = Problem::new(&[DRAIN], &[]);
    let around =
        |ending| format!("split X1 > 0; then; step; step; step; own 0 G0; done; {ending}; else; step; done");
    let (total, partial) = (&*around("absurd"), &*around("done"));
    let table: &[(&str, [&str; 2], &str, &str, Expected)] = &[
        ("total correctness", ["true", "Y = G0"], "X1", total, Ok(())),
        ("partial correctness", ["false", "Y = G0"], "", partial, Ok(())),
        ("halting with no variant", ["true", "Y = G0"], "", total, Err("impossible")),
        ("halting left unproved", ["true", "Y = G0"], "", partial, Err("halts where")),
        ("a wrong final state", ["false", "Y = G0 + 1"], "", partial, Err("final state")),
        ("divergence of a loop that ends", ["false", "false"], "", partial, Err("final state")),
        ("no step taken", ["false", "false"], "", "own 0 G0; absurd; done", Err("before any step")),
        ("stopping short", ["false", "X1 + Y = G0"], "", "done", Err("far enough")),
        (
            "the endless case left out",
            ["false", "Y = G0"],
            "",
            &partial.replace("done; done", "done"),
            Err("known not to halt"),
        ),
    ];
    for &(name, end, variant, script, expected) in table {
        expect(name, p.prove(&[(&[p.ends(0, "X1 + Y = G0", end, variant)], script)]), expected);
    }
    let unkept = p.ends(0, "Y = G0", ["false", "Y = G0"], "");
    expect("a precondition not kept", p.prove(&[(&[unkept], partial)]), Err("precondition"));
}

#[test]
fn an_endless_loop_diverges_and_does_not_halt() {
    let p = Problem::new(&[ENDLESS], &[]);
    let diverges = [p.ends(0, "true", ["false", "false"], "")];
    let around = "step; step; own 0; absurd; done";
    expect("divergence", p.prove(&[(&diverges, around)]), Ok(()));
    let halts = [p.ends(0, "true", ["true", "true"], "0 - Y")];
    expect(
        "a variant that can be negative",
        p.prove(&[(&halts, "step; step; own 0; done; absurd")]),
        Err("impossible"),
    );
    let reaches = [p.reaches([0, 2], "true", "", "")];
    expect(
        "an ending for a line",
        p.prove(&[(&diverges, around), (&reaches, "use 0; absurd; done")]),
        Err("given line"),
    );
}

#[test]
fn a_loop_crossed_in_no_passes_is_no_step() {
    let p = Problem::new(&[DRAIN], &[]);
    let any = "X1 := ? | Y := ? | CLOCK := ?";
    let falsehood = |pre| [p.ends(0, pre, ["false", "false"], "")];
    let maybe = "split X1 > 0; then; step; step; step; done; done";
    let idle =
        p.prove(&[(&[p.reaches([0, 0], "true", any, "")], maybe), (&falsehood("true"), "use 0; own 0")]);
    expect("a lemma that may stay", idle, Err("before any step"));
    let each_other = [falsehood("true"), falsehood("true")].concat();
    expect("lemmas that justify one another", p.prove(&[(&each_other, "own 1")]), Err("before any step"));

    let p = Problem::new(&[ENDLESS], &[]);
    let pass = [p.reaches([0, 0], "true", "Y := ? | CLOCK := ?", "")];
    let diverges = [p.ends(0, "true", ["false", "false"], "")];
    let script = "use 0; own 0; absurd; done";
    expect("a whole pass", p.prove(&[(&pass, "step; step; done"), (&diverges, script)]), Ok(()));
    expect("no pass", p.prove(&[(&pass, "done"), (&diverges, script)]), Err("before any step"));
}

#[test]
fn a_run_of_no_steps_is_no_step() {
    let p = Problem::new(&["X <- 0\nY <- 0\n[A] Y <- Y + 1"], &[]);
    let start = [p.reaches([0, 0], "X1 = 0 and Y = 0", "X1 := 0 | Y := 0", "")];
    let falsehood = [p.ends(0, "X1 = 0 and Y = 0", ["false", "false"], "")];
    let outcome = p.prove(&[(&start, "done"), (&falsehood, "use 0; run 0; own 0; absurd; done")]);
    expect("no steps", outcome, Err("before any step"));
}

#[test]
fn invariants_are_checked_at_every_visit() {
    let around = "split X1 > 0; then; step; step; step; own 0; done; done; else; step; done";
    let pour = "split X1 > 0; then; step; step; step; own 0; done; done";
    let kept = Problem::new(&[DRAIN], &["invariant at B: X1 + Y = x1"]);
    expect("a true invariant", kept.prove(&[(&[kept.watches(0, "X1 + Y = x1")], around)]), Ok(()));

    let p = Problem::new(&[DRAIN], &["invariant at B: Y = 0"]);
    let watches = [p.watches(0, "true")];
    let summary = [p.reaches([0, 0], "true", "X1 := 0 | Y := ? | CLOCK := ?", "X1")];
    let blind = [p.ends(0, "true", ["false", "true"], "")];
    expect("a false invariant", p.prove(&[(&watches, around)]), Err("the invariant holds"));
    let leap = "use 0; else; step; done";
    expect("a leap over it", p.prove(&[(&summary, pour), (&watches, leap)]), Err("may pass"));
    let second_hand =
        [(&summary[..], pour), (&summary, "use 0; done"), (&watches, "use 1; else; step; done")];
    expect("a leap at second hand", p.prove(&second_hand), Err("may pass"));
    expect(
        "an ending past it",
        p.prove(&[(&blind, around), (&watches, "use 0; done; done")]),
        Err("may pass"),
    );
    let pair = [p.watches(4, "true"), blind[0].clone()];
    expect(
        "an unwatched lemma of the group",
        p.prove(&[(&pair, "step; own 1; done; done")]),
        Err("may pass"),
    );
    let constant = [p.watches(0, "X1 = 2 and Y = 0")];
    expect("the interpreter", p.prove(&[(&constant, "then; step; step; run 99; done")]), Err("cannot run"));
    let ran = [p.reaches([4, 0], "X1 = 1 and Y = 1", "X1 := 0 | Y := 2 | CLOCK := ?", "")];
    let fixed = [p.reaches([4, 4], "X1 = 1 and Y = 1", "X1 := 1 | Y := 1", "")];
    let groups =
        [(&fixed[..], "done"), (&ran, "use 0; run 5; done"), (&[p.watches(4, "X1 = 1 and Y = 1")], "use 1")];
    expect("the interpreter at second hand", p.prove(&groups), Err("may pass"));
    let unwatched = p.conclude(&[(&blind, around)], Conclusion::Holds, "use 0; done; done");
    expect("a theorem that ignores it", unwatched, Err("missing"));

    let elsewhere = Problem::new(&[DRAIN], &["invariant at 2: X1 = 0"]);
    expect("a leap beside it", elsewhere.prove(&[(&summary, pour), (&watches, leap)]), Ok(()));
}
