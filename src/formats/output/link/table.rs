//! A network as CSV: a row for each mast, with the one link that reaches it.

use crate::formats::FORMAT_VERSION;
use crate::formats::output::csv::{Sheet, number, text};
use crate::solve::link::Network;

const MAST: [&str; 10] =
    ["number", "kind", "id", "distance", "offset", "x", "y", "elevation", "height", "cost"];
const LINK: [&str; 5] = ["link_from", "link_holds", "link_length", "link_spare", "link_at"];

pub(super) fn write(network: &Network) -> String {
    let mut sheet = Sheet::new(&[&MAST[..], &LINK, &["format_version"]].concat());
    for member in network.members() {
        let p = member.point;
        let mut cells = vec![member.number.to_string(), member.kind.into(), text(p.id.as_deref())];
        let numbers = [member.distance, p.offset, p.x, p.y, Some(p.elevation), p.height, p.cost];
        cells.extend(numbers.map(number));
        if let Some(link) = network.links.iter().find(|link| link.to == member.number) {
            cells.extend([link.from.to_string(), link.holds.to_string()]);
            cells.extend([Some(link.length), link.spare, Some(link.at)].map(number));
        }
        cells.resize(MAST.len() + LINK.len(), String::new());
        cells.push(FORMAT_VERSION.to_string());
        sheet.row(cells);
    }
    sheet.finish()
}
