//! What is written can be read again, and users' text stays text.

use tguard::{Format, Options, Profile, ReadOptions, Report, Site, solve, verify};

const READABLE: [Format; 4] = [Format::Text, Format::Json, Format::GeoJson, Format::Csv];
const NASTY: &str = "=1+1, \"</text><script>\u{1b}[2J\n, id ä";

/// Only the point at 100/3 sees all of this pit: it is where the lines of both bulging walls meet.
fn knife_edge() -> Profile {
    let (x, y) = ([0, 20, 23, 25, 45, 48, 50, 60], [100, 40, 25, 0, 0, 35, 50, 80]);
    Profile::new(x.map(f64::from).into(), y.map(f64::from).into()).unwrap()
}

#[test]
fn rounding_opens_no_false_gap() {
    let (profile, options) = (knife_edge(), Options::new());
    let solution = solve(&profile, &options).unwrap();
    assert_eq!((solution.count, &solution.guards[0].distance_exact[..]), (1, "100/3"));
    assert!(
        !verify(&profile, &[Site::at(solution.guards[0].distance).unwrap()], &options)
            .unwrap()
            .complete
    );
    for format in READABLE {
        let text = Report::from(solution.clone()).render(format).unwrap();
        let guards = Site::parse_all(text.as_bytes(), &ReadOptions::new()).unwrap();
        assert!(verify(&profile, &guards, &options).unwrap().complete, "{text}");
    }
}

#[test]
fn names_heights_and_existing_observers_come_back() {
    let (profile, mut options) = (knife_edge().with_id(NASTY), Options::new());
    options.sites(vec![Site::at(30.0).unwrap().with_id(NASTY).with_height(90.5).unwrap()]);
    options.existing(vec![Site::at(60.0).unwrap().with_id("'old")]);
    let report = Report::from(solve(&profile, &options).unwrap());
    for format in READABLE {
        let text = report.render(format).unwrap();
        let guards = verify(
            &profile,
            &Site::parse_all(text.as_bytes(), &ReadOptions::new()).unwrap(),
            &Options::new(),
        );
        let facts: Vec<_> = guards
            .unwrap()
            .guards
            .into_iter()
            .map(|g| (g.point.id.unwrap(), g.point.height, g.existing))
            .collect();
        assert_eq!(
            facts,
            [(NASTY.into(), Some(90.5), false), ("'old".into(), None, true)],
            "{text}"
        );
    }
    let [svg, csv, text] =
        [Format::Svg, Format::Csv, Format::Text].map(|format| report.render(format).unwrap());
    assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script") && !svg.contains('\u{1b}'));
    assert!(csv.contains("\"'=1+1") && !csv.contains("\"=") && !text.contains('\u{1b}'));
}

/// These files were written by the first release. They must open in every later one.
#[test]
fn results_of_format_1_open() {
    let path = |name: &str| format!("{}/tests/formats/1/{name}", env!("CARGO_MANIFEST_DIR"));
    let profile = Profile::read(path("profile.json"), &ReadOptions::new()).unwrap();
    for name in ["solution.txt", "solution.json", "solution.geojson", "solution.csv"] {
        let guards = Site::read_all(path(name), &ReadOptions::new()).unwrap();
        let checked = verify(&profile, &guards, &Options::new()).unwrap();
        assert!(checked.complete && checked.guards.len() == 3, "{name}");
    }
    for name in ["solution.json", "verification.json", "discretization.json"] {
        let stored = std::fs::read_to_string(path(name)).unwrap();
        let again = Report::from_json(&profile, &stored).unwrap().render(Format::Json).unwrap();
        let [stored, again] =
            [stored, again].map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
        assert!(
            stored
                .as_object()
                .unwrap()
                .iter()
                .all(|(key, value)| key == "format_version" || again[key] == *value),
            "{name}"
        );
    }
}

#[test]
fn a_later_format_and_a_shortened_list_are_refused() {
    let profile = crate::cases::walk(1, 300, 9);
    let solution = solve(&profile, &Options::new()).unwrap();
    let render = |format| Report::from(solution.clone()).render(format).unwrap();
    for (text, words) in [
        (
            render(Format::Json).replace("\"format_version\":1", "\"format_version\":99"),
            "version 99",
        ),
        (render(Format::Csv).replace(",1,1\n", ",99,1\n"), "version 99"),
        (render(Format::Summary), "does not list every guard"),
    ] {
        assert!(
            Site::parse_all(text.as_bytes(), &ReadOptions::new())
                .unwrap_err()
                .to_string()
                .contains(words)
        );
    }
}
