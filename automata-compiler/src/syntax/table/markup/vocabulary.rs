//! The LaTeX commands, HTML tags and HTML entities that occur in transition tables.

use super::Emphasis;

/// What a LaTeX command or an HTML tag does.
#[derive(Clone, Copy)]
pub(super) enum Command {
    /// It stands for this text.
    Text(&'static str),
    /// It changes only how its content looks.
    Font(Option<Emphasis>),
}

/// The Greek letters that LaTeX and HTML know by the same name.
fn greek(name: &str) -> Option<&'static str> {
    const LETTERS: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι \
        kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ chi χ psi ψ \
        omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω";
    LETTERS.split(' ').skip_while(|word| *word != name).nth(1)
}

pub(super) fn command(name: &str) -> Option<Command> {
    use Command::{Font, Text};
    Some(match name {
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "implies"
        | "mapsto" | "rarr" | "textrightarrow" | "triangleright" | "rhd" => Text("→"),
        "ast" | "textasteriskcentered" => Text("*"),
        "star" => Text("⋆"),
        "bigstar" => Text("★"),
        "emptyset" | "varnothing" | "empty" => Text("∅"),
        "varepsilon" => Text("ε"),
        "varphi" => Text("φ"),
        "in" => Text("∈"),
        "sum" => Text("Σ"),
        "lbrace" => Text("{"),
        "rbrace" => Text("}"),
        "prime" => Text("'"),
        "backslash" | "setminus" | "textbackslash" => Text("\\\\"),
        "quad" | "qquad" | "space" | "enspace" | "thinspace" => Text(" "),
        "left" | "right" | "big" | "bigl" | "bigr" | "set" | "displaystyle" => Text(""),
        "text" | "textrm" | "textsf" | "texttt" | "textnormal" | "mathrm" | "mathsf" | "mathtt"
        | "mathit" | "mbox" | "operatorname" | "rm" | "tt" => Font(None),
        "textbf" | "mathbf" | "boldsymbol" | "bm" | "bold" | "bf" => Font(Some(Emphasis::Bold)),
        "textit" | "emph" | "it" => Font(Some(Emphasis::Italic)),
        "underline" => Font(Some(Emphasis::Underline)),
        "boxed" | "fbox" | "textcircled" => Font(Some(Emphasis::Frame)),
        "color" | "textcolor" | "cellcolor" => Font(Some(Emphasis::Colour)),
        _ => Text(greek(name)?),
    })
}

pub(super) fn tag(name: &str) -> Option<Command> {
    use Command::{Font, Text};
    Some(match name {
        "br" => Text(" "),
        "sub" | "sup" | "center" => Font(None),
        "b" | "strong" => Font(Some(Emphasis::Bold)),
        "i" | "em" => Font(Some(Emphasis::Italic)),
        "code" | "tt" | "kbd" => Font(Some(Emphasis::Code)),
        "u" | "ins" => Font(Some(Emphasis::Underline)),
        "span" | "font" | "mark" => Font(Some(Emphasis::Colour)),
        _ => return None,
    })
}

pub(super) fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    }
    Some(match name {
        "rarr" | "rArr" | "rightarrow" => '→',
        "ast" | "lowast" => '*',
        "starf" => '★',
        "empty" | "emptyset" | "Oslash" | "oslash" => '∅',
        "ndash" | "mdash" => '–',
        "nbsp" | "ensp" | "emsp" => ' ',
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "vert" => '|',
        _ => greek(name)?.parse().ok()?,
    })
}
