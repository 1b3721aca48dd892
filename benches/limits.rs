//! Times how the whole process ends at each hard limit.
//!
//! Run it with `cargo bench --bench limits`. `SCHECK` names another binary to time.

use std::error::Error;
use std::fs;
use std::process::Command;
use std::time::Instant;

/// What is tried, and the script that tries it. `scheck` is `$0`.
const CASES: [(&str, &str); 8] = [
    ("--timeout 1, in Z3", "$0 verify cubes.s --spec cubes.spec --bound 100000 --timeout 1"),
    ("--timeout 1, in the search", "$0 verify gcds.s --claim 'ensures Y != 1234567' --timeout 1"),
    ("--timeout 1, in arithmetic", "$0 run gcds.s 1 --timeout 1"),
    ("--timeout 1, on a silent pipe", "mkfifo silent.s; $0 run silent.s --timeout 1"),
    (
        "Ctrl-C after 1 s, in Z3",
        "(sleep 1; kill -INT $$) & exec $0 verify cubes.s --spec cubes.spec --bound 100000",
    ),
    ("memory, under a 2 GiB cap", "ulimit -v 2097152; $0 run hoard.s"),
    ("a value squared in a loop", "$0 run square.s 2"),
    ("100,000 lines", "$0 run long.s"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let copies: String = (1..30_000).map(|i| format!("Z{i} <- X + {i}\n")).collect();
    for (name, text) in [
        ("cubes.s", "[A] Y <- Y + X1 * X1 * X1\nX2 <- X2 - 1\nX1 <- X1 + X3\nIF X2 != 0 GOTO A\n".to_owned()),
        ("cubes.spec", "requires x2 = 2 and x1 > 0\nensures Y != x4 * x4 * x4".to_owned()),
        ("gcds.s", "[A] X <- X + 1\nY <- gcd(3 ^ 600000 + X, 5 ^ 400000)\nIF X < 99 GOTO A\n".to_owned()),
        ("hoard.s", format!("X <- 2 ^ 1000000\n{copies}")),
        ("square.s", "[A] X <- X * X\nZ <- Z + 1\nIF Z < 99 GOTO A\n".to_owned()),
        ("long.s", "Y <- Y + 1\n".repeat(100_000)),
    ] {
        fs::write(folder.path().join(name), text)?;
    }

    let scheck = std::env::var_os("SCHECK").unwrap_or(env!("CARGO_BIN_EXE_scheck").into());
    for (case, script) in CASES {
        let start = Instant::now();
        let output = Command::new("sh").args(["-c", script]).arg(&scheck).current_dir(&folder).output()?;
        let (seconds, stdout) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout));
        println!(
            "{case:30} {seconds:5.2} s  {}  {}",
            output.status,
            stdout.lines().next().unwrap_or_default()
        );
    }
    Ok(())
}
