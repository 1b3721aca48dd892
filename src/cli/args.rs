//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::semantics::Int;
use crate::syntax::{Language, Minus};

const EXAMPLES: &str = "\
Examples:
  scheck run multiply.s 6 7
  scheck verify copy.s --spec identity
  scheck equiv double.while double.ram
  scheck infer multiply.s
  scheck grade submissions/ --spec multiply

Exit codes:
  0  proved, bounded, halted or passed
  1  refuted, or proved never to halt
  2  bad usage or a bad file
  3  unknown, or out of steps";

/// Proves what programs in the languages of computability courses compute, for all inputs.
///
/// It reads S, RAM, WHILE, S^Σ, S_n, Post-Turing and μ-recursive definitions, and also LOOP, GOTO, URM and
/// S-Emulator XML. The language is detected from the content. A FILE of `-` is standard input.
#[derive(Parser)]
#[command(name = "scheck", version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object, for errors too
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
    /// Give up after this long; for grade and batch, on each job
    #[arg(long, global = true, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    #[arg(display_order = 100)]
    pub timeout: Duration,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Single(Job),
    /// Check many programs against one spec or reference program, on all cores
    #[command(after_help = "Examples:
  scheck grade submissions/ --spec multiply --basic-only --timeout 5
  scheck grade submissions/ --reference multiply.while --format csv --report class.html")]
    Grade(Grade),
    /// Do jobs given as JSON lines on standard input, and print a JSON line for each
    #[command(after_help = r#"Examples:
  echo '{"id": 1, "command": "verify", "file": "copy.s", "spec": "identity"}' | scheck batch
  scheck batch --resume results.jsonl < jobs.jsonl >> results.jsonl"#)]
    Batch(Batch),
    /// One task of grade or batch, read from standard input
    #[command(hide = true)]
    Worker,
}

/// A command that gives one answer within the limits.
#[derive(Subcommand)]
pub enum Job {
    /// Run a program and print its output, leaping over loops
    #[command(after_help = r#"Examples:
  scheck run multiply.s 1000000000 1000000000
  scheck run copy.s 2 --set Z1=5 --trace
  scheck run reverse.ss abb --inputs P1 --output P2
  scheck run successor.sn '"12"' --alphabet 2"#)]
    Run(Run),
    /// Prove or refute a claim about a program, for all inputs
    #[command(after_help = "Examples:
  scheck verify copy.s --spec identity
  scheck verify subtract.s --claim 'computes x1 - x2 when x1 >= x2'
  scheck verify copy.s --claim 'ensures Z1 = 0' --bound 60
  scheck verify multiply.s --spec multiply --report proof.html --certificate proof.json")]
    Verify(Verify),
    /// Prove or refute that programs compute the same partial function
    #[command(after_help = "Examples:
  scheck equiv double.while double.ram
  scheck equiv monus.s subtract.s --claim 'requires x1 >= x2'
  scheck equiv add.s add.ram max.s")]
    Equiv(Equiv),
    /// Find and prove a program's function, domain and step count, and print them as a spec
    #[command(after_help = "Examples:
  scheck infer multiply.s
  scheck infer add.ram --inputs 2 > found.spec")]
    Infer(Infer),
    /// Test a program against another or against a claim, on random inputs
    #[command(after_help = "Examples:
  scheck test double.while double.ram --cases 1000
  scheck test multiply.s --spec multiply --seed 7")]
    Test(Test),
    /// Print a program in another language
    #[command(after_help = "Examples:
  scheck translate double.while --to ram --check
  scheck translate add.s --to sn --alphabet 3")]
    Translate(Translate),
    /// Print a program with only the basic instructions of its language
    #[command(after_help = "Example:\n  scheck expand multiply.s --check")]
    Expand(Rewrite),
    /// Print the Gödel number of a RAM or S program
    #[command(after_help = "Examples:\n  scheck encode double.ram\n  scheck encode successor.s --lang s")]
    Encode(Encode),
    /// Print the RAM or S program with this Gödel number
    #[command(after_help = "Examples:\n  scheck decode 187\n  scheck decode 199 --lang s")]
    Decode(Decode),
    /// Print the control-flow graph
    #[command(after_help = "Example:\n  scheck cfg copy.s --format svg > copy.svg")]
    Cfg(Cfg),
    /// Check a saved certificate with the kernel alone
    #[command(
        after_help = "Examples:\n  scheck recheck proof.json\n  scheck recheck proof.json --smtlib obligations/"
    )]
    Recheck(Recheck),
    /// Print a program and its claim as Horn clauses, for other solvers
    #[command(after_help = "Example:\n  scheck export add.s --spec add --format chc > add.smt2")]
    Export(Export),
    /// List the built-in specs, or print one
    #[command(after_help = "Examples:\n  scheck specs\n  scheck specs subtract")]
    Specs {
        /// The spec to print
        name: Option<String>,
    },
    /// Print shell completions
    #[command(after_help = "Example:
  scheck completions bash > ~/.local/share/bash-completion/completions/scheck")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  scheck man > ~/.local/share/man/man1/scheck.1")]
    Man,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Reading programs")]
