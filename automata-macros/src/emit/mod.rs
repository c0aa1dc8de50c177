//! Writes table layouts as constant expressions.
//!
//! It writes text, which rustc's lexer turns into tokens far quicker than an unoptimized macro could
//! make them. Every table is one byte-string literal, since a token for each entry would make rustc
//! crawl. The expressions expect the name `__automata` for the facade's private module.

mod layouts;

use std::any::type_name;
use std::collections::HashMap;
use std::fmt::Write;
use std::mem;

use automata_compiler::internal::Flowchart;
use automata_runtime::Engine;
use automata_runtime::layout::Scanner;

use crate::direct;

/// Smaller tables are written in place, where the optimizer can read them.
const INLINE_BYTES: usize = 512;

/// Collects the items that the emitted expressions refer to.
pub struct Emitter {
    /// Whether the matcher gets loops of its own, for which the optimizer has to see the layouts.
    has_constants: bool,
    items: String,
    /// The expression being written.
    out: String,
    largest: usize,
    /// The numbers of the large tables, and of the layouts that have names, by address and type.
    tables: HashMap<Vec<u8>, usize>,
    layouts: Vec<(usize, &'static str)>,
    /// The scanners that have direct code, by the addresses of their cells.
    direct: Vec<usize>,
    /// Whether other patterns are likely to have the very tables being emitted.
    is_common: bool,
}

impl Emitter {
    pub fn new(has_constants: bool) -> Emitter {
        Emitter {
            has_constants,
            items: String::new(),
            out: String::new(),
            largest: 0,
            tables: HashMap::new(),
            layouts: Vec::new(),
            direct: Vec::new(),
            is_common: false,
        }
    }

    pub fn largest_table(&self) -> usize {
        self.largest
    }

    pub fn into_items(self) -> String {
        self.items
    }

    /// Gives `scanner` direct code. That must come before any layout is emitted. Inlining it spares
    /// a call for each attempt, and takes longer to build.
    pub fn add_direct_code(
        &mut self,
        scanner: &Scanner<'_>,
        flowchart: &Flowchart<'_>,
        is_inlined: bool,
    ) {
        self.items += if is_inlined { "#[inline(always)]" } else { "" };
        self.items += &direct::function(&format!("__direct_{}", self.direct.len()), flowchart);
        self.direct.push(scanner.cells.bytes.as_ptr().addr());
        self.has_constants = true;
    }

    pub fn expression(&mut self, value: &impl Emit) -> String {
        let outer = mem::take(&mut self.out);
        value.emit(self);
        mem::replace(&mut self.out, outer)
    }

    /// A reference to what runs `layout`: a `Source` of it if it `is_specialized`, or else itself.
    pub fn source<T: Emit>(&mut self, layout: &T, is_specialized: bool) -> String {
        let tables = self.reference(layout);
        if !is_specialized {
            return tables;
        }
        let kind = kind::<T>();
        self.items += &format!(
            "struct __{kind}Source;
            impl __automata::Source for __{kind}Source {{
                type Tables = __automata::{kind}<'static>;
                #[inline(always)]
                fn tables(&self) -> &Self::Tables {{ {tables} }}
            }}"
        );
        format!("&__{kind}Source")
    }

    /// A reference to an item that holds `layout`, so that it is written once however often it is
    /// referred to.
    fn reference<T: Emit>(&mut self, layout: &T) -> String {
        let key = (std::ptr::from_ref(layout).addr(), kind::<T>());
        let number = self.layouts.iter().position(|&known| known == key).unwrap_or_else(|| {
            let value = self.expression(layout);
            let (number, kind) = (self.layouts.len(), key.1);
            self.layouts.push(key);
            self.items += &match self.has_constants {
                true => {
                    format!("const __LAYOUT_{number}: &__automata::{kind}<'static> = &{value};")
                }
                false => {
                    format!("static __LAYOUT_{number}: __automata::{kind}<'static> = {value};")
                }
            };
            number
        });
        format!("{}__LAYOUT_{number}", if self.has_constants { "" } else { "&" })
    }

