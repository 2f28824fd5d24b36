//! Tables as people save them: the same profile, or a message that names the cause.

use tguard::{DecimalMark, Options, Profile, ReadOptions, Site, Unit, verify};

const DISTANCES: [f64; 4] = [0.0, 500.0, 1250.5, 2000.0];
const ELEVATIONS: [f64; 4] = [310.5, -2.0, 1200.0, 0.0];
const CLEAN: &str = "distance,elevation\n0,310.5\n500,-2\n1250.5,1200\n2000,0\n";

fn parse(text: &str) -> tguard::Result<Profile> {
    Profile::parse(text.as_bytes(), &ReadOptions::new())
}

#[track_caller]
fn assert_clean(profile: tguard::Result<Profile>, what: &str) {
    let profile = profile.unwrap_or_else(|error| panic!("{what:?}: {error}"));
    assert_eq!(
        (profile.distances(), profile.elevations()),
        (&DISTANCES[..], &ELEVATIONS[..]),
        "{what:?}"
    );
}

#[test]
fn spellings_of_one_profile() {
    for text in [
        CLEAN,
        "0,310.5\r500,-2\r1250.5,1200\r2000,0",
        "```\nd,z\n-,a.s.l.\n０,310.5\n500,-2\n1250.5,1200\n2000,0\n```\n",
        "4\n0 310.5\n500 -2\n1.2505e3 1.2E+03\n2000 0\n",
        "sep=;\r\nEntfernung [m];Höhe [m]\r\n0;310,5\r\n500;-2\r\n1.250,5;1.200\r\n2.000;0\r\n;\r\n",
        "\"Distance (m)\",\"Elevation (m)\"\n\"0\",\"310.5\"\n\n\"500\",\"\u{2212}2\"\n\"1,250.5\",\"1,200\"\n\"2,000\",\"0\"\n",
        "d,z\n0,\"310,5\"\n500,-2\n\"1 250,5\",\"1\u{a0}200\"\n2'000,0\n",
        "Survey 12, 2024, sheet 3\n\n# a comment\nZONE|Z|Chainage|\nA|310.5|0|\n# another\nA|-2|500|\nB|1200|1250.5|\nB|0|2000|\nTotal|1508.5||\n",
        "# distance (km)  elevation\n  0   310.5\n  .5  -2\n  1.2505\t1200\n  +2.  0\n4 points\n",
        "dist\theight\nkm\tm\n0\t310,5\n0,5\t-2\n1,2505\t1200\n2\t0\n",
        "distance_km, elev_m\n2, 0\n1.2505, 1200\n1.2505, 1200\n0.5, -2\n0, 310.5\n",
        "x,y\n0 m,310.5 m\n500 m,-2 m\n1250.5 m,1200 m\n2000 m,0 m\n",
        ",Distance,Elevation,Mast height\n0,0,310.5,9\n1,500,-2,9\n2,1250.5,1200,9\n3,2000,0,9\n",
        "| distance | elevation |\n|---|---|\n| 0 | 310.5 |\n| 500 | -2 |\n| 1250.5 | 1200 |\n| 2000 | 0 |\n",
        "0\t100\t7\t310.5\n500\t400\t407\t-2\n1250.5\t850.3\t1007.4\t1200\n2000\t1300\t1607\t0\n",
        "100 7 0 310.5\n400 407 500 -2\n850.3 1007.4 1250.5 1200\n1300 1607 2000 0\n",
        "Path\nLength:,2\nDistance from start,Gnd hgt,Code\n[km],[m],(1 2)\n{Begin of Profile}\nNumber of Points:,4\n0,310.5,3\n0.5,-2,3\n1.2505,1200,3\n2,0,3\n{End of Profile}\n95.3,60,7\n",
    ] {
        assert_clean(parse(text), text);
    }
}

