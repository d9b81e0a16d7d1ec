//! GAP as a peer. `NCGROUP_GAP` names the program that starts it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// How long GAP gets for one computation.
const PATIENCE: Duration = Duration::from_secs(4);

/// A table cell with GAP's milliseconds for the statements `work`, which follow `setup`. Start-up and reading are not
/// counted. A GAP that is missing or is stopped is shown as such.
///
/// # Panics
/// If GAP fails, or the expression `agrees` is not true afterwards.
pub fn milliseconds(setup: &str, work: &str, agrees: &str) -> String {
    let Ok(program) = std::env::var("NCGROUP_GAP") else { return "not run".into() };
    let gap = Command::new(&program).args(["-q", "--quitonbreak"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut gap = gap.unwrap_or_else(|error| panic!("cannot start {program}: {error}"));
    let (sender, lines) = mpsc::channel();
    let output = BufReader::new(gap.stdout.take().expect("it is piped"));
    // A wrapper that passes `-q` too turns the prompts back on, so the lines for us carry a mark.
    let marked = |line: String| line.split_once('@').map(|(_, word)| word.to_owned());
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).filter_map(marked).try_for_each(|word| sender.send(word))
    });
    let script = format!(
        "{setup}\nPrint(\"@ready\\n\");\n{work}\nPrint(\"@done\\n\");\nPrint(\"@\", {agrees}, \"\\n\");\nQUIT;\n"
    );
    gap.stdin.take().expect("it is piped").write_all(script.as_bytes()).expect("GAP reads");
    assert_eq!(lines.recv().as_deref(), Ok("ready"), "GAP did not read the groups");
    let start = Instant::now();
    let cell = match lines.recv_timeout(PATIENCE) {
        Err(mpsc::RecvTimeoutError::Timeout) => format!("stopped at {}", PATIENCE.as_millis()),
        done => {
            let cell = format!("{:.0}", start.elapsed().as_secs_f64() * 1e3);
            assert_eq!([done.ok(), lines.recv().ok()], ["done", "true"].map(|line| Some(line.into())), "GAP disagrees");
            cell
        }
    };
    gap.kill().and_then(|()| gap.wait()).expect("GAP is a child");
    cell
}
