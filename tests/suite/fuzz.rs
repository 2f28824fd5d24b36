//! Seeded mutation fuzzing. By default each target runs a fixed number of cases; `make fuzz` runs
//! each for minutes. Nothing may panic, and every cover must pass `verify`.

use crate::cases::sites;
use crate::lines::{GPX, KML, LINE};
use fastrand::Rng;
use std::path::Path;
use std::time::{Duration, Instant};
use tguard::{
    Area, Dem, ErrorKind, Format, Guards, Options, Profile, ReadOptions, Report, Site, Solver,
    Status, solve, verify,
};

pub(crate) fn fuzz(cases: u64, target: impl Fn(&mut Rng)) {
    let seconds = std::env::var("TGUARD_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    for seed in (0..).take_while(|&seed| seed < cases || Instant::now() < end) {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            target(&mut Rng::with_seed(seed))
        }));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

const TOKENS: [&str; 32] = [
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "'",
    ".",
    "-",
    "#",
    "0",
    "9",
    "e",
    "1e30",
    "1e-300",
    "nan",
    "-9999",
    "km",
    "(",
    ")",
    "[",
    "]",
    "null",
    "/",
    "ä",
    "\u{feff}",
    "\u{2212}",
    "180",
    "99999999999999999999",
    "{Begin of Profile}\n",
    "sep=",
];

pub(crate) fn mutate(rng: &mut Rng, seed: &[u8]) -> Vec<u8> {
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..5) {
        let at = rng.usize(..=bytes.len());
        let end = (at + rng.usize(..8)).min(bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(at),
            1 => _ = bytes.splice(at..end, [rng.u8(..)]),
            2 => _ = bytes.splice(at..at, bytes[rng.usize(..=at)..end].to_vec()),
            3 => _ = bytes.drain(at..end),
            4 | 5 => _ = bytes.splice(at..at, rng.choice(TOKENS).unwrap().bytes()),
            _ => _ = bytes.splice(at..end, rng.choice(TOKENS).unwrap().bytes()),
        }
    }
    bytes
}

pub(crate) fn refused_cleanly<T>(result: tguard::Result<T>) -> Option<T> {
    result.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}

/// Solves, checks the cover, and writes it in one of the formats.
fn exercise(rng: &mut Rng, profile: &Profile, options: &Options) {
    let Some(solution) = refused_cleanly(solve(profile, options)) else { return };
    let checked = verify(profile, &sites(&solution.guards), options).unwrap();
    assert_eq!(checked.complete, solution.unseen.is_empty(), "{profile:?} {options:?}");
    assert!(
        solution.lower_bound <= solution.count
            && (checked.complete
                || solution.status != Status::Feasible
                || !solution.curve.is_empty())
    );
    let format = rng
        .choice([Format::Text, Format::Json, Format::GeoJson, Format::Csv, Format::Svg])
        .unwrap();
    let text = Report::from(solution).render(format).unwrap();
    assert!(format != Format::Svg || !text.contains("NaN"), "{profile:?} {text}");
}

const TEXTS: [&str; 14] = [
    "WKT,name,tunnel\n\"COMPOUNDCURVE Z((10 0 5,10.001 0 0),CIRCULARSTRING(10.001 0 0,10.002 0.0001 1,10.003 0 7))\",a,T\n",
    "id;geom;RADIUS2;sector;height\nb;SRID=4326,POINT(10 0);-90;[0,90];65'6\"\nc;MULTIPOINT(10.001 0,(10.002 0));;;\n",
    "WKT\n\"MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(10 0,10.001 0,10 0)),((11 0,11 1,12 1,11 0)))\"\n",
    r#"{"elements":[{"type":"node","id":1,"lon":10,"lat":0,"tags":{"height":"9'"}},{"type":"node","id":2,"lon":10.001,"lat":0.1},{"type":"node","id":3,"lon":10.001,"lat":-0.1},{"type":"way","id":4,"nodes":[1,2,3,1],"tags":{"landuse":"x"}}]}"#,
    "distance,elevation,clutter\n0,1.5,0\n10,-2,3\n10,4,0\n25,,\n30,7,1\n41,0,0\n",
    "Title\r\nHöhe [ft];Entfernung (km)\r\n\"1.200,5\";0\r\n3;0,5\r\n9;2\r\nSumme;\r\n",
    "3\n0 1\n1.25 3\n2 0\n",
    "0\t100\t7\t310.5\n500\t400\t407\t-2\n2000\t1300\t1607\t0\n",
    "lon,lat,z,id,cost,height\n10,0,5,a,1,2\n10.001,0,0,b,2,\n10.002,0,7,c,0,9\n",
    r#"{"type":"Polygon","coordinates":[[[10,-1],[10.001,-1],[10.001,1],[10,1],[10,-1]]]}"#,
    r#"{"distance":[0,1,2],"elevation":[1,null,2],"x":[0,1,2],"y":[0,0,0],"crs":"EPSG:32632","guards":[{"distance_exact":"1/3"}]}"#,
    LINE,
    GPX,
    KML,
];

