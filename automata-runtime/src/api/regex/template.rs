//! Replacement templates, and replacement without a heap.

use core::fmt;

use super::{Captures, Regex};
use crate::api::Haystack;

impl<const GROUPS: usize, H: Haystack + ?Sized> Captures<'_, GROUPS, H> {
    /// Passes the pieces of the expanded `template` to `write`.
    pub(super) fn expand_with<E>(
        &self,
        template: &H,
        mut write: impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        let bytes = template.as_ref();
        let mut at = 0;
        while let Some(offset) = bytes.iter().skip(at).position(|&byte| byte == b'$') {
            let (dollar, after) = (at + offset, at + offset + 1);
            if let Some((name, len)) = bytes.get(after..).and_then(reference) {
                write(template.part(at..dollar))?;
                let group = name.parse().map_or_else(|_| self.name(name), |index| self.get(index));
                group.map_or(Ok(()), |group| write(group.text()))?;
                at = after + len;
            } else {
                write(template.part(at..after))?;
                at = after + usize::from(bytes.get(after) == Some(&b'$'));
            }
        }
        write(template.part(at..bytes.len()))
    }
}

/// The group that `text`, which follows a `$`, refers to, and how many bytes do so.
fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let (name, braces) = match text {
        [b'{', rest @ ..] => (rest.get(..rest.iter().position(|&byte| byte == b'}')?)?, 2),
        _ => {
            let mut words = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_');
            (words.next().filter(|name| !name.is_empty())?, 0)
        }
    };
    Some((str::from_utf8(name).ok()?, name.len() + braces))
}

impl<const GROUPS: usize, H: Haystack + ?Sized> Regex<GROUPS, H> {
    /// Passes the pieces of `haystack` to `write`, with `template` expanded for each match.
    #[inline]
    fn replace_all_with<E>(
        &self,
        haystack: &H,
        template: &H,
        mut write: impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut copied = 0;
        for captures in self.captures_iter(haystack) {
            let found = captures.get_match();
            write(haystack.part(copied..found.start()))?;
            captures.expand_with(template, &mut write)?;
            copied = found.end();
        }
        write(haystack.part(copied..haystack.as_ref().len()))
    }
}

impl<const GROUPS: usize> Regex<GROUPS, str> {
    /// Writes `haystack` to `out` with every match replaced by `template`. It needs no heap.
    ///
    /// In the template, `$1` and `$name` stand for groups, `${1}` sets one off from what follows,
    /// and `$$` is a dollar sign. A group that does not exist or did not match is empty.
    ///
    /// # Errors
    ///
    /// Those of `out`, such as a full buffer. What was written before stays there.
    ///
    /// ```
    /// let mut out = String::new();
    /// automata_regex::regex!(r"(\w+)=(\w+)").replace_all_into("a=1, b=2", "$2=$1", &mut out)?;
    /// assert_eq!(out, "1=a, 2=b");
    /// # Ok::<(), std::fmt::Error>(())
    /// ```
    #[inline]
    pub fn replace_all_into(
        &self,
        haystack: &str,
        template: &str,
        out: &mut (impl fmt::Write + ?Sized),
    ) -> fmt::Result {
        self.replace_all_with(haystack, template, |piece| out.write_str(piece))
    }
}

impl<const GROUPS: usize> Regex<GROUPS, [u8]> {
    /// As for `str`. The haystack may be any bytes, but a `fmt::Write` takes only text.
    ///
    /// # Errors
    ///
    /// Those of `out`, and an error if a piece to be written is not UTF-8.
    ///
    /// ```
    /// let mut out = String::new();
    /// automata_regex::bytes::regex!(r"(?-u)[^ -~]").replace_all_into(b"a\xFFb", b"?", &mut out)?;
    /// assert_eq!(out, "a?b");
    /// # Ok::<(), std::fmt::Error>(())
    /// ```
    #[inline]
    pub fn replace_all_into(
        &self,
        haystack: &[u8],
        template: &[u8],
        out: &mut (impl fmt::Write + ?Sized),
    ) -> fmt::Result {
        self.replace_all_with(haystack, template, |piece| {
            out.write_str(str::from_utf8(piece).or(Err(fmt::Error))?)
        })
    }
}
