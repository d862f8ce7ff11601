use std::fs;

use crate::support::*;

#[test]
fn operands_come_from_files_and_pipes_in_any_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    fs::write(folder.path().join("my rods"), utf16("# Fibonacci\r\n[1,\r\n2]\r\n")).unwrap();
    fs::write(folder.path().join("claims"), b"# caf\xe9\r[1] has period 1\r[1] = [2]\r").unwrap();
    for command in [
        "rodset eval '@my rods'",
        "rodset eval 'my rods'",
        "rodset eval - < 'my rods'",
        "rodset eval 1,2 | rodset eval -",
    ] {
        assert_eq!(shell(folder.path(), command).succeeds(), "[1, 2]\n");
    }
    assert!(
        shell(folder.path(), "rodset verify claims")
            .stdout
            .starts_with("line 2: holds: [1] has period 1\nline 3: fails")
    );
    shell(folder.path(), "printf '0 1\\n2 1' > b.txt; rodset guess b.txt").is_refused("b.txt: line 2: a gap");
}

#[test]
fn written_counts_are_read_back() {
    for format in ["list", "bfile", "csv"] {
        assert_eq!(
            json(&format!("counts '[2,-5^3]' --format {format} | rodset guess -"))["rods"],
            "[2, -5^3]"
        );
    }
}

#[test]
fn a_picture_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &str| shell(folder.path(), command);
    run("rodset draw trains 1,2 --length 3 -o old.svg && ln -s old.svg link.svg && rodset draw roots 1,2 -o link.svg && test -L link.svg").succeeds();
    let before = fs::read_to_string(folder.path().join("old.svg")).unwrap();
    assert!(before.contains("not a root of unity"));
    run("rodset draw trains 1,2 --length 99 -o old.svg").is_refused("item limit");
    run("trap '' XFSZ; ulimit -f 1; rodset draw trains 1,2 --length 9 -o old.svg")
        .is_refused("cannot write old.svg");
    run("rodset draw roots 1,2 -o missing/new.svg").is_refused("cannot write");
    assert_eq!((run("cat old.svg").stdout, run("ls -A").stdout.as_str()), (before, "link.svg\nold.svg\n"));
}