pub struct Reading {
    /// The language: s, ram, while, ss, sn, pt, mu, xml, loop, goto or urm [default: detected]
    #[arg(long)]
    pub lang: Option<Language>,
    /// How many inputs there are, or exactly which variables are inputs
    #[arg(long, value_name = "N|V,V…")]
    pub inputs: Option<String>,
    /// The variable that holds the output
    #[arg(long, value_name = "V")]
    pub output: Option<String>,
    /// The number of symbols, or the symbols [default: those mentioned]
    #[arg(long, value_name = "N|SYMBOLS")]
    pub alphabet: Option<String>,
    /// Work on the macro-free program
    #[arg(long)]
    pub expand: bool,
    /// Whether S's `-` runs forever below 0, or stops there
    #[arg(long, value_name = "partial|truncated", default_value = "partial", value_parser = minus)]
    pub minus: Minus,
    /// A further file with functions and macros (repeatable)
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub functions: Vec<String>,
}

#[derive(Args, Default)]
pub struct Claims {
    /// A built-in spec (see `scheck specs`) or a .spec file (repeatable)
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub spec: Vec<String>,
    /// One clause, such as 'computes x1 * x2' (repeatable)
    #[arg(long, value_name = "TEXT")]
    pub claim: Vec<String>,
}

