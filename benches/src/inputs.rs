//! Seeded inputs.

use fastrand::Rng;

/// The most frequent words first.
const ENGLISH: &str = "the of and to a in is that it was for on with as he I at by this had not are but from or have an \
    they which one you were her all she there would their we him been has when who will more no if out so said what up \
    its about into than them can only other new some could time these two may then do first any my now such like our \
    over man even most made after also did many before must through back years where much your way well down should \
    because each just those people how too little state good very make world still own see work long here between \
    both life being under never day same another know while last might great old year since against came right used \
    take three himself house during without again place around however home small found thought went part general \
    school government something important development information experience particular understanding relationship \
    nothing morning machine language question following 1936 42 2026 7 responsibility characteristics";
const RUSSIAN: &str = "и в не на я что он с как а то это по но она все так его к у из за вы от бы же мы был только мне \
    было вот еще нет когда даже ну если уже или быть него до вас себя ничего может они тут где есть надо для тебя чем \
    была чтобы без человек время тоже жизнь будет тогда говорил потому этого какой совсем здесь один почти сейчас \
    никогда сегодня можно наконец другой после больше через всегда конечно между машина вопрос состояние последний \
    обязательно действительно правительство исследование 1936 42";
const ENGLISH_NAMES: [&str; 6] = [
    "Stephen Kleene",
    "Ken Thompson",
    "Dana Scott",
    "Sheila Greibach",
    "John Hopcroft",
    "Stephen Cook",
];
const RUSSIAN_NAMES: [&str; 4] =
    ["Андрей Марков", "Виктор Глушков", "Олег Лупанов", "Андрей Ершов"];

pub fn pick<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

/// Between so many characters of `alphabet`, which is ASCII.
pub fn some(rng: &mut Rng, alphabet: &str, count: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(count))
        .map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())]))
        .collect()
}

pub fn digits(rng: &mut Rng, count: std::ops::RangeInclusive<usize>) -> String {
    some(rng, "0123456789", count)
}

pub fn letters(rng: &mut Rng, count: std::ops::RangeInclusive<usize>) -> String {
    some(rng, "abcdefghijklmnopqrstuvwxyz", count)
}

pub fn hex(rng: &mut Rng, count: usize) -> String {
    some(rng, "0123456789abcdef", count..=count)
}

/// Pieces, up to at least `len` bytes.
pub fn repeated(len: usize, mut piece: impl FnMut(&mut Rng) -> String) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < len {
        text += &piece(&mut rng);
    }
    text
}

/// 4,000 lines, of which one in five has a wrong character.
pub fn lines(mut line: impl FnMut(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(1);
    let spoiled = |number: usize| {
        let mut chars: Vec<char> = line(&mut rng).chars().collect();
        if number % 5 == 4 {
            let at = rng.usize(..chars.len());
            chars[at] = '\x7F';
        }
        chars.into_iter().chain(['\n'])
    };
    (0..4000).flat_map(spoiled).collect()
}

/// A word, with a frequency that falls with its rank.
fn word<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[((words.len() as f64 + 3.0).powf(rng.f64() * 0.75 + 0.25) as usize)
        .saturating_sub(3)
        .min(words.len() - 1)]
}

fn prose(len: usize, words: &str, names: &[&str]) -> String {
    let words: Vec<&str> = words.split_whitespace().collect();
    repeated(len, |rng| {
        let mut sentence = word(rng, &words).to_owned();
        let first = sentence.remove(0);
        sentence.insert_str(0, &first.to_uppercase().to_string());
        for _ in 0..rng.usize(2..16) {
            sentence += if rng.u32(..12) == 0 { ", " } else { " " };
            sentence += if rng.u32(..400) == 0 { pick(rng, names) } else { word(rng, &words) };
        }
        sentence + pick(rng, &[". ", ".\n", ".\n", "?\n", "!\n"])
    })
}

pub fn english(len: usize) -> String {
    prose(len, ENGLISH, &ENGLISH_NAMES)
}

pub fn russian(len: usize) -> String {
    prose(len, RUSSIAN, &RUSSIAN_NAMES)
}