#[test]
fn text_readers() {
    let (reading, line) =
        (ReadOptions::new(), Profile::parse(LINE.as_bytes(), &ReadOptions::new()).unwrap());
    let solution = Report::from(solve(&line, &Options::new()).unwrap());
    let results = [Format::Text, Format::Json, Format::GeoJson, Format::Csv]
        .map(|format| solution.render(format).unwrap());
    fuzz(10_000, |rng| {
        let seed = rng
            .choice(TEXTS.into_iter().chain(results.iter().map(String::as_str)).collect::<Vec<_>>())
            .unwrap();
        let bytes = mutate(rng, seed.as_bytes());
        for profile in refused_cleanly(Profile::parse_all(&bytes, &reading))
            .into_iter()
            .flatten()
            .filter_map(refused_cleanly)
        {
            exercise(rng, &profile, &Options::new());
        }
        if let Some(sites) = refused_cleanly(Site::parse_all(&bytes, &reading)) {
            exercise(rng, &line, Options::new().sites(sites));
        }
        if let Some(area) = refused_cleanly(Area::parse(&bytes, &reading)) {
            exercise(rng, &line, Options::new().forbid_area(area));
        }
        if let Some(report) =
            refused_cleanly(Report::from_json(&line, &String::from_utf8_lossy(&bytes)))
        {
            refused_cleanly(
                report.render(rng.choice([Format::Svg, Format::GeoJson, Format::Summary]).unwrap()),
            );
        }
    });
}

