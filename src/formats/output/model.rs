//! The paper's integer program as a file for any solver. `g7` is candidate 7, and `w7` witness 7.

use crate::error::{Result, bail};
use crate::names::named_enum;
use crate::profile::Profile;
use crate::solve::{Options, model};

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

/// The integer program over the candidates and witnesses of [`discretize`](crate::discretize). Its
/// optimum is that of [`solve`](crate::solve), so any solver can check a result.
pub fn export_model(profile: &Profile, options: &Options, format: ModelFormat) -> Result<String> {
    let model = model(profile, options)?;
    if let Some([from, to]) = model.discretization.unseen.first() {
        bail!(
            Input,
            "there is no model, since too few candidates see the ground from {from} to {to}"
        );
    }
    let sign = if format == ModelFormat::Lp { '\\' } else { '*' };
    let mut lines =
        vec![format!("{sign} Terrain guarding: choose candidates so that every witness is seen.")];
    let places = model.discretization.candidates.iter().enumerate();
    lines.extend(
        places.map(|(g, point)| format!("{sign} g{g} is at distance {}", point.distance_exact)),
    );
    let (guards, witnesses) = (|| model.costs.iter().enumerate(), || model.rows.iter().enumerate());
    if format == ModelFormat::Lp {
        lines.push(format!(
            "Minimize\n cost: {}\nSubject To",
            sum(guards().map(|(g, cost)| format!("{cost} g{g}")))
        ));
        lines.extend(witnesses().map(|(w, (seers, need))| {
            format!(" w{w}: {} >= {need}", sum(seers.iter().map(|g| format!("g{g}"))))
        }));
        lines.push("Binary".into());
        lines.extend(guards().map(|(g, _)| format!(" g{g}")));
        lines.push("End\n".into());
    } else {
        let mut columns = vec![Vec::new(); model.costs.len()];
        witnesses()
            .for_each(|(w, (seers, _))| seers.iter().for_each(|&g| columns[g as usize].push(w)));
        lines.push("NAME tguard\nROWS\n N cost".into());
        lines.extend(witnesses().map(|(w, _)| format!(" G w{w}")));
        lines.push("COLUMNS\n M1 'MARKER' 'INTORG'".into());
        for (g, cost) in guards() {
            lines.push(format!(" g{g} cost {cost}"));
            lines.extend(columns[g].iter().map(|w| format!(" g{g} w{w} 1")));
        }
        lines.push(" M2 'MARKER' 'INTEND'\nRHS".into());
        lines.extend(witnesses().map(|(w, (_, need))| format!(" RHS w{w} {need}")));
        lines.push("BOUNDS".into());
        lines.extend(guards().map(|(g, _)| format!(" UP BND g{g} 1")));
        lines.push("ENDATA\n".into());
    }
    Ok(lines.join("\n"))
}
