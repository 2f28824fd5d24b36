//! GeoJSON, GPX and KML.

use tguard::{Area, Dem, Options, Profile, ReadOptions, Site, solve};

pub const LINE: &str =
    r#"{"type":"LineString","coordinates":[[10,0,5],[10.001,0,0],[10.002,0,7]]}"#;
pub const GPX: &str = r#"<?xml version="1.0" encoding="ISO-8859-1"?><gpx xmlns:x="y"><trk><name>A &amp; B</name><x:colour/>
<trkseg><trkpt lat="0" lon="10"><ele> 5 </ele><time>noon</time></trkpt><trkpt lat="0" lon="10.001"><ele>0</ele></trkpt>
<trkpt lat=" 0" lon="10.002"><ele>7</ele></trkpt></trkseg></trk></gpx>"#;
pub const KML: &str = r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Style><LineStyle><width>wide</width></LineStyle></Style>
<Folder><Placemark><name>A</name><LineString><coordinates>10,0,5 10.001, 0, 0
10.002,0,7</coordinates></LineString></Placemark></Folder></Document></kml>"#;

fn parse(text: &str) -> Vec<tguard::Result<Profile>> {
    Profile::parse_all(text.as_bytes(), &ReadOptions::new())
        .unwrap_or_else(|error| vec![Err(error)])
}

fn feature(id: &str, geometry: &str) -> String {
    format!(r#"{{"type":"Feature","id":{id},"properties":null,"geometry":{geometry}}}"#)
}

fn collection(features: &[String]) -> String {
    format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))
}

