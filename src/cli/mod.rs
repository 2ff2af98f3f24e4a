//! The command line: arguments, progress and exit codes.
//!
//! Results go to standard output; warnings and progress go to standard error.

mod append;
mod cells;
mod compare;
mod conditions;
mod figures;
mod files;
mod fit;
mod frames;
mod infer;
mod lammps;
mod output;
mod progress;
mod results;
mod run;
mod several;
mod signals;
mod stability;
mod study;
mod sweep;
mod table;
mod watch;

use std::process::ExitCode;

use clap::Parser;

/// What a command gives: nothing, or the message to stop with.
type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Simulate how cells stick, push and sort themselves.
#[derive(Parser)]
#[command(name = "cellsort", version, after_help = after_help())]
enum Command {
    /// Run a scenario, and print its summary as JSON
    Run(run::Arguments),
    /// Print the H-stability verdict of a scenario as JSON
    Stability(stability::Arguments),
    /// Print the cells that tables or images hold, as CSV or as the start of a scenario
    Cells(cells::Arguments),
    /// Print the mean distance between two tables' cells in a plane, matched one to one
    Compare(compare::Arguments),
    /// Estimate the diameter, the noise and the adhesions of measured cells, and print them as JSON
    Infer(infer::Arguments),
    /// Fit the model to a measured colony as the paper does, and print the result as JSON
    Fit(fit::Arguments),
    /// Run a scenario for many values and seeds, and print a row of CSV or a time series for each
    Sweep(sweep::Arguments),
    /// Write a LAMMPS deck of a scenario, to run one huge aggregate on a cluster
    ///
    /// It carries two or three dimensions, each type's diameter, taxis and a dish. A scenario with a spread in
    /// size, crawling, division, death or events is refused.
    Lammps(lammps::Arguments),
    /// Reproduce the experiments of the paper, as SVG and CSV
    Figures(figures::Arguments),
    /// For `scripts/generate`
    #[command(hide = true)]
    Schemas,
}

fn after_help() -> String {
    let presets = files::preset_names();
    format!("Try: cellsort run sorting --until 8h\n\nPresets: {presets}")
}

/// Runs the `cellsort` command. It is public for the binary alone.
#[doc(hidden)]
pub fn command_line() -> ExitCode {
    signals::survive_size_limit();
    let outcome = match Command::parse() {
        Command::Figures(arguments) => arguments.run(),
        Command::Schemas => output::print(&format!("{}\n", crate::schema::all())),
        Command::Run(arguments) => arguments.run(),
        Command::Stability(arguments) => arguments.run(),
        Command::Cells(arguments) => arguments.run(),
        Command::Compare(arguments) => arguments.run(),
        Command::Infer(arguments) => arguments.run(),
        Command::Fit(arguments) => arguments.run(),
        Command::Sweep(arguments) => arguments.run(),
        Command::Lammps(arguments) => arguments.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::report("error", error);
            signals::caught().map_or(ExitCode::FAILURE, ExitCode::from)
        }
    }
}
