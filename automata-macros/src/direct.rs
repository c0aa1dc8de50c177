//! Writes a flowchart as a function of the runtime's type `DirectCode`.
//!
//! Rust has no `goto`. A forward jump is a `break` out of a labelled block that ends where the
//! target begins, so the blocks nest with the first innermost. A jump back, other than to the same
//! state, goes round an outer loop that starts with a `match` on the state.
//!
//! The code is plain enough to be quick to optimize, and calls no method, since a trait of the
//! user's could take the call.

use automata_compiler::internal::{Block, Choice, Exits, Flowchart, Jump, Source, Test};

use crate::emit::byte_string;

pub fn function(name: &str, flowchart: &Flowchart<'_>) -> String {
    let order: Vec<usize> = flowchart.blocks.iter().map(|block| block.state).collect();
    let mut writer = Writer {
        later: &order,
        current: 0,
        entries: flowchart.starts.clone(),
        registers: 0,
        sets: Vec::new(),
        uses_classes: false,
    };
    let mut blocks = String::new();
    for block in &flowchart.blocks {
        (writer.current, writer.later) = (block.state, &writer.later[1..]);
        blocks += &format!("}} loop {{ {} }}", writer.block(block));
    }

    let tables = writer.tables(flowchart);
    let registers: String =
        (0..writer.registers).map(|register| format!("__r{register},")).collect();
    let labels: String = order.iter().rev().map(|state| format!("'s{state}: {{")).collect();
    let entries: String =
        writer.entries.iter().map(|state| format!("{state} => break 's{state},")).collect();
    format!(
        "fn {name}(
            __haystack: &[__automata::u8],
            mut __at: __automata::usize,
            mut __state: __automata::usize,
            __registers: &mut [__automata::usize],
        ) -> (__automata::usize, __automata::usize) {{
            {tables}
            let [{registers} ..] = __registers else {{ return (__at, __state) }};
            let __len = <[__automata::u8]>::len(__haystack);
            'dispatch: loop {{
                {labels} match __state {{ {entries} _ => return (__at, __state) }} {blocks}
            }}
        }}"
    )
}

struct Writer<'a> {
    current: usize,
    /// The states whose blocks follow the current one.
    later: &'a [usize],
    /// The states that the outer loop can reach.
    entries: Vec<usize>,
    /// How many registers the code names.
    registers: usize,
    /// The sets that are tested by table. Eight share a table, with a bit each.
    sets: Vec<&'a [u8]>,
    uses_classes: bool,
}

impl<'a> Writer<'a> {
    /// On entry, `__at` is one past the position of the symbol that led to the state.
    fn block(&mut self, Block { state, moves, skip, exits }: &'a Block<'_>) -> String {
        let mut code = String::new();
        for &(target, source) in moves {
            let value = match source {
                Source::Position => "__at - 1".to_owned(),
                Source::Register(source) => self.register(source),
                Source::Label(label) => label.to_string(),
                Source::WithBit(bit) => format!("{} | 1 << {bit}", self.register(target)),
            };
            code += &format!("{} = {value};", self.register(target));
        }
        if let Some(rows) = skip {
            code += "__at = __automata::skip_run(";
            byte_string(rows, &mut code);
            code += ", __haystack, __at);";
        }
        code + &exits
            .as_ref()
            .map_or_else(|| format!("return (__at - 1, {state});"), |exits| self.exits(exits))
    }

    fn exits(&mut self, Exits { choice, otherwise, at_end }: &'a Exits) -> String {
        let mut code = format!(
            "if __at >= __len {{ __at += 1; {} }} let __byte = __haystack[__at]; __at += 1;",
            self.jump(Jump::To(*at_end))
        );
        match choice {
            Choice::Tests(tests) => {
                for (test, jump) in tests {
                    code += &format!("if {} {{ {} }}", self.test(test), self.jump(*jump));
                }
            }
            Choice::Classes(arms) => {
                self.uses_classes = true;
                code += "match __CLASSES[__byte as __automata::usize] {";
                for (classes, jump) in arms {
                    let classes: String = classes.iter().map(|class| format!("|{class}")).collect();
                    code += &format!("{classes} => {{ {} }}", self.jump(*jump));
                }
                code += "_ => {} }";
            }
        }
        code + &self.jump(*otherwise)
    }

    fn test(&mut self, test: &'a Test) -> String {
        match test {
            Test::Range(first, last) if first == last => format!("__byte == {first}"),
            Test::Range(first, last) => {
                format!(
                    "__automata::u8::wrapping_sub(__byte, {first}) <= {}",
                    last.wrapping_sub(*first)
                )
            }
            Test::Set(members) => {
                let index =
                    self.sets.iter().position(|known| known == members).unwrap_or_else(|| {
                        self.sets.push(members);
                        self.sets.len() - 1
                    });
                format!(
                    "__SETS_{}[__byte as __automata::usize] & {} != 0",
                    index / 8,
                    1 << (index % 8)
                )
            }
        }
    }

    fn jump(&mut self, jump: Jump) -> String {
        match jump {
            Jump::Leave => format!("return (__at - 1, {});", self.current),
            Jump::To(state) if state == self.current => "continue;".to_owned(),
            Jump::To(state) if self.later.contains(&state) => format!("break 's{state};"),
            Jump::To(state) => {
                if !self.entries.contains(&state) {
                    self.entries.push(state);
                }
                format!("__state = {state}; continue 'dispatch;")
            }
        }
    }

    fn register(&mut self, register: usize) -> String {
        self.registers = self.registers.max(register + 1);
        format!("*__r{register}")
    }

    fn tables(&self, flowchart: &Flowchart<'_>) -> String {
        let mut code = String::new();
        let mut define = |name: &str, table: &[u8]| {
            code += &format!("const {name}: &[__automata::u8; 256] = ");
            byte_string(table, &mut code);
            code += ";";
        };
        if self.uses_classes {
            define("__CLASSES", &flowchart.classes);
        }
        for (index, sets) in self.sets.chunks(8).enumerate() {
            let mut table = [0; 256];
            for (bit, members) in sets.iter().enumerate() {
                members.iter().for_each(|&byte| table[usize::from(byte)] |= 1 << bit);
            }
            define(&format!("__SETS_{index}"), &table);
        }
        code
    }
}
