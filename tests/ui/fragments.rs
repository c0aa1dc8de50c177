use automata_regex::{fragments, lexer, regex, regex_dfa};

fragments!(digits { digit = "[0-9]", backwards = "(?&digit)[9-0]" });

fn references() {
    regex!("(?&digit)");
    regex!("x(?&dijit)", with = digits);
    regex!("(?&a-b)", with = digits);
    regex!("(?&a)", with = { a = "x(?&b)", b = "(?&a)?" });
}

fn mistakes_in_fragments() {
    regex!("x(?&backwards)", with = digits);
    regex!("((?&a))", with = { a = "a)(b" });
    regex!("(?&a)(?&a)", with = { a = "(?<name>a)" });
    lexer!(["(?&a)*" => 1], with = { a = "abc" });
    regex!(
        "(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)",
        with = {
            a = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
            b = "(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)",
            c = "(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)",
            d = "(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)",
            e = "(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)",
        }
    );
}

fn definitions() {
    regex!("a", with = "digits");
    regex!("a", with = { a: "a" });
    regex!("a", with = digits, with = { digit = r"\d" });
    regex!("a", with = no_such_set);
    regex_dfa!("->*A", syntax = table, with = digits);
}

fragments!({ a = "a" });
fragments!(circle { a = "(?&a)" });
fragments!(flags { a = "a" }, unicode = false);

fn main() {
    regex!("(?&a)", with = circle);
}
