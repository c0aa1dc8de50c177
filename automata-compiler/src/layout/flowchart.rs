//! The plan of a scanner's direct code, read off its table so that the two cannot disagree.

use automata_runtime::layout::{
    Columns, Finder, GroupEngine, Groups, Machine, Rules, Scanner, Search, Set, Tagged, Whole,
};

use super::ranges;
use crate::prefilter::Bytes;

/// The most states of a scanner that gets direct code. Beyond it, the code costs too much build
/// time.
const MAX_STATES: u32 = 256;

/// The most edges that are tried one by one. More go through a jump table.
const MAX_TESTS: usize = 4;

/// Internal: a block of code for each state. Most jumps go forward in the list.
#[derive(Debug)]
pub struct Flowchart {
    /// The states that a scan can start in.
    pub starts: Vec<usize>,
    /// The blocks, in the order in which they are written.
    pub blocks: Vec<Block>,
}

/// Internal: the code of one state.
#[derive(Debug)]
pub struct Block {
    /// The state's number in the table.
    pub state: usize,
    /// The label to report on entering it, or zero.
    pub label: usize,
    /// The target and the source of each copy of a register that it makes.
    pub moves: Vec<[usize; 2]>,
    /// Whether it then skips.
    pub skips: bool,
    /// Where the next symbol leads, unless the scan is over here.
    pub exits: Option<Exits>,
}

/// Internal: the edges of one state.
#[derive(Debug)]
pub struct Exits {
    /// How to choose among `jumps` by the next byte.
    pub choice: Choice,
    /// Where bytes lead.
    pub jumps: Vec<Jump>,
    /// Where the end of the input leads.
    pub at_end: usize,
}

/// Internal: how a byte selects a jump.
#[derive(Debug)]
pub enum Choice {
    /// The first test to pass, or else the last jump.
    Tests(Vec<Test>),
    /// The number of the jump, for each byte.
    Table(Vec<u8>),
}

/// Internal: a set of bytes.
#[derive(Debug)]
pub enum Test {
    /// From the first byte to the last. The range may wrap from 0xFF to 0.
    Range(u8, u8),
    /// One or zero, for each byte.
    Table(Vec<u8>),
}

/// Internal: where a byte leads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Jump {
    /// To this state.
    To(usize),
    /// To one of these states, which the rest of the character decides.
    Char(Vec<usize>),
}

impl Jump {
    fn targets(&self) -> &[usize] {
        match self {
            Jump::To(state) => std::slice::from_ref(state),
            Jump::Char(states) => states,
        }
    }
}

/// Internal: a layout, whose source may have direct code for one scanner.
pub trait Scanned {
    /// That scanner, if direct code would pay.
    fn scanner(&self) -> Option<&Scanner<'_>> {
        None
    }

    /// The tagged DFA, if it is that.
    fn tagged(&self) -> Option<&Tagged<'_>> {
        None
    }
}

impl Scanned for Whole<'_> {}

impl Scanned for Rules<'_> {
    fn scanner(&self) -> Option<&Scanner<'_>> {
        Some(self.scanner)
    }
}

impl Scanned for Search<'_> {
    fn scanner(&self) -> Option<&Scanner<'_>> {
        match (&self.machine, self.prefilter.map(|prefilter| prefilter.finder)) {
            (_, Some(Finder::Probes(_, needles) | Finder::Teddy(_, needles))) if needles.exact => {
                None
            }
            (Machine::Dfa { scanner, .. }, _) => Some(scanner),
            (Machine::Nfa { .. }, _) => None,
        }
    }
}

impl Scanned for Groups<'_> {
    fn scanner(&self) -> Option<&Scanner<'_>> {
        Some(self.tagged()?.scanner)
    }

    fn tagged(&self) -> Option<&Tagged<'_>> {
        if let GroupEngine::Tagged(tagged) = &self.engine { Some(tagged) } else { None }
    }
}

impl Scanned for Set<'_> {
    /// An unanchored DFA changes state at random, which a table takes without mispredicting.
    fn scanner(&self) -> Option<&Scanner<'_>> {
        self.teams.first().filter(|team| team.anchored).map(|team| &team.scanner)
    }
}

impl Flowchart {
    /// The flowchart for a layout, if it is to have direct code.
    pub fn of(layout: &impl Scanned) -> Option<Flowchart> {
        let scanner = layout.scanner().filter(|scanner| scanner.table.states <= MAX_STATES)?;
        let reader = Reader::new(scanner, layout.tagged());
        let start = scanner.start as usize;
        let height = scanner.table.states as usize;
        let starts = if scanner.looks_behind {
            reader.targets(start, (0..=reader.end).step_by(height))
        } else {
            vec![start]
        };

        let mut blocks = Vec::new();
        let mut seen = vec![false; height];
        starts.iter().for_each(|&start| reader.visit(start, &mut seen, &mut blocks));
        blocks.reverse();
        Some(Flowchart { starts, blocks })
    }
}

struct Reader<'a> {
    scanner: &'a Scanner<'a>,
    tagged: Option<&'a Tagged<'a>>,
    /// The column of each byte that is a symbol by itself.
    single: Vec<usize>,
    /// The columns of all other symbols.
    others: Vec<usize>,
    end: usize,
}

