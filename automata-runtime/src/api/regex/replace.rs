//! Replacement into a new string or vector.
//!
//! Users implement `Replacer` by its plain name, so `str` and `[u8]` each need a trait of their
//! own. One macro writes both.

macro_rules! replacement {
    ($module:ident, $H:ty, $Owned:ty, $push:ident, $path:literal, $b:literal, [$($generics:tt $template:ty),*]) => {
        pub mod $module {
            use alloc::borrow::Cow;
            use core::convert::Infallible;

            use crate::api::haystack::Sealed;
            use crate::api::{Captures, Regex};

            /// What a match is replaced by: a template, a [`NoExpand`], or a closure that takes the
            /// [`Captures`]. See [`Regex::replace`] for examples.
            pub trait Replacer<const GROUPS: usize = 16> {
                /// Appends the replacement for one match to `dst`.
                fn replace_append(&mut self, captures: &Captures<'_, GROUPS, $H>, dst: &mut $Owned);

                /// The replacement, if it is the same for every match. Groups are then not
                /// computed.
                fn no_expansion(&mut self) -> Option<Cow<'_, $H>> {
                    None
                }

                /// Lends the replacer, so that it can be used again.
                fn by_ref(&mut self) -> ReplacerRef<'_, Self, GROUPS> {
                    ReplacerRef(self)
                }
            }

            /// The result of [`Replacer::by_ref`].
            #[derive(Debug)]
            pub struct ReplacerRef<'a, R: ?Sized, const GROUPS: usize = 16>(&'a mut R);

            impl<const GROUPS: usize, R: Replacer<GROUPS> + ?Sized> Replacer<GROUPS> for ReplacerRef<'_, R, GROUPS> {
                fn replace_append(&mut self, captures: &Captures<'_, GROUPS, $H>, dst: &mut $Owned) {
                    self.0.replace_append(captures, dst);
                }

                fn no_expansion(&mut self) -> Option<Cow<'_, $H>> {
                    self.0.no_expansion()
                }
            }

            /// A replacement in which `$` means nothing. See [`Regex::replace`] for an example.
            #[derive(Clone, Debug)]
            pub struct NoExpand<'s>(pub &'s $H);

            impl<const GROUPS: usize> Replacer<GROUPS> for NoExpand<'_> {
                fn replace_append(&mut self, _: &Captures<'_, GROUPS, $H>, dst: &mut $Owned) {
                    dst.$push(self.0);
                }

                fn no_expansion(&mut self) -> Option<Cow<'_, $H>> {
                    Some(Cow::Borrowed(self.0))
                }
            }

            impl<const GROUPS: usize, F, T> Replacer<GROUPS> for F
            where
                F: FnMut(&Captures<'_, GROUPS, $H>) -> T,
                T: AsRef<$H>,
            {
                fn replace_append(&mut self, captures: &Captures<'_, GROUPS, $H>, dst: &mut $Owned) {
                    dst.$push(self(captures).as_ref());
                }
            }

            $(template!($H, $Owned, $generics $template);)*

            impl<const GROUPS: usize> Captures<'_, GROUPS, $H> {
                /// Appends `template` to `dst`, with groups in place of `$1`, `$name` and
                /// `${name}`. `$$` is a dollar sign. A group that does not exist or did not match
                /// is empty.
                ///
                /// ```
                #[doc = concat!("let pair = ", $path, r#"!("(.)=(.)").captures("#, $b, r#""x=1").unwrap();"#)]
                /// let mut out = Default::default();
                #[doc = concat!("pair.expand(", $b, r#""${2}st $1", &mut out);"#)]
                #[doc = concat!("assert_eq!(out, ", $b, r#""1st x");"#)]
                /// ```
                pub fn expand(&self, template: &$H, dst: &mut $Owned) {
                    let Ok(()) = self.expand_with(template, |piece| Ok::<(), Infallible>(dst.$push(piece)));
                }
            }

            impl<const GROUPS: usize> Regex<GROUPS, $H> {
                /// Replaces the first match. If there is none, the result borrows the haystack.
                ///
                /// ```
                /// use automata_regex::{Captures, NoExpand, regex};
                ///
                /// let word = regex!(r"(\w)\w*");
                /// assert_eq!(word.replace("alan turing", "$1."), "a. turing");
                /// assert_eq!(word.replace("alan turing", NoExpand("$1")), "$1 turing");
                /// assert_eq!(word.replace("alan", |name: &Captures| name[0].to_uppercase()), "ALAN");
                /// ```
                pub fn replace<'h, R: Replacer<GROUPS>>(&self, haystack: &'h $H, replacer: R) -> Cow<'h, $H> {
                    self.replacen(haystack, 1, replacer)
                }

                /// Replaces every match.
                ///
                /// ```
                #[doc = concat!("let digit = ", $path, r#"!("[0-9]");"#)]
                #[doc = concat!("assert_eq!(*digit.replace_all(", $b, r#""1+2", "#, $b, r#""n"), *"#, $b, r#""n+n");"#)]
                /// ```
                pub fn replace_all<'h, R: Replacer<GROUPS>>(&self, haystack: &'h $H, replacer: R) -> Cow<'h, $H> {
                    self.replacen(haystack, 0, replacer)
                }

                /// Replaces the first `limit` matches, or all if `limit` is 0.
                ///
                /// ```
                #[doc = concat!("let digit = ", $path, r#"!("[0-9]");"#)]
                #[doc = concat!("assert_eq!(*digit.replacen(", $b, r#""123", 2, "#, $b, r#""n"), *"#, $b, r#""nn3");"#)]
                /// ```
                pub fn replacen<'h, R: Replacer<GROUPS>>(&self, haystack: &'h $H, limit: usize, mut replacer: R) -> Cow<'h, $H> {
                    let limit = if limit == 0 { usize::MAX } else { limit };
                    let (mut out, mut copied) = (<$Owned>::new(), None);
                    let mut copy_up_to = |found: core::ops::Range<usize>, out: &mut $Owned| {
                        if copied.is_none() {
                            out.reserve(haystack.len());
                        }
                        out.$push(haystack.part(copied.replace(found.end).unwrap_or(0)..found.start));
                    };
                    if let Some(replacement) = replacer.no_expansion() {
                        for found in self.find_iter(haystack).take(limit) {
                            copy_up_to(found.range(), &mut out);
                            out.$push(&replacement);
                        }
                    } else {
                        for captures in self.captures_iter(haystack).take(limit) {
                            copy_up_to(captures.get_match().range(), &mut out);
                            replacer.replace_append(&captures, &mut out);
                        }
                    }
                    let Some(copied) = copied else { return Cow::Borrowed(haystack) };
                    out.$push(haystack.part(copied..haystack.len()));
                    Cow::Owned(out)
                }
            }
        }
    };
}

/// Makes a type that holds a template a `Replacer`.
macro_rules! template {
    ($H:ty, $Owned:ty, [$($generics:tt)*] $template:ty) => {
        impl<const GROUPS: usize, $($generics)*> Replacer<GROUPS> for $template {
            fn replace_append(&mut self, captures: &Captures<'_, GROUPS, $H>, dst: &mut $Owned) {
                captures.expand(&self[..], dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $H>> {
                let template: &$H = &self[..];
                let bytes: &[u8] = template.as_ref();
                (!bytes.contains(&b'$')).then_some(Cow::Borrowed(template))
            }
        }
    };
}

replacement! {
    text, str, alloc::string::String, push_str, "automata_regex::regex", "",
    [[] &str, [] alloc::string::String, [] &alloc::string::String, [] Cow<'_, str>, [] &Cow<'_, str>]
}

replacement! {
    bytes, [u8], alloc::vec::Vec<u8>, extend_from_slice, "automata_regex::bytes::regex", "b",
    [
        [] &[u8], [] alloc::vec::Vec<u8>, [] &alloc::vec::Vec<u8>, [] Cow<'_, [u8]>, [] &Cow<'_, [u8]>,
        [const N: usize] [u8; N], [const N: usize] &[u8; N]
    ]
}
