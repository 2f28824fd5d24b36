//! KML 2.2: a folder for each report, with guards on their masts, and stretches and areas on the ground.

use super::Report;
use super::earth::{Mark, Overlay, Trail, Zone};
use crate::error::Result;
use crate::formats::FORMAT_VERSION;
use crate::formats::xml::escape;

/// KML writes a colour as opacity, blue, green and red.
fn tint(web: &str, opacity: u8) -> String {
    format!("<color>{opacity:02x}{}{}{}</color>", &web[5..7], &web[3..5], &web[1..3])
}

fn colour(web: &str) -> String {
    tint(web, 0xff)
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

fn trail(Trail { name, colour: web, paths, aloft }: &Trail) -> String {
    let mode =
        if *aloft { "<altitudeMode>absolute</altitudeMode>" } else { "<tessellate>1</tessellate>" };
    let point = |([x, y], z): &([f64; 2], Option<f64>)| match z.filter(|_| *aloft) {
        Some(z) => format!("{x},{y},{z:.3}"),
        None => format!("{x},{y}"),
    };
    let path = |path: &Vec<([f64; 2], Option<f64>)>| {
        let points: Vec<_> = path.iter().map(point).collect();
        format!("<LineString>{mode}<coordinates>{}</coordinates></LineString>", points.join(" "))
    };
    format!(
        "<Placemark><name>{}</name><Style><LineStyle>{}<width>4</width></LineStyle></Style><MultiGeometry>{}</MultiGeometry></Placemark>\n",
        escape(name),
        colour(web),
        paths.iter().map(path).collect::<String>()
    )
}

fn zone(Zone { name, colour: web, polygons }: &Zone) -> String {
    let mut text = format!(
        "<Placemark><name>{}</name><Style><PolyStyle>{}<outline>0</outline></PolyStyle></Style><MultiGeometry>",
        escape(name),
        tint(web, 0x80)
    );
    for polygon in polygons {
        text += "<Polygon>";
        for (index, ring) in polygon.iter().enumerate() {
            let side = if index == 0 { "outer" } else { "inner" };
            let points: Vec<_> = ring.iter().map(|[x, y]| format!("{x},{y}")).collect();
            text += &format!(
                "<{side}BoundaryIs><LinearRing><coordinates>{}</coordinates></LinearRing></{side}BoundaryIs>",
                points.join(" ")
            );
        }
        text += "</Polygon>";
    }
    text + "</MultiGeometry></Placemark>\n"
}

fn folder(Overlay { title, notes, marks, trails, zones }: &Overlay) -> String {
    let mut body: String = marks.iter().map(mark).collect();
    body.extend(trails.iter().map(trail));
    body.extend(zones.iter().map(zone));
    // A description is shown as HTML, so its text is escaped for that too.
    format!(
        "<Folder><name>{}</name><description>{}</description>\n{body}</Folder>\n",
        escape(title),
        escape(&escape(notes))
    )
}

/// The document has the version too, by which a plan of no guards is known for a plan.
pub(super) fn document(overlays: &[Overlay]) -> String {
    let folders: String = overlays.iter().map(folder).collect();
    let version = format!(r#"<Data name="format_version"><value>{FORMAT_VERSION}</value></Data>"#);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><ExtendedData>{version}</ExtendedData>\n{folders}</Document></kml>\n"
    )
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    Ok(document(&Overlay::all(reports, "KML")?))
}
