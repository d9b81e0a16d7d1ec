//! One JSON request a line in, one response a line out.

use crate::failure::{Failure, Status, catch_panic};
use crate::operations::Operation;
use crate::request::Request;
use crate::response;
use crate::settings::Settings;
use ncgroup::text::json::Json;
use std::borrow::Cow;
use std::io::{self, BufRead, BufReader};

/// As much as a pipe holds.
const READ_BYTES: usize = 1 << 16;

/// Answers requests until the input ends. The status is a fault if any request met one.
pub fn serve(settings: &Settings) -> Result<Status, Failure> {
    let mut input = BufReader::with_capacity(READ_BYTES, io::stdin().lock());
    let (mut line, mut status) = (Vec::new(), Status::Answered);
    // A request is kept until another arrives, so that no time goes into dropping the last one.
    let mut request = None;
    loop {
        line.clear();
        let read = input.read_until(b'\n', &mut line);
        if read.map_err(|error| Failure::refusal(format!("cannot read standard input: {error}")))? == 0 {
            std::mem::forget(request);
            return Ok(status);
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii_end();
        if line.is_empty() {
            continue;
        }
        request = None;
        let mut id = None;
        let answer = catch_panic(|| answer(line, settings, &mut id, &mut request));
        if answer.as_ref().is_err_and(|failure| failure.status == Status::Fault) {
            status = Status::Fault;
        }
        response::print(&answer.unwrap_or_else(|failure| response::json_error(id.as_deref(), &failure)))?;
    }
}

/// The response to one line. Sets `id` as early as it can be known, for an error response to carry.
fn answer(
    line: &[u8],
    settings: &Settings,
    id: &mut Option<String>,
    request: &mut Option<Request>,
) -> Result<String, Failure> {
    let strict = str::from_utf8(line);
    let text = strict.map_or_else(|_| String::from_utf8_lossy(line), Cow::Borrowed);
    let json = Json::parse(&text);
    *id = json.as_ref().ok().and_then(|json| json.optional("id").ok()?).and_then(strict_json);
    if let Err(error) = strict {
        return Err(Failure::refusal(format!("the request is not valid UTF-8 at byte {}", error.valid_up_to() + 1)));
    }
    let json = json?;
    let op = json.field("op")?;
    let operation = Operation::find(op.string().ok_or_else(|| op.expected("the name of an operation as `op`"))?)?;
    let request = request.insert(Request::from_json(operation.fields, &json, &settings.options())?);
    Ok(operation.solver.respond(request, settings)?.json(id.as_deref()))
}

/// A value's own text, unless it uses a liberty of our reader that the client's might not take.
fn strict_json(value: &Json) -> Option<String> {
    serde_json::from_str::<serde::de::IgnoredAny>(value.raw()).ok().map(|_| value.raw().to_string())
}
