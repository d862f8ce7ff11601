use std::{
    path::Path,
    process::{Command, Stdio},
};

use serde_json::Value;

pub const TOOL: &str = env!("CARGO_BIN_EXE_rodset");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a bash command in `folder`, with the tool on the path.
pub fn shell(folder: &Path, command: &str) -> Run {
    let path = format!("{}:{}", Path::new(TOOL).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let output = Command::new("bash")
        .args(["-o", "pipefail", "-c", command])
        .env("PATH", path)
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

pub fn rodset(arguments: &str) -> Run {
    shell(Path::new(ROOT), &format!("rodset {arguments}"))
}

pub fn json(arguments: &str) -> Value {
    let run = rodset(&format!("{arguments} --json"));
    serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{arguments}: {run:?}"))
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.stdout
    }

    #[track_caller]
    pub fn is_refused(&self, cause: &str) {
        assert!(
            self.status == 2 && self.stdout.is_empty() && self.stderr.contains(cause),
            "{cause:?} in {self:?}"
        );
    }
}

/// Whether another program is installed. Under `scripts/test` it must be.
pub fn has(program: &str) -> bool {
    let is_installed = shell(Path::new(ROOT), &format!("command -v {program}")).status == 0;
    assert!(is_installed || std::env::var_os("RODSET_REQUIRE_TOOLS").is_none(), "{program} is not installed");
    if !is_installed {
        eprintln!("skipped: {program} is not installed; scripts/test installs it");
    }
    is_installed
}
