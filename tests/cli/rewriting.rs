//! `translate`, `expand`, `encode`, `decode`, `test` and `--expand`.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_check_leaves_the_program_alone_on_standard_output() {
    let sandbox = Sandbox::new();
    let program = sandbox.text("scheck translate pour.s --to ram", 0);
    let checked = sandbox.sh("scheck translate pour.s --to ram --check");
    assert_eq!((checked.code, &checked.stdout), (0, &program));
    assert!(checked.stderr.starts_with("proved: "), "{}", checked.stderr);
    let answer = sandbox.json("scheck translate pour.s --to ram --check", 0);
    assert_eq!((&answer["verdict"], &answer["program"]), (&json!("proved"), &json!(program)));
    sandbox.write("pour.ram", program);
    assert_eq!(sandbox.text("scheck run pour.ram 7", 0), "7\n");
}

#[test]
fn a_check_follows_named_inputs_and_outputs_into_the_result() {
    let sandbox = Sandbox::new();
    sandbox.write("sum.s", "Z2 <- W + Y\n");
    sandbox.write("sum.urm", "J(3,4,5)\nS(2)\nS(4)\nJ(1,1,1)\n");
    sandbox.write("sum.loop", "LOOP a DO b := b + 1 END\n");
    for arguments in [
        "sum.s --inputs W,Y --output Z2",
        "sum.urm --inputs R2,R3 --output R2",
        "sum.loop --inputs a,b --output b",
    ] {
        for command in ["expand", "translate --to ram", "translate --to while", "translate --to s"] {
            sandbox.text(&format!("scheck {command} {arguments} --check"), 0);
        }
        assert_eq!(sandbox.text(&format!("scheck run {arguments} 3 4 --expand"), 0), "7\n");
    }
}

#[test]
fn the_expand_option_counts_the_steps_of_the_printed_expansion() {
    let sandbox = Sandbox::new();
    sandbox.text("scheck expand pour.s > basic.s", 0);
    let steps = |arguments| sandbox.json(&format!("scheck run {arguments} 5"), 0)["steps"].clone();
    assert_eq!(steps("pour.s --expand"), steps("basic.s"));
    assert_ne!(steps("pour.s --expand"), steps("pour.s"));
    // Only the expansion has a Z1, and the claim is about the expansion.
    sandbox.write("assign.s", "Y <- X\n");
    let warnings = |option| {
        sandbox.json(&format!("scheck verify assign.s --claim 'ensures Z1 = 0' {option}"), 0)["warnings"]
            .clone()
    };
    assert_eq!(warnings("--expand"), json!([]));
    assert_has(warnings(""), "Z1");
}

#[test]
fn decoding_reads_what_encoding_prints() {
    let sandbox = Sandbox::new();
    let program = sandbox.text("scheck encode drain.s | scheck decode - --lang s", 0);
    assert_eq!(program, sandbox.text("scheck expand drain.s", 0));
    assert_has(sandbox.sh("scheck decode twelve").stderr, "decimal digits");
}

#[test]
fn testing_passes_fails_or_says_that_it_cannot_tell() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.text("scheck test pour.s --spec identity --cases 250", 0), "passed 250 tests\n");
    assert_eq!(sandbox.json("scheck test pour.s drain.s --claim 'requires x1 > 0'", 0)["passed"], 100);
    let failed = sandbox.json("scheck test pour.s --claim 'computes min(x1, 20)' --seed 5", 1);
    assert_eq!(failed["counterexample"]["inputs"], json!(["21"]));
    assert_eq!(sandbox.json("scheck test pour.s spin.s", 1)["counterexample"]["got"], json!(null));
    sandbox.write("tower.s", "Y <- 2 ^ (2 ^ (2 ^ X))\nY <- 0\n");
    assert_eq!(sandbox.json("scheck test tower.s --spec zero", 3)["verdict"], "unknown");
    sandbox.text("scheck test pour.s --spec zero --claim 'requires x1 < 0'", 3);
}

#[test]
fn a_count_of_inputs_makes_the_other_registers_locals() {
    let sandbox = Sandbox::new();
    sandbox.write("one.ram", "R2 <- R2 + 1\n");
    assert_eq!(sandbox.text("scheck translate one.ram --to s", 0).trim(), "X2 <- X2 + 1");
    assert_eq!(sandbox.text("scheck translate one.ram --to s --inputs 1", 0).trim(), "Z1 <- Z1 + 1");
}
