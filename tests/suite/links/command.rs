//! `tguard link` on the example model: its inputs, its formats and its exit statuses.

use serde_json::Value;
use std::process::Command;
use tempfile::TempDir;

const ENDS: &str = "--from=-84.12,36.42 --to=-84.38,36.19 --crs EPSG:4326";
const RADIO: &str = "--dem MODEL --observer-height 10 --frequency 868MHz";
const TOWNS: &str = "id,lon,lat,height\n=A<b>,-84.15,36.40,\nB,-84.22,36.30,25\nC,-84.30,36.38,\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("towns.csv", TOWNS);
        folder.write("hill.csv", "distance,elevation\n0,0\n1000,50\n2000,0\n");
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    /// All that the command prints. It must end with `status`.
    fn run(&self, arguments: &str, status: i32) -> String {
        let model = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/jacksboro.tif");
        let words = arguments.split(' ').map(|word| if word == "MODEL" { model } else { word });
        let mut command = Command::new(env!("CARGO_BIN_EXE_tguard"));
        let output = command.current_dir(&self.0).args(words).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}\n{printed}");
        printed
    }

    fn link(&self, arguments: &str) -> Value {
        let printed = self.run(&format!("link {arguments} --format json"), 0);
        serde_json::from_str(printed.lines().next().unwrap()).unwrap()
    }
}

fn spares(network: &Value) -> Vec<f64> {
    network["links"]
        .as_array()
        .unwrap()
        .iter()
        .map(|link| link["spare"].as_f64().unwrap())
        .collect()
}

#[test]
fn every_format_reads_back_as_its_relays() {
    let folder = Folder::new();
    let problems = [
        (format!("{ENDS} {RADIO} --corridor 300"), "json geojson gpkg csv kml gpx txt"),
        (format!("{ENDS} {RADIO} --sight profile"), "json geojson gpkg csv kml gpx txt"),
        (format!("towns.csv {RADIO}"), "json geojson gpkg csv kml gpx txt"),
        ("hill.csv --observer-height 5".into(), "json geojson gpkg csv txt"),
    ];
    for (problem, extensions) in problems {
        let solved = folder.link(&problem);
        assert!(solved["status"] == "optimal" && solved["count"] != 0, "{problem}");
        for extension in extensions.split(' ') {
            folder.run(&format!("link {problem} -o plan.{extension}"), 0);
            let checked = folder.link(&format!("{problem} --solution plan.{extension}"));
            assert_eq!(checked["count"], solved["count"], "{problem}: {extension}");
            for (again, spare) in spares(&checked).into_iter().zip(spares(&solved)) {
                assert!((again - spare).abs() < 2e-3, "{problem}: {extension}");
            }
        }
    }
}

#[test]
fn the_stations_of_a_stored_network_are_no_relays() {
    let folder = Folder::new();
    let ends =
        |height| format!("id,lon,lat,height\na,-84.12,36.42,{height}\nb,-84.38,36.19,{height}\n");
    folder.write("tall.csv", &ends(900));
    folder.write("short.csv", &ends(10));
    for extension in "json geojson gpkg csv kml gpx txt".split(' ') {
        folder.run(&format!("link tall.csv {RADIO} -o tall.out.{extension}"), 0);
        let checked =
            folder.run(&format!("link short.csv {RADIO} --solution tall.out.{extension}"), 1);
        assert!(checked.contains("with the 0 relays given"), "{extension}: {checked}");

        folder.run(&format!("link short.csv {RADIO} --corridor 1500 -o chain.{extension}"), 0);
        let again = folder.run(&format!("link chain.{extension} {RADIO}"), 0);
        assert!(again.contains("its own stations are not read"), "{extension}: {again}");
    }
    let plain =
        folder.run("link short.csv --dem MODEL --observer-height 10 --solution chain.gpkg", 0);
    assert!(plain.contains("placed for 868 MHz"), "{plain}");
}

