//! A network in longitude and latitude, as KML and GPX write it.

use super::{Member, colour_of, words};
use crate::error::Result;
use crate::formats::FORMAT_VERSION;
use crate::formats::output::earth::{Degrees, Mark, Overlay, Trail};
use crate::solve::link::Network;

fn fields(member: &Member) -> Vec<(&'static str, String)> {
    let point = member.point;
    let mut fields = vec![("kind", member.kind.into()), ("number", member.number.to_string())];
    fields.extend(point.id.clone().map(|id| ("id", id)));
    for (key, value) in [("height", point.height), ("cost", point.cost)] {
        fields.extend(value.map(|value| (key, value.to_string())));
    }
    fields.push(("format_version", FORMAT_VERSION.to_string()));
    fields
}

pub(super) fn of(network: &Network, format: &str) -> Result<Overlay> {
    let members = network.members();
    let degrees = Degrees::new(network.source.parsed_crs(), members[0].xy(), format)?;
    let mut notes = vec![format!("With {}", words::setting(network))];
    notes.extend(degrees.doubt());
    notes.extend_from_slice(network.warnings());
    let title = words::answer(network).join(" ");
    let mut overlay = Overlay { title, notes: notes.join(". "), ..Overlay::default() };
    for member in &members {
        overlay.marks.push(Mark {
            name: member.name(),
            kind: member.kind,
            place: degrees.place(member.xy().unwrap_or([f64::NAN; 2]))?,
            elevation: member.point.elevation,
            mast: member.height,
            colour: member.colour(),
            fields: fields(member),
        });
    }
    for link in &network.links {
        let [from, to] = [link.from, link.to].map(|number| members[number - 1]);
        let top = |end: Member| (overlay.marks[end.number - 1].place, Some(end.top()));
        overlay.trails.push(Trail {
            name: format!("{} to {}: {}", from.name(), to.name(), words::label(network, link)),
            colour: colour_of(link),
            paths: vec![vec![top(from), top(to)]],
            aloft: true,
        });
    }
    Ok(overlay)
}