#[derive(Args, Default)]
pub struct Evidence {
    /// Save the proof or refutation, for `scheck recheck`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Write a self-contained page with the source, the graph and a stepper
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub struct Bound {
    /// Consider only runs of at most K steps, on every input
    #[arg(long = "bound", value_name = "K")]
    pub steps: Option<u64>,
}

#[derive(Args)]
pub struct Run {
    /// The program
    pub file: PathBuf,
    /// The inputs. Bare digits are a number, other text is a word, and '""' is the empty word
    #[arg(value_name = "INPUT", allow_negative_numbers = true)]
    pub values: Vec<String>,
    /// Print the snapshots, with long loops folded
    #[arg(long)]
    pub trace: bool,
    /// Print the snapshots without folding, up to 100,000 of them
    #[arg(long)]
    pub full_trace: bool,
    /// Start with this value in a variable (repeatable)
    #[arg(long, value_name = "V=N", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// Stop after this many steps
    #[arg(long, value_name = "K", value_parser = natural)]
    pub max_steps: Option<Int>,
    /// Write a self-contained page with the source, the graph and a stepper
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Verify {
    /// The program
    pub file: PathBuf,
    #[command(flatten)]
    pub claims: Claims,
    #[command(flatten)]
    pub bound: Bound,
    #[command(flatten)]
    pub evidence: Evidence,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Equiv {
    /// Two programs, or more to split into classes
    #[arg(value_name = "FILE", required = true, num_args = 2..)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub claims: Claims,
    #[command(flatten)]
    pub bound: Bound,
    #[command(flatten)]
    pub evidence: Evidence,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Infer {
    /// The program
    pub file: PathBuf,
    #[command(flatten)]
    pub evidence: Evidence,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Test {
    /// The program, and the one to compare it with unless there is a claim
    #[arg(value_name = "FILE", required = true, num_args = 1..=2)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub claims: Claims,
    /// The same seed gives the same inputs
    #[arg(long, default_value = "0")]
    pub seed: u64,
    /// How many inputs to try
    #[arg(long, value_name = "N", default_value = "100")]
    pub cases: NonZeroUsize,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Rewrite {
    /// The program
    pub file: PathBuf,
    /// Prove that the printed text, read again, computes the same function as the source
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub bound: Bound,
    #[command(flatten)]
    pub evidence: Evidence,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Translate {
    /// The language to translate into: s, ram, while, ss or sn
    #[arg(long, value_name = "LANG")]
    pub to: Language,
    /// Let WHILE use variables past x20, rather than pack them with the pairing
    #[arg(long)]
    pub wide: bool,
    /// Reach WHILE by handing a RAM program's number to the interpreter I_W
    #[arg(long)]
    pub via_interpreter: bool,
    #[command(flatten)]
    pub rewrite: Rewrite,
}

#[derive(Args)]
pub struct Encode {
    /// The program
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Decode {
    /// The number, or `-` to read it from standard input
    #[arg(value_name = "N")]
    pub code: String,
    /// Whose numbering: ram or s
    #[arg(long, default_value = "ram")]
    pub lang: Language,
}

#[derive(Args)]
pub struct Cfg {
    /// The program
    pub file: PathBuf,
    /// Neither needs Graphviz to be made
    #[arg(long, value_enum, default_value = "dot")]
    pub format: GraphFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Svg,
}

#[derive(Args)]
pub struct Recheck {
    /// A file saved by --certificate
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Write each obligation into this folder as SMT-LIB, where `unsat` means that it holds
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub smtlib: Option<PathBuf>,
}

#[derive(Args)]
pub struct Export {
    /// The program
    pub file: PathBuf,
    #[command(flatten)]
    pub claims: Claims,
    /// Constrained Horn clauses in SMT-LIB, where `sat` means that no run breaks the claim
    #[arg(long, default_value = "chc", value_parser = ["chc"])]
    pub format: String,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Grade {
    /// Submissions, or folders to search for them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    pub format: GradeFormat,
    /// Write an overview as a self-contained page
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub pool: Pool,
    #[command(flatten)]
    pub rubric: Rubric,
}

/// What each submission is held to.
#[derive(Args)]
pub struct Rubric {
    /// A program that each submission must be equivalent to
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub reference: Option<String>,
    /// Flag programs that use macros
    #[arg(long)]
    pub basic_only: bool,
    #[command(flatten)]
    pub claims: Claims,
    #[command(flatten)]
    pub bound: Bound,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GradeFormat {
    Table,
    Csv,
    Json,
    Junit,
    Html,
}

#[derive(Args)]
pub struct Pool {
    /// How many jobs to do at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Batch {
    /// Skip the jobs whose ids are in this file of earlier results
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    #[command(flatten)]
    pub pool: Pool,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a positive number of seconds, such as 10 or 0.5")
}

fn minus(text: &str) -> Result<Minus, &'static str> {
    match text {
        "partial" => Ok(Minus::Partial),
        "truncated" => Ok(Minus::Truncated),
        _ => Err("give `partial` or `truncated`"),
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("give a variable and its value, such as Z1=5")?;
    Ok((name.trim().into(), value.trim().into()))
}

pub fn natural(text: &str) -> Result<Int, &'static str> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit());
    is_decimal.then(|| text.parse().ok()).flatten().ok_or("give a natural number in decimal digits")
}
