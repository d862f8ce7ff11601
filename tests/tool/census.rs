use std::fs;

use crate::support::*;

const CENSUS: &str = "rodset census --max-r 4 --primitive --up-to 200";

/// A file of format version 1, which every later release must still open.
const VERSION_1: &str = include_str!("census-v1.jsonl");

#[test]
fn the_check_value_holds_and_the_format_is_kept() {
    let summary = &json(&CENSUS["rodset ".len()..])["summary"];
    assert_eq!(
        ["rod_sets", "cyclotomic", "expandable", "expansions"].map(|key| summary[key].as_u64().unwrap()),
        [48, 6, 24, 26]
    );
    for threads in [1, 3] {
        assert_eq!(
            shell(ROOT.as_ref(), &format!("rodset census --max-r 1..3 --up-to 16 --threads {threads}"))
                .succeeds(),
            VERSION_1
        );
    }
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("census.jsonl");
    let header = VERSION_1.find('\n').unwrap();
    let cuts = [0, 1, header, header + 1, VERSION_1.len() - 1, VERSION_1.len()]
        .into_iter()
        .chain((0..VERSION_1.len()).step_by(397));
    let resaved = format!("\u{feff}{}", VERSION_1[..VERSION_1.len() - 9].replace('\n', "\r\n"));
    for start in cuts.map(|cut| &VERSION_1[..cut]).chain([resaved.as_str()]) {
        fs::write(&path, start).unwrap();
        shell(folder.path(), "rodset census --max-r 1..3 --up-to 16 -o census.jsonl").succeeds();
        assert_eq!(fs::read_to_string(&path).unwrap(), VERSION_1, "from {} bytes", start.len());
    }
}

#[test]
fn a_file_that_does_not_match_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("census.jsonl");
    for (contents, cause) in [
        (VERSION_1.replace("\"up_to\":16", "\"up_to\":17"), "up_to is 17, not 16"),
        (VERSION_1.replace("\"version\":1", "\"version\":3"), "format version 3"),
        (VERSION_1.replace("\"index\":3,", "\"index\":2,"), "line 5"),
        ("my notes".to_owned(), "not a census file"),
    ] {
        fs::write(&path, &contents).unwrap();
        shell(folder.path(), "rodset census --max-r 1..3 --up-to 16 -o census.jsonl").is_refused(cause);
        assert_eq!(fs::read_to_string(&path).unwrap(), contents);
    }
    let held = fs::File::open(&path).unwrap();
    held.lock().unwrap();
    shell(folder.path(), "rodset census --max-r 3 -o census.jsonl").is_refused("another census");
}

#[test]
fn shards_from_gnu_parallel_add_up_to_the_whole() {
    if !has("parallel") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &str| shell(folder.path(), command);
    run(&format!("PARALLEL_HOME=$PWD parallel {CENSUS} --shard {{}}/5 -o part{{}}.jsonl ::: 1 2 3 4 5"))
        .succeeds();
    run("rodset census --merge part?.jsonl -o whole.jsonl").succeeds();
    assert_eq!(run("cat whole.jsonl").succeeds(), run(CENSUS).succeeds());
    run("rodset census --merge part[1245].jsonl").is_refused("shard 3/5 is missing");
    run("rodset census --merge part?.jsonl part1.jsonl").is_refused("repeats shard 1/5");
    run("rodset census --merge part?.jsonl -o part1.jsonl").is_refused("holds something else");
    run("sed -i '$d' part2.jsonl; rodset census --merge part?.jsonl").is_refused("not finished");
}

#[test]
fn a_census_with_proofs_resumes_and_is_not_mixed_with_one_without() {
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &str| shell(folder.path(), command);
    let whole = run("rodset census --max-r 1..3 --up-to 16 --all").succeeds();
    let record = |rods: &str| whole.lines().find(|line| line.contains(rods)).unwrap();
    assert!(
        record(r#""rods":"[1, 3]""#)
            .contains(r#""[11^67, 33]"],"families":[],"truncated":false,"complete":true"#)
    );
    assert!(record(r#""rods":"[1, 2]""#).ends_with(r#""complete":false}"#));
    fs::write(folder.path().join("all.jsonl"), &whole[..whole.len() - 200]).unwrap();
    assert_eq!(
        run("rodset census --max-r 1..3 --up-to 16 --all -o all.jsonl >&2; cat all.jsonl").succeeds(),
        whole
    );
    fs::write(folder.path().join("old.jsonl"), VERSION_1).unwrap();
    run("rodset census --max-r 1..3 --up-to 16 --all -o old.jsonl").is_refused("all is false, not true");
}
