use std::borrow::Cow;

pub fn templates_expand(log: &mut Vec<String>) {
    let templates = [
        "",
        "-",
        "$0",
        "$1$2",
        "$2$1$9",
        "$key",
        "${key}s",
        "$keys",
        "$1a",
        "${1}a",
        "$01",
        "${+1}",
        "$",
        "$$",
        "$$$",
        "$$1",
        "a$",
        "$-",
        "$é",
        "${",
        "${}",
        "${1",
        "${ 1}",
        "${é}",
        "${$1}",
        "$_",
        "$99999999999999999999999",
        "é$1é",
    ];
    for template in templates.map(text) {
        for haystack in haystacks() {
            note!(log, (template, haystack), PAIR.replace_all(haystack, template));
        }
        let mut out: Owned = text("kept:").to_owned();
        PAIR.captures(text("ß=1")).unwrap().expand(template, &mut out);
        note!(log, out);
    }
    for_each_case(log, |log, regex, haystack| {
        note!(log, regex.replace(haystack, text("<$1>")), regex.replace_all(haystack, text("-")));
        note!(log, [0, 1, 2].map(|limit| regex.replacen(haystack, limit, text("<$0>"))));
    });
}

struct Numbering(usize);

impl Replacer for Numbering {
    fn replace_append(&mut self, captures: &Captures<'_>, dst: &mut Owned) {
        self.0 += 1;
        captures.expand(text(&format!("$key#{}", self.0)), dst);
    }
}

struct Constant;

impl Replacer for Constant {
    fn replace_append(&mut self, _: &Captures<'_>, _: &mut Owned) {
        unreachable!("`no_expansion` has given the replacement");
    }

    fn no_expansion<'r>(&'r mut self) -> Option<Cow<'r, Text>> {
        Some(Cow::Borrowed(text("$0")))
    }
}

pub fn replacers_of_every_type_replace(log: &mut Vec<String>) {
    fn twice(mut replacer: impl Replacer) -> [Cow<'static, Text>; 2] {
        let lent: ReplacerRef<'_, _> = replacer.by_ref();
        [PAIR.replace_all(text("a=1 b=2"), lent), PAIR.replace(text("c=3 d=4"), replacer)]
    }
    fn fixed(mut replacer: impl Replacer) -> Option<Owned> {
        replacer.no_expansion().map(Cow::into_owned)
    }
    fn key(captures: &Captures<'_>) -> Owned {
        captures["key"].to_owned()
    }

    let template: &Text = text("$2");
    let (owned, cow): (Owned, Cow<'_, Text>) = (template.to_owned(), Cow::Borrowed(template));
    note!(log, twice(template), twice(&owned), twice(owned), twice(&cow), twice(cow));
    note!(log, twice(NoExpand(template)), twice(Numbering(0)), twice(Constant), twice(key));
    note!(log, twice(|captures: &Captures| captures[2].repeat(2)));
    note!(log, fixed(template), fixed(text("1")), fixed(Numbering(0)));

    note!(log, NoExpand(template).no_expansion());

    let mut expanded = Owned::new();
    Captures::expand(&PAIR.captures(text("a=1")).unwrap(), template, &mut expanded);
    note!(log, expanded, Regex::replace_all(&PAIR, text("a=1 b=2"), template));
    note!(
        log,
        Regex::replace(&PAIR, text("a=1"), key),
        Regex::replacen(&PAIR, text("a=1"), 1, key)
    );

    let mut numbering = Numbering(0);
    note!(log, PAIR.replace(text("a="), numbering.by_ref()), numbering.0);
}

pub fn replacement_borrows_when_nothing_matches(log: &mut Vec<String>) {
    for_each_case(log, |log, regex, haystack| {
        note!(log, matches!(regex.replace_all(haystack, text("")), Cow::Borrowed(_)));
        note!(log, matches!(regex.replace(haystack, text("$0")), Cow::Borrowed(_)));
    });
}
