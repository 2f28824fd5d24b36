//! An integer program as a file for any solver. `g7` is place 7, and `w7` witness 7.

use crate::error::{Result, bail};
use crate::names::named_enum;
use crate::profile::Profile;
use crate::solve::{Model, Options, model};
use std::fmt::Display;

named_enum! {
    /// A file format for integer programs.
    ModelFormat ("the model format") {
        /// CPLEX LP.
        Lp = "lp",
        /// Free MPS.
        Mps = "mps",
    }
}

/// A sum on lines that are short enough for every reader.
fn sum(terms: impl Iterator<Item = String>) -> String {
    terms
        .collect::<Vec<_>>()
        .chunks(10)
        .map(|line| line.join(" + "))
        .collect::<Vec<_>>()
        .join("\n   + ")
}

/// Some readers fail on long lines, so a long comment is folded.
fn comments(model: &Model, sign: char) -> Vec<String> {
    let named = |letter: char, labels: &[String]| -> Vec<String> {
        labels
            .iter()
            .enumerate()
            .map(|(index, label)| format!("{letter}{index} is at {label}"))
            .collect()
    };
    let title = "Terrain guarding: choose places so that every witness is seen.".to_string();
    let all = [vec![title], named('g', &model.places), named('w', &model.witnesses)].concat();
    let folded = all.iter().flat_map(|text| text.as_bytes().chunks(200));
    folded.map(|part| format!("{sign} {}", String::from_utf8_lossy(part))).collect()
}

fn lp(model: &Model) -> Vec<String> {
    let mut lines = comments(model, '\\');
    let objective = sum(model.costs.iter().enumerate().map(|(g, cost)| format!("{cost} g{g}")));
    lines.push(format!("Minimize\n cost: {objective}\nSubject To"));
    lines.extend(model.rows.iter().enumerate().map(|(w, (seers, need))| {
        format!(" w{w}: {} >= {need}", sum(seers.iter().map(|g| format!("g{g}"))))
    }));
    lines.push("Binary".into());
    lines.extend((0..model.costs.len()).map(|g| format!(" g{g}")));
    lines.push("End\n".into());
    lines
}

/// A line whose fields stand in the columns of fixed MPS, which CBC expects of short names.
fn fields(kind: &str, first: impl Display, second: impl Display, value: impl Display) -> String {
    format!(" {kind:<2} {:<8}  {:<8}  {value}", first.to_string(), second.to_string())
        .trim_end()
        .into()
}

fn mps(model: &Model) -> Vec<String> {
    let mut columns = vec![Vec::new(); model.costs.len()];
    for (w, (seers, _)) in model.rows.iter().enumerate() {
        seers.iter().for_each(|&g| columns[g as usize].push(w));
    }
    let marker = |word: &str| fields("", "MARKER", "'MARKER'", format!("{:15}'{word}'", ""));
    let mut lines = comments(model, '*');
    lines.extend(["NAME          tguard".into(), "ROWS".into(), fields("N", "cost", "", "")]);
    lines.extend((0..model.rows.len()).map(|w| fields("G", format!("w{w}"), "", "")));
    lines.extend(["COLUMNS".into(), marker("INTORG")]);
    for (g, (cost, rows)) in model.costs.iter().zip(&columns).enumerate() {
        lines.push(fields("", format!("g{g}"), "cost", cost));
        lines.extend(rows.iter().map(|w| fields("", format!("g{g}"), format!("w{w}"), 1)));
    }
    lines.extend([marker("INTEND"), "RHS".into()]);
    lines.extend(
        model
            .rows
            .iter()
            .enumerate()
            .map(|(w, (_, need))| fields("", "RHS", format!("w{w}"), need)),
    );
    lines.push("BOUNDS".into());
    lines.extend((0..model.costs.len()).map(|g| fields("UP", "BND", format!("g{g}"), 1)));
    lines.push("ENDATA\n".into());
    lines
}

fn text(model: &Model, format: ModelFormat) -> String {
    if format == ModelFormat::Lp { lp(model) } else { mps(model) }.join("\n")
}

/// The integer program over the witnesses of one solution.
pub(super) fn of_witnesses(model: Option<&Model>, format: ModelFormat) -> Result<String> {
    let Some(model) = model else {
        bail!(
            Argument,
            "a model needs one fresh solution with witnesses: solve one line or one route with --witnesses"
        );
    };
    Ok(text(model, format))
}

/// The integer program over the candidates and witnesses of [`discretize`](crate::discretize). Its
/// optimum is that of [`solve`](crate::solve), so any solver can check a result.
pub fn export_model(profile: &Profile, options: &Options, format: ModelFormat) -> Result<String> {
    let (discretization, model) = model(profile, options)?;
    if let Some([from, to]) = discretization.unseen.first() {
        bail!(
            Input,
            "there is no model, since too few candidates see the ground from {from} to {to}"
        );
    }
    Ok(text(&model, format))
}
