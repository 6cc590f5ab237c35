//! The font that is built into the command: it measures every text, and the PDFs embed it.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

pub const NAME: &str = "DejaVuSansCondensed";
/// For SVG, where the viewer chooses. The others are about as wide.
pub const FAMILIES: &str = "DejaVu Sans Condensed, Helvetica, Arial, sans-serif";

pub static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(bytes(), 0).expect("the built-in font is sound"));

pub fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

/// A character that the font lacks is spelled as its code point, as in the tables.
pub fn glyphs(text: &str) -> Vec<(char, GlyphId)> {
    let spell = |c: char| match FACE.glyph_index(c) {
        Some(glyph) => vec![(c, glyph)],
        None => glyphs(&format!("[U+{:04X}]", u32::from(c))),
    };
    text.chars().flat_map(spell).collect()
}

/// From the font's own units to shares of its size.
pub fn ems(units: impl Into<f32>) -> f32 {
    units.into() / f32::from(FACE.units_per_em())
}

pub fn advance(glyph: GlyphId) -> f32 {
    ems(FACE.glyph_hor_advance(glyph).unwrap_or(0))
}

/// In shares of the font's size.
pub fn width(text: &str) -> f32 {
    glyphs(text).iter().map(|(_, glyph)| advance(*glyph)).sum()
}