#[test]
fn a_table_that_is_taken_for_a_line_gets_a_warning() {
    let folder = Folder::new();
    folder.write("bare.csv", "lon,lat,height\n-84.12,36.42,900\n-84.38,36.19,900\n");
    assert!(folder.run(&format!("link bare.csv {RADIO}"), 0).contains("add a column of ids"));
    assert!(!folder.run(&format!("link towns.csv {RADIO}"), 0).contains("add a column of ids"));
}

#[test]
fn a_stored_plan_gives_the_stations() {
    let folder = Folder::new();
    let route = format!("{ENDS} --dem MODEL --observer-height 30 --corridor 100 --max-range 9000");
    for name in ["plan.gpkg", "plan.json", "plan.kml"] {
        let plan = folder.run(&format!("solve {route} --solver greedy -o {name}"), 0);
        let network = folder.link(&format!("{name} --dem MODEL --observer-height 30"));
        assert!(network["stations"].as_array().unwrap().len() > 3, "{plan}");
        assert_eq!(network["complete"], true);
    }
    let lower = folder.run("link plan.json --dem MODEL --observer-height 29", 0);
    assert!(lower.contains("planned with masts of 30 m"));
}

#[test]
fn rules_of_place_move_the_relays() {
    let folder = Folder::new();
    let problem = format!("{ENDS} {RADIO} --corridor 800");
    let gentle = folder.link(&format!("{problem} --max-slope 4"));
    assert!(
        gentle["relays"]
            .as_array()
            .unwrap()
            .iter()
            .all(|relay| relay["slope"].as_f64() <= Some(4.0))
    );

    let free = folder.link(&problem);
    folder.write("free.json", &free.to_string());
    let [x, y] = ["x", "y"].map(|axis| free["relays"][0][axis].as_f64().unwrap());
    let ring = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
    let ring = ring.map(|[east, north]| [x + 0.002 * east, y + 0.002 * north]);
    folder.write("park.geojson", &format!(r#"{{"type":"Polygon","coordinates":[{ring:?}]}}"#));
    let printed =
        folder.run(&format!("link {problem} --forbid park.geojson --solution free.json"), 1);
    assert!(printed.contains("relay 3 stands on forbidden ground"));
    folder.run(&format!("link {problem} --forbid park.geojson -o moved.json"), 0);
    folder.run(&format!("link {problem} --forbid park.geojson --solution moved.json"), 0);
    let printed = folder.run(&format!("link {problem} --within park.geojson"), 1);
    assert!(printed.contains("no relays can join") && printed.contains("more allowed ground"));
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    for format in ["svg", "kml", "gpx"] {
        let printed = folder.run(&format!("link towns.csv {RADIO} --format {format}"), 0);
        assert!(printed.contains("=A&lt;b&gt;") && !printed.contains("<b>"), "{format}");
    }
    assert!(folder.run(&format!("link towns.csv {RADIO} --format csv"), 0).contains(",'=A<b>,"));
}

#[test]
fn bad_input_is_named() {
    let folder = Folder::new();
    folder.write("far.csv", "id,lon,lat\nA,-84.15,36.40\nB,36.3,-84.2\n");
    folder.write("one.csv", "id,lon,lat\nA,-84.15,36.40\n");
    folder.write("twice.csv", "id,lon,lat\nA,-84.15,36.40\nB,-84.15,36.40\n");
    for (arguments, words) in [
        ("hill.csv --frequency 868", "868MHz"),
        ("hill.csv --refraction 4/3", "--refraction 0.25"),
        ("hill.csv --refraction 1.33", "--refraction 0.25"),
        ("hill.csv --budget 2", "budget"),
        ("hill.csv --corridor 100", "--dem"),
        ("hill.csv --format kml", "KML needs longitudes"),
        ("hill.csv --format curve", "does not apply to links"),
        ("hill.csv -o hill.csv", "is an input"),
        ("far.csv", "--dem"),
        ("far.csv --dem MODEL", "station \"B\""),
        ("one.csv --dem MODEL", "at least two stations"),
        ("twice.csv --dem MODEL", "in one place"),
        ("towns.csv --dem MODEL --forbid 0:100", "give polygons"),
    ] {
        let printed = folder.run(&format!("link {arguments}"), 2);
        assert!(printed.contains(words), "{arguments}: {printed}");
    }
}
