use crate::semantics::{Comparison, Cond, Definition, Expr, Function, Int, Scope, TooLarge, Var};

/// `f(n) = if n < 2 then n else f(n - 1) + f(n - back)`.
fn recurrence(back: i32) -> [Definition; 1] {
    let n = || Expr::Parameter(0);
    let call = |by| Expr::Call(0, vec![Expr::binary(Function::Sub, n(), Expr::constant(by))]);
    let sum = Expr::binary(Function::Add, call(1), call(back));
    let body =
        Expr::If(Cond::Compare(Comparison::Less, n(), Expr::constant(2)).into(), n().into(), sum.into());
    [Definition { name: "f".into(), parameters: vec!["n".into()], body }]
}

#[test]
fn names_mean_variables_and_inputs() {
    let (variables, inputs) = ([Int::from(2)], [Int::from(7)]);
    let difference = Expr::binary(Function::Sub, Expr::Var(Var(0)), Expr::Input(0));
    assert_eq!(Scope::new(&variables, &inputs, &[]).value(&difference), Ok((-5).into()));
}

#[test]
fn calls_are_remembered_and_take_naturals() {
    let definitions = recurrence(2);
    let scope = Scope::new(&[], &[], &definitions);
    assert_eq!(scope.call(0, vec![200.into()]), Function::Fib.apply(&[200.into()]));
    assert_eq!(scope.call(0, vec![(-4).into()]), Ok(Int::ZERO));
}

#[test]
fn endless_recursion_is_refused_within_the_stack() {
    let definitions = recurrence(0);
    assert_eq!(Scope::new(&[], &[], &definitions).call(0, vec![5.into()]), Err(TooLarge));
}

#[test]
fn connectives_stop_at_the_first_decisive_part() {
    let huge = Cond::is_zero(Expr::Apply(Function::Fact, vec![Expr::constant(i64::MAX)]));
    let no = Cond::Or(vec![]);
    let holds = |cond| Scope::default().holds(&cond);
    assert_eq!(holds(Cond::And(vec![no.clone(), huge.clone()])), Ok(false));
    assert_eq!(holds(Cond::Or(vec![Cond::Not(no.into()), huge.clone()])), Ok(true));
    assert_eq!(holds(Cond::And(vec![Cond::TRUE, huge])), Err(TooLarge));
}

#[test]
fn comparisons_order_their_sides() {
    use Comparison::*;
    let table = [
        (Equal, 0b010),
        (NotEqual, 0b101),
        (Less, 0b001),
        (AtMost, 0b011),
        (Greater, 0b100),
        (AtLeast, 0b110),
    ];
    for (comparison, expected) in table {
        let holds = |left: i32| i32::from(comparison.holds(&left.into(), &Int::ONE)) << left;
        assert_eq!(holds(0) + holds(1) + holds(2), expected, "{comparison:?}");
    }
}
