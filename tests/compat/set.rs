pub fn sets_report_their_matches(log: &mut Vec<String>) {
    let sets: [&RegexSet; 5] = [
        &RegexSet::default(),
        regex_set!([]),
        regex_set!([""]),
        regex_set!(["a", "a"]),
        regex_set!(["^a", r"\d+", "(?m)=$", r"\bb\b", "(?i)Ö", "z", ",,", "☃", "^$", "a.*9"]),
    ];
    for set in sets {
        note!(log, set, set.len(), set.is_empty(), set.patterns());
        for haystack in haystacks() {
            let matches: SetMatches = set.matches(haystack);
            note!(log, haystack, set.is_match(haystack), matches.len());
            note!(log, matches.matched_any(), matches.matched_all());
            note!(log, (0..set.len()).map(|index| matches.matched(index)).collect::<Vec<_>>());

            let mut ends: SetMatchesIter<'_> = matches.iter();
            note!(log, ends.next(), ends.next_back(), ends.collect::<Vec<_>>());
            note!(log, (&matches).into_iter().rev().collect::<Vec<_>>());
            let owned: SetMatchesIntoIter = matches.into_iter();
            note!(log, owned.collect::<Vec<_>>());

            for start in starts(haystack) {
                note!(log, start, set.is_match_at(haystack, start));
                note!(log, set.matches_at(haystack, start).iter().collect::<Vec<_>>());
            }
        }
    }
}
