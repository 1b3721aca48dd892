//! What the programs of each language compute, and in how many steps.

use super::{case, named};
use crate::syntax::Minus;

/// A program, its inputs, and its output and steps if it halts.
type Row = (&'static str, &'static [&'static str], Option<(u64, u64)>);

#[track_caller]
fn check(rows: &[Row]) {
    for (text, inputs, expected) in rows {
        let expected = expected.map(|(value, steps)| (value.into(), steps));
        assert_eq!(case(text).run(inputs), expected, "{text}\non {inputs:?}");
    }
}

#[test]
fn s() {
    check(&[
        ("", &["3"], Some((0, 0))),
        ("Y <- Y - 1\nY <- Y + 1\nY <- Y", &[], Some((1, 3))),
        ("[A] X <- X - 1\nY <- Y + 1\nIF X != 0 GOTO A", &["4"], Some((4, 12))),
        ("GOTO A\nY <- 9\n[A] Y <- Y + 1\n[A] Y <- Y + 1", &[], Some((2, 3))),
        ("GOTO nowhere\nY <- 9", &[], Some((0, 1))),
        ("GOTO E\nY <- 9\n[E] Y <- Y + 1", &[], Some((1, 2))),
        ("IF X != 0 GOTO B\nIF X2 != 0 GOTO B1\nGOTO E\n[B] Y <- 5", &["0", "1"], Some((5, 3))),
        ("Z10 <- 3\nZ1 <- 4\nY <- Z10 * 10 + Z", &[], Some((34, 3))),
        ("V <- 2\nV' <- 3\nY <- V * V'", &[], Some((6, 3))),
        ("$Y \\gets 2^{X + 1} \\cdot 3$", &["2"], Some((24, 1))),
        ("Y <- X3", &["1", "2"], Some((0, 1))),
        ("Y <- 2 + 3 * 4 ^ 2 / 5 mod 7", &[], Some((4, 1))),
        ("Y <- X / 0 + X mod 0 + 0 ^ 0", &["5"], Some((6, 1))),
        ("Y <- gcd(12, fact(X)) + left(pair(4, 9)) + min(7, 8, 2)", &["3"], Some((12, 1))),
        ("Y <- (X1 < X2) + 2 * (X1 = X2) + 4 * (X1 >= 1 and not X2 > 5)", &["1", "2"], Some((5, 1))),
        ("IF 1 < X <= 3 and prime(X) GOTO E\nY <- 1", &["3"], Some((0, 1))),
        ("IF X GOTO E\nY <- 1", &["0"], Some((1, 2))),
    ]);
}

#[test]
fn subtraction_in_s_is_partial_but_for_a_lone_decrement() {
    check(&[
        ("Y <- X - 1", &["0"], Some((0, 1))),
        ("Y <- X ∸ 2", &["1"], Some((0, 1))),
        ("Y <- X - 2", &["2"], Some((0, 1))),
        ("Y <- X - 2", &["1"], None),
        ("Y <- X - 1 + 1", &["0"], None),
        ("Y <- X1 - X2 + 5", &["1", "2"], None),
        ("Y <- 0 * (X1 - X2)", &["1", "2"], None),
        ("IF X = 0 or X - 1 = 0 GOTO E", &["0"], None),
        ("IF X - 1 = 0 GOTO E\nY <- 4", &["2"], Some((4, 2))),
    ]);
    let truncated = case("Y <- X - 2 + 5").with(|options| options.minus = Minus::Truncated);
    assert_eq!(truncated.value(&["1"]), Some(5));
}

#[test]
fn ram_and_urm() {
    check(&[
        ("IF R1 = 0 THEN GOTO 5\nR1 <- R1 - 1\nR0 <- R0 + 1\nIF R9 = 0 THEN GOTO 1", &["2"], Some((2, 9))),
        ("IF R1 = 0 THEN GOTO 0\nR0 <- R0 + 1", &["0"], Some((0, 1))),
        ("IF R1 = 0 THEN GOTO 77\nR0 <- R0 + 1", &["0"], Some((0, 1))),
        ("# one\n\nIF R1 = 0 THEN GOTO 3\n# two\nR0 <- R0 + 1\nR0 <- R0 + 1", &["0"], Some((1, 2))),
        ("10 IF R1 = 0 THEN GOTO 30\n20 R0 <- R0 + 1\n30 R0 <- R0 + 1", &["0"], Some((1, 2))),
        ("1 # a\n2 IF R1 = 0 THEN GOTO 3\n3 R0 <- R0 + 1\n4 R0 <- R0 + 1", &["0"], Some((1, 2))),
        ("LP: IF R1 = 0 THEN GOTO LP", &["0"], None),
        ("J(2, 3, 0)\nS(1)\nS(3)\nJ(1, 1, 1)", &["4", "2"], Some((6, 9))),
        ("T(2, 1)\nZ(2)\nS(1)", &["4", "2"], Some((3, 3))),
    ]);
}

#[test]
fn while_loop_and_goto() {
    check(&[
        ("while x1 != 0 do x1 := x1 - 1; x0 := x0 + 1", &["3"], Some((1, 8))),
        ("while x1 != 0 do begin x1 := x1 - 1; x0 := x0 + 1 end", &["3"], Some((3, 10))),
        ("WHILE x1 != 0 DO x1 := x1 - 1; x0 := x0 + 1 END", &["3"], Some((3, 10))),
        ("while x1 != 0 do begin end", &["1"], None),
        ("x0 := x1 - 5 + 2", &["1"], Some((2, 1))),
        ("if x1 > 2 then if x1 > 5 then x0 := 1 else x0 := 2", &["4"], Some((2, 3))),
        ("begin if x1 = 0 then x0 := 1; else x0 := 2; x0 := x0 * 10 end", &["0"], Some((10, 3))),
        ("begin if x1 = 0 then x0 := 1 fi; x0 := x0 + 10 end", &["1"], Some((10, 2))),
        ("x2 := <x1, 7>; x0 := 10 * sin(x2) + des(x2)", &["3"], Some((37, 2))),
        ("x2 := list(4, 5); x0 := Pro(1, x2) + Pro(9, x2) + length(incr(3, decr(0, x2)))", &[], Some((9, 2))),
        ("x0 := Pro(2, <4, 5, 6>)", &[], Some((6, 1))),
        ("LOOP x1 DO x1 := x1 + 1; x0 := x0 + 2 END", &["3"], Some((6, 10))),
        ("LOOP x1 DO LOOP x1 DO x0 := x0 + 1 END END", &["2"], Some((4, 13))),
        ("WHILE n < x1 DO n := n + 2 OD; IF n = x1 THEN x0 := 1 ELSE x0 := 2 FI", &["3"], Some((2, 7))),
        ("M1: IF x1 = 2 THEN GOTO M4; x0 := x0 - 3; HALT; M4: x0 := x1 + 5", &["2"], Some((7, 2))),
        ("M1: IF x1 = 2 THEN GOTO M4; x0 := x0 - 3; HALT; M4: x0 := x1 + 5", &["1"], Some((0, 3))),
        ("GOTO 7\n003: x0 := x0 + 1\n007: x0 := x0 + 10", &[], Some((10, 2))),
        ("0: x0 := x0 + 1\n1: IF x0 = 1 THEN GOTO 0\n2: HALT\n3: x0 := 0", &[], Some((2, 5))),
        (
            "M1: IF x1 = 0 THEN HALT END\nIF x1 = 1 THEN GOTO M1 ELSE GOTO M2\nM2: x0 := 4",
            &["2"],
            Some((4, 4)),
        ),
    ]);
}

#[test]
fn goto_programs_may_have_blocks() {
    for (text, expected) in [
        ("M1: IF x1 > 2 THEN x0 := x0 + 1; x1 := x1 - 2; GOTO M1 END; x0 := x0 * 10", 20),
        ("IF x1 = 0 THEN\n  GOTO M2\nELSE\n  x0 := 7\nFI\nM2: x0 := x0 + 1", 8),
        ("IF x1 = 0 THEN GOTO M2 ELSE x0 := 7 END; M2: HALT", 7),
        ("IF x1 = 5 THEN x0 := 1; ELSE x0 := 2; END; HALT ; end of it", 1),
        ("WHILE x1 != 0 DO\nIF x1 = 2 THEN GOTO M9\nx1 := x1 - 1; x0++\nEND\nx0 := 0\nM9: HALT", 3),
        ("LOOP x1 DO LOOP x1 DO x0++ END END; HALT", 25),
        ("IF x1 = 5 THEN x0 := 1; HALT END; x0 := 2", 1),
        ("x0 := 1\nHALT\nEND", 1),
    ] {
        assert_eq!(case(text).value(&["5"]), Some(expected), "{text}");
        assert_eq!(case(&case(text).tidy()).value(&["5"]), Some(expected), "{text}");
    }
    case("WHILE x1 DO x0++; HALT").is_refused_with("no `END`");
    case("IF x1 = 0 THEN GOTO M1; x0++; END; M1: HALT").is_refused_with("nothing open");
}

#[test]
fn words() {
    let sigma = |text| case(text).inputs("P1").output("P1").alphabet("abc");
    assert_eq!(sigma("P1 <- P1.c\nP1 <- ^P1").word(&["ab"]), "bc");
    assert_eq!(sigma("P2 <- P1\nP1 <- eps\nP1 <- ^P1\nP2 <- P2.a\nP1 <- P2").word(&["cc"]), "cca");
    let tests_first = sigma("IF P1 BEGINS b GOTO L1\nP1 <- P1.a\nL1 SKIP");
    assert_eq!(["ba", "ab", ""].map(|word| tests_first.word(&[word])), ["ba", "aba", "a"]);

    assert_eq!(
        ["a", ""].map(|word| sigma("IF P1 != eps GOTO L1\nP1 <- P1 c\nL1 SKIP").word(&[word])),
        ["a", "c"]
    );

    let sn = |text| case(text).alphabet("3");
    assert_eq!(sn("Y <- X\nY <- s3 Y\nY <- Y-").word(&["\"12\""]), "31");
    assert_eq!(sn("Y <- X\nY <- Y + 1\nZ <- Z-").word(&["\"133\""]), "211");
    let tests_last = sn("IF X ENDS s2 GOTO E\nY <- s1 Y");
    assert_eq!(["\"12\"", "\"21\"", "0"].map(|word| tests_last.word(&[word])), ["", "1", "1"]);
    assert_eq!(case("Y <- s10 Y\nY <- s2 Y").word(&[]), "2{10}");
    assert_eq!(named("a.sn", "Y <- b Y\nY <- s1 Y").alphabet("a,b").word(&[]), "ab");

    let tape = |text| case(text).alphabet("2");
    assert_eq!(tape("RIGHT").word(&["\"12\"", "\"2\""]), "122");
    assert_eq!(tape("LEFT\nLEFT\nPRINT s2\nRIGHT\nRIGHT\nRIGHT\nPRINT B").word(&["\"11\""]), "21");
    assert_eq!(tape("[A] RIGHT\nIF s1 GOTO A\nRIGHT\nPRINT s1").word(&["\"1\"", "\"22\""]), "112");
    assert_eq!(tape("IF # GOTO E\nPRINT s1").run(&["0"]), Some((0.into(), 1)));
}

#[test]
fn lines_repeat_over_the_alphabet() {
    let successor = "\
        [B] IF X ENDS s_i GOTO A_i (1 <= i <= n)\nY <- s1 Y\nGOTO E\n\
        FOR 1 <= i < n\n[A_i] X <- X-\nY <- s_{i+1} Y\nGOTO C\nEND\n\
        [A_n] X <- X-\nY <- s_1 Y\nGOTO B\n\
        [C] IF X ENDS sᵢ GOTO Dᵢ (0 < i ≤ n)\nGOTO E\n\
        [Di] X <- X-; Y <- si Y; GOTO C (1 <= i <= n)";
    for size in ["1", "2", "3", "11"] {
        for x in 0..30 {
            assert_eq!(case(successor).alphabet(size).value(&[&x.to_string()]), Some(x + 1));
        }
    }
    let nested = "FOR 1 <= i <= n\nY <- s_j Y (i <= j <= n)\nEND\nZ <- s3 Z";
    assert_eq!(case(nested).word(&[]), "332321");
    let labelled_but_empty = "GOTO A\nY <- s1 Y\n[A] Y <- s_i Y (1 < i <= n)\nY <- s1 Y";
    assert_eq!(case(labelled_but_empty).word(&[]), "1");
    assert_eq!(case("Y <- s_n Y\nZ <- Z-").claim("computes \"4\"").word(&[]), "4");
}

#[test]
fn mu_recursive_definitions() {
    let arithmetic = "\
        add(x, 0) = x\nadd(x, y + 1) = s(add(x, y))\n\
        mul(0, x) = zero(x)\nmul(s(k), x) = add(mul(k, x), u2(k, x))\n";
    for (last, inputs, expected) in [
        ("", &["3", "4"][..], Some(12)),
        ("fact(0) = 1\nfact(n + 1) = mul(fact(n), s(n))", &["4"], Some(24)),
        ("pred(0) = 0; pred(n + 1) = n", &["4"], Some(3)),
        ("sub(x, y) = min z (add(y, z) = x)", &["5", "2"], Some(3)),
        ("sub(x, y) = μz. add(y, z) = x", &["2", "5"], None),
        ("main(x) = mu z [big(z, x)]\nbig(z, x) = mul(z, z) >= x", &["10"], Some(4)),
        ("two = s(s(0))\nf(y) = add(two, y)", &["1"], Some(3)),
        ("never(x) = min z (s(z) = 0)\nf(x) = u1(x, never(x))", &["1"], None),
    ] {
        assert_eq!(case(&format!("{arithmetic}{last}")).value(inputs), expected, "{last}");
    }
    assert_eq!(case("first(a, b, c) = a").load().machines[0].inputs.len(), 3);
}

fn instruction(name: &str, variable: &str, label: &str, arguments: &[(&str, &str)]) -> String {
    let argument =
        |(name, value): &(&str, &str)| format!("<S-Instruction-Argument value='{value}' name='{name}'/>");
    let arguments: String = arguments.iter().map(argument).collect();
    format!(
        "<S-Instruction name=' {name} '><S-Instruction-Arguments>{arguments}</S-Instruction-Arguments>\
         <S-Label>{label}</S-Label><S-Variable> {variable} </S-Variable></S-Instruction>\n"
    )
}

fn emulator(main: &[String], functions: &[(&str, String)]) -> String {
    let function = |(name, body): &(&str, String)| {
        format!("<S-Function name='{name}'><S-Instructions>{body}</S-Instructions></S-Function>")
    };
    let (main, functions) = (main.concat(), functions.iter().map(function).collect::<String>());
    format!(
        "\n<?xml version='1.0'?><S-Program><S-Functions>{functions}</S-Functions><S-Instructions>{main}</S-Instructions></S-Program>"
    )
}

#[test]
fn emulator_xml() {
    let main = [
        instruction("increase", "Y", "l1", &[]),
        instruction("DECREASE", "x1", "", &[]),
        instruction("NEUTRAL", "z2", "", &[]),
        instruction("ZERO_VARIABLE", "z2", "", &[]),
        instruction("ASSIGNMENT", "z2", "", &[("assignedVariable", "X2")]),
        instruction("CONSTANT_ASSIGNMENT", "z2", "", &[("constantValue", " 12")]),
        instruction("JUMP_NOT_ZERO", "x1", "", &[("JNZLabel", " L1")]),
        instruction("JUMP_ZERO", "x1", "", &[("JZLabel", "exit")]),
        instruction("JUMP_EQUAL_CONSTANT", "x1", "", &[("constantValue", "3"), ("JEConstantLabel", "L1")]),
        instruction("JUMP_EQUAL_VARIABLE", "x1", "", &[("variableName", "y"), ("JEVariableLabel", "L1")]),
        instruction("QUOTE", "y", "", &[("functionName", "+1"), ("functionArguments", "(+1, x1),( MAX )")]),
        instruction("JUMP_EQUAL_FUNCTION", "y", "", &[("functionName", "max"), ("JEFunctionLabel", "L1")]),
        instruction("GOTO_LABEL", "", "", &[("gotoLabel", "L1")]),
    ];
    let functions = [("+1", instruction("INCREASE", "y", "", &[])), ("Max", String::new())];
    let lines: Vec<String> =
        case(&emulator(&main, &functions)).tidy().lines().map(|line| line.trim().into()).collect();
    let expected = "[L1] Y <- Y + 1|X1 <- X1 - 1|Z2 <- Z2|Z2 <- 0|Z2 <- X2|Z2 <- 12|IF X1 != 0 GOTO L1|\
        IF X1 = 0 GOTO EXIT|IF X1 = 3 GOTO L1|IF X1 = Y GOTO L1|Y <- f_1(f_1(X1), max_())|IF Y = max_() GOTO L1|GOTO L1";
    assert_eq!(lines[..main.len()].join("|"), expected);

    let caller = case(&emulator(&main[10..11], &[])).file("library.xml", &emulator(&main[..1], &functions));
    caller.is_refused_with("--functions");
    assert_eq!(caller.with(|options| options.functions = vec!["library.xml".into()]).value(&["5"]), Some(1));
    case(&emulator(&[instruction("INCRESE", "y", "", &[])], &[])).is_refused_with("did you mean `INCREASE`");
    case(&emulator(&[instruction("JUMP_ZERO", "y", "", &[])], &[])).is_refused_with("`JZLabel`");
    case("<S-Program>\n<S-Instructions>\n</S-Program>").is_refused_with("program.txt:3:1");
}
