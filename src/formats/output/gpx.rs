//! GPX 1.1: guards as waypoints, and stretches as tracks.

use super::Report;
use super::earth::{Mark, Overlay, Trail};
use super::wording::short;
use crate::error::Result;
use crate::formats::xml::escape;

fn place([x, y]: [f64; 2]) -> String {
    // GPX has longitudes up to, but not including, 180.
    format!(r#"lat="{y}" lon="{}""#, if x == 180.0 { -x } else { x })
}

fn waypoint(Mark { name, kind, place: at, elevation, mast, fields, .. }: &Mark) -> String {
    let more: String = fields
        .iter()
        .map(|(key, value)| format!("<tguard:{key}>{}</tguard:{key}>", escape(value)))
        .collect();
    format!(
        "<wpt {}><ele>{elevation}</ele><name>{}</name><desc>mast {} m</desc><type>{kind}</type><extensions>{more}</extensions></wpt>\n",
        place(*at),
        escape(name),
        short(*mast)
    )
}

fn track(Trail { name, paths, .. }: &Trail) -> String {
    let point = |&(at, z): &([f64; 2], Option<f64>)| {
        format!(
            "<trkpt {}>{}</trkpt>",
            place(at),
            z.map_or(String::new(), |z| format!("<ele>{z:.3}</ele>"))
        )
    };
    let segments = paths
        .iter()
        .map(|path| format!("<trkseg>{}</trkseg>", path.iter().map(point).collect::<String>()));
    format!("<trk><name>{}</name>{}</trk>\n", escape(name), segments.collect::<String>())
}

pub(super) fn document(overlays: &[Overlay]) -> String {
    let title = escape(
        &overlays.iter().map(|overlay| overlay.title.as_str()).collect::<Vec<_>>().join("; "),
    );
    let waypoints: String =
        overlays.iter().flat_map(|overlay| &overlay.marks).map(waypoint).collect();
    let tracks: String = overlays.iter().flat_map(|overlay| &overlay.trails).map(track).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx version=\"1.1\" creator=\"tguard\" xmlns=\"http://www.topografix.com/GPX/1/1\" xmlns:tguard=\"urn:tguard:result\">\n<metadata><name>{title}</name></metadata>\n{waypoints}{tracks}</gpx>\n"
    )
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    Ok(document(&Overlay::all(reports, "GPX")?))
}