#[test]
fn encodings() {
    let text = format!("Gelände\n{CLEAN}").replace("elevation", "Höhe");
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let all: [Vec<u8>; 6] = [
        format!("\u{feff}{text}\x1a").into(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).collect(),
    ];
    all.iter().for_each(|bytes| assert_clean(Profile::parse(bytes, &ReadOptions::new()), &text));
}

#[test]
fn refusals_name_the_place_and_the_remedy() {
    for (text, words) in [
        ("", "empty"),
        ("distance,elevation\n", "at least two points"),
        ("distance,elevation\n0,1\n", "line 2: a profile needs at least two"),
        ("d,z\n0,5\n10,6\n30,4\n20,7\n40,5\n", "line 5: the distance falls from 30 to 20"),
        ("d,z\n0,5\nnan,6\n9,4\n", "line 3: the distance \"nan\""),
        ("d,z\n0,5\n1,inf\n9,4\n", "line 3"),
        ("d,z\n0,5\n1,1e999\n9,4\n", "line 3"),
        ("d,z\n\n0,5\n1,O\n9,4\n", "line 4: the elevation \"O\""),
        ("d,z\n0,5\n1,3\nabc,4\n", "line 4"),
        ("d,z\n0,5\n1,3\n2,high\n", "line 4"),
        ("0,high\n1,3\n2,4\n", "line 1"),
        ("d,z\n#DIV/0!,5\n1,3\n2,4\n", "line 2"),
        ("d,z\n0,5\n#N/A,3\n2,4\n", "line 3"),
        ("d,z\n0,5\n1,3\n2\n", "line 4"),
        ("d,z\n0,5\n1,3,5\n2,4\n", "line 3: there are 3 cells"),
        ("d,z\n0,\"5\n1,3\n2,4\n", "line 2: a quote"),
        ("d;z\n0;1,234\n5;7\n", "--decimal-mark"),
        ("d;z\n0;990\n5;1.010\n", "--decimal-mark"),
        ("d;z\n0;1,5\n5;7.5\n", "line 3"),
        ("5\n0 0\n1 1\n", "line 1: it promises 5"),
        ("1,2,3\n4,5,6\n", "--column"),
        ("distance,elevation,altitude\n0,1,2\n1,2,3\n", "--column elevation"),
        ("x,y,z\n500000,4000000,1\n500010,4000000,2\n", "--crs"),
        ("lon,lat,z\n9,46,1\n9,96,2\n", "line 3"),
        ("d,z\n0,0\n5,0\n5,9\n5,0\n9,0\n", "line 5: the ground goes both up and down"),
        ("d,z\n0,1\n1,\n2,1\n", "line 3"),
    ] {
        let message = parse(text).map(drop).expect_err(text).to_string();
        assert!(message.contains(words), "{text:?} gave {message:?}");
    }
}

#[test]
fn options_settle_what_is_open() {
    let mut options = ReadOptions::new();
    options.decimal_mark(DecimalMark::Comma).distance_unit(Unit::Kilometre);
    options.column("distance", "3").unwrap().column("elevation", "second").unwrap();
    let text = "first;second;third\n9;310,5;0\n9;-2;0,5\n9;1.200;1,2505\n9;0;2\n";
    assert_clean(Profile::parse(text.as_bytes(), &options), text);
}

#[test]
fn units_are_converted_and_echoed() {
    let profile = parse("Distance [mi],Elevation (ft),clutter\n0,1000,10\n1,0,\n").unwrap();
    assert_eq!((profile.distances()[1], profile.elevations()[0]), (1609.344, 304.8));
    assert_eq!(profile.clutter(), Some(&[3.048, 0.0][..]));
    assert!(
        ["from mi", "from ft"]
            .iter()
            .all(|unit| profile.warnings().iter().any(|text| text.contains(unit)))
    );
    let degrees = parse("Latitude,Longitude,Altitude\n0,10,1\n0,11,2\n").unwrap();
    assert!((degrees.distances()[1] - 111_319.49).abs() < 0.01);
}

