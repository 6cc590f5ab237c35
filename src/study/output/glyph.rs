//! Characters beyond ASCII, written so that LaTeX compiles them with any engine and no package.

pub const FALLBACK: &str = r"\aodvgwchar";
/// Sets a character if the engine or the document's packages know it, and else its code point.
pub const DEFINITION: &str = concat!(
    r"\providecommand{\aodvgwchar}[2]{\ifdefined\Umathchar#1\else",
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}%"
);

/// With their commands in mathematics.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('ς', "varsigma"),
    ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('ϵ', "epsilon"), ('ϑ', "vartheta"), ('ϕ', "phi"), ('ϱ', "varrho"),
    ('ϖ', "varpi"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"),
    ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    ('\u{b5}', "mu"), ('\u{2126}', "Omega"), ('\u{2206}', "Delta"), ('±', "pm"), ('∓', "mp"),
    ('×', "times"), ('÷', "div"), ('·', "cdot"), ('≤', "leq"), ('≥', "geq"), ('≠', "neq"),
    ('≈', "approx"), ('∼', "sim"), ('≡', "equiv"), ('∝', "propto"), ('≪', "ll"), ('≫', "gg"),
    ('∞', "infty"), ('√', "surd"), ('∑', "Sigma"), ('∂', "partial"), ('∈', "in"),
    ('→', "rightarrow"), ('←', "leftarrow"), ('↔', "leftrightarrow"), ('⇒', "Rightarrow"),
    ('↑', "uparrow"), ('↓', "downarrow"), ('ℓ', "ell"),
];
/// Greek letters that have no command, and the Latin ones that stand for them.
const LOOKALIKES: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];
const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-"];
const LOWERED: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-"];
/// LaTeX knows these, but stops at them unless the font encoding is T1.
const ONLY_IN_T1: &str = "«»‹›‚„ÐðÞþĄąĘęĮįŲųǪǫĐđŊŋ˛";

pub fn latex(c: char) -> String {
    let counterpart = |[from, to]: [&str; 2]| {
        let mut pairs = from.chars().zip(to.chars());
        pairs.find(|pair| pair.0 == c).map(|pair| pair.1)
    };
    if let Some((_, command)) = SYMBOLS.iter().find(|symbol| symbol.0 == c) {
        format!("$\\{command}$")
    } else if let Some(letter) = counterpart(LOOKALIKES) {
        letter.to_string()
    } else if let Some(digit) = counterpart(RAISED) {
        format!("$^{digit}$")
    } else if let Some(digit) = counterpart(LOWERED) {
        format!("$_{digit}$")
    } else if ONLY_IN_T1.contains(c) {
        format!("{{\\ifdefined\\Umathchar\\else\\fontencoding{{T1}}\\selectfont\\fi {c}}}")
    } else {
        match c {
            '−' => "$-$".to_owned(),
            '–' => "--".to_owned(),
            'À'..='ÿ' => c.to_string(),
            c if c.is_whitespace() => " ".to_owned(),
            c => format!("{FALLBACK}{{{c}}}{{{:04X}}}", u32::from(c)),
        }
    }
}
