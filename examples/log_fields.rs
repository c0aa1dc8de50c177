//! Parses a web server's log lines into a struct that borrows from them, with no allocation.
//!
//! `cargo run --features derive --example log_fields`

use automata_regex::FromRegex;

/// A line in the Common Log Format.
#[derive(FromRegex)]
#[regex(
    r#"(?x)
    (?<client>\S+) \x20 \S+ \x20 (?: - | (?<user>\S+) )
    \x20 \[ (?<time>[^\]]+) \]
    \x20 " (?<method>[A-Z]+) \x20 (?<path>\S+) \x20 HTTP/[0-9.]+ "
    \x20 (?<status>[0-9]{3}) \x20 (?: - | (?<size>[0-9]+) )
    "#
)]
struct Request<'a> {
    client: &'a str,
    user: Option<&'a str>,
    time: &'a str,
    method: &'a str,
    path: &'a str,
    status: u16,
    size: Option<u64>,
}

const LOG: &str = r#"192.0.2.7 - - [20/Dec/2026:09:14:02 +0000] "GET /index.html HTTP/1.1" 200 5120
192.0.2.9 - zoë [20/Dec/2026:09:14:05 +0000] "POST /login HTTP/2" 302 -
the disk is full
2001:db8::1 - - [20/Dec/2026:09:15:41 +0000] "GET /missing.png HTTP/1.1" 404 153"#;

fn main() {
    for line in LOG.lines() {
        match Request::parse(line) {
            Ok(Request { client, user, time, method, path, status, size }) => {
                let (who, size) = (user.unwrap_or(client), size.unwrap_or(0));
                println!("{time}  {who:12} {method:5}{path:13} {status} {size:5} bytes");
            }
            Err(error) => println!("not a request: {line} ({error})"),
        }
    }
}