#[test]
fn missing_values_are_unknown_unless_they_fit_the_ground() {
    for cell in ["", "NaN", "NA", "*", "#N/A", "-9999", "-32768", "-3.4028235e38"] {
        let profile = parse(&format!("d,z\n0,0\n1,5\n2,{cell}\n3,5\n4,0\n")).unwrap();
        assert_eq!(profile.unknown(), [[1.0, 3.0]], "{cell}");
        assert_eq!(
            tguard::solve(&profile, Options::new().observer_height(99.0).unwrap()).unwrap().count,
            2
        );
    }
    assert!(parse("d,z\n0,-9000\n1,-9700\n2,-9999\n3,-9500\n").unwrap().unknown().is_empty());
    assert!(
        Profile::parse(b"0,0\n1,-9999\n2,0", ReadOptions::new().nodata(f64::NAN))
            .unwrap()
            .unknown()
            .is_empty()
    );
}

/// What `Site` says of itself, since it has no getters.
fn sites(text: &str) -> Vec<String> {
    let sites = Site::parse_all(text.as_bytes(), &ReadOptions::new());
    sites
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .iter()
        .map(|s| format!("{s:?}"))
        .collect()
}

/// The same attributes as a table, and as GeoJSON.
fn spellings(names: &str, cells: &str) -> [String; 2] {
    let pairs = names.split(';').zip(cells.split(';'));
    let properties: serde_json::Map<_, _> = pairs.map(|(n, c)| (n.into(), c.into())).collect();
    let point = serde_json::json!({ "type": "Point", "coordinates": [1, 2] });
    let feature =
        serde_json::json!({ "type": "Feature", "properties": properties, "geometry": point });
    [format!("x;y;{names}\n1;2;{cells}\n"), feature.to_string()]
}

#[test]
fn a_point_has_its_own_sight() {
    let sight = "height: Some(10.0), range: Some(450.0), sector: Some([300.0, 60.0]), target_height: Some(2.0)";
    for (names, cells, expected) in [
        ("OFFSETA;OFFSETB;RADIUS2;AZIMUTH1;AZIMUTH2", "10;2;-450;300;60", sight),
        ("observ_hgt;target_hgt;radius;azim_1;azim_2", "10;2;450;300;60", sight),
        ("height;target_height;range (km);sector", "10;2;0.45;300 to 60", sight),
        ("height;target_hei;range;sector_fro;sector_to", "10;2;450 m;-60;60", sight),
        ("AZIMUTH1;AZIMUTH2;VERT1;VERT2;RADIUS1", "0;360;90;-90;0", "warnings: []"),
        ("AZIMUTH2", "90", "sector: Some([0.0, 90.0])"),
        ("target_hgt", "2", " height: None"),
        ("VERT1", "10", "VERT1\\\" is not honoured"),
        ("radius_in", "50", "radius_in\\\" is not honoured"),
        ("sector", "North", "does not hold two bearings"),
        ("RADIUS2", "0", "a range of 0"),
        ("weight", "3", "cost: Some(3.0)"),
        ("weight;cost", "3;5", "weight: Some(3.0)"),
        ("weight;cost", "3;5", "cost: Some(5.0)"),
        ("height", "100'", " height: Some(30.48)"),
        ("height", "65'6\"", " height: Some(19.964"),
        ("height", "65 ft 6 in", " height: Some(19.964"),
        ("height (ft)", "65\u{2032} 6\u{2033}", " height: Some(19.964"),
    ] {
        for text in spellings(names, cells) {
            let site = sites(&text).remove(0);
            assert!(site.contains(expected), "{text} gave {site}");
        }
    }
    let mixed = sites("x,y,height\n1,2,30\n3,4,100'\n");
    assert!(mixed[0].contains(" height: Some(30.0)") && mixed[1].contains(" height: Some(30.48)"));
    let typed = br#"{"type":"Feature","properties":{"height":1.125,"station":"North"},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    let typed = Site::parse_all(typed, ReadOptions::new().decimal_mark(DecimalMark::Comma));
    assert!(format!("{typed:?}").contains(" height: Some(1.125)"), "{typed:?}");
    assert!(sites("range\n500\n")[0].contains("distance: Some(500.0)"));
}

