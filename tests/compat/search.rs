static PAIR: std::sync::LazyLock<&Regex> =
    std::sync::LazyLock::new(|| regex!(r"(?<key>\w+)=(\d+)?"));

fn regexes() -> [&'static Regex; 10] {
    [
        *PAIR,
        regex!(""),
        regex!(","),
        regex!("a*"),
        regex!("(a)|(b)"),
        regex!("(a+?)(a*)(x){0}"),
        regex!(r"\b|\d"),
        regex!("(?mR)^(.*)$"),
        regex!("(?i)GRÖ(?P<sharp>ẞ)"),
        regex!("(?:(a)|(b)|,)+"),
    ]
}

fn for_each_case(log: &mut Vec<String>, case: fn(&mut Vec<String>, &Regex, &Text)) {
    for regex in regexes() {
        for haystack in haystacks() {
            note!(log, (regex, haystack));
            case(log, regex, haystack);
        }
    }
}

fn spans(captures: &Captures<'_>) -> Vec<Option<std::ops::Range<usize>>> {
    captures.iter().map(|group: Option<Match<'_>>| group.map(Into::into)).collect()
}

pub fn patterns_describe_themselves(log: &mut Vec<String>) {
    for regex in regexes() {
        let names: CaptureNames<'_> = regex.capture_names();
        note!(log, regex.as_str(), regex.captures_len(), regex.static_captures_len());
        note!(log, names.len(), names.clone().collect::<Vec<_>>(), Regex::clone(regex).as_str());
    }
}

pub fn searches_find_matches(log: &mut Vec<String>) {
    for_each_case(log, |log, regex, haystack| {
        note!(log, regex.is_match(haystack), regex.shortest_match(haystack));
        if let Some(found) = regex.find(haystack) {
            note!(log, found.start(), found.end(), found.len(), found.is_empty(), found.range());
            note!(log, <&Text>::from(found), Some(found) == regex.find_iter(haystack).last());
        }
        for start in starts(haystack) {
            note!(log, start, regex.find_at(haystack, start).map(|found| found.range()));
            note!(
                log,
                regex.is_match_at(haystack, start),
                regex.shortest_match_at(haystack, start)
            );
        }
    });
}

pub fn iterators_find_and_split(log: &mut Vec<String>) {
    for_each_case(log, |log, regex, haystack| {
        let matches: Matches<'_, '_> = regex.find_iter(haystack);
        let parts: Split<'_, '_> = regex.split(haystack);
        note!(log, matches.map(|found| found.range()).collect::<Vec<_>>());
        note!(log, parts.collect::<Vec<&Text>>());
        for limit in [0, 1, 2, 3, 100] {
            let parts: SplitN<'_, '_> = regex.splitn(haystack, limit);
            note!(log, limit, parts.size_hint(), parts.collect::<Vec<&Text>>());
        }
    });
}

pub fn captures_report_groups(log: &mut Vec<String>) {
    for_each_case(log, |log, regex, haystack| {
        note!(log, regex.captures(haystack).as_ref().map(spans));
        let all: CaptureMatches<'_, '_> = regex.captures_iter(haystack);
        for captures in all {
            let groups: SubCaptureMatches<'_, '_> = captures.iter();
            note!(log, spans(&captures), captures.len(), groups.clone().count(), groups.len());
            note!(log, &captures[0], captures.get_match().range(), captures.get(99).is_none());
            note!(log, captures.name("key").map(|key| (key.range(), &captures["key"])));
        }
        let mut locations: CaptureLocations = regex.capture_locations();
        note!(log, locations.len(), locations.get(0));
        note!(log, regex.captures_read(&mut locations, haystack).map(|found| found.range()));
        for start in starts(haystack) {
            note!(log, start, regex.captures_at(haystack, start).as_ref().map(spans));
            let found = regex.captures_read_at(&mut locations, haystack, start);
            note!(log, found.map(|found| (found.range(), [0, 1, 2, 99].map(|i| locations.get(i)))));
        }
    });
    note!(log, regex!("(a)(.)|(b)(.)").captures(text("-bc")).unwrap().extract::<2>());
}

pub fn missing_groups_panic(log: &mut Vec<String>) {
    let panics = |action: fn(Captures<'_>) -> usize| {
        std::panic::catch_unwind(|| action(PAIR.captures(text("a=")).unwrap())).is_err()
    };
    note!(log, panics(|pair| pair[1].len()), panics(|pair| pair[2].len()));
    note!(log, panics(|pair| pair[3].len()), panics(|pair| pair["value"].len()));
    note!(log, panics(|pair| pair.extract::<1>().0.len()));
}

pub fn values_print(log: &mut Vec<String>) {
    for_each_case(log, |log, regex, haystack| {
        let (found, captures) = (regex.find(haystack), regex.captures(haystack));
        log.push(format!("{regex} {regex:>9} {regex:?} {found:?} {captures:?}"));
        log.push(format!("{regex:#?} {found:#?} {captures:#?}"));
    });
    note!(log, NoExpand(text("$1")), regex_set!(["a", r"\d"]));
}

pub fn types_have_their_traits(log: &mut Vec<String>) {
    use std::fmt::Debug;
    use std::iter::FusedIterator;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn shared(_: impl Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe) {}
    fn fused(iterator: impl FusedIterator + Debug + Send + Sync + Unpin) -> usize {
        iterator.count()
    }
    fn copied(_: impl Copy + Eq) {}

    let (haystack, set) = (text("a=1 b=2"), regex_set!(["a", "c"]));
    let (captures, matches) = (PAIR.captures(haystack).unwrap(), set.matches(haystack));
    shared((
        Regex::clone(&PAIR),
        PAIR.capture_locations().clone(),
        &captures,
        captures.get_match(),
    ));
    shared((RegexSet::clone(set), matches.clone(), NoExpand(haystack).clone()));
    note!(log, fused(PAIR.find_iter(haystack)), fused(PAIR.captures_iter(haystack)));
    note!(log, fused(PAIR.split(haystack)), fused(PAIR.splitn(haystack, 2)));
    note!(log, fused(PAIR.capture_names()), fused(captures.iter()));
    copied(captures.get_match());
    note!(log, fused(matches.iter().clone()), fused(matches.into_iter()));
}
