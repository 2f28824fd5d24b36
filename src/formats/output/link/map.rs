//! The map of a network, over shaded relief.

use super::colour_of;
use super::svg::badge;
use crate::error::Result;
use crate::formats::output::chart::{Canvas, FAINT, trace};
use crate::formats::output::map::relief;
use crate::formats::output::map::sheet::Sheet;
use crate::solve::link::{Link, Network};

/// Draws nothing for a profile, which has no model.
pub(super) fn draw(canvas: &mut Canvas, network: &Network) -> Result<()> {
    let Some(globe) = network.source.globe() else { return Ok(()) };
    let mut members = network.members();
    let mut cells = Vec::new();
    for member in &members {
        cells.push(globe.model().cell(member.xy().unwrap_or_default(), Some(globe.home))?);
    }
    let is_used = |number: usize| network.links.iter().any(|link| link.to == number);
    members.retain(|member| member.kind != "existing" || is_used(member.number));
    let mut legend = String::from("North is up. Stations are black, and relays are blue.");
    if members.iter().any(|member| member.kind == "existing") {
        legend += " Hollow masts already stand.";
    }
    canvas.caption(12, FAINT, &legend);

    let shown: Vec<[f64; 2]> = members.iter().map(|member| cells[member.number - 1]).collect();
    let sheet = Sheet::new(globe, &shown, canvas.height + 10.0);
    canvas.body.push(relief::image(&sheet)?);
    let line = |link: &Link| trace(&[link.from, link.to].map(|number| sheet.at(cells[number - 1])));
    if let Some(direct) = network.other_direct() {
        canvas.stroke(&line(direct), colour_of(direct), 1.2, 0.7);
    }
    for link in &network.links {
        canvas.stroke(&line(link), "white", 4.6, 0.9);
        canvas.stroke(&line(link), colour_of(link), 2.4, 1.0);
    }
    for (member, &cell) in members.iter().zip(&shown) {
        badge(canvas, sheet.at(cell), member);
    }
    sheet.finish(canvas);
    Ok(())
}