pub fn address(rng: &mut Rng) -> String {
    format!("{}.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..))
}

pub fn timestamp(rng: &mut Rng) -> String {
    let [month, day, hour, minute] = [rng.u32(1..13), rng.u32(1..29), rng.u32(..24), rng.u32(..60)];
    format!("2026-{month:02}-{day:02}T{hour:02}:{minute:02}:{:02}", rng.u32(..60))
}

pub fn path(rng: &mut Rng) -> String {
    let section = pick(rng, &["users", "orders", "items", "posts", "teams", "files"]);
    match rng.u32(..5) {
        0 => {
            format!("/static/{}.{}", letters(rng, 3..=12), pick(rng, &["png", "css", "js", "svg"]))
        }
        1 => format!("/api/v{}/{section}", rng.u32(1..4)),
        2 => format!("/api/v{}/{section}/{}", rng.u32(1..4), digits(rng, 1..=6)),
        3 => format!(
            "/{section}/{}/{}",
            digits(rng, 1..=6),
            pick(rng, &["edit", "history", "share"])
        ),
        _ => format!("/{section}/{}", letters(rng, 4..=16)),
    }
}

/// A web server's log.
pub fn log(len: usize) -> String {
    repeated(len, |rng| {
        let note = match rng.u32(..60) {
            0 => format!("mail to {}@{}.org bounced", letters(rng, 3..=9), letters(rng, 4..=9)),
            1 => format!("upstream timed out after {}ms", digits(rng, 3..=4)),
            2 => format!("token {}", hex(rng, 40)),
            _ => pick(
                rng,
                &[
                    "served from cache",
                    "ok",
                    "compressed with gzip",
                    "keep-alive connection reused",
                ],
            )
            .to_owned(),
        };
        let (method, status) = (
            pick(rng, &["GET", "GET", "GET", "POST", "PUT"]),
            pick(rng, &["200", "200", "200", "304", "404"]),
        );
        format!(
            "{} [{}Z] \"{method} {}\" {status} {} {note}\n",
            address(rng),
            timestamp(rng),
            path(rng),
            digits(rng, 2..=5)
        )
    })
}

pub fn json(len: usize) -> String {
    let words: Vec<&str> = ENGLISH.split_whitespace().collect();
    let value = |rng: &mut Rng| match rng.u32(..8) {
        0 => pick(rng, &["true", "false", "null"]).to_owned(),
        1 | 2 => rng.u32(..100_000).to_string(),
        3 => format!(
            "[{}.{}, -{}e{}]",
            rng.u32(..100),
            digits(rng, 1..=8),
            rng.u32(1..10),
            rng.u32(..30)
        ),
        4 => format!("\"{}\\n\\u00e9\"", word(rng, &words)),
        _ => format!(
            "\"{}\"",
            (0..rng.usize(1..9)).map(|_| word(rng, &words)).collect::<Vec<_>>().join(" ")
        ),
    };
    repeated(len, |rng| {
        let fields = (0..rng.usize(2..9))
            .map(|_| format!("    \"{}\": {}", letters(rng, 2..=12), value(rng)));
        format!("  {{\n{}\n  }},\n", fields.collect::<Vec<_>>().join(",\n"))
    })
}

/// Code in a small language with keywords.
pub fn program(len: usize) -> String {
    let names = [
        "i",
        "n",
        "index",
        "len",
        "state",
        "format",
        "iffy",
        "result",
        "next_state",
        "buffer",
        "letter",
        "table_size",
    ];
    let term = |rng: &mut Rng| match rng.u32(..6) {
        0 => rng.u32(..300).to_string(),
        1 => format!("{}({}, true)", pick(rng, &names), pick(rng, &names)),
        2 => format!("self.{}[{}]", pick(rng, &names), pick(rng, &names)),
        _ => pick(rng, &names).to_owned(),
    };
    repeated(len, |rng| {
        let (a, b, name) = (term(rng), term(rng), pick(rng, &names));
        let operator = pick(rng, &["+", "-", "*", "/", "==", "!=", "<", "<=", "&&"]);
        let statement = match rng.u32(..9) {
            0 => format!("fn {name}({a}) -> {b} {{"),
            1 => format!("if {a} {operator} {b} {{"),
            2 => format!("}} else {{ return {a}; }}"),
            3 => format!("for {name} in {a} {{ while {b} {{ break; }} }}"),
            4 => format!("// the {name} is checked before it is used"),
            5 => format!("print(\"the {name} is out of range\", {a});"),
            _ => format!("let {name} = {a} {operator} {b};"),
        };
        format!("{}{statement}\n", "    ".repeat(rng.usize(..4)))
    })
}
