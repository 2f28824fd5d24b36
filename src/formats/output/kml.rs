//! KML 2.2: a folder for each report, with guards on their masts and stretches on the ground.

use super::Report;
use super::earth::{Mark, Overlay, Trail};
use crate::error::Result;
use crate::formats::xml::escape;

/// KML writes a colour as opacity, blue, green and red.
fn colour(web: &str) -> String {
    format!("<color>ff{}{}{}</color>", &web[5..7], &web[3..5], &web[1..3])
}

fn mark(Mark { name, place: [x, y], mast, colour: web, fields, .. }: &Mark) -> String {
    let data = fields.iter().map(|(key, value)| {
        format!(r#"<Data name="{key}"><value>{}</value></Data>"#, escape(value))
    });
    format!(
        "<Placemark><name>{}</name><Style><IconStyle>{colour}</IconStyle><LineStyle>{colour}<width>3</width></LineStyle></Style><ExtendedData>{}</ExtendedData><Point><extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode><coordinates>{x},{y},{mast}</coordinates></Point></Placemark>\n",
        escape(name),
        data.collect::<String>(),
        colour = colour(web)
    )
}

fn trail(Trail { name, colour: web, paths }: &Trail) -> String {
    let path = |path: &Vec<([f64; 2], Option<f64>)>| {
        let points: Vec<_> = path.iter().map(|([x, y], _)| format!("{x},{y}")).collect();
        format!(
            "<LineString><tessellate>1</tessellate><coordinates>{}</coordinates></LineString>",
            points.join(" ")
        )
    };
    format!(
        "<Placemark><name>{}</name><Style><LineStyle>{}<width>4</width></LineStyle></Style><MultiGeometry>{}</MultiGeometry></Placemark>\n",
        escape(name),
        colour(web),
        paths.iter().map(path).collect::<String>()
    )
}

fn folder(Overlay { title, notes, marks, trails }: &Overlay) -> String {
    let body: String = marks.iter().map(mark).chain(trails.iter().map(trail)).collect();
    // A description is shown as HTML, so its text is escaped for that too.
    format!(
        "<Folder><name>{}</name><description>{}</description>\n{body}</Folder>\n",
        escape(title),
        escape(&escape(notes))
    )
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let folders: String = Overlay::all(reports, "KML")?.iter().map(folder).collect();
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n{folders}</Document></kml>\n"
    ))
}
