//! What a column's name says: its role and its unit.

use crate::earth::Unit;

/// For each role, its names from the surest to the least sure. A name that ends in `*` also matches
/// as one word among several.
pub(super) type Vocabulary = [(&'static str, &'static [&'static str])];

const DISTANCE: &[&str] = &[
    "distance*|dist*|chainage*|entfernung*|distanz*|distancia*|distância*|distanza*|afstand*|avstand*|odległość*|расстояние*|距離|距离",
    "d|s|station|stationing|abstand*|strecke*|weg|pk|range|length|offset|position|km|along*",
];
const X: &[&str] = &[
    "x|easting*|east|rechtswert|ostwert|x coord|x coordinate|xcoord|point x|utm x|lon|long|lng|longitude*|längengrad|longitud",
];
const Y: &[&str] = &[
    "y|northing*|north|hochwert|nordwert|y coord|y coordinate|ycoord|point y|utm y|lat|latitude*|breitengrad|latitud",
];

pub(super) const PROFILE: &Vocabulary = &[
    ("distance", DISTANCE),
    ("x", X),
    ("y", Y),
    ("clutter", &["clutter|clutter height"]),
    (
        "elevation",
        &[
            "elevation|elev|ele|z|altitude|alt|höhe|hoehe|hohe|geländehöhe|elevación|elevacion|élévation|altitud|altitudine|cota|quota|hoogte|høyde|wysokość|высота|標高|高程",
            "elevation*|elev*|altitude*|ground height|terrain height|ground level|gnd hgt*|ground|terrain|point z|höhe*",
            "height|h|hgt|altura|hauteur|level|dem|dtm|value|rastervalu|sample 1|rvalue 1|band 1|grid code|height above*|height asl|height amsl",
        ],
    ),
];

/// A shapefile cuts the names in a result to ten letters.
pub(super) const SITES: &Vocabulary = &[
    ("exact", &["distance exact|distance e"]),
    ("distance", DISTANCE),
    ("x", X),
    ("y", Y),
    ("id", &["id", "name|site|site id|site name|label|target|tower|nom|nombre|bezeichnung", "fid"]),
    ("cost", &["cost*|costs*|price*|kosten*|preis*|coût*|costo*|coste*"]),
    (
        "height",
        &[
            "height|mast|mast height|tower height|observer height|antenna height|masthöhe|höhe|h",
            "agl*|offseta|observ hgt|obs height|obs hgt|observer hgt|mast hgt|tower hgt|ant height|ant hgt|hgt|height above ground*|structure height|pole height|camera height|turmhöhe|antennenhöhe|hauteur|altura",
        ],
    ),
    ("range", &["range|radius2|max range", "radius"]),
    ("sector_from", &["sector from|sector fro|azimuth1|azimuth 1|azim 1"]),
    ("sector_to", &["sector to|azimuth2|azimuth 2|azim 2"]),
    ("sector", &["sector"]),
    ("target_height", &["target height|target hei", "offsetb|target hgt"]),
    ("weight", &["weight"]),
    ("line", &["line"]),
    ("kind", &["kind"]),
    ("version", &["format version|format ver"]),
];

pub(super) struct Name {
    /// In lower case, with single spaces between its words, and without its unit.
    pub words: String,
    pub unit: Option<Unit>,
    /// Text in brackets that is not a known unit.
    pub remark: Option<String>,
}

pub(super) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, c) in std::iter::once(' ').chain(text.chars()).zip(text.chars()) {
        if before.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    // Some systems write an umlaut as a letter and a mark.
    let lower = spaced.to_lowercase().replace("o\u{308}", "ö").replace("a\u{308}", "ä");
    lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

impl Name {
    pub fn new(cell: &str) -> Self {
        let cell: String = cell.chars().take(200).collect();
        let (name, bracket) = cell.split_once(['(', '[', '（', '［', '【']).unwrap_or((&cell, ""));
        let mut name = words(name);
        let inside = words(bracket);
        let mut unit = Unit::spelled(&inside.join(" "))
            .or_else(|| inside.iter().find_map(|word| Unit::spelled(word)));
        let remark = (unit.is_none() && !inside.is_empty()).then(|| inside.join(" "));
        if let Some(at) =
            (1..name.len()).find(|&at| unit.is_none() && Unit::spelled(&name[at]).is_some())
        {
            unit = Unit::spelled(&name[at - 1..=at].join(" ")).or(Unit::spelled(&name[at]));
            name.truncate(
                at - usize::from(at > 1 && ["in", "us"].contains(&name[at - 1].as_str())),
            );
        }
        let words = name.join(" ");
        Self { unit: unit.or_else(|| Unit::spelled(&words)), words, remark }
    }

    /// Its role, and how sure that is: 0 is surest.
    pub fn role(&self, vocabulary: &Vocabulary) -> Option<(&'static str, usize)> {
        let rank = |name: &str| match name.strip_suffix('*') {
            _ if name.trim_end_matches('*') == self.words => Some(0),
            Some(part) => format!(" {} ", self.words).contains(&format!(" {part} ")).then_some(1),
            None => None,
        };
        let ranks = vocabulary.iter().flat_map(|&(role, levels)| {
            levels.iter().enumerate().filter_map(move |(level, names)| {
                Some((role, 2 * level + names.split('|').filter_map(rank).min()?))
            })
        });
        ranks.min_by_key(|&(_, rank)| rank)
    }

    /// Whether it holds one of `wanted` as a word.
    pub fn has(&self, wanted: &[&str]) -> bool {
        self.words.split(' ').any(|word| wanted.contains(&word))
    }

    /// Whether it sounds like the height of a mast, and not of the ground or of a unit.
    pub fn may_be_mast(&self) -> bool {
        self.has(&["height", "hgt", "ht", "mast"])
            && !self.has(&["ground", "terrain", "unit", "asl", "amsl"])
    }

    pub fn is_ground_cover(&self) -> bool {
        let cover = [
            "cover",
            "canopy",
            "tree",
            "trees",
            "vegetation",
            "building",
            "buildings",
            "clutter",
            "obstacle",
        ];
        self.words == "chm"
            || (self.has(&cover) && (self.unit.is_some() || self.has(&["height", "hgt", "ht"])))
    }

    pub fn is_longitude(&self) -> bool {
        self.words.contains("lon") || self.words == "lng" || self.words == "längengrad"
    }
}
