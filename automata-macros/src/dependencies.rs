//! Reads files and environment variables, and has cargo rebuild when one of them changes.
//!
//! On stable Rust a macro cannot declare what it has read. So the expansion reads the same again
//! with `include_bytes!` and `option_env!`, into unnamed constants that never reach the binary.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

use automata_compiler::internal::Text;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use crate::tokens::mistake;

/// What one macro call has read from outside its tokens.
#[derive(Clone, Default)]
pub struct Dependencies {
    /// Absolute paths.
    files: BTreeSet<String>,
    variables: BTreeSet<String>,
}

impl Dependencies {
    /// The text of the file `name`, which is relative to the source file that `span` is in.
    pub fn file(&mut self, name: &str, span: Span) -> syn::Result<Text> {
        let path = resolve(Path::new(name), span).ok_or_else(|| {
            let cause = format!("cannot find `{name}`, because this call is in no source file");
            mistake(span, &cause, "write `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/...\")`")
        })?;
        let (absolute, bytes) = read(&path).map_err(|error| {
            let remedy = format!(
                "the path is relative to the source file that it is written in, which makes it `{}`",
                path.display()
            );
            mistake(span, &format!("cannot read `{name}`: {error}"), &remedy)
        })?;
        self.files.insert(absolute);
        Text::from_file(name, &bytes).map_err(|error| syn::Error::new(span, error))
    }

    /// The value of the environment variable `name`.
    pub fn variable(&mut self, name: &str) -> Result<String, env::VarError> {
        self.variables.insert(name.to_owned());
        env::var(name)
    }

    pub fn first_file(&self) -> Option<&str> {
        self.files.first().map(String::as_str)
    }

    pub fn extend(&mut self, other: &Dependencies) {
        self.files.extend(other.files.iter().cloned());
        self.variables.extend(other.variables.iter().cloned());
    }

    /// The items that make rustc record the dependencies. Usually there are none.
    pub fn items(&self, krate: &impl ToTokens) -> TokenStream {
        let Dependencies { files, variables } = self;
        quote! {
            #(const _: () = { let _ = #krate::__private::include_bytes!(#files); };)*
            #(const _: () = { let _ = #krate::__private::option_env!(#variables); };)*
        }
    }
}

fn resolve(path: &Path, span: Span) -> Option<PathBuf> {
    if path.is_absolute() {
        return Some(path.to_owned());
    }
    Some(span.unwrap().local_file()?.parent()?.join(path))
}

/// The absolute path of a file, and its bytes.
fn read(path: &Path) -> io::Result<(String, Vec<u8>)> {
    // A pipe or a device may never end.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let absolute = path::absolute(path)?.into_os_string().into_string();
    Ok((absolute.map_err(|_| io::Error::other("its full path is not UTF-8"))?, fs::read(path)?))
}
