//! The command: exit statuses, streams and files.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const PEAKS: &str = "distance,elevation\n0,0\n10,9\n20,0\n30,9\n40,0\n50,9\n60,0\n";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("peaks.csv", PEAKS), ("one.csv", "distance\n10\n")] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn tguard(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tguard"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

fn run(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

#[test]
fn statuses_and_messages() {
    let folder = folder();
    for (arguments, status, words) in [
        ("solve peaks.csv", 0, "2 guards, optimal"),
        ("solve peaks.csv --format json", 0, r#""status":"optimal","count":2,"lower_bound":2"#),
        ("solve peaks.csv --budget 1 --format curve", 0, "count,seen,seen_bound"),
        ("solve peaks.csv --redundancy 2", 0, "stand on vertices"),
        ("solve peaks.csv --sites one.csv", 1, "unseen from 30 m to 60 m"),
        ("solve peaks.csv --forbid -5:45", 1, "outside the forbidden ground"),
        (
            "verify peaks.csv --solution one.csv --format json",
            1,
            r#""complete":false,"share":0.5,"unseen":[[30.0,60.0]]"#,
        ),
        ("verify peaks.csv --solution one.csv --ignore 30:99", 0, "complete"),
        ("verify peaks.csv --solution one.csv --ignore 30:99 --forbid 5:15", 1, "forbidden ground"),
        ("discretize peaks.csv --export-model model.lp", 0, "candidates: 7, witnesses: 4"),
        ("profile peaks.csv --format json", 0, r#""distance":[0.0,10.0,"#),
        ("discretize peaks.csv --observer-height 1", 2, "--guards vertices"),
        ("solve peaks.csv --solver ptas --epsilon 0", 2, "epsilon"),
        ("solve peaks.csv --solver ptas --epsilon -1", 2, "epsilon"),
        ("solve peaks.csv --solver ptas --epsilon nan", 2, "epsilon"),
        ("solve peaks.csv --epsilon 0.1", 2, "--solver ptas"),
        ("solve peaks.csv --target-height -1", 2, "target height"),
        ("solve peaks.csv --guards vertices --sites one.csv", 2, "one of them"),
        ("solve peaks.csv --forbid 9:3", 2, "9:3"),
        ("solve peaks.csv --step 5", 2, "--dem"),
        ("solve absent.csv", 2, "absent.csv"),
        ("solve peaks.csv -o absent/out.json", 2, "folder"),
        ("solve peaks.csv -o ./peaks.csv", 2, "is an input"),
        ("solve peaks.csv --sites one.csv --plot one.csv", 2, "is an input"),
        ("solve peaks.csv -o same --plot ./same", 2, "two outputs"),
        ("solve absent.csv -o plan.SHP", 2, "not written as .shp"),
        ("solve absent.csv --plot map.png", 2, "rsvg-convert"),
        ("solve absent.csv --format gpkg", 2, "-o FILE.gpkg"),
        ("solve absent.csv -o plan.xlsx --format csv", 2, "cannot read absent.csv"),
    ] {
        let (found, stdout, stderr) = run(&mut tguard(folder.path(), arguments));
        assert!(
            found == status && (stdout.clone() + &stderr).contains(words),
            "{arguments}: {found}\n{stdout}{stderr}"
        );
        assert!(status != 2 || stdout.is_empty(), "{arguments}");
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("peaks.csv")).unwrap(), PEAKS);
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[test]
fn files_are_written_by_their_extension_and_verify_reads_them() {
    let folder = folder();
    for (name, start) in [
        ("a.json", "{\"format"),
        ("a.geojson", "{\"type"),
        ("a.csv", "distance,"),
        ("a.txt", "tguard"),
    ] {
        let solve = format!("solve - --observer-height 1 -o {name} --plot a.svg");
        let input = std::fs::File::open(folder.path().join("peaks.csv")).unwrap();
        assert_eq!(
            run(tguard(folder.path(), &solve).stdin(input)),
            (0, String::new(), String::new())
        );
        assert!(std::fs::read_to_string(folder.path().join(name)).unwrap().starts_with(start));
        let (status, _, warning) =
            run(&mut tguard(folder.path(), &format!("verify peaks.csv --solution {name}")));
        assert_eq!(
            (status, warning.contains("placed for observer height 1")),
            (0, name.ends_with("json"))
        );
    }
}

#[test]
fn many_lines_give_one_result_each() {
    let folder = folder();
    let line = |id: &str, points: &str| {
        format!(
            r#"{{"type":"Feature","id":"{id}","geometry":{{"type":"LineString","coordinates":{points}}}}}"#
        )
    };
    let lines = [
        line("a", "[[0,0,1],[0,0.01,2]]"),
        line("bad", "[[0,0,1]]"),
        line("c", "[[1,0,1],[1,0.01,2]]"),
    ];
    std::fs::write(folder.path().join("lines.json"), lines.join("\n")).unwrap();
    std::fs::write(folder.path().join("sites.csv"), "lon,lat,id\n1,0.005,east\n0,0.005,west\n")
        .unwrap();
    let (status, stdout, stderr) =
        run(&mut tguard(folder.path(), "solve lines.json --sites sites.csv --format json"));
    let results: Vec<serde_json::Value> =
        stdout.lines().map(|row| serde_json::from_str(row).unwrap()).collect();
    let facts: Vec<_> = results
        .iter()
        .map(|r| [&r["id"], &r["status"], &r["guards"][0]["id"]].map(|v| v.as_str().unwrap_or("")))
        .collect();
    assert_eq!(facts, [["a", "optimal", "west"], ["bad", "error", ""], ["c", "optimal", "east"]]);
    assert!(status == 2 && stderr.contains("\"bad\""));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = folder();
    let mut command = tguard(folder.path(), "profile - --format csv");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(PEAKS.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_spares_the_old_file() {
    let folder = folder();
    let (status, _, stderr) = run(tguard(folder.path(), "solve peaks.csv")
        .stdout(std::fs::File::create("/dev/full").unwrap()));
    assert!(status == 2 && stderr.contains("No space left"));
    // A limit of zero on the size of files makes every write fail as a full disk would.
    let script = format!(
        "trap '' XFSZ; ulimit -f 0; exec '{}' solve peaks.csv -o one.csv",
        env!("CARGO_BIN_EXE_tguard")
    );
    let (status, _, stderr) =
        run(Command::new("sh").current_dir(folder.path()).args(["-c", &script]));
    assert!(status == 2 && stderr.contains("cannot write one.csv"));
    assert_eq!(std::fs::read_to_string(folder.path().join("one.csv")).unwrap(), "distance\n10\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

/// The signal is sent once the command is seen to handle it, and long before this solve could end.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_returns_the_best_cover_so_far() {
    let folder = folder();
    let profile = tguard::Report::from(crate::cases::walk(1, 100_000, 1000));
    std::fs::write(folder.path().join("walk.csv"), profile.render(tguard::Format::Csv).unwrap())
        .unwrap();
    let problem = "walk.csv --observer-height 1500 --max-range 30";
    let mut child = tguard(folder.path(), &format!("solve {problem} -o out.json")).spawn().unwrap();
    let handles_interrupts = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let caught = status.lines().find_map(|row| row.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
    };
    assert!((0..60_000).any(|_| handles_interrupts()
        || (std::thread::sleep(std::time::Duration::from_millis(1)), false).1));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(child.wait().unwrap().success());
    assert!(
        std::fs::read_to_string(folder.path().join("out.json"))
            .unwrap()
            .contains(r#""stopped":"cancelled""#)
    );
    assert_eq!(
        run(&mut tguard(folder.path(), &format!("verify {problem} --solution out.json"))).0,
        0
    );
}
