//! The picture of a network: the answer, the cross section of each link, and a map.

use super::{Member, map, panel, words};
use crate::error::Result;
use crate::formats::output::chart::{Canvas, FAINT, INK};
use crate::solve::link::{Link, Network};

/// The most links that lie end to end in one panel.
const IN_PANEL: usize = 4;
/// The most links that are drawn in section. Beyond that, the tightest are.
const SECTIONS: usize = 100;
/// The most characters in a line of text, times its size.
const LINE: usize = 1650;

/// Draws a mast as a dot with its number.
pub(super) fn badge(canvas: &mut Canvas, at: [f64; 2], member: &Member) {
    let is_hollow = member.kind == "existing";
    let [fill, ink] = if is_hollow { ["white", INK] } else { [member.colour(), "white"] };
    canvas.dot(at, 8.0, fill, INK, &member.name());
    canvas.text([at[0], at[1] + 3.6], 10, "middle", ink, &member.number.to_string());
}

fn paragraph(canvas: &mut Canvas, size: u32, colour: &str, text: &str) {
    let mut line = String::new();
    for word in text.split_inclusive(' ') {
        if (line.chars().count() + word.chars().count()) * size as usize > LINE {
            canvas.caption(size, colour, std::mem::take(&mut line).trim_end());
        }
        line += word;
    }
    canvas.caption(size, colour, &line);
}

fn legend(network: &Network) -> String {
    let mut legend =
        String::from("The ground is raised by the Earth's bulge, which is the dark arc.");
    if network.settings.frequency.is_some() {
        legend += " The pale band is the first Fresnel zone, and its darker core must be free.";
    }
    if network.links.len() > SECTIONS {
        legend += &format!(" Only the {SECTIONS} tightest links are shown.");
    }
    legend
}

fn sectioned(network: &Network) -> Vec<&Link> {
    let mut links: Vec<&Link> = network.links.iter().collect();
    if links.len() > SECTIONS {
        let spare = |link: &Link| link.spare.filter(|_| link.holds).unwrap_or(f64::MIN);
        links.sort_by(|a, b| spare(a).total_cmp(&spare(b)));
        links.truncate(SECTIONS);
    }
    links
}

pub(super) fn write(network: &Network) -> Result<String> {
    let mut canvas = Canvas::default();
    for sentence in words::answer(network) {
        paragraph(&mut canvas, 17, INK, &sentence);
    }
    let mut facts = words::findings(network);
    facts.push(format!("With {}.", words::setting(network)));
    facts.push(legend(network));
    paragraph(&mut canvas, 12, FAINT, &facts.join(" "));
    if let Some(direct) = network.other_direct() {
        panel::draw(&mut canvas, network, &[direct]);
    }
    let is_map_first = network.direct.is_none();
    if is_map_first {
        map::draw(&mut canvas, network)?;
    }
    for chain in sectioned(network).chunk_by(|a, b| a.to == b.from) {
        let panels = chain.len().div_ceil(IN_PANEL);
        for links in chain.chunks(chain.len().div_ceil(panels)) {
            panel::draw(&mut canvas, network, links);
        }
    }
    if !is_map_first {
        map::draw(&mut canvas, network)?;
    }
    Ok(canvas.finish())
}
