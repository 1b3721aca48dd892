//! A scratch folder in which to run shell commands, with the binary under test on the path.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The identity, in 4·x + 1 steps.
pub const POUR: &str = "[A] IF X = 0 GOTO E\nX <- X - 1\nY <- Y + 1\nGOTO A\n";
/// The identity, except that it gives 1 for 0. It has no macro.
pub const DRAIN: &str = "[A] X <- X - 1\nY <- Y + 1\nIF X != 0 GOTO A\n";
/// Never halts.
pub const SPIN: &str = "[A] X <- X + 1\nIF X != 0 GOTO A\n";
/// Gives 0 wherever it halts, and nobody knows whether that is everywhere.
pub const COLLATZ: &str =
    "[A] IF X <= 1 GOTO E\nIF X mod 2 = 0 GOTO B\nX <- 3 * X + 1\nGOTO A\n[B] X <- X / 2\nGOTO A\n";

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Done {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// Holds the four programs above, as `pour.s` and so on.
    pub fn new() -> Sandbox {
        let sandbox = Sandbox(TempDir::new().unwrap());
        for (name, text) in [("pour.s", POUR), ("drain.s", DRAIN), ("spin.s", SPIN), ("collatz.s", COLLATZ)] {
            sandbox.write(name, text);
        }
        sandbox
    }

    /// Holds a copy of `examples/`.
    pub fn of_examples() -> Sandbox {
        let sandbox = Sandbox(TempDir::new().unwrap());
        let copied =
            Command::new("cp").arg("-R").arg(format!("{ROOT}/examples/.")).arg(sandbox.path("")).status();
        assert!(copied.unwrap().success());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Saves a file again with a byte-order mark, as `NAME.utf8` and `NAME.utf16`.
    pub fn mark(&self, name: &str) {
        let text = format!("\u{feff}{}", self.read(name));
        self.write(
            &format!("{name}.utf16"),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        );
        self.write(&format!("{name}.utf8"), text);
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, script: &str) -> Command {
        let folder = Path::new(env!("CARGO_BIN_EXE_scheck")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.path("")).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env_remove("COLUMNS");
        command
    }

    pub fn sh(&self, script: &str) -> Done {
        let output = self.command(script).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Done { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The standard output of a script that must exit with this code.
    #[track_caller]
    pub fn text(&self, script: &str, code: i32) -> String {
        let done = self.sh(script);
        assert_eq!(done.code, code, "{script}\n{}{}", done.stdout, done.stderr);
        done.stdout
    }

    /// The same, with `--json` added.
    #[track_caller]
    pub fn json(&self, script: &str, code: i32) -> Value {
        serde_json::from_str(&self.text(&format!("{script} --json"), code)).unwrap()
    }
}

#[track_caller]
pub fn assert_has(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
