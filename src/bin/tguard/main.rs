//! The `tguard` command: a thin shell over the library.
#![forbid(unsafe_code)]

mod args;
mod bar;
mod batch;
mod emit;
mod load;

use args::{Cli, Command, Common, Search};
use clap::Parser;
use load::{Ground, Loader};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use tguard::{ModelFormat, Report};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const NOT_FINITE: &str =
    "discretize is for profiles, and does not apply to --sight 3d or --corridor";

fn solve(Common { input, problem, output }: &Common, search: &Search) -> Outcome<u8> {
    if output.format == Some(tguard::Format::Curve) && problem.budget.is_none() {
        return Err("--format curve needs --budget".into());
    }
    let start = Instant::now();
    // Waiting for a keyboard or a pipe must still end at the first Ctrl-C.
    if input.input.as_ref().is_none_or(|path| path.is_file()) {
        batch::catch_interrupts();
    }
    let mut loader = Loader::new(input, problem.is_route()?)?;
    let mut options = loader.options(problem, Some(search))?;
    options.witnesses(search.witnesses || search.export_model.is_some());
    search.leeway.map(|wanted| options.leeway(wanted));
    emit::check_paths(output, search.export_model.as_ref(), &loader.files)?;
    let model =
        search.export_model.as_deref().map(|path| model_format(path, &loader)).transpose()?;
    emit::check_format(output, &loader.grounds)?;
    let reading = start.elapsed();
    batch::catch_interrupts();
    let reports =
        batch::run(&loader.grounds, options, problem.threads, |ground, options, progress| {
            let solution = match ground {
                Ground::Profile(profile) => tguard::solve_with_progress(profile, options, progress),
                Ground::Route(route) => route.solve_with_progress(options, progress),
            };
            solution.map(Report::from)
        });
    let start = Instant::now();
    let status = emit::reports(&reports, output)?;
    if let (Some((path, format)), [report @ Report::Solution(_)]) =
        (search.export_model.as_ref().zip(model), &reports[..])
    {
        tguard::write_file(path, &report.render(format.into())?)?;
    }
    if search.timings {
        emit::timings(&reports, reading, start.elapsed());
    }
    Ok(status)
}

/// The format that the name of a model's file asks for.
fn model_format(path: &Path, loader: &Loader) -> Outcome<ModelFormat> {
    let format = emit::extension(path).parse()?;
    if loader.grounds.len() != 1 {
        return Err("--export-model needs a file with one line".into());
    }
    Ok(format)
}

fn discretize(Common { input, problem, output }: &Common, model: Option<&PathBuf>) -> Outcome<u8> {
    if problem.is_route()? {
        return Err(NOT_FINITE.into());
    }
    let mut loader = Loader::new(input, false)?;
    let options = loader.options(problem, None)?;
    emit::check_paths(output, model, &loader.files)?;
    if let Some(path) = model {
        let (format, ground) = (model_format(path, &loader)?, loader.grounds[0].clone()?);
        let text = tguard::export_model(ground.profile().ok_or(NOT_FINITE)?, &options, format)?;
        tguard::write_file(path, &text)?;
    }
    let reports =
        batch::run(&loader.grounds, options, problem.threads, |ground, options, _| match ground {
            Ground::Profile(profile) => tguard::discretize(profile, options).map(Report::from),
            Ground::Route(_) => unreachable!("the lines were read as profiles"),
        });
    emit::reports(&reports, output)
}

fn run(command: &Command) -> Outcome<u8> {
    match command {
        Command::Solve { common, search } => solve(common, search),
        Command::Discretize { common, export_model } => discretize(common, export_model.as_ref()),
        Command::Verify { solution, common: Common { input, problem, output } } => {
            let mut loader = Loader::new(input, problem.is_route()?)?;
            let (options, guards) = (loader.options(problem, None)?, loader.sites(solution)?);
            emit::check_paths(output, None, &loader.files)?;
            let reports =
                batch::run(&loader.grounds, options, problem.threads, |ground, options, _| {
                    match ground {
                        Ground::Profile(profile) => {
                            tguard::verify(profile, &guards, options).map(Report::from)
                        }
                        Ground::Route(route) => route.verify(&guards, options).map(Report::from),
                    }
                });
            emit::reports(&reports, output)
        }
        Command::Profile { input, output } => {
            let Loader { grounds, files, .. } = Loader::new(input, false)?;
            emit::check_paths(output, None, &files)?;
            let reports: Vec<_> = grounds
                .into_iter()
                .map(|ground| ground.map_or_else(Report::from, Ground::describe))
                .collect();
            emit::reports(&reports, output)
        }
    }
}

fn main() -> ExitCode {
    run(&Cli::parse().command).map_or_else(
        |error| {
            emit::note("error", error);
            ExitCode::from(2)
        },
        ExitCode::from,
    )
}
