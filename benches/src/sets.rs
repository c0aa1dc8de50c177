//! `regex_set!` against the regex crate's `RegexSet`.

use automata_regex::{RegexSet, regex_set};
use criterion::Criterion;

use crate::{entrant, inputs, race};

static ROUTES: &RegexSet = regex_set!([
    r"^/$",
    r"^/login$",
    r"^/static/[a-z]+\.(png|svg)$",
    r"^/static/[a-z]+\.(css|js)$",
    r"^/api/v[0-9]+/",
    r"^/api/v[0-9]+/users$",
    r"^/api/v[0-9]+/users/[0-9]+$",
    r"^/api/v[0-9]+/orders$",
    r"^/api/v[0-9]+/orders/[0-9]+$",
    r"^/api/v[0-9]+/items/[0-9]+$",
    r"^/users/[a-z]+$",
    r"^/users/[0-9]+/edit$",
    r"^/posts/[^/]+$",
    r"^/posts/[0-9]+/(edit|history)$",
    r"^/teams/[^/]+/share$",
    r"^/files/.+$",
    r"\.png$",
]);

static ALERTS: &RegexSet = regex_set!([
    r"timed out after \d+ms",
    r"\w+@\w+\.org",
    r#"" 404 "#,
    r"(?i)select\s+\*",
    r"\.\./",
    r"<script",
    "PUT /files/",
    "connection (refused|reset)",
]);

static TOPICS: &RegexSet = regex_set!([
    "Kleene",
    "Thompson",
    "Greibach",
    "Hopcroft",
    "Rabin",
    "Myhill",
    "Nerode",
    "Brzozowski",
    r"\b19[0-9]{2}\b",
    "(?i)finite automat",
    "state machine",
]);

fn versus(criterion: &mut Criterion, name: &str, ours: &'static RegexSet, inputs: &[&str]) {
    let theirs = regex::RegexSet::new(ours.patterns()).expect("valid patterns");
    let ours = entrant("ours", |input| ours.matches(input).iter().map(|number| number + 1).sum());
    let theirs =
        entrant("regex", |input| theirs.matches(input).iter().map(|number| number + 1).sum());
    race(criterion, name, inputs, vec![ours, theirs]);
}

pub fn race_all(criterion: &mut Criterion) {
    versus(
        criterion,
        "set/routes",
        ROUTES,
        &inputs::lines(inputs::path).lines().collect::<Vec<_>>(),
    );
    versus(
        criterion,
        "set/log-alerts",
        ALERTS,
        &inputs::log(256 << 10).lines().collect::<Vec<_>>(),
    );
    versus(criterion, "set/topics", TOPICS, &[&inputs::english(256 << 10)]);
}
