//! The `tguard` command: a thin shell over the library.
#![forbid(unsafe_code)]

mod args;
mod bar;
mod batch;
mod emit;
mod link;
mod load;
mod outputs;
mod region;

use args::{Cli, Command, Common, Input, Output, Rasters, Search};
use clap::Parser;
use load::{Ground, Loader};
use outputs::Outputs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use tguard::{ModelFormat, Report, Solution};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const NOT_FINITE: &str =
    "discretize is for profiles, and does not apply to --sight 3d, --corridor or a region";

fn solve(
    Common { input, problem, output }: &Common,
    search: &Search,
    rasters: &Rasters,
) -> Outcome<u8> {
    let outputs = Outputs::new(output, &[&search.export_model, &rasters.viewshed])?;
    let start = Instant::now();
    // Waiting for a keyboard or a pipe must still end at the first Ctrl-C.
    if input.input.as_ref().is_none_or(|path| path.is_file()) {
        batch::catch_interrupts();
    }
    let mut loader = Loader::for_problem(input, problem)?;
    let is_partial = problem.budget.is_some() || problem.min_share.is_some();
    let has_curve = is_partial || region::is_region(&loader.grounds);
    if outputs.result.format == tguard::Format::Curve && !has_curve {
        return Err("--format curve needs --budget or --min-share".into());
    }
    rasters.check(&loader.grounds)?;
    let mut options = loader.options(problem, Some(search))?;
    options.witnesses(search.witnesses || search.export_model.is_some());
    search.leeway.map(|wanted| options.leeway(wanted));
    outputs.check(&loader.files, &Solution::LAYERS)?;
    let model =
        search.export_model.as_deref().map(|path| model_format(path, &loader)).transpose()?;
    loader.check_format(outputs.result.format)?;
    let reading = start.elapsed();
    batch::catch_interrupts();
    let reports =
        batch::run(&loader.grounds, options, problem.threads, |ground, options, progress| {
            let solution = match ground {
                Ground::Profile(profile) => tguard::solve_with_progress(profile, options, progress),
                Ground::Route(route) => route.solve_with_progress(options, progress),
                Ground::Region(region) => region.solve_with_progress(options, progress),
            };
            solution.map(Report::from)
        });
    let start = Instant::now();
    let status = emit::reports(&reports, &outputs)?;
    rasters.write(&reports)?;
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
    let format = outputs::extension(path).parse()?;
    if loader.grounds.len() != 1 {
        return Err("--export-model needs a file with one line".into());
    }
    Ok(format)
}

fn discretize(Common { input, problem, output }: &Common, model: &Option<PathBuf>) -> Outcome<u8> {
    if problem.is_route()? || problem.cover == Some(tguard::Cover::Region) {
        return Err(NOT_FINITE.into());
    }
    let outputs = Outputs::new(output, &[model])?;
    let mut loader = Loader::new(input, false)?;
    let options = loader.options(problem, None)?;
    outputs.check(&loader.files, &[])?;
    if let Some(path) = model {
        let format = model_format(path, &loader)?;
        let ground = loader.grounds[0].clone()?;
        let text = tguard::export_model(ground.profile().ok_or(NOT_FINITE)?, &options, format)?;
        tguard::write_file(path, &text)?;
    }
    let reports =
        batch::run(&loader.grounds, options, problem.threads, |ground, options, _| match ground {
            Ground::Profile(profile) => tguard::discretize(profile, options).map(Report::from),
            _ => unreachable!("the lines were read as profiles"),
        });
    emit::reports(&reports, &outputs)
}

fn verify(
    Common { input, problem, output }: &Common,
    solution: &Path,
    rasters: &Rasters,
) -> Outcome<u8> {
    let outputs = Outputs::new(output, &[&rasters.viewshed])?;
    let mut loader = Loader::for_problem(input, problem)?;
    rasters.check(&loader.grounds)?;
    let options = loader.options(problem, None)?;
    let guards = loader.sites(solution)?;
    outputs.check(&loader.files, &Solution::LAYERS)?;
    loader.check_format(outputs.result.format)?;
    let reports = batch::run(&loader.grounds, options, problem.threads, |ground, options, _| {
        let verification = match ground {
            Ground::Profile(profile) => tguard::verify(profile, &guards, options),
            Ground::Route(route) => route.verify(&guards, options),
            Ground::Region(region) => region.verify(&guards, options),
        };
        verification.map(Report::from)
    });
    let status = emit::reports(&reports, &outputs)?;
    rasters.write(&reports)?;
    Ok(status)
}

fn profile(input: &Input, output: &Output) -> Outcome<u8> {
    let outputs = Outputs::new(output, &[])?;
    let Loader { grounds, files, .. } = Loader::new(input, false)?;
    outputs.check(&files, &[])?;
    let describe = |ground: tguard::Result<_>| {
        ground.map_or_else(|error| Some(error.into()), Ground::describe)
    };
    emit::reports(&Vec::from_iter(grounds.into_iter().filter_map(describe)), &outputs)
}

fn run(command: &Command) -> Outcome<u8> {
    match command {
        Command::Solve { common, search, rasters } => solve(common, search, rasters),
        Command::Discretize { common, export_model } => discretize(common, export_model),
        Command::Verify { solution, common, rasters } => verify(common, solution, rasters),
        Command::Link(arguments) => link::run(arguments),
        Command::Profile { input, output } => profile(input, output),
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
