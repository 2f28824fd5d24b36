//! Seeded mutations of VRTs, XYZ grids and sidecars, and rasters that ask for too much.

use crate::fuzz::{fuzz, mutate, refused_cleanly};
use std::path::Path;
use tguard::{Dem, ErrorKind, Profile, ReadOptions, Route};

const GRID: &str =
    "ncols 3\nnrows 3\nxllcorner 500000\nyllcorner 0\ncellsize 40\n1 2 3\n4 5 6\n7 8 9\n";
const XYZ: &str =
    "x;y;z\n500010;10;1,5\n500060;10;2\n500110;10;3\n500010;60;4\n500060;60;5\n500010;110;7\n";
const UTM: &str =
    "Projection UTM\nZone 33\nDatum WGS84\nUnits METERS\nZunits FEET\nYshift 0.0\nParameters\n";
const TRANSVERSE: &str = "Projection TRANSVERSE\nSpheroid WGS84\nParameters\n0.9996 /* scale\n15 0 0.0\n0 0 0.0\n500000\n0\n";

/// A VRT of 3 × 3 cells whose heights come from `sources`, and its mask from the first.
fn vrt(sources: &[&str]) -> String {
    let source = |name: &&str, band: &str| {
        format!(
            r#"<ComplexSource><SourceFilename relativeToVRT="1">{name}</SourceFilename><SourceBand>{band}</SourceBand><SrcRect xOff="0.3" yOff="0" xSize="2.7" ySize="3"/><DstRect xOff="0" yOff="0" xSize="2.7" ySize="3"/><NODATA>9</NODATA></ComplexSource>"#
        )
    };
    let heights: String = sources.iter().map(|name| source(name, "1")).collect();
    let mask = source(&sources[0], "mask,1");
    format!(
        r#"<VRTDataset rasterXSize="3" rasterYSize="3"><SRS>EPSG:32633</SRS><GeoTransform>500000,40,0,120,0,-40</GeoTransform><VRTRasterBand dataType="Float32" band="1">{heights}</VRTRasterBand><MaskBand><VRTRasterBand dataType="Byte">{mask}</VRTRasterBand></MaskBand></VRTDataset>"#
    )
}

/// Reads a line as a profile and as a route.
fn read(folder: &Path, names: &[&str]) -> tguard::Result<()> {
    let paths: Vec<_> = names.iter().map(|name| folder.join(name)).collect();
    let mut options = ReadOptions::new();
    options.dem(Dem::open(&paths)?).crs("EPSG:32633")?;
    let (x, y) = ([500_015.0, 500_055.0], [15.0, 55.0]);
    Profile::from_line(&x, &y, None, &options)?;
    Route::from_lines(&[vec![[x[0], y[0]], [x[1], y[1]]]], &options).map(drop)
}

#[test]
fn fuzz_vrts_grids_and_sidecars() {
    let folder = tempfile::tempdir().unwrap();
    let (inner, outer) = (vrt(&["a.asc", "b.xyz"]), vrt(&["inner.vrt"]));
    // Each file, and the tiles that it is read with.
    let files: [(&str, &str, &[&str]); 7] = [
        ("a.asc", GRID, &["a.asc", "b.xyz"]),
        ("a.prj", UTM, &["b.xyz", "a.asc"]),
        ("b.xyz", XYZ, &["b.xyz"]),
        ("b.xyz", XYZ, &["."]),
        ("b.prj", TRANSVERSE, &["."]),
        ("inner.vrt", &inner, &["outer.vrt"]),
        ("outer.vrt", &outer, &["outer.vrt", "a.asc"]),
    ];
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    for (name, text, _) in files {
        write(name, text.as_bytes());
    }
    for (.., tiles) in files {
        read(folder.path(), tiles).unwrap();
    }
    fuzz(600, |rng| {
        let (name, text, tiles) = rng.choice(files).unwrap();
        write(name, &mutate(rng, text.as_bytes()));
        refused_cleanly(read(folder.path(), tiles));
        write(name, text.as_bytes());
    });
}

#[test]
fn vrts_that_nest_too_deep_too_often_or_in_themselves_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let refusal = |name: &str| read(folder.path(), &[name]).unwrap_err();
    write("0.asc", GRID);
    write("1.vrt", &vrt(&["0.asc"]));
    write("wide1.vrt", &vrt(&["0.asc"; 200]));
    for level in 2..=6 {
        write(&format!("{level}.vrt"), &vrt(&[&format!("{}.vrt", level - 1)]));
        write(&format!("wide{level}.vrt"), &vrt(&[&*format!("wide{}.vrt", level - 1); 200]));
    }
    read(folder.path(), &["5.vrt"]).unwrap();
    assert!(refusal("6.vrt").to_string().contains("at most 5 deep"));
    assert_eq!(refusal("wide5.vrt").kind(), ErrorKind::Limit);

    write("a.vrt", &vrt(&["0.asc", "./b.vrt"]));
    write("b.vrt", &vrt(&["a.vrt"]));
    assert!(refusal("a.vrt").to_string().contains("includes itself"));
    write("unnamed", &vrt(&["unnamed"]));
    assert!(refusal("unnamed").to_string().contains("ends in .vrt"));
}

#[test]
fn the_size_that_a_raster_claims_sets_no_memory_aside() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.asc", GRID);
    write(
        "a.vrt",
        &vrt(&["a.asc"]).replace(
            r#"Size="3" rasterYSize="3""#,
            r#"Size="4000000000" rasterYSize="4000000000""#,
        ),
    );
    read(folder.path(), &["a.vrt"]).unwrap();
    write("b.xyz", "0 0 1\n1 0 1\n0 1 1\n900000 900000 1\n");
    assert!(read(folder.path(), &["b.xyz"]).unwrap_err().to_string().contains("no regular grid"));
}
