//! Tells tunnels and bridges by the attributes of their lines.

use super::feature::{Attributes, text_of};
use super::tags;
use crate::earth::Structure;

/// The fields in which converters keep the tags that have no field of their own.
const TAG_FIELDS: [&str; 3] = ["other_tags", "all_tags", "tags"];

/// Geofabrik's shapefiles have `T` and `F`.
const YES: [&str; 5] = ["yes", "y", "true", "t", "1"];
/// OpenStreetMap's other values of `tunnel`, and of `bridge`.
const TUNNELS: [&str; 6] =
    ["culvert", "flooded", "building_passage", "avalanche_protector", "covered", "passage"];
const BRIDGES: [&str; 10] = [
    "viaduct",
    "aqueduct",
    "boardwalk",
    "cantilever",
    "covered",
    "low_water_crossing",
    "movable",
    "simple_brunnel",
    "suspension",
    "trestle",
];

/// An attribute or a tag, in lower case.
fn value(attributes: &Attributes, key: &str) -> Option<String> {
    let field = attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
    let own = field.and_then(|(_, value)| match value.as_bool() {
        Some(truth) => Some(truth.to_string()),
        None => text_of(value).filter(|text| !text.is_empty()),
    });
    let text = own.or_else(|| tag(attributes, key))?;
    Some(text.trim().trim_end_matches(".0").to_lowercase())
}

/// A tag that has no field of its own.
pub(super) fn tag(attributes: &Attributes, key: &str) -> Option<String> {
    tag_fields(attributes).find_map(|tags| tags::get(tags, key))
}

fn tag_fields(attributes: &Attributes) -> impl Iterator<Item = &serde_json::Value> {
    let holds_tags = |name: &str| TAG_FIELDS.iter().any(|known| known.eq_ignore_ascii_case(name));
    attributes.iter().filter(move |(name, _)| holds_tags(name)).map(|(_, tags)| tags)
}

/// By the feature codes of the US National Hydrography Dataset.
fn of_flowline(code: &str) -> Option<Structure> {
    match code.parse().ok()? {
        // Underground conduits, and tunnels.
        42000..=42003 | 47800 => Some(Structure::Tunnel),
        // Pipelines under the ground or under water, and siphons.
        42803 | 42804 | 42807 | 42808 | 42811..=42813 | 42823 | 42824 => Some(Structure::Tunnel),
        // Elevated pipelines.
        42802 | 42806 | 42810 | 42822 => Some(Structure::Bridge),
        _ => None,
    }
}

pub(super) fn of(attributes: &Attributes) -> Option<Structure> {
    let is = |key: &str, lists: &[&[&str]]| {
        value(attributes, key).is_some_and(|text| lists.iter().any(|list| list.contains(&&*text)))
    };
    let buried = is("tunnel", &[&YES, &TUNNELS])
        || is("location", &[&["underground", "underwater"]])
        || is("brunnel", &[&["tunnel"]])
        || is("ftype", &[&["underground conduit", "undergroundconduit"]]);
    if buried {
        Some(Structure::Tunnel)
    } else if is("bridge", &[&YES, &BRIDGES]) || is("brunnel", &[&["bridge"]]) {
        Some(Structure::Bridge)
    } else {
        of_flowline(&value(attributes, "fcode")?)
    }
}

/// Whether the tags that would tell may have been lost.
pub(super) fn is_in_doubt(attributes: &Attributes) -> bool {
    tag_fields(attributes).any(tags::are_cut)
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn usual_attributes() {
        let tunnels = [
            json!({ "tunnel": "yes" }),
            json!({ "TUNNEL": true, "bridge": "F" }),
            json!({ "tunnel": "T", "bridge": "F" }),
            json!({ "tunnel": null, "other_tags": r#""name"=>"a \"b\", c","tunnel"=>"culvert""# }),
            json!({ "tags": { "location": "underground" } }),
            json!({ "other_tags": r#"{"tunnel":"flooded"}"# }),
            json!({ "FCode": 42803.0 }),
            json!({ "FTYPE": "Underground Conduit" }),
        ];
        let bridges = [
            json!({ "tunnel": "F", "bridge": "T" }),
            json!({ "bridge": 1 }),
            json!({ "other_tags": r#""bridge"=>"viaduct","tunnel"=>"no""# }),
            json!({ "fcode": "42802" }),
        ];
        let ground = [
            json!({ "tunnel": "no", "bridge": 0, "fcode": 46006 }),
            json!({ "name": "tunnel", "bridge": "Old Bridge Road" }),
            json!({ "other_tags": r#""old:tunnel"=>"yes","note"=>"\"tunnel\"=>\"yes\"""# }),
        ];
        for (cases, expected) in [
            (&tunnels[..], Some(Structure::Tunnel)),
            (&bridges, Some(Structure::Bridge)),
            (&ground, None),
        ] {
            for case in cases {
                let attributes = case.as_object().unwrap();
                assert_eq!(of(attributes), expected, "{case}");
                assert!(!is_in_doubt(attributes), "{case}");
            }
        }
        assert!(is_in_doubt(json!({ "other_tags": r#""ref"=>"A","tunn"# }).as_object().unwrap()));
    }
}