    /// A large table of a pattern's own is a `static`, so that a binary holds it once however many
    /// places use the pattern. A common one has no identity, so that equal ones can merge.
    fn table(&mut self, bytes: &[u8]) {
        self.largest = self.largest.max(bytes.len());
        if bytes.len() <= INLINE_BYTES {
            return byte_string(bytes, &mut self.out);
        }
        let fresh = self.tables.len();
        let number = *self.tables.entry(bytes.to_vec()).or_insert(fresh);
        if number == fresh {
            let keyword = if self.is_common { "const" } else { "static" };
            self.items +=
                &format!("{keyword} __TABLE_{number}: [__automata::u8; {}] = *", bytes.len());
            byte_string(bytes, &mut self.items);
            self.items.push(';');
        }
        self.write(format_args!("&__TABLE_{number}"));
    }

    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        self.out.write_fmt(text).expect("a string takes any text");
    }
}

/// The name of a layout's type.
fn kind<T>() -> &'static str {
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    path.rsplit("::").next().unwrap_or_default()
}

pub fn byte_string(bytes: &[u8], out: &mut String) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut escapes = b"\\x00".repeat(bytes.len());
    let (text, mut index) = (escapes.as_mut_slice(), 0);
    while index < bytes.len() {
        text[4 * index + 2] = DIGITS[bytes[index] as usize / 16];
        text[4 * index + 3] = DIGITS[bytes[index] as usize % 16];
        index += 1;
    }
    out.extend(["b\"", str::from_utf8(text).expect("escapes are ASCII"), "\""]);
}

pub trait Emit: Sized {
    /// Whether several layouts may refer to one value of this type.
    const IS_SHARED: bool = false;

    fn emit(&self, emitter: &mut Emitter);

    fn emit_slice(items: &[Self], emitter: &mut Emitter) {
        emitter.out += "&";
        Self::emit_array(items, emitter);
    }

    fn emit_array(items: &[Self], emitter: &mut Emitter) {
        emitter.out += "[";
        for item in items {
            item.emit(emitter);
            emitter.out += ",";
        }
        emitter.out += "]";
    }
}

impl Emit for u8 {
    fn emit(&self, emitter: &mut Emitter) {
        emitter.write(format_args!("{self}"));
    }

    fn emit_slice(bytes: &[u8], emitter: &mut Emitter) {
        emitter.table(bytes);
    }

    fn emit_array(bytes: &[u8], emitter: &mut Emitter) {
        emitter.out += "*";
        byte_string(bytes, &mut emitter.out);
    }
}

macro_rules! literals {
    ($($type:ty = $format:literal),*) => {$(
        impl Emit for $type {
            fn emit(&self, emitter: &mut Emitter) {
                emitter.write(format_args!($format, self));
            }
        }
    )*};
}

literals!(
    u32 = "{}",
    i32 = "{}",
    usize = "{}",
    bool = "{}",
    &str = "{:?}",
    Engine = "__automata::Engine::{:?}"
);

impl<T: Emit> Emit for &T {
    fn emit(&self, emitter: &mut Emitter) {
        if T::IS_SHARED {
            let reference = emitter.reference(*self);
            emitter.out += &reference;
        } else {
            emitter.out += "&";
            T::emit(self, emitter);
        }
    }
}

impl<T: Emit> Emit for &[T] {
    fn emit(&self, emitter: &mut Emitter) {
        T::emit_slice(self, emitter);
    }
}

impl<T: Emit, const N: usize> Emit for [T; N] {
    fn emit(&self, emitter: &mut Emitter) {
        T::emit_array(self, emitter);
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, emitter: &mut Emitter) {
        let Some(value) = self else { return emitter.out += "__automata::None" };
        emitter.out += "__automata::Some(";
        value.emit(emitter);
        emitter.out += ")";
    }
}
