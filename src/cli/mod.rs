//! The command line: its arguments, its limits and its exit codes.

mod about;
mod answer;
mod args;
mod batch;
mod classes;
mod evidence;
mod files;
mod grade;
mod inputs;
mod process;
mod prove;
mod recheck;
mod replay;
mod run;
mod submission;
mod test;
mod translate;
mod watchdog;
mod worker;

use std::slice;

use clap::Parser;
use serde_json::json;

use self::answer::{Answer, Format, refusal, refusal_with};
use self::args::{Claims, Cli, Command, GraphFormat, Job};
pub use self::process::Allocator;
use self::watchdog::{Session, supervise};
use crate::proofs::horn;
use crate::report::graph;
use crate::syntax::Errors;

/// Runs the command that the process was started with, and exits with its code.
pub fn main() -> ! {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
            process::exit(Answer::from(usage_error(&error)).print(Format::Json));
        }
        error.exit()
    });
    let format = if cli.json { Format::Json } else { Format::Text };
    process::exit(match cli.command {
        Command::Single(job) => {
            supervise(cli.timeout, format, move |session| job.answer(session)).print(format)
        }
        Command::Grade(args) => {
            grade::grade(&args, cli.timeout, format).unwrap_or_else(Answer::from).print(format)
        }
        Command::Batch(args) => {
            batch::batch(&args, cli.timeout).unwrap_or_else(Answer::from).print(Format::Text)
        }
        Command::Worker => worker::serve().unwrap_or_else(Answer::from).print(Format::Json),
    })
}

/// Clap's complaint, without the usage that follows it.
fn usage_error(error: &clap::Error) -> Errors {
    let text = error.to_string();
    let complaint = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    refusal(complaint.split_whitespace().collect::<Vec<_>>().join(" "))
}

impl Job {
    fn answer(&self, session: &Session) -> Result<Answer, Errors> {
        match self {
            Job::Run(args) => run::run(session, args),
            Job::Verify(args) => prove::verify(session, args),
            Job::Equiv(args) => prove::equiv(session, args),
            Job::Infer(args) => prove::infer(session, args),
            Job::Test(args) => test::test(session, args),
            Job::Translate(args) => translate::translate(session, args),
            Job::Expand(args) => translate::expand(session, args),
            Job::Encode(args) => translate::encode(session, args),
            Job::Decode(args) => translate::decode(args),
            Job::Cfg(args) => cfg(session, args),
            Job::Recheck(args) => recheck::recheck(session, args),
            Job::Export(args) => export(session, args),
            Job::Specs { name } => about::specs(name.as_deref()),
            Job::Completions { shell } => Ok(about::completions(*shell)),
            Job::Man => about::man(),
        }
    }
}

fn cfg(session: &Session, args: &args::Cfg) -> Result<Answer, Errors> {
    let problem = session.open(slice::from_ref(&args.file), &Claims::default(), &args.reading)?;
    let (format, graph) = match args.format {
        GraphFormat::Dot => ("dot", graph::dot(problem.machine())),
        GraphFormat::Svg => {
            let too_large = || {
                let (blocks, lines) = (graph::MAX_DRAWN_BLOCKS, graph::MAX_DRAWN_LINES);
                let message = format!("a graph is drawn only up to {blocks} blocks and {lines} instructions");
                refusal_with(message, "use --format dot, which has no limit")
            };
            ("svg", graph::svg(problem.machine()).ok_or_else(too_large)?.into_string() + "\n")
        }
    };
    Ok(Answer::success(graph.clone(), json!({"format": format, "text": graph})))
}

fn export(session: &Session, args: &args::Export) -> Result<Answer, Errors> {
    let problem = session.open(slice::from_ref(&args.file), &args.claims, &args.reading)?;
    problem.expect_fitting_claim()?;
    let clauses =
        horn::chc(problem.machine(), &problem.loaded.claim).map_err(|error| refusal(error.to_string()))?;
    Ok(Answer::success(clauses.clone(), json!({"format": args.format, "text": clauses})))
}
