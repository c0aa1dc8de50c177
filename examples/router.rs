//! Routes requests: a set picks the route in one pass, and that route's groups are the parameters.
//!
//! `cargo run --example router`

use automata_regex::{Captures, Regex, RegexSet, regex, regex_set};

type Handler = fn(&Captures<'_>) -> String;

struct Router {
    set: &'static RegexSet,
    routes: &'static [(&'static Regex, Handler)],
}

/// Compiles each pattern twice, as a member of the set and alone for its groups.
macro_rules! router {
    ($($pattern:literal => $handler:expr,)*) => {
        Router {
            set: regex_set!([$(concat!("^(?:", $pattern, ")$")),*]),
            routes: &[$((regex!(concat!("^(?:", $pattern, ")$")), $handler)),*],
        }
    };
}

static ROUTER: Router = router! {
    "GET /" => |_| "the front page".to_owned(),
    "GET /users/me" => |_| "your own profile".to_owned(),
    r"GET /users/(?<name>[\w-]+)" => |request| format!("the profile of {}", &request["name"]),
    "(?<verb>PUT|DELETE) /posts/(?<id>[0-9]+)" => change_post,
    r"GET /static/(?<file>[a-z0-9-]+\.(css|js|png))" => |request| format!("the file {}", &request["file"]),
};

fn change_post(request: &Captures<'_>) -> String {
    let change = if &request["verb"] == "PUT" { "saved" } else { "deleted" };
    format!("post {} is {change}", &request["id"])
}

impl Router {
    /// The answer of the first route that matches.
    fn respond(&self, request: &str) -> Option<String> {
        let (regex, handler) = self.routes[self.set.matches(request).iter().next()?];
        Some(handler(&regex.captures(request)?))
    }
}

fn main() {
    let requests: [&str; 6] = [
        "GET /",
        "GET /users/me",
        "GET /users/zoë",
        "DELETE /posts/42",
        "GET /static/site.css",
        "POST /users/me",
    ];
    for request in requests {
        println!("{request:22}{}", ROUTER.respond(request).as_deref().unwrap_or("not found"));
    }
}