#[test]
fn conditions() {
    let table = b"distance,a,b c,other_tags\n1,x,1.5,\"\"\"k\"\"=>\"\"v\"\"\"\n2,,7,\n";
    let seeds = [
        "a IN ('x', 'y') AND NOT (\"b c\" BETWEEN -1 AND 1e3 OR fid <> 2)",
        "a NOT LIKE '%!_x' ESCAPE '!' OR hstore_get_value(other_tags, 'k') IS NOT NULL",
    ];
    let read = |condition: &str| Site::parse_all(table, ReadOptions::new().r#where(condition)?);
    assert_eq!(read(seeds[1]).unwrap().len(), 2);
    fuzz(3000, |rng| {
        let seed = rng.choice(seeds).unwrap();
        refused_cleanly(read(&String::from_utf8_lossy(&mutate(rng, seed.as_bytes()))));
    });
}

/// A polygon with a hole and a row of attributes, and a plan with an edit in its log.
fn binary_maps(folder: &Path) {
    use shapefile::{Point, Polygon, PolygonRing, Writer, dbase};
    let ring =
        |size: f64| [[0.0, -size], [0.0, size], [size, 0.0]].map(|[x, y]| Point::new(10.0 + x, y));
    let rings =
        vec![PolygonRing::Inner(ring(0.001).into()), PolygonRing::Outer(ring(0.002).into())];
    let fields = dbase::TableWriterBuilder::new()
        .add_character_field("name".try_into().unwrap(), 9)
        .add_numeric_field("cost".try_into().unwrap(), 9, 2);
    let mut record = dbase::Record::default();
    record.insert("name".into(), dbase::FieldValue::Character(Some("Süd".into())));
    record.insert("cost".into(), dbase::FieldValue::Numeric(Some(1.5)));
    let mut writer = Writer::from_path(folder.join("map.shp"), fields).unwrap();
    writer.write_shape_and_record(&Polygon::with_rings(rings), &record).unwrap();

    let line = Profile::parse(LINE.as_bytes(), &ReadOptions::new()).unwrap();
    let open = folder.join("open.gpkg");
    Report::from(solve(&line, &Options::new()).unwrap()).write(&open, Format::GeoPackage).unwrap();
    let database = rusqlite::Connection::open(&open).unwrap();
    let edit =
        "PRAGMA page_size = 512; VACUUM; PRAGMA journal_mode = WAL; UPDATE guards SET id = 'new'";
    database.execute_batch(edit).unwrap();
    std::fs::copy(&open, folder.join("map.gpkg")).unwrap();
    std::fs::copy(folder.join("open.gpkg-wal"), folder.join("map.gpkg-wal")).unwrap();
}

#[test]
fn binary_map_readers() {
    let folder = tempfile::tempdir().unwrap();
    binary_maps(folder.path());
    let path = |extension: &str| folder.path().join("map").with_extension(extension);
    let files = ["shp", "shx", "dbf", "gpkg", "gpkg-wal"]
        .map(|extension| (extension, std::fs::read(path(extension)).unwrap()));
    let reading = ReadOptions::new();
    Area::read(path("shp"), &reading).unwrap();
    assert!(format!("{:?}", Site::read_all(path("gpkg"), &reading).unwrap()).contains("new"));
    fuzz(1500, |rng| {
        let (extension, whole) = rng.choice(&files).unwrap();
        let mut bytes = whole.clone();
        for _ in 0..rng.usize(1..4) {
            // Most of a database is zeros, whose damage shows nothing.
            let at = (0..9).map(|_| rng.usize(..bytes.len())).find(|&at| bytes[at] != 0);
            let values = [0, 1, 8, 0x7f, 0xff, rng.u8(..)];
            bytes[at.unwrap_or_else(|| rng.usize(..whole.len()))] = rng.choice(values).unwrap();
        }
        if rng.u8(..10) == 0 {
            bytes.truncate(rng.usize(..=bytes.len()));
        }
        std::fs::write(path(extension), bytes).unwrap();
        if extension.starts_with("gpkg") {
            refused_cleanly(Site::read_all(path("gpkg"), &reading));
        } else {
            refused_cleanly(Area::read(path("shp"), &reading));
        }
        std::fs::write(path(extension), whole).unwrap();
    });
}

#[test]
fn raster_readers() {
    let tiff =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/jacksboro.tif")).unwrap();
    let ascii = b"ncols 3\nnrows 2\nxllcorner -84.4\nyllcenter 36.3\ncellsize 0.1\nNODATA_value -1\n1 2 3\n4 -1 6.5\n";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model");
    fuzz(1500, |rng| {
        let mut bytes = if rng.u8(..3) == 0 { mutate(rng, ascii) } else { tiff.clone() };
        for _ in 0..rng.usize(1..4) * usize::from(bytes.len() == tiff.len()) {
            // Most damage goes to the header and the tags.
            let reach = if rng.u8(..8) == 0 { bytes.len() } else { 520 };
            bytes[rng.usize(..reach)] =
                if rng.bool() { rng.u8(..) } else { rng.choice([0, 1, 0x7f, 0xff]).unwrap() };
        }
        (rng.u8(..10) == 0).then(|| bytes.truncate(rng.usize(..=bytes.len())));
        std::fs::write(&path, bytes).unwrap();
        let Some(dem) = refused_cleanly(Dem::open(&[&path])) else { return };
        let mut reading = ReadOptions::new();
        rng.bool().then(|| reading.dem_crs("EPSG:4326").unwrap());
        if let Some(profile) = refused_cleanly(Profile::from_line(
            &[-84.36, -84.33],
            &[36.37, 36.35],
            None,
            reading.dem(dem),
        )) {
            exercise(rng, &profile, &Options::new());
        }
    });
}

#[test]
fn arrays_to_a_cover() {
    fuzz(3000, |rng| {
        let [width, height] = [(); 2]
            .map(|()| rng.choice([1e-200, 1e-9, 0.1, 1.0, 1.0, 30.0, 1e3, 1e14, 1e27]).unwrap());
        let (count, whole) = (rng.usize(..40), rng.bool());
        let value = |rng: &mut Rng, scale: f64| {
            scale * if whole { f64::from(rng.u8(..4)) } else { 3.0 * rng.f64() }
        };
        let mut x = rng.choice([0.0, -20.0, 1e6, 1e13]).unwrap() * width;
        let distances: Vec<f64> = (0..count)
            .map(|_| (x += value(rng, width) + width * f64::from(rng.u8(..9) > 0), x).1)
            .collect();
        let odd = |rng: &mut Rng| {
            rng.choice([f64::NAN, f64::NAN, -0.0, 5e-324, 1e30, f64::INFINITY]).unwrap()
        };
        let elevations = (0..count)
            .map(|_| if rng.u8(..40) == 0 { odd(rng) } else { value(rng, height) })
            .collect();
        let Some(mut profile) = refused_cleanly(Profile::new(distances, elevations)) else {
            return;
        };
        if rng.u8(..6) == 0 {
            profile = profile
                .with_clutter(
                    &profile.distances().iter().map(|_| value(rng, height)).collect::<Vec<_>>(),
                )
                .unwrap();
        }
        let mut options = Options::new();
        let place = |rng: &mut Rng| rng.choice(profile.distances()).unwrap() + value(rng, width);
        for _ in 0..rng.usize(..5) {
            refused_cleanly(match rng.u8(..11) {
                0 | 1 => options.observer_height(value(rng, height)),
                2 => options.target_height(value(rng, height)),
                3 => options.max_range(width + value(rng, width)),
                4 => Ok(options.curvature(width < 1e4)),
                5 => options.forbid(place(rng), place(rng)),
                6 => options.ignore(place(rng), place(rng)),
                7 => Ok(options.guards(Guards::Vertices)),
                8 => options.redundancy(2),
                9 => Ok(options.solver(rng.choice([Solver::Ptas, Solver::Greedy]).unwrap())),
                _ => Ok(options.existing(Site::at(place(rng)).into_iter().collect())),
            });
        }
        exercise(rng, &profile, &options);
    });
}

#[test]
fn mosaics_and_dted() {
    let folder = tempfile::tempdir().unwrap();
    let grid = "ncols 3\nnrows 3\nxllcorner 6\nyllcorner 0\ncellsize 0.4\n1 2 3\n4 5 6\n7 8 9\n";
    let vrt = r#"<VRTDataset rasterXSize="3" rasterYSize="3"><SRS>EPSG:4326</SRS><GeoTransform>6,0.4,0,1.2,0,-0.4</GeoTransform><VRTRasterBand band="1"><NoDataValue>5</NoDataValue><SimpleSource><SourceFilename relativeToVRT="1">grid.asc</SourceFilename><SourceBand>1</SourceBand><SrcRect xOff="0" yOff="0" xSize="3" ySize="3"/><DstRect xOff="0" yOff="0" xSize="3" ySize="3"/></SimpleSource></VRTRasterBand></VRTDataset>"#;
    let side = r#"<PAMDataset><SRS>EPSG:4326</SRS><PAMRasterBand band="1"><NoDataValue>9</NoDataValue><Scale>2</Scale><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>"#;
    let mut dted = format!(
        "{:47}00020002{:25}{:648}{:2700}",
        "UHL10060000E0000000N99999999", "", "DSI", "ACC"
    )
    .into_bytes();
    for column in 0..2 {
        dted.extend([0xAA, 0, 0, column, 0, column, 0, 0, 0, 5, 0, 7, 0, 0, 0, 0xB6 + 2 * column]);
    }
    let files = [
        ("grid.asc", grid.as_bytes()),
        ("model.vrt", vrt.as_bytes()),
        ("model.dt1", &dted),
        ("grid.asc.aux.xml", side.as_bytes()),
    ];
    let cut = |name: &str| {
        let dem = Dem::open(&[folder.path().join(name.trim_end_matches(".aux.xml"))])?;
        Profile::from_line(&[6.05, 6.25], &[0.05, 0.25], None, ReadOptions::new().dem(dem))
    };
    let restore = || {
        files
            .iter()
            .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap())
    };
    restore();
    files.iter().for_each(|(name, _)| _ = cut(name).unwrap());
    fuzz(1500, |rng| {
        let (name, bytes) = rng.choice(files).unwrap();
        restore();
        let (head, tail) =
            bytes.split_at(if name.ends_with("dt1") && rng.bool() { 60 } else { bytes.len() });
        let mut head = mutate(rng, head);
        head.resize(if tail.is_empty() { head.len() } else { 60 }, b' ');
        std::fs::write(folder.path().join(name), [&head, tail].concat()).unwrap();
        refused_cleanly(cut(name));
    });
}
