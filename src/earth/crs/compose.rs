//! A CRS from its parts, as GeoTIFF keys give them.

use super::proj::Context;

/// The metres in the EPSG unit `code`.
pub(crate) fn unit(code: u16) -> Option<f64> {
    if code == 9001 { Some(1.0) } else { Context::new().unit(code) }
}

/// The metres in the unit of the EPSG system `code`, projected or vertical; negative for depths.
pub(crate) fn unit_of(code: u16) -> Option<f64> {
    Context::new().create(&format!("EPSG:{code}")).ok()?.unit(0)
}

/// The WKT of a projected CRS in a unit of so many metres. `datum` is a CRS on its datum, and
/// `projection` is a projected CRS or a projection itself.
pub(crate) fn projected(datum: &str, projection: &str, metres: f64) -> Option<String> {
    let context = Context::new();
    let given = context.create(projection).ok()?;
    let projection = given.projection().unwrap_or(given);
    context.create(datum).ok()?.geodetic().ok()?.projected(&projection, metres).ok()?.wkt().ok()
}