#[test]
fn numbers_of_points_are_no_distances() {
    for (text, is_distance) in [
        ("Station,lat,lon\n1,46,11.02\n2,46,11.06\n", false),
        ("Station,lat,lon\n1,46,11.02\n", false),
        ("Position,x,y\n101,500000,7\n107,503000,7\n", false),
        ("Station,x,y\nA1,500000,7\nB7,503000,7\n", false),
        ("Station,x,y\n100,500000,7\n3100,503000,7\n", true),
        ("Station,x,y\n1,500000,7\n2,500001,7\n", true),
        ("distance,x,y\n1,500000,7\n2,503000,7\n", true),
        ("Station (km),x,y\n1,500000,7\n2,501000,7\n", true),
    ] {
        let site = sites(text).remove(0);
        assert_eq!(site.contains("distance: Some"), is_distance, "{text}");
        assert_eq!(site.contains("id: Some"), !is_distance, "{text}");
    }
    let road = parse("lon,lat,ele\n11,46,900\n11.02,46,980\n").unwrap();
    for (distance, disagrees) in [(5, true), (775, false)] {
        let text = format!("distance,lat,lon\n{distance},46,11.01\n");
        let guards = Site::parse_all(text.as_bytes(), &ReadOptions::new()).unwrap();
        let checked = verify(&road, &guards, &Options::new()).unwrap();
        assert_eq!(checked.warnings().concat().contains("its coordinates"), disagrees);
    }
    let line = b"Station,x,y,z\n1,0,0,5\n2,300,400,6\n3,600,800,7\n";
    let profile = Profile::parse(line, ReadOptions::new().distance_unit(Unit::Metre)).unwrap();
    assert_eq!(profile.distances(), [0.0, 500.0, 1000.0]);
}

#[test]
fn site_tables() {
    let profile = parse(CLEAN).unwrap();
    let read = |text: &str| {
        let sites = Site::parse_all(text.as_bytes(), &ReadOptions::new())?;
        let guards = verify(&profile, &sites, &Options::new())?.guards;
        tguard::Result::Ok(
            guards
                .into_iter()
                .map(|g| (g.point.distance, g.point.id, g.point.height))
                .collect::<Vec<_>>(),
        )
    };
    for text in [
        "500\n1250.5",
        "distance\n500\n1250.5\n",
        "Distance (km);Note\n0,5;a\n1,2505;b\n",
        "distance_exact\n1000/2\n2501/2",
    ] {
        assert_eq!(read(text).unwrap(), [(500.0, None, None), (1250.5, None, None)], "{text}");
    }
    let legacy =
        Site::parse_all(b"id,distance,cost\nCaf\xe9,5,$3\nTotal,5,$3\n", &ReadOptions::new())
            .unwrap();
    let checked = verify(&profile, &legacy, &Options::new()).unwrap();
    assert!(checked.guards.len() == 1 && checked.guards[0].point.cost == Some(3.0));
    assert!(
        ["Windows-1252", "footer"].iter().all(|word| checked.warnings().concat().contains(word))
    );
    let named = [(500.0, Some("#1".into()), Some(3.048)), (0.0, Some("a, b".into()), None)];
    assert_eq!(read("Name,Distance,Height (ft)\n#1,500,10\n\"a, b\",0,\n").unwrap(), named);
    for (text, words) in [
        ("distance,cost\n5,1\n6,-1\n", "line 3: the cost"),
        ("id,distance\nfar,2001\n", "\"far\" (line 2): distance 2001 is off the profile"),
        ("x,y\n1,2\n", "no coordinates"),
        ("1,2\n3,4\n", "header"),
        ("distance (furlong)\n1\n", "unit"),
        ("distance,distance_exact\n700,500\n", "disagrees"),
    ] {
        let message = read(text).expect_err(text).to_string();
        assert!(message.contains(words), "{text:?} gave {message:?}");
    }
}