#[test]
fn wrappings_of_one_line() {
    let point = r#"{"type":"Point","coordinates":[1,2]}"#;
    for text in [
        LINE.into(),
        format!("\x1e{}\n", feature("1", LINE)),
        format!("[{}]", feature("1", LINE)),
        collection(&[feature("1", "null"), feature("2", point), feature("3", LINE)]),
        format!(r#"{{"type":"GeometryCollection","geometries":[{point},{LINE}]}}"#),
        r#"{"type":"MultiLineString","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::4326"}},"coordinates":[[[10,0,5,99],[10,0,5,99],[10.001,0,0,98],[10.002,0,7,null]]]}"#.into(),
        r#"{"type":"LineString","crs":{"type":"EPSG","properties":{"code":3857}},"coordinates":[[0,0,5],[111.3195,0,0],[222.639,0,7]]}"#.into(),
        GPX.into(),
        GPX.replace("<trkseg>", "").replace("</trkseg>", "").replace("trk", "rte"),
        KML.into(),
        "<kml><Placemark><gx:Track><when>1</when><gx:coord>10 0 5</gx:coord><gx:coord>10.001 0 0</gx:coord><gx:coord>10.002 0 7</gx:coord></gx:Track></Placemark></kml>".into(),
    ] {
        let [Ok(profile)] = &parse(&text)[..] else { panic!("{text}: {:?}", parse(&text)) };
        assert_eq!(profile.elevations(), [5.0, 0.0, 7.0], "{text}");
        assert!((profile.distances()[2] - 222.639).abs() < 1e-3, "{text}");
    }
    assert_eq!(parse(GPX)[0].as_ref().unwrap().id(), Some("A & B"));
}

#[test]
fn parts_stay_apart_and_one_bad_line_loses_no_other() {
    let parts = r#"{"type":"MultiLineString","coordinates":[[[0,0,1],[0,1,2]],[[0,1,2],[0,2,3]]]}"#;
    let bad = [
        r#"{"type":"LineString","coordinates":[[0,0,1]]}"#,
        r#"{"type":"LineString","coordinates":"?"}"#,
    ];
    let profiles = parse(&collection(&[
        feature("7", parts),
        feature("8", bad[0]),
        feature("9", bad[1]),
        feature("8", LINE),
    ]));
    let ids: Vec<_> = profiles
        .iter()
        .map(|p| p.as_ref().map(|p| p.id().unwrap()).map_err(|e| e.line().unwrap()))
        .collect();
    assert_eq!(ids, [Ok("7.1"), Ok("7.2"), Err("8"), Err("9"), Ok("8#5")]);
    assert!(
        Profile::parse(parts.as_bytes(), &ReadOptions::new())
            .unwrap_err()
            .to_string()
            .contains("2 lines")
    );
}

#[test]
fn refusals() {
    for (text, words) in [
        (r#"{"type":"LineString","coordinates":[[500000,4000000,1],[500010,4000000,2]]}"#, "--crs"),
        (r#"{"type":"LineString","coordinates":[[0,1],[5,2]]}"#, "--as-profile"),
        ("{\"type\":\"LineString\",\n\"coordinates\":[[0,1,", "line 2"),
        (r#"{"type":"Point","coordinates":[0,1]}"#, "no line"),
        (&GPX.replace(">7<", ">high<"), "line 3"),
        (&GPX[..200], "line 2"),
        (&KML.replace(",5", ",0").replace(",7", ",0"), "no heights"),
        ("PK\x03\x04", "archive is damaged"),
    ] {
        let message = parse(text).remove(0).expect_err(text).to_string();
        assert!(message.contains(words), "{text:?} gave {message:?}");
    }
    let flat = br#"{"type":"LineString","coordinates":[[0,1],[500,2]]}"#;
    assert_eq!(
        Profile::parse(flat, ReadOptions::new().as_profile(true)).unwrap().distances(),
        [0.0, 500.0]
    );
}

#[test]
fn spellings_of_well_known_text() {
    for text in [
        "WKT\n\"LINESTRING Z (10 0 5,10.001 0 0,10.002 0 7)\"",
        "name;geometry\nA;LineStringZM(10 0 5 1, 10.001 0 0 2, 10.002 0 7 3)",
        "id\tgeom\n1\t\n2\tSRID=3857;MULTILINESTRING((0 0 5,111.3195 0 0,222.639 0 7),EMPTY)",
        "a|b\nPoint (north)|GEOMETRYCOLLECTION(POINT EMPTY,CIRCULARSTRING(10 0 5,10.001 0 0,10.002 0 7))",
    ] {
        let [Ok(profile)] = &parse(text)[..] else { panic!("{text}: {:?}", parse(text)) };
        assert_eq!(profile.elevations(), [5.0, 0.0, 7.0], "{text}");
        assert!((profile.distances()[2] - 222.639).abs() < 1e-3, "{text}");
    }
    let export = "WKT,distance,elevation\nPOINT (1 2),0,5\nPOINT (3 4),10,6\n";
    assert_eq!(parse(export).remove(0).unwrap().distances(), [0.0, 10.0]);
    let nested = format!("WKT\n{}POINT(1 2)", "GEOMETRYCOLLECTION(".repeat(100_000));
    let nested = nested + &")".repeat(100_000);
    for (text, words) in [
        ("WKT\n\"LINESTRING M (10 0 5,11 0 6)\"", "no heights"),
        ("WKT,name\nLINESTRING (10 0 5,11 0 6),A", "quote it"),
        ("WKT\n\"CIRCULARSTRING (0 0,1 1)\"", "even number"),
        ("WKT\n\"CIRCULARSTRING (0 0,1e20 0,0 0)\"", "at most 20000000 vertices"),
        (&nested, "nested at most"),
    ] {
        let message = parse(text).remove(0).expect_err(words).to_string();
        assert!(message.contains(words), "{message:?} lacks {words:?}");
    }
}

#[test]
fn bent_closed_and_retraced_lines_are_warned_of() {
    let bends = |x: &[f64], y: &[f64]| {
        let profile = Profile::from_line(
            x,
            y,
            Some(&vec![0.0; x.len()]),
            ReadOptions::new().crs("EPSG:32632").unwrap(),
        );
        profile.unwrap().warnings().iter().any(|text| text.contains("bends"))
    };
    assert!(!bends(&[0.0, 500.0, 1000.0], &[0.0, 2.0, 0.0]));
    assert!(bends(&[0.0, 500.0, 1000.0], &[0.0, 60.0, 0.0]));
    assert!(bends(&[0.0, 500.0, 0.0], &[0.0; 3]));
    assert!(bends(&[0.0, 600.0, 400.0, 1000.0], &[0.0; 4]));
}

#[test]
fn map_points_and_polygons_in_another_crs() {
    let profile = parse(LINE).remove(0).unwrap();
    let site = |y: f64| vec![Site::at_point(1_113_194.908 + 50.0, y, Some("EPSG:3857")).unwrap()];
    let guard = solve(&profile, Options::new().sites(site(10.0))).unwrap().guards.remove(0);
    assert!((guard.distance - 50.0).abs() < 1e-3 && guard.y == Some(0.0));
    assert!(
        solve(&profile, Options::new().sites(site(100.0)))
            .unwrap_err()
            .to_string()
            .contains("off the profile")
    );

    // A hole from 10.0004 to 10.0006 is the only ground left to stand on.
    let rings = "[[[9,-1],[11,-1],[11,1],[9,1],[9,-1]],[[10.0004,-0.1],[10.0006,-0.1],[10.0006,0.1],[10.0004,0.1],[10.0004,-0.1]]]";
    let area = Area::parse(
        format!(r#"{{"type":"Polygon","coordinates":{rings}}}"#).as_bytes(),
        &ReadOptions::new(),
    )
    .unwrap();
    let guard = solve(&profile, Options::new().forbid_area(area.clone())).unwrap().guards.remove(0);
    assert!((10.0004..=10.0006).contains(&guard.x.unwrap()));
    let unseen = tguard::verify(&profile, &[], Options::new().ignore_area(area)).unwrap().unseen;
    assert!(
        unseen.len() == 1
            && (unseen[0][0] - 44.528).abs() < 1e-3
            && (unseen[0][1] - 66.792).abs() < 1e-3
    );
}

#[test]
fn a_height_that_cannot_be_ground_is_a_void_or_a_warning() {
    let cut = |height: f64, crs: &str| {
        let heights = vec![100.0, 101.0, height, 103.0, 104.0];
        let model = Dem::from_grid(heights, 5, 1, [0.0, 1.0, 0.0, 0.5, 0.0, -1.0], Some(crs), None);
        let mut options = ReadOptions::new();
        options.dem(model.unwrap()).distance_unit(tguard::Unit::Metre);
        let profile = Profile::from_line(&[0.5, 4.5], &[0.0; 2], None, &options).unwrap();
        (profile.elevations()[2].is_nan(), !profile.warnings().is_empty())
    };
    let (earth, mars) = ("EPSG:3857", "+proj=eqc +R=3396190");
    for marker in [9999.0, 32767.0, 999_999.0, -9_999_999.0] {
        assert_eq!(cut(marker, earth), (true, true), "{marker}");
    }
    assert_eq!([cut(12345.0, earth), cut(-20000.0, earth)], [(false, true); 2]);
    assert_eq!([cut(9999.0, mars), cut(8848.0, earth), cut(-10900.0, earth)], [(false, false); 3]);
}