impl<'a> Reader<'a> {
    fn new(scanner: &'a Scanner<'a>, tagged: Option<&'a Tagged<'a>>) -> Reader<'a> {
        let table = &scanner.table;
        let height = table.states as usize;
        let (count, others) = match &table.columns {
            Columns::Chars(map) => {
                // The classes outside ASCII come first, and the trie holds all of them.
                let last =
                    (0..map.classes.len()).map(|index| map.classes.get(index)).max().unwrap_or(0);
                (
                    0x80,
                    (0..=last).map(|class| class * height).chain([map.invalid as usize]).collect(),
                )
            }
            _ => (0x100, Vec::new()),
        };
        let single = (0..=0xFF).take(count).map(|byte| table.columns.place_of(byte)).collect();
        Reader { scanner, tagged, single, others, end: table.cells.len() - height }
    }

    /// Adds the blocks from `state` on in postorder, whose reverse has a backward jump only for a
    /// loop.
    fn visit(&self, state: usize, seen: &mut [bool], blocks: &mut Vec<Block>) {
        if std::mem::replace(&mut seen[state], true) {
            return;
        }
        let exits = (!self.is_final(state)).then(|| self.exits(state));
        if let Some(Exits { jumps, at_end, .. }) = &exits {
            let mut targets: Vec<usize> =
                jumps.iter().flat_map(Jump::targets).chain([at_end]).copied().collect();
            targets.sort_unstable();
            targets.into_iter().for_each(|target| self.visit(target, seen, blocks));
        }
        let Scanner { labels, finals, skips, skip_size, .. } = self.scanner;
        let skips =
            exits.is_some() && (state - *finals as usize) * usize::from(*skip_size) < skips.len();
        let (label, moves) = match self.tagged {
            Some(tagged) => (0, moves(tagged, state)),
            None => (labels.get(state), Vec::new()),
        };
        blocks.push(Block { state, label, moves, skips, exits });
    }

    fn exits(&self, state: usize) -> Exits {
        let beyond_ascii = match self.targets(state, self.others.iter().copied())[..] {
            // Where the scan is over, the length of the character does not matter.
            [only] if self.is_final(only) => Jump::To(only),
            ref targets => Jump::Char(targets.to_vec()),
        };
        let mut edges: Vec<(Jump, Bytes)> = Vec::new();
        let mut add = |jump: Jump, bytes: Bytes| match edges.iter_mut().find(|edge| edge.0 == jump)
        {
            Some(edge) => edge.1 = edge.1.union(bytes),
            None => edges.push((jump, bytes)),
        };
        let mut first = 0;
        for run in self.single.chunk_by(|a, b| a == b) {
            add(
                Jump::To(self.next(state, run[0])),
                Bytes::range(first as u8, (first + run.len() - 1) as u8),
            );
            first += run.len();
        }
        if !self.others.is_empty() {
            add(beyond_ascii, Bytes::range(0x80, 0xFF));
        }
        // Small sets are the exceptions to large ones, and a failure is what remains.
        edges.sort_by_key(|(jump, bytes)| (*jump == Jump::To(0), bytes.len()));

        let choice = if edges.len() <= MAX_TESTS + 1 {
            let mut tried = Bytes::default();
            let test = |&(_, bytes): &(Jump, Bytes)| {
                // What earlier tests took may pass again, if that makes the set a range or a common
                // one.
                tried = tried.union(bytes);
                match (&ranges::ranges(bytes)[..], &ranges::ranges(tried)[..]) {
                    (&[(first, last)], _) | (_, &[(first, last)]) => Test::Range(first, last),
                    _ => Test::Table(numbered([(1, tried)])),
                }
            };
            Choice::Tests(edges[..edges.len() - 1].iter().map(test).collect())
        } else {
            Choice::Table(numbered((0..=0xFF).zip(edges.iter().map(|edge| edge.1))))
        };
        Exits {
            choice,
            jumps: edges.into_iter().map(|edge| edge.0).collect(),
            at_end: self.next(state, self.end),
        }
    }

    fn targets(&self, state: usize, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut targets: Vec<usize> = columns.map(|column| self.next(state, column)).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    fn next(&self, state: usize, column: usize) -> usize {
        self.scanner.table.cells.get(column + state)
    }

    fn is_final(&self, state: usize) -> bool {
        state < self.scanner.finals as usize
    }
}

fn moves(Tagged { scanner, saves, moves, .. }: &Tagged<'_>, state: usize) -> Vec<[usize; 2]> {
    let list = scanner.labels.get(state);
    let listed =
        (0..moves.get(list)).map(|index| [1, 2].map(|side| moves.get(list + 2 * index + side)));
    listed.chain(Some([saves.get(state), 0]).filter(|save| save[0] != 0)).collect()
}

/// For each byte, the number of its set, or zero.
fn numbered(sets: impl IntoIterator<Item = (u8, Bytes)>) -> Vec<u8> {
    let mut table = vec![0; 256];
    for (number, set) in sets {
        set.iter().for_each(|byte| table[usize::from(byte)] = number);
    }
    table
}
