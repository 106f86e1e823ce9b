//! MPXJ, as a second reader of P6 and MS Project files.

use super::files::*;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Peer(Child, BufReader<ChildStdout>);

impl Peer {
    pub fn start() -> Self {
        let mut python = Command::new(
            std::env::var("PEER_PYTHON").expect("PEER_PYTHON names a Python with MPXJ; scripts/test sets it"),
        );
        let mut child = python
            .args(["-B", "tests/support/mpxj_peer.py", "describe"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self(child, answers)
    }

    /// What the file says of its resources, assignments and fields.
    pub fn details(&mut self, file: &File) -> Value {
        self.ask(json!({"path": file.path, "details": true}))
    }

    pub fn ask(&mut self, question: Value) -> Value {
        writeln!(self.0.stdin.as_mut().unwrap(), "{question}").unwrap();
        let mut answer = String::new();
        self.1.read_line(&mut answer).unwrap();
        serde_json::from_str(&answer).unwrap_or_else(|_| panic!("MPXJ cannot read {}", question["path"]))
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}
